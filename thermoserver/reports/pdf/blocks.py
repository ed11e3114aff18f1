"""The parts of which a report is made, as plain JSON data. typesetting/parts.typ draws each kind."""

from collections.abc import Iterable, Sequence
from typing import Any, Literal

from thermoserver.display.result import Figure

Block = dict[str, Any]
Cell = str | dict[str, Any]
"""Text, or a ``text`` that may be ``strong`` or ``is_prose``, with ``aside`` and ``under`` it in grey.

Instead of the text it may have an ``svg``, which is a swatch, or labels with figures, as ``pairs`` or ``lines``.
"""

_LONGEST_LABEL = 30
_MOST_FACTS_KEPT_TOGETHER, _MOST_LETTERS_KEPT_TOGETHER = 8, 1500


def cut(text: str, longest: int) -> str:
    """For text that stands in full elsewhere."""
    return text if len(text) <= longest else f"{text[: longest - 1].rstrip()}…"


def heading(text: str) -> Block:
    return {"kind": "heading", "text": text}


def subheading(text: str) -> Block:
    return {"kind": "subheading", "text": text}


def appendix() -> Block:
    """Where the report proper ends."""
    return {"kind": "appendix"}


def notice(tone: Literal["bad", "warn", "plain"], lead: str, text: str = "", items: Iterable[str] = ()) -> Block:
    return {"kind": "notice", "tone": tone, "lead": lead, "text": text, "items": list(items)}


def headlines(figures: Iterable[Figure], *, with_notes: bool = False) -> Block:
    return {"kind": "headlines", "items": [figure._asdict() for figure in figures], "with_notes": with_notes}


def values(figures: Iterable[Figure], *, across: int = 2) -> Block:
    return {"kind": "values", "items": [_with_short_label(figure)._asdict() for figure in figures], "across": across}


def _with_short_label(figure: Figure) -> Figure:
    """The conditions at the end of a long label stand below it, where there is room."""
    label, bracket, conditions = figure.label.partition(" (")
    if not (bracket and conditions.endswith(")") and len(figure.label) > _LONGEST_LABEL):
        return figure
    return figure._replace(label=label, note=f"({conditions} {figure.note}".strip())


def beside(drawing: Block, title: str, listed: Iterable[Figure]) -> Block:
    return {"kind": "beside", "figures": drawing, "title": title, "values": values(listed, across=1)}


def facts(rows: Iterable[Sequence[Cell]]) -> Block:
    """Each row is a label and what is said of it."""
    listed = [list(row) for row in rows]
    is_long = len(listed) > _MOST_FACTS_KEPT_TOGETHER or len(str(listed)) > _MOST_LETTERS_KEPT_TOGETHER
    return {"kind": "facts", "rows": listed, "is_long": is_long}


def figures(items: Iterable[dict[str, Any]], *, across: int, scale: float, tallest: int) -> Block:
    """Each has a ``title``, and an ``svg`` or a Vega-Lite ``chart``. It shrinks to fit its column and `tallest` mm."""
    return {"kind": "figures", "items": list(items), "across": across, "scale": scale, "tallest": tallest}


def held_on_page_one(drawing: Block) -> Block:
    """It shrinks a little rather than leave the first page."""
    return {"kind": "held", "block": drawing}


def prose(paragraphs: Iterable[str] = (), items: Iterable[str] = ()) -> Block:
    return {"kind": "prose", "paragraphs": list(paragraphs), "items": list(items)}


def small(text: str) -> Block:
    return {"kind": "small", "text": text}


def section(title: str, blocks: Iterable[Block]) -> list[Block]:
    """Nothing, if there is nothing to put under the title."""
    return [heading(title), *found] if (found := list(blocks)) else []
