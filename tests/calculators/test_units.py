"""Factors are those of NIST Special Publication 811 (2008), appendix B, which prints seven digits."""

import contextlib
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calculators import InputError, units
from calculators import quantities as q
from calculators.units import parse_number

SPELLINGS = [
    (q.THICKNESS, 0.1, "100 mm|100mm|0,1 m|.1 m|0.1|10 CM|1e2 mm|100\u00a0mm|\t0.1 Metres |100 000 µm"),
    (q.THICKNESS, 0.1016, "4 in|4 in.|4 Inches|4\"|4”|4″|4''|1/3 ft|4000 mils"),
    (q.THICKNESS, 0.0889, '3 1/2 in|3½"|3-1/2"|7/2 in|3 ½ in'),
    (q.LENGTH, 30.48, "1'200 in|1’200 in|100'0\""),
    (q.LENGTH, 0.4699, "1 ft 6.5 in|1'6½\"|1' 6 1/2\"|1'-6 1/2\"|1′ 6,5″"),
    (q.TEMPERATURE, (305 - 32) / 1.8, "305 °F|305F|305 ℉|305 degF|305 deg. F|305 degrees Fahrenheit|764.67 °R"),
    (q.TEMPERATURE, 31.45, "304.6 K|304,6 kelvins|31.45 °C|31.45 ºC|31.45 ℃|31.45 ° C|31.45 oC|31.45 c"),
    (q.TEMPERATURE, -40, "−40 °C|-40 °F|–40"),
    (q.TEMPERATURE_DIFFERENCE, 5, "5 K|5 °C|9 °F|9 deg F|9 R|5 degrees Celsius|9 delta_degF"),
    (q.PRESSURE, 540 * 6894.757, "540 psia|540 PSIA|540 psi|540 lbf/in²"),
    (q.PRESSURE, 7.5e6, "7.5 MPa|7.5 Mpa|7500 KPa|75 bar|75 bar(a)|75 bar abs|7.5 N/mm2"),
    (q.PRESSURE, 0.0075, "7.5 mPa"),
    (q.PRESSURE, 98066.5, "1 kgf/cm2"),
    (q.HEAT_FLUX, 6.2e6 / 86400, "6.2 MJ/m²/day|6,2 MJ/m2/d|6.2 MJ/(m² day)|6.2 MJ m-2 day-1|6.2 MJ per sq m per day"),
    (q.HEAT_FLUX, 100, "2.4 kWh/m2/day|2.4 kwh/m2/day|876 kWh/m²a|876 kWh/m2/year|100 Wm⁻²"),
    (q.HEAT_FLUX, 3.154591, "1 Btu/h/sq ft|1 BTU/hr-ft2"),
    (q.TIME, 600, "10 min|10 Minutes|1/6 h|600 sec"),
    (q.HOURS, 1.5, "90 min|1,5 h"),
    (q.CONDUCTIVITY, 2, "2 W/mK|2 w/mk|2 W/m.K|2 W/m-K|2 W/(m K)|2 W/m/K|2 W·m⁻¹·K⁻¹|2 W/m°C|2 W/mC|2000 mW/mK"),
    (q.CONDUCTIVITY, 1.730735, "1 Btu/h-ft-F|1 Btu/(h ft deg F)|1 Btu/hr.ft.°F"),
    (q.CONDUCTIVITY, 0.1442279, "1 Btu-in/h-ft2-F|1 Btu·in/(h·ft²·°F)"),
    (q.CONDUCTIVITY, 1.163, "1 kcal/mh°C"),
    (q.HEAT_TRANSFER_COEFFICIENT, 5.678263, "1 Btu/hft2F|1 Btuh/ft2F|5.678263 W/m2K|5.678263 W/(m**2*K)"),
    (q.RESISTANCE, 0.1761102, "1 h ft2 F/Btu|1 ft²·°F·h/Btu|0.1761102 m2K/W|0.1761102 Km²/W"),
    (q.SPECIFIC_HEAT, 4186.8, "1 Btu/lbF|1 Btu/lbm-R|1 cal/g°C|4.1868 kJ/kgK|4.1868 KJ/Kg K|1.163 Wh/kgK"),
    (q.DENSITY, 16.01846, "1 lb/ft3|1 pcf|1 lbs/cu ft|16.01846 Kg/m3|0.01601846 g/cc|0.01601846 t/m^3"),
    (q.POWER, 293071.1, "1 MMBtu/h|1000 kBtu/h|293.0711 KW"),
    (q.VISCOSITY, 0.001, "1 cP|1 mPa.s|1 mPas|1000 µPas"),
    (q.EXPANSION, 0.0018, "0.0018 1/K|0.0018/K|1.8e-3 K-1|0.001 /°F"),
    (q.ANGLE, 57.29578, "1 rad|57.29578°|57.29578 deg|57.29578 degrees"),
    (q.FRACTION, 0.15, "15 %|15%|15 percent|3/20"),
]


@pytest.mark.parametrize(("kind", "expected", "texts"), SPELLINGS, ids=[row[2].split("|")[0] for row in SPELLINGS])
def test_spellings(kind, expected, texts):
    read = {text: kind.parse(text) for text in texts.split("|")}
    assert read == pytest.approx(dict.fromkeys(read, expected), rel=5e-7)


@pytest.mark.parametrize("sizes", units.EVERYDAY_UNITS)
def test_everyday_units_have_pints_factors_to_the_last_digit(sizes, monkeypatch):
    convert = units.conversion_factor.__wrapped__
    pairs = list(product([*sizes, *map(str.upper, sizes), *map(str.title, sizes)], sizes))
    without_pint = [convert(*pair) for pair in pairs]
    monkeypatch.setattr(units, "EVERYDAY_UNITS", ())
    assert without_pint == [convert(*pair) for pair in pairs]


def test_equal_quantities_are_equal_floats():
    assert [q.THICKNESS.parse("13 mm"), q.THICKNESS.parse("3 in"), q.TEMPERATURE.parse("68 F")] == [0.013, 0.0762, 20]


@pytest.mark.parametrize(
    ("text", "number"),
    [("1,2", 1.2), ("0,125", 0.125), ("1.200", 1.2), ("1 200", 1200), ("1'200.5", 1200.5), ("1.200,5", 1200.5)],
)
def test_decimal_and_thousands_marks(text, number):
    assert parse_number(text) == number


@pytest.mark.parametrize(
    ("kind", "text", "words"),
    [
        (q.THICKNESS, "1,200 mm", "ambiguous"),
        (q.THICKNESS, "10 kg", "'kg' is not a unit of thickness. Use m or in"),
        (q.THICKNESS, "10 m2", "not a unit of thickness"),
        (q.THICKNESS, "10 mmm", "Unknown unit"),
        (q.THICKNESS, "2*3 m", "Unknown unit"),
        (q.THICKNESS, "1 m + 2 m", "Unknown unit"),
        (q.THICKNESS, "9**9**9 m", "Unknown unit"),
        (q.THICKNESS, "1 pi m", "Unknown unit"),
        (q.THICKNESS, "1/0 m", "Unknown unit"),
        (q.THICKNESS, "1 Ym^9Ym^9", "not a unit of thickness"),
        (q.THICKNESS, "1.2.3 m", "not a number"),
        (q.THICKNESS, "", "not a number"),
        (q.THICKNESS, "10⁻³ m", "1.5e-3"),
        (q.THICKNESS, "1" * 101, "too long"),
        (q.CONDUCTIVITY, "1 W/m reaumur", "Unknown unit"),
        (q.TIME, "10 m", "not a unit of time"),
        (q.TEMPERATURE, "20°", "not a unit of temperature"),
        (q.TEMPERATURE, "20 delta_degF", "not a unit of temperature"),
        (q.ANGLE, "45 %", "not a unit of angle"),
        (q.FRACTION, "45°", "not a unit of fraction"),
        (q.PRESSURE, "10 PSIG", "absolute"),
        (q.PRESSURE, "10 bar(g)", "absolute"),
        (q.POWER, "10 MBtu/h", "thousand or a million"),
        (q.DENSITY, "2 ton/m3", "several tons"),
        (q.HEAT_FLUX, "100 kWh/m2/month", "per day"),
        (q.CONDUCTIVITY, "1 W/(m/K)", "brackets"),
    ],
)
def test_refusals(kind, text, words):
    with pytest.raises(InputError, match=words):
        kind.parse(text)


PIECES = [*"019.,/-^*() '\"°%²½_eKFm", "Ym^9", "ym^9", "ft", "in", "deg", "dB", "degC", "octave", "nan", "\0", "٣"]


@settings(max_examples=300)
@given(st.sampled_from([q.THICKNESS, q.TEMPERATURE, q.FRACTION]), st.lists(st.sampled_from(PIECES), max_size=6))
def test_any_text_gives_a_number_or_a_refusal(kind, pieces):
    with contextlib.suppress(InputError):
        assert isinstance(kind.parse("1" + "".join(pieces)), float)
