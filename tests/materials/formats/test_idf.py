import re

import pytest

from calculators.records import Material
from materials.formats import FormatError, parse, read
from materials.formats.contents import Outgoing
from materials.formats.idf.writer import write
from tests.shared_files import sample

WALL = """\
Version, 9.4;  ! a comment; with, both marks
Construction,
  Façade: #1 (north/east),
  BRICK,   !- Outside Layer
  Gap,
  Felt;
MATERIAL, Brick, Rough, .1, 8.9e-001, 1920., 7.9D2, 0.9, 0.6,;
Material:AirGap, Gap, 0.15; Material:NoMass, Felt, , 0.5, , , 0.4;
"""


def contents_of(text, **options):
    return parse([("a.idf", text.encode())], **options)


def problems_of(text):
    with pytest.raises(FormatError) as refusal:
        contents_of(text)
    return [str(problem) for problem in refusal.value.problems]


def test_the_ashrae_data_set_is_read_whole():
    records = read(sample("idf/ASHRAE_2005_HOF_Materials.idf"))
    assert [record.kind for record in records] == ["material"] * 270 + ["construction"] * 15
    wall = next(record for record in records if record.name == "Light Exterior Wall")
    resistances = [m.resistance or m.thickness / m.conductivity for m in (layer.material for layer in wall.layers)]
    assert resistances == pytest.approx([0.0008 / 45.28, 0.0508 / 0.03, 0.15, 0.019 / 0.16])
    assert all(layer.material in records for layer in wall.layers)


def test_fields_and_order_of_layers():
    contents = contents_of(WALL)
    brick, gap, felt, wall = contents.records
    assert brick == Material(
        name="Brick",
        source="EnergyPlus input file a.idf",
        thickness=0.1,
        conductivity=0.89,
        density=1920,
        specific_heat=790,
        thermal_absorptance=0.9,
        solar_absorptance=0.6,
    )
    assert (gap.resistance, felt.resistance, felt.solar_absorptance, felt.visible_absorptance) == (0.15, 0.5, None, 0.4)
    assert wall.name == "Façade: #1 (north/east)"
    assert [layer.material for layer in wall.layers] == [brick, gap, felt]
    assert contents.warnings == ["a.idf: 1 object of another class was skipped: Version (1)."]


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_encodings_and_line_ends_change_nothing(encoding, newline):
    saved = WALL.replace("\n", newline)
    assert parse([("a.idf", saved.encode(encoding))]) == contents_of(WALL)
    with pytest.raises(FormatError, match="line 5"):
        parse([("a.idf", saved.replace("  Gap", "  Gas").encode(encoding))])


def test_what_is_not_an_opaque_wall_is_skipped_with_a_reason():
    contents = contents_of(
        """WindowMaterial:Gas, Air, Air, 0.012; Construction, Window, AIR;
        Material:RoofVegetation, Sedum, 0.2; Construction, Green roof, Sedum;
        Construction:FfactorGroundFloor, Slab, 0.9, 100, 40; Material:AirGap, Gap, 0.18;"""
    )
    reasons = {skipped.name: skipped.reason for skipped in contents.skipped}
    assert [record.name for record in contents.records] == ["Gap"]
    assert reasons.keys() == {"Air", "Window", "Sedum", "Green roof", "Slab"}
    assert "WindowMaterial:Gas" in reasons["Window"]
    assert "RoofVegetation" in reasons["Green roof"]


def test_ignored_properties_of_imported_records_are_reported():
    extras = """MaterialProperty:PhaseChange, brick, 0; MaterialProperty:PhaseChange, Elsewhere, 0;
    ConstructionProperty:InternalHeatSource, Pipes, Façade: #1 (north/east), 1;"""
    warnings = parse([("a.idf", WALL.encode()), ("b.idf", f"Version, 9;\n{extras}".encode())]).warnings
    ignored = [warning for warning in warnings if "is ignored" in warning]
    assert len(ignored) == 2
    assert ignored[0].startswith("b.idf, line 2: MaterialProperty:PhaseChange")
    assert "Façade" in ignored[1]


def test_odd_values_warn_without_blocking():
    contents = contents_of("Material, Brick, bumpy, 100, 0.9, 1900, 0.84, 0.9, 0.7, dark;")
    assert contents.records[0].visible_absorptance is None
    for field, warning in zip(["visible_absorptance", "specific_heat", "thickness"], contents.warnings, strict=True):
        assert warning.startswith(f"a.idf, line 1: Material 'Brick', {field}: ")


def test_all_bad_objects_are_named_at_once_and_each_once():
    assert problems_of(
        "Material, A, Rough,\n -0.1,\n nan,\n ,\n 900;\nMaterial:AirGap, B, wide;\n"
        "Material:AirGap, Cavity, 0.18;\nConstruction, Wall,\n A,\n Cavety;"
    ) == [
        "a.idf, line 3: Material 'A', conductivity: 'nan' is not a number.",
        "a.idf, line 4: Material 'A', density: This is required.",
        "a.idf, line 2: Material 'A', thickness: Must be above 0 m, not -0.1 m.",
        "a.idf, line 6: Material 'B', resistance: 'wide' is not a number.",
        "a.idf, line 10: Construction 'Wall', layers.1.material: There is no material 'Cavety'. Did you mean 'Cavity'?",
    ]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Material, A, Rough,\n0.1, 1, 2000, 90", "line 2: The file ends inside"),
        ("Version, 9.4\nMaterial:AirGap, A, 0.2;", "line 1: A semicolon is missing"),
        ("Material:AirGap, A, 1,5;", "decimal comma"),
        ("Material, A, Rough, 0.1, 1,95, 2240, 900;", "thermal_absorptance"),
        ("Material, A, 0.1, 1.9, 2240, 900, 0.9;", "roughness"),
        ("Material, A, Rough, 0.1, 1, 2000, 900, 0.9, 70;", "solar_absorptance"),
        ("Material:AirGap, , 0.2;", "no name"),
        ("Material:NoMass, A, Rough;", "resistance: This is required"),
        ("Construction, Wall;", "layers: Must have at least 1"),
        ("Material:AirGap, A, 0.2; Construction, Wall, A, , A;", "layers.1.material: The layer's name is empty"),
        ("Material:AirGap, A, 0.2; Construction, Wall" + ", A" * 201 + ";", "at most 200"),
    ],
)
def test_slips_are_refused(text, words):
    (problem,) = problems_of(text)
    assert words in problem


def test_a_flood_of_problems_is_cut_short():
    problems = problems_of("Material:AirGap, A, -1;" * 3000)
    assert len(problems) == 2001
    assert problems[-1] == "Only the first 2000 problems are listed."


def test_what_energyplus_would_refuse_is_written_as_the_nearest_that_it_takes():
    solid = {"kind": "material", "thickness": 0.1, "conductivity": 1.0, "density": 2000.0, "specific_heat": 50.0}
    layers = [{"air_gap": 0.025}, {"material": "Odd"}, {"air_gap": 0.025}, {"resistance": 1e-5}, {"air_gap": 0.025}]
    records = [
        solid | {"name": "Odd", "thermal_absorptance": 1.0},
        {"kind": "construction", "name": "Wall", "layers": layers},
    ]
    text = write(outgoing := Outgoing("Office", records=records)).decode()
    objects = ["".join(part.split()).split(",") for part in re.sub("!.*", "", text).split(";")]
    assert [each[0] for each in objects[:-1]] == [
        *("Material", "Material:NoMass", "Material:AirGap", "Material:NoMass", "Construction")
    ]
    assert list(map(float, objects[0][3:])) == [0.1, 1, 1000, 100, 0.99999]
    assert [float(objects[index][-1]) for index in (1, 2, 3)] == pytest.approx([0.18, 0.18, 0.001], rel=0.03)
    assert [warning.partition(":")[0] for warning in outgoing.warnings] == ["Odd", "Odd", "Wall", "R 1e-05"]
    assert text.count("! Warning: ") == 4
