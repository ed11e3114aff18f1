"""What the libraries' pages say, in the reader's words and units."""

import json
import re
from contextlib import ExitStack

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from calculators import registry
from materials.models import Record
from materials.services import sharing
from tests.forms import Form, words_in
from tests.records import BRICK, EXAMPLES, new_library, put
from thermoserver.workbench import record_answers
from thermoserver.workbench.quick_results import idle_process

MATERIALS = "/admin/materials/material/"
TUFF, WOOL = {"material": "Tuff", "thickness": 0.2032}, {"material": "Wool", "thickness": 0.1016}
LAYERS_R = 0.2032 / 0.8 + 0.1016 / 0.04
U_IN_INCH_POUND = 5.678263  # W/(m²·K) to one Btu/(h·ft²·°F)


@pytest.fixture
def library(ada, ben):
    library = new_library(ada, team=ada.groups.get())
    put(ada, library, "Tuff", BRICK | {"source": "Quarry's sheet", "thickness": 0.1016})
    put(ada, library, "Wool", BRICK | {"conductivity": 0.04, "density": 30})
    return library


@pytest.fixture
def wall(ada, library):
    return build(ada, library, [TUFF, WOOL])


def build(user, library, layers, row=None, name="Wall", **more):
    return put(user, library, name, {"layers": layers, **more}, "construction", row)


def in_inch_pound(user):
    user.units = "ip"
    user.save()
    return user


def page_of(row, name):
    return row.page_url.replace("change", name)


@pytest.mark.parametrize(("use", "inside"), [(None, 0.13), ("roof", 0.10), ("floor", 0.17)])
def test_a_construction_shows_its_layers_drawing_and_the_u_value_of_its_use(pages, ada, library, use, inside):
    row = build(ada, library, [TUFF, WOOL], **({"use": use} if use else {}))
    page, u_value = pages(ada).get(row.page_url), f"{1 / (0.04 + LAYERS_R + inside):.4f}"
    assert f"U-value {u_value} W/(m²·K) Thickness 304.8 mm" in words_in(page, "answer")
    assert f"Surfaces: {(use or 'wall').capitalize()}" in words_in(page, "assumed")
    assert f"Inside surface resistance: {inside:g} m²·K/W" in words_in(page, "assumed")
    assert re.search(r"1 Tuff 203\.2 0\.80* 0\.2540* Quarry's sheet 2 Wool 101\.6 0\.040* 2\.540*", words_in(page))
    assert (page.text.count('class="swatch"'), page.text.count('class="drawing"')) == (2, 1)

    [cell] = pages(ada).get("/admin/headlines/construction/", {"id": row.pk}).json().values()
    assert (cell["text"], cell["assumes"][:14]) == (u_value, f"Surfaces: {(use or 'wall').capitalize()}"[:14])


def test_a_list_s_u_value_follows_a_corrected_material_and_the_reader_s_units(pages, ada, eve, library, wall):
    def asked_by(user):
        return pages(user).get("/admin/headlines/construction/", {"id": [wall.pk, "x"]}).json()[str(wall.pk)]

    asked_by(ada)
    put(ada, library, "Wool", BRICK | {"conductivity": 0.02}, row=library.records.get(name="Wool"))
    expected = 1 / (0.17 + 0.254 + 5.08)
    assert float(asked_by(ada)["text"]) == pytest.approx(expected, abs=5e-5)
    assert float(asked_by(in_inch_pound(ada))["text"]) == pytest.approx(expected / U_IN_INCH_POUND, abs=5e-6)
    assert asked_by(eve) == {}
    assert "Wall Office 2 12" in words_in(pages(ada).get("/admin/materials/construction/?q=wall"), "result_list")


@pytest.mark.parametrize("why", ["busy", "absent", "hidden"])
def test_without_an_answer_the_page_has_the_plain_figures(pages, ada, eve, library, wall, monkeypatch, why):
    reader = ada
    record_answers._remembered.clear()
    with ExitStack() as held:
        while why == "busy" and held.enter_context(idle_process()):
            pass
        if why == "absent":
            monkeypatch.setattr(registry, "available", dict)
        if why == "hidden":
            reader, wall = eve, build(ada, shown := new_library(ada, "Shown"), [TUFF, WOOL])
            sharing.share(ada, shown, "view", person="eve")
        page = pages(reader).get(wall.page_url)
        cells = pages(reader).get("/admin/headlines/construction/", {"id": wall.pk}).json()
    assert 'id="answer"' not in page.text
    assert ('id="no-answer"' in page.text, "Tuff" in page.text) == (why != "absent", why != "hidden")
    assert re.search(r"Material Thickness mm 1 .* 203\.2 2 .* 101\.6", words_in(page))
    assert cells == ({} if why == "busy" else {str(wall.pk): {}})


@pytest.mark.parametrize("kind", EXAMPLES)
def test_every_kind_offers_the_calculators_that_take_it(pages, ada, library, kind):
    row = put(ada, library, "Sample", EXAMPLES[kind], kind)
    page = pages(in_inch_pound(ada)).get(row.page_url)
    offered = set(re.findall(rf"calculator=([\w-]+)&amp;record={row.pk}", page.text))
    takes_it = f'"x-record": "{kind}"'
    takers = {n for n, each in registry.available().items() if takes_it in json.dumps(each.inputs.json_schema())}
    assert offered == ({"room"} if kind == "design-days" else takers)  # any climate may hold them, unread
    assert offered
    assert not re.findall(r"\b[a-z]+_[a-z_]+\b|W/|kg/|°C|\bmm\b", words_in(page))
    assert (record_answers.describer_of(kind) is not None) == (kind in ("construction", "glazing"))


@pytest.mark.parametrize(
    ("use", "side", "beyond"),
    [
        *((use, "south", "outdoors") for use in (None, "wall")),
        ("roof", "roof", "outdoors"),
        ("floor", "floor", "outdoors"),
        ("ground", "floor", "ground"),
    ],
)
def test_a_construction_goes_into_the_envelope_of_a_room(pages, ada, library, use, side, beyond):
    row = put(ada, library, "Mine", {"layers": [WOOL, TUFF], "use": use}, "construction")
    page = pages(ada).get("/admin/runs/run/add/", {"calculator": "room", "record": row.pk})
    box = page.context["form"].initial["inputs"]["box"]
    assert [name for name, each in box.items() if str(row.pk) in str(each)] == [side]
    assert box[side].get("outside", "outdoors") == beyond
    assert f"Room · Box, {side}" in words_in(pages(ada).get(row.page_url))


def test_history_follows_layers_and_not_their_places(pages, ada, library, wall):
    gap = {"air_gap": 0.0254}
    wall = build(ada, library, [gap, TUFF, WOOL | {"thickness": 0.1524}], wall, use="ground")
    wall = build(ada, library, [WOOL | {"thickness": 0.1524}, gap, TUFF], wall, use="ground")
    build(ada, library, [WOOL | {"thickness": 0.1524}, gap], wall, use="ground")
    history = words_in(pages(in_inch_pound(ada)).get(wall.page_url), "history")
    assert "2 Layer 1 added: air gap 1 in Layer 3 (Wool), thickness: 4 → 6 in Use: Against the ground ada" in history
    assert "3 Layer 1 (Wool) moved from place 3 ada" in history
    assert "4 Former layer 3 removed: Tuff, thickness 8 in ada" in history


def test_history_names_months_and_tells_a_change_in_a_late_digit(api, pages, ada, library):
    row = put(ada, library, "Site", EXAMPLES["climate"], "climate")
    changed = {"air_temperature": [10, 10, 20, *[10] * 8, 10.0000001]}
    put(ada, library, "Site", EXAMPLES["climate"] | changed, "climate", row)
    history = words_in(pages(in_inch_pound(ada)).get(row.page_url), "history")
    assert "March: 50 → 68 °F" in history
    assert "December: 50 → 50.00000018 °F" in history
    told = api(ada).get(f"/api/v1/climates/{row.pk}/history/").json()["results"][0]["differences"][0]
    assert told == {"field": "air_temperature.2", "before": 10, "after": 20, "unit": "°C"}


def test_a_clash_is_named_by_its_place_in_my_form(pages, ada, ben, library, wall):
    form = Form(pages(in_inch_pound(ada)), page_of(wall, "edit"))
    build(ben, library, [TUFF, WOOL | {"thickness": 0.127}], wall)
    told = form.send(figures=json.dumps({"layers": [{"air_gap": 0.02}, TUFF, WOOL | {"thickness": "6 in"}]}))
    assert words_in(told, "clashes") == "You both changed Theirs Yours Layer 3 (Wool), thickness 5 in 6 in"


@pytest.mark.parametrize(
    ("query", "units", "shown"),
    [
        ("thickness_min=4&thickness_max=4&units=ip", "ip", "Thickness from 4 in to 4 in"),
        ("thickness_min=4&thickness_max=4&units=ip", "si", "Thickness from 101.6 mm to 101.6 mm"),
        ("thickness_min=100&thickness_max=102&units=si", "si", "Thickness from 100 mm to 102 mm"),
        ("thickness_min=0.1016&thickness_max=0.127", "ip", "Thickness from 4 in to 5 in"),
        ("thickness_min=10+cm&units=ip", "ip", "Thickness from 10 cm"),
    ],
)
def test_a_range_is_in_the_units_in_which_it_was_typed_and_shown_in_the_reader_s(
    pages, ada, library, query, units, shown
):
    page = pages(in_inch_pound(ada) if units == "ip" else ada).get(f"{MATERIALS}?library={library.pk}&{query}")
    assert [row.name for row in page.context["cl"].result_list] == ["Tuff"]
    assert shown in words_in(page, "changelist-filter")
    assert f'name="units" value="{units}">' in page.text
    assert words_in(page, "result_list").endswith(" 4" if units == "ip" else " 101.6")


def test_a_bad_range_is_named_by_its_label(pages, ada):
    assert "Specific heat, to: " in pages(ada).get(f"{MATERIALS}?specific_heat_max=much&units=si").text


def test_an_import_speaks_of_layers_and_units_as_the_form_does(api, pages, ada, library, wall):
    def upload(*records):
        content = json.dumps({"format": "thermoserver-library", "version": 1, "records": records}).encode()
        return {"file": SimpleUploadedFile("a.json", content)}

    def preview(*records):
        asked = upload(*records) | {"library": library.pk, "dry_run": "1"}
        return words_in(pages(in_inch_pound(ada)).post("/admin/materials/library/import/", asked))

    bad = {"kind": "construction", "name": "Wall", "layers": [TUFF, {"air_gap": 0.508}]}
    assert re.search(r"Construction 'Wall', layer 2, air gap: .* not 20 in\.", preview(bad))
    refused = api(ada).post(f"/api/v1/libraries/{library.pk}/import/", upload(bad), format="multipart").json()
    assert re.search(r"Construction 'Wall', layers\.1\.air_gap: .* not 0\.508 m\.", refused["detail"])

    doubtful = {"kind": "material", "name": "Lime", **BRICK, "thickness": 12.7}
    told = preview(bad | {"layers": [{"air_gap": 0.0254}, TUFF, WOOL]}, doubtful)
    assert "Material 'Lime', thickness: 500 in is unlikely" in told
    assert "Layer 1 added: air gap 1 in" in told
    assert not re.findall(r"\b[a-z]+_[a-z_]+\b|W/|kg/", told)


@pytest.mark.parametrize("whole_library", [True, False])
def test_an_export_says_what_it_leaves_out_before_the_download(pages, ada, library, wall, whole_library):
    client, studs = pages(ada), {"bridge": {"material": "Tuff", "fraction": 0.1}}
    framed = build(ada, library, [WOOL | studs], name="Framed")

    def export(format_name):
        if whole_library:
            return client.get(f"/admin/materials/library/{library.pk}/export/", {"format": format_name})
        asked = {"action": f"export_{format_name}", "_selected_action": [wall.pk, framed.pk], "index": 0}
        return client.post("/admin/materials/construction/", asked)

    told = export("idf")
    assert "Left out (1) Name Kind Why Framed Construction IDF has no way to describe studs" in words_in(told)
    form = Form(client, told, having="anyway")
    file = client.get(form.address, form.fields) if whole_library else form.send()
    assert (file["X-Left-Out"], b"Construction,\n    Wall," in file.content) == ("1", True)
    assert "attachment" in export("json")["Content-Disposition"]


def test_a_record_is_moved_once_its_mover_has_seen_it_as_it_is(pages, ada, ben, library, wall):
    own, tuff = new_library(ada, "Own"), library.records.get(name="Tuff")
    form = Form(pages(ada), page_of(tuff, "move"))
    put(ben, library, "Tuff", BRICK | {"density": 1500}, row=tuff)
    told = form.send()
    assert ("in the meantime" in told.text, own.records.count()) == (True, 0)
    assert Form(form.client, told).send(reason="Mine").status_code == 302
    moved = Record.objects.get(pk=tuff.pk)
    assert (moved.library, moved.data["density"], wall.links.filter(target=moved).exists()) == (own, 1500, True)
    assert "Library: Office → Own Mine" in words_in(pages(ada).get(moved.page_url), "history")


def test_the_impact_is_in_the_reader_s_units(api, pages, ada, library, wall, work):
    study = {"calculator": "ztransfer", "inputs": {"construction": "Wall"}}
    api(ada).post("/api/v1/studies/", study | {"vary": {"construction.layers.0.thickness": [0.2032, 0.4064]}})
    work()
    wool = put(
        ada, library, "Wool", BRICK | {"conductivity": 0.02, "density": 30}, row=library.records.get(name="Wool")
    )
    client, address = pages(in_inch_pound(ada)), f"/admin/impact/{wool.pk}/"
    Form(client, address).send()
    work()
    told = words_in(client.get(address), "impact")
    inches = int(re.search("in the case Layer 1, thickness (8|16) in", told)[1])
    before, after = (1 / (0.17 + inches * 0.0254 / 0.8 + wool_r) / U_IN_INCH_POUND for wool_r in (2.54, 5.08))
    assert f"U-value {before:.5f} {after:.5f} Btu/(h·ft²·°F)" in told
    assert not re.findall(r"W/|J/|m²", told)


def test_a_data_sheet_has_each_figure_once_among_its_headlines(ada, pages, library):
    unit = put(ada, library, "Our unit", {"u_value": 0.7, "shgc": 0.5}, "glazing")
    headlines = words_in(pages(ada).get(unit.page_url), "answer")
    assert (headlines.count("U-value"), headlines.count("SHGC")) == (1, 1)
    frame = put(ada, library, "Our oak", {"u_value": 1.3, "width": 0.095}, "frame")  # no calculator answers for it
    assert "U-value 1.3 W/(m²·K) Width 95 mm" in words_in(pages(ada).get(frame.page_url))
