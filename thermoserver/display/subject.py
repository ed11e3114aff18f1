"""What was calculated, as data for pages, reports and spreadsheets."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from thermoserver.display import input_tables
from thermoserver.display.input_tables import VARIED
from thermoserver.display.phrases import Phrases
from thermoserver.display.result import Figure, ResultView, TableView
from thermoserver.display.side_by_side import SideRow, input_rows
from thermoserver.display.study_view import StudyView
from thermoserver.runs.case_inputs import inputs_of_cases
from thermoserver.runs.models import Run
from thermoserver.runs.stored_study import named_cases, shown_inputs, solution_of, varied_paths

MOST_ALTERNATIVES = 24
"""More are not set side by side. Their plan and their table of cases describe them."""


@dataclass(frozen=True)
class Subject:
    tables: list[TableView]
    """The plugin's subject tables, or else one for each list among the inputs, such as the layers."""
    figures: list[Figure]
    """Without subject tables from the plugin: the other inputs that were given."""


@dataclass(frozen=True)
class Alternative:
    number: int
    """Counted from 0, as the API does."""
    name: str
    subject: Subject
    portrait: ResultView | None
    """For `drawings_of`, if the study kept this case's drawings."""
    remarks: list[str]
    """Its warnings, in a few words each."""
    error: str


@dataclass(frozen=True)
class Alternatives:
    """Each row has a cell for each of `each`."""

    each: list[Alternative]
    headlines: list[SideRow]
    values: list[SideRow]
    inputs: list[SideRow]

    @property
    def names(self) -> list[str]:
        return [alternative.name for alternative in self.each]

    @property
    def differences(self) -> list[SideRow]:
        return [row for row in self.inputs if row.differs and not row.minor]

    @property
    def common(self) -> list[SideRow]:
        return [row for row in self.inputs if not row.differs]


def subject_of(run: Run, view: ResultView | None, units: str) -> Subject:
    """Of a run in any state, or of a search's solution. Of any other study: what all its cases have in common."""
    words = Phrases(run.input.schema, units)
    return _subject(run, words, described_inputs(run), None if run.tabulates_cases else view)


def described_inputs(run: Run) -> Any:
    """Where a study has no one solution, what it changes reads "varied"."""
    inputs = shown_inputs(run)[1]
    if run.study and solution_of(run) is None:
        for path in varied_paths(run):
            inputs = _marked_as_varied(inputs, path.split("."))
    return inputs


def alternatives_of(run: Run, view: ResultView | None, units: str) -> Alternatives | None:
    """None unless the run is a study of a few named cases. `view` comes from `view_of`; without it, no values."""
    cases = named_cases(run)
    if not 0 < len(cases) <= MOST_ALTERNATIVES:
        return None
    words = Phrases(run.input.schema, units)
    documents = inputs_of_cases(run, [case.changes for case in cases])
    study = view if isinstance(view, StudyView) else None
    each = []
    for number, (case, inputs) in enumerate(zip(cases, documents, strict=True)):
        portrait = study.portrait(number) if study else None
        remarks, error = (study.remarks[number], study.errors[number]) if study else ([], "")
        each.append(Alternative(number, case.name, _subject(run, words, inputs, portrait), portrait, remarks, error))
    values = study.value_rows() if study else []
    return Alternatives(each, [row for row in values if not row.minor], values, input_rows(words, documents))


def _subject(run: Run, words: Phrases, inputs: Mapping[str, Any], view: ResultView | None) -> Subject:
    if view and (own := [table for table in view.tables if table.place == "subject"]):
        sources = dict(_reworded_sources(words, inputs))
        return Subject([_with_sources(table, sources) if sources else table for table in own], [])
    # What a calculator has no use for counts as no assumption, and was not given either.
    defaulted = {*run.input.defaulted, *inputs.keys() - run.input.typed.keys()} - {*varied_paths(run)}
    return Subject(list(input_tables.tables_of(words, inputs)), list(input_tables.figures_of(words, inputs, defaulted)))


def _reworded_sources(words: Phrases, node: Any, path: str = "") -> Iterator[tuple[str, str]]:
    """A changed record's source lists the paths that were changed. Each such source, and the same with labels."""
    if isinstance(node, Mapping):
        for name, part in node.items():
            if name != "source" or not isinstance(part, str):
                yield from _reworded_sources(words, part, f"{path}{name}.")
            elif (worded := words.input(f"{path}source", part)) != part:
                yield part, worded
    elif isinstance(node, list) and node and isinstance(node[0], Mapping):
        for index, item in enumerate(node):
            yield from _reworded_sources(words, item, f"{path}{index}.")


def _with_sources(table: TableView, sources: Mapping[str, str]) -> TableView:
    """A plugin quotes a source as it is, in any cell or in the note."""
    quoted = re.compile("|".join(map(re.escape, sorted(sources, key=len, reverse=True))))

    def reworded(text: Any) -> Any:
        return text and quoted.sub(lambda found: sources[found[0]], text)

    columns = [replace(c, cells=list(map(reworded, c.cells))) if c.is_text else c for c in table.columns]
    return replace(table, columns=columns, note=reworded(table.note))


def _marked_as_varied(node: Any, steps: list[str]) -> Any:
    """A figure of the first case must not pass for that of all."""
    if not steps:
        return VARIED
    step, *rest = steps
    if isinstance(node, list) and step.isdecimal() and int(step) < len(node):
        if not rest and not isinstance(node[int(step)], Mapping):
            return VARIED
        changed = _marked_as_varied(node[int(step)], rest) if rest else {"name": VARIED}
        return [*node[: int(step)], changed, *node[int(step) + 1 :]]
    if isinstance(node, Mapping):
        return {**node, step: _marked_as_varied(node.get(step, {}), rest)} if "$blob" not in node else VARIED
    return node
