"""A sound input has notes at most, and a likely slip has a warning."""

import tomllib

import pytest

from benchmarks.validation.clear_year import clear_year
from calculators import registry
from calculators.storage.examples import ONE_HOUSE
from tests.calculators.starter import FIXTURES, calculate, starter_records, warned

BUILT_IN = (
    "u-value",
    "ground-floor",
    "ztransfer",
    "wall-simulation",
    "glazing",
    "convection",
    "convection-correlation",
    "storage",
    "store-replay",
    "condensation",
    "thermal-bridge",
    "room",
)


@pytest.mark.parametrize("name", BUILT_IN)
def test_no_example_warns(name):
    examples = {example.title: example.inputs for example in registry.get(name).examples}
    for path in (FIXTURES / "examples").glob("*.toml"):
        # The correlation's file takes many seconds.
        if (text := path.read_text()).split()[3] == name != "convection-correlation":
            examples[path.name] = tomllib.loads(text)
    assert {title: warned(calculate(name, **inputs)) for title, inputs in examples.items()} == {t: [] for t in examples}


def test_no_starter_record_warns():
    climate, results = clear_year(45, 8, 1), {}
    for kind, name in starter_records():
        if kind == "construction":
            results[name] = calculate("ztransfer", construction=name)
            results[f"{name} in a year"] = calculate("wall-simulation", construction=name, climate=climate)
        elif kind == "glass":
            results[name] = calculate(
                "glazing", panes=[{"glass": name}, {"glass": "Clear 4 mm"}], gaps=[{"width": 0.016}]
            )
        elif kind in ("climate", "collector"):
            results[name] = calculate("storage", **ONE_HOUSE | {kind: name})
    assert len(results) > 40
    # The wall calculators rightly say that they know nothing of the soil.
    on_soil = {f"Insulated ground slab{how}": ["ground_ignored"] for how in ("", " in a year")}
    assert {name: codes for name, result in results.items() if (codes := warned(result))} == on_soil


@pytest.mark.parametrize(
    ("fluid", "pressure", "wall", "bulk", "doubted"),
    [
        ("CO2", "9 MPa", 323.15, 303.15, True),
        ("CO2", "9 MPa", 323, 303, True),
        ("CO2", "9 MPa", "323.15 K", "303.15 K", False),
        ("Air", "1 bar", 473.15, 293.15, True),
        ("Air", "1 bar", 300, 20, False),
        ("Water", "1 bar", 330, 300, True),
        ("Water", "25 MPa", 660, 650, True),
        ("Water", "25 MPa", 390, 375, False),
    ],
)
def test_kelvins_typed_as_bare_numbers_are_pointed_out(fluid, pressure, wall, bulk, doubted):
    given = {"wall_temperature": wall, "bulk_temperature": bulk}
    result = calculate("convection", fluid=fluid, pressure=pressure, height=0.002, **given)
    hints = [w.message.partition(":")[0] for w in result.warnings if "kelvins" in w.message and w.level == "warning"]
    assert hints == (list(given) if doubted else [])


def test_kelvins_are_pointed_out_in_a_range_and_at_a_wall():
    span = {"lowest_temperature": 303.15, "highest_temperature": 323.15, "points": 4}
    fitted = calculate("convection-correlation", fluid="CO2", pressures=["9 MPa"], **span)
    assert any('"303.15 K" for 30 °C' in warning.message for warning in fitted.warnings)
    for inside, outside, count in ((293, [273, 280], 2), (20, [273, 280], 1), (900, [20, 25], 0)):
        given = {"inside_temperature": inside, "outside_temperature": outside}
        assert (
            warned(calculate("wall-simulation", construction="Solid brick wall", **given)) == ["unlikely_value"] * count
        )
