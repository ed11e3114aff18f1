"""Several sets of inputs as the columns of one table. Layers are matched by what they are, not by their position."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from calculators import paths
from calculators.records import RECORD_TYPES
from thermoserver.audit.pairing import have_swapped, is_part, items_in, slots_of
from thermoserver.core import blobs
from thermoserver.core.jsontext import is_number
from thermoserver.core.numbers import MISSING, Scale, percent, rounded
from thermoserver.display.phrases import Phrases, are_better_rounded

_NOISE = 1e-12
_LONGEST_SPELLED_OUT = 24
_LAST = {"source": 1, "notes": 2}


@dataclass(frozen=True)
class SideRow:
    """One input or value, with a cell for each column."""

    name: str
    label: str
    texts: list[str]
    numbers: list[float | None]
    """In `unit`. None where the cell is no single number."""
    unit: str
    differs: bool
    minor: bool = False
    """A lesser figure of a record. Where the records themselves differ, their names and key figures say enough."""
    kind: str = ""

    @property
    def cells(self) -> list[tuple[str, bool]]:
        """Each text, and whether it departs from the first."""
        return [(text, self.differs and text != self.texts[0]) for text in self.texts]

    @property
    def difference(self) -> str:
        """From the first number to the last."""
        first, last = self.numbers[0], self.numbers[-1]
        if first is None or last is None or self.kind == "month" or math.isclose(first, last, abs_tol=_NOISE):
            return ""
        text = f"{'+' if last > first else ''}{rounded(last - first, 3)}"
        # A share of a temperature would depend on where its scale has its zero.
        has_share = abs(first) > _NOISE and self.kind != "temperature"
        return f"{text} ({percent(100 * (last - first) / abs(first))})" if has_share else text


def input_rows(words: Phrases, documents: Sequence[Mapping[str, Any]]) -> list[SideRow]:
    """Every input of any of the `documents`, whose records are spelled out, in the order of their model."""
    return list(_Walk(words).fields("", "", list(documents), minor=False))


def key_fields(schema: paths.Schema, path: str) -> Sequence[str] | None:
    """Those by which the record at `path` is known at a glance; None if no record belongs there."""
    forms = [form for form in paths.schemas_at(schema, path) if "x-record" in form]
    if not forms:
        return None
    own = [name for form in forms for name in form.get("properties", ()) if name not in ("name", *_LAST)]
    return getattr(RECORD_TYPES.get(forms[0]["x-record"]), "listed_fields", ()) or own[:4]


def in_order(schema: paths.Schema, path: str, nodes: Sequence[Any]) -> list[str]:
    """The keys of any of `nodes`, as the form orders them."""
    order = ["name", *(name for form in paths.schemas_at(schema, path) for name in form.get("properties", ()))]
    names = dict.fromkeys(name for node in nodes if isinstance(node, Mapping) for name in node)
    return sorted(names, key=lambda name: (_LAST.get(name, 0), order.index(name) if name in order else len(order)))


@dataclass(frozen=True)
class _Walk:
    words: Phrases

    def fields(self, path: str, lead: str, nodes: list[Any], *, minor: bool) -> Iterator[SideRow]:
        schema = self.words.schema
        key = key_fields(schema, path)
        other_record = key is not None and len({_name(node) for node in nodes}) > 1 and any(map(_name, nodes))
        for name in in_order(schema, path, nodes):
            if name != "name" or not path:
                inner = f"{path}.{name}".lstrip(".")
                own = paths.describe(schema, inner)[0]
                own = paths.in_words(name) if own == inner else own
                children = [node.get(name) if isinstance(node, Mapping) else None for node in nodes]
                is_minor = minor or (other_record and name not in (key or ()))
                yield from self.rows(inner, lead, own, children, minor=is_minor)

    def rows(self, path: str, lead: str, own: str, nodes: list[Any], *, minor: bool) -> Iterator[SideRow]:
        label = f"{lead}, {paths.within_a_sentence(own)}" if lead else own
        if any(map(is_part, nodes)):
            names = [(_name(node) or None) if is_part(node) else node for node in nodes]
            if any(name is not None for name in names):
                # Beside a name or a preset, a part without one is the user's own.
                texts = [
                    name or (is_part(node) and "as below") or None for name, node in zip(names, nodes, strict=True)
                ]
                yield self.leaf(path, label, texts, minor=minor)
            yield from self.fields(path, label, [node if is_part(node) else None for node in nodes], minor=minor)
        elif any(isinstance(node, list) and any(map(is_part, node)) for node in nodes):
            yield from self.items(path, own, [node if isinstance(node, list) else [] for node in nodes], minor=minor)
        elif any(node not in (None, "", []) for node in nodes):
            yield self.leaf(path, label, nodes, minor=minor)

    def items(self, path: str, own: str, lists: list[list[Any]], *, minor: bool) -> Iterator[SideRow]:
        slots = slots_of(lists)
        for slot in slots:
            places = list(dict.fromkeys(place for place in slot if place is not None))
            items = items_in(slot, lists)
            numbers = [str(place + 1) for place in (places if len(lists) == 2 else sorted(places))]
            title = f"{paths.singular(own)} {(' → ' if len(lists) == 2 else ' or ').join(numbers)}"
            title = self._within_its_item(path, paths.row_label(self.words.schema, path, title))
            if len(places) > 1 and any(have_swapped(slot, other) for other in slots):
                made_of = next(filter(None, map(_made_of, items)), "")
                texts = [MISSING if place is None else str(place + 1) for place in slot]
                label = f"{title} ({made_of}), place" if made_of else f"{title}, place"
                yield SideRow(f"{path}.{places[0]}", label, texts, [None] * len(slot), "", True, minor)
            yield from self.rows(f"{path}.{places[0]}", "", title, items, minor=minor)

    def _within_its_item(self, path: str, title: str) -> str:
        """Each item of an outer list may have a "Layer 1" of its own."""
        if outer := re.match(r".*\.\d+(?=\.)", path):
            return f"{self.words.label(outer[0])} {paths.within_a_sentence(title)}"
        return title

    def leaf(self, path: str, label: str, nodes: list[Any], *, minor: bool) -> SideRow:
        values = [self.words.parsed(path, node) for node in nodes]
        scale, cells = self.words.scale(path), [self.words.cell(path, value) for value in values]
        differs = any(value != values[0] for value in values)
        if differs and are_better_rounded(values, scale):
            cells = [
                (scale.text(value) if is_number(value) else text, unit)
                for value, (text, unit) in zip(values, cells, strict=True)
            ]
        if differs and len(values) == 2:
            cells = [(_gist(value, scale) or text, unit) for value, (text, unit) in zip(values, cells, strict=True)]
        return SideRow(
            path,
            label,
            [text or MISSING for text, _ in cells],
            [scale(value) if is_number(value) else None for value in values],
            next((unit for _, unit in cells if unit), ""),
            differs,
            minor,
            scale.kind,
        )


def _gist(value: Any, scale: Scale) -> str:
    """Of a long list of numbers, whose first few would tell nothing of how it has changed."""
    items = blobs.shown(value)
    if not isinstance(items, list) or len(items) <= _LONGEST_SPELLED_OUT or not all(map(is_number, items)):
        return ""
    least, mean, most = map(scale.text, (min(items), math.fsum(items) / len(items), max(items)))
    return f"{len(items)} values: {least} to {most}, mean {mean}"


def _name(node: Any) -> str:
    return str(node.get("name") or "") if isinstance(node, Mapping) else node if isinstance(node, str) else ""


def _made_of(item: Any) -> str:
    parts = [item, *item.values()] if is_part(item) else []
    return next((name for part in parts if is_part(part) and (name := _name(part))), "")
