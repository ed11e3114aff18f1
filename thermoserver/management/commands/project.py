from argparse import ArgumentParser, BooleanOptionalAction
from pathlib import Path
from typing import Any

from thermoserver.accounts.models import User
from thermoserver.display import project_json, run_json
from thermoserver.display.run import when
from thermoserver.management import base, project_files
from thermoserver.projects import access, editing, lookup, members
from thermoserver.projects.models import Project, Role
from thermoserver.review import filing, standing
from thermoserver.runs.models import Run


class Command(base.Command):
    help = "Add, load, list, show, change and share projects."

    def add_arguments(self, parser: ArgumentParser) -> None:
        verbs = parser.add_subparsers(dest="verb", required=True)

        def verb(name: str, description: str) -> ArgumentParser:
            added: ArgumentParser = verbs.add_parser(name, help=description)
            self.add_common(added)
            if name not in ("list", "load"):
                added.add_argument("project", metavar="NAME")
            return added

        add, change = verb("add", "Make a project, as its manager."), verb("set", "Change its details.")
        change.add_argument("--name")
        for each in (add, change):
            each.add_argument("--team", help='The team whose members are its engineers; "" for none.')
            each.add_argument("--client")
            each.add_argument("--number")
            each.add_argument(
                "--independent-check", action=BooleanOptionalAction, help="A new project demands one by default."
            )
        load = verb("load", "Make a project with its library and runs from a file. It can be repeated.")
        load.add_argument("file", metavar="FILE", help="Such as school/project.toml of `thermoserver examples`.")
        load.add_argument("--no-package", action="store_true", help="Issue none for an example, and so make no key.")
        verb("list", "The projects, and your role in each.")
        show = verb("show", "Its members, its latest runs, what waits for a check, and what is out of date.")
        show.add_argument("--limit", type=base.whole_number(1, 10_000), default=20, help="Of runs.")
        share, unshare = verb("share", "Add a member, or change their role."), verb("unshare", "Remove a member.")
        for each in (share, unshare):
            each.add_argument("member", metavar="USER")
        share.add_argument("--role", choices=Role.values, default=Role.ENGINEER.value)

    def handle(self, *args: Any, **options: Any) -> None:
        user, verb = self.acting_user(), options["verb"]
        details = {name: options[name] for name in editing.ProjectChange.model_fields if options.get(name) is not None}
        if verb == "list":
            self._list(user)
            return
        if verb == "load":
            self._load(user)
            return
        if verb == "add":
            project = editing.create(user, editing.ProjectRequest.parse(details | {"name": options["project"]}))
        else:
            project = lookup.existing(user, options["project"])
        match verb:
            case "set":
                filing.change_project(user, project, editing.ProjectChange.parse(details))
            case "share":
                wanted = members.ProjectMemberRequest.parse({"user": options["member"], "role": options["role"]})
                members.set_member(user, project, wanted)
            case "unshare":
                members.remove_member(user, project, options["member"])
            case "show":
                self._show(user, project)
                return
        if options["json"]:
            self.print_json(project_json.whole(project, user))
        else:
            self._describe(user, project)

    def _load(self, user: User) -> None:
        description, as_json = project_files.read(Path(self.options["file"])), self.options["json"]
        say = self.stderr.write if as_json else self.say
        try:
            loaded = project_files.load_aloud(
                user, description, lambda text: say(base.printable(text)), with_package=not self.options["no_package"]
            )
        except KeyboardInterrupt:
            self.stderr.write("\nStopped. The finished steps are kept, and loading again goes on from there.")
            raise
        if as_json:
            steps, package = {name: run.pk for name, run in loaded.runs.items()}, loaded.package and loaded.package.pk
            self.print_json(project_json.whole(loaded.project, user) | {"steps": steps, "package": package})
        else:
            self._describe(user, loaded.project)

    def _list(self, user: User) -> None:
        listed = [project_json.listed(project, user) for project in access.projects(user).select_related("team")]
        if self.options["json"]:
            self.print_json(listed)
            return
        columns = ("name", "number", "client", "team", "role", "id")
        self.table([name.capitalize() for name in columns], ([each[name] or "" for name in columns] for each in listed))

    def _describe(self, user: User, project: Project) -> None:
        people = project_json.listed(project, user)["members"]
        facts = {
            "Number": project.number,
            "Client": project.client,
            "Team": project.team,
            "Members": ", ".join(f"{m['user']} ({m['role']}{'' if m['active'] else ', deactivated'})" for m in people),
            "Independent check": "demanded" if project.independent_check else "not demanded",
        }
        self.say(f"{project.name}: project {project.pk}")
        self.table(["", ""], ((label, fact) for label, fact in facts.items() if fact))

    def _show(self, user: User, project: Project) -> None:
        found = standing.of_project(user, project)
        runs = Run.objects.visible_to(user).filter(project=project).archived(False)
        latest = runs.for_listing(brief=True)[: self.options["limit"]]
        if self.options["json"]:
            listed = [run_json.listed(run, brief=True) for run in latest]
            self.print_json(project_json.whole(project, user) | found.to_dict() | {"runs": listed})
            return
        self._describe(user, project)
        notes = [
            *((check.run, f"Waits for the check of {check.checker}.") for check in found.waiting),
            *((check.run, f"Rejected by {check.checker}: {check.reason}") for check in found.rejected),
            *((run, f"Out of date. {' '.join(reasons)}") for run, reasons in found.out_of_date),
        ]
        if notes:
            self.say()
            self.table(["Id", "Title", "Needs attention"], ((str(run.pk)[:8], run, note) for run, note in notes))
        if not found.is_complete:
            self.say("There may be more: only the latest runs were examined.")
        self.say()
        rows = ((str(r.pk)[:8], when(r.created), r.calculator, _state(r), r.owner, r) for r in latest)
        self.table(["Id", "Submitted", "Calculator", "Status", "Owner", "Title"], rows)


def _state(run: Run) -> str:
    block = run.title_block
    marks = {"superseded": block.superseded_by_id, "issued": block.issued, "checked": block.checked}
    return next((mark for mark, is_set in marks.items() if is_set), str(run.status))
