"""A page that was opened earlier undoes nobody's work."""

import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from materials.models import Library, Record
from materials.services import sharing, store
from materials.services.lookup import Finder
from tests.forms import Form, at_once, words_in
from tests.records import BRICK, EXAMPLES, new_library, put
from thermoserver.accounts import people, teams
from thermoserver.review import cover
from thermoserver.review.cover import CoverChange

HEADINGS = "Name,Conductivity (W/mK),Density (kg/m3),Specific heat (J/kgK)\n"


@pytest.fixture
def library(ada, ben):
    return new_library(ada, team=ada.groups.get(), public=True)


@pytest.fixture
def root(db):
    user = people.add("root", "a long password")
    user.is_superuser = True
    user.save()
    return user


def page_of(row, name):
    return row.page_url.replace("change", name)


def with_thickness(form, layer, thickness):
    figures = json.loads(form["figures"])
    figures["layers"][layer]["thickness"] = thickness
    return json.dumps(figures)


def wall_of(user, library, row=None, **thicknesses):
    layers = [{"material": name, "thickness": thickness} for name, thickness in thicknesses.items()]
    return put(user, library, "Wall", {"layers": layers}, "construction", row)


def stored_layers(user):
    return [(layer.material.name, layer.thickness) for layer in Finder(user)("construction", "Wall").layers]


@pytest.fixture
def wall(ada, library):
    for name in ("Tuff", "Wool", "Lime"):
        put(ada, library, name)
    return wall_of(ada, library, Tuff=0.1, Wool=0.2)


def test_changes_to_different_layers_are_both_kept(pages, ada, ben, library, wall):
    form = Form(pages(ada), page_of(wall, "edit"))
    wall_of(ben, library, wall, Lime=0.02, Tuff=0.15, Wool=0.2)
    told = form.send(figures=with_thickness(form, 1, 0.12))
    assert "Save again to keep both changes" in told.text
    shown = json.loads(told.context["form"]["figures"].value())["layers"]
    assert [layer["thickness"] for layer in shown] == [0.02, 0.15, 0.12]
    assert Form(form.client, told).send().status_code == 302
    assert stored_layers(ada) == [("Lime", 0.02), ("Tuff", 0.15), ("Wool", 0.12)]


def test_a_clash_in_one_layer_is_named_before_it_is_replaced(pages, ada, ben, library, wall):
    form = Form(pages(ada), page_of(wall, "edit"))
    wall_of(ben, library, wall, Tuff=0.15, Wool=0.3)
    told = form.send(figures=with_thickness(form, 1, 0.12))
    assert "Layer 2 (Wool), thickness 300 mm 120 mm" in words_in(told, "clashes")
    assert "keep both" not in told.text
    Form(form.client, told).send()
    assert stored_layers(ada) == [("Tuff", 0.15), ("Wool", 0.12)]


@pytest.mark.both_databases
@pytest.mark.django_db(transaction=True)
def test_two_who_save_at_the_same_moment_lose_nothing(pages, ada, ben, library, wall):
    first, second = (Form(pages(user), page_of(wall, "edit")) for user in (ada, ben))
    replies = at_once(
        lambda: first.send(figures=with_thickness(first, 0, 0.15)),
        lambda: second.send(figures=with_thickness(second, 1, 0.12)),
    )
    [(form, told)] = [pair for pair in zip((first, second), replies, strict=True) if pair[1].status_code == 200]
    Form(form.client, told).send()
    assert stored_layers(ada) == [("Tuff", 0.15), ("Wool", 0.12)]

    first, second = (Form(pages(ada), f"/admin/materials/library/{library.pk}/edit/") for _ in range(2))
    at_once(lambda: first.send(public=None), lambda: second.send(name="Studio"))
    assert Library.objects.values_list("name", "public").get(pk=library.pk) == ("Studio", False)


def test_two_changed_months_both_reach_the_hours(pages, ada, ben, library):
    hours = {"air_temperature": [10.0] * 8760, "global_horizontal": [100.0] * 8760}
    hours |= {"direct_normal": [0.0] * 8760, "diffuse_horizontal": [100.0] * 8760}
    site = {"longitude": 0, "utc_offset": 0, "hours": hours}
    row = put(ada, library, "Town", EXAMPLES["climate"] | site, "climate")
    forms = [Form(pages(user), page_of(row, "edit")) for user in (ada, ben)]
    for form, month in zip(forms, (0, 11), strict=True):
        figures = json.loads(form["figures"])
        figures["air_temperature"][month] = 5
        reply = form.send(figures=json.dumps(figures))
    assert Form(form.client, reply).send().status_code == 302
    air = Finder(ada)("climate", "Town").hours.air_temperature
    assert [air[day * 24] for day in (15, 180, 350)] == pytest.approx([5, 10, 5], abs=1)


def test_a_librarys_form_writes_only_what_its_user_changed(pages, api, ada, library):
    form = Form(pages(ada), f"/admin/materials/library/{library.pk}/edit/")
    api(ada).patch(f"/api/v1/libraries/{library.pk}/", {"name": "Studio", "public": False})
    assert form.send(description="Ours").status_code == 302
    library.refresh_from_db()
    assert (library.name, library.public, library.description) == ("Studio", False, "Ours")

    told = form.send(name="Atelier")
    assert "changed this to “Studio”" in told.text
    Form(form.client, told).send()
    library.refresh_from_db()
    assert (library.name, library.public, library.description) == ("Atelier", False, "Ours")


def test_a_right_that_was_changed_meanwhile_is_not_replaced_unseen(pages, ada, eve, library):
    form = Form(pages(ada), f"/admin/materials/library/{library.pk}/share/")
    sharing.share(ada, library, "view", person="eve")
    told = form.send(user="eve", right="edit")
    assert ("eve may now view" in told.text, library.shares.get().right) == (True, "view")
    Form(form.client, told).send()
    assert library.shares.get().right == "edit"


@pytest.mark.parametrize("what", ["record", "selection", "library"])
def test_a_deletion_is_confirmed_anew_after_a_change(pages, ada, ben, library, what):
    client, tuff = pages(ada), put(ada, library, "Tuff")
    page = {
        "record": lambda: page_of(tuff, "delete"),
        "library": lambda: f"/admin/materials/library/{library.pk}/delete/",
        "selection": lambda: client.post(
            "/admin/materials/material/", {"action": "delete_records", "_selected_action": tuff.pk, "index": 0}
        ),
    }[what]()
    form = Form(client, page)
    put(ben, library, "Tuff", BRICK | {"density": 1500}, row=tuff)
    told = form.send()
    assert ("in the meantime" in told.text, Record.objects.filter(pk=tuff.pk).exists()) == (True, True)
    assert Form(client, told).send().status_code == 302
    assert not Record.objects.filter(pk=tuff.pk).exists()


def test_restoring_a_version_does_not_undo_a_deletion_unseen(pages, ada, ben, library):
    tuff = put(ada, library, "Tuff", BRICK | {"density": 1500}, row=put(ada, library, "Tuff"))
    form = Form(pages(ada), page_of(tuff, "restore") + "?version=1")
    store.delete_record(ben, tuff)
    told = form.send()
    assert "ben has deleted" in told.text
    Form(form.client, told).send()
    assert Record.objects.get(pk=tuff.pk).data["density"] == 1800


def test_saving_a_tag_keeps_a_colleagues_mark_title_and_tags(pages, ada, ben, queued, work):
    old, new = queued(team="Façades"), queued(team="Façades")
    work(old, new)
    cover.change(ada, old, CoverChange(tags=["draft", "north, upper"]))
    client = pages(ada)
    form, buttons = Form(client, old.get_absolute_url(), "tags"), Form(client, old.get_absolute_url(), "tags")
    buttons.fields = {"seen": client.get(old.get_absolute_url()).context["seen_marks"]}
    change = {"superseded_by": new.pk, "title": "Old", "tags": ["draft", "north, upper", "ben's"]}
    cover.change(ben, old, CoverChange.parse(change))
    assert form.send(do="cover", tags="north, upper, tender").status_code == 302
    assert "in the meantime" in buttons.send(do="checked").text
    old.refresh_from_db()
    assert (old.title_block.superseded_by, old.title_block.title, old.title_block.checked) == (new, "Old", None)
    assert [tag.name for tag in old.tags.all()] == ["ben's", "north, upper", "tender"]


def test_an_import_is_confirmed_only_as_previewed(pages, ada, ben, library):
    client, tuff = pages(ada), put(ada, library, "Tuff")
    file = SimpleUploadedFile("m.csv", f"{HEADINGS}Tuff,0.8,1800,840\nCork,0.0437,120,1800\n".encode())
    preview = Form(client, "/admin/materials/library/import/").send(file=file, library=library.pk, dry_run="1")
    assert "<ins>0.0437</ins>" in preview.text
    put(ben, library, "Tuff", BRICK | {"conductivity": 0.55}, row=tuff)
    told = Form(client, preview).send()
    assert all(text in told.text for text in ("Nothing was imported", "<del>0.55</del>"))
    assert (Finder(ada)("material", "Tuff").conductivity, library.records.count()) == (0.55, 1)

    put(ben, library, "Unrelated")
    assert "1 created, 1 updated" in Form(client, told).send().text
    assert Finder(ada)("material", "Tuff").conductivity == 0.8


def test_a_users_form_does_not_bring_back_their_access(pages, root, ada, eve):
    team = ada.groups.get()
    form = Form(pages(root), f"/admin/accounts/user/{ada.pk}/change/")
    assert ada.password not in json.dumps(form.fields)
    teams.remove_member(root, team, "ada")
    type(ada).objects.filter(pk=ada.pk).update(is_active=False)
    assert form.send(first_name="Ada").status_code == 302
    ada.refresh_from_db()
    assert (ada.first_name, ada.is_active, ada.groups.count()) == ("Ada", False, 0)


def test_a_teams_page_neither_readmits_nor_demotes_unseen(pages, root, ada, ben):
    client, team = pages(root), ada.groups.get()
    address = f"/admin/accounts/team/{team.pk}/change/"
    form, renaming = Form(client, address), Form(client, address.replace("change", "rename"))
    teams.remove_member(root, team, "ben")
    teams.set_member(root, team, "ada", manager=True)
    for fields in ({"user": "ben", "manager": "on"}, {"user": "ada"}):
        assert "in the meantime" in form.send(**fields).text
    assert teams.described(team)["members"] == [{"name": "ada", "manager": True}]

    Form(client, renaming.address).send(name="Envelopes")
    renaming.send()
    assert ada.groups.get().name == "Envelopes"
