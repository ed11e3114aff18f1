"""Sunshine that is off the file's clock, that lacks one of its three columns, or whose headings are damaged."""

import re

import numpy as np
import pytest

from calculators.adapters.climate import sunlight
from materials.formats import parse
from tests.materials.formats import sunny_year as made
from tests.materials.formats.sunny_year import HOURS, YEAR, lines_of
from tests.materials.formats.weather_files import climate_of, with_field
from tests.shared_files import sample


@pytest.mark.parametrize(
    ("write", "minutes", "changes"),
    [
        (made.epw, -45, {}),
        (made.epw, 20, {"direct": 9999, "diffuse": 9999}),
        (made.epw, 60, {"total": 0}),
        (made.tmy3, -20, {}),
        (made.tmy2, 30, {}),
        (made.nsrdb, -60, {"direct": 0}),
        (made.pvgis, 25, {}),
    ],
)
def test_a_shifted_sun_is_put_back_so_that_east_and_west_get_alike(write, minutes, changes):
    climate, warnings = climate_of(write(late=minutes / 60, **changes))
    [found] = filter(None, (re.search(r"centred (\d+) min (\w+) solar noon", warning) for warning in warnings))
    assert (int(found[1]), found[2]) == (pytest.approx(abs(minutes), abs=1), "after" if minutes > 0 else "before")
    east, west = (sunlight(climate).on_plane(90, azimuth).total.sum() for azimuth in (90, 270))
    assert east == pytest.approx(west, rel=0.02)


def test_cloudy_afternoons_are_no_shift():
    clouds = np.where(HOURS % 24 >= 13, 0.45, 1)
    dimmed = {name: np.round(getattr(YEAR, name) * clouds) for name in ("total", "direct", "diffuse")}
    assert climate_of(made.epw(**dimmed))[1] == []


def test_of_the_real_files_only_mannheim_is_doubted():
    """Its direct radiation was worked out by its wrong clock, so moving the sun would not mend it."""
    files = [*sample("weather/mannheim.epw").parent.glob("*.epw"), sample("weather/703165TY.csv")]
    contents = parse([(path.name, path.read_bytes()) for path in files])
    known, new = (
        "29 February|the file's comment",
        r"^mannheim.epw: .* 2[4-7] min before .* left as it is.* UTC to 0\.[56]",
    )
    [warning] = (warning for warning in contents.warnings if not re.search(known, warning))
    assert re.search(new, warning)
    assert all(climate.hours.wind_speed and climate.hours.sky_infrared for climate in contents.records)


@pytest.mark.parametrize("filler", [0, 9999])
@pytest.mark.parametrize(
    ("lost", "series"), [("total", "global_horizontal"), ("direct", "direct_normal"), ("diffuse", "diffuse_horizontal")]
)
def test_any_one_radiation_follows_from_the_other_two(lost, series, filler):
    field = {"total": 14, "direct": 15, "diffuse": 16}[lost]
    climate, [warning] = climate_of(with_field(lines_of(made.epw), range(3, 8763), field, str(filler)))
    true = getattr(YEAR, lost)
    assert abs(getattr(climate.hours, series) - true).sum() < 0.02 * true.sum()
    assert re.search(f"Field {field} .* was worked out from", warning)


def test_a_long_gap_in_one_radiation_is_closed_from_the_others_and_the_rest_kept():
    climate, _ = climate_of(with_field(lines_of(made.epw), range(3, 1003), 14, "9999"))
    assert climate.hours.global_horizontal[1000:] == YEAR.total[1000:].tolist()
    assert sum(climate.hours.global_horizontal[:1000]) == pytest.approx(YEAR.total[:1000].sum(), rel=0.015)


def test_stray_brackets_do_not_hide_a_column():
    station, _, *rows = lines_of(made.tmy3)
    header = (
        "Date ((MM/DD/YYYY),Time HH:MM),GHI [W/m²],DNI (W/m^2)),DHI ((Wh/m2),Dry-bulb (°C,Dew-point,Wspd(m/s)],OpqCld"
    )
    climate, warnings = climate_of([station, header, *rows])
    assert (climate.hours, warnings) == (climate_of(lines_of(made.tmy3))[0].hours, [])


def test_a_column_that_is_not_found_is_named():
    station, header, *rows = lines_of(made.tmy3)
    header = header.replace("DNI", "Beam").replace("DHI (W/m^2)", "DHI (kJ/m2)").replace("m/s", "knots")
    climate, (radiation, wind) = climate_of([station, header, *rows])
    assert climate.hours.direct_normal is climate.hours.wind_speed is None
    assert re.search(r"'DNI \(W/m\^2\)' is missing.*the unit of 'DHI \(kJ/m2\)'", radiation)
    assert "'Wspd (knots)' is not understood" in wind


@pytest.mark.parametrize("summer", [(1700, 7300), (2100, 6500)])
def test_daylight_saving_time_is_named_and_moves_no_winter_sun(summer):
    climate, [warning] = climate_of(made.epw(late=1.0 * ((summer[0] < HOURS) & (summer[1] > HOURS))))
    assert "daylight saving time" in warning
    assert climate.hours.sun_time_offset is None


@pytest.mark.parametrize(
    ("lost", "series"), [("total", "global_horizontal"), ("direct", "direct_normal"), ("diffuse", "diffuse_horizontal")]
)
def test_weeks_of_zeros_in_one_radiation_are_closed_from_the_others(lost, series):
    true, july = getattr(YEAR, lost), slice(181 * 24, 212 * 24)
    given = true.copy()
    given[july] = 0
    climate, [warning] = climate_of(made.epw(**{lost: given}))
    assert sum(getattr(climate.hours, series)[july]) == pytest.approx(true[july].sum(), rel=0.02)
    assert "There it was worked out from them" in warning


def test_hours_in_kilowatts_and_a_latitude_without_its_sign_are_doubted():
    kilowatts = {name: getattr(YEAR, name) / 1000 for name in ("total", "direct", "diffuse")}
    assert "Check its unit" in climate_of(made.nsrdb(**kilowatts))[1][-1]
    location, *rest = lines_of(made.epw)
    assert "the seasons of the north" in climate_of([location.replace("44.5", "-44.5"), *rest])[1][-1]
