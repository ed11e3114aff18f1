from argparse import ArgumentParser, BooleanOptionalAction
from typing import Any, get_args

from thermoserver.audit import cases, compare, rerun
from thermoserver.display import compared_rows, run_json
from thermoserver.display.run import when
from thermoserver.management import base, printing
from thermoserver.queue import endings
from thermoserver.review import checks, cover
from thermoserver.runs import title_blocks
from thermoserver.runs.log import log_of
from thermoserver.runs.models import Run


def _marks(run: Run) -> str:
    block = run.title_block
    marks = {"checked": block.checked, "issued": block.issued, "superseded": block.superseded_by_id}
    return ", ".join(name for name, mark in (marks | {"archived": block.archived}).items() if mark)


class Command(base.Command):
    help = "List runs and studies, or show, cancel, re-run, mark, check or compare them. The start of an id is enough."

    def add_arguments(self, parser: ArgumentParser) -> None:
        verbs = parser.add_subparsers(dest="verb", required=True)

        def verb(name: str, description: str) -> ArgumentParser:
            added: ArgumentParser = verbs.add_parser(name, help=description)
            self.add_common(added)
            if name != "list":
                added.add_argument("run")
            return added

        listing = verb("list", "The latest runs and studies.")
        listing.add_argument("--project")
        listing.add_argument("--archived", action="store_true", help="List the archive instead.")
        listing.add_argument("--limit", type=base.whole_number(1, 10_000), default=20)
        verb("show", "A run's result, log and comments.")
        verb("cancel", "Stop a queued or running run.")
        verb("rerun", "Calculate again.").add_argument("--records", choices=get_args(rerun.Records), default="original")
        verb("case", "Calculate one case of a study as a full run.").add_argument("case", type=int)
        verb("compare", "What differs between two runs.").add_argument("other")
        verb("comment", "Add a comment.").add_argument("text")
        ask = verb("ask", "Ask a member of its project or team to check it.")
        ask.add_argument("checker", metavar="USER")
        ask.add_argument("--note", default="")
        verb("accept", "Mark it as checked.").add_argument("reason", nargs="?", default="")
        verb("reject", "Send it back to its author.").add_argument("reason")
        mark = verb("mark", "Change the title, tags and marks that stand beside a run.")
        mark.add_argument("--title")
        mark.add_argument("--project", help='Move it to this project; "" takes it out of its own.')
        mark.add_argument("--team", help='Share it with this team; "" ends that.')
        mark.add_argument("--tag", action="append", dest="tags", metavar="TAG", help="May be repeated.")
        mark.add_argument("--superseded-by", metavar="RUN", help="An empty text withdraws the mark.")
        for name in ("checked", "issued", "archived"):
            mark.add_argument(f"--{name}", action=BooleanOptionalAction)

    def handle(self, *args: Any, **options: Any) -> None:
        if options["verb"] == "list":
            self._list()
            return
        user, run = self.acting_user(), self.find_run(options["run"])
        match options["verb"]:
            case "rerun":
                printing.report(self, printing.calculate(self, [rerun.with_records(user, run, options["records"])]))
                return
            case "case":
                prepared = rerun.of_case(user, run, options["case"])
                earlier = cases.opened(user, run, prepared)
                printing.report(
                    self, [earlier] if earlier and not earlier.is_open else printing.calculate(self, [prepared])
                )
                return
            case "compare":
                self._compare(run, self.find_run(options["other"]))
                return
            case "cancel":
                endings.cancel_or_refuse(run, user)
            case "comment":
                title_blocks.comment(user, run, title_blocks.CommentRequest.parse({"text": options["text"]}))
            case "ask":
                checks.ask(user, run, checks.CheckRequest.parse({key: options[key] for key in ("checker", "note")}))
            case "accept" | "reject" as verb:
                checks.answer(
                    user, run, checks.CheckAnswer.parse({"verdict": f"{verb}ed", "reason": options["reason"]})
                )
            case "mark":
                wanted = {name: options[name] for name in cover.CoverChange.model_fields if options[name] is not None}
                if "superseded_by" in wanted:
                    wanted["superseded_by"] = (
                        self.find_run(wanted["superseded_by"]).pk if wanted["superseded_by"] else None
                    )
                cover.change(user, run, cover.CoverChange.parse(wanted))
        self._show(run)

    def _list(self) -> None:
        runs = Run.objects.visible_to(self.acting_user()).archived(self.options["archived"])
        if self.options["project"]:
            runs = runs.of_project(self.options["project"])
        latest = runs.for_listing()[: self.options["limit"]]
        if self.options["json"]:
            self.print_json([run_json.listed(run) for run in latest])
        else:
            rows = (
                (str(r.pk)[:8], when(r.created), r.calculator, r.status, _marks(r), r.owner, r.title_block.project, r)
                for r in latest
            )
            self.table(["Id", "Submitted", "Calculator", "Status", "Marks", "Owner", "Project", "Title"], rows)

    def _show(self, run: Run) -> None:
        described = run_json.whole(run, self.acting_user())
        if self.options["json"]:
            self.print_json(described)
            return
        if self.options["verb"] == "show":
            printing.print_run(self, run)
        notices = [source["message"] for source in described["changed_sources"]]
        notices += [f"{comment['user']} wrote: {comment['text']}" for comment in described["comments"]]
        self.say("\n".join([*notices, (described["progress"] or {}).get("message", "")]))
        self.table(["Log", "", ""], ((when(e["time"]), e["user"] or "", e["text"]) for e in log_of(run)))

    def _compare(self, first: Run, second: Run) -> None:
        found = compare.compare(first, second)
        if self.options["json"]:
            self.print_json(found)
            return
        for part, compared in (("inputs", found["matched_inputs"]), ("values", found["values"])):
            rows = [row for row in compared_rows.rows(compared, "si") if row.differs]
            cells = ((row.name, row.first, row.second, row.difference, row.unit) for row in rows)
            self.table([f"{part.capitalize()} that differ", str(first), str(second), "Difference", ""], cells)
            self.say()
        cases, more = compared_rows.cases(found["cases"], "si")
        for case in cases:
            self.say(f"{case.case} is only in the {case.only_in} study." if case.only_in else f"{case.case}:")
            if case.rows:
                self.table([""] * 5, ((r.name, r.first, r.second, r.difference, r.unit) for r in case.rows))
        if more:
            self.say(f"{more} more cases differ less, or are in one study alone. --json lists them all.")
