"""The five studies' right values. Unless said otherwise, to the last digit that is quoted."""

import numpy as np
import pytest
from pytest import approx
from support import BIDA_AB, codes, column

import solarxl
from solarxl import udfs
from solarxl.analysis.resource import seasons, solar_design
from solarxl.reading.examples import printed_table
from solarxl.science import scores
from solarxl.science.published import BIDA_PAIRS, PUBLISHED
from solarxl.science.regression import regress
from solarxl.science.scores import RANKED, rank_table


def quoted(*texts):
    return [
        approx(float(t), abs=0.5 * 10 ** -len(t.partition(".")[2]) + 1e-12)
        for t in " ".join(texts).split()
    ]


def test_bida(bida):
    own, given = solarxl.fit(bida), bida.values
    s = own.statistics
    assert own.values == approx(BIDA_AB, abs=5e-5) and own.warnings == ()
    assert [s.r2_fit, s.mbe, s.rmse, own.cross_validation.rmse] == quoted(
        "0.9371 0.0060 0.6843 0.8128"
    )
    printed = regress(given["given_clearness"], {"s": given["given_relative_sunshine"]})
    assert [*(c.value for c in printed.coefficients), printed.r2] == quoted("0.1111 0.7940 0.9456")
    assert bida.h0 == approx(given["given_h0"], abs=0.26)
    assert bida.daylength == approx(given["given_daylength"], abs=0.06)
    shares = solar_design.shares(given["radiation"])
    assert (shares.argmax(), shares.argmin()) == (10, 7) and [shares[10], shares[7]] == quoted(
        "9.6 6.6"
    )
    halves = [seasons.mean_over(given["radiation"], months) for months in seasons.HALVES.values()]
    assert halves == approx([123.9 / 6, 105.1 / 6])


def test_bidas_published_pairs_from_its_printed_columns(bida):
    h, h0, s = (bida.values[name] for name in ("radiation", "given_h0", "given_relative_sunshine"))
    printed = printed_table("bida_pairs")
    for i, name in enumerate(BIDA_PAIRS):
        a, b = PUBLISHED[name].values
        a *= np.cos(np.radians(9.1)) if name == "glover_mcculloch" else 1
        found = scores.score(h, h0 * (a + b * s), scores.Conventions("measured-estimated"))
        assert [found.mbe, found.rmse] == approx([printed["mbe"][i], printed["rmse"][i]], abs=0.015)
        assert found.mpe == approx(printed["mpe"][i], abs=0.09)
        expected = bida.h0 * (a + b * bida.values["sunshine"] / bida.daylength)
        assert np.ravel(udfs.MODEL_ESTIMATE(name, column(bida.values["sunshine"]), 9.1)) == approx(
            expected
        )
    rounded = h0 * (0.11 + 0.79 * s)
    assert [scores.mbe(h, rounded), scores.rmse(h, rounded)] == quoted("-0.114 0.666")


@pytest.mark.parametrize(
    ("model", "values"),
    [
        ("angstrom", "0.1192 0.7782 0.6843"),
        ("quadratic", "0.0007 1.2342 -0.4239 0.6679"),
        ("cubic", "0.4168 -1.1484 3.9999 -2.6710 0.6619"),
        ("linear_log", "0.4804 0.3640 0.2172 0.6709"),
        ("logarithmic", "0.7966 0.4060 0.6846"),
        ("linear_exp", "0.5157 1.6339 -0.4980 0.6672"),
        ("exponential", "-0.2364 0.4499 0.7322"),
        ("louche", "0.1190 0.8907 0.6845"),
        ("power", "0.8734 0.7783 0.6746"),
        ("exp_power", "0.2397 1.4813 0.7685"),
        ("quadratic_lat1", "0.0007 1.2499 -0.4294 0.6679"),
        ("quadratic_lat2", "0.0007 1.2186 -0.4186 0.6679"),
    ],
)
def test_the_twelve_forms_on_bida(bida, model, values):
    result = solarxl.fit(bida, model)
    assert [*result.values, result.statistics.rmse] == quoted(values)


def test_bida_is_predicted_best_by_two_coefficients(bida):
    result = solarxl.compare(bida)
    unseen = [result[name].cross_validation.rmse for name in ("cubic", "quadratic", "angstrom")]
    assert unseen == quoted("1.7403 0.9031 0.8128")
    assert len(result.models) == 12 and len(result.best.coefficients) == 2
    assert (
        result["quadratic"].ranks
        == result["quadratic_lat1"].ranks
        == result["quadratic_lat2"].ranks
    )
    assert "statistics prefers Cubic" in result.explanation


@pytest.fixture(scope="module")
def warri():
    result = solarxl.regress_sunshine(solarxl.example("warri"))
    return result, {" ".join(fit.predictors): fit for fit in result.fits}


@pytest.mark.parametrize(
    ("predictors", "values"),
    [
        ("ΔT", "0.6991 0.3747 0.7172 0.70775"),
        ("W", "7.4219 -1.1615 0.5473 0.85003"),
        ("ΔT W", "3.4360 0.3153 -0.7493 0.7913 0.65459"),
        ("RH P", "8.1087 -0.05825 -0.000396 0.6893 0.77560"),
        ("ΔT P W", "1.9166 0.4530 0.002167 -0.7830 0.7973 0.68540"),
        ("RH ΔT P", "-13.674 0.1225 1.0499 -0.000334 0.7371 0.76735"),
        ("RH ΔT P W", "-27.306 0.2704 1.8065 -0.000281 -1.1138 0.8633 0.61258"),
    ],
)
def test_warris_equations(warri, predictors, values):
    fit = warri[1][predictors]
    assert [*(c.value for c in fit.coefficients), fit.r, fit.standard_error] == quoted(values)


def test_warris_other_figures(warri):
    result, fits = warri
    full = fits["RH ΔT P W"]
    assert len(fits) == 15 and result.best is fits["ΔT W"]
    assert [full.r2, full.adjusted_r2, full.fitted[0], fits["RH ΔT W"].r] == quoted(
        "0.745 0.600 4.84 0.8633"
    )
    assert [result.best.leave_one_out_rmse, full.leave_one_out_rmse] == quoted("0.7029 0.8425")
    hours = 3.4360 + 0.3153 * 11.60 - 0.7493 * 2.95
    assert result.radiation(0.2, 0.5)[0] == approx(
        udfs.ANGSTROM_H(hours, 5.5544, "Jan", 0.2, 0.5), abs=0.002
    )


@pytest.mark.parametrize(
    ("estimates", "statistic", "value"),
    [  # equations 1, 2 and 4 in Table 2 of the Warri study
        ("5.05 4.81 4.38 4.06 3.71 3.44 3.14 3.11 3.29 3.71 4.25 4.92", "mbe mpe", "0.0025 3.43"),
        ("3.99 3.73 3.47 3.52 3.72 3.73 3.83 3.44 3.97 4.68 4.83 4.92", "mpe", "5.26"),
        ("4.99 4.80 4.31 3.97 3.60 3.46 3.20 3.30 3.35 3.67 4.39 4.97", "rmse mpe", "0.6692 4.09"),
    ],
)
def test_warris_errors_from_its_own_estimates(warri, estimates, statistic, value):
    found = scores.score(
        warri[0].measured, np.array(estimates.split(), float), scores.Conventions()
    )
    assert [found[name] for name in statistic.split()] == quoted(value)


def test_minna_draws_its_warnings():
    minna = solarxl.example("minna")
    result, given = solarxl.fit(minna), minna.values
    s = result.statistics
    assert [*result.values, s.r2_fit, s.rmse, s.nse] == quoted("0.3117 0.8754 0.4921 2.2547 -0.030")
    expected = {
        "h0_disagrees",
        "clearness_above_one",
        "ratio_inverted",
        "a_plus_b_above_one",
        "no_better_than_mean",
    }
    assert expected <= codes(result.warnings) and expected <= codes(solarxl.compare(minna).warnings)
    printed = regress(
        given["radiation"] / given["given_h0"], {"s": given["sunshine"] / given["given_daylength"]}
    )
    assert [*(c.value for c in printed.coefficients), printed.r2] == quoted("1.4558 -0.2454 0.013")
    july = udfs.ANGSTROM_H(2.6, 9.56, "Jul", -1.0243, 4.2538)
    assert july.startswith("#NUM! These values give H/H0 = -0.14")
    k = given["radiation"] / minna.h0
    for model, x in (
        ("temperature", given["tmean"]),
        ("temperature_ratio", given["tmin"] / given["tmax"]),
    ):
        assert solarxl.fit(minna, model).values == approx(np.polyfit(x, k, 1)[::-1])


@pytest.mark.parametrize(
    ("site", "winner", "corrected"),
    [
        ("kano", ("exp_power", 15), {"cubic": (11, 66), "linear_log": (8, 49)}),
        ("ikeja", ("quadratic_lat2", 11), {}),
    ],
)
def test_kano_and_ikeja_ranks(site, winner, corrected):
    printed = printed_table(f"{site}_statistics")
    ranks = dict(
        zip(printed["model"], rank_table({name: printed[name] for name in RANKED}), strict=True)
    )
    sums = {model: sum(row.values()) for model, row in ranks.items()}
    assert min(sums.items(), key=lambda pair: pair[1]) == winner
    assert {model: (ranks[model]["ia"], sums[model]) for model in corrected} == corrected
    expected = dict(zip(printed["model"], printed["rank_sum"], strict=True))
    assert sums == expected | {model: total for model, (_, total) in corrected.items()}


def test_port_harcourts_scores():
    monthly, printed = (
        printed_table("port_harcourt_estimates"),
        printed_table("port_harcourt_statistics"),
    )
    accepted = []
    for i in range(6):
        s = scores.score(
            np.array(monthly["measured"]),
            np.array(monthly[f"model{i + 1}"]),
            scores.Conventions(tails=1),
        )
        for name, within in {
            "mbe": 0.002,
            "rmse": 0.002,
            "nse": 0.002,
            "mpe": 0.012,
            "t": 0.016,
        }.items():
            assert s[name] == approx(printed[name][i], abs=within)
        accepted += [i + 1] * s.t_acceptable
    assert accepted == [1, 2, 5]


def test_forms_are_credited_as_in_the_review_and_coefficients_to_their_own_study():
    """Table 2 of Sarkar and Sifat (2016), doi:10.1186/s40807-016-0027-3."""
    sources = {row[0]: row[3] for row in udfs.MODEL_LIST()}
    assert (sources["power"], sources["exp_power"]) == ("Şen 2007", "Almorox and Hontoria 2004")
    assert sources["kano_exp_power"] == "Akpootu et al. 2022"
