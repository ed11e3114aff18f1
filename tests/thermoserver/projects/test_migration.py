"""The project names of earlier releases become projects, and nobody sees a run that they could not see before."""

import pytest
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from thermoserver.accounts.models import User
from thermoserver.backup import restore
from thermoserver.projects import lookup
from thermoserver.projects.models import Project
from thermoserver.runs.models import Run

RUNS = [
    ("ada", None, "School"),
    ("ada", "Façades", "School"),
    ("ada", "Roofs", "SCHOOL"),
    ("ben", "Façades", "School"),
    ("ben", None, "school"),
    ("eve", None, "School"),
    ("eve", "Façades", "Straße"),  # she has left that team
    ("eve", None, "STRASSE"),
    ("kim", None, "E\u0301cole"),
    ("kim", None, "École"),
    ("kim", None, " "),
    ("kim", "Roofs", ""),
]
TEAMS = {"ada": ["Façades", "Roofs"], "ben": ["Façades"], "eve": [], "kim": ["Roofs"]}


@pytest.mark.slow
def test_awkward_names(django_db_blocker, settings, tmp_path):
    settings.DATA_FOLDER = tmp_path
    with django_db_blocker.unblock(), restore._scratch_database():
        executor = MigrationExecutor(connection)
        old = executor.migrate([("accounts", "0007_letterheads"), ("runs", "0009_packed_results")]).apps.get_model
        teams = {name: old("auth.Group").objects.create(name=name) for name in ("Façades", "Roofs")}
        users = {name: old("accounts.User").objects.create(username=name) for name in TEAMS}
        for name, user in users.items():
            user.groups.set(teams[team] for team in TEAMS[name])
        ids = [old("runs.Run").objects.create(owner=users[owner], team=teams.get(team)).pk for owner, team, _ in RUNS]
        for pk, (*_, text) in zip(ids, RUNS, strict=True):
            old("runs.TitleBlock").objects.create(run_id=pk, project=text)
        call_command("migrate", verbosity=0)

        for user in User.objects.all():
            saw = {
                pk
                for pk, (by, team, _) in zip(ids, RUNS, strict=True)
                if by == user.username or team in TEAMS[user.username]
            }
            assert set(Run.objects.visible_to(user).values_list("pk", flat=True)) == saw
            assert Run.objects.count_listed(user, studies=False) == len(saw)
        assert [Run.objects.get(pk=pk).title_block.project for pk in ids] == [text for *_, text in RUNS]
        made = {(each.founder.username, each.name): each.runs.count() for each in Project.objects.all()}
        assert made == {
            ("ada", "School"): 3,
            ("ben", "School"): 2,
            ("eve", "School"): 1,
            ("eve", "Straße"): 2,
            ("kim", "E\u0301cole"): 2,
        }
        for project in Project.objects.all():
            assert (project.team, project.independent_check, project.members.get().user) == (
                None,
                False,
                project.founder,
            )
            assert lookup.find(project.founder, project.name.upper()) == project
