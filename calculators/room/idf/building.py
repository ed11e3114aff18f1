"""A whole IDF, with its objects found by class and by name."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

from calculators.errors import InputError, did_you_mean, quoted
from calculators.file_text import printable, to_number
from calculators.idf.objects import IdfObject, has_macros, read_objects

_AUTOMATIC = ("", "autocalculate", "autosize")
_LARGEST = 1e12  # keeps products of a few figures finite


class NotModelledError(Exception):
    """The object is sound, but the room has nothing like it. The argument says why."""


class Building:
    def __init__(self, text: str) -> None:
        text = text.replace("\r\n", "\n").replace("\r", "\n").removeprefix("\ufeff")
        self.has_macros = has_macros(text)
        self.objects = list(read_objects(text, _refuse))
        self._by_kind: dict[str, list[int]] = defaultdict(list)
        for place, each in enumerate(self.objects):
            self._by_kind[each.kind].append(place)
        self._by_name: dict[tuple[str, ...], dict[str, list[IdfObject]]] = {}

    def all(self, *kinds: str) -> list[IdfObject]:
        """In the file's order."""
        return [self.objects[at] for at in sorted(place for kind in kinds for place in self._by_kind.get(kind, ()))]

    def first(self, kind: str) -> IdfObject:
        """Of a class that a file has once. If it is missing, one whose fields are all empty."""
        return next(iter(self.all(kind)), None) or IdfObject(kind, 1, tuple)

    def kinds(self, *beginnings: str) -> tuple[str, ...]:
        return tuple(kind for kind in self._by_kind if kind.startswith(beginnings))

    def find(self, kinds: tuple[str, ...], name: str) -> IdfObject | None:
        if not (found := self._names(kinds).get(name.casefold())):
            return None
        first, *others = found
        for other in others:
            if [each.text for each in other.fields] != [each.text for each in first.fields]:
                raise fault(other, f"It differs from that of the same name on line {first.line}. Rename one.")
        return first

    def linked(self, source: IdfObject, index: int, kinds: tuple[str, ...], noun: str) -> IdfObject:
        """The object that a field names."""
        name = source.field(index).text
        if name and (found := self.find(kinds, name)):
            return found
        if not name:
            raise fault(source, f"The name of a {noun} is required.", index)
        hint = did_you_mean(name, (each.name for each in self.all(*kinds)[:2000]))
        raise fault(source, f"The file has no {noun} {quoted(name)}.{hint}", index)

    def naming(self, names: Iterable[str]) -> list[IdfObject]:
        """The objects that have one of these names in any field."""
        found = {id(each): each for name in names for each in self._mentions.get(name.casefold(), ())}
        return sorted(found.values(), key=lambda each: each.line)

    @cached_property
    def _mentions(self) -> dict[str, list[IdfObject]]:
        mentions = defaultdict(list)
        for each in self.objects:
            if not each.kind.startswith(("schedule", "material", "windowmaterial", "output", "curve", "table")):
                for text in {field.text.casefold() for field in each.fields} - {""}:
                    mentions[text].append(each)
        return mentions

    def _names(self, kinds: tuple[str, ...]) -> dict[str, list[IdfObject]]:
        if kinds not in self._by_name:
            names = self._by_name.setdefault(kinds, {})
            for each in self.all(*kinds):
                names.setdefault(each.name.casefold(), []).append(each)
        return self._by_name[kinds]


def _refuse(line: int, message: str) -> None:
    raise InputError(message, f"line {line}")


def title(source: IdfObject) -> str:
    return f"{source.spelling} {quoted(label(source))}"


def label(source: IdfObject) -> str:
    """Its name, fit to be stored."""
    return printable(source.name, 180) or f"{source.spelling}, line {source.line}"


def fault(source: IdfObject, message: str, index: int | None = None) -> InputError:
    if index is None:
        return InputError(f"{title(source)}: {message}", f"line {source.line}")
    return InputError(f"{title(source)}, field {index + 1}: {message}", f"line {source.field(index).line}")


def word(source: IdfObject, index: int) -> str:
    return source.field(index).text.casefold()


def optional(source: IdfObject, index: int) -> float | None:
    """A field's number, or None if it is empty or left to EnergyPlus."""
    if word(source, index) in _AUTOMATIC:
        return None
    if (value := to_number(text := source.field(index).text)) is None or abs(value) > _LARGEST:
        raise fault(source, f"{quoted(text)} is {'not a number' if value is None else 'too large'}.", index)
    return value


def number(source: IdfObject, index: int, default: float | None = None) -> float:
    """Without a default it is required."""
    if (value := optional(source, index)) is not None:
        return value
    if default is None:
        raise fault(source, "A number is required.", index)
    return default


def choice(source: IdfObject, index: int, known: Iterable[str], default: str = "") -> str:
    """One of the `known` words, in lower case."""
    spellings = {each.casefold(): each for each in known}
    if (given := word(source, index) or default) not in spellings:
        wanted = ", ".join(spellings.values())
        raise fault(source, f"Must be one of {wanted}, not {quoted(source.field(index).text)}.", index)
    return given


def tidy(value: float) -> float:
    """Without the dust that turning and summing leave."""
    return float(f"{round(float(value), 9):.9g}") + 0.0
