"""Reading a reference, and matching it to a station's rows. The data are synthetic."""

import json
import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from mock_power import LATITUDE, days_of, reply, satellite_file
from pytest import approx
from support import MONTHS, cli, codes, station_of

import solarxl
from solarxl.reference import power

DAYS = days_of(2005, 2006)
SEEN = DAYS.set_index("date").satellite
BY_MONTH = SEEN.groupby(SEEN.index.strftime("%Y%m")).mean()
TWELVE = BY_MONTH.groupby(BY_MONTH.index.str[4:]).mean().to_numpy()
BY_DAY = dict(zip(SEEN.index.strftime("%Y%m%d"), SEEN, strict=True))


@pytest.fixture
def beside(tmp_path):
    def beside(content, days=DAYS[["date", "sunshine"]], **options):
        (path := tmp_path / "series.txt").write_bytes(content)
        return station_of(days, LATITUDE, reference=path, **options)

    return beside


@pytest.mark.parametrize("is_stated", [True, False])
@pytest.mark.parametrize(("units", "factor"), [("MJ/m^2/day", 1), ("kW-hr/m^2/day", 3.6)])
def test_daily_json_in_either_unit(beside, units, factor, is_stated):
    by_day = {day: value / factor for day, value in BY_DAY.items()} | {"20050103": -999}
    seen = beside(reply(by_day, units * is_stated)).screened["reference_h"]
    assert seen == approx(SEEN.mask(SEEN.index == "2005-01-03").to_numpy(), nan_ok=True)


def test_monthly_and_climatology_json_leave_out_the_whole_year(beside):
    monthly = beside(reply({**BY_MONTH, "200513": 5.0, "200613": 5.0})).reference
    assert monthly.step == "monthly" and monthly.radiation == approx(BY_MONTH.to_numpy())
    means = dict(zip(map(str.upper, MONTHS), TWELVE, strict=True)) | {"ANN": 5.0}
    assert beside(reply(means)).reference.radiation == approx(TWELVE)


@pytest.mark.parametrize(("step", "expected"), [("monthly", BY_MONTH), ("climatology", TWELVE)])
def test_an_averaged_station_gets_the_means_of_its_own_years(tmp_path, step, expected):
    path = satellite_file(tmp_path / "s.csv")
    station = station_of(DAYS[["date", "sunshine"]], LATITUDE, reference=path, step=step)
    assert pickle.loads(pickle.dumps(station)).screened["reference_h"] == approx(np.array(expected))


def test_a_file_of_several_stations_or_a_folder_is_searched_by_name(beside, tmp_path):
    table = pd.DataFrame({"Station": np.repeat(["Kano", "Jos"], 12), "Month": MONTHS * 2})
    table["Radiation (MJ/m2)"] = [*TWELVE, *(TWELVE - 2)]
    assert beside(table.to_csv(index=False).encode(), name="Jos").reference.radiation == approx(
        TWELVE - 2
    )
    satellite_file(tmp_path / "port_harcourt.csv")
    found = station_of(
        DAYS[["date", "sunshine"]], LATITUDE, name="Port Harcourt", reference=tmp_path
    )
    assert found.screened["reference_h"] == approx(SEEN.to_numpy())
    with pytest.raises(solarxl.SolarXLError, match=r"such as Kano\.csv"):
        station_of(DAYS[["date", "sunshine"]], LATITUDE, name="Kano", reference=tmp_path)


@pytest.mark.parametrize(
    ("place", "words"),
    [
        ((12.4, 8.9), None),
        ((14.0, 8.5), "at least 222 km"),  # 2° of 111.2 km
        ((12.0, -8.5), "about 1,849 km"),  # 2 asin(cos 12° sin 8.5°) is 16.63°
    ],
)
def test_a_header_far_from_the_station_is_a_warning(beside, place, words):
    found = solarxl.check(beside(reply(BY_DAY, "MJ/m^2/day", *place), longitude=8.5))
    told = [f.message for f in found if f.code == "reference_elsewhere"]
    assert [words in message for message in told] == [True] * bool(words)


def test_another_places_weather_or_other_years_are_warnings(beside):
    shuffled = dict(zip(BY_DAY, days_of(2009, 2010).satellite * 0.7, strict=True))
    found = codes(solarxl.check(beside(reply(shuffled), DAYS[["date", "radiation"]])))
    assert "reference_disagrees" in found and "far_from_reference" not in found
    assert codes(solarxl.check(beside(reply(BY_DAY)))) - {"unit_inferred"} == {"reference"}
    earlier = beside(reply(BY_DAY), days_of(1999, 1999, "tmax", "tmin"))
    assert "reference_of_other_years" in codes(solarxl.check(earlier))
    assert "Dref" in solarxl.fit(earlier, "best").equation


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b'{"type": "Fea', "incomplete"),
        (b'{"messages": ["No."]}', 'says: "No."'),
        (reply({"2005010112": 1}), "does not have daily or monthly"),
        (reply(BY_DAY, "furlongs"), "'furlongs', is not known"),
        (reply(BY_DAY)[:-1] + b', "solarxl": {"format": 2}}', "needs a newer solarxl"),
        (b"Date,Sunshine (h)\n2005-01-01,5\n2005-01-02,6", "It has no radiation"),
        ((100 * SEEN).rename("H (MJ/m2)").to_csv().encode(), "more than H0"),
    ],
    ids=range(7),
)
def test_a_bad_reference_is_named_and_no_fix_is_aimed_at_the_station(beside, content, words):
    with pytest.raises(
        solarxl.SolarXLError, match=r"reference cannot be used.*series\.txt"
    ) as error:
        beside(content)
    assert words in error.value.message and not error.value.fixes


_JSON = st.recursive(
    st.none() | st.floats() | st.integers() | st.text(max_size=8),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=8), inner, max_size=3)
    ),
    max_leaves=5,
)


@given(st.sampled_from(["geometry", "properties", "header", "parameters", "solarxl"]), _JSON)
def test_a_reply_of_any_shape_is_read_rightly_or_refused(key, value):
    body = json.loads(reply({"20050101": 20.0})) | {key: value}
    try:
        assert power.read_json(json.dumps(body).encode(), "").radiation.tolist() == [20.0]
    except solarxl.SolarXLError as error:
        assert error.message.startswith("It")


def test_json_in_place_of_a_stations_file_is_pointed_to_the_reference(read):
    with pytest.raises(solarxl.SolarXLError, match="only as a reference"):
        read(reply(BY_DAY), None)


def test_no_output_replaces_the_reference_and_a_station_is_not_its_own(tmp_path):
    DAYS[["date", "radiation", "sunshine"]].to_csv(tmp_path / "a.csv", index=False)
    before = satellite_file(tmp_path / "s.csv").read_bytes()
    given = "a.csv", "--lat", 12, "--reference"
    run = cli("estimate", *given, "s.csv", "-o", "s.csv", "--force", cwd=tmp_path)
    assert "is an input file" in run.stderr and (tmp_path / "s.csv").read_bytes() == before
    assert "the station's own file" in cli("check", *given, "a.csv", cwd=tmp_path).stderr


@pytest.mark.parametrize(
    ("typed", "east"), [(6, 6), ("17°30'W", -17.5), ("-17,4", -17.4), (1e-5, 1e-5)]
)
def test_a_longitude_as_people_type_it(typed, east):
    assert station_of(DAYS[["date", "sunshine"]], LATITUDE, longitude=typed).longitude == approx(
        east
    )
