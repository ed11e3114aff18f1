"""What a reader finds in one file, and what an import of several yields."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self

from calculators.errors import InputError, Problem
from calculators.file_text import Field as Field
from calculators.records import Record

MOST_PROBLEMS = 2000
MOST_RECORDS = 100_000
TOO_MANY = f"An import may hold at most {MOST_RECORDS} records."
NO_HEADER = "No row names the columns, as in: name, conductivity, density, specific heat."


class FormatError(InputError):
    """A refused import. The `field` of each problem is a place, such as ``walls.idf, line 12``."""

    @classmethod
    def at(cls, line: int, message: str) -> Self:
        """For readers: a fault that ends the reading. The file's name is added for them."""
        return cls(message, f"line {line}")


class Skipped(NamedTuple):
    """Something in a file that did not become a record."""

    kind: str
    name: str
    reason: str


@dataclass
class Contents:
    records: list[Record] = field(default_factory=list)
    """Each with a name and a source. One comes after those that it links to."""
    skipped: list[Skipped] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    stated: dict[tuple[str, str], frozenset[str]] = field(default_factory=dict)
    """By kind and `name_key`, the fields that a record's file has a place for."""
    description: str = ""
    """Of the library, if the file is a whole one."""


@dataclass
class Outgoing:
    """What a writer is given. It adds to `left_out` what its format cannot hold."""

    name: str
    description: str = ""
    kind: str = ""
    """Whose columns an empty sheet has."""
    records: list[dict[str, Any]] = field(default_factory=list)
    """As in a library file: inline forms with a kind."""
    left_out: list[Skipped] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    """About what it wrote otherwise than it was given."""


Warn = Callable[[str, str], None]
"""Takes a message and the key of the field that it is about."""


@dataclass
class Draft:
    """A record as its file gives it: not yet validated, and with the records that it links to still as names."""

    kind: str
    fields: dict[str, Any]
    line: int
    field_lines: dict[str, int] = field(default_factory=dict)
    """The lines of single fields, by dotted path, where the reader knows them."""
    faults: list[Problem] = field(default_factory=list)
    """Those that the reader has found already, by dotted path."""
    stated: frozenset[str] | None = None
    """The fields that the file has a place for; by default all but a source and notes that the reader made up."""
    locate: Callable[[str], str] | None = None
    """Gives a field's place, where that is no line."""
    schema_versions: dict[str, int] | None = None
    """Those at which `fields` were written, if they may be older than today's."""
    additions: tuple[str, ...] = ()
    """If the file can only add to a library's record of this name, the fields in which it replaces that one's."""
    settle: Callable[[dict[str, Any], Warn], None] | None = None
    """Mends the fields in place once they are joined to that record's, where only those can tell how."""
    not_understood: str = ""
    """A sentence on what the reader passed over, for the message about a field that is missing."""


@dataclass
class Reading:
    """All that a reader finds in one file."""

    file: str
    drafts: list[Draft] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    unsupported_layers: dict[str, str] = field(default_factory=dict)
    """By name, the reason to skip a construction that has this layer."""
    warnings: list[str] = field(default_factory=list)
    caveats: list[tuple[str, str, str]] = field(default_factory=list)
    """Kind, name, and a warning to give if any file of the import has that record."""
    problems: list[Problem] = field(default_factory=list)
    description: str = ""
    is_library: bool = False
    """The file is a whole library, which alone may be empty."""
    room: int = MOST_RECORDS
    """How many records the earlier files of the import have left."""

    def place(self, line: int | str) -> str:
        """`line` is a number, or words that name a cell."""
        return f"{self.file}, line {line}" if isinstance(line, int) else f"{self.file}, {line}"

    def place_of(self, draft: Draft, path: str = "") -> str:
        return self.place(draft.locate(path) if draft.locate else draft.field_lines.get(path, draft.line))

    def require_room(self, count: int) -> None:
        if len(self.drafts) + count > self.room:
            raise FormatError(TOO_MANY)

    def add(self, draft: Draft) -> None:
        self.require_room(1)
        self.drafts.append(draft)

    def refuse(self, line: int | str, message: str) -> None:
        """Note a fault and read on, unless there are too many to list."""
        if len(self.problems) >= MOST_PROBLEMS:
            raise FormatError(message, self.place(line).removeprefix(f"{self.file}, "))
        self.problems.append(Problem(self.place(line), message))

    def warn(self, message: str, line: int | str | None = None) -> None:
        self.warnings.append(f"{self.place(line) if line else self.file}: " + message)
