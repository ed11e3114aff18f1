"""The figures that a result offers to other runs, and which inputs they fit."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from calculators import Calculator, InputError, paths, units
from calculators import quantities as q
from calculators.quantities import Kind
from thermoserver.studies.references import Slot

_PLAIN = {q.NUMBER.name: 1.0, q.COUNT.name: 1.0, q.FRACTION.name: 1.0, q.PERCENT.name: 0.01}
_PARTICULAR = {
    kind.name
    for kind in (
        *(q.TEMPERATURE, q.TEMPERATURE_DIFFERENCE, q.LINEAR_TRANSMITTANCE, q.CONDUCTIVITY),
        *(q.WAVELENGTH, q.EQUIVALENT_AIR_THICKNESS, q.AIR_CHANGES, q.ANGLE),
    )
}
"""They share their dimension with something that means another thing: a ψ is no conductivity."""


def factor(given: Kind, wanted: Kind) -> float | None:
    """What turns a figure of one kind into one of the other. None if it does not fit."""
    if given.name in (q.TEXT.name, q.TEXTURE.name):
        return None
    if (given.name, given.unit) == (wanted.name, wanted.unit):
        return 1.0
    names = {given.name, wanted.name}
    if names <= _PLAIN.keys():
        mixes_shares_and_counts = q.COUNT.name in names and q.NUMBER.name not in names
        return None if mixes_shares_and_counts else _PLAIN[given.name] / _PLAIN[wanted.name]
    has_a_zero_of_its_own = {given.unit, wanted.unit} & {"°C", "°F"}
    if not (given.unit and wanted.unit) or has_a_zero_of_its_own or (len(names) > 1 and names & _PARTICULAR):
        return None
    with suppress(InputError):  # a plugin's unit may be unknown
        return units.conversion_factor(given.unit, wanted.unit)
    return None


@dataclass(frozen=True)
class Figure:
    """A value of a result, or a column."""

    names: Mapping[str, str]
    """``value``, or ``table`` and ``column``."""
    label: str
    kind: Kind
    rows: int | None = None
    """None for a value."""
    gaps: int = 0
    """How many of its numbers are null."""

    def of(self, result: Mapping[str, Any]) -> Any:
        if self.rows is None:
            return result["values"][self.names["value"]]
        return result["tables"][self.names["table"]][self.names["column"]]


def figures_of(result: Mapping[str, Any]) -> Iterator[Figure]:
    layout = result["layout"]

    def kind_of(described: Mapping[str, Any]) -> Kind:
        return Kind.from_schema({"kind": described["kind"], **layout["kinds"][described["kind"]]})

    for value in layout["values"]:
        gaps = int(result["values"][value["name"]] is None)
        yield Figure({"value": value["name"]}, value["label"], kind_of(value), None, gaps)
    for table in layout["tables"]:
        for column in table["columns"]:
            cells = result["tables"][table["name"]][column["name"]]
            names = {"table": table["name"], "column": column["name"]}
            label = f"{column['label']} ({paths.within_a_sentence(table['label'])})"
            yield Figure(names, label, kind_of(column), len(cells), cells.count(None))


@dataclass(frozen=True)
class Need:
    """One form that an input takes: a number, or a list of so many."""

    kind: Kind
    is_list: bool = False
    fewest: int = 0
    most: float = float("inf")
    takes_gaps: bool = False

    def has_shape_for(self, figure: Figure) -> bool:
        return self.is_list == (figure.rows is not None)

    def has_room_for(self, figure: Figure) -> bool:
        return figure.rows is None or self.fewest <= figure.rows <= self.most

    def is_met_by(self, figure: Figure) -> bool:
        is_whole = not figure.gaps or (self.takes_gaps and figure.gaps != figure.rows)
        fits = self.has_shape_for(figure) and self.has_room_for(figure) and is_whole
        return fits and factor(figure.kind, self.kind) is not None


def needs_of(calculator: Calculator[Any], slot: Slot) -> list[Need]:
    """Empty unless a number or a list of numbers may stand there."""
    if slot.value or not slot.input:
        return [Need(value.kind) for value in calculator.values if value.name == slot.value]
    schema = calculator.inputs.json_schema()
    forms = paths.schemas_at(schema, slot.input)
    needs = [Need(kind, slot.several) for kind in filter(None, map(_kind_of, forms))]
    for form in () if slot.several else forms:
        first = form.get("items") or next(iter(form.get("prefixItems", ())), None)
        items = list(paths.alternatives(schema, first)) if first else []
        takes_gaps = any(item.get("type") == "null" for item in items)
        lengths = form.get("minItems", 0), form.get("maxItems", float("inf"))
        needs += [Need(kind, True, *lengths, takes_gaps) for kind in filter(None, map(_kind_of, items))]
    return needs


@dataclass(frozen=True)
class Preference:
    """Which of a run's values an input is meant to take: the hint `linked_to`."""

    value: str = ""
    rather_than: Sequence[str] = ()
    because: str = ""

    @classmethod
    def of(cls, calculator: Calculator[Any], slot: Slot) -> "Preference":
        forms = paths.schemas_at(calculator.inputs.json_schema(), slot.input) if slot.input and not slot.value else []
        return cls(**next((form["x-linked-to"] for form in forms if "x-linked-to" in form), {}))

    def rank(self, figure: Figure) -> tuple[bool, bool]:
        name = figure.names.get("value")
        return name != self.value, name in self.rather_than

    def caution(self, value: str) -> str:
        return self.because if value in self.rather_than else ""


def _kind_of(form: paths.Schema) -> Kind | None:
    if "x-quantity" in form:
        return Kind.from_schema(form["x-quantity"])
    return q.NUMBER if form.get("type") in ("number", "integer") else None
