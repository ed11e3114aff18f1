"""Files into a library: all of their records, or none."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from typing import Any
from uuid import UUID

from django.db.models import Count, Max, Sum

from calculators import paths, records
from calculators.errors import InputError, quoted
from calculators.messages import join, say, term
from materials import access, formats, stored_form
from materials.formats.text import printable
from materials.models import Library, Record
from materials.services import bulk_sql, changes, dependents, loading, store
from materials.services.lookup import Finder
from materials.services.showing import Reader
from materials.stored_form import Packed, Stored
from thermoserver.accounts.models import User
from thermoserver.core.errors import ConflictError
from thermoserver.core.seen import fingerprint

_OUTCOMES = ("created", "updated", "unchanged", "skipped")
_MOST_DETAILED = 200
_MOST_CHARTED = 4
_TEXTS = ("name", "source", "notes")
_BEHIND_THE_HOURS = ("latitude", "air_temperature", "irradiance")


@dataclass
class Report:
    created: list[dict[str, str]] = field(default_factory=list)
    updated: list[dict[str, str]] = field(default_factory=list)
    unchanged: list[dict[str, str]] = field(default_factory=list)
    skipped: list[dict[str, str]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    differences: list[list[changes.Difference]] = field(default_factory=list)
    """Of the first records in `updated`."""
    figures: list[list[changes.Difference]] = field(default_factory=list)
    """In a preview, those of the first records in `created`."""
    climates: list[records.Climate] = field(default_factory=list)
    """In a preview, the first of those that are created or updated, as their files give them."""
    uncharted: int = 0
    """How many more such climates there are."""
    basis: str = ""
    """Tells which versions of which records it writes over, and which names it takes to be free."""

    @property
    def summary(self) -> str:
        return join(", ", (say("{count} {name}", count=len(getattr(self, name)), name=name) for name in _OUTCOMES))

    def to_dict(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in (*_OUTCOMES, "warnings")}


class OutdatedPreviewError(ConflictError):
    """`report` is the preview as it would be now."""

    def __init__(self, report: Report) -> None:
        super().__init__("Someone has changed records of this import in the meantime, since its preview.")
        self.report = report


@contextmanager
def _without_cycle_collection() -> Iterator[None]:
    """Nearly all that an import builds lives to its end, and Python would search it for garbage again and again."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_without_cycle_collection()
def import_files(
    user: User,
    library: Library,
    files: Sequence[tuple[str, bytes]],
    *,
    dry_run: bool = False,
    reason: str = "",
    previewed: str = "",
) -> Report:
    """Import `files`, each a name and its bytes. An unsaved `library` is created along with its records.

    `previewed` is the `basis` of the preview that this confirms.
    """
    is_new = library._state.adding
    if not is_new:
        access.require(user, access.Right.EDIT, library)
    reason = bulk_sql.checked_reason(reason) or printable(f"Imported from {', '.join(n for n, _ in files)}", 500)
    finder = Finder(user, home=library)

    @cache
    def find_record(kind: str, name: str) -> records.Record | None:
        try:
            return finder(kind, name)
        except InputError:
            return None

    # All but the writing comes first: on SQLite an open transaction holds up every worker.
    contents = formats.parse(files, find_record=find_record)
    plan = Plan(user, library, contents, reason, finder.link)
    if dry_run:
        return plan.preview()
    with store.changing(library):
        if is_new:
            library.description = library.description or contents.description
            store.save_library(user, library)
        access.require(user, access.Right.EDIT, library)
        if plan.is_outdated():
            plan = Plan(user, library, contents, reason, finder.link)
        if previewed not in ("", plan.report.basis):
            raise OutdatedPreviewError(plan.preview())
        plan.commit()
    return plan.report


class Plan:
    """The contents of files compared with a library, and made ready to write. Making one changes nothing."""

    def __init__(
        self,
        user: User | None,
        library: Library,
        contents: formats.Contents,
        reason: str,
        link_elsewhere: stored_form.Linker = lambda _: None,
    ) -> None:
        self.user, self.library, self._contents = user, library, contents
        self._state = self._library_state()
        self._rows = {(row.kind, row.key): row for row in Record.objects.filter(library=library.pk).order_by()}
        self._changes: list[tuple[Record, Packed]] = []
        self._planned: dict[UUID, Stored] = {}
        self._updates: list[tuple[Record, Record]] = []
        skipped = [item._asdict() for item in contents.skipped]
        self.report = Report(skipped=skipped, warnings=list(contents.warnings))

        own: dict[int, UUID] = {}
        for record in contents.records:  # each comes after those that it links to, which have ids by then
            packed = stored_form.pack(record, lambda inner: own.get(id(inner)) or link_elsewhere(inner))
            own[id(record)] = self._place(packed).pk
        touched = [(p.kind, p.key, "" if r._state.adding else f"{r.pk} {r.version}") for r, p in self._changes]
        self.report.basis = fingerprint(touched)
        self._batch = bulk_sql.Batch(user, self._changes, reason)
        if user:
            reader = Reader(user, [row for pair in self._updates for row in pair])
            reader.visible |= {row.pk: row for row, _ in self._changes} if self._updates else {}
            self.report.differences = [changes.between(reader, *pair) for pair in self._updates]

    def is_outdated(self) -> bool:
        return self._library_state() != self._state

    def preview(self) -> Report:
        self.check()
        new = [row for row, _ in self._changes if row._state.adding][:_MOST_DETAILED]
        if self.user:
            reader = Reader(self.user, new)
            reader.visible |= {row.pk: row for row, _ in self._changes}
            found = (changes.between(reader, None, row) for row in new)
            self.report.figures = [[each for each in figures if each.field not in _TEXTS] for figures in found]
        changed = {packed.name for _, packed in self._changes if packed.kind == "climate"}
        climates = (each for each in self._contents.records if isinstance(each, records.Climate))
        self.report.climates = [each for each in climates if each.name in changed][:_MOST_CHARTED]
        self.report.uncharted = len(changed) - len(self.report.climates)
        return self.report

    def check(self) -> None:
        dependents.require_sound(self.user, self._changes)

    def commit(self) -> None:
        """Call inside `store.changing`."""
        self.check()
        self._batch.commit()

    def _library_state(self) -> dict[str, Any]:
        return Record.objects.filter(library=self.library.pk).aggregate(Count("pk"), Sum("version"), Max("updated"))

    def _place(self, packed: Packed) -> Record:
        if (row := self._rows.get((packed.kind, packed.key))) is None:
            outcome, row = self.report.created, Record(library=self.library)
        else:
            packed = self._with_what_the_file_omits(packed, stored_form.readable(row))
            outcome = self.report.updated if packed.differs_from(row) else self.report.unchanged
        outcome.append({"kind": packed.kind, "name": packed.name})
        if outcome is self.report.updated and len(self._updates) < _MOST_DETAILED:
            self._updates.append((stored_form.packed_from(row).write_to(Record(library=self.library)), row))
        if outcome is not self.report.unchanged:
            self._changes.append((row, packed))
            self._planned[row.pk] = packed
        return row

    def _with_what_the_file_omits(self, packed: Packed, row: Stored) -> Packed:
        """A file changes only the fields that it has a place for: a sheet without a column of notes keeps them."""
        stated = self._contents.stated[packed.kind, packed.key]
        kept = {name: value for name, value in row.data.items() if name not in stated and name not in packed.data}
        if (
            row.kind == "climate"
            and "hours" in kept
            and any(packed.data[name] != row.data[name] for name in _BEHIND_THE_HOURS)
        ):
            del kept["hours"]
            self.report.warnings.append(f"Climate {quoted(row.name)} loses its hours, which no longer fit its months.")
        if kept:
            packed = self._with_those_that_fit(packed, row, kept)
        # Sheets do not keep every blank and line ending.
        texts = {
            name: getattr(row, name) for name in _TEXTS if getattr(row, name).split() == getattr(packed, name).split()
        }
        if "notes" not in stated:
            texts["notes"] = row.notes
        # Where the figures change, a file that can name itself is their new source.
        if "source" not in stated and (packed.digest == row.digest or not packed.source):
            texts["source"] = row.source
        return stored_form.packed_from(packed, **texts)

    def _with_those_that_fit(self, packed: Packed, row: Stored, kept: dict[str, Any]) -> Packed:
        """A relative humidity takes the place of a vapour pressure, but is no reason to drop the hours."""
        unstored = packed.blobs | (row.blobs if isinstance(row, Packed) else {})
        whole = stored_form.packed_from(packed, data=kept | packed.data, blobs=unstored)
        if whole.data == row.data or self._is_valid(whole):
            return whole
        lost = []
        for name in (name for name in stored_form.field_order(row) if name in kept):
            joined = stored_form.packed_from(packed, data={name: kept[name]} | packed.data, blobs=unstored)
            if self._is_valid(joined):
                packed = joined
            else:
                lost.append(name)
        self.report.warnings.append(_loss_of(row, lost))
        return packed

    def _is_valid(self, packed: Packed) -> bool:
        def fetch(ids: set[UUID]) -> dict[UUID, Stored]:
            return {**Record.objects.in_bulk(ids), **loading.among(self._planned)(ids)}

        try:
            loading.load(packed, fetch).record()
        except InputError:
            return False
        return True


def _loss_of(row: Stored, fields: list[str]) -> str:
    model = records.RECORD_TYPES[row.kind]
    schema = model.json_schema()
    return say(
        "{kind} {name} loses its {lost}, which the file's figures leave no place for.",
        kind=term(row.kind.capitalize(), model.kind_label.capitalize()),
        name=quoted(row.name),
        lost=join(", ", (term(name, paths.within_a_sentence(paths.long_label(schema, name))) for name in fields)),
    )
