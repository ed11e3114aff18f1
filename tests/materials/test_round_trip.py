import csv
import io

import openpyxl
import pytest
from django.db import transaction
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from calculators import calculate
from materials import formats
from materials.models import Library, Record
from materials.services import exporting, importing, store
from materials.services.lookup import Finder
from tests.records import BRICK, EXAMPLES, new_library, put, put_wall
from tests.shared_files import sample
from thermoserver.core.names import name_key

AWKWARD = [
    "=SUM(A1)",
    "<b>x</b>",
    "+1",
    "-",
    "'@a",
    "1,200",
    "007",
    "a;b\tc",
    '4" "brick"',
    "Total",
    "name",
    "λ",
    "N/A",
]
AWKWARD += ["# Left out", "_x000D_", "#REF!", "TRUE", '="x"', "A/B", "two\nlines", "Material", "!", "sep=;"]
TEXTS = st.sampled_from(AWKWARD) | st.text(st.characters(categories=["L", "N", "P", "S"]), min_size=1, max_size=12)


def number(low, high):
    return st.floats(low, high) | st.sampled_from([low, high])


def fields(optional=None, **required):
    return st.fixed_dictionaries(required, optional=optional or {})


def numbers(count, low, high):
    return st.lists(number(low, high), min_size=count, max_size=count)


SOLID = {"conductivity": number(1e-3, 400), "density": number(1, 1200), "specific_heat": number(1.2, 5000)}
SOLIDS = fields({"thickness": number(1e-4, 1), "solar_absorptance": number(0, 1), "source": TEXTS}, **SOLID)
SD = number(0.01, 1500)
FACTORS = {"vapour_resistance_factor": number(1, 50), "vapour_resistance_factor_dry": number(50, 1e6)}
SOLIDS |= fields({"density": SOLID["density"]}, conductivity=SOLID["conductivity"], **FACTORS) | fields(sd=SD, **SOLID)
RESISTANCES = fields({"thickness": number(1e-4, 1)}, resistance=number(0.01, 10))
RESISTANCES |= fields({"thickness": number(1e-4, 1)}, resistance=st.just(0), sd=SD)
BORROWED = st.sampled_from(["Own brick", "Elsewhere/Far brick"])
NAMED = st.builds(lambda figures, name: figures | {"name": name}, SOLIDS, TEXTS)
STUDS = fields(material=BORROWED, width=number(0.01, 0.2), spacing=number(0.3, 1)) | fields(
    {"lip": number(0.005, 0.02)}, material=BORROWED, flange=st.just(0.04), gauge=st.just(0.001), spacing=st.just(0.6)
)
LAYERS = st.one_of(
    fields(
        {"name": TEXTS, "bridge": fields(material=BORROWED | SOLIDS | NAMED, fraction=number(0, 0.5))},
        material=BORROWED | SOLIDS | NAMED,
        thickness=number(1e-3, 1),
    ),
    fields({"name": TEXTS}, material=RESISTANCES),
    fields({"sd": SD}, material=BORROWED | SOLIDS, thickness=st.just(0.1), bridge=STUDS),
    fields(air_gap=number(1e-3, 0.3), emissivities=numbers(2, 0.02, 1)),
    fields({"name": TEXTS, "sd": SD}, resistance=number(0, 5)),
    fields({"ventilated": st.booleans(), "name": TEXTS}, air_gap=number(1e-3, 0.3)),
)
SPECTRUM = {name: numbers(3, 0, 0.5) for name in ("transmittance", "front_reflectance", "back_reflectance")}
ISOBAR = {name: numbers(2, 0.1, 1200) for name in ("density", "specific_heat", "viscosity", "conductivity")}
PANE = {"thickness": number(1e-3, 0.02), "coated_side": st.just("neither")}
FIGURES = {
    "material": SOLIDS | RESISTANCES,
    "construction": fields(
        {"use": st.sampled_from(["roof", "ground"])}, layers=st.lists(LAYERS, min_size=1, max_size=3)
    ),
    "glass": fields(PANE, refractive_index=number(1.1, 1.6), transmittance=number(0.1, 0.8) | numbers(10, 0.1, 0.8))
    | fields(PANE, spectrum=fields(wavelength=st.just([3e-7, 1.234e-6, 2.5e-6]), **SPECTRUM))
    | fields(PANE, refractive_index=number(1, 2), kl=number(0, 1)),
    "glazing": fields({"conditions": st.just("en")}, u_value=number(0.5, 6), shgc=number(0, 1))
    | fields(
        panes=st.just([{"glass": "Clear 4 mm"}, {"glass": EXAMPLES["glass"], "flipped": True}]),
        gaps=st.just([{"width": 0.016, "gas": {"argon": 0.9, "air": 0.1}}]),
    ),
    "frame": fields({"top": fields(width=number(0, 0.3))}, u_value=number(0.5, 6), width=number(0, 0.3))
    | fields(u_value=number(0.5, 6), fraction=number(0, 0.9)),
    "design-days": fields(
        heating=st.fixed_dictionaries({"month": st.integers(1, 12), "temperature": number(-40, 10)}),
        cooling=st.lists(st.fixed_dictionaries({"temperature": number(20, 50)}), min_size=1, max_size=3),
    ),
    "blind": fields(position=st.just("outside"), transmittance=number(0, 0.5), reflectance=number(0, 0.5)),
    "fluid": st.just(EXAMPLES["fluid"])
    | fields(model=st.just("constant"), viscosity=number(1e-6, 1), expansion_coefficient=number(1e-5, 0.1), **SOLID)
    | fields(model=st.just("table"), pressure=number(1, 1e7), table=fields(temperature=st.just([-5, 20]), **ISOBAR)),
    "climate": fields(
        {
            "ground_reflectance": numbers(12, 0, 1),
            "utc_offset": number(-12, 14),
            "vapour_pressure": numbers(12, 0, 3000),
        },
        latitude=number(-90, 90),
        air_temperature=numbers(12, -40, 40),
        irradiance=numbers(12, 0, 400),
    ),
    "collector": st.just(EXAMPLES["collector"])
    | fields(
        optical_efficiency=number(0.1, 1),
        linear_loss=number(1, 9),
        incidence_modifier=number(0, 1),
        rated_at=st.sampled_from(["mean", "inlet"]),
    ),
}
RECORDS = st.lists(
    st.sampled_from(list(FIGURES)).flatmap(
        lambda kind: st.tuples(st.just(kind), TEXTS, FIGURES[kind], fields({"source": TEXTS, "notes": TEXTS}))
    ),
    min_size=1,
    max_size=6,
    unique_by=lambda record: (record[0], name_key(record[1])),
)


def exported(user, library, format_name, **query):
    return [(f"export.{format_name}", exporting.export_library(user, library, format_name, query).content)]


def resolved(user, library):
    return {(row.kind, row.name): Finder(user)(row.kind, str(row.pk)) for row in library.records.all()}


# Shrinking a whole library takes minutes.
@pytest.mark.slow
@pytest.mark.both_databases
@settings(max_examples=25, suppress_health_check=list(HealthCheck), phases=[Phase.generate])
@given(RECORDS)
def test_export_then_import_changes_nothing(ada, records):
    with transaction.atomic():
        library = new_library(ada)
        put(ada, new_library(ada, "Elsewhere"), "Far brick")
        put(ada, library, "Own brick")
        for kind, name, figures, texts in records:
            put(ada, library, name, figures | texts, kind)
        originals = resolved(ada, library)
        for format_name in ("json", "csv", "xlsx"):
            files, copy = exported(ada, library, format_name), Library(name=format_name)
            report = importing.import_files(ada, library, files)
            assert (report.created, report.updated, report.skipped) == ([], [], [])
            importing.import_files(ada, copy, files)
            assert resolved(ada, copy) == originals
        one_kind = importing.import_files(ada, library, exported(ada, library, "csv", kind=records[0][0]))
        assert (one_kind.created, one_kind.updated, bool(one_kind.unchanged)) == ([], [], True)
        transaction.set_rollback(True)


@pytest.mark.parametrize("format_name", ["json", "csv", "xlsx"])
def test_the_starter_library_and_real_files_make_the_round_trip(ada, format_name):
    library = Library(name="Mine")
    paths = [sample(name) for name in ("weather/mannheim.epw", "glass/LOW-E_5.LOF")]
    importing.import_files(ada, library, [(path.name, path.read_bytes()) for path in paths])
    importing.import_files(ada, library, exported(ada, Library.objects.get(starter=True), format_name))
    report = importing.import_files(ada, library, exported(ada, library, format_name))
    assert (report.created, report.updated) == ([], [])
    assert len(report.unchanged) == Record.objects.filter(library__starter=True).count() + 2
    [climate] = formats.read(paths[0])
    assert Finder(ada)("climate", f"Mine/{climate.name}") == climate
    carried = formats.parse(exported(ada, library, format_name)).records
    assert formats.read(paths[1])[0] in carried
    assert (climate in carried) == (format_name == "json")


def test_a_library_file_stands_alone_on_a_server_without_the_borrowed_material(ada, eve):
    put(ada, new_library(ada, "Private"), "Tuff")
    library = new_library(ada, description="Our walls")
    put_wall(ada, library, "Wall", "Tuff")
    arrived = Library(name="Arrived")
    report = importing.import_files(eve, arrived, exported(ada, library, "json"))
    assert "'Private/Tuff' is not here" in report.warnings[0]
    assert (resolved(eve, arrived), arrived.description) == (resolved(ada, library), "Our walls")


def test_a_name_stays_text_in_sheets_and_pages(ada, pages):
    library = new_library(ada, '<b>x</b>"\r\n')
    rows = [put(ada, library, name, BRICK | {"notes": name}, reason=name) for name in ("=SUM(A1)", "<b>x</b>")]
    sheet = openpyxl.load_workbook(io.BytesIO(exported(ada, library, "xlsx")[0][1]))["Materials"]
    assert [(cell.value, cell.data_type) for cell in sheet["A"][1:]] == [("<b>x</b>", "s"), ("=SUM(A1)", "s")]
    table = csv.DictReader(io.StringIO(exported(ada, library, "csv")[0][1].decode("utf-8-sig")))
    assert [row["name"] for row in table] == ["<b>x</b>", "'=SUM(A1)"]

    client, base = pages(ada), f"/admin/materials/library/{library.pk}"
    assert client.get(f"{base}/export/")["Content-Disposition"] == 'attachment; filename="_b_x__b____.json"'
    addresses = [f"{base}/{page}/" for page in ("change", "history", "share", "delete")]
    addresses += [
        f"/admin/materials/{page}" for page in ("record/?q=<b>x</b>", "material/?source=<b>x</b>", "library/")
    ]
    addresses += [rows[1].page_url.replace("change", page) for page in ("change", "copy", "edit", "delete", "restore")]
    shown = [client.get(address).content for address in addresses]
    store.delete_record(ada, rows[1])
    shown.append(client.get("/admin/materials/material/deleted/").content)
    assert all(b"&lt;b&gt;x" in page and b"<b>x" not in page for page in shown)


def test_idf_gives_the_same_walls_and_names_what_it_cannot_hold(ada):
    library = new_library(ada)
    put(ada, library, "Brick, red; old!")
    layers = [{"material": "Brick, red; old!", "thickness": 0.1}, {"air_gap": 0.02}, {"resistance": 2}]
    layers += [{"material": "Brick, red; old!", "thickness": 0.2}]
    put(ada, library, "Cavity", {"layers": layers}, "construction")
    bridged = layers[0] | {"bridge": {"material": BRICK, "fraction": 0.1}}
    put(ada, library, "Framed", {"layers": [bridged]}, "construction")
    export = exporting.export_library(ada, library, "idf")
    assert [item.name for item in export.left_out] == ["Framed"]
    assert b"! Left out: construction Framed" in export.content
    wall = formats.parse([("a.idf", export.content)]).records[-1]
    # ISO 6946 gives 0.17 at 15 mm and 0.18 at 25 mm.
    assert wall.layers[1].material.resistance == pytest.approx(0.175)
    values = [calculate("ztransfer", {"construction": c}).values for c in (wall, Finder(ada)("construction", "Cavity"))]
    for name in ("u_value", "heat_capacity", "decrement_factor", "time_shift"):
        assert values[0][name] == pytest.approx(values[1][name], rel=1e-9)


def test_what_came_from_idf_goes_back_to_it_unchanged(ada):
    path, library = sample("idf/ASHRAE_2005_HOF_Materials.idf"), Library(name="ASHRAE")
    created = importing.import_files(ada, library, [(path.name, path.read_bytes())]).created
    report = importing.import_files(ada, library, exported(ada, library, "idf"))
    assert (report.created, report.updated, len(report.unchanged)) == ([], [], len(created))
