import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext

from calculators import InputError
from materials import formats, stored_form
from materials.models import Library, Record, Upload
from materials.services import exporting, importing
from materials.services.lookup import Finder
from tests.records import BRICK, new_library, put
from tests.shared_files import sample

pytestmark = pytest.mark.both_databases

SHEET = b"name,k,density,cp\nTuff,0.5,1800,840\nLime,0.7,1600,840\n"


def imported(user, library, content, **options):
    return importing.import_files(user, library, [("a.csv", content)], **options)


def test_a_sheet_changes_only_the_fields_that_it_has_columns_for(ada):
    library = new_library(ada)
    put(ada, library, "Tuff", BRICK | {"thickness": 0.1, "notes": "Ours", "source": "Lab"})
    put(ada, library, "Lime", {"resistance": 0.1})
    assert imported(ada, library, SHEET).summary == "0 created, 2 updated, 0 unchanged, 0 skipped"
    tuff, lime = (Finder(ada)("material", name) for name in ("Tuff", "Lime"))
    assert (tuff.conductivity, tuff.thickness, tuff.notes, tuff.source) == (0.5, 0.1, "Ours", "Lab")
    assert (lime.conductivity, lime.resistance) == (0.7, None)
    imported(ada, library, b"name,k,density,cp,thickness,notes\nTuff,0.5,1800,840,,\n")
    tuff = Finder(ada)("material", "Tuff")
    assert (tuff.thickness, tuff.notes) == (None, "")


def test_a_climate_with_other_months_loses_its_hours_and_says_so(ada):
    library, path = Library(name="Sites"), sample("weather/mannheim.epw")
    name = imported(ada, library, path.read_bytes()).created[0]["name"]
    january = repr(formats.read(path)[0].air_temperature[0]).encode()
    sheet = exporting.export_library(ada, library, "csv").content.replace(january, b"9")
    assert "loses its hours" in imported(ada, library, sheet).warnings[0]
    assert Finder(ada)("climate", f"Sites/{name}").hours is None


def test_a_file_under_another_name_changes_nothing(ada):
    library = Library(name="New")
    reports = [importing.import_files(ada, library, [(name, b"Material:AirGap, Gap, 0.18;")]) for name in "ab"]
    assert [len(report.unchanged) for report in reports] == [0, 1]


def test_all_but_the_writing_happens_outside_the_transaction(ada, monkeypatch):
    library, depths = new_library(ada), set()
    outside = len(connection.atomic_blocks)
    for module, name in ((formats, "parse"), (stored_form, "pack")):
        real = getattr(module, name)
        monkeypatch.setattr(
            module, name, lambda *a, real=real, **k: depths.add(len(connection.atomic_blocks)) or real(*a, **k)
        )
    assert len(imported(ada, library, SHEET).created) == 2
    assert depths == {outside}


def test_a_preview_only_reads_and_foresees_a_refusal(ada):
    library = new_library(ada)
    put(ada, library, "Tuff", BRICK | {"thickness": 0.1})
    put(ada, library, "Wall", {"layers": [{"material": "Tuff"}]}, "construction")
    with CaptureQueriesContext(connection) as queries:
        report = imported(ada, library, SHEET, dry_run=True)
    assert [(each.field, each.before, each.after) for each in report.differences[0]] == [("conductivity", 0.8, 0.5)]
    assert {query["sql"].split()[0] for query in queries} == {"SELECT"}
    for dry_run in (True, False):
        with pytest.raises(InputError, match="would break the construction 'Office/Wall'"):
            imported(ada, library, b"name,k,density,cp,d\nNew,1,1,1,1\nTuff,0.5,1800,840,\n", dry_run=dry_run)
    assert library.records.count() == 2


def test_a_change_between_planning_and_writing_is_taken_into_account(ada, monkeypatch):
    library, real = new_library(ada), importing.Plan.is_outdated

    def after_another_writer(plan):
        put(ada, library, "Tuff")
        return real(plan)

    monkeypatch.setattr(importing.Plan, "is_outdated", after_another_writer)
    assert imported(ada, library, SHEET).summary == "1 created, 1 updated, 0 unchanged, 0 skipped"
    assert [v.data["conductivity"] for v in Record.history.filter(library=library, key="tuff")] == [0.5, 0.8]


def test_a_previewed_upload_waits_for_its_own_user_alone(pages, ada, eve):
    address = "/admin/materials/library/import/"
    preview = pages(ada).post(address, {"file": SimpleUploadedFile("a.csv", SHEET), "dry_run": "Preview"})
    assert not Library.objects.filter(owner=ada).exists()
    confirmation = {"held": preview.context["held"]}
    assert "2 created" in pages(ada).get(preview.context["address"]).text
    assert not Library.objects.filter(owner=ada).exists()
    assert "has expired" in pages(eve).get(preview.context["address"]).text
    assert "has expired" in pages(eve).post(address, confirmation).text
    assert "2 created" in pages(ada).post(address, confirmation).text
    assert (Record.objects.filter(library__owner=ada).count(), Upload.objects.count()) == (2, 0)


def test_an_import_that_makes_no_record_fails_on_the_page_and_in_the_api(pages, api, ada):
    def upload():
        return {"file": SimpleUploadedFile("a.csv", b"name,k\nTuff,-\n")}

    for button in ({}, {"dry_run": "Preview"}):
        page = pages(ada).post("/admin/materials/library/import/", upload() | button)
        assert "There is no record to import" in page.text
        assert "It holds no figures" in page.text
    assert not Library.objects.filter(owner=ada).exists()
    reply = api(ada).post(f"/api/v1/libraries/{new_library(ada).pk}/import/", upload(), format="multipart")
    assert (reply.status_code, "There is no record to import" in reply.json()["detail"]) == (400, True)
