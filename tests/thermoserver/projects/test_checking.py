"""Asking for a check, giving it, and what may be issued."""

import re

import pytest

from tests.reading import pages_of
from tests.records import BRICK, EXAMPLES, new_library, put
from thermoserver.accounts.models import User
from thermoserver.projects.models import Project
from thermoserver.queue import package_endings
from thermoserver.review import issuing, succession
from thermoserver.runs.models import Package, Run, WaitingRerun


@pytest.fixture
def school(office, work):
    """Ada's project, with Ben as engineer and Eve as viewer, and a run of hers in it."""
    ada = office[0]
    project = ada.project(members={"ben": "engineer", "eve": "viewer"})
    run = ada.run(project="School", title="Gable")
    work()
    return project, run


def answer(who, run, verdict, reason="", status=200):
    return who.post(f"runs/{run}/verdict/", {"verdict": verdict, "reason": reason}, status)


def report(who, run):
    return " ".join(pages_of(who.client.get(f"/api/v1/runs/{run}/export/pdf/").content))


@pytest.mark.both_databases
def test_a_run_is_asked_about_rejected_accepted_and_issued(office, school, pages):
    (ada, ben, eve, _), (project, run) = office, school
    assert "author cannot" in ada.cover(run, 403, checked=True)["detail"]
    assert "not been checked" in ada.cover(run, 400, issued=True)["detail"]
    answer(eve, run, "accepted", status=403)
    for nobody in ("ada", "kim", "unknown"):
        assert "Choose from: ben, eve." in ada.post(f"runs/{run}/checks/", {"checker": nobody}, 400)["detail"]
    for _ in range(2):
        ada.post(f"runs/{run}/checks/", {"checker": "eve", "note": "Mind the <ties>"})
    assert [(each["run"], each["asked_by"]) for each in eve.get("checks/")["results"]] == [(run, "ada")]
    assert ben.get("checks/")["count"] == 0
    assert "Mind the &lt;ties&gt;" in pages(eve.user).get("/admin/").text

    answer(eve, run, "rejected", " ", 400)
    answer(eve, run, "rejected", "The ties are missing")
    assert "The ties are missing" in pages(ada.user).get("/admin/").text
    assert "eve has rejected it" in ada.cover(run, 400, issued=True)["detail"]
    standing = ben.get(f"projects/{project}/standing/")
    assert (standing["waiting"], len(standing["rejected"]), eve.get("checks/")["count"]) == ([], 1, 0)

    assert answer(eve, run, "accepted", "They are plastic")["checked_by"] == "eve"
    eve.cover(run, 403, issued=True)
    issued = ada.cover(run, issued=True)
    assert [each["verdict"] for each in issued["checks"]] == ["rejected", "accepted"]
    assert "The ties are missing" not in pages(ada.user).get("/admin/").text


def test_the_last_answer_counts_and_a_withdrawn_one_does_not(office, school):
    (ada, ben, eve, _), (_, run) = office, school
    ada.post(f"runs/{run}/checks/", {"checker": "eve"})
    ben.cover(run, checked=True)
    answer(eve, run, "rejected", "No")
    ada.cover(run, 400, issued=True)
    assert "rejected in its check" in report(ada, run)
    answer(ben, run, "accepted")
    assert ben.get(f"projects/{school[0]}/standing/")["rejected"] == []
    ben.cover(run, checked=False)
    assert "eve has rejected it" in ada.cover(run, 400, issued=True)["detail"]
    ben.cover(run, checked=True)
    assert answer(ben, run, "rejected", "After all")["checked_by"] is None


def test_an_authors_own_check_is_named_so_and_cannot_be_carried_in(office, school, work):
    ada, ben, *_ = office
    run = ada.run(project="Sketches", team="Façades")
    work()
    ada.cover(run, checked=True)
    assert "checked by its author" in report(ada, run)
    assert b"checked by its author" in ada.client.get(f"/api/v1/runs/{run}/export/csv/").content
    ada.cover(run, 400, project="School", issued=True)
    assert ada.get(f"runs/{run}/")["project"] == "Sketches"
    ben.cover(school[1], checked=True)
    assert "its author" not in report(ada, school[1])


def test_a_teammate_outside_the_project_does_not_sign_in_it(office, work):
    ada, ben, *_ = office
    ada.project(members={"eve": "engineer"})
    run = ada.run(project="School", team="Façades")
    work()
    ben.cover(run, 403, checked=True)
    ben.cover(run, 403, project="Elsewhere", checked=True, issued=True)
    ada.post(f"runs/{run}/checks/", {"checker": "ben"}, 400)


def test_nothing_superseded_is_issued_and_each_names_the_other(office, school, work):
    (ada, ben, eve, _), (_, run) = office, school
    ada.post(f"runs/{run}/checks/", {"checker": "eve"})
    ben.cover(run, checked=True)
    later = ada.run(project="School")
    work()
    assert "superseded" in ada.cover(run, 400, superseded_by=later, issued=True)["detail"]
    ada.cover(run, superseded_by=later)
    assert eve.get(f"runs/{later}/")["supersedes"] == [run]
    assert eve.get("checks/")["count"] == 0
    eve.cover(own := eve.run(), superseded_by=later)
    assert run in (text := report(ada, later)) and own not in text


@pytest.mark.parametrize("through_a_copy", [False, True])
def test_nothing_out_of_date_is_issued_even_by_one_who_cannot_see_why(office, school, work, through_a_copy):
    (ada, ben, *_), (project, _) = office, school
    library = new_library(ada.user, "Private")
    tuff = put(ada.user, library, "Zeolite" if through_a_copy else "Tuff", EXAMPLES["material"])
    if through_a_copy:
        ada.post(f"materials/{tuff.pk}/copy/", {"library": "Private", "name": "Tuff"})
    run, elsewhere = (ada.run(project=name, inputs={"material": "Tuff"}) for name in ("School", "Sketches"))
    work()
    ben.cover(run, checked=True)
    assert ben.get(f"projects/{project}/standing/")["out_of_date"] == []
    ada.send("patch", f"materials/{tuff.pk}/", {"conductivity": 0.4321})
    refusal = ben.cover(run, 400, issued=True)["detail"]
    assert "out of date" in refusal and "Zeolite" not in refusal
    assert [each["run"] for each in ben.get(f"projects/{project}/standing/")["out_of_date"]] == [run]
    ada.cover(elsewhere, issued=True)
    User.objects.filter(username="ada").update(is_active=False)
    ben.cover(run, 400, issued=True)


def test_what_was_issued_keeps_its_title_and_project(office, school, pages):
    (ada, ben, *_), (project, run) = office, school
    draft = ada.run(project="School")
    ben.cover(run, title="Gable, east", checked=True, issued=True)
    for who in (ada, ben):
        who.cover(run, 409, title="Roof")
    ada.cover(run, 409, project="Annex")
    ada.cover(run, title="Gable, east", project="School", tags=["sent"], team="Façades")
    ada.send("patch", f"projects/{project}/", {"name": "Academy"})
    listed = ada.get("runs/", project="academy")["results"]
    assert {each["id"]: each["project"] for each in listed} == {run: "School", draft: "Academy"}
    assert ">School</td>" in pages(ada.user).get("/admin/runs/run/").text
    assert ben.cover(run, issued=False, title="Roof")["project"] == "Academy"


@pytest.mark.parametrize("way", ["leaves", "is deactivated"])
def test_a_request_to_someone_who_has_gone_is_shown_as_stranded(office, school, way):
    (ada, ben, eve, _), (project, run) = office, school
    ada.post(f"runs/{run}/checks/", {"checker": "eve"})
    assert [each["stranded"] for each in ada.get(f"projects/{project}/standing/")["waiting"]] == [False]
    if way == "leaves":
        eve.send("delete", f"projects/{project}/members/eve/", status=204)
        assert eve.get("checks/")["count"] == 0
        answer(eve, run, "accepted", status=404)
    else:
        User.objects.filter(username="eve").update(is_active=False)
    assert [each["stranded"] for each in ada.get(f"projects/{project}/standing/")["waiting"]] == [True]
    ben.send("delete", f"runs/{run}/checks/eve/", status=403)
    ada.send("delete", f"runs/{run}/checks/eve/", status=204)
    ada.post(f"runs/{run}/checks/", {"checker": "eve"}, 400)


def test_a_run_that_is_fed_by_a_superseded_one_is_not_issued(office, school, work):
    (ada, ben, *_), (project, source) = office, school
    fed, later = ada.run(project="School", inputs={"x": {"from_run": source, "value": "square"}}), ada.run()
    work()
    ben.cover(fed, checked=True)
    ada.cover(source, superseded_by=later)
    assert "out of date" in ben.cover(fed, 400, issued=True)["detail"]
    assert [each["run"] for each in ben.get(f"projects/{project}/standing/")["out_of_date"]] == [fed]


def test_a_change_that_reaches_a_run_in_two_ways_is_told_once(office, school, work):
    (ada, *_), (project, _) = office, school
    tuff = put(ada.user, new_library(ada.user, "Private"), "Tuff", EXAMPLES["material"])
    source = ada.run(project="School", title="Gable", inputs={"material": "Tuff"})
    work()
    fed = ada.run(project="School", inputs={"material": "Tuff", "x": {"from_run": source, "value": "square"}})
    work()
    ada.send("patch", f"materials/{tuff.pk}/", {"conductivity": 0.4321})
    reasons = {each["run"]: each["reasons"] for each in ada.get(f"projects/{project}/standing/")["out_of_date"]}
    assert reasons[fed] == [
        "Private/Tuff has changed: this used version 1, and today's is 2.",
        "“Gable”, which feeds this run, is out of date.",
    ]


def test_members_counts_archived_runs_apart(office, school, pages):
    (ada, *_), (project, run) = office, school
    ada.run(project="School")
    ada.cover(run, archived=True)
    page = pages(ada.user).get(f"/admin/projects/{project}/members/")
    assert "1 run or study today, and 1 archived" in page.text


def test_nobody_checks_their_own_inputs_because_a_colleague_has_run_them_again(office, school, work):
    (ada, ben, *_), (_, run) = office, school
    bens = ben.post(f"runs/{run}/rerun/", {}, 202)["id"]
    work()
    assert "its inputs are yours" in ada.cover(bens, 403, checked=True)["detail"]
    assert "Choose from: eve." in ben.post(f"runs/{bens}/checks/", {"checker": "ada"}, 400)["detail"]
    ada.project("Sketches", independent_check=False)
    ada.cover(bens, project="Sketches", checked=True)
    assert b"checked by the author of its inputs" in ada.client.get(f"/api/v1/runs/{bens}/export/csv/").content
    assert "not been checked" in ada.cover(bens, 400, project="School", issued=True)["detail"]
    adas = ada.post(f"runs/{bens}/rerun/", {}, 202)["id"]
    work()
    ada.cover(adas, project="School")
    assert ben.cover(adas, checked=True, issued=True)["issued_by"] == "ben"


def fed_by(who, source, work, **beside):
    run = who.run(inputs={"x": {"from_run": source, "value": "square"}}, **beside)
    work()
    return run


@pytest.mark.parametrize("is_strict", [True, False])
def test_a_rejection_shows_all_down_the_chain_and_bars_issuing(office, school, work, pages, is_strict):
    (ada, ben, *_), (project, gable) = office, school
    ada.send("patch", f"projects/{project}/", {"independent_check": is_strict})
    room = fed_by(ada, gable, work, project="School")
    store = fed_by(ada, room, work, project="School")
    for run in (room, store):
        answer(ben, run, "accepted")
    answer(ben, gable, "rejected", "No ties")
    told, page = "“Gable”, which feeds this run through others, was rejected in its check.", pages(ada.user)
    assert told in page.get(f"/admin/runs/run/{store}/change/", follow=True).text
    assert 'failed">rejected<' in page.get(f"/admin/runs/run/{room}/change/", follow=True).text
    assert "Not checked" not in page.get(f"/admin/runs/run/{gable}/change/", follow=True).text
    assert told in ada.client.get(f"/api/v1/runs/{store}/export/csv/").content.decode()
    form = page.get(f"/admin/projects/{project}/packages/add/").text
    assert told in form
    assert " checked>" not in form
    if is_strict:
        assert told in ada.cover(store, 400, issued=True)["detail"]
        assert told in ada.post(f"projects/{project}/packages/", {"runs": [store]}, 400)["detail"]
        answer(ben, gable, "accepted")
    else:
        assert told in report(ada, store)
    ada.cover(store, issued=True)


def test_of_a_hidden_rejected_source_one_learns_only_that_it_does_not_hold(office, school, work, pages):
    ada, ben, *_ = office
    sketch = ada.run(title="Secret")
    work()
    answer(ben, room := fed_by(ada, sketch, work, project="School"), "accepted")
    answer(ada, sketch, "rejected", "Wrong")
    told = "A run that feeds this one, and is not shared with you, no longer holds."
    assert ben.cover(room, 400, issued=True)["detail"].endswith(told)
    page = pages(ben.user).get(f"/admin/runs/run/{room}/change/", follow=True).text
    assert (told in page, "Secret" in page, "was rejected" in page) == (True, False, False)


def test_a_package_names_a_rejected_source_only_if_it_holds_it(office, school, work):
    (ada, ben, *_), (project, gable) = office, school
    ada.send("patch", f"projects/{project}/", {"independent_check": False})
    room = fed_by(ada, gable, work, project="School")
    answer(ben, gable, "rejected", "No ties")

    def told_in(*runs):
        package = Package.objects.get(pk=ada.post(f"projects/{project}/packages/", {"runs": runs}, 202)["id"])
        package_endings.cancel(package)
        return issuing.rejected_sources(ada.user, Run.objects.get(pk=room), package)

    assert told_in(room) == ["A run that feeds this one, and is not shared with you, no longer holds."]
    assert told_in(gable, room) == ["“1. Gable”, which feeds this run, was rejected in its check."]


def test_a_rerun_that_rests_on_a_rejection_is_not_offered_as_a_successor(office, school, work):
    (ada, ben, *_), (project, gable) = office, school
    again = ada.post(f"runs/{fed_by(ada, gable, work, project='School')}/rerun/", {"records": "current"}, 202)["id"]
    work()
    answer(ben, again, "accepted")
    assert len(succession.checked_reruns(Project.objects.get(pk=project))) == 1
    answer(ben, gable, "rejected", "No ties")
    assert not succession.checked_reruns(Project.objects.get(pk=project))
    [(_, state)] = succession.latest_reruns(
        Project.objects.get(pk=project), [Run.objects.get(pk=again).parent_id]
    ).values()
    assert state == "rests on a run that no longer holds"


@pytest.fixture
def corrected_chain(office, school, work):
    """Ada's wall feeds her room, and its brick has changed. Only she and Ben are in the project."""
    ada = office[0]
    ada.send("delete", f"projects/{school[0]}/members/eve/", status=204)
    brick = put(ada.user, new_library(ada.user, team=ada.user.groups.get()), "Clinker")
    wall = ada.run(inputs={"material": "Clinker"}, project="School")
    work()
    fed_by(ada, wall, work, project="School")
    put(ada.user, brick.library, "Clinker", BRICK | {"conductivity": 2}, row=brick)
    return f"/admin/impact/{brick.pk}/"


@pytest.mark.both_databases
def test_the_first_to_ask_is_the_author_of_all_reruns(office, corrected_chain, pages, work):
    ada, ben = (pages(each.user) for each in office[:2])
    assert "could check" not in ada.get(corrected_chain).text
    assert "Runs queued again: 2." in ada.post(corrected_chain, follow=True).text
    assert "Re-run them" not in ben.get(corrected_chain).text
    assert "Nothing was queued" in ben.post(corrected_chain, follow=True).text
    assert [row.user.username for row in WaitingRerun.objects.all()] == ["ada"]
    work()
    reruns = Run.objects.exclude(parent=None)
    assert [run.owner.username for run in reruns] == ["ada", "ada"]
    assert "Nobody but you can check it." in ben.get(reruns[0].get_absolute_url()).text
    for run in reruns:
        answer(office[1], run.pk, "accepted")


def test_a_rerun_that_nobody_could_check_is_warned_of_and_explained(office, corrected_chain, pages, work):
    ada, ben = (pages(each.user) for each in office[:2])
    assert "could check 2 of the re-runs: you would be the author, and ada gave" in ben.get(corrected_chain).text
    ben.post(corrected_chain)
    work()
    rerun = Run.objects.exclude(parent=None).earliest("created")
    assert "could check the re-run" in ben.get(rerun.parent.get_absolute_url()).text
    for page in (ada, ben):
        assert "ben is its author, and ada gave its inputs. If ada re-runs" in page.get(rerun.get_absolute_url()).text
    again = office[0].post(f"runs/{rerun.pk}/rerun/", {"records": "current"}, 202)["id"]
    work()
    answer(office[1], again, "accepted")


def test_generations_are_told_apart_and_a_check_leads_to_the_next(office, school, pages, work):
    (ada, ben, *_), (project, gable) = office, school
    line = [gable]
    for _ in range(2):
        line.append(ada.post(f"runs/{line[-1]}/rerun/", {"records": "current"}, 202)["id"])
        work()
    ada.run(project="School", title="Roof")
    work()
    ada.cover(line[1], superseded_by=line[2])
    current, _, old = pages(ada.user).get(f"/admin/projects/{project}/").text.partition("<h2>Superseded</h2>")
    assert [re.findall(r">(Gable[^<]*)</a>", part) for part in (current, old)] == [
        ["Gable (re-run 2)", "Gable"],
        ["Gable (re-run)"],
    ]
    address = Run.objects.get(pk=line[2]).get_absolute_url()
    assert "Next to check" not in pages(ben.user).get(address).text
    answered = pages(ben.user).post(address, {"verdict": "accepted"}, follow=True).text
    assert re.search(r"Next to check: <a [^>]*>Roof</a>", answered)
    assert not re.search(r"[ap]\.m\.", pages(ben.user).get(Run.objects.get(pk=line[1]).get_absolute_url()).text)
