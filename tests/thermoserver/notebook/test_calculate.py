import base64
import json
import re
import subprocess
import sys
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest

import calculators
import thermoserver
from materials import formats
from materials.services.lookup import Finder as LibraryFinder
from materials.shipped import starter_files
from tests.shared_files import ROOT
from thermoserver.notebook.records import Finder

MARKUP = '<script>alert("x")</script><img src=x>'
CORK = {"kind": "material", "name": "Our cork", "conductivity": 0.04, "density": 120, "specific_heat": 1500}
U_OF_CORK = 1 / (0.04 + 0.1 / 0.04 + 0.13)


def wall_of(material):
    return {"construction": {"layers": [{"material": material, "thickness": 0.1}]}}


def u_value(material, records=()):
    return thermoserver.calculate("ztransfer", wall_of(material), records=records).values["u_value"]


def tags_in(html):
    found, parser = [], HTMLParser()
    parser.handle_starttag = lambda tag, attributes: found.append((tag, dict(attributes)))
    parser.feed(html)
    return found


def test_the_import_loads_nothing_and_the_manual_s_examples_no_django():
    examples = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "python.md").read_text(), re.DOTALL)[:2]
    script = [
        "import sys; before = set(sys.modules); import thermoserver",
        "assert set(sys.modules) - before == {'thermoserver'}",
        *examples,
        "import thermoserver.client; assert tables and 'django' not in sys.modules",
    ]
    subprocess.run([sys.executable, "-c", "\n".join(script)], check=True)


def test_a_starter_name_gives_the_record_that_a_server_gives(ada):
    here, there = Finder(()), LibraryFinder(ada)
    names = {record.kind: record.name for record in formats.parse(starter_files()).records}
    year = json.loads(calculators.records.typical_years.sites())[0]["name"]
    for kind, name in [*names.items(), ("climate", year)]:
        for spelling in (name, f"starter/{name.upper()}"):
            assert here(kind, spelling).model_dump(mode="json") == there(kind, spelling).model_dump(mode="json")


def test_own_records_come_first_in_every_form(tmp_path):
    file = tmp_path / "ours.json"
    file.write_text(json.dumps({"format": "thermoserver-library", "version": 1, "records": [CORK]}))
    for records in ([CORK], CORK, file, [str(file)], formats.read(file)):
        assert u_value("our  Cork", records) == pytest.approx(U_OF_CORK)
    impostor = CORK | {"name": "Granite"}
    assert u_value("Granite", impostor) == pytest.approx(U_OF_CORK)
    assert u_value("Starter/Granite", impostor) == u_value("Granite") > 1
    changed = {"kind": "material", "name": "Foam", "based_on": "Granite", "set": {"conductivity": 0.04}}
    wall = {"kind": "construction", "name": "Hut", **wall_of("Foam")["construction"]}
    result = thermoserver.calculate("u-value", {"construction": "Hut"}, records=[wall, changed])
    assert result.values["u_value"] == pytest.approx(U_OF_CORK)


@pytest.mark.parametrize(
    ("records", "said"),
    [
        ([CORK | {"name": "Our corks"}], r"layers.0.material: There is no material .* Did you mean 'Our corks'"),
        ([CORK | {"kind": "stuff"}], "records.0.kind: Must be one of"),
        ([{"kind": "material"}], "records.0.name"),
        ([CORK | {"conductivity": -1}], "material.conductivity"),
        ([CORK, CORK | {"density": 1}], "records.1: Two different"),
        ([{"kind": "material", "name": "Our cork", "based_on": "Our cork"}], "made from itself"),
        (["no-such-file.json"], "records.0: Cannot read"),
        ([3], "records.0: Must be a record"),
    ],
)
def test_bad_records_are_refused_by_their_field(records, said):
    with pytest.raises(thermoserver.InputError, match=said):
        u_value("Our cork", records)


def test_a_table_is_a_data_frame_with_units_and_the_repr_is_short():
    inputs = wall_of(CORK["name"]) | {"outside_temperature": [0] * 24, "inside_temperature": 20}
    result = thermoserver.calculate("wall-simulation", inputs, records=CORK)
    series = result.frame("series")
    assert list(series["inside_flux"]) == pytest.approx([-20 * U_OF_CORK] * 24)
    assert series.attrs["units"]["inside_flux"] == "W/m²"
    assert len(repr(result)) < 150
    with pytest.raises(thermoserver.InputError, match="Did you mean 'series'"):
        result.frame("serie")

    bare = calculators.calculate("ztransfer", wall_of({k: v for k, v in CORK.items() if k != "kind"}))
    assert all(len(bare.frame(name)) for name in bare.tables)
    assert repr(bare).startswith(f"<Result: u_value={U_OF_CORK:.4g} W/(m²·K), ")


@pytest.mark.parametrize(("name", "lettering"), [("ztransfer", "Depth from the outside"), ("u-value", "100")])
def test_a_notebook_gets_the_headlines_and_a_picture_and_text_stays_text(name, lettering):
    result = thermoserver.calculate(name, wall_of(MARKUP), records=CORK | {"name": MARKUP})
    result.warnings.append(calculators.Warning("doubt", MARKUP))
    html = result._repr_html_()
    assert f"{U_OF_CORK:.4g}" in html
    assert "&lt;script&gt;" in html
    assert "script" not in dict(tags_in(html))
    [source] = [attributes["src"] for _, attributes in tags_in(html) if "src" in attributes]
    svg = base64.b64decode(source.removeprefix("data:image/svg+xml;base64,")).decode()
    assert lettering in "".join(ElementTree.fromstring(svg).itertext())
    assert not {"script", "img", "image"} & dict(tags_in(svg)).keys()
