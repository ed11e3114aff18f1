"""What the generated forms ask of the server."""

import json

import pytest

from calculators import quantities, registry
from calculators.storage.examples import GAZIANTEP
from tests.records import BRICK, new_library, put
from thermoserver.runs.models import Run

ADD = "/admin/runs/run/add/"
WALL = {"construction": {"layers": [{"material": BRICK, "thickness": 0.1}, {"resistance": 2}]}}
SECOND = "construction.layers.1.resistance"


def test_a_preview_is_worded_in_the_units_of_its_page(pages, ada):
    inputs = {"construction": {"layers": [{"air_gap": "20 in"}]}}
    reply = pages(ada).post("/admin/preview/ztransfer/", {"inputs": json.dumps(inputs), "units": "ip"}).json()
    [problem] = reply["problems"]
    assert (problem["field"], problem["message"][-10:]) == ("construction.layers.0.air_gap", "not 20 in.")


def test_each_alternative_is_judged_although_the_study_would_run(pages, ada):
    cases = [{"name": "Sound"}, {"name": "Faulty", "set": {SECOND: -1}}]
    fields = {"inputs": json.dumps(WALL), "plan": json.dumps({"cases": cases})}
    [problem] = pages(ada).post("/admin/preview/ztransfer/", fields | {"case": 0}).json()["problems"]
    assert (problem["alternative"], problem["field"]) == (1, SECOND)
    assert pages(ada).post(f"{ADD}?calculator=ztransfer", fields | {"title": "By a script"}).status_code == 302
    assert Run.objects.get().case_count == 2


@pytest.mark.slow
def test_a_record_s_form_gets_its_problems_and_its_rows(pages, ada):
    def check(kind, figures):
        return pages(ada).post(f"/admin/check/{kind}/", {"figures": json.dumps(figures)}).json()

    assert [each["field"] for each in check("material", BRICK | {"density": -1})["problems"]] == ["density"]
    assert check("material", BRICK) == {"checked": True}
    rows = check("construction", WALL["construction"])["rows"]["layers"]["rows"]
    assert [float(row["cells"]["resistance"]) for row in rows] == [round(0.1 / BRICK["conductivity"], 4), 2]


def test_a_list_is_read_in_the_unit_that_its_field_shows(pages, ada):
    def read(text, kind=quantities.TEMPERATURE, **wanted):
        wanted |= {"quantity": {"kind": kind.name, **kind.to_dict()}, "unit": kind.ip_unit}
        return pages(ada).post("/admin/read-numbers/", {"text": text, "list": json.dumps(wanted)}).json()

    assert read("32\n50\n") == {"numbers": [0, 10]}
    assert "twelve months" in read("32\n50\n", months=True)["messages"][0]
    assert set(read("1,400\n1,500", quantities.ENERGY)["readings"]) == {".", ","}
    assert "messages" in pages(ada).post("/admin/read-numbers/", {"text": "1", "list": "[]"}).json()


def test_a_record_goes_into_the_first_input_that_takes_its_kind(pages, ada, ben):
    library = new_library(ada, "Mine")
    brick = put(ada, library, "Brick", BRICK)

    def opened(calculator, record, user=ada):
        return pages(user).get(ADD, {"calculator": calculator, "record": record})

    layers = opened("ztransfer", brick.pk).context["form"].initial["inputs"]["construction"]["layers"]
    example = registry.get("ztransfer").examples[0].inputs["construction"]["layers"]
    assert layers == [{"material": f"Mine/Brick #{brick.pk}", "thickness": 0.1}, *example[1:]]
    assert opened("storage", brick.pk).context["form"].initial["inputs"]["ground"] == f"Mine/Brick #{brick.pk}"
    monthly = put(ada, library, "Town", {name: GAZIANTEP[name] for name in GAZIANTEP if name != "name"}, kind="climate")
    assert opened("storage", monthly.pk).context["form"].initial["inputs"]["store"]["shape"] == "sphere"
    foil = put(ada, library, "Foil", {"resistance": 0.5})
    layers = opened("ztransfer", foil.pk).context["form"].initial["inputs"]["construction"]["layers"]
    assert layers[0] == {"material": f"Mine/Foil #{foil.pk}"}
    for refused in (opened("glazing", brick.pk), opened("ztransfer", "no id"), opened("ztransfer", brick.pk, ben)):
        assert refused.status_code == 404


def test_a_record_displaces_the_example_s_other_form(pages, ada):
    figures = {"latitude": 50, "air_temperature": [10] * 12, "irradiance": [20] * 12}
    climate = put(ada, new_library(ada, "Mine"), "Here", figures, kind="climate")
    page = pages(ada).get(ADD, {"calculator": "wall-simulation", "record": climate.pk})
    assert {"climate", "outside_temperature"} & set(page.context["form"].initial["inputs"]) == {"climate"}


@pytest.mark.both_databases
def test_the_picker_offers_the_nearest_library_first(pages, ada):
    library = new_library(ada, "Mine")
    for name in ("Airbrick", "Red brick"):
        put(ada, library, name, BRICK)
    matches = pages(ada).get("/admin/pick/material/", {"search": "brick"}).json()["matches"]
    assert [each["name"] for each in matches[:2]] == ["Red brick", "Airbrick"]
    assert {each["library"] for each in matches[2:]} == {"Starter"}
