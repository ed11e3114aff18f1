"""Vapour figures, humidity, studs by their sizes, and materials known by their conductivity alone."""

import re

import pytest

from calculators import InputError, reads
from calculators.physics.water_vapour import saturation_pressure
from calculators.records import AnyBridge, AnyConstruction, AnyMaterial, Climate, Construction, Material

BRICK = {"conductivity": 0.8, "density": 1800, "specific_heat": 840}
PIR = {"name": "PIR", "conductivity": 0.022}
FOIL = {"resistance": 0, "sd": 50, "thickness": 0.1}
CHANNEL = {"flange": 0.04, "gauge": 0.001, "spacing": 0.4}
SITE = {"latitude": 50, "air_temperature": [20] * 12, "irradiance": [100] * 12}
MU, DRY = "vapour_resistance_factor", "vapour_resistance_factor_dry"


def wall(**layer):
    return {"name": "Wall", "layers": [{"material": BRICK, "thickness": 0.1} | layer]}


def test_saturation_is_over_ice_below_freezing():
    # ISO 13788's table, in whole pascals.
    assert saturation_pressure([-20, -5, 0, 20]) == pytest.approx([103, 401, 611, 2337], abs=0.6)


@pytest.mark.parametrize("layer", [{"material": PIR}, {"bridge": {"material": PIR, "fraction": 0.1}}])
def test_a_field_that_has_not_opted_in_refuses_a_material_without_mass_by_name(layer):
    stored = AnyConstruction.parse(wall(**layer))
    for given in ("Wall", stored, {"based_on": "Wall", "set": {"layers.0.thickness": 0.2}}):
        with pytest.raises(InputError, match="density: In the material 'PIR' of the construction 'Wall'"):
            Construction.parse(given, lambda *_: stored)
    with pytest.raises(InputError, match=r"material\.density"):
        Construction.parse(wall(**layer))


def test_a_record_with_all_its_figures_is_of_the_strict_class():
    assert AnyConstruction.parse(wall()) == Construction.parse(wall())
    assert isinstance(AnyMaterial.parse(BRICK), Material)
    assert not isinstance(AnyMaterial.parse(PIR | {"density": 30}), Material)


# A perm is 57.2 ng/(s·m²·Pa), a perm·in 1.453 ng/(s·m·Pa), and still air passes 200 ng/(s·m·Pa).
@pytest.mark.parametrize(
    ("field", "text", "expected"),
    [
        ("sd", "0.1 perm", 34.96),
        ("sd", "57.2 ng/(Pa·s·m²)", 3.497),
        ("sd", "250 MN·s/g", 50),
        ("sd", "250 MNs/g", 50),
        ("sd", "20 cm", 0.2),
        (MU, "2 perm-inch", 68.8),
        (MU, "2 perm in", 68.8),
        (MU, "50 MNs/gm", 10),
        (MU, "2e-11 kg/(m·s·Pa)", 10),
        (MU, "∞", 1e6),
    ],
)
def test_other_measures_of_vapour_resistance(field, text, expected):
    assert getattr(Material.parse(BRICK | {field: text}), field) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("model", "fields", "refusal"),
    [
        (Material, BRICK | {MU: 0.5}, f"{MU}: Must be at least 1"),
        (Material, BRICK | {MU: "50/20"}, "two values"),
        (Material, BRICK | {MU: "1 perm"}, "belongs under sd"),
        (Material, BRICK | {"sd": "0 perm"}, "above 0 perm"),
        (Material, BRICK | {MU: 5, "sd": 1}, "sd: Give either"),
        (Material, BRICK | {DRY: 5}, f"{MU}: This is required"),
        (Material, BRICK | {MU: 10, DRY: 5}, f"{DRY}: The dry value is the higher"),
        (Material, {"resistance": 0}, "Only a membrane"),
        (Material, {"resistance": 1, MU: 5}, "needs a thickness"),
        (Construction, wall(emissivities=[0.9, 0.05]), "emissivities: Only an air gap"),
        (Construction, wall(bridge={"material": BRICK}), "fraction: Give the studs'"),
        (Construction, wall(bridge={"material": BRICK, "width": 0.05}), "spacing: This is required"),
        (Construction, wall(bridge={"material": BRICK, "width": 0.6, "spacing": 0.6}), "width: Must be less"),
        (Construction, wall(bridge={"material": BRICK, "fraction": 0.1} | CHANNEL), "only one of these"),
        (Construction, wall(bridge={"material": BRICK, "lip": 0.05} | CHANNEL), "bridge.lip: Must be less than half"),
        (Construction, wall(material=FOIL, bridge={"material": BRICK, "fraction": 0.1}), "bridge: A membrane"),
        (Climate, SITE | {"relative_humidity": [80] * 12}, "at most 1"),
        (Climate, SITE | {"relative_humidity": [0.8] * 12, "vapour_pressure": [900] * 12}, "not both"),
    ],
)
def test_refusals(model, fields, refusal):
    with pytest.raises(InputError, match=refusal):
        model.parse(fields)


def test_the_share_of_studs_follows_from_their_sizes_and_is_not_stored():
    sizes = {"material": BRICK, "width": 0.045, "spacing": 0.6}
    bridge = AnyBridge.parse(sizes)
    assert (bridge.fraction, bridge.model_dump(), bridge.defaulted()) == (pytest.approx(0.075), sizes, [])
    assert AnyBridge.parse({"material": BRICK, "fraction": 0.075, "spacing": 0.6}).stud_width == pytest.approx(0.045)


def test_who_reads_the_share_has_read_the_sizes():
    before, after = (wall(bridge={"material": BRICK, "width": width, "spacing": 0.6}) for width in (0.04, 0.05))
    with reads.Observation() as observation:
        assert Construction.parse(before).layers[0].bridge.fraction
    assert reads.differ(observation.reads["construction"]["Wall"], before, after)


def test_humidity_is_a_pressure_however_it_is_given():
    assert Climate.parse(SITE).monthly_vapour_pressure() is None
    half = Climate.parse(SITE | {"relative_humidity": ["50 %"] * 12})
    assert half.monthly_vapour_pressure() == pytest.approx([2337 / 2] * 12, abs=0.3)


@pytest.mark.parametrize(("pressure", "doubt"), [(12, "hPa"), (4000, "above saturation"), (1200, "^$")])
def test_an_unlikely_vapour_pressure_is_doubted(pressure, doubt):
    climate = Climate.parse(SITE | {"vapour_pressure": [pressure] * 12})
    assert re.search(doubt, " ".join(problem.message for problem in climate.doubts()))
