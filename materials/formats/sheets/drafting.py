"""From the cells of a record to its fields."""

import math
from typing import Any

from calculators.errors import InputError, Problem, quoted
from calculators.quantities import WAVELENGTH
from calculators.records import RECORD_TYPES
from materials.formats.contents import Draft, Reading
from materials.formats.sheets import climates, collectors, fluids, inch_pound, layer_order, solids, vapour
from materials.formats.sheets.cells import Cell, Interpreter
from materials.formats.sheets.columns import (
    AGREEMENT,
    POSITION,
    TABLE_FIELD,
    TEXTS,
    columns,
    readable_columns,
    table_keys,
)
from materials.formats.sheets.gathering import Gatherer, Group, Item
from materials.formats.sheets.grid import letters
from materials.formats.sheets.layers import draft_layer
from materials.formats.sheets.sides import Side
from materials.formats.sheets.tables import Table

_LONGEST_WAVELENGTH = 0.01
"""Metres."""
_WORKED_OUT = {"resistivity": ("conductivity",), "conductance": ("resistance",), fluids.KINEMATIC: ("viscosity",)}
_UNREADABLE = "unreadable"
"""Stands for a faulty cell, so that validation does not also call the field missing."""


def add_drafts(table: Table, reading: Reading) -> None:
    gatherer = Gatherer(table, reading)
    groups = gatherer.groups()
    reading.require_room(len(groups))
    items = [item for group in groups for item in group.items]
    inch_pound.settle_units(
        table, items, lambda message, cell: reading.warn(message, table.sheet.place(cell.row, cell.index))
    )
    first_side = layer_order.stated_first_side(table) if gatherer.kind == "construction" else None
    cells = (cell for item in items for cell in item.values())
    interpreter = Interpreter((*cells, *gatherer.shared.values()), table.sheet.separator)
    for cell, doubt in interpreter.doubts():
        reading.warn(doubt, table.sheet.place(cell.row, cell.index))
    keys = gatherer.keys | {key for group in groups[:1] for item in group.items for key in item}
    additions = vapour.additions(gatherer.kind, keys)
    # A column of μ with "5/10" in one row and "5" in the next gives the dry value of both.
    has_pairs = any(vapour.DRY in item for group in groups for item in group.items)
    derived = {field for key in keys for field in _WORKED_OUT.get(key, ())}
    stated = frozenset(keys | derived | {"layers", *additions} | ({vapour.DRY} if has_pairs else set()))
    for group in groups:
        if gatherer.kind == "climate" and sum("air_temperature" in item for item in group.items) > 2 * 12:
            message = (
                "A climate's sheet has twelve months, and this has more rows. Hours come from a weather file as it "
                "was downloaded, with the lines above its columns that give the site and the time zone."
            )
            reading.refuse(table.sheet.place(group.row), message)
            continue
        if not group.name:
            reading.refuse(table.sheet.place(group.row), "This row has figures but no name.")
            continue
        draft = Draft(gatherer.kind, {"name": group.name}, group.row.line, stated=stated, additions=additions)
        draft.not_understood = gatherer.not_understood
        _Drafter(table, reading, interpreter, group, draft).fill(gatherer.shared, first_side)
        reading.add(draft)
    if not groups:
        reading.warn("No record follows this header.", table.sheet.place(table.header.row))


class _Drafter:
    def __init__(self, table: Table, reading: Reading, interpreter: Interpreter, group: Group, draft: Draft) -> None:
        self.sheet, self.reading, self.interpreter = table.sheet, reading, interpreter
        self.group, self.draft, self.fields, self.kind = group, draft, draft.fields, draft.kind
        self.cells: dict[str, Cell] = {}
        self.bindings = table.header.bindings
        draft.locate = self.locate

    def locate(self, path: str) -> str:
        """The cell of the field at `path`, or else the nearest that is known: its empty cell, or its row."""
        if cell := self.cells.get(path):
            return self.sheet.place(cell.row, cell.index)
        parent, _, key = path.rpartition(".")
        near = (
            cell.row for p in (path, parent) if p for known, cell in self.cells.items() if known.startswith(f"{p}.")
        )
        index = next((index for index, heading in self.bindings.items() if heading.column.key == key), None)
        return self.sheet.place(next(near, self.group.row), index)

    def fill(self, shared: Item, first_side: Side | None) -> None:
        items, series = self.group.items, table_keys(self.kind)
        if self.kind == "fluid":
            series = [*series, fluids.KINEMATIC]
        own_keys = set(readable_columns(self.kind)) - {"name", POSITION.get(self.kind)}
        if self.kind == "construction":
            own_keys = set(TEXTS) - {"name"}
            self._use([item["use"] for item in (*items, shared) if "use" in item])
            layers = self._in_order([item for item in items if item.keys() - {*TEXTS, "use", "layer"}], "layer")
            self._layers(layers, first_side)
        elif self.kind == "climate":
            own_keys -= self._months(items)
            has_unit = any(item["relative_humidity"].heading.unit for item in items if "relative_humidity" in item)
            vapour.keep_one_humidity(self.fields, has_unit, self._warn)
        elif series and self._has_series(items, series[0]):
            own_keys -= set(series)
            self._series([item for item in items if item.keys() & set(series)], series)
        elif self.kind == "glass" and any("band" in item for item in items):
            own_keys -= {"transmittance", *series}
            bands = self._in_order([item for item in items if "band" in item], "band")
            self.fields["transmittance"] = self._list(bands, "transmittance", "transmittance")
        else:
            own_keys -= set(series) - {*RECORD_TYPES[self.kind].model_fields, fluids.KINEMATIC}
        for item in items:
            for key, cell in item.items():
                if key in own_keys:
                    self._set_once(key, cell)
        for key in own_keys & shared.keys() - self.fields.keys():
            self._set_once(key, shared[key])
        self._compare_twins()
        self._settle()

    def _settle(self) -> None:
        """From the figures as the trade gives them to those of the record."""
        match self.kind:
            case "material":
                solids.settle_material(self.draft, self._warn)
            case "collector":
                collectors.settle(self.fields, self.cells, self._warn)
            case "fluid":
                fluids.settle(self.fields, self.cells, self._warn)
            case "climate":
                try:
                    climates.settle(self.fields, self.cells, self._warn)
                except InputError as error:
                    self._fault(self.cells["irradiance.0"], "irradiance", error.problems[0].message)

    def _layers(self, items: list[Item], first_side: Side | None) -> None:
        is_an_export = any(heading.column.key == "material_details" for heading in self.bindings.values())
        place = self.sheet.place(self.group.row)
        if not is_an_export and layer_order.is_inside_first(
            self.group, items, first_side, self.interpreter, lambda message: self.reading.warn(message, place)
        ):
            items = items[::-1]
        self.fields["layers"] = [
            draft_layer(item, f"layers.{index}", self._read, self._warn) for index, item in enumerate(items)
        ]

    def _read(self, cell: Cell, path: str) -> Any:
        self.cells.setdefault(path, cell)
        try:
            return self.interpreter.read(cell)
        except InputError as error:
            self._fault(cell, path, error.problems[0].message)
            return _UNREADABLE

    def _warn(self, message: str, path: str) -> None:
        self.reading.warn(message, self.locate(path))

    def _fault(self, cell: Cell, path: str, message: str) -> None:
        if (fault := Problem(path, message)) not in self.draft.faults:  # a latitude may stand on twelve rows
            self.cells[path] = cell
            self.draft.faults.append(fault)

    def _set_once(self, key: str, cell: Cell) -> None:
        """What holds for the whole record may be repeated on each of its rows."""
        value = self._read(cell, key)
        if self.fields.setdefault(key, value) == value or _UNREADABLE in (value, self.fields[key]):
            return
        if key in TEXTS:
            self.fields[key] += "" if value in self.fields[key] else f"\n{value}"
        elif not any(fault.field == key for fault in self.draft.faults):
            first = self.cells[key]
            self._fault(cell, key, f"It differs from cell {letters(first.index)}{first.row.number} of the same record.")

    def _use(self, cells: list[Cell]) -> None:
        """People's own sheets say all sorts of things under this heading, which is no reason to refuse them."""
        choices = columns(self.kind)["use"].choices
        if other := next((cell for cell in cells if self.interpreter.read(cell) not in choices), None):
            message = f"The use of {quoted(self.group.name)} is ignored: it is none of {', '.join(choices)}."
            self.reading.warn(message, self.sheet.place(other.row, other.index))
            return
        for cell in cells:
            self._set_once("use", cell)

    def _compare_twins(self) -> None:
        for twin in self.group.twins:
            key = twin.heading.column.key
            path, first = next(
                ((p, c) for p, c in self.cells.items() if c.row is twin.row and c.heading.column.key == key),
                (key, twin),
            )
            try:
                agree = math.isclose(self.interpreter.read(first), self.interpreter.read(twin), rel_tol=AGREEMENT)
            except InputError:
                continue
            if not agree:
                self._fault(twin, path, f"Column {letters(first.index)} gives another value. Remove one of the two.")

    def _in_order(self, items: list[Item], key: str) -> list[Item]:
        if not all(key in item for item in items):
            return items
        numbered: dict[float, Item] = {}
        for item in items:
            number = self._read(item[key], key)
            if number == _UNREADABLE:
                return items
            first = numbered.setdefault(number, item)
            if any(first[k].value != item[k].value if k in first else True for k in item):
                self._fault(item[key], key, f"{number:g} is given twice.")
        if key == "layer" and numbered and (min(numbered) > 1 or max(numbered) - min(numbered) >= len(numbered)):
            listed = ", ".join(f"{number:g}" for number in sorted(numbered))
            self.reading.warn(f"{quoted(self.group.name)} has the layers {listed}. Is one missing?", self.locate(key))
        return [numbered[number] for number in sorted(numbered)]

    def _list(self, items: list[Item], key: str, path: str) -> list[Any]:
        values = []
        for index, item in enumerate(items):
            if key in item:
                values.append(self._read(item[key], f"{path}.{index}"))
            else:
                some = next(iter(item.values()))
                column = next((i for i, h in self.bindings.items() if h.column.key == key), some.index)
                self._fault(some._replace(index=column), f"{path}.{index}", "This is required.")
                values.append(_UNREADABLE)
        return values

    def _months(self, items: list[Item]) -> set[str]:
        keys = {key for key, column in columns(self.kind).items() if column.is_list}
        for key in sorted(keys & {key for item in items for key in item}):
            of_key = [item for item in items if key in item]
            rows = [item for item in items if item.keys() & keys]
            months = self._in_order(rows if len(rows) == 12 else of_key, "month")
            numbers = [self._read(item["month"], "month") for item in months if "month" in item]
            if numbers and _UNREADABLE not in numbers and (absent := sorted(set(range(1, 13)) - set(numbers))):
                cell = next(item["month"] for item in months if "month" in item)
                self._fault(cell, key, f"These months are missing: {', '.join(map(str, absent))}.")
            self.fields[key] = self._list(months, key, key)
        return keys

    def _has_series(self, items: list[Item], rising: str) -> bool:
        """A fluid's single row may name the temperature at which its constant values hold."""
        return sum(rising in item for item in items) > (self.kind == "fluid")

    def _series(self, items: list[Item], keys: list[str]) -> None:
        field, rising = TABLE_FIELD[self.kind], keys[0]
        try:
            items = sorted(items, key=lambda item: self.interpreter.read(item[rising]))
        except (InputError, KeyError):
            items = list(items)  # `_list` names the cell
        present = [key for key in keys if any(key in item for item in items)]
        table = self.fields[field] = {key: self._list(items, key, f"{field}.{key}") for key in present}
        lengths = table.get("wavelength", [_UNREADABLE])
        if _UNREADABLE not in lengths and lengths[0] > _LONGEST_WAVELENGTH and not items[0][rising].heading.unit:
            unit = "nm" if lengths[0] > 100 else "µm"
            table[rising] = [WAVELENGTH.convert(value, unit) for value in lengths]
            self.reading.warn(f"The wavelengths have no unit, and were taken as {unit}.", self.locate(field))
