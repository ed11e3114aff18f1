"""`condensation`: published cases, independent methods, properties, and figures worked out by hand."""

import numpy as np
import pytest
from pytest import approx

from benchmarks.validation import condensation as validation
from benchmarks.validation import condensation_models as models
from benchmarks.validation.condensation_models import saturation
from calculators import calculate
from calculators.physics.moisture import diffusion, din4108
from calculators.physics.water_vapour import dew_point
from tests.calculators.envelope.moist import COLD, WOOL, bare, climate, codes, run, solid

DAYS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
SEASON = 90 * 86_400


@pytest.mark.parametrize("case", validation.CASES.values(), ids=validation.CASES)
def test_published_cases(case):
    for name, value in validation.found(case).items():
        expected, tolerance = case["expected"][name], case["tolerance"].get(name)
        assert value == (expected if tolerance is None else approx(expected, abs=tolerance, rel=0)), name


def test_the_rows_of_the_validation_table():
    rows = [*validation.published(), *validation.independent(exact_cases=80, stepped_cases=4)]
    assert [row for row in rows if not row.met] == []


def test_water_is_conserved_and_no_node_exceeds_saturation():
    verdicts, most_zones = set(), 0
    for case in map(models.random_case, range(100, 180)):
        result = calculate("condensation", case.inputs)
        values, table = result.values, result.tables["profile"]
        sd, temperature, pressure, water = (
            np.reshape(table[name], (12, -1)) for name in ("sd", "temperature", "vapour_pressure", "condensate")
        )
        highest = np.vectorize(saturation)(temperature)
        assert (pressure <= highest * (1 + 1e-9)).all()
        assert pressure[water > 0] == approx(highest[water > 0])
        assert water.min() >= 0
        assert values["max_condensate"] == approx(water.sum(axis=1).max())
        before = np.roll(water, 1, axis=0)
        before[(values["first_month"] or 1) - 1] = 0
        slopes = np.diff(pressure) / np.diff(sd)
        through_faces = 2e-10 * 86_400 * DAYS * (slopes[:, -1] - slopes[:, 0])
        # The profile is that of the month's end. It held all month unless a node ran dry.
        steady = ~((before > 0) & (water == 0)).any(axis=1) & (before.any(axis=1) <= (water >= before).all(axis=1))
        assert (water - before).sum(axis=1)[steady] == approx(through_faces[steady], abs=1e-8)
        verdicts.add(values["verdict"])
        most_zones = max(most_zones, values["wet_zones"])
    assert verdicts == {"none", "dries", "accumulates"}
    assert most_zones > 1


@pytest.mark.parametrize(
    "spoilt",
    [{"gained": 1.1}, {"excess": 1e-6}, {"water": [0, -1e-9, 0]}],
    ids=["water", "vapour", "negative"],
)
def test_each_check_can_fail(spoilt):
    sound = {"water": [0, 1, 0], "pressures": [1, 2, 3], "gained": 1, "inflow": 3, "outflow": 2, "excess": 0}
    assert all(check.passed for check in diffusion.checks([diffusion.Period(**sound)]))
    assert sum(not check.passed for check in diffusion.checks([diffusion.Period(**sound | spoilt)])) == 1


def test_a_wet_node_stays_saturated_and_dries_both_ways_until_it_is_dry():
    drying = 2e-10 * ((1500 - 1000) / 2 + (1500 - 1200) / 1)
    wet = diffusion.advance([2, 1], [1000, 1500, 1200], [0, 1, 0], 1e6)
    assert (wet.water[1], wet.pressures[1]) == (approx(1 - drying * 1e6), 1500)
    dry = diffusion.advance([2, 1], [1000, 1500, 1200], [0, 1, 0], 1e8)
    assert (dry.water[1], dry.pressures[1]) == (0, approx(1000 + 200 * 2 / 3))
    assert dry.outflow - dry.inflow == approx(1)


def test_vapour_moves_inwards_in_a_cooled_building():
    result = run([bare(2, 0.1), bare(0.05, 50)], climate=climate(30, 0.9), inside_humidity=0.5, subdivide=False)
    plane = saturation(20 + 10 * 0.18 / 2.22)
    rate = 2e-10 * ((0.9 * saturation(30) - plane) / 0.1 - (plane - 0.5 * saturation(20)) / 50)
    assert result.values["remaining_condensate"] == approx(rate * 365 * 86_400)
    assert (result.values["verdict"], result.values["required_temperature_factor"]) == ("accumulates", None)


def test_water_within_a_thick_layer_is_found_only_by_subdividing():
    given = {"layers": [solid("Block", 0.4, 0.1, 6)], "climate": climate(-15, 0.9), "inside_humidity": 0.6}
    assert run(**given, subdivide=False).values["verdict"] == "none"
    result = run(**given)
    assert (result.values["wet_zones"], len(result.tables["profile"]["month"])) == (1, 12 * 17)
    assert set(result.tables["planes"]["layer"]) == {"Block"}
    assert 0 < min(result.tables["planes"]["position"]) < max(result.tables["planes"]["position"]) < 0.4


def test_the_year_begins_in_the_coldest_month_if_all_condense():
    temperatures = [-5] * 6 + [-9] + [-5] * 5
    values = run([bare(0, 100), bare(3, 1)], climate=climate(temperatures, 0.8)).values
    assert (values["first_month"], values["max_month"]) == (7, 6)
    assert values["remaining_condensate"] == values["max_condensate"]


def test_of_two_starts_with_one_peak_the_year_that_holds_all_its_water_counts():
    # Beginning in May gives the same peak, but cuts off the winter's drying and so leaves water.
    values = calculate("condensation", models.random_case(5).inputs).values
    assert (values["first_month"], values["max_month"], values["verdict"]) == (12, 1, "dries")


@pytest.mark.parametrize(
    ("humidity_class", "excess"), [(1, 270), (2, 640), (3, 810), (None, 810), (4, 1080), (5, 1360)]
)
def test_humidity_classes(humidity_class, excess):
    least = 200 if humidity_class == 5 else 100
    weather = climate([-10, 0, 10, 20, 25, 30] * 2, 0.5)
    table = run([WOOL], climate=weather, humidity_class=humidity_class, sky_cooling=2).tables["monthly"]
    added = table["inside_vapour_pressure"] - table["outside_vapour_pressure"]
    assert added[:5] == approx([excess, excess, (excess + least) / 2, least, least])
    assert run([WOOL], climate=climate(30, 0.9)).tables["monthly"]["inside_vapour_pressure"] == approx(saturation(20))


def test_occupancy_and_twelve_values():
    table = run([WOOL], climate=climate([-20, 0, 14, 30] * 3, 0.5), occupancy="high").tables["monthly"]
    assert table["inside_temperature"][:4] == approx([20, 20, 22, 25])
    assert table["inside_humidity"][:4] == approx([0.4, 0.5, 0.64, 0.7])
    table = run([WOOL], inside_temperature=list(range(12)), inside_humidity=[0.3, "60 %"] * 6).tables["monthly"]
    assert table["inside_vapour_pressure"][:2] == approx([0.3 * 610.5, 0.6 * saturation(1)])


@pytest.mark.parametrize(
    ("values", "factors"), [("unfavourable", [20, 1, 5]), ("wet", [10, 1, 5]), ("dry", [20, 2, 8])]
)
def test_which_vapour_figure_counts(values, factors):
    layers = [
        {"material": {"conductivity": 0.13}, "thickness": 0.02},
        {"air_gap": 0.03, "ventilated": True},
        solid("Board", 0.1, 1, 10, 20),
        solid("Wool", 0.1, 0.04, 1, 2),
        solid("Plaster", 0.1, 1, 5, 8),
        {"air_gap": 0.05},
        solid("Lining", 0.01, 1, 5, 8) | {"sd": 3},
        {"material": {"resistance": 0, "sd": 7}},
    ]
    table = run(layers, vapour_values=values).illustrated().tables["construction"]
    assert table["sd"] == approx([None, None, *(0.1 * factor for factor in factors), 0.01, 3, 7])
    assert table["vapour_resistance_factor"][2:5] == factors


@pytest.mark.parametrize(
    ("cladding", "given", "outside", "resistances"),
    [
        ([], {}, 0, (0.04, 0.13)),
        ([], {"surfaces": "roof"}, -2, (0.04, 0.1)),
        ([], {"surfaces": "roof", "sky_cooling": 0}, 0, (0.04, 0.1)),
        ([{"air_gap": 0.05, "ventilated": True}], {"surfaces": "roof"}, 0, (0.1, 0.1)),
    ],
)
def test_the_skys_cooling_and_mould(cladding, given, outside, resistances):
    result = run([*cladding, bare(0.5, 1)], climate=climate(0, 0.6), inside_humidity=0.6, **given)
    profile, values = result.tables["profile"], result.values
    assert profile["temperature"][0] == approx(outside + (20 - outside) * resistances[0] / (0.5 + sum(resistances)))
    assert profile["vapour_pressure"][0] == approx(0.6 * 610.5)
    assert values["temperature_factor"] == approx(1 - 0.25 / (resistances[0] + 0.75))
    lowest, surface = (
        outside + values[name] * (20 - outside) for name in ("required_temperature_factor", "temperature_factor")
    )
    assert 0.6 * saturation(20) / saturation(lowest) == approx(0.8)
    assert values["max_surface_humidity"] == approx(0.6 * saturation(20) / saturation(surface))
    assert "mould_risk" in codes(result)


@pytest.mark.parametrize("conductivity", [0.13, 50])
def test_studs_are_ignored_for_mould_too(conductivity):
    studs = {"material": {"conductivity": conductivity}, "fraction": 0.1}
    bridged, plain = (run([bare(0.1, 2), WOOL | more], climate=COLD) for more in ({"bridge": studs}, {}))
    assert bridged.values == plain.values
    assert set(codes(bridged)) - set(codes(plain)) == {"studs_ignored"}


def test_the_dew_point_inverts_saturation():
    temperatures = [-40, -0.01, 0, 9.3, 60]
    assert dew_point([saturation(each) for each in temperatures]) == approx(temperatures, abs=1e-10)


def test_din_dries_two_zones_each_its_own_way_and_the_last_both_ways():
    sd, drive = [1, 2, 1, 4], 2e-10 * 500
    assert din4108.evaporation(sd, [0, 9, 0, 9, 0], 1700) == approx(drive * (1 / 1 + 1 / 4) * SEASON)
    dry_after = 0.1 / drive
    expected = 0.1 + drive / 4 * SEASON + drive / 4 * (SEASON - dry_after)
    assert din4108.evaporation(sd, [0, 0.1, 0, 9, 0], 1700) == approx(expected)
    assert din4108.evaporation(sd[::-1], [0, 9, 0, 0.1, 0], 1700) == approx(expected)
    assert din4108.evaporation(sd, [0, 1, 5, 0, 0], 1700) == approx(drive * (1 / 2 + 1 / 6) * SEASON)


@pytest.mark.parametrize(
    ("given", "pressure"),
    [({}, 1700), ({"surfaces": "roof"}, 2000), ({"surfaces": "roof", "drying_pressure": 1700}, 1700)],
)
def test_din_by_hand(given, pressure):
    values = run([bare(0, 100), bare(3, 2)], method="din4108", subdivide=False, **given).values
    plane = saturation(-5 + 25 * 0.04 / 3.29)
    condensate = 2e-10 * ((1168 - plane) / 2 - (plane - 321) / 100) * SEASON
    evaporation = 2e-10 * (pressure - 1200) * (1 / 2 + 1 / 100) * SEASON
    assert (values["max_condensate"], values["evaporation"]) == approx((condensate, evaporation))
    assert values["remaining_condensate"] == approx(max(condensate - evaporation, 0))
    assert values["verdict"] == ("dries" if pressure == 2000 else "accumulates")
    assert {values[name] for name in ("temperature_factor", "critical_month", "max_surface_humidity")} == {None}


@pytest.mark.parametrize("method", ["iso13788", "din4108"])
def test_extreme_figures_pass_the_checks(method):
    rng = np.random.default_rng(1)
    for _ in range(40):
        layers = [bare(float(rng.choice([0, 1e-9, 0.3, 5])), float(rng.choice([1e-9, 1, 1e7]))) for _ in range(5)]
        air = {"climate": climate(rng.uniform(-100, 70, 12).tolist(), float(rng.choice([0, 1])))}
        air["inside_humidity"] = float(rng.choice([0, 0.5, 1]))
        assert run(layers, method=method, **air).to_dict()["values"]["max_condensate"] >= 0
    assert run([WOOL], climate=climate(20, 1), inside_humidity=1).values["verdict"] == "none"
