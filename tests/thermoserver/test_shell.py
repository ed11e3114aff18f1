"""The navigation, home, lists, people's pages and error pages."""

import re

import pytest
from django.contrib.auth.models import Group
from django.test import Client

from calculators import registry
from tests.forms import Form
from thermoserver.accounts import tokens
from thermoserver.accounts.models import User
from thermoserver.review import cover
from thermoserver.runs.submit import RunRequest, submit
from thermoserver.templatetags import shell
from thermoserver.workbench import home, run_lists

WALL = {"construction": {"layers": [{"resistance": 1.83}]}}


def current_place(page):
    return re.findall(r'class="place"[^>]*aria-current="true">(?:<span[^>]*>)?(\w+)', page.text)


def test_the_place_is_marked_and_members_are_not_offered_what_is_for_administrators(admin_client, pages, ada):
    places = {"runs/run/add": "Calculators", "projects": "Projects", "runs/run": "Runs", "runs/study": "Studies"}
    places |= {"materials/material": "Libraries", "accounts/team": "People", "runs/job": "Queue"}
    for address, place in places.items():
        assert current_place(admin_client.get(f"/admin/{address}/")) == [place]
    page = pages(ada).get("/admin/accounts/team/")
    assert current_place(page) == ["ada"]
    assert not re.search("accounts/user|runs/job", page.text)


def test_calculators_are_grouped_by_topic_and_specialists_come_last(monkeypatch):
    ranks = {"a": ("Glass", 20), "b": ("Walls", 100), "c": ("Walls", 10), "d": ("Walls", 30)}
    made = {
        name: type(name, (), {"title": name, "topic": topic, "rank": rank}) for name, (topic, rank) in ranks.items()
    }
    monkeypatch.setattr(registry, "available", lambda: made)
    topics = [(topic.name, [each.title for each in topic.calculators]) for topic in shell.calculator_topics()]
    assert topics == [("Walls", ["c", "d"]), ("Glass", ["a"]), ("More", ["b"])]


def test_home_shows_ones_own_work_and_the_teams(ada, ben, eve, queued, work):
    own, shared, private, archived = queued(), queued(ben, team="Façades"), queued(ben), queued(ben, team="Façades")
    work(own, shared, private, archived)
    cover.change(ben, archived, cover.CoverChange(archived=True))
    waiting, shown = queued(), home.context(ada)
    assert (shown["own"], list(shown["of_teams"])) == ([waiting, own], [shared])
    assert (home.context(eve)["own"], list(home.context(eve)["of_teams"])) == ([], [])


def test_lists_of_runs_are_in_words_and_the_readers_units_and_filter_by_project(pages, ada, work):
    school, other = (submit(ada, RunRequest(calculator="ztransfer", inputs=WALL, project=name)) for name in "SO")
    work(school, other)
    User.objects.filter(pk=ada.pk).update(units="ip")
    for address in ("/admin/runs/run/?project=S", "/admin/projects/?name=S"):
        rows = pages(ada).get(address).text.partition('id="result_list"')[2]
        assert (str(school.pk) in rows, str(other.pk) in rows) == (True, False)
        words = re.sub("<[^>]*>", "", rows)
        assert "0.08806 Btu" in words  # 0.5 W/(m²·K) over 5.678263
        assert not re.search(f"ztransfer|{str(school.pk)[:8]}", words)


def test_a_list_is_paged_and_sorted_and_keeps_its_filters(pages, ada, queued, monkeypatch):
    monkeypatch.setattr(run_lists.RunAdmin, "list_per_page", 2)
    runs, client = [queued() for _ in range(5)], pages(ada)
    page = client.get("/admin/runs/run/?by=ada&p=2&o=5")
    assert list(page.context["cl"].result_list) == runs[2:4]
    for part in (
        "3 to 4 of 5 runs",
        'href="?by=ada&amp;p=3&amp;o=5">Next',
        'href="?by=ada&amp;o=-5">Date',
        "Author: ada",
    ):
        assert part in page.text
    assert (
        "Tick some rows first." in client.post("/admin/runs/run/", {"action": "archive", "index": 0}, follow=True).text
    )
    assert "does not have" in client.get("/admin/runs/run/?p=9", follow=True).text
    assert "does not have" in client.get("/admin/runs/run/?colour=red&e=1").text


@pytest.mark.both_databases
def test_runs_are_sorted_by_status_and_by_their_calculators_title(pages, ada, queued, work):
    work(done := queued())
    inputs = registry.get("glazing").examples[0].inputs
    glass, waiting = submit(ada, RunRequest(calculator="glazing", inputs=inputs)), queued()
    walls_first = registry.get(done.calculator).title.lower() < registry.get("glazing").title.lower()
    by_title = [[waiting, done, glass], [glass, waiting, done]][:: 1 if walls_first else -1]
    orders = {"status": [waiting, glass, done], "-status": [done, waiting, glass], "inputs": [waiting, glass, done]}
    for order, runs in (orders | dict(zip(("calculator", "-calculator"), by_title, strict=True))).items():
        page = pages(ada).get("/admin/runs/run/", {"order": order})
        assert list(page.context["cl"].result_list) == runs
        assert 'href="?o=5">Date' in page.text


@pytest.mark.parametrize("address", ["projects", "runs/run", "runs/study", "accounts/team", "accounts/token"])
def test_an_empty_list_says_how_to_fill_it(pages, eve, address):
    assert re.search(r'class="empty">\s*<h2>.*</h2>\s*<p>', pages(eve).get(f"/admin/{address}/").text)


def test_an_administrator_adds_a_user_into_a_team_and_resets_the_password(admin_client, pages, ada):
    team, typed = ada.groups.get(), {"password1": "quite a long phrase", "password2": "quite a long phrase"}
    form = Form(admin_client, "/admin/accounts/user/add/")
    assert "Somebody has this user name already." in form.send(username="ADA", **typed).text
    assert "Added cy." in admin_client.get(form.send(username="cy", groups=team.pk, **typed).url).text
    cy = User.objects.get(username="cy")
    assert (cy.groups.get(), cy.is_superuser, cy.check_password("quite a long phrase")) == (team, False, True)
    address, typed = f"/admin/accounts/user/{cy.pk}/password/", dict.fromkeys(typed, "yet another phrase")
    assert pages(ada).post(address, typed).status_code == 403
    Form(admin_client, address).send(**typed)
    assert User.objects.get(username="cy").check_password("yet another phrase")
    assert "Changed the password." in admin_client.get(f"/admin/accounts/user/{cy.pk}/history/").text


def test_peoples_refusals_and_history_are_in_the_products_words(admin_client, ada):
    typed = {"email": "x", "first_name": "x" * 151, "password1": "123", "password2": "123"}
    refusals = re.findall("<li>(.*?)</li>", Form(admin_client, "/admin/accounts/user/add/").send(**typed).text)
    assert refusals == [
        "This is required.",
        "At most 150 characters fit, not 151.",
        "That is not an email address.",
        "The password needs at least 8 characters.",
        "That password is among the first that anybody would guess.",
    ]
    Form(admin_client, f"/admin/accounts/user/{ada.pk}/change/").send(first_name="Augusta", is_superuser="on")
    history = admin_client.get(f"/admin/accounts/user/{ada.pk}/history/").text
    assert "Changed “First name”, “Administrator”." in history


def test_a_user_may_have_no_password_and_keeps_their_tokens(admin_client, admin_user, ada):
    Form(admin_client, "/admin/accounts/user/add/").send(username="robot", usable_password="false")
    assert not User.objects.get(username="robot").has_usable_password()
    assert "errorlist" in Form(admin_client, "/admin/accounts/user/add/").send(username="forgotten").text
    both = {"username": "both", "usable_password": "false", "password1": "a phrase", "password2": "a phrase"}
    assert "but not both" in Form(admin_client, "/admin/accounts/user/add/").send(**both).text
    tokens.issue(ada)
    for user in (ada, admin_user):
        user.set_password("quite a long phrase")
        user.save()
        admin_client.force_login(admin_user)
        address = f"/admin/accounts/user/{user.pk}/password/"
        assert ("Remove the password" in admin_client.get(address).text) == (user == ada)
        Form(admin_client, address).send(usable_password="false")
        assert User.objects.get(pk=user.pk).has_usable_password() == (user != ada)
    assert ada.auth_token_set.count() == 1


def test_a_team_with_runs_stays_and_says_why(admin_client, ada, queued):
    queued(team="Façades")
    kept, idle = ada.groups.get(), Group.objects.create(name="Idle")
    assert "It has 1 run." in Form(admin_client, f"/admin/accounts/team/{kept.pk}/delete/").send().text
    sent = Form(admin_client, f"/admin/accounts/team/{idle.pk}/delete/").send()
    assert "Deleted Idle." in admin_client.get(sent.url).text
    assert Group.objects.get() == kept


def test_the_admins_index_pages_lead_to_lists(pages, ada):
    led_to = [pages(ada).get(f"/admin/{app}/").url for app in ("runs", "materials")]
    assert led_to == ["/admin/runs/run/", "/admin/materials/library/"]


@pytest.mark.parametrize("knows_the_user", [True, False])
def test_a_failure_gets_a_page_even_if_the_navigation_fails_too(ada, monkeypatch, knows_the_user):
    def fail(*_):
        raise RuntimeError("a secret")

    client = Client(raise_request_exception=False)
    client.force_login(ada)
    monkeypatch.setattr(home, "context", fail)
    if not knows_the_user:
        monkeypatch.setattr("django.contrib.auth.get_user", fail)
    page = client.get("/admin/")
    assert (page.status_code, "The server failed" in page.text, "secret" in page.text) == (500, True, False)
    assert ("Sign out" in page.text) == knows_the_user


def test_a_refused_host_gets_a_page_in_a_browser(db):
    page = Client().get("/admin/", headers={"Host": "elsewhere.test", "Accept": "text/html"})
    assert (page.status_code, "THERMOSERVER_HOSTS" in page.text, "theme.css" in page.text) == (400, True, True)
