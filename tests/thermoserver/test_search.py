"""The one search box, and those of the lists."""

import re
import unicodedata

import pytest
from django.contrib.auth.models import Group
from django.db.models import Q
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.records import new_library, put
from thermoserver.accounts import people
from thermoserver.core.text_search import folded, words_of
from thermoserver.review import cover

pytestmark = pytest.mark.both_databases

SPELLINGS = [
    ("Façade Müller", "FACADE muller", True),
    ("Facade Muller", "müller façade", True),
    (unicodedata.normalize("NFD", "Réunion crèche"), "reunion CRÈCHE", True),
    ("Réunion", unicodedata.normalize("NFD", "réun"), True),
    ("Maßstab Straße", "massstab STRASSE", True),
    ("Schlossstrasse", "schloßstraße", True),
    ("Łódź Ærø", "lodz aero", True),
    ("İZMİR Yumrutaş", "izmir YUMRUTAS", True),
    ("Кирпич ёлка", "КИРПИЧ елка", True),
    ("Τοίχος", "ΤΟΙΧΟΣ", True),
    ("CO₂ plate", "co2", True),
    ("断熱材 ガラス", "ガラス", True),
    ("é 50% (a.b) [c] d_e \\f ^g", "50% (a.b) [c] d_e \\f ^g", True),
    ("é axb", "a.b", False),
    ("axb", "a_b", False),
    ("axb", "a%b", False),
    ("Müller", "möller", False),
    ("Müller north", "muller south", False),
]


def entitle(run, **beside):
    cover.change(run.owner, run, cover.CoverChange(**beside))
    return run


def found(client, query, address="/admin/search/"):
    reply = client.get(address, {"q": query})
    assert reply.status_code == 200
    return set(re.findall(r'href="/admin/\w+/\w+/([0-9a-f-]+)/change/', reply.text))


def ids(*rows):
    return {str(row.pk) for row in rows}


@pytest.mark.parametrize(("name", "query", "matches"), SPELLINGS)
def test_spellings(db, name, query, matches):
    Group.objects.create(name=name)
    assert Group.objects.filter(*(Q(name__icontains=word) for word in words_of(query))).exists() == matches


@pytest.mark.parametrize(("name", "query", "matches"), [SPELLINGS[0], SPELLINGS[-1]])
def test_every_search_box_ignores_case_and_accents(pages, ada, queued, studied, name, query, matches):
    run, study = entitle(queued(), title=name), entitle(studied(vary={"x": [1, 2]}), title=name)
    library, team, client = new_library(ada, name), Group.objects.create(name=name), pages(ada)
    record = put(ada, library, name)
    ada.groups.set([team])
    lists = {"runs/run": run, "runs/study": study, "materials/library": library, "accounts/team": team}
    own = ids(record, *lists.values())
    assert found(client, query) & own == (ids(run, study, library, record) if matches else set())
    for address, row in (lists | {"materials/material": record, "materials/record": record}).items():
        assert found(client, query, f"/admin/{address}/") & own == (ids(row) if matches else set()), address


LETTERS = st.text("sSßẞaeæÆéEoœøıİi\u0301%.\\й", min_size=1, max_size=4)


@settings(max_examples=150, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(LETTERS, min_size=1, max_size=3), LETTERS, st.booleans())
def test_the_database_agrees_with_python(db, parts, other, from_name):
    name = "".join(parts)
    sought = folded(name)[1:4] if from_name else other
    if folded(sought):
        team = Group.objects.create(name=name)
        assert Group.objects.filter(pk=team.pk, name__icontains=sought).exists() == (folded(sought) in folded(name))
        team.delete()


@pytest.mark.parametrize("few", [0, 500], ids=["a common word", "a rare word"])
def test_a_run_is_found_by_all_that_names_it(pages, ada, queued, monkeypatch, few):
    monkeypatch.setattr("thermoserver.runs.matching._FEW", few)
    put(ada, new_library(ada), "Zéolite foam")
    run, _ = entitle(queued(material="Zéolite foam"), project="Ørestad", tags=["tender", "tender 2"]), queued()
    client = pages(ada)
    for query in ("zeolite", "orestad", "TENDER", str(run.pk), str(run.pk)[:8].upper(), "probe tender orestad"):
        assert found(client, query, "/admin/runs/run/") == ids(run), query
    assert "1 run<" in client.get("/admin/runs/run/?q=tender").text
    assert "?calculator=glazing" in client.get("/admin/search/?q=GLÄZING").text.partition("found-calculators")[2]


def test_only_what_the_user_may_see_is_found(pages, ada, ben, eve, queued):
    private, shared = (
        entitle(queued(team=team), title="Zeolite", project=f"Zeolite {team}") for team in (None, "Façades")
    )
    record = put(ada, library := new_library(ada, "Zeolites"), "Zeolite foam")
    root = people.add("root", "a long password", administrator=True)
    everything = ids(private, shared, record, library)
    assert [found(pages(user), "zeol") for user in (ada, root, ben, eve)] == [
        everything,
        everything,
        ids(shared),
        set(),
    ]
    assert found(pages(eve), str(private.pk)) == set()
    for address in ("/admin/", "/admin/projects/", "/admin/runs/run/"):
        assert "Zeolite Façades" in (text := pages(ben).get(address).text)
        assert "Zeolite None" not in text
        assert "Zeolite" not in pages(eve).get(address).text
    assert found(pages(ben), "", "/admin/projects/") == set()
    assert str(private.pk) in pages(ada).get("/admin/projects/?name=Zeolite None").text
    assert str(private.pk) not in pages(ben).get("/admin/projects/?name=Zeolite None").text


def test_a_search_is_bounded_and_leads_on_to_the_list(pages, ada, queued, django_assert_max_num_queries):
    runs, client = [entitle(queued(), title=f"Zeolite {number}") for number in range(12)], pages(ada)
    with django_assert_max_num_queries(14):
        assert found(client, "zeolite") == ids(*runs[-8:])
    assert 'href="/admin/runs/run/?q=zeolite"' in client.get("/admin/search/?q=zeolite").text
    assert found(client, "zeolite", "/admin/runs/run/") == ids(*runs)


@pytest.mark.parametrize("query", ["\0\u0301", "ß" * 500, '<b>"x \\' + " a" * 500])
def test_any_text_may_be_sought(pages, admin_client, ada, queued, query):
    entitle(queued(), title="Müller")
    for address in ("search", "projects", "runs/run", "runs/job", "accounts/user", "accounts/team", "accounts/token"):
        reply = admin_client.get(f"/admin/{address}/", {"q": query}, follow=True)
        assert (reply.status_code, '<b>"x' in reply.text) == (200, False)
