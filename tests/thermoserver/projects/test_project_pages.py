"""The forms of projects and checks, also when they were opened before somebody else's change."""

import html
import json
import re

from thermoserver.runs.models import Run


def seen_on(page):
    return html.unescape(re.findall(r'name="seen" value="([^"]*)"', page.text)[-1])


def test_the_run_form_tells_namesakes_apart_and_keeps_what_it_refuses(office, pages):
    ada, _, eve, kim = office
    ada.run(project="School")
    theirs = eve.project(members={"ada": "engineer", "kim": "viewer"})
    form = "/admin/runs/run/add/?calculator=probe"
    assert 'value="School (eve)" ' in pages(ada.user).get(f"{form}&project={theirs}").text
    pages(ada.user).post(form, {"inputs": "{}", "project": "School (eve)"})
    [run] = eve.sees()
    refused = pages(kim.user).post(form, {"inputs": "{}", "project": "School", "title": "Typed"}).text
    assert "may add runs to it" in refused and 'value="Typed"' in refused
    assert "project" not in (again := pages(kim.user).get(f"/admin/runs/run/add/?from={run}").context["form"]).errors
    assert again.initial["project"] == ""


def test_a_member_gathers_their_own_runs_of_that_name(office, pages, work):
    ada, ben, *_ = office
    first, issued = ben.run(project="school"), ben.run(project="school")
    work()
    ben.cover(issued, issued=True)
    project, client = ada.project(members={"ben": "engineer"}), pages(ben.user)
    seen = seen_on(client.get(f"/admin/projects/{project}/"))
    second = ben.run(project="School")
    assert "none was moved" in client.post(f"/admin/projects/{project}/gather/", {"seen": seen}, follow=True).text
    client.post(f"/admin/projects/{project}/gather/", {"seen": seen_on(client.get(f"/admin/projects/{project}/"))})
    assert ada.sees() == {first, second}
    assert Run.objects.get(pk=first).title_block.project == "School"
    assert ben.run(project="School") in ada.sees()


def test_an_old_page_undoes_nobodys_work(office, pages, work):
    ada, ben, eve, _ = office
    project = ada.project(members={"ben": "manager", "eve": "engineer"})
    run, client = ada.run(project="School", title="Gable"), pages(ben.user)
    work()
    edit, people, page = (
        f"/admin/projects/{project}/edit/",
        f"/admin/projects/{project}/members/",
        f"/admin/runs/run/{run}/change/",
    )
    seen = {address: seen_on(client.get(address)) for address in (edit, people, page)}
    ada.send("patch", f"projects/{project}/", {"client": "The town", "independent_check": False})
    eve.post(f"runs/{run}/verdict/", {"verdict": "rejected", "reason": "No"}, 200)
    ada.send("delete", f"projects/{project}/members/eve/", status=204)

    client.post(edit, json.loads(seen[edit]) | {"number": "14", "seen": seen[edit]})
    client.post(people, {"user": "eve", "role": "viewer", "seen": seen[people]})
    refused = client.post(page, {"verdict": "accepted", "reason": "As typed", "seen": seen[page]}).text
    now = ada.get(f"projects/{project}/")
    assert [now["number"], now["client"], now["independent_check"], len(now["members"])] == ["14", "The town", False, 2]
    assert "in the meantime" in refused and "As typed" in refused
    assert ada.get(f"runs/{run}/")["checked"] is None

    ada.cover(run, issued=True)
    assert "keeps its title" in client.post(page, {"do": "cover", "title": "Roof", "project": "School"}).text
