"""Several stations, and every table of their report, against numpy and pandas."""

from unittest.mock import ANY

import numpy as np
import pandas as pd
import pytest
from openpyxl import load_workbook
from pytest import approx
from readback import chapter, charts
from readback.chapter import span
from readback.document import Document
from readback.matching import Chart, Printed, Series, Table, Words, differences, says
from readback.model_tables import MONTH_LABELS, by_month, inference_columns
from readback.workbook import Workbook
from support import codes, invalid_parts, station_of, weathered
from textbook import sun
from textbook.comparison import global_performance, scores
from textbook.models import ANGSTROM, LOCAL, PUBLISHED
from textbook.study import root_mean_square

import solarxl

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
SITES = {"North": (12.0, 0.28, 0.5), "Middle": (9.0, 0.24, 0.46), "South": (-5.0, 0.2, 0.55)}
LATER = {"North": 2008, "Middle": 2007}


def monthly(name, years=9, a=None, b=None, seed=0):
    """Synthetic monthly means, with the columns that the textbook's models use."""
    latitude, own_a, own_b = SITES[name]
    random = np.random.default_rng([seed, len(name), int(abs(latitude))])
    frame = pd.DataFrame(index=pd.date_range("2001-01-01", periods=12 * years, freq="MS"))
    day = np.array(sun.MEAN_DAYS)[frame.index.month - 1]
    frame = frame.assign(latitude=latitude, day=day, h0=sun.extraterrestrial(latitude, day))
    frame = frame.assign(
        daylength=sun.daylength(latitude, day), s=random.uniform(0.3, 0.8, len(day))
    )
    frame["k"] = (a or own_a) + (b or own_b) * frame.s + random.normal(0, 0.02, len(day))
    return frame.assign(sunshine=frame.s * frame.daylength, radiation=frame.k * frame.h0)


def as_station(name, frame, **options):
    table = frame[["sunshine", "radiation"]].rename_axis("date").reset_index()
    return station_of(table, frame.latitude.iloc[0], name=name, **options)


FRAMES = {name: monthly(name) for name in SITES}
FITTED = {name: f[f.index.year < LATER.get(name, 9999)] for name, f in FRAMES.items()}
HELD = {name: FRAMES[name][str(year) :] for name, year in LATER.items()}
LINE, FAO56 = LOCAL[ANGSTROM], PUBLISHED["FAO-56"]


def errors(fit, frame):
    return fit.radiation(frame) - frame.radiation


def together(frames, but=None):
    return pd.concat([frame for name, frame in frames.items() if name != but], ignore_index=True)


@pytest.fixture(scope="module")
def several():
    stations = [as_station(name, frame) for name, frame in FRAMES.items()]
    return solarxl.compare_stations(stations, validate_from=LATER)


def test_the_regional_equation_keeps_the_validation_years_out(several):
    regional, line = several.regional, LINE.fit(together(FITTED))
    assert regional.values == approx(line.values.to_numpy())
    unseen = [errors(LINE.fit(together(FITTED, name)), frame) for name, frame in FITTED.items()]
    assert regional.cross_validation.rmse == approx(root_mean_square(pd.concat(unseen)))
    assert regional.holdout.rmse == approx(root_mean_square(errors(line, together(HELD))))
    assert regional.basis.endswith("measured at North, Middle and South.")


def test_a_row_for_each_station_and_model(several):
    table = several.to_frame().set_index(["station", "model"])
    assert len(table) == 3 * 13  # twelve published forms, and the square root of sunshine
    for name, frame in FITTED.items():
        expected = root_mean_square(errors(LINE.fit(frame), frame))
        assert table.rmse[name, "angstrom"] == approx(expected)


def expected_tables(several):
    """Of the models, the recommended ones are checked by the tests of one station's report."""
    titles = list(several.by_model)
    forms = {title: LOCAL.get(title) for title in titles}
    fits = {n: {t: f.fit(x) if f else FAO56 for t, f in forms.items()} for n, x in FITTED.items()}

    def scored(frames):
        each = (
            (n, t, scores(fit.clearness(x), x))
            for n, x in frames.items()
            for t, fit in fits[n].items()
        )
        return pd.DataFrame({(n, t): found for n, t, found in each}).T

    def unseen(form, frame):
        years = frame.index.year
        parts = (errors(form.fit(frame[years != y]), frame[years == y]) for y in set(years))
        return root_mean_square(pd.concat(parts))

    on = {"calibration": scored(FITTED), "validation": scored(HELD)}
    crossed = pd.DataFrame(
        {n: {t: f and unseen(f, x) for t, f in forms.items()} for n, x in FITTED.items()},
        dtype=float,
    )
    assert titles[:-1] == list(
        crossed.mean(axis=1).round(9).dropna().sort_values(kind="stable").index
    )
    lines = pd.DataFrame({name: each[ANGSTROM].values for name, each in fits.items()})
    means = pd.DataFrame({n: x.radiation.groupby(x.index.month).mean() for n, x in FRAMES.items()})
    totals = sun.DAYS_IN_MONTHS @ means
    columns = {"Latitude": [x[0] for x in SITES.values()], "n": map(len, FITTED.values())}
    columns |= {"Calibration years": ["2001 to 2007", "2001 to 2006", "2001 to 2009"]}
    columns |= {"Validation years": ["2008 to 2009", "2007 to 2009", "none"]}
    columns |= {"a": lines.iloc[0], "b": lines.iloc[1], "P50": totals / 3.6}
    yield Table("The stations", SITES, columns | {"R²": on["calibration"]["R²"][:, ANGSTROM]})

    best = {result.name: result.best.title for result in several.results}
    ranks, gpi = {}, {}
    for name in SITES:
        own = on["validation" if name in HELD else "calibration"].loc[name].drop("FAO-56")
        own["R²"] = on["calibration"]["R²"][name]
        badness = own[["MBE", "RMSE", "MPE", "t"]].abs().join(-own[["R²", "NSE", "IA"]])
        ranks[name], gpi[name] = (
            badness.round(8).rank(method="dense").sum(axis=1),
            global_performance(own),
        )
    columns = {"Cross-validated": [crossed[name][title] for name, title in best.items()]}
    columns["Validation"] = [on["validation"].RMSE.get(pair) for pair in best.items()]
    columns["Lowest rank sum"] = [ranks[name].idxmin().split()[0] for name in SITES]
    columns["Highest GPI"] = [gpi[name].round(8).idxmax().split()[0] for name in SITES]
    yield Table("The best model", SITES, columns)
    printed = [Printed(fits[name][title].values) for name, title in best.items()]
    yield Table("Equations fitted", SITES, {"Equation": printed})
    columns = {"Stations": [3] * len(titles), "Cross-validated": crossed.mean(axis=1)}
    columns |= {y.capitalize(): x.RMSE.groupby(level=1).mean()[titles] for y, x in on.items()}
    columns["recommended"] = [*(list(best.values()).count(t) for t in titles[:-1]), None]
    yield Table("over all the stations", titles, columns)
    yield Table("Monthly mean", SITES, by_month(means) | {"Year": totals / 365})

    for years, found in on.items():
        for label in found.columns.drop("n"):
            across = {name: found[label][name] for name in found.index.unique(0)}
            yield Table(f". {label} … in the {years}".removeprefix(". "), titles, across)
        ranked = list(HELD) if years == "validation" else ["South"]
        for caption, values in (("Rank sum", ranks), ("Global performance", gpi)):
            across = {name: values[name][titles[:-1]] for name in ranked}
            yield Table(f"{caption} … in the {years}", titles[:-1], across, 1e-6)
    yield Table("Cross-validated RMSE", titles[:-1], dict(crossed.dropna().items()))

    line = LINE.fit(together(FITTED))
    yield Table("Coefficients of the regional", ["a", "b"], inference_columns(line.inference()))
    left_out = {name: LINE.fit(together(FITTED, name)) for name in SITES}
    for caption, frames, used in (
        ("left out", FITTED, left_out),
        ("regional … validation", HELD, {}),
    ):
        columns = {"n": [len(together(frames)), *map(len, frames.values())]}
        for rival, fit_at in (
            ("Regional", lambda n, u=used: u.get(n, line)),
            ("FAO-56", lambda n: FAO56),
        ):
            each = [errors(fit_at(name), frame) for name, frame in frames.items()]
            columns[f"{rival} MBE"] = [x.mean() for x in (pd.concat(each), *each)]
            columns[f"{rival} RMSE"] = [root_mean_square(x) for x in (pd.concat(each), *each)]
        yield Table(caption, ["All the stations", *frames], columns)

    def rmse(fit, frame):
        return root_mean_square(errors(fit, frame))

    own = {name: each[ANGSTROM] for name, each in fits.items()}
    columns = {"n": map(len, FITTED.values()), "its own": [rmse(own[n], FITTED[n]) for n in own]}
    columns["RMSE at the others"] = [rmse(own[name], together(FITTED, name)) for name in own]
    columns["FAO-56"] = [rmse(FAO56, together(FITTED, name)) for name in own]
    yield Table("at home", SITES, columns)
    for years, frames in (("calibration", FITTED), ("validation", HELD)):
        across = {
            name: [rmse(fit, frame) for fit in own.values()] for name, frame in frames.items()
        }
        yield Table(f"each station's equation at each station, in the {years}", SITES, across)
    yield Chart("through the year", [Series(name, MONTH_LABELS, x) for name, x in means.items()])


def test_every_table_and_series_has_the_textbooks_values(several, tmp_path):
    *tables, chart = expected_tables(several)
    path = solarxl.write_report(several, tmp_path / "summary.xlsx")
    if found := differences(Workbook(path), tables, [chart]):
        pytest.fail("\n".join(found), pytrace=False)
    assert invalid_parts(path) == []


def monthly_means():
    return pd.concat({n: x.radiation.groupby(x.index.month).mean() for n, x in FRAMES.items()})


def in_the_document(several):
    """Its tables, which are made of the workbook's, and the result that is stated before each."""
    *tables, _ = expected_tables(several)
    of = {table.caption: table for table in tables}
    stations, regional = of["The stations"], of["Coefficients of the regional"]
    totals, titles = pd.Series(stations.columns["P50"]), list(several.by_model)
    a, b = (pd.Series(stations.columns[name]) for name in "ab")
    yield (
        Table(
            "their records", SITES, {"Latitude": stations.columns["Latitude"], "Rows": [108] * 3}
        ),
        "rows was 108 in every case",
    )
    yield chapter.but(stations, "Latitude", "P50"), f"{span(a, 4)} … {span(b, 4)}"
    unseen = pd.Series(of["The best model"].columns["Cross-validated"], SITES)
    yield of["The best model"], span(unseen, 3)
    yield of["Equations fitted"], "3 fitted equations"
    overall = of["over all the stations"]
    yield overall, f"{titles[0]} … lowest … {overall.columns['Cross-validated'].min():.3f}"
    yield regional, span(pd.Series(regional.columns["Standard error"], ["a", "b"]), 5)
    yield of["left out"], span(pd.Series(of["left out"].columns["Regional RMSE"][1:], SITES), 3)
    later = of["regional … validation"]
    yield later, f"its RMSE was {later.columns['Regional RMSE'][0]:.3f}"
    yield of["at home"], "carries over"
    yield (
        of["Monthly mean"],
        f"monthly means, which {span(monthly_means(), 2, lambda place: place[0])}",
    )
    years = pd.DataFrame({n: x.radiation * x.index.days_in_month for n, x in FRAMES.items()})
    years = years.groupby(years.index.year).sum()
    variation = np.maximum(years.std() / years.mean(), 0.037)
    p90 = totals * (1 - 1.2816 * variation * np.sqrt(1 + 1 / 9))
    yield Table("Yearly totals", SITES, {"P50": totals, "P90": p90}), span(totals, 0)
    yield Words("their sources"), f"the {len(titles)} models"
    for name in SITES:
        for years in ("calibration", "validation")[: 1 + (name in HELD)]:
            own = {
                caption.split(" …")[0]: table.columns[name]
                for caption, table in of.items()
                if name in table.columns
                and (
                    f"… in the {years}" in caption
                    or ("Cross-" in caption and years == "calibration")
                )
            }
            rows = [
                entry.title for entry in next(r for r in several.results if r.name == name).models
            ]
            own = {heading: values.reindex(rows) for heading, values in own.items()}
            sizes = {h: own.pop(h) for h in [*chapter.SIZES, "Cross-validated RMSE"] if h in own}
            caption = f"at {name}, in the {years} years"
            yield Table(caption, rows, sizes), f"size of the errors … {span(sizes['RMSE'], 3)}"
            yield Table(f"{caption}: further", rows, own, 1e-6), f"NSE {span(own['NSE'], 3)}"
    for years in ("calibration", "validation"):
        table = of[f"each station's equation at each station, in the {years}"]
        yield table, f"at North {span(pd.Series(table.columns['North'], SITES), 3)}"


def of_the_figures(several):
    scored, ratios, rs, by_months = FITTED | HELD, {}, {}, {}
    for result in several.results:
        frame, name = scored[result.name], f"{result.best.title} at {result.name}"
        estimated = LOCAL[result.best.title].fit(FITTED[result.name]).radiation(frame)
        ratios[name], rs[name] = (
            estimated.std() / frame.radiation.std(),
            estimated.corr(frame.radiation),
        )
        by_months[name] = (estimated - frame.radiation).groupby(frame.index.month).mean()
    yield f"Taylor diagram … {span(pd.Series(rs), 3)} … {span(pd.Series(ratios), 2)}"
    worst = pd.DataFrame(by_months).abs().max().idxmax()
    yield f"{chapter.largest(by_months[worst])}, for {worst}"
    left_out = [LINE.fit(together(FITTED, name)).radiation(x) for name, x in FITTED.items()]
    later = [LINE.fit(together(FITTED)).radiation(together(HELD))]
    for frames, estimates in ((FITTED, left_out), (HELD, later)):
        both = {"Measured": together(frames).radiation, "Estimated": np.concatenate(estimates)}
        yield charts.agreement(pd.DataFrame(both))
    yield f"through the year, which {span(monthly_means(), 2, lambda place: place[0])}"


def test_the_word_document_has_the_textbooks_values(several, tmp_path):
    document = Document(path := solarxl.write_report(several, tmp_path / "three.docx"))
    tables, results = zip(*in_the_document(several), strict=True)
    found = differences(chapter.without_warnings(document), tables, [])
    found += chapter.unexpected_results(document, [*results, *of_the_figures(several)])
    if found:
        pytest.fail("\n".join(found), pytrace=False)
    assert invalid_parts(path) == []


def test_the_document_of_many_stations_says_what_its_figures_show(tmp_path):
    frames = {f"Site {n}": monthly("North", 3, seed=n) for n in range(13)}
    stations = [as_station(name, frame) for name, frame in frames.items()]
    stations.append(as_station("Bare", frames["Site 0"]).without(["radiation"]))
    path = solarxl.write_report(solarxl.compare_stations(stations), tmp_path / "many.docx")
    text = Document(path).text
    assert "At Bare, radiation was estimated with the FAO-56 model (Allen et al. 1998)" in text
    frames["Bare"] = frames["Site 0"].assign(radiation=FAO56.radiation(frames["Site 0"]))
    means = pd.DataFrame({n: x.radiation.groupby(x.index.month).mean() for n, x in frames.items()})
    assert says(text, f"median of the stations {chapter.by_month(means.median(axis=1), 2)}")
    assert invalid_parts(path) == [] and "median of each statistic over 13 stations" in text


def test_the_equations_that_beat_fao_56_elsewhere_are_counted(several, tmp_path):
    def rmse_elsewhere(fit, name):
        return root_mean_square(errors(fit, together(FITTED, name)))

    count = sum(
        rmse_elsewhere(LINE.fit(frame), name) < rmse_elsewhere(FAO56, name)
        for name, frame in FITTED.items()
    )
    sheet = load_workbook(solarxl.write_report(several, tmp_path / "summary.xlsx"))["Transfer"]
    assert any(
        f"{count or 'none'} of these 3 equations did better" in str(row[0]) for row in sheet.values
    )


def test_many_stations_get_medians_and_a_band(tmp_path):
    frames = {f"Site {n}": monthly("North", 3, 0.2 + n / 100, seed=n) for n in range(11)}
    several = solarxl.compare_stations(as_station(*pair) for pair in frames.items())
    workbook = Workbook(solarxl.write_report(several, tmp_path / "summary.xlsx"))
    (medians,) = (table for table in workbook.tables if "median" in table.caption)
    rmse = next(cells for heading, cells in medians.columns() if heading.startswith("RMSE"))
    each = [root_mean_square(errors(FAO56, frame)) for frame in frames.values()]
    assert (medians.rows[-1][0], rmse[-1]) == ("FAO-56", approx(np.median(each)))
    means = pd.DataFrame({n: x.radiation.groupby(x.index.month).mean() for n, x in frames.items()})
    low, high = means.quantile([0.1, 0.9], axis=1).to_numpy()
    lines = {"Below": low, "80 %": high - low, "Median": means.median(axis=1)}
    lines |= {f"Highest: {(top := means.sum().idxmax())}": means[top]}
    lines |= {f"Lowest: {(bottom := means.sum().idxmin())}": means[bottom]}
    chart = Chart("through the year", [Series(n, MONTH_LABELS, x) for n, x in lines.items()])
    assert [line for line in differences(workbook, [], [chart]) if line.startswith("Charts")] == []


@pytest.mark.parametrize(
    ("a", "verdict"),
    [
        ((0.25, 0.27, 0.23), "is no better than FAO-56's pair"),
        ((0.17, 0.21, 0.13), "is not clearly better"),
        ((0.17, 0.17, 0.17), "is clearly better"),
    ],
)
def test_it_says_whether_the_regional_equation_is_better(a, verdict):
    stations = [as_station(n, monthly(n, a=x, b=0.5)) for n, x in zip(SITES, a, strict=True)]
    assert verdict in repr(solarxl.compare_stations(stations))


def test_days_are_averaged_to_join_months_and_an_own_equation_can_be_regional():
    days = weathered(7, 3)[["date", "sunshine", "radiation"]]
    stations = [as_station("North", FRAMES["North"]), station_of(days, 7, name="Daily")]
    regional = solarxl.compare_stations(stations, model="a*cos(lat) + b*s").regional
    months = days.set_index("date").resample("MS").mean()
    day = np.array(sun.MEAN_DAYS)[months.index.month - 1]
    months = months.assign(latitude=7, s=months.sunshine / sun.daylength(7, day))
    rows = pd.concat(
        [FRAMES["North"], months.assign(k=months.radiation / sun.extraterrestrial(7, day))]
    )
    design = np.column_stack([np.cos(np.radians(rows.latitude)), rows.s])
    assert (regional.step, regional.n) == ("monthly", 108 + 36)
    assert regional.values == approx(np.linalg.lstsq(design, rows.k, rcond=None)[0])


def test_one_that_fails_is_named_and_does_not_stop_the_rest():
    frames = FRAMES | {"Middle": FRAMES["Middle"].assign(radiation=lambda x: 9 * x.radiation)}
    stations = [as_station(*pair, units={"radiation": "MJ/m2"}) for pair in frames.items()]
    with pytest.warns(UserWarning, match="Middle: It was left out"):
        several = solarxl.compare_stations(stations)
    assert list(several.failed) == ["Middle"] and several.regional.stations == ("North", "South")
    assert solarxl.compare_stations(stations[:2]).regional is None
    with pytest.raises(solarxl.SolarXLError, match="No station gave a result"):
        solarxl.compare_stations(stations[1:2])


def test_means_of_fewer_years_are_not_taken_for_a_change_of_instrument():
    """The means of 6 years have twice the scatter of the means of 25."""
    frame = monthly("North", years=31)
    frame["radiation"] += np.random.default_rng(2).normal(0, 0.8, len(frame))
    fitted = solarxl.fit(as_station("North", frame, step="climatology"), validate_from=2026)
    assert fitted.holdout.rmse > 1.5 * fitted.cross_validation.rmse
    assert "worse_in_validation" not in codes(fitted.warnings)
    frame.loc["2026":, "radiation"] *= 0.92
    fitted = solarxl.fit(as_station("North", frame, step="climatology"), validate_from=2026)
    assert "worse_in_validation" in codes(fitted.warnings)


@pytest.mark.parametrize(
    ("countries", "pair", "unseen", "fao56"),
    [  # As computed independently for these data, by least squares on K.
        (ANY, [0.2562, 0.4959], 1.569, 1.557),
        (("NG", "GH", "NE", "SN", "BF"), [0.2497, 0.4829], 1.485, 1.449),
    ],
)
def test_africa(stations, countries, pair, unseen, fao56):
    if not (path := stations.parent / "africa" / "normals.csv").exists():
        pytest.skip("there is no folder africa beside SOLARXL_STATION_FILES")
    normals = pd.read_csv(path, keep_default_na=False)
    chosen = normals if countries is ANY else normals[normals.Country.isin(countries)]
    several = solarxl.compare_stations(
        solarxl.Station.from_frame(rows.iloc[:, :8]) for _, rows in chosen.groupby("Station")
    )
    assert not several.failed and several.regional.values == approx(pair, abs=5e-5)
    assert f"of {unseen} MJ" in several.verdict and f"of {fao56}. So" in several.verdict
    assert several.verdict.endswith("no better than FAO-56's pair.")
