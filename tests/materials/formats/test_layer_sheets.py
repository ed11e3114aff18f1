"""Constructions whose layers run from the inside, or have no names."""

import pytest

from materials.formats import Outgoing, parse, registry
from tests.materials.formats.sheet_files import read_alike, refusal_of, workbook

HEADER = "Construction|Material|d (mm)|λ|R"
FROM_INSIDE = "W|Block|175|0.99|\nW|Wool|140|0.035|\nW|Brick|115|0.8|"


def thicknesses(wall):
    return [round(1000 * layer.thickness) for layer in wall.layers if layer.thickness]


@pytest.mark.parametrize(
    "sheet",
    [
        f"{HEADER}\nW|Rsi|||0.13\n{FROM_INSIDE}\nW|Rse|||0.04",
        f"{HEADER}\nW|Inside air film|||0.12\n{FROM_INSIDE}\nW|Outside air film|||0.03",
        f"{HEADER}\nW|Wärmeübergang innen|||0.13\n{FROM_INSIDE}",
        f"{HEADER}\n{FROM_INSIDE}\nW|Résistance superficielle extérieure|||0.04",
        f"{HEADER}\nW|Internal surface|0|-|0.13\n{FROM_INSIDE}",
        f"{HEADER}\nW|Surface|||0.1\n{FROM_INSIDE}\nW|Surface|||0.04",
        f"{HEADER}\nW|Air film|||0.12\n{FROM_INSIDE}\nW|Air film|||0.03",
        f"{HEADER}\nW|Ri|||0.11\n{FROM_INSIDE}\nW|Re|||0.06",
        f"{HEADER}\nW|Inside\n{FROM_INSIDE}\nW|Outside",
        f"{HEADER}\ninnen\n{FROM_INSIDE}\naußen",
        f"Schichten von innen nach außen\n{HEADER}\n{FROM_INSIDE}",
        f"Couches de l'intérieur vers l'extérieur\n{HEADER}\n{FROM_INSIDE}",
        f"Construction|Material (inside to outside)|d (mm)|λ|R\n{FROM_INSIDE}",
        "Construction|Layer (from inside)|Material|d (mm)|λ\nW|3|Brick|115|0.8\nW|1|Block|175|1\nW|2|Wool|140|0.035",
        "Construction|Side|Material|d (mm)|λ\nW|Interior|Block|175|1\nW||Wool|140|0.035\nW|Exterior|Brick|115|0.8",
        "Bauteil|Baustoff|Dicke [mm]|λ\nW|Innenschale|175|1\n|Wolle|140|0.035\n|Außenschale|115|0.8",
        "Name|Layer 1|Thickness 1 (mm)|Conductivity 1|Layer 2|Thickness 2 (mm)|Conductivity 2|Layer 3|Thickness 3 (mm)"
        "|Conductivity 3\nW|Inner leaf|175|1|Wool|140|0.035|Outer leaf|115|0.8",
    ],
    ids=range(17),
)
def test_layers_from_the_inside_are_turned_round(sheet):
    [wall], warnings = read_alike(sheet)
    assert thicknesses(wall) == [115, 140, 175]
    assert "listed from the inside" in warnings


@pytest.mark.parametrize(
    "sheet",
    [
        f"{HEADER}\n{FROM_INSIDE}",
        f"{HEADER}\nW|Rse|||0.04\n{FROM_INSIDE}\nW|Rsi|||0.13",
        f"{HEADER}\nW|Rsi|||0.13\n{FROM_INSIDE}\nW|Rsi|||0.13",
        f"{HEADER}\nW|RSI 3.5 batt|||3.5\n{FROM_INSIDE}",
        f"{HEADER}\nW|Outside\n{FROM_INSIDE}\nW|Inside",
        f"Inside 20 °C, outside -5 °C\n{HEADER}\n{FROM_INSIDE}",
        f"Interior walls\n{HEADER}\n{FROM_INSIDE}",
        f"Outside to inside\n{HEADER}\n{FROM_INSIDE.replace('Block', 'Inner bl.').replace('Brick', 'Outer brick')}",
    ],
    ids=range(8),
)
def test_other_layers_keep_their_order_without_a_warning(sheet):
    [wall], warnings = read_alike(sheet)
    assert (thicknesses(wall), warnings) == ([175, 140, 115], "")


def test_one_name_alone_only_raises_a_doubt():
    [wall], warnings = read_alike(f"{HEADER}\n{FROM_INSIDE.replace('Block', 'Inner block')}")
    assert thicknesses(wall) == [175, 140, 115]
    assert "'Inner block' suggests otherwise" in warnings


@pytest.mark.parametrize(
    ("first", "last"), [("Plasterboard", "Facing brick"), ("Plaster", "Render"), ("Gips", "Brick")]
)
def test_so_does_a_lining_before_a_cladding(first, last):
    sheet = FROM_INSIDE.replace("Block", first).replace("Brick", last)
    assert f"'{first}' suggests otherwise" in read_alike(f"{HEADER}\n{sheet}")[1]


def test_boards_with_the_resistances_of_surfaces_are_not_turned_round():
    [wall], _ = read_alike(f"{HEADER}\nW|Siding|13||0.13\n{FROM_INSIDE}\nW|Skim|10||0.04")
    assert wall.layers[0].material.name == "Siding"


def test_each_construction_of_a_sheet_has_its_own_order():
    other = FROM_INSIDE.replace("W|", "V|")
    walls, _ = read_alike(f"{HEADER}\n{FROM_INSIDE}\n|Inside\n{other}\n|Outside")
    assert [thicknesses(wall) for wall in walls] == [[175, 140, 115], [115, 140, 175]]


@pytest.mark.parametrize("name", ["csv", "xlsx"])
def test_an_export_is_never_turned_round(name):
    layers = [{"resistance": 0.13, "name": "Inside"}, {"air_gap": 0.02}, {"resistance": 0.04, "name": "Outside"}]
    data = registry.writer(name).write(Outgoing("L", records=[{"kind": "construction", "name": "W", "layers": layers}]))
    contents = parse([("export", data)])
    assert (contents.records[0].model_dump()["layers"], contents.warnings) == (layers, [])


@pytest.mark.parametrize(
    ("sheet", "names"),
    [
        ("Assembly|Layer|d (mm)|k\nA|1|100|0.5\nA|2|50|0.04\nB|1|100|0.5\nB|2|50|0.04", "AB"),
        ("Name|Layer no|d (mm)|k\nA|2|50|0.04\nA|1|100|0.5", "A"),
        ("Bauteil|Schicht|Dicke|λ\n||cm|W/mK\nA|1|10|0.5\n|2|5|0.04\n|Summe|15|", "A"),
        ("Construction|d (mm)|k\nA|100|0.5\nA|50|0.04", "A"),
        ("Construction|Layer|d (mm)|k\nA|Block|100|0.5\nA|Wool|50|0.04", "A"),
        ("Construction|Layer|Description|d (mm)|k\nA|1|Block|100|0.5\nA|2|Wool|50|0.04", "A"),
        ("Name|A\nLayer|d (mm)|k\n1|100|0.5\n2|50|0.04", "A"),
        ("Paroi|Couche|Épaisseur (mm)|Conductivité\nA|1|100|0.5\nA|2|50|0.04", "A"),
        ("Name|Thickness 1 (mm)|Conductivity 1|Thickness 2 (mm)|Conductivity 2\nA|100|0.5|50|0.04", "A"),
    ],
    ids=range(9),
)
def test_layers_need_no_names(sheet, names):
    walls, warnings = read_alike(sheet)
    assert ([wall.name for wall in walls], warnings) == (list(names), "")
    for wall in walls:
        assert [(layer.thickness, layer.material.conductivity) for layer in wall.layers] == [(0.1, 0.5), (0.05, 0.04)]


def test_layers_without_any_name_take_their_sheet_s():
    [wall] = parse([("a", workbook({"Gable": [["Layer", "d", "k"], [1, 0.1, 0.5], [2, 0.05, 0.04]]}))]).records
    assert (wall.kind, wall.name, len(wall.layers)) == ("construction", "Gable", 2)


@pytest.mark.parametrize("header", ["Position|Name", "Construction|Name", "Layer|Product"])
def test_a_list_of_materials_with_such_a_column_stays_one(header):
    first = "1" if header.startswith("Position") else "Masonry"
    records, _ = read_alike(f"{header}|d|k\n{first}|Block|0.1|0.5\n{first.replace('1', '2')}|Wool|0.05|0.04")
    assert [(record.kind, record.name) for record in records] == [("material", "Block"), ("material", "Wool")]


def test_a_layer_may_have_a_resistance_and_a_mass():
    [wall], _ = read_alike("Construction|Material|d (mm)|R|ρ|cp\nW|Ply|15|0.125|540|1200")
    assert (wall.layers[0].material.conductivity, wall.layers[0].material.density) == (0.12, 540)


def test_a_layer_without_figures_names_the_column_that_was_passed_over():
    [problem] = refusal_of("Construction|Material|d (mm)|Leitwert\nW|Ply|15|0.12")
    assert "These columns are not understood: D (Leitwert)" in problem
