"""Tables of monthly means, with their sunshine and their place as atlases give them."""

from calendar import month_abbr

import pytest
from pytest import approx

from tests.materials.formats.sheet_files import read_alike, refusal_of

DAYS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
SUN = (45, 80, 130, 185, 225, 250, 245, 205, 150, 90, 50, 35)
"""W/m², at about 46° N."""
AIR = (0, 2, 6, 10, 15, 18, 20, 19, 15, 10, 5, 1)
DAILY_KWH = [0.024 * mean for mean in SUN]
MONTHLY_KWH = [daily * days for daily, days in zip(DAILY_KWH, DAYS, strict=True)]


def sheet(heading="GHI (W/m2)", sun=SUN, place=("Latitude", "46"), temperature=("Temperature", AIR)):
    rows = (f"Town|{place[1]}|{month + 1}|{temperature[1][month]}|{sun[month]:.6f}" for month in range(12))
    return "\n".join([f"Name|{place[0]}|Month|{temperature[0]}|{heading}", *rows])


def times(factor, values=DAILY_KWH):
    return [factor * value for value in values]


@pytest.mark.parametrize(
    ("heading", "values", "unit"),
    [
        ("Solar radiation", DAILY_KWH, "kWh/m²/day"),
        ("GHI", times(3.6), "MJ/m²/day"),
        ("Irradiation", times(1000), "Wh/m²/day"),
        ("Globalstrahlung", DAILY_KWH, "kWh/m²/day"),
        ("Irradiation", MONTHLY_KWH, "kWh/m²/month"),
        ("Rayonnement global", times(3.6, MONTHLY_KWH), "MJ/m²/month"),
    ],
)
def test_sunshine_without_a_unit_is_told_by_its_size(heading, values, unit):
    [climate], warnings = read_alike(sheet(heading, values))
    assert climate.irradiance == approx(SUN)
    assert f"taken as {unit}. If it is not, put its unit in the heading" in warnings


def test_where_the_size_fits_two_units_the_import_asks():
    assert "such as kWh/m²/month" in read_alike(sheet("Insolation"))[1]
    assert "such as kWh/m²/month" in read_alike(sheet("GHI", MONTHLY_KWH))[1]
    assert "Btu/ft²/day or J/cm²/day" in refusal_of(sheet("GHI", times(317)))[0]
    assert "Check its unit" in read_alike(sheet("GHI (W/m2)", DAILY_KWH))[1]
    assert read_alike(sheet("GHI"))[1] == ""


@pytest.mark.parametrize(
    ("heading", "values"),
    [
        ("Average daily global solar radiation (MJ/m²)", times(3.6)),
        ("Horizontal irradiation, kWh/m2/month", MONTHLY_KWH),
        ("Monthly sum of global irradiation [kWh/m²]", MONTHLY_KWH),
        ("Mittlere Globalstrahlung horizontal in kWh/(m²·d)", DAILY_KWH),
        ("Irradiación global diaria (kWh/m2/día)", DAILY_KWH),
        ("Rayonnement solaire (Wh/m²/jour)", times(1000)),
        ("Solar (kWh/m²/day)", DAILY_KWH),
        ("DAILY SOLAR RADIATION (KWH/M²/D)", DAILY_KWH),
        ("ghi_kwh_m2_day", DAILY_KWH),
        ("solar_radiation_mj_per_m2_per_day", times(3.6)),
        ("irradiation_kwh_m2", MONTHLY_KWH),
        ("水平面全天日射量 (MJ/m2/day)", times(3.6)),
    ],
)
def test_sunshine_is_known_by_the_words_in_its_heading(heading, values):
    [climate], warnings = read_alike(
        sheet(heading, values, temperature=("Mean daily air temperature at 2 m (°C)", AIR))
    )
    assert (climate.irradiance, climate.air_temperature, warnings) == (approx(SUN), list(AIR), "")


@pytest.mark.parametrize("heading", ["Radiation, diffuse (W/m²)", "Irradiance on tilted plane (W/m²)", "Sólgeislun"])
def test_a_column_of_something_else_is_named_where_the_sunshine_is_missing(heading):
    [problem] = refusal_of(sheet(heading))
    assert f"irradiance: This is required. These columns are not understood: E ({heading})" in problem


def test_a_row_that_is_not_understood_is_named_too():
    rows = [list(month_abbr), ["Temperature", *AIR], ["Sól", *SUN]]
    [problem] = refusal_of("Latitude|46\n" + "\n".join("|".join(map(str, row)) for row in rows))
    assert "The row 'Sól' is not understood" in problem


def test_temperatures_that_no_month_has_in_celsius_are_fahrenheit():
    [climate], warnings = read_alike(sheet(temperature=("Temp", [1.8 * each + 32 for each in AIR])))
    assert climate.air_temperature == approx(AIR)
    assert "taken as °F" in warnings


@pytest.mark.parametrize(
    ("headings", "cells", "latitude", "longitude"),
    [
        ("Latitude|Longitude", "45.5° S|73.25° W", -45.5, -73.25),
        ("Lat|Lon", "45,5S|170.5 E", -45.5, 170.5),
        ("Lat|Lon", "S 45°30'|W 73°15'36\"", -45.5, -73.26),
        ("Lat|Lon", "45° 30′ South|73 15 west", -45.5, -73.25),
        ("Breite|Längengrad", "45,5° Süd|12,5° Ost", -45.5, 12.5),
        ("Lat|Lon", "-45°30'|-0°30'", -45.5, -0.5),
        ("Latitude (°S)|Longitude (deg W)", "45.5|73.25", -45.5, -73.25),
        ("Latitude|N/S|Longitude|E/W", "45.5|S|73.25|E", -45.5, 73.25),
    ],
)
def test_a_coordinate_may_have_a_letter_and_minutes(headings, cells, latitude, longitude):
    [climate], warnings = read_alike(sheet(sun=SUN[6:] + SUN[:6], place=(headings, cells)))
    assert (climate.latitude, climate.longitude, warnings) == (latitude, longitude, "")


@pytest.mark.parametrize("line", ["Latitude: 46.5° N|Longitude: 6.5 W", "Latitude|46°30'N|Longitude|6°30'W"])
def test_the_place_may_stand_above_the_table(line):
    [climate], _ = read_alike(f"{line}\n{sheet(place=('Notes', 'x'))}")
    assert (climate.latitude, climate.longitude) == (46.5, -6.5)


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ("46 E|6", "is N or S, not E"),
        ("46|6° O", "Write E or W"),
        ("-46 N|6", "both a minus sign"),
        ("46°75'|6", "below 60"),
        ("46 kg|6", "Use °, for example"),
    ],
)
def test_an_unclear_coordinate_is_refused_once(cells, message):
    [problem] = refusal_of(sheet(place=("Lat|Lon", cells)))
    assert message in problem


def test_a_first_row_without_its_month_is_refused():
    assert "These months are missing: 1" in refusal_of(sheet().replace("|46|1|", "|46|-|"))[0]


def test_a_latitude_that_has_lost_its_sign_is_doubted():
    assert "the seasons of the south" in read_alike(sheet(sun=SUN[6:] + SUN[:6]))[1]


@pytest.mark.parametrize("heading", ["GHI", "Irradiance"])
def test_a_deserts_monthly_totals_do_not_pass_for_means(heading):
    daily = (3.3, 4.2, 5.6, 7.1, 8, 8.4, 7.6, 7, 6.2, 4.9, 3.7, 3)
    totals, place = [each * days for each, days in zip(daily, DAYS, strict=True)], ("Latitude", "33.4")
    assert "such as kWh/m²/month" in read_alike(sheet(heading, totals, place))[1]
    assert read_alike(sheet(heading, times(1000 / 24, daily), place))[1] == ""


def test_daily_totals_in_an_exported_template_are_doubted():
    assert "Check its unit" in read_alike(sheet("irradiance [W/m²]", DAILY_KWH))[1]
