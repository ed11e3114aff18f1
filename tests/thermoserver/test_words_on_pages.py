"""What the calculators say reaches an inch-pound reader's pages in their units and words."""

import html
import re

import pytest

from calculators import paths, registry
from calculators.storage.examples import ONE_HOUSE
from tests.calculators.provoking import codes_in, faults
from tests.records import new_library, put
from thermoserver.core.numbers import Scale
from thermoserver.display.inputs import input_rows
from thermoserver.display.phrases import Phrases, are_better_rounded
from thermoserver.display.study_view import view_of
from thermoserver.display.vega import chart_specs
from thermoserver.management import printing
from thermoserver.management.base import Command


def example(name, **changes):
    inputs = ONE_HOUSE if name == "storage" else registry.get(name).examples[0].inputs
    return paths.with_changes(inputs, changes)


@pytest.fixture
def read(pages, ada):
    ada.units = "ip"
    ada.save()

    def text_of(run):
        page = pages(ada).get(run.get_absolute_url()).content.decode()
        page = re.sub(r"<(script|style|pre|textarea)\b.*?</\1>", "", page, flags=re.DOTALL)
        return " ".join(html.unescape(re.sub("<[^>]+>", " ", page)).split())

    return text_of


def test_a_doubt_is_shown_with_its_label(queued, work, read):
    run = work(queued(calculator="ztransfer", **example("ztransfer", **{"construction.layers.0.thickness": "20 ft"})))
    assert "construction.layers.0.thickness: 6.096 is unlikely" in str(run.result["warnings"])
    assert "Layer 1, thickness: 240 in is unlikely." in read(run)


def test_a_case_is_marked_by_its_warning_s_title_and_a_note_has_no_code(studied, work, read):
    vary = {"construction.layers.2.thickness": [0.1, 1.6]}
    page = read(work(studied(calculator="ztransfer", inputs=example("ztransfer"), vary=vary)))
    assert "Coefficients left out, for “Layer 3, thickness 62.99 in”: The coefficients" in page
    assert "For “Layer 3, thickness 62.99 in”: The time shift" in page
    assert not re.search("ill.conditioned|long.time.shift", page, re.IGNORECASE)
    assert " 2 62.99 " in page  # not 62.9921


def test_a_changed_record_s_source_names_its_fields_as_the_form_does(ada, queued, studied, work, read):
    put(
        ada,
        new_library(ada),
        "Brine",
        {"model": "coolprop", "substance": "MEG", "mass_fraction": 0.3, "source": "A leaflet"},
        kind="fluid",
    )
    fluid = {"based_on": "Brine", "set": {"mass_fraction": 0.4}}
    inputs = {"fluid": fluid, "pressure": "2 bar", "wall_temperature": 40, "bulk_temperature": 20, "height": 0.5}
    cases = [{"name": "As it is"}, {"name": "Warmer", "set": {"wall_temperature": 50}}]
    for run in (
        queued(calculator="convection", **inputs),
        studied(calculator="convection", inputs=inputs, cases=cases),
    ):
        page = read(work(run))
        assert "Source of the fluid: A leaflet (changed: mass fraction" in page
        assert "changed: mass_fraction" not in page


def test_a_corrected_copy_s_source_does_so_too():
    words = Phrases(registry.get("ztransfer").inputs.json_schema(), "si")
    source = "A table (density, specific_heat as corrected in Office/Tuff)"
    worded = words.input("construction.layers.0.material.source", source)
    assert worded == "A table (density; specific heat as corrected in Office/Tuff)"


def test_inputs_are_rounded_only_where_a_unit_lengthens_them_and_they_stay_apart():
    inches = Scale("thickness", "in", 1 / 0.0254)
    assert are_better_rounded([0.08, 0.2, "varied"], inches)
    assert not are_better_rounded([0.08, 0.080001], inches)
    assert not are_better_rounded([0.0254, 0.0047625], inches)  # 3/16 in
    assert not are_better_rounded([0.0351234, 0.04], Scale("conductivity", "W/(m·K)"))


def test_a_chart_of_electricity_stays_in_kwh(queued, work):
    view = view_of(work(queued(calculator="storage", **example("storage"))), "ip")
    [chart] = [spec for spec in chart_specs(view) if spec["description"] == "Monthly energy flows"]
    drawn = sum(bar["y"] for bar in chart["datasets"]["bars"] if bar["name"] == "Electricity")
    assert drawn == pytest.approx(view.result["values"]["heat_pump_energy"], rel=1e-6)
    assert chart["layer"][0]["encoding"]["y"]["title"].endswith("(kWh)")


def test_a_part_that_was_assumed_is_described_in_words(queued, work, read):
    page = read(work(queued(calculator="storage", **example("storage"))))
    assert "Yumrutaş's fit (1998)" in page
    assert "yumrutas-1998" not in page


def test_the_refusal_of_a_studys_case_is_worded(studied, work, read):
    run = work(studied(calculator="storage", inputs=example("storage"), vary={"inside_temperature": [20, "120 °F"]}))
    assert run.result["tables"]["cases"]["error"][1] == "inside_temperature: Must be at most 40 °C, not 48.88888889 °C."
    page = read(run)
    assert "Inside temperature: Must be at most 104 °F, not 120 °F." in page
    assert "48.8" not in page


def test_a_failed_search_says_why_in_the_readers_units(studied, work, read):
    seek = {"input": "construction.layers.0.thickness", "between": ["2 in", "4 in"], "value": "u_value", "target": 50}
    run = work(studied(calculator="ztransfer", inputs=example("ztransfer"), seek=seek))
    assert (run.status, "W/(m²·K)" in run.error) == ("failed", True)
    assert "W/(m²·K)" not in read(run)


@pytest.mark.parametrize("name", ["ztransfer", "wall-simulation", "glazing", "convection", "storage"])
def test_inputs_are_listed_in_words(name):
    calculator = registry.get(name)
    inputs = calculator.validate(example(name)).model_dump(mode="json")
    schema = calculator.inputs.json_schema()
    rows = [row for row in input_rows(schema, inputs, "ip") if not (row.is_heading or row.path.endswith("source"))]
    assert not faults(" | ".join(f"{row.label} {row.text} {row.unit}" for row in rows), codes_in(schema))


def test_months_are_named_and_long_lists_summed_up():
    inputs = {"monthly_heating_energy": [1000.0] * 12, "climate": {"hours": {"air_temperature": [0.0, 100.0] * 4380}}}
    rows = {row.path: row for row in input_rows(registry.get("storage").inputs.json_schema(), inputs, "ip")}
    assert rows["monthly_heating_energy"].text.split()[:4] == ["Jan", "3412,", "Feb", "3412,"]
    assert rows["climate.hours.air_temperature"][3:5] == ("8760 values, from 32 to 212", "°F")


def test_a_command_keeps_si_and_paths(queued, work, capsys):
    run = work(queued(calculator="ztransfer", **example("ztransfer", **{"construction.layers.0.thickness": 6})))
    printing.print_run(Command(), run)
    assert "construction.layers.0.thickness: 6 is unlikely. Is it in mm?" in capsys.readouterr().out
