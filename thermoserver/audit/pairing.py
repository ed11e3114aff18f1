"""Which items of several lists of inputs, such as layers, are the same ones. Their positions do not decide it."""

from collections.abc import Mapping
from itertools import takewhile
from typing import Any

from materials.alignment import alignment_of

Slot = list[int | None]
"""The position of one item in each column's list, or None where it is absent."""

_MOST_ALIGNED = 200
"""The work grows with the square of a list's length. A longer one is matched by position."""


def is_part(node: Any) -> bool:
    return isinstance(node, Mapping) and "$blob" not in node


def items_in(slot: Slot, lists: list[list[Any]]) -> list[Any]:
    return [None if place is None else each[place] for place, each in zip(slot, lists, strict=True)]


def have_swapped(one: Slot, other: Slot) -> bool:
    """An item that has only been pushed along by another has not moved."""
    return len({a < b for a, b in zip(one, other, strict=True) if a is not None and b is not None}) > 1


def slots_of(lists: list[list[Any]]) -> list[Slot]:
    """Each list in turn is matched against the items found so far."""
    slots: list[Slot] = []
    known: list[Any] = []
    for column, items in enumerate(lists):
        partners = _partners(known, items)
        for slot in slots:
            slot.append(None)
        for index, place in partners.items():
            slots[index][column] = place
        for place in (place for place in range(len(items)) if place not in partners.values()):
            at = next((index + 1 for index, slot in enumerate(slots) if place and slot[column] == place - 1), 0)
            slots.insert(at, [*[None] * column, place])
            known.insert(at, items[place])
    return slots


def _partners(before: list[Any], after: list[Any]) -> dict[int, int]:
    """Of the items that cannot be told again, one has replaced another of its form between the same neighbours."""
    if max(len(before), len(after)) > _MOST_ALIGNED:
        return {place: place for place in range(min(len(before), len(after)))}
    found = dict(alignment_of(before, after).found) if before and after else {}
    for old in (old for old in range(len(before)) if old not in found):
        start = next((found[each] + 1 for each in reversed(range(old)) if each in found), 0)
        gap = takewhile(lambda new: new not in found.values(), range(start, len(after)))
        if (new := next((new for new in gap if _are_alike(before[old], after[new])), None)) is not None:
            found[old] = new
    return found


def _are_alike(first: Any, second: Any) -> bool:
    """An insulant is like another, and unlike an air gap."""
    return not (is_part(first) and is_part(second)) or bool(first.keys() & second.keys() - {"name"})
