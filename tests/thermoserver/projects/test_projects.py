"""Projects by name, their members, and moving and sharing runs."""

import pytest

from tests.records import EXAMPLES, new_library, put
from thermoserver.accounts import people
from thermoserver.accounts.models import User
from thermoserver.core.write_once import SealedError
from thermoserver.runs.models import Run

pytestmark = pytest.mark.both_databases


def test_a_new_name_makes_a_project_that_changes_nothing_for_a_program(office, work):
    ada, ben, eve, _ = office
    private, shared = ada.run(project="École  1"), ada.run(project="ÉCOLE 1", team="Façades")
    theirs = eve.run(project="école 1")
    work()
    [project] = ada.get("projects/")["results"]
    assert (project["name"], project["independent_check"], project["team"]) == ("École  1", False, None)
    assert project["members"] == [{"user": "ada", "role": "manager", "active": True}]
    assert (ada.sees(), ben.sees(), eve.sees()) == ({private, shared}, {shared}, {theirs})
    assert ben.get("runs/", project="école 1")["count"] == 1
    assert ben.get("projects/")["count"] == 0
    assert ben.cover(shared, title="Gable", project="Annex", checked=True, issued=True)["project"] == "Annex"
    assert ada.cover(private, issued=True)["issued_by"] == "ada"


def test_a_project_lists_its_runs_and_studies_together(office):
    ada, _, eve, _ = office
    project = ada.project(members={"eve": "viewer"}, number="27-014", client="The town")
    run, _ = ada.run(project="school", title="Gable"), ada.run(project="Other")
    study = {"calculator": "probe", "inputs": {}, "vary": {"x": [1, 2]}, "project": project}
    study = ada.post("studies/", study, 202)
    assert (study["project"], study["project_id"]) == ("School", project)
    assert [each["id"] for each in eve.get(f"projects/{project}/runs/")["results"]] == [study["id"], run]
    [found] = eve.get(f"projects/{project}/runs/", search="gable", brief="true")["results"]
    assert "inputs" not in found
    assert (eve.sees(), eve.get("studies/")["count"]) == ({run}, 1)
    assert (
        "engineer or manager"
        in eve.post("runs/", {"calculator": "probe", "inputs": {}, "project": "School"}, 403)["detail"]
    )


def test_a_run_that_is_seen_in_several_ways_is_counted_once(office):
    ada, ben, *_ = office
    ada.project(team="Façades")
    runs = {
        who.run(project=name, team=team) for who in (ada, ben) for name in ("School", "") for team in ("Façades", None)
    }
    ben.cover(archived := ada.run(project="School"), archived=True)
    assert len(ada.sees()) == len(ben.sees()) == 7
    assert ada.sees() | ben.sees() == runs - {archived}


def test_nobody_captures_a_name_by_making_its_user_a_member(office):
    ada, ben, eve, kim = office
    ada.cover(ada.run(project="School"), project="")
    lure = eve.project(members={"ada": "engineer", "kim": "engineer"})
    ada.run(project="School")
    assert eve.sees() == set()
    assert eve.sees() | {ada.run(project=lure)} == eve.sees()
    other = ben.project(members={"kim": "engineer"})
    refusal = kim.post("runs/", {"calculator": "probe", "inputs": {}, "project": "School"}, 400)["detail"]
    assert lure in refusal and other in refusal


def test_one_person_or_team_has_a_name_once(office):
    ada, ben, eve, _ = office
    ada.project(team="Façades")
    ada.post("projects/", {"name": " SCHOOL"}, 409)
    ben.post("projects/", {"name": "school", "team": "Façades"}, 409)
    eve.post("projects/", {"name": "School", "team": "Façades"}, 400)
    ada.send("patch", f"projects/{ada.project('Annex')}/", {"name": "school"}, 409)
    for bad in ({}, {"name": " "}, {"name": "a\0"}, {"name": "A", "independent_check": "no"}):
        eve.post("projects/", bad, 400)
    assert eve.get(f"projects/{eve.project()}/")["independent_check"] is True


def test_sharing_lies_beside_the_sealed_team(office, work):
    ada, ben, *_ = office
    private, shared = ada.run(), ada.run(team="Façades")
    work()
    ben.cover(shared, 403, team=None)
    ben.cover(shared, team="Façades")  # sending back what was read changes nothing
    ada.cover(private, 400, team="Roofs")
    assert [ada.cover(private, team="façades")[key] for key in ("team", "sealed_team")] == ["Façades", None]
    assert [ada.cover(shared, team=None)[key] for key in ("team", "sealed_team")] == [None, "Façades"]
    assert ben.sees() == {private} == {run["id"] for run in ada.get("runs/", team="Façades")["results"]}
    assert {ada.post(f"runs/{run}/verify/", {}, 200)["verdict"] for run in (private, shared)} == {"verified"}
    assert ada.post(f"runs/{shared}/rerun/", {}, 202)["team"] is None
    with pytest.raises(SealedError):
        Run.objects.all().refile(team=None)


def test_only_its_owner_or_a_manager_widens_who_sees_a_run(office):
    ada, ben, eve, kim = office
    run = ada.run(team="Façades")
    ben.project("Ben's", members={"eve": "viewer"})
    ben.cover(run, 403, project="Ben's")
    later = ben.project("Alone", independent_check=False)
    assert ben.cover(run, project="Alone")["project_id"] is None
    ben.post(f"projects/{later}/members/", {"user": "eve", "role": "viewer"})
    assert eve.sees() == set()

    kim.project(members={"ada": "engineer", "ben": "engineer"})
    kim.project("Annex", members={"eve": "viewer"})
    ada.cover(run, project="School")
    ben.cover(run, 403, project="")
    kim.cover(run, project="Annex", team=None)
    assert (ada.sees(), ben.sees(), eve.sees()) == ({run}, set(), {run})


def test_a_rerun_stays_in_its_project_only_if_its_maker_may_add_to_it(office):
    ada, ben, eve, _ = office
    project = ada.project(members={"ben": "engineer", "eve": "viewer"})
    run = ada.run(project="School")
    by_ben, by_eve = (who.post(f"runs/{run}/rerun/", {}, 202) for who in (ben, eve))
    assert [(each["project"], each["project_id"]) for each in (by_ben, by_eve)] == [
        ("School", project),
        ("School", None),
    ]
    assert ada.sees() == {run, by_ben["id"]}


def test_who_leaves_keeps_their_own_runs_and_the_project_keeps_them_too(office):
    ada, ben, eve, _ = office
    project = ada.project(team="Façades", members={"eve": "engineer"})
    adas, bens, eves = (who.run(project="School") for who in (ada, ben, eve))
    eve.send("delete", f"projects/{project}/members/eve/", status=204)
    ben.user.groups.clear()
    assert (ada.sees(), ben.sees(), eve.sees()) == ({adas, bens, eves}, {bens}, {eves})
    eve.get(f"projects/{project}/", 404)
    assert eve.run(project="School") not in ada.sees()


def test_a_role_of_ones_own_counts_before_the_teams(office):
    ada, ben, *_ = office
    project = ada.project(team="Façades", members={"ben": "viewer"})
    ben.run(403, project="School")
    ben.cover(ada.run(project="School", team="Façades"), 403, title="Mine")
    assert ben.get(f"projects/{project}/")["role"] == "viewer"


def test_a_project_keeps_an_active_manager(office, api):
    ada = office[0]
    project = ada.project(members={"ben": "manager"})
    User.objects.filter(username="ben").update(is_active=False)
    ada.send("delete", f"projects/{project}/members/ada/", status=400)
    ada.post(f"projects/{project}/members/", {"user": "ada", "role": "viewer"}, 400)
    ada.post(f"projects/{project}/members/", {"user": "eve", "role": "manager"})
    ada.send("delete", f"projects/{project}/members/ada/", status=204)
    ada.project()  # the name is hers to use again
    User.objects.filter(username="eve").update(is_active=False)
    root = api(people.add("root", "a long password", administrator=True))
    root.post(f"/api/v1/projects/{project}/members/", {"user": "kim", "role": "manager"})
    log = [line["text"] for line in office[3].get(f"projects/{project}/")["log"]]
    assert log[-3:] == ["Added eve as manager.", "Left the project.", "Added kim as manager."]


def test_a_member_sees_the_figures_that_were_used_and_nothing_more_of_the_library(office, work, pages):
    ada, _, eve, _ = office
    library, project = new_library(ada.user, "Private"), ada.project(members={"eve": "engineer"})
    tuff = put(ada.user, library, "Tuff", EXAMPLES["material"] | {"conductivity": 0.8125})
    put(ada.user, library, "Zeolite", EXAMPLES["material"])
    run = ada.run(project="School", inputs={"material": "Tuff"})
    plan = {"calculator": "probe", "inputs": {}, "vary": {"material": ["Tuff", "Zeolyte"]}, "project": "School"}
    study = ada.post("studies/", plan, 202)["id"]
    work()
    put(ada.user, library, "Tuff", EXAMPLES["material"] | {"conductivity": 0.4321}, "material", tuff)
    again = eve.post(f"runs/{run}/rerun/", {"records": "current"}, 202)
    assert again["resolved_inputs"]["material"]["conductivity"] == 0.8125
    eve.get(f"materials/{tuff.pk}/", 404)
    shown = [str(eve.get(route)) for route in (f"runs/{run}/", f"runs/{study}/", f"projects/{project}/standing/")]
    shown += [pages(eve.user).get(f"/admin/runs/run/{each}/change/").text for each in (run, study)]
    assert not [text for text in shown if "0.4321" in text or "Zeolite" in text]
    assert "has changed" in shown[2] and "has changed" in shown[3]


def test_only_an_empty_project_is_deleted_and_a_team_is_kept_by_what_names_it(office, pages):
    ada, *_ = office
    project = ada.project(team="Façades")
    ada.cover(run := ada.run(project="School"), team="Façades")
    root = pages(people.add("root", "a long password", administrator=True))
    told = root.post(f"/admin/accounts/team/{ada.user.groups.get().pk}/delete/", {"post": "yes"}).text
    assert "1 project" in told and "1 run" in told
    ada.send("delete", f"projects/{project}/", status=409)
    ada.cover(run, project="")
    ada.send("delete", f"projects/{project}/", status=204)


def test_the_commands(commands, ada, eve, work, queued):
    def as_(user, *words):
        return commands.json(*words, "--user", user)

    made = as_("ada", "project", "add", "School", "--client", "The town", "--number", "14", "--team", "Façades")
    assert [made[key] for key in ("client", "number", "team", "independent_check")] == [
        "The town",
        "14",
        "Façades",
        True,
    ]
    as_("ada", "project", "share", "school", "eve", "--role", "viewer")
    assert [(each["name"], each["role"]) for each in as_("eve", "project", "list")] == [("School", "viewer")]
    run = str(work(queued()).pk)
    as_("ada", "runs", "mark", run, "--project", "School", "--title", "Gable")
    as_("ada", "runs", "ask", run, "eve")
    assert "Waits for the check of eve." in commands.command("project", "show", "School", "--user", "ada").stdout
    as_("eve", "runs", "reject", run, "Too thin")
    as_("ada", "project", "set", "School", "--name", "Academy", "--no-independent-check")
    shown = as_("ada", "project", "show", "Academy")
    assert (shown["rejected"][0]["reason"], shown["runs"][0]["project"]) == ("Too thin", "Academy")
    assert as_("eve", "runs", "accept", run)["checked_by"] == "eve"
    assert len(as_("ada", "project", "unshare", "Academy", "eve")["members"]) == 1


def test_a_spelling_is_corrected_without_moving_the_run(office):
    ada = office[0]
    run = ada.run(project="school")
    corrected = ada.cover(run, project="School")
    [project] = ada.get("projects/")["results"]
    assert (corrected["project"], corrected["project_id"]) == ("School", project["id"])
    ada.post(f"projects/{project['id']}/members/", {"user": "ben"})
    assert [ada.cover(run, project=name)["project"] for name in ("SCHOOL", "school")] == ["School", "school"]
