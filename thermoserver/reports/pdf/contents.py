"""What a report says, in which order, and what it leaves to its appendix."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from calculators import paths
from thermoserver.accounts.models import User
from thermoserver.audit.staleness import fields_read
from thermoserver.display import run as facts
from thermoserver.display import side_by_side
from thermoserver.display.links import link_facts
from thermoserver.display.phrases import Phrases
from thermoserver.display.result import Figure, ResultView, TableView
from thermoserver.display.side_by_side import SideRow
from thermoserver.display.study_view import StudyView, cases_of
from thermoserver.display.subject import alternatives_of, subject_of
from thermoserver.reports.pdf import alternatives, blocks, front, inputs, results, summaries, tables
from thermoserver.reports.pdf.blocks import Block, section
from thermoserver.reports.varied_records import varied_records
from thermoserver.runs.models import Package, Run
from thermoserver.runs.stored_study import shown_inputs, varied_paths

_MOST_MAIN_ROWS, _MOST_APPENDIX_ROWS = 50, 200
_MOST_MAIN_CASES, _MOST_CASES = 100, 1000
_CASES_THAT_LEAD = 12
_MOST_VALUES_BESIDE = 12
_MOST_PARTS_NAMED = 8


def of_run(
    run: Run,
    view: ResultView,
    outdated: list[str],
    *,
    appendix: bool = False,
    reader: User | None = None,
    package: Package | None = None,
) -> dict[str, Any]:
    """Plain JSON data for `typeset`. `outdated` says which of the run's sources have changed.

    Linked runs are named only if `reader` may see them, or if they are in the same `package`.
    """
    report = _Contents(run, view, reader, package)
    body = [
        *front.alerts(run, outdated, reader, package),
        *report.first_page(),
        *report.details(with_appendix=appendix),
    ]
    head = front.head(run, view.units, outdated, package)
    return head | {"blocks": body + (report.appendix() if appendix else [])}


class _Contents:
    def __init__(self, run: Run, view: ResultView, reader: User | None = None, package: Package | None = None) -> None:
        self.links = list(link_facts(run, reader, view.units, package))
        self.run, self.view, self.plugin = run, view, run.input.plugin
        self.every_figure = "the package's attachment" if package else "the spreadsheet (XLSX)"
        self.words = Phrases(run.input.schema, view.units)
        self.alternatives = alternatives_of(run, view, view.units) if run.tabulates_cases else None
        self.subject = subject_of(run, view, view.units)
        self.cases = facts.key_cases(run, view) if run.tabulates_cases else cases_of(run, view)

    def first_page(self) -> Iterator[Block]:
        """The answer and the warnings come first, so that no number of layers pushes them off the page."""
        yield from section("Result", self._answer())
        yield from section("Warnings", (blocks.notice("warn", "", each["message"]) for each in self.view.warnings))
        if compared := self.alternatives:
            differences = alternatives.side_by_side("", "Input", compared.names, compared.differences, marked=True)
            yield from section("How the alternatives differ", [*alternatives.drawn(compared), *differences])
            yield from section("What was calculated", alternatives.each_in_full(compared))
        else:
            plan: list[Any] = [*facts.plan_facts(self.run, self.view.units), *self._varied_records()]
            drawings = [self._drawing_and_values] if self._drawing_and_values else results.drawings(self.view)
            yield from section("What the study changes", [blocks.facts(plan)] if plan else [])
            yield from section(
                "What was calculated", [*results.subject(self.subject), *map(blocks.held_on_page_one, drawings)]
            )

    def details(self, *, with_appendix: bool) -> Iterator[Block]:
        yield from section("In detail" if self._drawing_and_values else "Further results", self._further_results())
        yield from section("Linked runs", [blocks.facts(self.links)] if self.links else [])
        yield from section("Further inputs and assumptions", self._further_inputs())
        yield from section("Method", [blocks.prose((self.view.method or self.plugin["method"]).split("\n\n"))])
        if references := self.plugin["references"]:
            yield blocks.small(
                " ".join(f"[{number}]\N{NO-BREAK SPACE}{each}" for number, each in enumerate(references, 1))
            )
        if self.view.notes:
            yield blocks.subheading("Notes on the method")
            yield blocks.prose(items=(note["message"] for note in self.view.notes))
        yield from section("Origin", [blocks.facts(self._origin())])
        whole = f"Every figure is in {self.every_figure}."
        yield blocks.small(whole if with_appendix else f"{self._about_the_appendix()} {whole}")

    def appendix(self) -> list[Block]:
        parts = [
            ("Results", self._remaining_results()),
            ("Checks", self._checks()),
            ("All inputs", self._all_inputs()),
        ]
        filled = [(title, found) for title, content in parts if (found := list(content))]
        lettered = (
            section(f"Appendix {letter}. {title}", found) for letter, (title, found) in zip("ABC", filled, strict=False)
        )
        return [blocks.appendix(), *(block for part in lettered for block in part)]

    def _answer(self) -> Iterator[Block]:
        if not self.alternatives and self.view.headlines:
            yield blocks.headlines(self.view.headlines, with_notes=self.run.tabulates_cases)
        if self.cases and self._cases_lead:
            yield results.table(self.cases) | {"label": ""}

    @property
    def _cases_lead(self) -> bool:
        return bool(self.alternatives or (self.run.tabulates_cases and self.run.case_count <= _CASES_THAT_LEAD))

    @property
    def _main_cases(self) -> int:
        """How many stand before the appendix: none where tables sum them up, and of a search only the best."""
        if "summaries" in self.view.layout:
            return 0
        return _MOST_MAIN_CASES if self.run.tabulates_cases else _CASES_THAT_LEAD

    @cached_property
    def _drawing_and_values(self) -> Block | None:
        """Side by side, if both are small enough."""
        values = self._values(appendix=False)
        drawing = results.narrow_drawing(self.view) if 0 < len(values) <= _MOST_VALUES_BESIDE else None
        return blocks.beside(drawing, "Further results", values) if drawing else None

    def _further_results(self) -> Iterator[Block]:
        if not self._drawing_and_values and (values := self._values(appendix=False)):
            yield blocks.values(values)
        yield from results.plotted(results.charts(self.view, appendix=False))
        if compared := self.alternatives:
            rows = self._compared_values(appendix=False)
            yield from alternatives.side_by_side("", "Result", compared.names, rows, marked=False)
        if self.cases and self._main_cases and not self._cases_lead:
            yield self._table_of_cases(self._main_cases, f"the appendix and {self.every_figure}")
        yield from map(results.table, self._tables(appendix=False))

    def _remaining_results(self) -> Iterator[Block]:
        if values := self._values(appendix=True):
            yield blocks.values(values)
        if compared := self.alternatives:
            rows = self._compared_values(appendix=True)
            yield from alternatives.side_by_side("", "Result", compared.names, rows, marked=False)
        yield from results.plotted(results.charts(self.view, appendix=True))
        if self.cases and self.cases.length > self._main_cases:
            yield self._table_of_cases(_MOST_CASES, self.every_figure)
        for table in self._tables(appendix=True):
            if table.length > _MOST_APPENDIX_ROWS:
                yield results.table(table, 0, f"Its {table.length} rows are in {self.every_figure}.")
            else:
                yield results.table(table)

    def _table_of_cases(self, limit: int, elsewhere: str) -> Block:
        assert self.cases
        count = self.cases.length
        elsewhere = elsewhere if count <= _MOST_CASES else self.every_figure
        return results.table(
            self.cases, limit, f"The first {limit} of {count}. All are in {elsewhere}." * (count > limit)
        )

    @cached_property
    def _for_the_appendix(self) -> set[str]:
        """The names of values."""
        declared = self.plugin["values"] if self.run.tabulates_cases else self.view.layout["values"]
        return {value["name"] for value in declared if value.get("appendix")}

    def _values(self, *, appendix: bool) -> list[Figure]:
        if self.run.tabulates_cases:
            return []
        leading = {figure.name for figure in self.view.headlines}
        others = (figure for figure in self.view.values if figure.name not in leading)
        return [figure for figure in others if (figure.name in self._for_the_appendix) == appendix]

    def _compared_values(self, *, appendix: bool) -> list[SideRow]:
        rows = self.alternatives.values if self.alternatives else []
        return [row for row in rows if row.minor and (row.name in self._for_the_appendix) == appendix]

    def _tables(self, *, appendix: bool) -> list[TableView]:
        """A study's tables, other than its cases and its summaries, hold the numbers behind its charts."""
        if isinstance(view := self.view, StudyView):
            excerpts = (summaries.excerpt(view.all_tables[name], view) for name in view.layout.get("summaries", ()))
            short = [table for table in excerpts if table.length <= _MOST_MAIN_ROWS]
            return (
                [table for table in view.tables if table.name != "cases" and table not in short] if appendix else short
            )
        main = [table for table in self.view.tables if table.place == "main" and table.length <= _MOST_MAIN_ROWS]
        if len(main) > results.MOST_UNMARKED and not any("place" in table for table in self.view.layout["tables"]):
            main = []
        others = [table for table in self.view.tables if table.place != "subject" and table not in main]
        return [table for table in others if not (self.cases and table.name == "cases")] if appendix else main

    @cached_property
    def _inputs(self) -> list[SideRow]:
        """Of a study, those that all its cases share."""
        if self.alternatives:
            return self.alternatives.common
        rows = side_by_side.input_rows(self.words, [shown_inputs(self.run)[1]])
        varied = varied_paths(self.run) if self.run.tabulates_cases else ()
        return [row for row in rows if not any(f"{row.name}.".startswith(f"{path}.") for path in varied)]

    def _further_inputs(self) -> Iterator[Block]:
        compared, assumptions = self.alternatives, self.view.assumptions
        subjects = [inputs.tables_alone(each.subject) for each in compared.each] if compared else [self.subject]
        read = fields_read([self.run.pk]).get(self.run.pk)
        used = [row for row in self._inputs if inputs.played_a_part(row, read, self.words)]
        unsaid = inputs.not_yet_said(used, subjects, {each.name for each in assumptions})
        rows = list(map(inputs.rounded_off, inputs.without_repeats(unsaid, self.words)))
        lines = [*inputs.lines(rows, self.words), *inputs.assumed(assumptions, rows, self.words)]
        if lines := [*(alternatives.lesser_differences(compared, self.words) if compared else ()), *lines]:
            yield blocks.facts(lines)

    def _varied_records(self) -> Iterator[inputs.Line]:
        if self.run.tabulates_cases and not self.alternatives:
            for _, name, _, rows in varied_records(self.run, self.words):
                for title, figures in inputs.lines(inputs.not_yet_said(rows, [], ()), self.words):
                    yield title | {"aside": name}, figures

    def _all_inputs(self) -> Iterator[Block]:
        if compared := self.alternatives:
            rows = [row for row in compared.inputs if row.differs]
            yield from alternatives.side_by_side("", "Input", compared.names, rows, marked=True)
        if lines := [*inputs.lines(self._inputs, self.words, with_names=True), *self._varied_records()]:
            yield blocks.facts(lines)

    def _checks(self) -> Iterator[Block]:
        if checks := self.view.checks:
            heads = [
                tables.Head("Check"),
                tables.Head("Error", "", True),
                tables.Head("Limit", "", True),
                tables.Head(""),
            ]
            rows = [[name[:1].upper() + name[1:], error, limit, "passed"] for name, error, limit in checks]
            yield tables.table("", heads, rows, leads=True)

    def _origin(self) -> Iterator[facts.Fact]:
        """The result's digest is at the foot of every page."""
        for label, text in facts.origin_facts(self.run):
            if text != self.run.result_digest:
                yield label, text.replace("\n", "; ")
        if count := len(self.view.checks):
            yield "Checks", f"{count} of {count} passed"

    def _about_the_appendix(self) -> str:
        parts = ["further values"] if self._values(appendix=True) or self._compared_values(appendix=True) else []
        parts += [table.label for table in self._tables(appendix=True) if table.length <= _MOST_APPENDIX_ROWS]
        parts += [spec["description"] for spec in results.charts(self.view, appendix=True)]
        parts = list(dict.fromkeys(map(paths.within_a_sentence, filter(None, parts))))
        if len(parts) > _MOST_PARTS_NAMED:
            parts[_MOST_PARTS_NAMED:] = ["other tables and charts"]
        listed = "; ".join([*parts, "each check, and all inputs in one list"])
        return f"Appendices are printed on request: {listed}."
