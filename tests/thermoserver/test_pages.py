import json

import pytest
from django.contrib import admin
from django.urls import reverse

import thermoserver.urls  # noqa: F401 (they register the pages)
from materials.models import Record
from tests.records import BRICK, new_library, put
from thermoserver import settings as real_settings
from thermoserver.runs.models import Job

MARKUP = "<b>x</b>"


@pytest.mark.both_databases
@pytest.mark.parametrize("model", admin.site._registry, ids=lambda model: model.__name__)
def test_every_list_and_its_first_row_open(admin_client, model):
    name = f"admin:{model._meta.app_label}_{model._meta.model_name}"
    urls = [reverse(f"{name}_changelist"), reverse(f"{name}_changelist") + "?q=a"]
    row = model.objects.first()
    if model is Record:  # the search across kinds leads to each kind's own pages
        urls.append(row.page_url)
    elif model is not Job:  # which leads to its run
        urls += [reverse(f"{name}_add"), *([reverse(f"{name}_change", args=[row.pk])] if row else [])]
    for url in urls:
        assert admin_client.get(url).status_code == 200


def test_a_member_cannot_manage_users(pages, ada):
    assert pages(ada).get(reverse("admin:accounts_user_changelist")).status_code == 403


def test_a_member_adds_a_record_and_is_told_of_a_bad_figure(pages, ada):
    def post(figures):
        return pages(ada).post(
            reverse("admin:materials_material_add"), {"name": "Tuff", "figures": json.dumps(figures)}
        )

    assert "Density: Must be" in post(BRICK | {"density": -1}).text
    assert post(BRICK).status_code == 302
    assert Record.objects.get(name="Tuff").library.owner == ada


def test_names_stay_text(pages, ada):
    row = put(ada, new_library(ada, MARKUP), MARKUP, BRICK | {"source": MARKUP})
    for url in ("materials/material/?q=b", f"materials/material/{row.pk}/change/", "materials/library/"):
        text = pages(ada).get(f"/admin/{url}").text
        assert "&lt;b&gt;x" in text
        assert MARKUP not in text


def test_the_workbench_shows_nothing_of_a_private_record_or_run(pages, ada, eve, queued):
    row = put(ada, new_library(ada), "Zeolite foam")
    private, own = queued(material="Zeolite foam"), queued(eve)
    client, runs = pages(eve), "/admin/runs/run"
    for url in (
        f"/admin/impact/{row.pk}/",
        f"{runs}/add/?from={private.pk}",
        f"{runs}/{own.pk}/compare/?with={private.pk}",
    ):
        assert (client.get(url).status_code, client.post(url).status_code) == (404, 404)
    for query in ({"search": "zeol"}, {"name": row.pk}, {"name": "Zeolit foam", "home": row.library_id}):
        assert "Zeolite" in pages(ada).get("/admin/pick/material/", query).text
        assert "Zeolite" not in client.get("/admin/pick/material/", query).text
    preview = client.post("/admin/preview/probe/", {"inputs": '{"material": "Zeolite foam"}'}).json()
    assert "There is no material" in preview["problems"][0]["message"]


@pytest.mark.slow
def test_a_preview_stops_long_before_its_calculators_own_limit(pages, ada, probes, settings):
    settings.PREVIEW_SECONDS = real_settings.PREVIEW_SECONDS
    preview = pages(ada).post("/admin/preview/probe/", {"inputs": '{"fault": "spin"}'}).json()
    assert "time limit of 2 s" in preview["notice"]
