"""`project load`, with a calculator that squares a number."""

import pytest

from thermoserver.accounts import people
from thermoserver.accounts.models import User
from thermoserver.loading import load
from thermoserver.management import project_files
from thermoserver.packages import issue
from thermoserver.projects import members
from thermoserver.projects.models import Project
from thermoserver.queue import package_endings
from thermoserver.runs import submit
from thermoserver.runs.models import Check, Package, Run

PROJECT = """
name = "Example squares"
library = { name = "Site", files = ["library.json"] }
steps = [
    { name = "first", calculator = "probe", file = "first.toml" },
    { name = "second", calculator = "probe", file = "second.toml" },
]
"""
FILES = {
    "project.toml": PROJECT,
    "first.toml": 'x = 3\nmaterial = "Adobe block"',
    "second.toml": 'x = { from_run = "first", value = "square" }',
    "library.json": """{"format": "thermoserver-library", "version": 1,
        "records": [{"kind": "material", "name": "Adobe block",
                     "conductivity": 0.7, "density": 1600, "specific_heat": 900}]}""",
}
LOAD = ("project", "load", "job/project.toml")


@pytest.fixture
def job(tmp_path, child, probes, monkeypatch):
    """The folder of the files. All loads share one calculating child."""

    class Shared:
        def __init__(self, **_):
            pass

        def __enter__(self):
            return child()

        def __exit__(self, *_):
            pass

    monkeypatch.setattr(project_files, "Supervisor", Shared)
    (folder := tmp_path / "job").mkdir()
    for name, text in FILES.items():
        (folder / name).write_text(text)
    return folder


def square(loaded, step):
    return Run.objects.get(pk=loaded["steps"][step]).result["values"]["square"]


@pytest.mark.both_databases
def test_a_second_load_keeps_runs_and_corrections_and_calculates_what_was_edited(commands, job):
    loaded = commands.json(*LOAD)
    assert square(loaded, "second") == 81
    assert not (Check.objects.exists() or Package.objects.exists())

    commands.command("record", "change", "Site/Adobe block", "--set", "conductivity=0.9")
    said = commands.command(*LOAD).stdout
    assert "its files differ in 'Adobe block'" in said
    assert (said.count("Reused run"), said.count("Out of date"), said.count("Calculated")) == (2, 2, 0)
    assert (Run.objects.count(), Project.objects.count()) == (2, 1)

    (job / "first.toml").write_text(FILES["first.toml"].replace("3", "2"))
    again = commands.json(*LOAD)
    assert square(again, "second") == 16
    assert Run.objects.get(pk=again["steps"]["first"]).result["values"]["conductivity"] == 0.9

    (job / "first.toml").write_text(FILES["first.toml"])
    said = commands.command(*LOAD).stdout
    assert f"as it was edited. Run {again['steps']['first'][:8]} stays" in said
    assert "as a step that feeds it has a newer run" in said
    assert Run.objects.latest("created").result["values"]["square"] == 81


@pytest.mark.both_databases
def test_a_load_builds_on_the_runs_that_have_replaced_its_own(commands, job):
    first = commands.json(*LOAD)["steps"]
    commands.command("record", "change", "Site/Adobe block", "--set", "conductivity=0.9")
    reruns = {each["id"]: each["rerun"] for each in commands.json("impact", "Site/Adobe block", "--rerun")["runs"]}
    assert commands.json(*LOAD)["steps"] == {step: reruns[run] for step, run in first.items()}

    by_hand = commands.json("run", "probe", "-", "--project", "Example squares", "--title", "first", stdin="x = 5")[
        "id"
    ]
    assert f"Run {by_hand[:8]} has the same title and is newer" in commands.command(*LOAD).stdout
    commands.command("runs", "mark", reruns[first["first"]], "--superseded-by", by_hand)
    loaded = commands.json(*LOAD)
    assert (loaded["steps"]["first"], square(loaded, "second")) == (by_hand, 625)
    assert commands.json(*LOAD)["steps"] == loaded["steps"]


def test_a_fed_step_may_be_superseded_by_a_run_with_a_typed_value(commands, job):
    steps = commands.json(*LOAD)["steps"]
    typed = commands.json("run", "probe", "-", "--project", "Example squares", stdin="x = 5")["id"]
    commands.command("runs", "mark", steps["second"], "--superseded-by", typed)
    assert commands.json(*LOAD)["steps"] == steps | {"second": typed}


@pytest.mark.both_databases
def test_a_load_that_died_goes_on_where_it_was(commands, job, monkeypatch):
    def die(user, prepared, *_):
        submit.accept(user, prepared)
        raise SystemExit(9)

    with monkeypatch.context() as patch:
        patch.setattr(project_files, "run_now", die)
        commands.command(*LOAD, code=9)
    left, description = Run.objects.get(), project_files.read(job / "project.toml")
    assert load.is_due(description)
    assert square(commands.json(*LOAD), "second") == 81
    left = Run.objects.get(pk=left.pk)
    assert (left.status, left.title_block.archived) == ("cancelled", True)


def test_a_first_start_finishes_the_example_that_it_began_but_adds_none_to_other_work(commands, job):
    def work():
        return submit.submit(people.first_administrator(), submit.RunRequest(calculator="probe", inputs={}))

    (job / "project.toml").write_text("example = true" + PROJECT)
    (job / "second.toml").write_text('fault = "refuse"')
    commands.command(*LOAD, code=2)
    work()
    assert load.is_due(project_files.read(job / "project.toml"))

    (job / "second.toml").write_text("x = 2")
    commands.command(*LOAD, "--no-package")
    assert not load.is_due(project_files.read(job / "project.toml"))

    project = Project.objects.get()
    asked = issue.PackageRequest.parse({"runs": [run.pk for run in project.runs.filter(status="succeeded")]})
    package = issue.issue(project.founder, project, asked)
    assert load.is_due(project_files.read(job / "project.toml"))
    package_endings.cancel(package)
    assert load.is_due(project_files.read(job / "project.toml"))

    (job / "project.toml").write_text(PROJECT.replace("squares", "cubes"))
    commands.command(*LOAD)
    assert not load.is_due(project_files.read(job / "project.toml"))


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("project.toml", '"second.toml"', '"gone.toml"', "step 'second' (gone.toml): Cannot read"),
        ("project.toml", 'name = "second"', 'name = "first"', "steps.1.name: An earlier step is called 'first' too"),
        ("project.toml", '"probe"', '"prob"', "step 'first' (first.toml)"),
        ("project.toml", '"second.toml"', '"second.toml", study = { team = "All" }', "study: team: Unknown key"),
        ("project.toml", '"Example squares"', '"Town hall"\nexample = true', "must begin with “Example”"),
        ("project.toml", "steps", 'checker = "ada"\nsteps', "checker: Unknown key"),
        ("second.toml", '"first"', '"frist"', "step 'second' (second.toml): from_run: 'frist' is no earlier step"),
        ("second.toml", "}", "", "step 'second' (second.toml): Bad TOML"),
        ("library.json", "0.7", "-1", "project.toml, library"),
    ],
)
def test_a_slip_names_its_file_and_step_and_nothing_is_stored(commands, job, file, old, new, message):
    (job / file).write_text(FILES[file].replace(old, new, 1))
    refusal = commands.command(*LOAD, code=2).stderr
    assert refusal.startswith("job/project.toml")
    assert message in refusal
    assert not Project.objects.exists()


def test_a_step_that_fails_stops_the_load(commands, job):
    (job / "first.toml").write_text('fault = "refuse"')
    refusal = commands.command(*LOAD, code=2).stderr
    assert "step 'first' (first.toml)" in refusal
    assert "This cannot be done." in refusal
    assert Run.objects.count() == 1


def test_only_one_load_goes_at_a_time(commands, job):
    with load.alone():
        assert "Another project is being loaded" in commands.command(*LOAD, code=2).stderr


def test_an_example_is_checked_in_no_persons_name_and_not_signed_with_an_offices_key(commands, job, settings):
    (job / "project.toml").write_text("example = true" + PROJECT)
    people.first_administrator()
    namesake = people.add("example-checker", "a long password")
    assert "Somebody uses the account" in commands.command(*LOAD, code=2).stderr
    assert not Check.objects.exists()

    namesake.delete()
    settings.SIGNING_KEY_FILE = str(job / "office.p12")
    assert "No package is issued" in commands.command(*LOAD).stdout
    checker = User.objects.get(username="example-checker")
    assert not (checker.is_active or checker.has_usable_password())
    assert checker.get_full_name() == "no person"
    assert list(Check.objects.values_list("checker", "verdict")) == [(checker.pk, "accepted")] * 2
    assert not Package.objects.exists()
    run = Run.objects.first().pk
    assert "is no person" in commands.command("runs", "mark", run, "--issued", code=2).stderr


def test_an_examples_check_does_not_pass_for_that_of_real_work(commands, job):
    (job / "project.toml").write_text("example = true" + PROJECT)
    first, second = commands.json(*LOAD, "--no-package")["steps"].values()
    commands.command("project", "add", "Town hall", "--no-independent-check")
    commands.command("runs", "mark", second, "--project", "Town hall")
    assert "is no person" in commands.command("runs", "mark", second, "--issued", code=2).stderr

    commands.command("project", "set", "Example squares", "--name", "Library")
    assert "is no person" in commands.command("runs", "mark", first, "--issued", code=2).stderr
    commands.command("package", "Library", "a.pdf", code=2)
    commands.command("user", "add", "ben")
    commands.command("project", "share", "Library", "ben")
    commands.command("runs", "accept", first, "--user", "ben")
    commands.command("runs", "mark", first, "--issued")


def test_an_example_loads_again_after_its_checker_was_removed(commands, job):
    (job / "project.toml").write_text("example = true" + PROJECT)
    commands.command(*LOAD, "--no-package")
    members.remove_member(people.first_administrator(), Project.objects.get(), "example-checker")
    (job / "second.toml").write_text("x = 2")
    second = commands.json(*LOAD, "--no-package")["steps"]["second"]
    assert Check.objects.get(run=second).checker.username == "example-checker"


def test_an_example_does_not_take_over_a_real_project(commands, job):
    (job / "project.toml").write_text("example = true" + PROJECT)
    commands.command("project", "add", "Example squares")
    assert "was not made as an example" in commands.command(*LOAD, code=2).stderr
    assert not (Run.objects.exists() or User.objects.filter(username="example-checker").exists())
