"""Every work that a report can cite. Each has only the details that were seen in a source."""

from dataclasses import dataclass
from typing import Literal

from solarxl import __version__
from solarxl.science.models import KANO
from solarxl.science.units import GUNN_BELLANI_SOURCES

FAO, SARKAR, SOFTWARE = "Allen et al. 1998", "Sarkar and Sifat 2016", f"solarxl {__version__}"
NASA = "NASA POWER Project n.d."
BIDA, MINNA = GUNN_BELLANI_SOURCES["Bida"], GUNN_BELLANI_SOURCES["Minna"]
# With neither authors nor a title, a work is cited by a description in square brackets.
WARRI = "[Study of sunshine at Warri] n.d."
PORT_HARCOURT = "[Study of solar radiation at Port Harcourt] 2015"


@dataclass(frozen=True)
class Work:
    authors: str  # with semicolons between them
    year: int | None
    title: str
    outlet: str = ""  # the journal or the publisher
    volume: int | None = None
    issue: str = ""
    pages: str = ""
    doi: str = ""
    kind: Literal["article", "book", "preprint", "software", "data", "unknown"] = "article"
    lacking: str = ""  # the details that are not known


# By the citation in the text, in the order of a list of references.
WORKS = {
    KANO: Work(
        "Akpootu; et al.", 2022, "", "FUDMA Journal of Sciences", 6, "3", "290-300",
        lacking="the authors' full names and the title",
    ),
    "Alexandersson 1986": Work(
        "Alexandersson, H.", 1986, "A homogeneity test applied to precipitation data",
        "Journal of Climatology", 6, "6", "661-675", "10.1002/joc.3370060607",
    ),
    FAO: Work(
        "Allen, R.G.; Pereira, L.S.; Raes, D.; Smith, M.", 1998,
        "Crop evapotranspiration: guidelines for computing crop water requirements. FAO Irrigation "
        "and Drainage Paper 56",
        "FAO, Rome", kind="book",
    ),
    "Almorox and Hontoria 2004": Work(
        "Almorox, J.; Hontoria, C.", 2004,
        "Global solar radiation estimation using sunshine duration in Spain",
        "Energy Conversion and Management", 45, "9-10", "1529-1535",
    ),
    "Ångström 1924": Work(
        "Ångström, A.", 1924, "Solar and terrestrial radiation",
        "Quarterly Journal of the Royal Meteorological Society", 50, "210", "121-126",
        "10.1002/qj.49705021008",
    ),
    "Annandale et al. 2002": Work(
        "Annandale, J.; Jovanovic, N.; Benadé, N.; Allen, R.", 2002,
        "Software for missing data error analysis of Penman-Monteith reference evapotranspiration",
        "Irrigation Science", 21, "2", "57-67", "10.1007/s002710100047",
    ),
    MINNA: Work(
        "Awode, E.I.; Abolarin, M.S.; Okegbile, O.J.; Musa, N.A.; Enenche, P.; Jatau, E.A.", 2018,
        "Regression Analysis for Global Solar Radiation: A Case Study for Minna, Nigeria",
        "ATBU Journal of Science, Technology & Education", 6, "3", "152", lacking="the last page",
    ),
    "Bristow and Campbell 1984": Work(
        "Bristow, K.L.; Campbell, G.S.", 1984,
        "On the relationship between incoming solar radiation and daily maximum and minimum "
        "temperature",
        "Agricultural and Forest Meteorology", 31, "2", "159-166", "10.1016/0168-1923(84)90017-0",
    ),
    "Chen et al. 2004": Work(
        "Chen, R.; Ersi, K.; Yang, J.; Lu, S.; Zhao, W.", 2004,
        "Validation of five global radiation models with measured daily data in China",
        "Energy Conversion and Management", 45, "", "1759-1769",
    ),
    "Cooper 1969": Work(
        "Cooper, P.I.", 1969, "The absorption of radiation in solar stills",
        "Solar Energy", 12, "3", "333-346", "10.1016/0038-092X(69)90047-4",
    ),
    "Donatelli and Campbell 1998": Work(
        "Donatelli; Campbell", 1998, "", kind="unknown",
        lacking="the authors' initials, the title and the place of publication",
    ),
    "Duffie and Beckman 2013": Work(
        "Duffie, J.A.; Beckman, W.A.", 2013, "Solar Engineering of Thermal Processes, 4th edition",
        "Wiley", doi="10.1002/9781118671603", kind="book",
    ),
    "Erbs et al. 1982": Work(
        "Erbs, D.G.; Klein, S.A.; Duffie, J.A.", 1982,
        "Estimation of the diffuse radiation fraction for hourly, daily and monthly-average global "
        "radiation",
        "Solar Energy", 28, "4", "293-302", "10.1016/0038-092X(82)90302-4",
    ),
    "Glover and McCulloch 1958": Work(
        "Glover, J.; McCulloch, J.S.G.", 1958,
        "The empirical relation between solar radiation and hours of sunshine",
        "Quarterly Journal of the Royal Meteorological Society", 84, "", "172",
        lacking="the last page",
    ),
    "Hargreaves and Samani 1982": Work(
        "Hargreaves, G.H.; Samani, Z.A.", 1982, "Estimating potential evapotranspiration",
        "Journal of the Irrigation and Drainage Division", 108, "3", "225-230",
        "10.1061/JRCEA4.0001390",
    ),
    "Karale et al. 2026": Work(
        "Karale; et al.", 2026, "", "Research Square", doi="10.21203/rs.3.rs-8639991/v1",
        kind="preprint",
        lacking="the authors' full names and the title, because only a description of it was seen",
    ),
    "Klein 1977": Work(
        "Klein, S.A.", 1977, "Calculation of monthly average insolation on tilted surfaces",
        "Solar Energy", 19, "4", "325-329", "10.1016/0038-092X(77)90001-9",
    ),
    "Liu and Jordan 1963": Work(
        "Liu, B.Y.H.; Jordan, R.C.", 1963,
        "The long-term average performance of flat-plate solar-energy collectors",
        "Solar Energy", 7, "2", "53-74", "10.1016/0038-092X(63)90006-9",
    ),
    "Louche et al. 1991": Work(
        "Louche, A.; Notton, G.; Poggi, P.; Simonnot, G.", 1991,
        "Correlations for direct normal and global horizontal irradiation on a French "
        "Mediterranean site",
        "Solar Energy", 46, "4", "261-266", "10.1016/0038-092X(91)90072-5",
    ),
    NASA: Work(
        "NASA POWER Project", None, "Prediction Of Worldwide Energy Resources (POWER)",
        "NASA Langley Research Center, https://power.larc.nasa.gov", kind="data",
    ),
    "Nash and Sutcliffe 1970": Work(
        "Nash, J.E.; Sutcliffe, J.V.", 1970,
        "River flow forecasting through conceptual models part I: a discussion of principles",
        "Journal of Hydrology", 10, "3", "282-290", "10.1016/0022-1694(70)90255-6",
    ),
    "Ögelman et al. 1984": Work(
        "Ögelman, H.; Ecevit, A.; Tasdemiroğlu, E.", 1984,
        "A new method for estimating solar radiation from bright sunshine data",
        "Solar Energy", 33, "", "619-625",
    ),
    "Ogolo 2010": Work(
        "Ogolo, E.O.", 2010,
        "Evaluating the performance of some predictive models for estimating global solar "
        "radiation across varying climatic conditions in Nigeria",
        "Indian Journal of Radio & Space Physics", 39, "", "121-131",
    ),
    "Prescott 1940": Work(
        "Prescott, J.A.", 1940, "Evaporation from a water surface in relation to solar radiation",
        "Transactions of the Royal Society of South Australia", 64, "", "114-118",
    ),
    BIDA: Work(
        "", None,
        "Relationship between Global Solar Radiation and Sunshine Hour Duration for Bida in "
        "Nigeria",
        kind="unknown", lacking="the authors, the year and the journal",
    ),
    "Rietveld 1978": Work(
        "Rietveld, M.R.", 1978,
        "A new method for estimating the regression coefficients in the formula relating solar "
        "radiation to sunshine",
        "Agricultural Meteorology", 19, "2", "243-252", "10.1016/0002-1571(78)90014-6",
    ),
    SARKAR: Work(
        "Sarkar, M.N.I.; Sifat, A.I.", 2016,
        "Global solar radiation estimation from commonly available meteorological data for "
        "Bangladesh",
        "Renewables: Wind, Water, and Solar", 3, "", "6", "10.1186/s40807-016-0027-3",
    ),
    SOFTWARE: Work(
        "", None,
        f"{SOFTWARE}: solar radiation from ordinary weather records, in spreadsheets and in Python",
        "The solarxl maintainers", kind="software",
    ),
    "Spencer 1971": Work(
        "Spencer, J.W.", 1971, "Fourier series representation of the position of the sun",
        "Search", 2, "5", "172",
    ),
    PORT_HARCOURT: Work(
        "", 2015, "[Study of solar radiation at Port Harcourt, Nigeria, with records of 2002-2011]",
        "International Journal of Innovation in Science and Mathematics",
        lacking="the authors, the title, the volume and the pages",
    ),
    WARRI: Work(
        "", None, "[Study of sunshine at Warri, Nigeria, with records of 1997-2007]",
        kind="unknown", lacking="the authors, the year, the title and the journal",
    ),
    "Supit and van Kappel 1998": Work(
        "Supit, I.; van Kappel, R.R.", 1998, "A simple method to estimate global radiation",
        "Solar Energy", 63, "", "147-160",
    ),
    "Taylor 2001": Work(
        "Taylor, K.E.", 2001,
        "Summarizing multiple aspects of model performance in a single diagram",
        "Journal of Geophysical Research: Atmospheres", 106, "D7", "7183-7192",
        "10.1029/2000JD900719",
    ),
    "Willmott 1981": Work(
        "Willmott, C.J.", 1981, "On the validation of models",
        "Physical Geography", 2, "2", "184-194", "10.1080/02723646.1981.10642213",
    ),
    "WMO 2017": Work(
        "WMO", 2017, "WMO Guidelines on the Calculation of Climate Normals. WMO-No. 1203",
        "World Meteorological Organization, Geneva", kind="book",
    ),
}  # fmt: skip
