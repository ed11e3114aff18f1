"""The text of an IDF, split into objects and fields. No class means anything here."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

from calculators.file_text import Field, printable

LAYER_CLASSES = r"(?:(?:window)?material|construction)(?::[\w:]+)?"

_MOST_FIELDS = 4000  # a spectrum has up to 800 rows of four
_COMMENT = re.compile(r"!.*")
_MACRO = re.compile(r"^[ \t]*##.*", re.MULTILINE)
_OBJECT = re.compile(r"([^;\s][^;]*)(;?)")
_SWALLOWED_OBJECT = re.compile(rf"[^,\s][ \t]*\n\s*({LAYER_CLASSES}|sizingperiod:\w+)\s*,", re.IGNORECASE)

Refuse = Callable[[int, str], None]
"""Takes a line and what is wrong there. It may raise, or note the fault and let the reading go on."""


@dataclass
class IdfObject:
    spelling: str
    """Its class, as the file writes it."""
    line: int
    split: Callable[[], Sequence[Field]]
    """Gives the fields. Most objects of a large file are only counted, and never split."""

    @property
    def kind(self) -> str:
        """Its class, in lower case."""
        return self.spelling.lower()

    @cached_property
    def fields(self) -> Sequence[Field]:
        """Those after the class. The first is the name, if the class has one."""
        return self.split()

    @property
    def name(self) -> str:
        return self.field(0).text

    def field(self, index: int) -> Field:
        """Empty if it was left out, as trailing ones may be."""
        return self.fields[index] if index < len(self.fields) else Field("", self.line)


def without_comments(text: str) -> str:
    return _COMMENT.sub("", text)


def has_macros(text: str) -> bool:
    """Whether it has lines for EP-Macro, which `read_objects` passes over."""
    return bool(_MACRO.search(text))


def read_objects(text: str, refuse: Refuse) -> Iterator[IdfObject]:
    """Each whole object of a text whose lines end with LF."""
    text = _MACRO.sub("", without_comments(text))
    line, position = 1, 0
    for match in _OBJECT.finditer(text):
        line += text.count("\n", position, match.start())
        position, body = match.start(), match[1].rstrip()
        if swallowed := _SWALLOWED_OBJECT.search(body):
            refuse(
                line + body.count("\n", 0, swallowed.start()),
                f"A semicolon is missing before the next {printable(swallowed[1], 80)}, or a comment lacks its !.",
            )
        elif not match[2]:
            refuse(
                line + body.count("\n"),
                f"The file ends inside the object that starts on line {line}: it is cut off, or lacks a semicolon.",
            )
        else:
            yield IdfObject(printable(body.partition(",")[0], 80), line, partial(_fields, body, line))


def _fields(body: str, line: int) -> list[Field]:
    fields = []
    for part in body.rstrip(", \t\n").split(",", _MOST_FIELDS):
        text = " ".join(piece.strip() for piece in part.strip().split("\n"))
        fields.append(Field(text, line + part.count("\n", 0, len(part) - len(part.lstrip()))))
        line += part.count("\n")
    return fields[1:]
