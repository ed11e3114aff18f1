"""Spreadsheets hold everything: numbers as numbers, with their units in the headers or beside them."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, zip_longest
from typing import Any

from calculators import InputError
from calculators.errors import quoted
from calculators.quantities import TEXTURE
from materials.formats import tabular
from thermoserver.core import blobs
from thermoserver.core.jsontext import is_number
from thermoserver.core.numbers import MISSING, grouped
from thermoserver.display import run as facts
from thermoserver.display.inputs import input_rows
from thermoserver.display.links import link_facts
from thermoserver.display.phrases import Phrases
from thermoserver.display.result import ResultView, TableView
from thermoserver.display.side_by_side import SideRow
from thermoserver.display.subject import Alternatives, alternatives_of
from thermoserver.reports.varied_records import varied_records
from thermoserver.runs.case_inputs import inputs_of_cases
from thermoserver.runs.models import Run
from thermoserver.runs.stored_study import named_cases, shown_inputs

Row = list[Any]

_MOST_ROWS = 2**20 - 1  # Excel's limit, less the heading
MOST_CELLS = 4_000_000
_NEWER_FACTS = ("Project number", "Client", "Rejected", "Also checked", "Also issued", "Supersedes")


def write_xlsx(run: Run, view: ResultView, outdated: list[str]) -> bytes:
    _require_fitting(view.tables)
    compared = alternatives_of(run, view, view.units)
    sheets: dict[str, Iterable[Row]] = {"Results": _values(view, outdated)}
    sheets |= {table.name: _table(table, labelled=True) for table in view.tables}
    sheets |= {"Inputs": _inputs(run, view, compared), "About": _about(run, view)}
    for name, rows in _further_sheets(run, view, compared).items():
        sheets[f"{name} (inputs)" if name in sheets else name] = rows
    return tabular.xlsx_bytes(sheets)


def write_table_xlsx(run: Run, view: ResultView, only: str, outdated: list[str]) -> bytes:
    _require_fitting([view.all_tables[only]] if only in view.all_tables else [])
    return tabular.xlsx_bytes({only: _part(run, view, only, outdated, labelled=True)})


def write_csv(run: Run, view: ResultView, only: str | None, outdated: list[str]) -> bytes:
    """One table, or all below each other. A study's cases say it all, so they stand alone."""
    if only := only or ("cases" if run.tabulates_cases else None):
        return tabular.csv_bytes(_part(run, view, only, outdated, labelled=False))
    parts = _parts(run, view, outdated, labelled=False)
    return tabular.csv_bytes(row for name, rows in parts.items() for row in chain([[name]], rows, [[]]))


def _part(run: Run, view: ResultView, name: str, outdated: list[str], *, labelled: bool) -> Iterable[Row]:
    """By name, a table that is otherwise only drawn can be had too."""
    parts = _parts(run, view, outdated, labelled=labelled)
    parts |= {key: _table(table, labelled=labelled) for key, table in view.all_tables.items() if key not in parts}
    if name not in parts:
        raise InputError(f"There is no table {quoted(name)}. There are: {', '.join(parts)}.", "table")
    return parts[name]


def _parts(run: Run, view: ResultView, outdated: list[str], *, labelled: bool) -> dict[str, Iterable[Row]]:
    compared = alternatives_of(run, view, view.units)
    parts: dict[str, Iterable[Row]] = {"values": _values(view, outdated)}
    parts |= {table.name: _table(table, labelled=labelled) for table in view.tables}
    further = {"About": _about(run, view), "Inputs": _inputs(run, view, compared)} | _further_sheets(
        run, view, compared
    )
    for title, rows in further.items():
        name = title.lower().replace(" ", "_")
        parts[f"run_{name}" if name in parts else name] = rows
    return parts


def _require_fitting(tables: list[TableView]) -> None:
    cells = sum(table.length * len(table.columns) for table in tables)
    if cells > MOST_CELLS or any(table.length > _MOST_ROWS for table in tables):
        raise InputError(
            f"Its tables have {grouped(cells)} cells. A workbook takes {grouped(MOST_CELLS)}, "
            f"and {grouped(_MOST_ROWS)} rows in a sheet. Export it as CSV.",
            "format",
        )


def _further_sheets(run: Run, view: ResultView, compared: Alternatives | None) -> dict[str, list[Row]]:
    """Those that have anything to say."""
    words = Phrases(run.input.schema, view.units)
    sheets = {
        "Alternatives": list(_alternatives(compared)) if compared else [],
        "Varied records": list(_varied_records(run, words)) if run.tabulates_cases and not compared else [],
        "Input lists": list(_lists(run, words, compared)),
    }
    return {name: rows for name, rows in sheets.items() if len(rows) > 1}


def _values(view: ResultView, outdated: list[str]) -> Iterator[Row]:
    yield ["Result", "Value", "Unit", "Name"]
    for value in view.layout["values"]:
        scale = view.scale(value["kind"])
        if (number := view.result["values"][value["name"]]) is not None:
            yield [value["label"], scale(number), scale.unit, value["name"]]
    yield from (["Out of date", message, None, "changed_source"] for message in outdated)
    yield from (["Warning", warning["message"], None, warning["code"]] for warning in view.warnings)
    yield from (["Note", note["message"], None, note["code"]] for note in view.notes)


def _table(table: TableView, *, labelled: bool) -> Iterator[Row]:
    columns = [column for column in table.columns if column.scale.kind != TEXTURE.name]
    yield [column.scale.heading(column.label if labelled else column.name) for column in columns]
    cells = (map(c.scale.exactly if c.full_precision else c.scale, c.keys or c.cells) for c in columns)
    yield from map(list, zip(*cells, strict=True))


def _inputs(run: Run, view: ResultView, compared: Alternatives | None) -> Iterator[Row]:
    yield ["Input", "Value", "Unit", "Path"]
    case, inputs = shown_inputs(run)
    if compared:
        yield [case, next((each.name for each in compared.each if not each.error), None)]
    elif case:
        yield from (list(fact) for fact in facts.plan_facts(run, view.units))
        yield [case]
    for row in input_rows(run.input.schema, inputs, view.units):
        yield ["    " * row.depth + row.label, row.text if row.number is None else row.number, row.unit, row.path]


def _alternatives(compared: Alternatives) -> Iterator[Row]:
    yield ["Result or input", "Unit", *compared.names, "Differs", "Name or path"]
    for row in (*compared.values, *compared.inputs):
        yield [row.label, row.unit, *_cells(row), "yes" if row.differs else None, row.name]


def _varied_records(run: Run, words: Phrases) -> Iterator[Row]:
    yield ["Record", "Input", "Value", "Unit", "Path"]
    for _, name, _, rows in varied_records(run, words):
        yield from ([name, row.label, *_cells(row), row.unit, row.name] for row in rows)


def _cells(row: SideRow) -> Iterator[Any]:
    for text, number in zip(row.texts, row.numbers, strict=True):
        yield number if number is not None else None if text == MISSING else text


def _lists(run: Run, words: Phrases, compared: Alternatives | None) -> Iterator[Row]:
    """A column for each list of numbers, which the other sheets can only abridge."""
    if compared:
        documents = inputs_of_cases(run, [case.changes for case in named_cases(run)])
        sets = [(name, dict(_lists_in(inputs))) for name, inputs in zip(compared.names, documents, strict=True)]
    else:
        sets = [("", dict(_lists_in(shown_inputs(run)[1])))]
    columns = []
    for path in dict.fromkeys(path for _, lists in sets for path in lists):
        scale, is_shared = words.scale(path), all(lists.get(path) == sets[0][1].get(path) for _, lists in sets)
        for name, lists in sets[:1] if is_shared else sets:
            if path in lists:
                label = words.label(path) if is_shared else f"{name}: {words.label(path)}"
                columns.append([scale.heading(label), *map(scale, lists[path])])
    if not compared and run.tabulates_cases:
        for path, name, record, _ in varied_records(run, words):
            for inner, numbers in _lists_in(record, path):
                scale = words.scale(inner)
                columns.append([scale.heading(f"{name}: {words.label(inner)}"), *map(scale, numbers)])
    for number, cells in enumerate(zip_longest(*columns)):
        yield [number or "No.", *cells]


def _lists_in(node: Any, path: str = "") -> Iterator[tuple[str, list[Any]]]:
    node = blobs.expand(node) if blobs.is_reference(node) else node
    if isinstance(node, list) and node and all(item is None or is_number(item) for item in node):
        yield path, node
    elif isinstance(node, Mapping | list):
        for key, item in node.items() if isinstance(node, Mapping) else enumerate(node):
            yield from _lists_in(item, f"{path}.{key}".lstrip("."))


def _about(run: Run, view: ResultView) -> Iterator[Row]:
    """The cells of 0.1.0 keep their places, since programs read them. What is newer stands beside and below them."""
    yield ["Title", run.plain_title, run.name("si" if view.units == "stored" else view.units)]
    told = [*facts.title_block_facts(run), *facts.origin_facts(run)]
    for label, text in told:
        if label == "Calculator":
            yield [label, f"{run.calculator}, version {run.version}", run.input.plugin["title"]]
        elif label not in _NEWER_FACTS:
            yield [label, text]
    yield from ([f"Check: {c['name']}", c["error"], "limit", c["limit"]] for c in view.result["checks"])
    for shown, stored in zip(view.assumptions, view.result["assumptions"], strict=True):
        number = [view.scale(stored["kind"])(stored["value"]), shown.unit] if is_number(stored["value"]) else []
        yield [f"Assumed: {shown.label}", f"{shown.text} {shown.unit}".strip(), shown.note, *number]
    yield from ([label, text] for label, text in told if label in _NEWER_FACTS)
    yield from map(list, link_facts(run, None, view.units))
    yield from ([f"Note on {table.name}", table.note] for table in view.tables if table.note)
    yield from (["Method", paragraph] for paragraph in (view.method or run.input.plugin["method"]).split("\n\n"))
    yield from (["Reference", reference] for reference in run.input.plugin["references"])
