"""Whatever a calculator says to an inch-pound reader is free of SI units, code names and paths."""

import re

import pytest

from benchmarks.validation.storage_plant import changeable_year
from calculators import paths, registry
from calculators.storage.examples import ONE_HOUSE
from tests.calculators.convection.cases import TABLE
from tests.calculators.glazing.units import GAP, THERMAL, measured
from tests.calculators.provoking import codes_in, faults, provoke
from tests.calculators.storage.designs import DATA_SHEET

BUILT_IN = [
    "u-value",
    "ground-floor",
    "ztransfer",
    "wall-simulation",
    "glazing",
    "window",
    "convection",
    "convection-correlation",
    "storage",
    "store-replay",
    "condensation",
    "thermal-bridge",
]
_WITH_BOTH_UNITS = re.compile(r"°F|Btu|inHg")


def found(calculator, texts):
    codes = codes_in(calculator.inputs.json_schema())
    return "\n".join(f"{wrong} in: {text}" for text in sorted(texts) if (wrong := faults(text, codes)))


def further(name):
    """Changes to the first example that reach what no example has: hours, spectra, tables and figures of one's own."""
    year = changeable_year(45)
    stud = {"material": {"conductivity": 0.13, "density": 500, "specific_heat": 1600}, "fraction": 0.1}
    cladding = [{"air_gap": 0.03, "ventilated": True}, {"resistance": 0.04}, {"air_gap": 0.05, "bridge": stud}]
    spectrum = measured(0.6, 0.1, wavelength=[0.32, 0.5, 1, 2.4], **THERMAL)
    return {
        "ztransfer": [{"construction": {"layers": cladding}, "surfaces": {"outside": 0.04, "inside": 0.1}}],
        "wall-simulation": [
            {"outside_temperature": None, "inside_temperature": 20, "climate": year, "surfaces": "roof", "tilt": 80}
            | more
            for more in ({}, {"construction": {"layers": cladding}, "absorptance": 0.9}, {"surfaces": "none"})
        ],
        "glazing": [{"panes": [{"glass": spectrum}] * 2, "gaps": [GAP], "conditions": {}, "climate": year}],
        "window": [{"glazing": {"panes": [{"glass": spectrum}] * 2, "gaps": [GAP]}}],
        "convection": [{"fluid": TABLE, "pressure": None, "wall_temperature": 50, "bulk_temperature": 25}],
        "storage": [
            {"climate": year, "resolution": "hourly", "heat_pump": {"model": "table", "points": DATA_SHEET}},
            {"climate": year, "store": {"shape": "hemisphere", "radius": 2, "biot": 5}, "houses": 3},
            {"climate": year, "store": {"shape": "tank", "radius": 4, "depth": 6, "lid_u_value": 0.2}, "startup": {}},
        ],
    }.get(name, [])


@pytest.mark.parametrize("name", BUILT_IN)
@pytest.mark.parametrize("thorough", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_refusals_warnings_and_labels(name, thorough):
    calculator = registry.get(name)
    starts = [example.inputs for example in calculator.examples]
    first = ONE_HOUSE if name == "storage" else starts[0]
    starts = starts[1:] + [first | changes for changes in further(name)] if thorough else starts[:1]
    calculations = (10 if thorough else 8) * calculator.quick
    heard = provoke(calculator, starts, pairs=60, calculations=calculations)
    assert len(heard) > 50
    assert not found(calculator, heard)


@pytest.mark.parametrize("name", [*BUILT_IN, "room"])
def test_the_form_has_words_for_every_input_and_choice(name):
    calculator = registry.get(name)
    schema, texts = calculator.inputs.json_schema(), set()
    for model in (schema, *schema["$defs"].values()):
        for form in paths.alternatives(schema, model):
            texts |= {each["label"] for each in form.get("x-forms", ())}
            for key, field in form.get("properties", {}).items():
                # That the words match the codes is for `check_calculator`, which every installed plugin passes.
                assert "x-labels" in field or not any("enum" in each for each in paths.alternatives(schema, field)), key
                texts |= {field.get("title", ""), field.get("description", ""), *field.get("x-labels", {}).values()}
    assert not found(calculator, [text for text in texts if not _WITH_BOTH_UNITS.search(text)])


@pytest.mark.parametrize(
    "text",
    [
        "at most 40 °C",
        "6 m is",
        "in W/(m·K)",
        "set house_ua",
        "layers.2",
        "store.radius",
        'Use "nfrc"',
        "9,900",
        "1e+06",
    ],
)
def test_the_guard_notices(text):
    assert faults(text, {"nfrc"})
