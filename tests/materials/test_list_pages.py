"""What a kind's list offers and says, and where its addresses lead once its plugin is gone."""

from calculators.storage.examples import FIELD_COLLECTOR
from materials.models import Record
from tests.records import new_library, put


def test_only_formats_that_hold_the_kind_are_offered(ada, pages):
    client = pages(ada)
    assert "Export as EnergyPlus IDF" in client.get("/admin/materials/material/").text
    page = client.get("/admin/materials/fluid/").text
    assert "export_json" in page
    assert "Export as EnergyPlus IDF" not in page


def test_a_collector_is_listed_with_its_data_sheet_s_curve(ada, pages):
    put(ada, new_library(ada), FIELD_COLLECTOR["name"], FIELD_COLLECTOR, "collector")
    page = pages(ada).get("/admin/materials/collector/").text
    assert all(f">{figure}<" in page for figure in ("0.745", "2.067", "0.009"))


def test_clearing_is_offered_only_where_something_is_left_out(ada, pages):
    client, library = pages(ada), new_library(ada)
    for query in ("", "?q=", "?o=1"):
        assert ">Clear</a>" not in client.get(f"/admin/materials/material/{query}").text
    for query in ("?q=brick", "?density_min=2000", f"?library={library.pk}"):
        assert ">Clear</a>" in client.get(f"/admin/materials/material/{query}").text


def test_the_old_address_of_a_removed_plugins_record_leads_to_it(ada, eve, pages):
    row = put(ada, new_library(ada), "DN 50")
    for rows in (Record.objects, Record.history):
        rows.filter(id=row.pk).update(kind="pipe-size")
    old = f"/admin/materials/pipesize/{row.pk}/change/"
    reply = pages(ada).get(old, follow=True)
    assert reply.redirect_chain == [(f"/admin/materials/record/{row.pk}/change/", 302)]
    assert "DN 50" in reply.text
    assert pages(eve).get(old, follow=True).status_code == 404
