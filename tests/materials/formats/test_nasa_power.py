import pytest

from materials.formats import FormatError
from tests.materials.formats.sheet_files import workbook
from tests.materials.formats.site_files import MONTHS, TABLE, power, row
from tests.materials.formats.weather_files import climate_of


@pytest.mark.parametrize(("unit", "figure"), [("kW-hr/m^2/day", 6), ("MJ/m^2/day", 21.6), ("W m-2", 250)])
def test_a_climatology_is_a_monthly_climate_in_any_of_its_units(unit, figure):
    climate, warnings = climate_of(power(*TABLE[:2], row("ALLSKY_SFC_SW_DWN", figure, figure / 2), sun=unit))
    assert (climate.latitude, climate.longitude, climate.elevation, climate.hours) == (-33.5, 151.25, 42.5, None)
    assert (climate.air_temperature, climate.irradiance, warnings) == ([20] + [15] * 11, [250] + [125] * 11, [])


def test_years_are_averaged_around_their_gaps_and_unused_rows_are_named():
    table = [f"PARAMETER,YEAR,{MONTHS}", row("T2M,2020", 50, 41), row("T2M,2021", -999.0, 59)]
    table += [row("ALLSKY_SFC_SW_DWN,2020", 6, 6), row("RH2M,2020", 70, 80), row("WS10M,2020", 3, 3)]
    climate, warnings = climate_of(power(*(line.replace(",", ";").replace(".", ",") for line in table), air="F"))
    assert (climate.air_temperature, climate.relative_humidity) == ([10] * 12, [0.7] + [0.8] * 11)
    for words, warning in zip(["1 of its 24", "2020 to 2021", "WS10M"], warnings, strict=True):
        assert words in warning


def test_the_dew_point_gives_the_humidity_before_the_percentage():
    climate, _ = climate_of(power(*TABLE, row("RH2M", 70, 80), row("T2MDEW", 10, 0)))
    assert (climate.vapour_pressure[:2], climate.relative_humidity) == (pytest.approx([1228, 611], abs=1), None)


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (power(*TABLE[:2], row("WS2M", 1, 1)), "line 9: .*lacks ALLSKY_SFC_SW_DWN: it has T2M, WS2M"),
        (power(*TABLE, sun="langley"), "line 11: The unit 'langley'"),
        (power(*TABLE, TABLE[1]), "line 12: T2M is given twice"),
        (power(TABLE[0], row("T2M", -999, 1), TABLE[2]), "line 10: T2M is missing for January"),
        (power(TABLE[0], row("T2M", "warm", 1), TABLE[2]), r"line 10: Field 2 \(T2M, January\)"),
        (power(TABLE[0], row("T2M", 280, 280), TABLE[2]), "line 10: .*70"),
        (power(*TABLE)[:2] + power(*TABLE)[3:], "line 8: .*no latitude.*single point"),
        (power("YEAR,MO,DY,HR,T2M", "2020,1,1,0,5"), "line 1: .*no table of months.*EPW"),
    ],
)
def test_what_cannot_be_used_is_refused_with_its_line(lines, message):
    with pytest.raises(FormatError, match=f"^site.dat, {message}"):
        climate_of(lines)


def test_saved_as_a_workbook_it_gives_the_same_climate():
    rows = [line.split(",") for line in "\n".join(power(*TABLE)).split("\n")]
    assert climate_of(workbook({"POWER": rows})) == climate_of(power(*TABLE))
