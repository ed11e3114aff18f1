"""Expected failures. Their messages are written for the user."""

import re
from collections.abc import Iterable
from difflib import SequenceMatcher, get_close_matches
from typing import NamedTuple, Self

from calculators.messages import Message, input_at, join

UNSTORABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
"""The characters that PostgreSQL, UTF-8 or XML cannot hold."""
_CLOSE, _AS_CLOSE = 0.72, 0.1  # of difflib's ratio. One slip in four letters gives 0.75
_REFRIGERANT = re.compile(r"(?:.*/)?(rc?\d{2,4}\S*)(?: \(.*\))?")


class CalculationError(Exception):
    """The calculation cannot give a trustworthy answer. ``str(error)`` keeps the parts of a `Message`."""

    def __str__(self) -> str:
        return self.args[0] if len(self.args) == 1 and isinstance(self.args[0], Message) else super().__str__()


class Problem(NamedTuple):
    """One fault in the input. `field` is a dotted path such as ``construction.layers.1.thickness``, or empty."""

    field: str
    message: str

    def __str__(self) -> str:
        return Message(input_at(self.field), ": ", self.message) if self.field else self.message


class InputError(CalculationError, ValueError):
    """Refused input. Raised inside a model's validator, `field` is relative to that model."""

    def __init__(self, message: str, field: str = "") -> None:
        super().__init__(message, field)
        self.problems = [Problem(_escaped(field), _escaped(message))]

    @classmethod
    def of(cls, problems: Iterable[Problem]) -> Self:
        error = cls("")
        error.problems = [Problem(_escaped(field), _escaped(message)) for field, message in problems]
        return error

    def under(self, path: str) -> Self:
        """The same problems, seen from the model that holds `path`."""
        return self.of(Problem(".".join(filter(None, (path, field))), message) for field, message in self.problems)

    def __str__(self) -> str:
        return join("\n", map(str, self.problems))


def _escaped(text: str) -> str:
    # Paths are made of the user's keys, and a refusal must be fit to store and to print.
    if not UNSTORABLE.search(text):
        return text
    return UNSTORABLE.sub(lambda found: ascii(found[0])[1:-1], text)


def quoted(value: object, limit: int = 80) -> str:
    """A user's value as it appears in a message: short, and with control characters made visible."""
    try:
        text = repr(value)
    except (ValueError, RecursionError):  # an integer of thousands of digits, or endless nesting
        text = "…"
    return text if len(text) <= limit else text[:limit] + "…"


def _is_another_refrigerant(name: str, wanted: str) -> bool:
    """R407A is no slip for R407C, nor R11 for R114. Only a number that lacks its letters may be completed."""
    if not (found := _REFRIGERANT.fullmatch(name.casefold())):
        return False
    number = wanted.rpartition("/")[2].replace("-", "").replace("r ", "r").partition(" ")[0]
    return not (number[1:] and re.match(rf"{re.escape(number)}(?!\d)", found[1]))


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest of `known`, with a leading blank, or nothing if none is near."""
    wanted = word.casefold()[:200]
    spellings = {name.casefold(): name for name in known if not _is_another_refrigerant(name, wanted)}
    near = get_close_matches(wanted, spellings, n=3, cutoff=_CLOSE)
    likeness = [SequenceMatcher(None, name, wanted).ratio() for name in near]
    near = [name for name, ratio in zip(near, likeness, strict=True) if ratio >= likeness[0] - _AS_CLOSE]
    # A part of a longer name counts only from the start of one of its words.
    starts_a_word = re.compile(rf"(?<![^\W_]){re.escape(wanted)}")
    near += sorted((n for n in spellings if len(wanted) > 2 and starts_a_word.search(n) and n not in near), key=len)
    return f" Did you mean {' or '.join(repr(spellings[name]) for name in near[:3])}?" if near else ""
