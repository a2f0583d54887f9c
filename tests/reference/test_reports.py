"""The numbers and words that a reference puts in a report, worked out afresh with pandas. The data
are synthetic, except at De Bilt."""

import re
from datetime import date

import numpy as np
import pandas as pd
import pytest
from mock_power import LATITUDE, LONGITUDE, days_of, satellite_file
from openpyxl import load_workbook
from pytest import approx
from readback.document import Document
from readback.workbook import Workbook
from support import codes, invalid_parts, station_of, texts

import solarxl
from solarxl.analysis.agreement import featured, monthly_errors
from solarxl.analysis.second_opinion import second_opinion

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
LENGTHS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])


def by_year(days, column):
    return days.groupby([days.date.dt.year, days.date.dt.month])[column].mean().unstack()


def trust_in(own):
    """The weight of the months' ratio against a prior of 1 ± 0.07, from their two precisions."""
    seen = by_year(own, "satellite").mean()
    precision = len(seen) / (0.06**2 + (0.5 / seen.mean()) ** 2)
    return precision / (precision + 0.07**-2)


def adjusted(own, first, last):
    """The satellite's monthly means in each year, times the station's ratio for that month."""
    measured, seen = (by_year(own, name).sum() for name in ("radiation", "satellite"))
    overall = (measured * LENGTHS[measured.index - 1]).sum() / (
        seen * LENGTHS[seen.index - 1]
    ).sum()
    elsewhere = 1 + trust_in(own) * (overall - 1)
    ratios = (measured / seen).reindex(range(1, 13), fill_value=elsewhere)
    return by_year(days_of(first, last), "satellite") * ratios


@pytest.mark.parametrize(
    ("own", "years", "shared_years", "unshared"),
    [
        (days_of(2005), (2001, 2020), 1, []),
        (days_of(2005, 2007), (2001, 2020), 3, []),
        (days_of(1997), (1995, 2000), 1, []),  # only the years before the change of source
        (days_of(2005)[:181], (2001, 2020), 1, range(7, 13)),
    ],
)
def test_p50_and_p90_of_a_short_record(tmp_path, own, years, shared_years, unshared):
    own = own.assign(radiation=0.93 * own.radiation)
    path = satellite_file(tmp_path / "s.csv", 1995, 2020)
    study = solarxl.make_study(station_of(own[["date", "radiation"]], LATITUDE), reference=path)
    table = adjusted(own, *years)
    by_month = table.mean() * LENGTHS
    assert study.monthly.radiation.to_numpy() == approx(table.mean())
    assert study.p50 == approx(by_month.sum() / 3.6)
    totals = table @ LENGTHS + table[2] * (table.index % 4 == 0)
    variation = totals.std() / totals.mean() if len(totals) >= 10 else 0.037
    of_ratio = np.hypot(0.07 * (1 - trust_in(own)) ** 0.5, 0.03)
    of_seasons = of_ratio * by_month[list(unshared)].sum() / by_month.sum()
    variance = (
        variation**2 * (1 + 1 / len(totals)) + 0.025**2 * (1 + 1 / shared_years) + of_seasons**2
    )
    assert study.p90 == approx(study.p50 * (1 - 1.2816 * variance**0.5))


def test_years_that_only_the_station_has_count_too_and_the_band_allows_for_the_ratio(tmp_path):
    own = days_of(2010, 2011)
    own = own.assign(radiation=own.radiation * np.where(own.date.dt.year == 2011, 0.9, 1))
    path = satellite_file(tmp_path / "s.csv", 2001, 2010)
    study = solarxl.make_study(station_of(own[["date", "radiation"]], LATITUDE), reference=path)
    table = pd.concat([adjusted(own[:365], 2001, 2010), by_year(own[365:], "radiation")])
    assert study.monthly.radiation.to_numpy() == approx(table.mean())
    # Student's t for 10 degrees of freedom, and the normal quantile.
    between_years = 1.8125 * table.std() * (1 + 1 / 11) ** 0.5
    half_width = np.hypot(between_years, 1.6449 * 0.04 * 2**0.5 * table.mean())
    assert study.band.upper == approx(table.mean() + half_width, rel=1e-5)
    workbook = load_workbook(solarxl.write_report(study, tmp_path / "r.xlsx"))
    assert "at Station, extended to the years 2001 to 2011" in texts(workbook["Summary"])
    assert "Differences from the satellite at Station, 2010 " in texts(workbook["Satellite"])


def test_the_bias_and_rmse_at_real_stations_are_those_listed_with_them(beside_stations):
    folder = beside_stations("satellite")
    for pair in pd.read_csv(folder / "pairs.csv")[:5].itertuples():
        station = solarxl.read_station(folder / pair.ground, pair.latitude)
        study = solarxl.make_study(station, reference=folder / pair.satellite)
        found = second_opinion(study).differences[0]
        assert (found.n, found.bias, found.rmse) == approx(
            (pair.days, pair.bias, pair.rmse), abs=0.005
        )


def test_a_long_record_keeps_its_own_figures(tmp_path):
    station = station_of(days_of(2005, 2014, "radiation"), LATITUDE)
    with_it = solarxl.make_study(station, reference=satellite_file(tmp_path / "s.csv"))
    assert with_it.p50 == solarxl.make_study(station).p50 and with_it.extension is None


def test_one_year_at_de_bilt_comes_closer_to_its_long_term_mean(stations, beside_stations):
    path = beside_stations("satellite") / "nl_de_bilt_power.csv"
    whole = solarxl.read_station(stations / "knmi_etmgeg_260.txt", 52.1, reference=path)
    whole = whole.without(set(whole.values) - {"radiation"})
    days = whole.to_frame()
    totals = days.groupby(days.date.dt.year).radiation.sum().loc[2001:] / 3.6
    studies = [
        solarxl.make_study(whole.take((days.date.dt.year == y).to_numpy())) for y in totals.index
    ]
    errors = np.array([study.p50 for study in studies]) - totals.mean()
    assert np.sqrt(np.mean(errors**2)) < 0.6 * totals.std()
    assert np.mean([(totals > study.p90).mean() for study in studies]) >= 0.9


def test_one_dark_month_at_maastricht_neither_drags_the_total_down_nor_blames_the_radiometer(
    network, beside_stations
):
    whole = network(
        "nl_maastricht", reference=beside_stations("satellite") / "nl_maastricht_power.csv"
    )
    whole = whole.without(set(whole.values) - {"radiation"})
    mean = np.nanmean(whole.values["radiation"]) * 365 / 3.6
    for year in range(2002, 2010):
        study = solarxl.make_study(
            whole.take(whole.dates.astype("M8[M]") == np.datetime64(f"{year}-12"))
        )
        assert study.p90 < mean and study.p50 == approx(mean, rel=0.07)
        assert "far_from_reference" not in codes(study.findings)


def test_a_blend_that_covers_part_of_the_record_is_not_set_against_the_other_years(tmp_path):
    days = days_of(2005, 2008)
    days = days.assign(radiation=days.radiation * np.where(days.date.dt.year == 2005, 0.96, 1))
    path = satellite_file(tmp_path / "s.csv", 2001, 2005)
    study = solarxl.make_study(
        station_of(days[["date", "radiation", "tmax", "tmin"]], LATITUDE), reference=path
    )
    errors = (study.estimates.estimate - days.radiation)[:365]
    assert study.calibration.model == "satellite_blend" and [*featured(study)] == [
        study.comparison.best.title
    ]
    assert monthly_errors(study.comparison.sample, study.calibration) == approx(
        errors.groupby(days.date.dt.month).mean()
    )


def test_a_place_uses_the_years_since_2001_and_is_told_of_another_places_file(tmp_path):
    path = power_file(tmp_path / "p.csv", days_of(1995, 2012))
    place = solarxl.read_station(None, 9.1, longitude=6, reference=path)
    assert place.period == "2001-01-01 to 2012-12-31"
    assert "reference_elsewhere" in codes(solarxl.check(place))
    with pytest.raises(solarxl.SolarXLError, match="Make a report instead"):
        solarxl.estimate(place)


def table_in(found, words):
    (table,) = (table for table in found.tables if words in table.caption)
    return dict(table.columns())


def scores(differences):
    return [len(differences), differences.mean(), np.sqrt(np.mean(differences**2))]


@pytest.mark.parametrize("ending", ["xlsx", "docx"])
def test_the_comparison_in_the_report(service, tmp_path, ending):
    days = days_of(2005, 2006)
    days = days.assign(radiation=(0.95 * days.radiation).mask(days.index % 9 == 0))
    station = station_of(days[["date", "radiation", "sunshine"]], LATITUDE, longitude=LONGITUDE)
    study = solarxl.make_study(station, reference="power")
    path = solarxl.write_report(study, tmp_path / f"report.{ending}")
    found = Workbook(path) if ending == "xlsx" else Document(path)
    assert found.faults == [] and invalid_parts(path) == []
    within = {"abs": 0.005 if ending == "docx" else 1e-6}

    both = days.assign(estimate=study.estimates.estimate).dropna()
    means = both.groupby(both.date.dt.month)[["radiation", "estimate", "satellite"]].mean()
    _, *shown, difference = table_in(found, "beside the satellite's").values()
    assert np.array(shown, float) == approx(means.to_numpy().T, **within)
    assert difference == approx(list(100 * (means.satellite / means.radiation - 1)), abs=0.05)
    labels, _, *shown = table_in(found, "Differences from the satellite").values()
    assert labels == ["Satellite minus measured", "Estimated minus measured"] * 2
    expected = [
        scores(x[name] - x.radiation) for x in (both, means) for name in ("satellite", "estimate")
    ]
    assert np.array(shown, float).T == approx(np.array(expected), **within)
    uncertainty = table_in(found, "The uncertainty behind P90")
    assert list(uncertainty.values())[1][3] == approx(2.5 * 1.5**0.5, abs=0.05)

    text = found.text if ending == "docx" else " ".join(map(texts, load_workbook(path)))
    credit = "POWER project of NASA's Langley Research Center (NASA POWER Project n.d.), in version"
    assert f"{credit} v2.8.10 of its service, on {date.today()}." in text
    assert "Prediction Of Worldwide Energy Resources" in text
    if ending == "xlsx":
        charts = dict(found.charts)
        drawn = [series.ys for series in charts["The station and the satellite"]]
        assert np.array(drawn) == approx(means.to_numpy().T, abs=1e-4)
        last = int(service.requests[0]["end"][:4])
        filled = days.assign(radiation=study.estimates.filled)
        table = adjusted(filled, 2001, last)
        totals = (table @ LENGTHS + table[2] * (table.index % 4 == 0)) / 3.6
        assert charts["Adjusted yearly totals"][0].ys == approx(list(totals), abs=1e-3)


def test_with_no_radiation_the_satellite_is_compared_with_the_estimates(tmp_path):
    days, path = days_of(2005), satellite_file(tmp_path / "s.csv")
    study = solarxl.make_study(station_of(days[["date", "sunshine"]], LATITUDE), reference=path)
    report = solarxl.write_report(study, tmp_path / "r.xlsx")
    label, _, *shown = (x[0] for x in table_in(Workbook(report), "Differences from").values())
    assert label == "Satellite minus estimated"
    assert shown == approx(scores(days.satellite - study.estimates.estimate))
    text = texts(load_workbook(report)["Satellite"])
    assert "not independent" in text and "For NASA POWER, credit the POWER project" in text
    plain = solarxl.write_report(
        station_of(days[["date", "sunshine"]], LATITUDE), tmp_path / "p.xlsx"
    )
    assert "Satellite" not in load_workbook(plain).sheetnames


def test_the_blends_total_is_as_sure_as_the_satellites_level_and_its_ratio_is_stated(tmp_path):
    days, path = days_of(2005), satellite_file(tmp_path / "s.csv")
    study = solarxl.make_study(station_of(days[["date", "tmax", "tmin"]], LATITUDE), reference=path)
    text = " ".join(map(texts, load_workbook(solarxl.write_report(study, tmp_path / "r.xlsx"))))
    assert "Uncertainty of the model: 7.0\N{NO-BREAK SPACE}% on the 100" in text
    assert f"this ratio is {study.estimates.estimate.sum() / days.satellite.sum():.3f}" in text


def test_monthly_means_of_a_satellite_are_compared_in_the_validation_years(tmp_path):
    days = days_of(2005, 2008)
    means = days.resample("MS", on="date").satellite.mean().rename("Radiation (MJ/m2)")
    means.to_csv(path := tmp_path / "s.csv")
    station = station_of(days[["date", "radiation", "sunshine"]], LATITUDE, reference=path)
    report = solarxl.write_report(station, tmp_path / "r.xlsx", validate_from=2008)
    _, measured, _, seen, _ = table_in(Workbook(report), "beside the satellite's").values()
    assert measured == approx(list(by_year(days, "radiation").loc[2008]))
    assert seen == approx(list(means["2008"]))


def test_several_stations_have_a_row_each(tmp_path):
    days = days_of(2005)
    stations = []
    for name, factor in {"A": 1, "B": 1.05}.items():
        satellite_file(tmp_path / f"{name}.csv", factor=factor)
        stations.append(station_of(days[["date", "radiation", "sunshine"]], LATITUDE, name=name))
    several = solarxl.compare_stations(stations, reference=tmp_path)
    expected = [scores(factor * days.satellite - days.radiation) for factor in (1, 1.05)]
    for kind, ending in ((Workbook, "xlsx"), (Document, "docx")):
        found = kind(solarxl.write_report(several, tmp_path / f"all.{ending}"))
        shown = list(table_in(found, "Differences from the satellite").values())[3:]
        assert np.array(shown, float).T == approx(np.array(expected), abs=0.005)
    assert "The Satellite blend model also uses the reference" in found.text


def power_file(path, days):
    """In the layout of POWER's CSV files."""
    codes = {"satellite": "ALLSKY_SFC_SW_DWN", "tmax": "T2M_MAX", "tmin": "T2M_MIN"}
    table = days[list(codes)].rename(columns=codes)
    table.insert(0, "DOY", days.date.dt.day_of_year)
    table.insert(0, "YEAR", days.date.dt.year)
    header = (
        "-BEGIN HEADER-\nNASA/POWER Daily Data\nLocation: Latitude 12 Longitude 8.5\n"
        "ALLSKY_SFC_SW_DWN All Sky Irradiance (MJ/m^2/day)\n-END HEADER-\n"
    )
    path.write_text(header + table.to_csv(index=False, lineterminator="\n"))
    return path


@pytest.mark.parametrize("is_a_place", [False, True])
def test_satellite_values_are_never_called_measured(tmp_path, is_a_place):
    days = days_of(1997, 2005)
    days = days.assign(satellite=days.satellite * np.where(days.date.dt.year < 2001, 0.88, 1))
    path = power_file(tmp_path / "power.csv", days.drop(range(900, 905)))
    if is_a_place:
        study = solarxl.make_study(solarxl.read_station(None, reference=path))
    else:
        study = solarxl.make_study(solarxl.read_station(path), validate_from=2004)
        solarxl.save_calibration(study.calibration, tmp_path / "fit.json")
        assert (
            "days of satellite radiation" in solarxl.load_calibration(tmp_path / "fit.json").basis
        )
    (shift,) = (finding for finding in study.findings if finding.code == "level_shift")
    assert "comes from another source from 2001 on" in shift.message
    workbook = solarxl.write_report(study, tmp_path / "r.xlsx")
    document = Document(solarxl.write_report(study, tmp_path / "r.docx"))
    charts = [f"{title} {[s.name for s in series]}" for title, series in Workbook(workbook).charts]
    text = " ".join([*map(texts, load_workbook(workbook)), *charts, document.text, repr(study)])
    text = text.replace("with measured daily data in China", "")  # the title of a cited work
    assert re.findall(r"(?i).{0,40}(?:measur|radiometer).{0,40}", text) == []
    assert "based on satellite radiation" in texts(load_workbook(workbook)["Summary"])
    assert ("Any model is fitted to these values" in document.text) != is_a_place
    assert "Langley" in document.text and "(with satellite radiation)" in document.tables[0].caption


def test_a_station_and_a_power_file_are_not_mixed_unnoticed(tmp_path):
    days_of(2005, 2005, "radiation", "sunshine").to_csv(own := tmp_path / "own.csv", index=False)
    with pytest.raises(solarxl.SolarXLError, match="NASA POWER can be its reference"):
        solarxl.read_station([own, power_file(tmp_path / "p.csv", days_of(2005))], LATITUDE)
    joined = solarxl.read_station([own, power_file(tmp_path / "p.csv", days_of(2006))], LATITUDE)
    assert "mixed_radiation" in codes(solarxl.check(joined))
    days_of(2005, 2005, "sunshine").to_csv(own, index=False)
    station = solarxl.read_station([own, power_file(tmp_path / "p.csv", days_of(2005))], LATITUDE)
    assert "only on the satellite radiation" in solarxl.fit(station).basis
