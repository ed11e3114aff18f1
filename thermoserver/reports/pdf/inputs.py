"""Inputs in few lines: one for each part, such as a layer, without what the report has already said."""

import math
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice, takewhile
from typing import Any

from calculators import paths, reads
from thermoserver.core.numbers import rounded
from thermoserver.display.phrases import Phrases, with_unit
from thermoserver.display.result import Figure, TableView
from thermoserver.display.side_by_side import SideRow, key_fields
from thermoserver.display.subject import Subject
from thermoserver.reports.pdf.blocks import Cell, cut

_LONG_LIST = re.compile(r"([\d\s,]+ values): .*…", re.DOTALL)
_ELSEWHERE = "(not printed)"
_LONGEST_REPEATED = 40
_LONGEST_NAME = 80
_DIGITS, _MOST_TYPED_DIGITS = 6, 8
_FEWEST_ALIKE = 4
LONGEST_SOURCE = 200
"""A subject table cuts a longer one short, so it stands among the inputs."""

Line = tuple[dict[str, Any], Cell]


@dataclass
class _Part:
    name: str = ""
    figures: list[tuple[str, str]] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)


def not_yet_said(rows: Iterable[SideRow], subjects: Sequence[Subject], assumed: Collection[str]) -> list[SideRow]:
    """Those that not every subject shows, without those whose paths are `assumed`, and without records' notes."""
    return [
        row
        for row in rows
        if row.name not in assumed
        and not row.name.endswith(".notes")
        and not (subjects and all(_shows(subject, row) for subject in subjects))
    ]


def played_a_part(row: SideRow, read: reads.Tree | None, words: Phrases) -> bool:
    """False for a record's figure that the calculation never looked at, such as the density in a U-value."""
    steps = row.name.split(".")
    if read is None or steps[-1] in ("name", "source"):
        return True
    for end in range(1, len(steps)):
        if kind := paths.record_kind_at(words.schema, ".".join(steps[:end])):
            return reads.includes(read, kind, ".".join(steps[end:]))
    return True


def without_repeats(rows: Sequence[SideRow], words: Phrases) -> Iterator[SideRow]:
    """A record that is used again, with the same figures, is only named."""
    seen: set[tuple[Any, ...]] = set()
    index = 0
    while index < len(rows):
        yield (row := rows[index])
        index += 1
        if _is_record(row.name, words):
            inner = _within(row, islice(rows, index, None))
            record = (row.texts[0], *((each.name.removeprefix(row.name), each.texts[0]) for each in inner))
            index += len(inner) * (record in seen)
            seen.add(record)


def rounded_off(row: SideRow) -> SideRow:
    """A figure that was linked, or converted from other units, has more digits than anybody types."""
    digits = re.sub(r"\D", "", row.texts[0].partition("e")[0]).strip("0")
    if (number := row.numbers[0]) is None or len(digits) <= _MOST_TYPED_DIGITS or "." not in row.texts[0]:
        return row
    return replace(row, texts=[rounded(number, _DIGITS), *row.texts[1:]])


def tables_alone(subject: Subject) -> Subject:
    return Subject(subject.tables, [])


def lines(rows: Sequence[SideRow], words: Phrases, *, with_names: bool = False) -> Iterator[Line]:
    """For `blocks.facts`, from the first cell of each row. Only `with_names` is a part's name alone worth a line."""
    parts: dict[str, _Part] = {}
    first_said: dict[str, str] = {}
    records = [row.name for row in rows if _is_record(row.name, words)]
    first_in = {record.rpartition(".")[0]: record for record in reversed(records)}
    holders = {outer: record for outer, record in first_in.items() if "." in outer and not _is_in_a_list(outer)}
    further = set(records) - set(first_in.values())
    for row in rows:
        title, label = _within_a_holder(row, holders, words) or _title_and_label(row, rows, further, words)
        part, text = parts.setdefault(title, _Part()), row.texts[0]
        if row.name.endswith((".source", ".notes")):
            is_repeated = len(text) > _LONGEST_REPEATED and first_said.setdefault(text, title) != title
            part.remarks.append(
                f"{label[0].upper()}{label[1:]}: {f'as for {first_said[text]}' if is_repeated else text}"
            )
        elif not part.name and title and (not label or _is_own_record(row.name, words)):
            part.name = text
        else:
            _add(part.figures, label or "name", _spelled(text, row.unit))
    for title, part in parts.items():
        if part.figures or part.remarks or with_names or title in map(words.label, holders):
            yield (
                {"text": title or "General", "aside": cut(part.name, _LONGEST_NAME)},
                {"pairs": [list(pair) for pair in part.figures], "under": "\n".join(dict.fromkeys(part.remarks))},
            )


def assumed(assumptions: Sequence[Figure], rows: Sequence[SideRow], words: Phrases) -> Iterator[Line]:
    """One line for the defaults, and one for what was assumed for another reason."""

    def pair(each: Figure) -> list[str]:
        is_ambiguous = sum(other.label == each.label for other in assumptions) > 1
        label = words.label(each.name) if is_ambiguous and paths.schemas_at(words.schema, each.name) else each.label
        has_own_line = not _is_record(each.name, words) and any(row.name.startswith(f"{each.name}.") for row in rows)
        text = "as above" if has_own_line else _spelled(each.text, each.unit)
        return [paths.within_a_sentence(label), text, *([] if each.note in ("default", "") else [f"({each.note})"])]

    for title, is_default in (("By default", True), ("Assumed", False)):
        if pairs := [pair(each) for each in assumptions if (each.note == "default") == is_default]:
            yield {"text": title}, {"pairs": pairs}


def _within(part: SideRow, later: Iterable[SideRow]) -> list[SideRow]:
    return list(takewhile(lambda row: row.name.startswith(f"{part.name}."), later))


def _add(figures: list[tuple[str, str]], label: str, text: str) -> None:
    """The long lists of one part, such as a spectrum, are pointed to once."""
    if figures and text.endswith(_ELSEWHERE) and figures[-1][1].endswith(_ELSEWHERE):
        earlier, told = figures.pop()
        label, text = f"{earlier}, {label.rpartition(', ')[2]}", told if told == text else f"lists {_ELSEWHERE}"
    figures.append((label, text))


def _spelled(text: str, unit: str) -> str:
    if long_list := _LONG_LIST.fullmatch(text):
        return f"{long_list[1]} {_ELSEWHERE}"
    if len(items := text.split(", ")) >= _FEWEST_ALIKE and len(set(items)) == 1:
        return f"{with_unit(items[0], unit)} throughout"
    return with_unit(text, unit)


def _within_a_holder(row: SideRow, holders: Mapping[str, str], words: Phrases) -> tuple[str, str] | None:
    """An inner part that holds a record, such as a box's floor, has a line of its own, which that record names."""
    holder = max((each for each in holders if row.name.startswith(f"{each}.")), key=len, default="")
    if not holder or _is_in_a_list(row.name):
        return None
    title, record = words.label(holder), holders[holder]
    if row.name == record:
        return title, ""
    outer = record if row.name.startswith(f"{record}.") else holder
    return title, row.label.removeprefix(f"{words.label(outer)}, ")


def _title_and_label(
    row: SideRow, rows: Sequence[SideRow], further: Collection[str], words: Phrases
) -> tuple[str, str]:
    """The figures of a part's `further` records, such as a window's frame, say whose they are."""
    if "." not in row.name:
        is_heading = any(other.name.startswith(f"{row.name}.") for other in rows) or _is_record(row.name, words)
        return (row.label, "") if is_heading else ("", paths.within_a_sentence(row.label))
    title, _, label = row.label.partition(", ")
    outer, _, own = row.name.rpartition(".")
    if _is_inner_record(row.name, words):
        return row.label, ""
    if _is_inner_record(outer, words):
        title, _, label = row.label.rpartition(", ")
    if _is_own_record(outer.rpartition(".")[0], words):  # such as the spectrum of a pane's glass
        label = label.partition(", ")[2]
    if outer in further:
        return title, label
    # A layer's density is its material's, but its thickness may be another.
    if _is_own_record(outer, words) and f"{outer.rpartition('.')[0]}.{own}" not in _own_fields(outer, words):
        label = label.partition(", ")[2] or label
    return title, label


def _own_fields(record: str, words: Phrases) -> set[str]:
    item = record.rpartition(".")[0]
    return {f"{item}.{name}" for form in paths.schemas_at(words.schema, item) for name in form.get("properties", ())}


def _is_in_a_list(path: str) -> bool:
    return any(map(str.isdecimal, path.split(".")))


def _is_record(path: str, words: Phrases) -> bool:
    return key_fields(words.schema, path) is not None


def _is_own_record(path: str, words: Phrases) -> bool:
    """That of which an item of a list is made."""
    return path.rpartition(".")[0].rpartition(".")[2].isdecimal() and _is_record(path, words)


def _is_inner_record(path: str, words: Phrases) -> bool:
    """One that lies deeper in an item, such as the timber of a layer's studs. It gets a line of its own."""
    return any(map(str.isdecimal, path.split(".")[:-2])) and _is_record(path, words) and not _is_own_record(path, words)


def _shows(subject: Subject, row: SideRow) -> bool:
    text = row.texts[0]
    if row.name.endswith(".source"):
        return any(text in said for said in _texts(subject))
    if any(figure.name == row.name and figure.text == text for figure in subject.figures):
        return True
    tables = [(table, index) for table in subject.tables if (index := _place_in(table, row)) is not None]
    if (number := row.numbers[0]) is None:
        return any(_has_words(table, index, row) for table, index in tables)
    return any(_has_number(table, index, row, number) for table, index in tables)


def _texts(subject: Subject) -> Iterator[str]:
    yield from (figure.note for figure in subject.figures)
    for table in subject.tables:
        yield table.note
        yield from (
            cut(str(cell), LONGEST_SOURCE) for column in table.columns if column.is_text for cell in column.cells
        )


def _place_in(table: TableView, row: SideRow) -> int | None:
    """Of the item to which this input belongs, if the table has a row for it."""
    if not (table.rows_of and row.name.startswith(f"{table.rows_of}.")):
        return None
    index = int(row.name.removeprefix(f"{table.rows_of}.").partition(".")[0])
    return index if index < table.length else None


def _has_words(table: TableView, index: int, row: SideRow) -> bool:
    """Whether that row prints the item's own choice, or its pair of numbers in columns such as `x_from` and `x_to`."""
    own = row.name.removeprefix(f"{table.rows_of}.{index}.")
    pair = [column.text(index) for column in table.columns if column.name.startswith(f"{own}_")]
    is_choice = any(column.name == own and column.is_text and column.cells[index] for column in table.columns)
    return row.texts[0] == ", ".join(pair) or (is_choice and row.texts[0] in next(table.rows(1, index)))


def _has_number(table: TableView, index: int, row: SideRow, number: float) -> bool:
    """Whether that row prints this number, and loses none of the digits that were given."""
    for column in table.columns:
        if column.scale.kind == row.kind and isinstance(cell := column.cells[index], float):
            is_whole = any(math.isclose(each, float(f"{each:.4g}")) for each in (cell, number))
            if math.isclose(column.scale(cell), number) and (is_whole or column.as_given):
                return True
    return False
