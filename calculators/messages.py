"""Sentences that keep their quantities as data, so that each reader gets them in their own units and words."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from string import Formatter
from typing import Any, NamedTuple, Protocol, Self

Part = str | dict[str, Any]
"""Plain text, or the JSON of a quantity, a term or an input, whose ``text`` is what programs are told."""

_LONG_WHOLE_PART = re.compile(r"(?<![\d.e])\d{5,}")
_WRITTEN_OTHERWISE_FOR_PEOPLE = re.compile(r"[,e]|(?<![.\d])\d{5}")
_LEAVES = frozenset((str, float, int, bool, type(None)))


class Measure(Protocol):
    """What a message needs of `calculators.quantities.Kind`."""

    @property
    def name(self) -> str: ...

    @property
    def unit(self) -> str: ...

    def to_dict(self) -> dict[str, Any]: ...


class KindByName(NamedTuple):
    """Stands for a kind of `calculators.quantities` in the physics, which lies below that and knows SI alone."""

    name: str
    unit: str = ""

    def to_dict(self) -> dict[str, Any]:
        return {"unit": self.unit}


class Message(str):
    """Text for programs, in SI and with code names, that also knows its `parts`. It goes wherever text does.

    `say`, `join` and ``+`` keep the parts. An f-string or a method of `str` gives the plain text.
    """

    parts: tuple[Part, ...]

    def __new__(cls, *pieces: Part) -> Self:
        parts: list[Part] = []
        for piece in pieces:
            for part in piece.parts if isinstance(piece, Message) else (piece,):
                if isinstance(part, str) and parts and isinstance(parts[-1], str):
                    parts[-1] += part
                elif part:
                    parts.append(part)
        message = super().__new__(cls, "".join([part if isinstance(part, str) else part["text"] for part in parts]))
        message.parts = tuple(parts)
        return message

    def __add__(self, other: str) -> "Message":
        return Message(self, other) if isinstance(other, str) else NotImplemented

    def __radd__(self, other: str) -> "Message":
        return Message(other, self) if isinstance(other, str) else NotImplemented

    def __getnewargs__(self) -> tuple[Any, ...]:
        return self.parts


def say(template: str, /, **values: Any) -> Message:
    """Fill in `template` as `str.format` does. A pair of a number and its kind becomes a quantity:

    ``say("The store reaches {peak:.0f}.", peak=(97.2, TEMPERATURE))`` reads "97 °C" or "207 °F".
    """
    pieces: list[Part] = []
    for text, name, digits in placeholders(template):
        pieces.append(text)
        value = values[name] if name else ""
        if isinstance(value, tuple):
            pieces.append(_quantity(value[0], value[1], digits or "g"))
        elif isinstance(value, Message):
            pieces.append(value)
        elif isinstance(value, int | float):
            pieces.append(_number(value, digits))
        else:
            pieces.append(format(value, digits))
    return Message(*pieces)


@lru_cache(maxsize=1024)
def placeholders(template: str) -> tuple[tuple[str, str, str], ...]:
    """Each stretch of text, with the name and the format of the placeholder that follows it."""
    return tuple((text, name or "", digits or "") for text, name, digits, _ in Formatter().parse(template))


def quantity(number: float, kind: Measure, digits: str = "g", *, text: str = "") -> Message:
    """`number` is in the kind's unit. `digits` is its format, and `text` replaces what programs are told."""
    return Message(_quantity(number, kind, digits, text))


def bare(number: float, kind: Measure, digits: str = "g") -> Message:
    """A quantity whose unit programs are not told, such as the first of "1 to 3 m". People always get one."""
    return quantity(number, kind, digits, text=f"{number:{digits}}")


def unit_of(kind: Measure, text: str = "") -> Message:
    """The unit alone in which the reader sees this kind. `text` replaces what programs are told."""
    return Message({"text": text or kind.unit, "quantity": {"kind": kind.name, **kind.to_dict()}})


def _quantity(number: float, kind: Measure, digits: str, text: str = "") -> Part:
    space = "" if kind.unit in ("", "°") else " "
    text = text or f"{number:{digits}}{space}{kind.unit}"
    if number - number != 0:  # JSON has no infinity
        return text
    return {"text": text, "value": float(number), "digits": digits, "quantity": {"kind": kind.name, **kind.to_dict()}}


def _number(number: float, digits: str) -> Part:
    text = format(number, digits)
    if text.endswith("%"):
        return {"text": text, "words": f"{text[:-1]} %"}
    is_long = _WRITTEN_OTHERWISE_FOR_PEOPLE.search(text) and not isinstance(number, bool)
    return _quantity(number, KindByName("number"), digits or "g", text) if is_long else text


def term(code: str, words: str) -> Message:
    """A key, a choice or a phrase: `code` for programs, and `words` for people. Either may be empty."""
    within = parts_of(words)
    return Message({"text": str(code), "words": str(words), **({"parts": within} if within else {})})


def input_at(path: str) -> Message:
    """An input: its path for programs, and the form's label for people."""
    return Message({"text": path, "input": path})


def grouped(number: str | int) -> str:
    """The one rule: from five digits on, thousands are parted by a no-break space, which nobody takes for a comma."""
    return _LONG_WHOLE_PART.sub(lambda found: f"{int(found[0]):,}".replace(",", "\N{NO-BREAK SPACE}"), str(number))


def join(separator: str, texts: Iterable[str]) -> Message:
    return Message(*[piece for text in texts for piece in (separator, text)][1:])


def in_a_row(texts: Iterable[str], conjunction: str = "and") -> Message:
    """Such as "a, b and c", of one text or more."""
    *others, last = texts
    return join(", ", others) + f" {conjunction} " + last if others else Message(last)


def first_few(texts: Iterable[str], most: int, separator: str = ", ") -> Message:
    """Such as "a, b and 5 more", or all of them if there are no more than `most`."""
    every = list(texts)
    return join(separator, every[:most]) + (f" and {len(every) - most} more" if len(every) > most else "")


def parts_of(text: str) -> list[Part]:
    """As JSON, from which `revived` makes the message again. Empty if the text says it all."""
    return list(text.parts) if isinstance(text, Message) and any(type(part) is dict for part in text.parts) else []


def revived(text: str, parts: Sequence[Part] | None) -> str:
    """The message whose text and parts were stored apart. Parts that do not make up this text are ignored."""
    return message if parts and (message := Message(*parts)) == text else text


def parts_by_text(node: Any) -> dict[str, list[Part]]:
    """The parts of every message within JSON-like `node`, under its text. Storing `node` would lose them."""
    found: dict[str, list[Part]] = {}
    waiting = [node]
    for each in waiting:
        if type(each) is dict:
            waiting += [child for child in each.values() if type(child) not in _LEAVES]
        elif isinstance(each, list | tuple):
            waiting += [child for child in each if type(child) not in _LEAVES]
        elif isinstance(each, Message):
            if parts := parts_of(each):
                found[str(each)] = parts
        elif isinstance(each, Mapping):
            waiting += each.values()
    return found
