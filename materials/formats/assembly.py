"""Turns the drafts of all files into records: validated, joined to those they link to, and one to a name."""

from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Any

from calculators.errors import InputError, Problem, did_you_mean, quoted
from calculators.messages import join
from calculators.records import RECORD_TYPES, Record, consequences, nesting, versions
from calculators.records.labels import about, kind_term
from materials.formats.contents import MOST_PROBLEMS, Contents, Draft, FormatError, Reading, Skipped, Warn
from materials.formats.text import printable
from thermoserver.core.names import name_key

LibraryFinder = Callable[[str, str], Record | None]
"""Takes a kind and a name that none of the files has."""

_MOST_NAMES_COMPARED = 2000
_REPORTED_ELSEWHERE = "The record has faults of its own."


def assemble(readings: Sequence[Reading], find_in_library: LibraryFinder | None) -> Contents:
    assembly = _Assembly(readings, find_in_library)
    assembly.add_all([(reading, draft) for reading in readings for draft in reading.drafts])
    if len(assembly.problems) > MOST_PROBLEMS:
        assembly.problems[MOST_PROBLEMS:] = [Problem("", f"Only the first {MOST_PROBLEMS} problems are listed.")]
    if assembly.problems:
        raise FormatError.of(assembly.problems)
    for reading in readings:
        assembly.contents.warnings += [text for kind, name, text in reading.caveats if assembly.has(kind, name)]
    return assembly.contents


class _Assembly:
    def __init__(self, readings: Sequence[Reading], find_in_library: LibraryFinder | None) -> None:
        self.contents = Contents(
            skipped=[skipped for reading in readings for skipped in reading.skipped],
            warnings=[warning for reading in readings for warning in reading.warnings],
            description=next((reading.description for reading in readings if reading.description), ""),
        )
        self.problems = [problem for reading in readings for problem in reading.problems]
        self._find_in_library = find_in_library
        self._unsupported = {name_key(name): why for r in readings for name, why in r.unsupported_layers.items()}
        self._accepted: dict[tuple[str, str], tuple[Record, Callable[[], str]]] = {}
        self._refused: set[tuple[str, str]] = set()
        self._waiting: dict[tuple[str, str], list[tuple[Reading, Draft]]] = {}
        self._begun: set[tuple[str, str]] = set()

    def add_all(self, drafts: Sequence[tuple[Reading, Draft]]) -> None:
        """Those that can link to others wait, each until it is named or the rest are done."""
        for reading, draft in drafts:
            if _may_link(draft):
                self._waiting.setdefault((draft.kind, name_key(draft.fields["name"])), []).append((reading, draft))
            else:
                self._add(reading, draft)
        for key in list(self._waiting):
            self._add_waiting(key)

    def _add_waiting(self, key: tuple[str, str]) -> None:
        self._begun.add(key)
        for reading, draft in self._waiting.pop(key, ()):
            self._add(reading, draft)
        self._begun.remove(key)

    def has(self, kind: str, name: str) -> bool:
        return (kind, name_key(name)) in self._accepted

    def _add(self, reading: Reading, draft: Draft) -> None:
        if len(self.problems) > MOST_PROBLEMS:
            return
        name = draft.fields["name"]
        if reason := self._reason_to_skip(draft):
            self.contents.skipped.append(Skipped(draft.kind, printable(name), reason))
            return
        key = draft.kind, name_key(name)

        def located(problem: Problem) -> Problem:
            return Problem(reading.place_of(draft, problem.field), about(draft.kind, name, problem))

        record, faults = self._validate(reading, draft)
        if record is None:
            self._refused.add(key)
            own = [fault for fault in faults if fault.message != _REPORTED_ELSEWHERE]
            self.problems += map(located, _with_what_was_not_understood(own, draft))
        elif key not in self._accepted:
            self._accepted[key] = record, partial(reading.place_of, draft)
            self.contents.stated[key] = draft.stated or _usually_stated(type(record), "notes" in draft.fields)
            self.contents.records.append(record)
            self.contents.warnings += [join(": ", located(doubt)) for doubt in self._doubts(record)]
        elif _figures(record) != _figures(self._accepted[key][0]):
            first = self._accepted[key][1]()
            self.problems.append(located(Problem("", f"It differs from that of the same name in {first}. Rename one.")))

    def _validate(self, reading: Reading, draft: Draft) -> tuple[Record | None, list[Problem]]:
        model, fields = RECORD_TYPES[draft.kind], draft.fields
        try:
            if draft.schema_versions is not None:
                fields = versions.upgraded(model, fields, draft.schema_versions)
            if draft.additions:
                warn = partial(self._warn, reading, draft)
                fields = self._added_to_its_record(draft, warn)
                if draft.settle:
                    draft.settle(fields, warn)
            self._take_borrowed(model, fields, partial(reading.place_of, draft))
            record = model.parse(fields, self._find)
        except InputError as error:
            known = {fault.field for fault in draft.faults}
            return None, draft.faults + [problem for problem in error.problems if problem.field not in known]
        return (None if draft.faults else record), draft.faults

    def _warn(self, reading: Reading, draft: Draft, message: str, path: str) -> None:
        self.contents.warnings.append(join(": ", (reading.place_of(draft, path), message)))

    def _added_to_its_record(self, draft: Draft, warn: Warn) -> dict[str, Any]:
        name = printable(draft.fields["name"])
        if (found := self._find_in_library(draft.kind, name) if self._find_in_library else None) is None:
            if "resistance" in draft.fields:  # a membrane needs nothing more
                warn(f"The libraries have no {quoted(name)}, so it is taken as a new membrane.", "sd")
                return dict(draft.fields)
            message = " of this name to add these figures to. For a new one, the sheet needs its other columns too."
            raise InputError("The libraries have no " + kind_term(draft.kind) + message)
        given = {key: value for key, value in draft.fields.items() if key in (draft.stated or ())}
        if "source" in given and given["source"] not in found.source:
            given["source"] = f"{found.source}\n{given['source']}".strip()
        elif "source" in given:
            del given["source"]
        return found.model_dump(exclude=set(draft.additions)) | given

    def _find(self, kind: str, name: str) -> Record:
        key = (kind, name_key(name))
        if key in self._waiting:
            self._add_waiting(key)
        if key in self._accepted:
            return self._accepted[key][0]
        if key in self._begun:
            raise InputError("The " + kind_term(kind) + f" {quoted(name)} would be a part of itself.")
        if key in self._refused:
            raise InputError(_REPORTED_ELSEWHERE)
        if self._find_in_library and (found := self._find_in_library(kind, printable(name))):
            return found
        names = [record.name for record in self.contents.records[:_MOST_NAMES_COMPARED] if record.kind == kind]
        hint = did_you_mean(name, names) or " Import the file that defines it together with this one."
        raise InputError("There is no " + kind_term(kind) + f" {quoted(name)}.{hint}")

    def _take_borrowed(self, model: type[Record], fields: dict[str, Any], where: Callable[[], str]) -> None:
        """An export gives another library's record whole, and names that library. If it is here, it is used."""
        for place in nesting.places(model, fields):
            if not isinstance(given := place.value, dict):
                continue
            self._take_borrowed(place.model, given, where)
            if not isinstance(given.get("library"), str):
                continue
            name = f"{given.pop('library')}/{given.get('name')}"
            found = self._find_in_library(place.model.kind, printable(name, 401)) if self._find_in_library else None
            if found and _has_figures_of(found, given):
                place.holder[place.key] = found
            elif self._find_in_library:
                message = f"{quoted(name)} is not here, or has other figures. The file's own are kept in its place."
                self.contents.warnings.append(f"{where()}: {message}")

    def _reason_to_skip(self, draft: Draft) -> str | None:
        layers = draft.fields.get("layers") if draft.kind == "construction" else None
        for layer in layers if isinstance(layers, list) else ():
            if isinstance(layer, dict) and isinstance(name := layer.get("material"), str):
                reason = self._unsupported.get(name_key(name))
                if reason and not self.has("material", name):
                    return f"It has the layer {quoted(name)}. {reason}"
        return None

    def _doubts(self, record: Record) -> list[Problem]:
        """Without those of linked records that are in the import too, and have had their turn."""
        return [
            Problem(path + doubt.field, doubt.message)
            for path, model in record.walk()
            if not (path and isinstance(model, Record) and self.has(model.kind, model.name))
            for doubt in model.doubts()
        ] + list(consequences.contradictions(record))


def _with_what_was_not_understood(faults: list[Problem], draft: Draft) -> list[Problem]:
    """The first fault that is about no figure of the file may be due to a column that was passed over."""
    for index, fault in enumerate(faults if draft.not_understood else ()):
        value: Any = draft.fields
        for step in filter(None, fault.field.split(".")):
            parts = dict(enumerate(value)) if isinstance(value, list) else value if isinstance(value, dict) else {}
            value = parts.get(int(step) if step.isdecimal() else step)
        if not isinstance(value, float | list) and fault not in draft.faults:
            explained = Problem(fault.field, join(" ", (fault.message, draft.not_understood)))
            return [*faults[:index], explained, *faults[index + 1 :]]
    return faults


def _may_link(draft: Draft) -> bool:
    if draft.kind == "climate":  # few do, and the others keep their place among the records
        return draft.fields.get("design_days") is not None and not _is_inline(draft.fields["design_days"])
    return bool(nesting.held_types(RECORD_TYPES[draft.kind]))


def _is_inline(record: Any) -> bool:
    return isinstance(record, dict) and "based_on" not in record


@cache
def _usually_stated(model: type[Record], has_notes: bool) -> frozenset[str]:
    return frozenset(model.model_fields) - {"source"} - (set() if has_notes else {"notes"})


def _figures(record: Record) -> dict[str, Any]:
    return record.model_dump(exclude={"name", "source", "notes"})


def _has_figures_of(record: Record, fields: dict[str, Any]) -> bool:
    try:
        return _figures(type(record).parse(fields)) == _figures(record)
    except InputError:
        return False
