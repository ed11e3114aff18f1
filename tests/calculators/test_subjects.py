"""What each calculator says was calculated: its subject tables, drawings and caption."""

import json
import math
import pickle

import numpy as np
import pytest
from pytest import approx

from calculators import calculate, reads, registry
from calculators.isolines import isolines, round_levels
from calculators.textures import texture_of
from calculators.walls.examples import CAVITY_WALL, TIMBER_FRAME


def example(name, index=0):
    return registry.get(name).examples[index].inputs


def parts(result, kind):
    [drawing] = result["layout"]["drawings"]
    return [part for part in drawing["parts"] if part["type"] == kind]


def extent(area):
    return np.ptp(area["outline"], axis=0)


def test_every_layer_has_a_row_and_an_area_of_its_thickness():
    result = calculate("ztransfer", {"construction": CAVITY_WALL}).to_dict()
    table = result["tables"]["construction"]
    assert table["texture"] == ["masonry", "air", "foam", "block", "plaster"]
    assert table["conductivity"] == [0.89, None, 0.03, 1.11, 0.16]
    assert table["resistance"] == approx([0.1 / 0.89, 0.18, 0.08 / 0.03, 0.2 / 1.11, 0.1])
    layers = [area for area in parts(result, "area") if area["across"]]
    assert [extent(area)[0] for area in layers] == approx([0.1, 0.025, 0.08, 0.2, 0.016])
    assert [label["text"] for label in parts(result, "label")] == ["Outside", "Inside", *table["number"]]
    [profile] = parts(result, "profile")
    total = 0.04 + sum(table["resistance"]) + 0.13
    assert profile["values"][:2] + profile["values"][-2:] == approx([0, 20 * 0.04 / total, 20 - 20 * 0.13 / total, 20])


@pytest.mark.parametrize("surfaces", ["wall", "roof", "floor"])
def test_studs_take_their_share_and_cladding_is_shown_as_left_out(surfaces):
    result = calculate("ztransfer", {"construction": TIMBER_FRAME, "surfaces": surfaces}).to_dict()
    areas = parts(result, "area")
    [wool] = [extent(area).prod() for area in areas if area["texture"] == "insulation"]
    assert sum(extent(area).prod() for area in areas if area["name"].startswith("Timber")) / wool == approx(0.15)
    assert [area["faded"] for area in areas if area["across"]] == [True, True, False, False, False]
    assert result["tables"]["construction"]["resistance"][:3] == [None, None, approx(0.012 / 0.13)]
    assert result["tables"]["studs"]["share"] == [15]
    outside, inside = (np.mean(area["outline"], axis=0) for area in areas[:2])
    assert np.sign(outside - inside).tolist() == {"wall": [-1, 0], "roof": [0, 1], "floor": [0, -1]}[surfaces]


def test_a_wall_of_bare_resistances_has_a_table_and_no_drawing():
    result = calculate("ztransfer", {"construction": {"layers": [{"resistance": 2}]}}).illustrated()
    assert list(result.tables["construction"]["resistance"]) == [2]
    assert result.drawings == []


def test_coatings_are_on_the_faces_where_they_were_installed():
    result = calculate("glazing", example("glazing", 1)).to_dict()
    assert result["tables"]["unit"]["layer"] == ["Pane 1", "Gap 1", "Pane 2", "Gap 2", "Pane 3"]
    assert result["tables"]["unit"]["name"][3:] == ["90 % argon, 10 % air", "Generic low-e glass (flipped)"]
    coatings = [(line["points"][0][0], line["label"]) for line in parts(result, "line")]
    assert coatings == [(0.006, "Low-e coating on face 2, ε 0.047"), (0.044, "Low-e coating on face 5, ε 0.047")]


def test_the_store_is_drawn_with_its_cover_and_a_sphere_has_round_isotherms():
    [water] = (
        a for a in parts(calculate("storage", example("storage", 2)).to_dict(), "area") if a["texture"] == "water"
    )
    assert water["outline"][1] == approx([-math.sqrt(25**2 - 3**2), -3])
    assert min(y for _, y in water["outline"]) == approx(-25, rel=1e-3)
    isotherms = parts(calculate("storage", example("storage", 1)).to_dict(), "line")
    assert isotherms
    for line in isotherms:
        radii = np.hypot(*np.transpose(line["points"]))
        assert line["points"][0] == line["points"][-1]
        assert radii.min() > 5
        assert np.ptp(radii) < 0.02 * radii.mean()


@pytest.mark.parametrize("rim", [30, 90, 135])
def test_a_sector_of_any_opening_lies_within_its_ground(rim):
    store = {"shape": "hemisphere", "radius": 5, "polar_angle": rim}
    ground, water, *_ = parts(calculate("storage", example("storage", 1) | {"store": store}).to_dict(), "area")
    assert (extent(ground) > 1.5 * extent(water)).all()


def test_a_cold_plates_layer_grows_downwards_and_ends_where_it_is_no_longer_laminar():
    result = calculate("convection", example("convection", 1) | {"height": 3}).to_dict()
    laminar, thermal = result["values"]["laminar_length"], parts(result, "line")[1]["points"]
    assert thermal[0] == [0, 3]
    assert thermal[-1] == approx([result["values"]["thermal_thickness"] * (laminar / 3) ** 0.25, 3 - laminar])
    assert result["tables"]["profile"]["distance"][0] == 0


@pytest.mark.parametrize(
    ("name", "caption"),
    [
        ("ztransfer", "Insulated cavity wall, 0.421 m"),
        ("wall-simulation", "Insulated cavity wall, 0.421 m, over 24 h"),
        ("glazing", "Double glazing, low-e, argon, 0.028 m"),
        ("storage", "1000 houses in Greensboro, North Carolina, pit of 30,000 m³, 8,000 m² of collectors"),
        ("convection", "Plate of 0.004 m at 48 °C in CO2 at 33 °C"),
        ("convection-correlation", "CO2 from 30 °C to 55 °C"),
    ],
)
def test_captions(name, caption):
    calculator = registry.get(name)
    assert calculator.caption(calculator.validate(example(name))) == caption


@pytest.mark.parametrize("name", ["ztransfer", "wall-simulation", "glazing", "storage", "convection"])
def test_illustrating_waits_until_asked_happens_once_and_reads_nothing(name):
    with reads.Observation() as plain:
        result = calculate(name, example(name))
    assert not result.drawings
    with reads.Observation() as illustrated:
        stored = calculate(name, example(name)).to_dict()
    assert illustrated.reads == plain.reads
    assert '"source"' not in json.dumps(illustrated.reads)
    assert any(table["place"] == "subject" for table in stored["layout"]["tables"])
    assert pickle.loads(pickle.dumps(result)).illustrated().illustrated().to_dict() == stored


@pytest.mark.parametrize(
    ("name", "conductivity", "density", "texture"),
    [
        ("Glass wool", 0.04, 20, "insulation"),
        ("Cellular glass", 0.04, 120, "foam"),
        ("Wood fibreboard", 0.07, 250, "insulation"),
        ("Lightweight concrete block", 0.2, 600, "block"),
        ("Gypsum board", 0.16, 800, "plaster"),
        ("Hochlochziegel", 0.1, 700, "masonry"),
        ("Sandstone", 2.3, 2600, "stone"),
        ("Steel board", 50, 7800, "metal"),
        ("M-17", 0.5, 1200, "solid"),
        ("", None, None, "resistance"),
        ("Brick", "0.8 W/(m·K)", None, "masonry"),
    ],
)
def test_textures(name, conductivity, density, texture):
    assert texture_of({"name": name, "conductivity": conductivity, "density": density}) == texture


def test_isolines_of_a_cone_a_plane_with_a_hole_and_a_saddle():
    xs = ys = np.linspace(-2, 2, 41)
    x, y = np.meshgrid(xs, ys, indexing="ij")
    [circle] = isolines(xs, ys, np.hypot(x, y), 1.234)
    assert circle[0] == circle[-1]
    assert np.hypot(*np.transpose(circle)) == approx(1.234, abs=2e-3)
    halves = isolines(xs, ys, np.where(abs(y) < 0.25, np.nan, x), 0.55)
    assert sorted(sorted([half[0][1], half[-1][1]]) for half in halves) == [approx([-2, -0.3]), approx([0.3, 2])]
    corners = np.array([-1.0, 1.0])
    for level in (0.5, -0.5):
        for start, end in isolines(corners, corners, np.outer(corners, corners), level):
            assert np.prod(np.add(start, end)) * level > 0  # it cuts off a corner of the level's sign
    assert round_levels(17.3, 29.9, 4) == [20, 25]
