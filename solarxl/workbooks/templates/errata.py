"""The five studies' printed figures beside the recomputed ones.

examples/printed/errata.csv has the remarks, and the printed figures that no other table there has.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from math import isnan
from typing import Any

import numpy as np

from solarxl.analysis.named_model import fit
from solarxl.analysis.resource.solar_design import shares
from solarxl.analysis.sunshine import regress_sunshine
from solarxl.reading.examples import example, printed_table
from solarxl.report.references import FIVE_STUDIES
from solarxl.science import scores
from solarxl.science.models import SUNSHINE_FORMS
from solarxl.science.published import BIDA_PAIRS, display_name
from solarxl.science.scores import RANKED, rank_table
from solarxl.station import Station

# By name: a recomputed value, or a pair of the printed value and the recomputed one.
Figures = dict[str, Any]
_TITLES = {name: display_name(name) for name in (*BIDA_PAIRS, *SUNSHINE_FORMS)}


@dataclass(frozen=True)
class Paper:
    name: str
    citation: str
    recompute: Callable[[], Figures]

    def rows(self) -> list[tuple[str, float | None, float | None, str]]:
        """What is compared, its printed value, its recomputed value, and why they differ."""
        found, rows = self.recompute(), []
        for study, figure, printed, remark in zip(*printed_table("errata").values(), strict=True):
            if study == self.name:
                value = found.pop(figure, None)
                printed, value = value if isinstance(value, tuple) else (printed, value)
                rounded = value and round(float(value), 6 if abs(value) < 0.001 else 4)
                label = re.sub(r"\w+(?=:)", lambda word: _TITLES.get(word[0], word[0]), figure)
                rows.append((label, None if isnan(printed) else printed, rounded, remark))
        assert not found, f"errata.csv has no row for {list(found)}"
        return rows


def _angstrom(station: Station) -> Figures:
    own, given = fit(station), station.values
    b, a = np.polyfit(given["given_relative_sunshine"], given["given_clearness"], 1)
    return {**own.coefficients, "a from the printed K and s": a, "b from the printed K and s": b}


def _bida() -> Figures:
    station = example("bida")
    found, own = _angstrom(station), fit(station).statistics
    found |= {"MBE of its own fit": own.mbe, "RMSE of its own fit": own.rmse}
    printed = printed_table("bida_pairs")
    for name, rmse, mpe in zip(BIDA_PAIRS, printed["rmse"], printed["mpe"], strict=True):
        pair = fit(station, name).statistics
        found |= {f"{name}: RMSE": (rmse, pair.rmse), f"{name}: MPE (%)": (mpe, pair.mpe)}
    share = shares(station.values["radiation"])
    return found | {"November's share (%)": share[10], "August's share (%)": share[7]}


def _warri() -> Figures:
    station = example("warri")
    result = regress_sunshine(station)
    found: Figures = {"May's wind (m/s)": station.values["wind"][4]}
    fits = {" ".join(each.predictors): each for each in result.fits}
    printed = zip(*printed_table("warri_equations").values(), strict=True)
    for number, (name, r, error) in enumerate(printed, 1):
        found[f"Equation {number} ({name}): R"] = r, fits[name].r
        found[f"Equation {number}: standard error"] = error, fits[name].standard_error
        if number in (1, 2, 4):
            found[f"Equation {number}: MPE (%)"] = scores.mpe(result.measured, fits[name].fitted)
    full = fits["RH ΔT P W"]
    found["Equation 7: humidity's coefficient"] = full.coefficients[1].value
    found["Equation 7: rain's coefficient"] = full.coefficients[3].value
    found["Equation 7: January's estimate (h)"] = full.fitted[0]
    return found | {"Highest R with three predictors": fits["RH ΔT W"].r}


def _minna() -> Figures:
    station = example("minna")
    given, own = station.values, fit(station).statistics
    found = _angstrom(station) | {"R²": own.r2_fit, "NSE": own.nse, "January's H0": station.h0[0]}
    found["January's K"] = given["radiation"][0] / station.h0[0]
    return found | {"January's Tmin/Tmax": given["tmin"][0] / given["tmax"][0]}


def _kano_and_ikeja() -> Figures:
    found: Figures = {"Critical t at 99 %": scores.t_quantile(0.995, 11)}
    for site in ("Kano", "Ikeja"):
        printed = printed_table(f"{site.lower()}_statistics")
        table = rank_table({name: printed[name] for name in RANKED})
        for model, total, ranks in zip(printed["model"], printed["rank_sum"], table, strict=True):
            found[f"{site}, {model}: rank sum"] = total, sum(ranks.values())
    return found


def _port_harcourt() -> Figures:
    monthly = printed_table("port_harcourt_estimates")
    found: Figures = {"Critical t": scores.t_quantile(0.95, 11)}
    found["Model 1: April's estimate"] = monthly["model1"][3]
    printed = printed_table("port_harcourt_statistics")
    for number in range(1, 7):
        pair = np.array(monthly["measured"]), np.array(monthly[f"model{number}"])
        for name in ("mbe", "rmse", "t"):
            score = scores.SCORES[name]
            recomputed = score.compute(*pair)
            found[f"Model {number}: {score.label}"] = printed[name][number - 1], recomputed
    return found


_RECOMPUTED = {
    "Bida": _bida,
    "Warri": _warri,
    "Minna": _minna,
    "Kano and Ikeja": _kano_and_ikeja,
    "Port Harcourt": _port_harcourt,
}
STUDIES = {name: Paper(name, FIVE_STUDIES[name], each) for name, each in _RECOMPUTED.items()}
