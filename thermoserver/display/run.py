"""What pages and reports say about a run, besides its result."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from typing import Any

from django.db.models import Q
from django.utils import timezone

from calculators import paths, registry
from calculators.quantities import Kind
from thermoserver.core.numbers import Scale
from thermoserver.display.phrases import Phrases, figure
from thermoserver.display.result import ColumnView, ResultView, TableView, spelled_out
from thermoserver.display.study_view import StudyView
from thermoserver.review.issuing import standing_rejection
from thermoserver.runs.access import authors
from thermoserver.runs.models import Run, Status
from thermoserver.runs.stored_study import REMARKS, case_columns, headline_names, method_of, unshown_names
from thermoserver.runs.title_blocks import number_and_client
from thermoserver.studies.variables import difference_of

Fact = tuple[str, str]

_LONGEST_PLAN = 2000


def name_of(run: Run, units: str) -> str:
    """Its title, or else a caption from its inputs. A re-run says that it is one."""
    return run.name(units)


def when(time: datetime) -> str:
    return timezone.localtime(time).strftime("%Y-%m-%d %H:%M %Z")


def person(user: Any) -> str:
    return f"{user.get_full_name()} ({user.username})" if user.get_full_name() else str(user.username)


def own_check(run: Run, mark: str, user: Any) -> str:
    """What a report adds to a mark that is no independent check."""
    if mark != "checked" or user.pk not in authors(run):
        return ""
    return "checked by its author" if user.pk == run.owner_id else "checked by the author of its inputs"


def title_block_facts(run: Run) -> list[Fact]:
    def signed(mark: str, user: Any, time: Any) -> str:
        return ", ".join(filter(None, [f"by {person(user)}", when(time), own_check(run, mark, user)]))

    block, rejection, job = run.title_block, standing_rejection(run), number_and_client(run)
    facts = [
        ("Project", block.project),
        ("Project number", job.get("number", "")),
        ("Client", job.get("client", "")),
        ("Author", person(run.owner)),
        ("Date", when(run.created)),
        ("Checked", signed("checked", block.checked_by, block.checked) if block.checked else "not checked"),
        ("Rejected", signed("rejected", rejection.checker, rejection.answered) if rejection else ""),
        ("Issued", signed("issued", block.issued_by, block.issued) if block.issued else ""),
        *((f"Also {m.mark}", signed(m.mark, m.user, m.time)) for m in run.further_marks.select_related("user")),
        ("Superseded", f"by run {block.superseded_by_id}" if block.superseded_by_id else ""),
    ]
    return [(label, text) for label, text in facts if text]


def _predecessors(run: Run) -> list[str]:
    """Of its own author, project or team alone: a mere reader must not be able to write into its report."""
    kin = Q(
        *((name, value) for name in ("owner", "project", "shared_with") if (value := getattr(run, f"{name}_id"))),
        _connector=Q.OR,
    )
    return [f"run {each.pk} of {when(each.created)}" for each in Run.objects.superseded_by(run).filter(kin)]


def origin_facts(run: Run) -> list[Fact]:
    facts = [
        ("Study" if run.study else "Run", str(run.pk)),
        ("Calculator", f"{run.input.plugin['title']}, version {run.version}"),
        ("Library records", "\n".join(dict.fromkeys(map(str, run.record_uses.all()))) or "none"),
        ("SHA-256 of the inputs", run.input_digest),
    ]
    if earlier := _predecessors(run):
        facts.insert(1, ("Supersedes", "\n".join(earlier)))
    if run.parent_id:
        facts.insert(1, (f"{run.get_relation_display()} of", str(run.parent_id)))
    if run.status == Status.SUCCEEDED and run.finished:
        facts += [
            ("SHA-256 of the result", run.result_digest),
            ("Packages", ", ".join(f"{name} {version}" for name, version in sorted(run.output.packages.items()))),
            ("Calculated", f"{when(run.finished)}, in {run.output.seconds:.3f} s"),
        ]
    return facts


def plan_facts(run: Run, units: str) -> Iterator[Fact]:
    """What a study changes."""
    if plan := run.input.plan:
        words = _Wording(run, units)
        if method := method_of(run):
            yield from method.describe(plan[run.study], words)
        else:
            yield run.study.replace("_", " ").capitalize(), spelled_out(plan[run.study], Scale())[:_LONGEST_PLAN]


class _Wording:
    def __init__(self, run: Run, units: str) -> None:
        self.run, self.units, self.phrases = run, units, Phrases(run.input.schema, units)

    def label(self, path: str) -> str:
        return self.phrases.label(path)

    def input(self, path: str, value: Any) -> str:
        return self.phrases.input(path, value)

    def difference(self, path: str, value: Any) -> str:
        if not (quantity := paths.describe(self.phrases.schema, path)[1]):
            return str(value)
        return self._figure(value, difference_of(Kind.from_schema(quantity)))

    def result(self, name: str, value: Any) -> str:
        return f"{self.value_label(name)} = {self.value(name, value)}"

    def value_label(self, name: str) -> str:
        return str(self._declared(name)["label"])

    def value(self, name: str, value: Any) -> str:
        declared = self._declared(name)
        if (kind := self._kind(declared["kind"], name)) is None:
            return f"{value} {'' if isinstance(value, str) else declared['unit']}".strip()
        return self._figure(value, kind)

    def _declared(self, name: str) -> Any:
        return next(each for each in self.run.input.plugin["values"] if each["name"] == name)

    def _figure(self, value: Any, kind: Kind) -> str:
        number = kind.parse(value) if isinstance(value, str) else value  # it was read so at submit
        return figure(number, Scale.of(kind.name, kind.to_dict(), self.units))

    def _kind(self, kind: str, value: str) -> Kind | None:
        """A study without a result has stored no kinds."""
        if (summary := self.run.summary) and kind in summary["layout"]["kinds"]:
            return Kind.from_schema({"kind": kind, **summary["layout"]["kinds"][kind]})
        declared = getattr(registry.available().get(self.run.calculator), "values", ())
        return next((each.kind for each in declared if each.name == value and each.kind.name == kind), None)


def key_cases(run: Run, view: ResultView) -> TableView:
    """A study's cases with their number, the values that lead, and the remarks that must not be overlooked.

    With a view from `view_of` they are in words and count from 1. Otherwise they are as programs know them.
    """
    if isinstance(view, StudyView):
        return view.key_cases()
    table, leading = view.all_tables["cases"], headline_names(run) - unshown_names(run, view.result)
    inputs, all_values = case_columns(run, table.columns)
    values = [column for name, column in all_values.items() if name in leading]
    warnings, errors = table.columns[-len(REMARKS) :]
    if "flagged" in view.all_tables:  # a study of 0.1.0 knows no notes
        [warnings] = view.all_tables["flagged"].columns
    remarks = [column for column in (warnings, errors) if any(column.cells)]
    number = ColumnView("case", "No.", Scale(), range(table.length), False)
    shown = [column for column in values if any(cell is not None for cell in column.cells)]
    return replace(table, columns=[number, *inputs, *shown, *remarks])
