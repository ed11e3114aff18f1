"""The files that users bring, each read by the format that recognises it."""

import os
import re
from collections.abc import Callable, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

from calculators.errors import InputError, Problem, quoted
from calculators.messages import join
from calculators.records import Material, Record
from materials.formats import archive, registry, unread_formats
from materials.formats.assembly import LibraryFinder, assemble
from materials.formats.contents import MOST_RECORDS, NO_HEADER, Contents, FormatError, Reading, Skipped
from materials.formats.text import printable, unknown_headings
from materials.formats.weather import site_archive
from thermoserver.core.text_files import LARGEST_FILE, decode

_DEEPEST_ARCHIVE = 2
_MOST_REASONS = 12
_FIRST_LENIENT = 80
"""The order from which a format might take one of the `unread_formats` for its own."""
_LITTER = re.compile(r"(?:^|/)(?:__MACOSX/|\.[^./]|~\$|Thumbs\.db$)")


def read(path: str | os.PathLike[str]) -> list[Record]:
    """The records of one file, ready to use inline. `parse` also tells what was skipped or assumed."""
    path = Path(path)
    try:
        with path.open("rb") as file:
            data = file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise FormatError(f"The file cannot be read: {error.strerror}.", printable(str(path))) from None
    return parse([(path.name, data)]).records


def parse(
    files: Sequence[tuple[str, bytes]],
    find_material: Callable[[str], Material | None] | None = None,
    *,
    find_record: LibraryFinder | None = None,
) -> Contents:
    """Read pairs of file name and content as one import, or raise a FormatError with all their faults.

    A record takes those that it links to from any of the files, or else from `find_record`, which is given a kind and
    a name. `find_material` does the same for materials alone. Files that make no record are refused.
    """

    def find_only_materials(kind: str, name: str) -> Record | None:
        return find_material(name) if find_material and kind == "material" else None

    readings = _Import(files).readings
    contents = assemble(readings, find_record or (find_only_materials if find_material else None))
    if not contents.records and not any(reading.is_library for reading in readings):
        raise _nothing_to_import(contents, ", ".join(dict.fromkeys(each.file for each in readings[:3])))
    return contents


def _nothing_to_import(contents: Contents, files: str) -> FormatError:
    skipped = (f"The {kind} {quoted(name)} was skipped. " + reason for kind, name, reason in contents.skipped)
    reasons = [*contents.warnings[:_MOST_REASONS], *islice(skipped, _MOST_REASONS)]
    if (more := len(contents.skipped) - _MOST_REASONS) > 0:
        reasons.append(f"{more} more were skipped.")
    return FormatError(join(" ", ["There is no record to import.", *reasons]), files)


class _UnknownFormatError(FormatError):
    pass


class _UnreadFormatError(_UnknownFormatError):
    """It is known by name, and the message says what to export instead."""


class _Import:
    """Reads each file, and each file in an archive, within the limits of one import."""

    def __init__(self, files: Sequence[tuple[str, bytes]]) -> None:
        self.readings: list[Reading] = []
        self._allowance, self._room = archive.Allowance(), MOST_RECORDS
        self._advice: list[str] = []
        names, readings = [name for name, _ in files], dict[str, Reading]()
        for name, data in files:
            place = len(self.readings)
            if site_archive.is_unused(name) and site_archive.has_weather_namesake(name, names):
                self.readings.append(self._reading(name))
                self.readings[place].skipped.append(site_archive.skipped(self.readings[place].file))
            else:
                self._read(name, data, 0)
                readings[name] = self.readings[place]
        site_archive.share_design_days(readings)

    def _reading(self, name: str) -> Reading:
        return Reading(printable(name.replace("\\", "/").rpartition("/")[2], 255) or "file", room=self._room)

    def _read(self, name: str, data: bytes, depth: int) -> bool:
        """Whether its format is known."""
        reading = self._reading(name)
        self.readings.append(reading)
        try:
            if depth == 0 and len(data) > LARGEST_FILE:
                raise FormatError(f"The file is larger than {LARGEST_FILE // 1_000_000} MB.")
            if archive.recognises(data):
                self._read_archive(archive.unpack(data, self._allowance), reading, depth)
            else:
                self._allowance.spend(0 if depth else len(data))
                if not _is_read("bytes", data, reading, unread_formats.of_bytes(data)):
                    _read_text(data, reading)
        except FormatError as error:
            if depth and isinstance(error, _UnknownFormatError):
                reason = "It is none of the formats that can be read."
                if isinstance(error, _UnreadFormatError):
                    reason = error.problems[0].message
                    self._advice.append(f"{reading.file}: {reason}")
                reading.skipped.append(Skipped("file", reading.file, reason))
                return False
            reading.problems += [
                Problem(", ".join(filter(None, (reading.file, place))), message) for place, message in error.problems
            ]
        self._room -= len(reading.drafts)
        return True

    def _read_archive(self, members: dict[str, bytes], reading: Reading, depth: int) -> None:
        if _is_read("archive", members, reading, unread_formats.of_archive(members)):
            return
        if "mimetype" in members or "[Content_Types].xml" in members:
            raise _UnknownFormatError("This is an office document, but no XLSX workbook. Save it as XLSX or CSV.")
        if depth == _DEEPEST_ARCHIVE:
            raise FormatError("The archives are nested too deeply.")
        earlier = len(self._advice)
        if not self._read_members({p: each for p, each in members.items() if not _LITTER.search(p)}, reading, depth):
            advice = self._advice[earlier:][:_MOST_REASONS]
            raise _UnknownFormatError(" ".join(["No file in this archive has a format that can be read.", *advice]))

    def _read_members(self, members: dict[str, bytes], reading: Reading, depth: int) -> bool:
        """Whether any has a known format."""
        known, readings = False, dict[str, Reading]()
        of_days = [path for path in members if site_archive.has_design_days(path)]
        for path in sorted(members, key=site_archive.has_design_days):
            if site_archive.is_unused(path):
                continue
            if site_archive.has_design_days(path) and (weather := site_archive.climate_for(path, of_days, readings)):
                reading.skipped += filter(None, [site_archive.add_design_days(path, members[path], weather)])
                continue
            place = len(self.readings)
            known |= self._read(path, members[path], depth + 1)
            readings[path] = self.readings[place]
        reading.skipped += [site_archive.skipped(path) for path in members if site_archive.is_unused(path)]
        return known


def _read_text(data: bytes, reading: Reading) -> None:
    guesses: list[str] = []
    try:
        text = decode(data, guesses.append)
    except InputError as error:
        raise _UnknownFormatError.of(error.problems) from None
    if not _is_read("text", text, reading, unread_formats.of_text(text)):
        known = ", ".join(each.title for each in registry.readers())
        broken = "".join(f" The format {name!r} failed to load." for name in registry.failures())
        raise _UnknownFormatError(
            f"This is none of the formats that can be read: {known}.{broken} If it is a sheet: {NO_HEADER}"
            + unknown_headings(re.split("[;,\t|]", line) for line in text[:10_000].split("\n"))
        )
    for guess in guesses:
        reading.warn(guess)


def _is_read(takes: registry.Content, content: Any, reading: Reading, refusal: str | None = None) -> bool:
    """`refusal` is for a format that is known and not read. A plugin may read it all the same."""
    for each in registry.readers():
        if refusal and each.order >= _FIRST_LENIENT:
            break
        if each.takes == takes and each.recognises and each.read and each.recognises(content):
            each.read(content, reading)
            return True
    if refusal:
        raise _UnreadFormatError(refusal)
    return False
