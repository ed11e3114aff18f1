"""What a PDF says, on which page, and how many it takes."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from calculators import registry
from tests.calculators.starter import starter_records
from tests.reading import fetch, pages_of
from tests.records import new_library, put
from thermoserver.accounts import letterheads
from thermoserver.accounts.models import TeamManager
from thermoserver.display.phrases import Phrases
from thermoserver.display.side_by_side import input_rows
from thermoserver.display.study_view import view_of
from thermoserver.reports.pdf import contents, tables
from thermoserver.reports.pdf.inputs import lines as lines_of
from thermoserver.runs.submit import RunRequest, StudyRequest, submit

STUDIES = Path(__file__).parents[3] / "fixtures" / "examples" / "studies"
EXAMPLES = [(name, index) for name, each in registry.available().items() for index in range(len(each.examples))]
CODE = re.compile(r"\b[a-z]+_[a-z_]+\b|\{\"|\b[a-z]+\.\d+\.[a-z]+|\bnfrc\b|\bztransfer\b")
"""Such as house_ua, raw JSON, or layers.2.thickness."""


def material(name, conductivity, density=1234, **more):
    return {"name": name, "conductivity": conductivity, "density": density, "specific_heat": 987} | more


def wall(*layers):
    return {"construction": {"layers": [{"material": each, "thickness": thickness} for each, thickness in layers]}}


BRICK, WOOL = material("Brick", 0.8, source="Our own rig"), material("Wool", 0.04, 31, source="The maker's sheet")
WALL = wall((BRICK, 0.2), (WOOL, 0.12))
U = 1 / (0.04 + 0.2 / 0.8 + 0.12 / 0.04 + 0.13)


@pytest.fixture
def calculated(ada, work):
    """As the team's work, under a letterhead of full height."""
    TeamManager.objects.get_or_create(team=ada.groups.get(), user=ada)
    letterheads.change(ada, ada.groups.get(), address="\n".join(["Façades Ltd", *"ABCDE"]))

    def calculate(calculator="ztransfer", inputs=WALL, **more):
        return work(submit(ada, RunRequest(calculator=calculator, inputs=inputs, team="Façades", **more)))

    return calculate


def test_page_one_stands_alone_and_page_two_completes_the_inputs(api, ada, ben, calculated):
    run = calculated(title="North wall", project="School")
    api(ben).patch(f"/api/v1/runs/{run.pk}/cover/", {"checked": True})
    api(ada).patch(f"/api/v1/runs/{run.pk}/cover/", {"issued": True})
    first, second = pages_of(fetch(api(ada), run, "pdf/"))
    for part in ("Façades Ltd", "North wall", "School", "Made by ada", "Checked by ben", "Issued by ada"):
        assert part in first
    assert f"{U:.4f} W/(m²·K) U-value" in first
    assert re.search(r"1 Brick 200 0\.8 0\.250* Our own rig 2 Wool 120 0\.04 3\S* The maker's sheet", first)
    assert "320 mm" in first.partition("Steady temperature")[2]  # the drawing's overall dimension
    whole = f"{first} {second}"
    for part in ("density 1234 kg/m³", "density 31 kg/m³", "specific heat 987", "3600 s", "0.13 m²·K/W", "ISO 13786"):
        assert part in whole
    assert all(known in second for known in (str(run.pk), run.input_digest, run.result_digest))


def test_figures_that_played_no_part_are_left_to_the_appendix(api, ada, calculated):
    brick = BRICK | {"vapour_resistance_factor": 10, "vapour_resistance_factor_dry": 16}
    ties = {"layer": 0, "conductivity": 50, "diameter": 0.005, "per_area": 6}
    climate = registry.get("u-value").examples[1].inputs["climate"]
    run = calculated("u-value", wall((brick, 0.2)) | {"climate": climate, "fasteners": ties, "vapour_values": "dry"})
    short, whole = (" ".join(pages_of(fetch(api(ada), run, route))) for route in ("pdf/", "pdf/?appendix=true"))
    for used in ("relative humidity 0.86", "air temperature 0", "vapour resistance factor μ 10", "6 per m²"):
        assert used in short
    for unused in ("density 1234", "specific heat 987", "irradiance 25"):
        assert (unused in short, unused in whole) == (False, True)


def test_what_was_changed_in_a_record_is_told_in_the_form_s_words(api, ada, calculated):
    library = new_library(ada)
    put(ada, library, "Tuff", {"conductivity": 0.5, "vapour_resistance_factor": 15})
    put(ada, library, "Gable", {"layers": [{"material": "Tuff", "thickness": 0.2}]}, "construction")
    changes = {"layers.0.thickness": 0.3, "layers.0.material.vapour_resistance_factor": 20}
    run = calculated("u-value", {"construction": {"based_on": "Gable", "set": changes}})
    text = " ".join(pages_of(fetch(api(ada), run, "pdf/")))
    assert "(changed: layer 1, thickness;" in text
    assert "(changed: vapour resistance factor μ)" in text
    assert "layers.0" not in text


def test_a_wet_lining_with_studs_and_four_warnings_takes_two_pages(api, ada, work):
    starter, studs = starter_records(), {"width": 0.05, "spacing": 0.6}
    sizes = {"Old brick": 0.335, "Lime plaster": 0.02, "Mineral wool": 0.1, "Plasterboard": 0.0125}
    layers = [{"material": starter["material", name].model_dump(), "thickness": size} for name, size in sizes.items()]
    layers[2]["bridge"] = studs | {"material": starter["material", "Softwood"].model_dump()}
    climate = registry.get("condensation").examples[0].inputs["climate"]
    inputs = {"construction": {"layers": layers}, "climate": climate, "humidity_class": 4}
    run = work(submit(ada, RunRequest(calculator="condensation", inputs=inputs)))
    first, _ = pages_of(fetch(api(ada), run, "pdf/"))
    assert sum(each["level"] == "warning" for each in run.result["warnings"]) >= 4
    assert "Wet:" in first


def test_digits_that_the_layer_table_rounds_stand_among_the_inputs(api, ada, calculated):
    run = calculated(inputs=wall((material("Wool", 0.0351234, "7 lb/ft3"), 0.12)))
    text = " ".join(pages_of(fetch(api(ada), run, "pdf/")))
    assert "conductivity 0.0351234 W/(m·K)" in text
    assert "density 112.129 kg/m³" in text  # 1 lb/ft³ is 16.01846 kg/m³: NIST SP 811, B.9
    assert "thickness 120" not in text


def test_a_source_too_long_for_page_one_stands_whole_among_the_inputs(api, ada, calculated):
    source = " ".join(f"word{number}" for number in range(200))
    first, *rest = pages_of(fetch(api(ada), calculated(inputs=wall(*[(BRICK | {"source": source}, 0.1)] * 5)), "pdf/"))
    assert "Steady temperature" in first
    assert " ".join([first, *rest]).count("word199") == 1


def test_appendices_are_announced_and_printed_on_request(api, ada, calculated, commands):
    run, client = calculated(), api(ada)
    coefficient = repr(run.result["tables"]["coefficients"]["denominator"][1]).lstrip("-")
    short, long = (pages_of(fetch(client, run, f"pdf/?appendix={wanted}")) for wanted in ("false", "true"))
    assert "z-transfer coefficients" in short[-1].partition("Appendices are printed on request")[2]
    assert coefficient not in " ".join(short)
    assert coefficient in " ".join(long[len(short) :])
    assert "Appendix A" in long[len(short)]
    assert "on request" not in " ".join(long)
    assert client.get(f"/api/v1/runs/{run.pk}/export/pdf/?appendix=maybe").json()["errors"][0]["field"] == "appendix"
    commands.command("export", str(run.pk), "long.pdf", "--appendix", "--user", "ada")
    assert pages_of((commands.home / "long.pdf").read_bytes()) == long


def test_a_superseded_report_says_so_on_every_page(api, ada, calculated):
    run, later = calculated(), calculated(title="Not for everyone")
    api(ada).patch(f"/api/v1/runs/{run.pk}/cover/", {"superseded_by": str(later.pk)})
    pages = pages_of(fetch(api(ada), run, "pdf/?appendix=true"))
    assert all("SUPERSEDED" in page for page in pages)
    assert str(later.pk) in pages[0].partition("has been superseded")[2]


def test_no_number_of_layers_pushes_the_answer_or_a_warning_off_page_one(api, ada, calculated):
    run = calculated(inputs=wall((material("Odd", 0.8, 30_000), 0.01), *[(BRICK, 0.004)] * 59))
    first = pages_of(fetch(api(ada), run, "pdf/"))[0]
    assert f"{1 / (0.17 + 0.246 / 0.8):.3f} W/(m²·K)" in first
    assert "Layer 1, material, density" in first.partition("Warnings")[2]


@pytest.mark.parametrize("units", ["si", "ip"])
def test_eleven_layers_with_long_sources_take_two_pages(api, ada, calculated, units):
    source = "EN 12524:2000, table 1, as tabulated in the handbook of a well-known maker of building products, item"
    layers = [(material(f"Material {n}", n / 10, source=f"{source} {n}"), 0.04) for n in range(1, 12)]
    pages = pages_of(fetch(api(ada), calculated(inputs=wall(*layers), project="School"), f"pdf/?units={units}"))
    assert len(pages) == 2
    assert all(part in pages[0] for part in ("Material 11", "item 11", "Steady temperature"))


@pytest.mark.slow
@pytest.mark.parametrize(("name", "index"), EXAMPLES)
def test_every_example_is_short_in_words_and_in_the_reader_s_units(api, ada, calculated, name, index):
    run = calculated(name, registry.available()[name].examples[index].inputs, project="School")
    for units in ("si", "ip"):
        pages, view = pages_of(fetch(api(ada), run, f"pdf/?units={units}")), view_of(run, units)
        assert len(pages) <= (3 if name in ("storage", "room") else 2)
        subjects = [table.label for table in view.tables if table.place == "subject"]
        drawings = [drawing["title"] for drawing in view.layout["drawings"]]
        warnings = [warning["message"][:30] for warning in view.warnings]
        for part in (subjects[0], *subjects, *drawings, *warnings, *(figure.text for figure in view.headlines)):
            assert " ".join(part.split()) in pages[0]
    assert "Missing characters" not in pages[0]
    if name == "convection-correlation":
        assert f"Nu = {run.result['values']['a']:.4g} · Gr^0.25" in pages[0]
    whole = json.dumps(contents.of_run(run, view, [], appendix=True), ensure_ascii=False)
    assert re.findall(r"\d\s(?:°C|W/\(m|kg/m|m²·K)", whole) == []
    assert CODE.findall(" ".join(pages)) == []


def test_alternatives_lead_with_the_answer_and_each_is_described_in_full(api, ada, work):
    request = json.loads((STUDIES / "three-glazing-units.json").read_text())
    study = work(submit(ada, StudyRequest.parse(request)))
    pages = pages_of(fetch(api(ada), study, "pdf/"))
    answer, _, rest = pages[0].partition("How the alternatives differ")
    for name, u_value in zip(["Clear", "Low-e", "Tinted"], study.result["tables"]["cases"]["u_value"], strict=True):
        assert f"{name} {u_value:.3f}" in answer
    assert "Clear 6 mm Low-e 6 mm Green tinted 6 mm" in rest
    assert rest.count("26 mm") == 3  # the overall dimension of each drawing
    for name, glass in (("Clear", "Clear"), ("Low-e", "Low-e"), ("Tinted", "Green tinted")):
        assert re.search(f"{name} Pane 1 {glass} 6 mm 6 [^P]* Gap 1 Argon 16 [^P]* Pane 2 Clear 4 mm 4 ", rest)
    assert rest.count("Optical constants of clear soda-lime glass") == 1
    assert len(pages) <= 3
    assert CODE.findall(" ".join(pages)) == []


def test_a_study_of_walls_gives_the_insulants_conductivities(api, ada, studied, work):
    path, client = "construction.layers.1.material", api(ada)
    cases = [{"name": "constructor", "set": {path: material("PIR", 0.022)}}, {"name": "if"}]  # Vega's keywords
    study = work(studied(calculator="ztransfer", inputs=WALL, cases=cases))
    assert "conductivity W/(m·K) 0.022 0.04" in pages_of(fetch(client, study, "pdf/"))[0]
    # 1 W/(m·K) is 0.577789 Btu/(h·ft·°F): NIST SP 811, B.9.
    assert f"Btu/(h·ft·°F) {0.022 * 0.577789:.4g} " in pages_of(fetch(client, study, "pdf/?units=ip"))[0]

    sweep = work(studied(calculator="ztransfer", inputs=WALL, vary={path: ["Glass wool", "Mineral wool"]}))
    first = pages_of(fetch(client, sweep, "pdf/"))[0]
    assert "Glass wool conductivity 0.043 W/(m·K)" in first
    assert "Mineral wool conductivity 0.036 W/(m·K)" in first


def test_a_source_that_all_alternatives_share_stands_once(ada, work):
    request = json.loads((STUDIES / "storage-cities.json").read_text())
    study = work(submit(ada, StudyRequest.parse(request | {"cases": request["cases"][:2]})))
    blocks = contents.of_run(study, view_of(study, "si"), [])["blocks"]
    [table] = [block for block in blocks if block.get("label") == "Climate, ground and collector"]
    assert [row[:3] for row in table["parts"][0]["rows"]] == [
        ["Ankara", "Climate", "Ankara"],
        ["Elazig", "Climate", "Elazig"],
        ["All", "Ground", "Limestone"],
        ["All", "Collector", "Black paint, one glass"],
    ]


def test_a_long_study_is_cut_short_and_says_where_the_rest_is(api, ada, studied, work):
    study = work(studied(vary={"x": {"from": 1, "to": 111, "steps": 111}}))
    short, long = (" ".join(pages_of(fetch(api(ada), study, end))) for end in ("pdf/", "pdf/?appendix=true"))
    assert "The first 100 of 111. All are in the appendix" in short
    assert ("11 025" in short, "11 025" in long) == (False, True)  # 105²


def test_percentiles_of_lesser_values_are_left_to_the_appendix(ada, studied, work):
    plan = {"inputs": {"construction.layers.1.thickness": {"uniform": {"low": 0.1, "high": 0.2}}}, "samples": 4}
    study = work(studied(calculator="u-value", inputs=WALL, uncertain=plan))
    blocks = contents.of_run(study, view_of(study, "si"), [], appendix=True)["blocks"]
    short, whole = (block["parts"] for block in blocks if block.get("label") == "Percentiles")
    assert [[row[0] for row in part["rows"]] for part in short] == [["U-value"]]
    assert "±" not in str(short) and "± Median" in str(whole) and "Total resistance" in str(whole)


def test_each_record_within_a_part_says_whose_its_figures_are():
    room = registry.get("room").inputs.model_json_schema()
    floor = {"construction": {"name": "Slab", "use": "ground", "source": "Drawing 4"}, "exposed_perimeter": 16}
    frame, blind = {"name": "Oak", "u_value": 1.4, "source": "Joiner"}, {"name": "Screen", "source": "Maker"}
    window = {"glazing": {"name": "Triple", "source": "Glazier"}, "frame": frame, "blind": blind}
    words = Phrases(room, "si")
    rows = input_rows(words, [{"box": {"length": 9, "floor": floor}, "windows": [window]}])
    lines = {(title["text"], title["aside"]): said for title, said in lines_of(rows, words)}
    assert lines["Box", ""]["pairs"] == [["length", "9 m"]]
    assert [label for label, _ in lines["Box, floor", "Slab"]["pairs"]] == ["use", "exposed perimeter"]
    assert ["frame, U-value", "1.4 W/(m²·K)"] in lines["Window 1", "Triple"]["pairs"]
    assert lines["Window 1", "Triple"]["under"] == "Source: Glazier\nFrame, source: Joiner\nBlind, source: Maker"


def test_a_report_is_typeset_from_plain_data_without_django(api, ada, calculated, tmp_path):
    run = calculated()
    (tmp_path / "data.json").write_text(json.dumps(contents.of_run(run, view_of(run, "si"), [])))
    script = """
import json, pathlib, sys
sys.modules["django"] = None
from thermoserver.typesetting.fonts import Fonts
from thermoserver.typesetting.pdf import typeset
folder = pathlib.Path(sys.argv[1])
sys.stdout.buffer.write(typeset(json.loads((folder / "data.json").read_text()), Fonts(folder, system=False)))
"""
    alone = subprocess.run([sys.executable, "-c", script, tmp_path], check=True, capture_output=True).stdout
    assert pages_of(alone) == pages_of(fetch(api(ada), run, "pdf/"))


@pytest.mark.parametrize(("columns", "rows"), [(2, 25), (3, 12), (30, 3), (1, 49)])
def test_a_folded_or_split_table_loses_no_cell(columns, rows):
    cells = [[f"{row}.{column:06}" for column in range(columns)] for row in range(rows)]
    parts = tables.table("", [tables.Head("A", is_number=True)] * columns, cells)["parts"]
    assert len(parts) > 1 or len(parts[0]["rows"]) < rows
    printed = {cell for part in parts for row in part["rows"] for cell in row if cell}
    assert printed == {cell for row in cells for cell in row}


def test_the_parts_of_a_split_table_can_be_joined():
    parts = tables.table("", [tables.Head("A", is_number=True)] * 30, [["1.000000"] * 30] * 2)["parts"]
    assert [[row[0] for row in part["rows"]] for part in parts] == [["1", "2"]] * 3


@pytest.mark.slow
@pytest.mark.parametrize("name", ["glazing-table-1", "insulation-for-a-u-value", "storage-cities", "storage-cover"])
def test_a_study_of_each_method_leads_with_its_answer(api, ada, work, name):
    study = work(submit(ada, StudyRequest.parse(json.loads((STUDIES / f"{name}.json").read_text()))))
    pages = pages_of(fetch(api(ada), study, "pdf/?units=ip"))
    answer = re.split("What the study changes|How the alternatives differ", pages[0])[0]
    assert len(answer) < len(pages[0])
    for figure in view_of(study, "ip").headlines:
        assert all(" ".join(end.split()) in answer for end in figure.text.split(" to "))
    assert len(pages) <= 4
    assert re.findall(r"\d (?:°C|W/\(m|kg/m|m²·K)", " ".join(pages)) == []
    assert CODE.findall(" ".join(pages)) == []


def test_the_layers_of_two_constructions_are_told_apart(api, ada, calculated):
    brick, wool = wall((BRICK, 0.2)), wall((WOOL, 0.12))
    edge = calculated("thermal-bridge", {"junction": {"type": "roof-edge", "roof": wool["construction"], **brick}})
    text = " ".join(pages_of(fetch(api(ada), edge, "pdf/")))
    assert "1 Wool 120" in text
    assert "material Wool" not in text  # as if the wall's first layer were made of it

    flanking = [brick | {"length": 1}, wool | {"length": 1.3}]
    drawn = calculated("thermal-bridge", registry.get("thermal-bridge").examples[-1].inputs | {"flanking": flanking})
    text = " ".join(pages_of(fetch(api(ada), drawn, "pdf/")))
    assert re.search(r"Element 1 layer 1 .*Brick.* Element 2 layer 1 .*Wool", text)
    assert "Region 1" not in text.partition("Further inputs")[2]  # the table of regions has said it all
    assert "Region 4" not in text.partition("Further inputs")[2]


def test_a_drawn_section_has_its_sources_and_its_picture_on_page_one(api, ada, calculated):
    inputs = registry.get("thermal-bridge").examples[-1].inputs
    source = "A handbook with a long title, as it was tabulated in another book with a title that is just as long"
    regions = [
        each | {"material": each["material"] | {"source": source}} if "material" in each else each
        for each in inputs["regions"]
    ]
    first, _ = pages_of(fetch(api(ada), calculated("thermal-bridge", inputs | {"regions": regions}), "pdf/"))
    assert f"3, 4, 5 {source}" in first
    assert "Isotherms, 2 K apart" in first
