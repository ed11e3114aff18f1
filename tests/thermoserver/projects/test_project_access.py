"""Every role against every route that leads to a project or a run. One that is not listed here fails the first test."""

import re
from collections import namedtuple

import pytest
from django.db import transaction
from django.test import Client

from tests.materials.test_access import patterns, text_of
from thermoserver.accounts import people
from thermoserver.packages import issue
from thermoserver.projects import editing, members
from thermoserver.projects.models import Event, Project
from thermoserver.review import checks, cover
from thermoserver.runs.models import Entry, Job, Package, PackagePiece, Run
from thermoserver.runs.submit import RunRequest, StudyRequest, submit

NONE, VIEW, WORK, MANAGE = range(4)
ROLES = {
    "stranger": NONE,
    "former manager": NONE,
    "teammate of the author": NONE,
    "member of a team that it is no longer shared with": NONE,
    "viewer": VIEW,
    "engineer": WORK,
    "engineer through a team": WORK,
    "manager": MANAGE,
    "administrator": MANAGE,
}
SECRET = b"zeolit"

Case = namedtuple("Case", "needs body query shows reply acts", defaults=(None, "", False, None, None))
"""As in the libraries' matrix. `acts`: whether it stores something, if the method does not tell."""
READ = Case(VIEW, shows=True)


def listing(query=""):
    return Case(VIEW, None, query, True, 200)


CASES = {
    "GET api/projects/": [listing(), listing("search=zeo")],
    "POST api/projects/": [Case(NONE, {"name": "Mine"})],
    "GET api/projects/ID/": [READ],
    "PATCH api/projects/ID/": [Case(MANAGE, {"client": "New"}), Case(MANAGE, {"independent_check": False})],
    "DELETE api/projects/ID/": [Case(MANAGE)],
    "GET api/projects/ID/members/": [Case(VIEW)],
    "POST api/projects/ID/members/": [Case(MANAGE, {"user": "eve", "role": "manager"})],
    "DELETE api/projects/ID/members/NAME/": [Case(MANAGE)],
    "GET api/projects/ID/runs/": [READ],
    "GET api/projects/ID/standing/": [READ],
    "GET api/projects/ID/packages/": [READ],
    "POST api/projects/ID/packages/": [Case(WORK, {"revision": "C"})],
    "GET api/packages/": [listing()],
    "GET api/packages/ID/": [READ],
    "POST api/packages/ID/cancel/": [Case(WORK, {})],
    "GET api/packages/ID/export/FORMAT/": [READ],
    "GET api/checks/": [Case(NONE)],
    "GET api/RUNS/": [listing(), listing("project={project}"), listing("search=zeo")],
    "GET api/RUNS/export/": [listing(), Case(VIEW, None, "project={project}", True, 400), listing("words=zeo")],
    "POST api/RUNS/": [],  # a stranger's name is merely new: see test_projects.py
    "GET api/RUNS/ID/": [READ],
    "POST api/RUNS/ID/cancel/": [Case(WORK, {})],
    "POST api/RUNS/ID/rerun/": [Case(VIEW, {})],
    "POST api/RUNS/ID/verify/": [Case(VIEW, {})],
    "POST api/RUNS/ID/comments/": [Case(VIEW, {"text": "Why?"})],
    "PATCH api/RUNS/ID/cover/": [
        *(Case(WORK, body) for body in ({"title": "New"}, {"tags": ["a"]}, {"archived": True}, {"checked": True})),
        *(Case(WORK, body) for body in ({"issued": True}, {"superseded_by": "{open}"})),
        *(Case(MANAGE, body) for body in ({"project": "New"}, {"project": ""}, {"team": "Guests"})),
    ],
    "POST api/RUNS/ID/checks/": [Case(WORK, {"checker": "max"})],
    "DELETE api/RUNS/ID/checks/NAME/": [Case(MANAGE)],
    "POST api/RUNS/ID/verdict/": [Case(WORK, {"verdict": "rejected", "reason": "No"})],
    "GET api/RUNS/ID/compare/OTHER/": [Case(VIEW)],
    "GET api/RUNS/ID/export/FORMAT/": [READ],
    "GET api/RUNS/ID/tables/NAME/": [READ],
    "POST api/RUNS/ID/cases/CASE/": [Case(VIEW, {})],
    "GET admin/": [Case(NONE)],
    "GET admin/search/": [listing("q=zeo")],
    "GET admin/projects/": [listing(), listing("q=zeo"), listing("name={project}")],
    "GET admin/projects/add/": [Case(NONE)],
    "POST admin/projects/add/": [Case(NONE, {"name": "Mine"})],
    "GET admin/projects/ID/": [READ],
    "GET admin/projects/ID/edit/": [Case(MANAGE)],
    "POST admin/projects/ID/edit/": [Case(MANAGE, {"name": "New"})],
    "POST admin/projects/ID/delete/": [Case(MANAGE, {})],
    "GET admin/projects/ID/members/": [READ],
    "POST admin/projects/ID/members/": [Case(MANAGE, {"user": "eve"}), Case(MANAGE, {"user": "sam", "remove": "on"})],
    "POST admin/projects/ID/gather/": [Case(WORK, {}, acts=False)],
    "POST admin/projects/ID/supersede/": [Case(WORK, {}, acts=False)],
    "GET admin/projects/ID/packages/add/": [Case(WORK, shows=True)],
    "POST admin/projects/ID/packages/add/": [
        Case(WORK, {"title": "T", "revision": "C", "units": "si", "runs": "{run}"})
    ],
    "GET admin/packages/ID/": [READ],
    "GET admin/packages/ID/progress/": [Case(VIEW)],
    "POST admin/packages/ID/cancel/": [Case(WORK, {})],
    "GET admin/RUNS/": [listing(), listing("project={project}"), listing("q=zeo")],
    "GET admin/RUNS/add/": [
        Case(VIEW, None, "from={run}", True),
        Case(NONE, None, "calculator=probe&project={project}"),
    ],
    "GET admin/RUNS/ID/": [READ],
    "GET admin/RUNS/ID/change/": [READ, Case(VIEW, None, "offer=supersede", True)],
    "POST admin/RUNS/ID/change/": [
        Case(VIEW, {"do": "comment", "text": "Why?"}),
        Case(WORK, {"do": "cover", "title": "New", "project": "Zeolith"}),
        *(Case(WORK, {"do": mark}) for mark in ("checked", "issued", "archived")),
        Case(WORK, {"do": "cancel"}, acts=False),
        Case(WORK, {"do": "ask", "checker": "max"}),
        Case(WORK, {"verdict": "rejected", "reason": "No"}),
        Case(WORK, {"successor": "{open}"}),
        Case(MANAGE, {"team": "Guests"}),
        Case(MANAGE, {"end_request": "sam"}),
    ],
    "GET admin/RUNS/ID/history/": [READ],
    "GET admin/RUNS/ID/progress/": [Case(VIEW)],
    "GET admin/RUNS/ID/compare/": [Case(VIEW, None, "with={run}", True)],
    "GET admin/RUNS/ID/delete/": [],  # refused to all
}
Route = namedtuple("Route", "name is_study address")
_COLLECTIONS = {
    "api/v1/projects/": "api/projects/",
    "api/v1/packages/": "api/packages/",
    "admin/packages/": "admin/packages/",
    "api/v1/checks/": "api/checks/",
    "api/v1/runs/": "api/RUNS/",
    "api/v1/studies/": "api/RUNS/",
    "admin/projects/": "admin/projects/",
    "admin/runs/run/": "admin/RUNS/",
    "admin/runs/study/": "admin/RUNS/",
    "admin/search/": "admin/search/",
}
_PARTS = {"name": "NAME", "checker": "NAME", "other": "OTHER", "extension": "FORMAT", "case": "CASE"}


def routes():
    yield Route("GET admin/", False, "/admin/")
    for text, view in patterns():
        text = re.sub(r"\(\?P<(\w+)>[^)]*\)|<[\w:]+>", lambda part: _PARTS.get(part[1], "ID"), text)
        if start := next((start for start in _COLLECTIONS if text.startswith(start)), None):
            name = _COLLECTIONS[start] + text.removeprefix(start)
            listed = {method for method in ("get", "post") if f"{method.upper()} {name}" in CASES}
            methods = set(getattr(view, "actions", listed or ["get"])) - {"head"}
            yield from (Route(f"{method.upper()} {name}", "stud" in start, f"/{text}") for method in sorted(methods))


def test_every_route_is_listed():
    assert {route.name for route in routes()} == CASES.keys()


class World:
    """Olga's project, with a run and a study that Tom has checked and Sam is asked to, and one of each still open."""

    def __init__(self, role, work):
        olga, sam, tom, _ = (people.add(name, "password", teams=["Authors"]) for name in ("olga", "sam", "tom", "max"))
        teams = ["Guests", *["Authors"] * role.startswith("teammate")]
        self.user = people.add("uma", "password", teams=teams, administrator=role == "administrator")
        olga.groups.add(self.user.groups.get(name="Guests"))
        team = "Guests" if role.endswith("through a team") else None
        self.project, self.empty = (
            editing.create(olga, editing.ProjectRequest(name=name, team=team)) for name in ("Zeolith", "Zeolith 2")
        )
        roles = {"sam": "viewer", "tom": "engineer", "max": "viewer"}
        roles |= {"uma": given[1]} if (given := re.fullmatch("(?:former )?(viewer|engineer|manager)", role)) else {}
        for project in (self.project, self.empty):
            for name, each in roles.items():
                members.set_member(olga, project, members.ProjectMemberRequest(user=name, role=each))
            if role.startswith("former"):
                members.remove_member(olga, project, "uma")
        fields = {"calculator": "probe", "inputs": {}, "title": "Zeolite", "project": "Zeolith", "team": "Guests"}
        requests = RunRequest.parse(fields), StudyRequest.parse(fields | {"vary": {"x": [1, 2]}})
        self.done = [submit(olga, request) for request in requests]
        work(*self.done, issued := submit(olga, requests[0]))
        self.open = [submit(olga, request) for request in requests]
        for run in (*self.done, *self.open):
            cover.change(olga, run, cover.CoverChange(team=None))
        for run in self.done:
            cover.change(tom, run, cover.CoverChange(checked=True))
            checks.ask(olga, run, checks.CheckRequest(checker=sam.username))
        # Of runs of their own, since what is issued keeps its title.
        cover.change(olga, issued, cover.CoverChange(team=None))
        cover.change(tom, issued, cover.CoverChange(checked=True))
        self.packages = [issue.issue(olga, self.project, issue.PackageRequest(runs=[issued.pk])) for _ in "AB"]
        PackagePiece.objects.create(package=self.packages[0], content=b"Zeolite")
        self.packages[0].jobs.all().delete()
        Package.objects.filter(pk=self.packages[0].pk).update_open(status="succeeded")

    def address(self, route):
        run = (self.open if "cancel" in route.name else self.done)[route.is_study]
        deletes = route.name in ("DELETE api/projects/ID/", "POST admin/projects/ID/delete/")
        subject = run if "RUNS" in route.name else self.empty if deletes else self.project
        parts = {"ID": subject.pk, "OTHER": run.pk, "NAME": "sam", "FORMAT": "json", "CASE": 0}
        if "/tables/" in route.name:
            parts["NAME"] = "about"
        if re.search(r" \w+/packages/", route.name):
            parts |= {"ID": self.packages["cancel" in route.name].pk, "FORMAT": "pdf"}
        return re.sub("[A-Z]{2,}", lambda part: str(parts[part[0]]), route.address)

    def filled(self, value):
        if isinstance(value, dict):
            return {key: self.filled(each) for key, each in value.items()}
        ids = {"project": self.project.pk, "run": self.done[0].pk, "open": self.open[0].pk}
        return value.format(**ids) if isinstance(value, str) else value


def footprint():
    return [model.objects.count() for model in (Project, Event, Run, Entry, Job)]


@pytest.mark.slow
@pytest.mark.parametrize("role", ROLES)
def test_each_role_gets_what_it_allows_and_no_more(role, api, pages, eve, probes, work):
    world, right, wrong = World(role, work), ROLES[role], []
    clients, before = {"api": api(world.user), "admin": pages(world.user)}, footprint()
    for route in routes():
        method, side = re.match(r"(\w+) (\w+)", route.name).groups()
        # Runs and studies share their code, so one role meets both. Verifying would start a process.
        is_repeat = route.is_study and "CASE" not in route.name and role != "stranger"
        for case in [] if is_repeat or ("verify" in route.name and right) else CASES[route.name]:
            address, options = f"{world.address(route)}?{world.filled(case.query)}", {"follow": side == "admin"}
            with transaction.atomic():
                reply = getattr(clients[side], method.lower())(address, world.filled(case.body), **options)
                changed = footprint() != before
                transaction.set_rollback(True)
            told = SECRET in text_of(reply)
            if right >= case.needs:
                acts = method != "GET" if case.acts is None else case.acts
                sound = reply.status_code < 300 and changed == acts and (told or not case.shows)
            else:
                sound = reply.status_code == (case.reply or (403 if right else 404)) and not changed
            if not sound or (right == NONE and told):
                wrong.append((route, case.query or case.body, reply.status_code, f"{changed=} {told=}"))
    assert not wrong, "\n".join(map(str, wrong))


def test_nobody_gets_anything_without_signing_in(db, probes, work):
    world, client = World("stranger", work), Client()
    for route in routes():
        reply = client.generic(route.name.split()[0], world.address(route))
        assert reply.status_code == 401 or "/admin/login/" in reply.url, route
