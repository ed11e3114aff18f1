"""What was calculated, told from the inputs alone: for results whose plugin drew up no such tables."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from calculators import paths
from thermoserver.core.jsontext import is_number
from thermoserver.core.numbers import Scale
from thermoserver.display.phrases import Phrases, are_better_rounded
from thermoserver.display.result import ColumnView, Figure, TableView
from thermoserver.display.side_by_side import in_order, key_fields

VARIED = "varied"
"""In place of an input that a study changes."""

_MOST_FIGURES_IN_A_ROW = 5
_WORDS = Scale("text")


def tables_of(words: Phrases, node: Mapping[str, Any], path: str = "") -> Iterator[TableView]:
    """One for each list of like parts, such as layers."""
    for name in in_order(words.schema, path, [node]):
        inner, value = f"{path}.{name}".lstrip("."), node[name]
        if isinstance(value, Mapping):
            yield from tables_of(words, value, inner)
        elif _is_rows(value):
            yield _table(words, inner, value, node if path else {})


def figures_of(words: Phrases, node: Mapping[str, Any], left_out: Collection[str], path: str = "") -> Iterator[Figure]:
    """The inputs that stand in no table. A named record stands by its name, with its source as the note."""
    key = key_fields(words.schema, path) if path else None
    for name in in_order(words.schema, path, [node]):
        inner, value = f"{path}.{name}".lstrip("."), node[name]
        is_named = isinstance(value, Mapping) and bool(value.get("name"))
        if (
            (inner in left_out and not is_named)
            or _is_rows(value)
            or value in (None, "", [])
            or (key and name in ("source", "notes"))
        ):
            continue
        if isinstance(value, Mapping) and "$blob" not in value:
            if any(map(_is_rows, value.values())):  # its table names it
                yield from figures_of(words, value, {*left_out, f"{inner}.name"}, inner)
            elif value.get("name"):
                source = words.input(f"{inner}.source", value.get("source") or "")
                yield Figure(inner, words.label(inner), str(value["name"]), "", source)
            else:
                yield from figures_of(words, value, left_out, inner)
        elif value != VARIED and not (words.is_default(inner, value) and words.is_advanced(inner)):
            yield Figure(inner, words.label(inner), *words.cell(inner, value))


def _is_rows(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(item, Mapping) for item in value)


def _table(words: Phrases, path: str, items: Sequence[Mapping[str, Any]], owner: Mapping[str, Any]) -> TableView:
    rows = [_Row(words, f"{path}.{index}", item) for index, item in enumerate(items)]
    columns = [ColumnView("number", "No.", Scale(), range(1, len(rows) + 1), False)]
    if any(row.name for row in rows):
        title = next((row.title for row in rows if row.title), "Name")
        columns.append(ColumnView("name", title, _WORDS, [row.name for row in rows], False))
    scales = {label: scale for row in rows for label, (scale, _) in row.figures.items()}
    for row in rows:
        row.merge_own_figure(scales)
    used = [label for label in scales if any(label in row.figures for row in rows)]
    for label in used[:_MOST_FIGURES_IN_A_ROW]:
        cells = [row.figures[label][1] if label in row.figures else None for row in rows]
        as_given = not are_better_rounded(cells, scales[label])
        columns.append(ColumnView(label.lower().replace(" ", "_"), label, scales[label], cells, False, as_given))
    if any(row.source for row in rows):
        columns.append(ColumnView("source", "Source", _WORDS, [row.source for row in rows], False))
    label = paths.describe(words.schema, path)[0]
    label += f" of {owner['name']}" if owner.get("name") else ""
    source = words.input(f"{path.rpartition('.')[0]}.source", owner.get("source") or "")
    return TableView(path.replace(".", "_"), label, source and f"Source: {source}", columns, "subject", path)


class _Row:
    """An item's own figures, and the key figures of the record that it is made of."""

    def __init__(self, words: Phrases, path: str, item: Mapping[str, Any]) -> None:
        self.words, self.title, self.source = words, "", ""
        self.name = str(item.get("name") or "")
        self.figures: dict[str, tuple[Scale, Any]] = {}
        names = [name for name in in_order(words.schema, path, [item]) if name not in ("name", "source", "notes")]
        record = next((name for name in names if key_fields(words.schema, f"{path}.{name}") is not None), None)
        for name in (name for name in names if name != record):
            self._add(f"{path}.{name}", item[name])
        if record:
            self._add_record(f"{path}.{record}", item[record])
        forms = [each for form in paths.schemas_at(words.schema, path) for each in form.get("x-forms", ())]
        self.form = next((each["label"] for each in forms if item.get(each["fields"][0]) is not None), "")
        self.name = self.name or self.form

    def merge_own_figure(self, scales: Mapping[str, Scale]) -> None:
        """The width of an "Air gap" belongs under the others' thickness, not in a column called "Air gap"."""
        if self.form in self.figures:
            kind = self.figures[self.form][0].kind
            like = (label for label, scale in scales.items() if scale.kind == kind and label not in self.figures)
            if label := next(like, None):
                self.figures[label] = self.figures.pop(self.form)

    def _add_record(self, path: str, record: Any) -> None:
        self.title = paths.describe(self.words.schema, path)[0]
        if not isinstance(record, Mapping):
            self.name = self.name or self.words.input(path, record)
            return
        self.name = self.name or str(record.get("name") or "")
        self.source = self.words.input(f"{path}.source", record.get("source") or "")
        key = [name for name in key_fields(self.words.schema, path) or () if name in record]
        key = [name for name in key if not _is_rows(record[name])]  # a glazing's panes fit no cell
        for name in key or [name for name in record if is_number(record[name])]:
            self._add(f"{path}.{name}", record[name])

    def _add(self, path: str, value: Any) -> None:
        if value not in (None, "") and value is not False:
            value = self.words.parsed(path, value)
            scale = self.words.scale(path)
            figure = (
                (scale, value)
                if is_number(value) or (value == VARIED and scale.kind)
                else (_WORDS, self.words.input(path, value))
            )
            self.figures.setdefault(paths.describe(self.words.schema, path)[0], figure)
