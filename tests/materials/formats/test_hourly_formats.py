"""NSRDB, SAM, PVGIS and TMY2, and the wind and sky of all hourly formats."""

import io
import re
from types import SimpleNamespace

import numpy as np
import pytest
from pvlib import iotools

from calculators.records import Climate
from materials.formats import FormatError, read
from tests.materials.formats import sunny_year as made
from tests.materials.formats.sunny_year import HOURS, YEAR, lines_of, weather
from tests.materials.formats.weather_files import climate_of, epw_lines, with_field
from tests.shared_files import sample

SERIES = {"air_temperature": "air", "global_horizontal": "total", "direct_normal": "direct", "wind_speed": "wind"}
SERIES |= {"diffuse_horizontal": "diffuse"}


def assert_has_hours(climate, year):
    assert (climate.latitude, climate.longitude, climate.utc_offset, climate.elevation) == (44.5, -72.25, -5, 300)
    for name, made_up in SERIES.items():
        np.testing.assert_allclose(getattr(climate.hours, name), getattr(year, made_up), atol=1e-6, err_msg=name)


@pytest.mark.parametrize("write", [made.epw, made.tmy3, made.tmy2, made.nsrdb])
def test_each_format_gives_the_year_with_its_wind_and_humidity_and_no_warning(write):
    climate, warnings = climate_of(lines_of(write))
    assert_has_hours(climate, YEAR)
    july = YEAR.dew[181 * 24 : 212 * 24]
    assert climate.vapour_pressure[6] == pytest.approx(np.mean(611.2 * np.exp(17.67 * july / (july + 243.5))), rel=2e-3)
    assert (warnings, climate.hours.sun_time_offset, list(climate.omissions())) == ([], None, [])
    assert ("worked out from the air" in climate.notes) == (write in (made.tmy3, made.tmy2))
    assert (climate.hours.sky_infrared is None) == (write is made.nsrdb)


def test_the_sky_from_clouds_is_what_an_epw_of_the_same_weather_holds():
    lines = sample("weather/725650TYCST.epw").read_text().splitlines()
    given = [float(line.split(",")[12]) for line in lines[8:]]
    assert read(sample("weather/725650TYCST.epw"))[0].hours.sky_infrared == given
    climate, [warning] = climate_of(with_field(lines, range(9, 8769), 13, "9999"))
    np.testing.assert_allclose(climate.hours.sky_infrared, given, atol=1)
    assert "opaque cloud cover" in warning


def test_odd_wind_and_sky_are_filled_or_left_out_and_refuse_nothing():
    lines = with_field(with_field(lines_of(made.epw), [13], 22, "calm"), [14], 22, "999")
    climate, warnings = climate_of(with_field(with_field(lines, range(3, 8763), 13, "60"), range(3, 999), 24, "99"))
    np.testing.assert_allclose(climate.hours.wind_speed, YEAR.wind)
    assert climate.hours.sky_infrared is None
    for words, warning in zip(["in 2 hours", "cannot give 60 W/m²", "Field 24 .* 996 hours"], warnings, strict=True):
        assert re.search(words, warning)


def test_a_climate_says_when_its_file_would_add_wind_and_sky():
    climate, _ = climate_of(lines_of(made.epw))
    earlier = climate.model_dump(exclude={"hours": {"wind_speed", "sky_infrared"}})
    [omission] = Climate.parse(earlier).omissions()
    assert "Importing its weather file again adds them" in omission.message
    assert not list(Climate.parse(earlier | {"source": "Typed in"}).omissions())
    without, _ = climate_of(with_field(epw_lines(), range(9, 8769), 13, "0"))
    assert (without.hours.sky_infrared, without.hours.wind_speed, list(without.omissions())) == (None, None, [])


def test_half_hours_of_a_leap_year_in_utc_become_local_hours():
    lines = made.nsrdb(zone=0, times=np.arange(0, 8760, 0.5))
    leap_day = [line.replace("2021,2,28,", "2021,2,29,") for line in lines if line.startswith("2021,2,28,")]
    end_of_february = 3 + 59 * 48
    climate, warnings = climate_of([*lines[:end_of_february], *leap_day, *lines[end_of_february:]])
    first, second = weather(HOURS), weather(HOURS + 0.5)
    assert_has_hours(climate, SimpleNamespace(**{n: (v + getattr(second, n)) / 2 for n, v in vars(first).items()}))
    assert climate.hours.sun_time_offset == -0.25
    for words, warning in zip(["29 February", "averaged", "from UTC to UTC-5", "15 min before"], warnings, strict=True):
        assert words in warning


@pytest.mark.parametrize("hour", ["t.hour", "end"])
def test_sam_has_other_headings_a_row_of_units_and_no_minutes(hour):
    header = ["A title, lat 44", "lat;lon;tz;elev;City;hasunits", "44,5;-72,25;-5;300;Hill;yes", "A note"]
    header += ["Year;Month;Day;Hour;GHI;Beam;Diffuse;Tdry;RH;Wspd", ";;;;W/m²;W/m2;W/m^2;°C;%;m/s"]
    table = made.rows(f"2021;{{t.month}};{{t.day}};{{{hour}}};{{total}};{{direct}};{{diffuse}};{{air}};60;{{wind}}")
    climate, warnings = climate_of(header + [row.replace(".", ",") for row in table])
    assert_has_hours(climate, YEAR)
    assert (climate.name, warnings) == ("Hill", [])


@pytest.mark.parametrize("write", [made.pvgis, made.pvgis_json])
def test_pvgis_is_moved_from_utc_and_keeps_the_instant_of_its_radiation(write):
    climate, warnings = climate_of(lines_of(write))
    assert_has_hours(climate, weather(HOURS + 0.25))
    assert (climate.hours.sun_time_offset, climate.hours.sky_infrared) == (-0.25, weather(HOURS + 0.25).sky.tolist())
    assert climate.vapour_pressure
    for words, warning in zip(["no time zone", "from UTC to UTC-5", "15 min before"], warnings, strict=True):
        assert words in warning


def test_a_pvgis_series_on_the_horizontal_is_a_climate():
    hours, year = climate_of(lines_of(made.pvgis_series))[0].hours, weather(HOURS + 0.25)
    np.testing.assert_allclose(hours.global_horizontal, year.total)
    assert (sum(hours.direct_normal), hours.sun_time_offset) == (pytest.approx(year.direct.sum(), rel=0.01), -0.25)


def test_pvlib_reads_the_same_from_the_made_up_nsrdb_file():
    peer, site = iotools.read_nsrdb_psm4(io.StringIO("\n".join(lines_of(made.nsrdb))))
    assert (site["latitude"], site["longitude"], str(peer.index[0])) == (44.5, -72.25, "2021-01-01 00:30:00-05:00")
    np.testing.assert_allclose(peer[["temp_air", "ghi", "dni"]].T, [YEAR.air, YEAR.total, YEAR.direct])


def replaced(write, old, new):
    return lambda: [line.replace(old, new, 1) for line in lines_of(write)[:40]]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (replaced(made.nsrdb, "w/m2,c", "w/m2,F"), r"line 3: .*the unit of 'Temperature \(F\)' is not understood"),
        (replaced(made.nsrdb, ",Temperature,", ",Luft,"), "line 3: The column 'Temperature' is missing. .*, Luft,"),
        (replaced(made.nsrdb, "DNI,GHI", "x,y"), "line 3: The column 'GHI' is missing. The column 'DNI' is missing"),
        (replaced(made.nsrdb, "Time Zone,", "Zone,"), "line 1: The column 'Time Zone' is missing"),
        (replaced(made.nsrdb, "2021,1,1,5,", "2021,1,1,25,"), r"line 9: Field 4 \(hour\)"),
        (lambda: lines_of(made.nsrdb)[:3], "line 2: No hours follow"),
        (lambda: lines_of(made.nsrdb)[:500], "line 500: The file is cut off"),
        (replaced(made.tmy2, "88010105", "880101005"), "line 6: This row has 101 characters, and the first has 100"),
        (replaced(made.tmy2, "N 44", "N 94"), "line 1: The station's latitude"),
        (lambda: lines_of(made.pvgis)[6:40], "line 1: The latitude is missing"),
        (replaced(made.pvgis, "20210101:0300", "1/1/21 3:00"), r"line 11: Field 1 \(time\)"),
        (lambda: [*lines_of(made.pvgis)[:3], "Radiation database: PVGIS-ERA5"], "line 1: .*no table of hours"),
        (lambda: made.pvgis_series(35, HOURS[:9]), "line 5: .*slopes by 35°.*TMY"),
        (lambda: made.pvgis_series(0, np.arange(8750, 8770)), "line 17: .*from 2021 into 2022.*TMY"),
        (lambda: [lines_of(made.pvgis_json)[0][:900]], "line 1: .*cut off"),
        (lambda: [lines_of(made.pvgis_json)[0].replace("0101:0200", "0101:0300")], "row 3: Expected 1 January, hour 3"),
    ],
)
def test_what_cannot_be_used_is_refused_with_its_place(lines, message):
    with pytest.raises(FormatError, match=f"^site.dat, {message}"):
        climate_of(lines())
