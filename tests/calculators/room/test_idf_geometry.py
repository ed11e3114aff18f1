import math

import pytest
from pytest import approx

from calculators import InputError, registry
from tests.calculators.room.idf_texts import (
    LAYERS,
    PANE,
    RULES,
    SIDES,
    inputs_of,
    job_of,
    said,
    study,
    surfaces,
    vertices,
    window,
)

PLACE = {"surface": "south", "width": 2, "height": 1.5, "sill": 1, "offset": 1}


def only(fields, names):
    return {name: fields[name] for name in names}


def shade(name, corners, schedule=""):
    return f"Shading:Zone:Detailed, {name}, S, {schedule}, {vertices(corners)};\n"


def test_six_sides_become_a_box_with_the_finish_of_their_layers():
    inputs = inputs_of(study(window()))
    assert only(inputs["box"], ("length", "width", "height", "rotation")) == {
        "length": 8,
        "width": 5,
        "height": 3,
        "rotation": 0,
    }
    brick = {"name": "Brick", "conductivity": 0.8, "density": 1800, "specific_heat": 880}
    layers = [{"material": brick, "thickness": 0.1}, {"name": "Felt", "resistance": 2}]
    assert inputs["box"]["walls"] == {"outside": "outdoors", "construction": {"name": "Wall", "layers": layers}}
    assert inputs["finish"] == {
        "absorptance": 0.5,
        "emissivity": 0.85,
        "inside_absorptance": 0.3,
        "inside_emissivity": 0.8,
    }
    assert inputs["windows"] == [{"name": "Pane", **PLACE, "glazing": {"name": "Glass", "u_value": 1.4, "shgc": 0.6}}]


def from_third(corners):
    return corners[2:] + corners[:2]


def backwards(corners):
    return corners[::-1]


RECTANGLES = """
Wall:Exterior, S, Wall, Study,{0} 180, 90, 0, 0, 0, 8, 3; Wall:Exterior, E, Wall, Study,{0} 90, , 8, 0, 0, 5, 3;
Wall:Exterior, N, Wall, Study,{0} 0, 90, 8, 5, 0, 8, 3; Wall:Exterior, W, Wall, Study,{0} 270, 90, 0, 5, 0, 5, 3;
Roof, Top, Wall, Study,{0} 180, 0, 0, 0, 3, 8, 5; Window, Pane, Glass, S, , 1, 1, 1, 2, 1.5;
"""


@pytest.mark.parametrize(
    "text",
    [
        study(window(backwards(PANE)), rules=RULES.replace("Counterc", "C"), order=backwards),
        study(window(from_third(PANE)), rules=RULES.replace("UpperLeft", "LowerRight"), order=from_third),
        study(window(), space=""),
        study(window(middle=", , , , 1"), space=""),
        study("Window, Pane, Glass, S, , 1, 1, 1, 2, 1.5;"),
        study(window() + "Space, Desk, Study;", space=" Desk,"),
        study(window(), zone="Zone, Study, 0, 10, 20, 6;"),
        study(window() + "Building, B, 30;", zone="Zone, Study, 20;", rules=RULES.replace("Relative", "World")),
        study(RECTANGLES.format(" ,"), sides={"Base": SIDES["Base"]}),
        study(RECTANGLES.format(""), sides={"Base": SIDES["Base"]}),
        study(window(), sides=SIDES | {"Base": ("Floor", backwards(SIDES["Base"][1]))}),
        study(window()).lower().replace("\n", "\r\n"),
    ],
    ids=range(12),
)
def test_every_way_to_write_the_room_gives_the_same(text):
    assert str(inputs_of(text)).lower() == str(inputs_of(study(window()))).lower()


@pytest.mark.parametrize(("building", "zone", "side", "rotation"), [(30, 0, "south", 30), (30, 70, "west", 10)])
def test_both_north_angles_turn_the_room_clockwise(building, zone, side, rotation):
    inputs = inputs_of(study(window() + f"Building, B, {building};", zone=f"Zone, Study, {zone}, 3, 4;"))
    assert inputs["box"]["rotation"] == rotation
    assert only(inputs["windows"][0], PLACE) == approx(PLACE | {"surface": side})


@pytest.mark.parametrize(("systems", "azimuth"), [("Relative, , World", 220), ("World, , Relative", 170)])
def test_a_rectangle_is_turned_as_energyplus_lists_it(systems, azimuth):
    text = RULES.replace("Relative", systems) + LAYERS + "Building, B, 30; Zone, Study, 20, 3, 4, 0, , , , 50;"
    assert (
        inputs_of(text + "Wall:Exterior, S, Wall, Study, , 170, 80, 1, 2, 0, 8, 3;")["surfaces"][0]["azimuth"]
        == azimuth
    )


def test_any_other_shape_is_a_list_with_its_volume():
    sloped = {name: (sort, [(x, y, z and z + y / 5) for x, y, z in corners]) for name, (sort, corners) in SIDES.items()}
    inputs = inputs_of(study(window([(1, 0, 1), (3, 0, 1), (2, 0, 2.5)]), sides=sloped))
    listed = {each["name"]: (each["area"], each["tilt"], each["azimuth"]) for each in inputs["surfaces"]}
    assert listed["Top"] == approx((8 * math.hypot(5, 1), math.degrees(math.atan(1 / 5)), 180))
    assert (listed["E"], listed["N"], listed["Base"][:2]) == ((17.5, 90, 90), (32, 90, 0), (40, 180))
    assert inputs["volume"] == 140
    (pane,) = inputs["windows"]
    assert (pane["surface"], pane["width"] * pane["height"]) == ("S", approx(1.5))
    assert inputs_of(study(zone="Zone, Study, , , , , , , , 100;"))["volume"] == 100


def test_what_lies_beyond_each_surface():
    more = "Site:GroundTemperature:BuildingSurface" + ", 10, 14" * 6 + "; Zone, Hall;"
    more += "SurfaceProperty:OtherSideCoefficients, Cold store, 8, 4;"
    beyond = {"N": "Zone, Hall, NoSun, NoWind", "E": "Outdoors, , NoSun, NoWind", "W": "Outdoors, , NoSun, WindExposed"}
    job = job_of(study(more, Base="Ground, , NoSun, NoWind", Top="OtherSideCoefficients, Cold store, ,", **beyond))
    box = job.inputs["box"]
    assert [box[side]["outside"] for side in ("north", "east", "west", "floor", "roof")] == [
        *("adiabatic", "sheltered", "outdoors", {"temperature": 12}, {"temperature": 4})
    ]
    assert (box["west"]["absorptance"], box["roof"]["construction"]["layers"][0]["resistance"]) == (0, 1 / 8)
    assert "No heat passes to the zones 'Hall'" in said(job)
    assert "The zone 'Hall' has no run" in said(job, "warning")


def test_a_foundation_is_exposed_where_outer_walls_stand_on_it():
    floor = inputs_of(study(Base="Foundation, Kiva, NoSun, NoWind", N="Adiabatic, , ,"))["box"]["floor"]
    assert (floor["outside"], floor["perimeter"]) == ("ground", 18)


def test_a_floor_of_an_f_factor_loses_that_much():
    text = study("Construction:FfactorGroundFloor, Slab, 0.9, 40, 26;").replace("Floor, Wall", "Floor, Slab")
    insulation, concrete = inputs_of(text)["box"]["floor"]["construction"]["layers"]
    resistance = insulation["resistance"] + concrete["thickness"] / concrete["material"]["conductivity"]
    assert 40 / (resistance + 0.135 + 0.17) == approx(0.9 * 26)


def test_multipliers_doors_and_internal_mass():
    more = "Door, Entry, Wall, E, 1, 2, 0, 1, 2;"
    more += "InternalMass, Shelves, Wall, Study, , 12; InternalMass, Old, Wall, Study, 5;"
    inputs = inputs_of(study(window(middle=", , , 3") + more))
    assert [(each["offset"], each["width"]) for each in inputs["windows"]] == [(1, 2), (3, 2), (5, 2)]
    assert only(inputs["doors"][0], PLACE) == {"surface": "east", "width": 1, "height": 2, "sill": 0, "offset": 2}
    assert [mass["area"] for mass in inputs["internal_mass"]] == [12, 5]


def test_a_frame_lies_around_the_vertices():
    (pane,) = inputs_of(study(window(middle=", , Oak, 1") + "WindowProperty:FrameAndDivider, Oak, 0.1, , , 2;"))[
        "windows"
    ]
    assert only(pane, PLACE) == approx({"surface": "south", "width": 2.2, "height": 1.7, "sill": 0.9, "offset": 0.9})
    assert only(pane["frame"], ("fraction", "u_value")) == approx({"fraction": 1 - 3 / 3.74, "u_value": 1 / 0.67})


CANOPY = [(0.5, -0.6, 2.7), (0.5, 0, 2.7), (4, 0, 2.7), (4, -0.6, 2.7)]
CHEEKS = [[(x, -0.4, 2.5), (x, -0.4, 1), (x, 0, 1), (x, 0, 2.5)] for x in (0.9, 3.1)]


@pytest.mark.parametrize(
    "shades",
    [
        "Shading:Overhang, O, Pane, 0.2, 90, 0.5, 1, 0.6; Shading:Fin, F, Pane, .1, 0, 0, 90, .4, .1, 0, 0, 90, .4;",
        "Shading:Overhang:Projection, O, Pane, .2, , .5, 1, .4;"
        "Shading:Fin:Projection, F, Pane, .1, , , , .2, .1, , , , .2;",
        shade("O", CANOPY) + shade("L", CHEEKS[0]) + shade("R", CHEEKS[1]),
    ],
)
def test_overhangs_and_fins_in_each_spelling(shades):
    job = job_of(study(window() + shades + "Building, B, 130;"))
    (pane,) = job.inputs["windows"]
    assert pane["overhang"] == approx({"depth": 0.6, "gap": 0.2, "left": 0.5, "right": 1})
    assert pane["fins"] == approx({"depth": 0.4, "gap": 0.1})
    assert not said(job, "warning")


def test_a_window_that_is_set_back_is_shaded_by_its_reveal():
    (pane,) = inputs_of(study(window([(x, 0.2, z) for x, _, z in PANE])))["windows"]
    assert (pane["overhang"], pane["fins"]) == (
        {"depth": 0.2, "gap": 0, "left": 0, "right": 0},
        {"depth": 0.2, "gap": 0},
    )


@pytest.mark.parametrize(
    "odd",
    [
        shade("Odd", CHEEKS[0]),
        shade("Odd", CANOPY, "On"),
        "Shading:Overhang, Odd, Pane, 0, 45, 0, 0, 1;",
        "Shading:Fin, Odd, Pane, 0, 0, 0, 90, 1, 0, 0, 0, 90, 0;",
        "Shading:Site, Odd, 0, 90, 8, -10, 0, 8, 12;",
    ],
)
def test_other_shades_are_named_and_left_out(odd):
    job = job_of(study(window() + odd))
    assert not job.inputs["windows"][0].keys() & {"overhang", "fins"}
    assert "'Odd'" in said(job, "warning")


def test_panes_gases_and_a_blind():
    more = """WindowMaterial:Glazing, Float, SpectralAverage, , 0.004, .8, .07, .08, .9, .08, .08, 0, 0.84, 0.1, 1;
    WindowMaterial:GasMixture, Fill, 0.016, 2, Argon, 0.9, Air, 0.1; Construction, Double, Float, Fill, Float;
    WindowMaterial:Shade, Cloth, 0.1, 0.6;
    WindowShadingControl, C, Study, 1, ExteriorShade, , OnIfHighSolarOnWindow, , 250, No, No, Cloth, , , , , , Pane;"""
    (pane,) = inputs_of(study(window().replace("Glass", "Double") + more))["windows"]
    assert [each["glass"]["back_emissivity"] for each in pane["glazing"]["panes"]] == [0.1, 0.1]
    assert pane["glazing"]["gaps"] == [{"width": 0.016, "gas": {"argon": 0.9, "air": 0.1}}]
    blind = {"name": "Cloth", "position": "outside", "transmittance": 0.1, "reflectance": 0.6, "closes_above": 250}
    assert pane["blind"] == blind


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (LAYERS, "an IDF with a Zone"),
        (
            study().replace("Brick, Felt", "Brik, Felt"),
            "line 6: Construction 'Wall', field 2: The file has no material",
        ),
        (study().replace("0.1, 0.8", "0.1, -0.8"), "line 4: Material 'Brick', conductivity: Must be above 0"),
        (study().replace("8, 0, 3;", "8, 0;"), "BuildingSurface:Detailed 'S': It needs three numbers"),
        (study().replace("8, 0, 3;", "8, O, 3;"), "field 22: 'O' is not a number"),
        (study().replace("Outdoors", "Outside", 1), "Must be one of Outdoors"),
        (study(surfaces({"S": SIDES["S"]})), "has the same name"),
        (study(window().replace(" S,", " Sud,")), "has no surface 'Sud'"),
        (study(window().replace("Glass", "Wall")), "A window needs"),
        (study(window(middle=", , , 1e9")), "multiplier must be"),
        (study("Lights, Lamps, Studdy, On, , 100;"), "Did you mean 'Study'"),
        (study()[:-3], "cut off"),
        (study(window(middle=", , , 300") * 2), "over 500 windows"),
        ('{"Zone": {}}', "epJSON"),
    ],
    ids=range(14),
)
def test_slips_are_refused_by_line_and_object(text, words):
    with pytest.raises(InputError) as refusal:
        registry.get("room").parse_text(text)
    assert words in str(refusal.value)
