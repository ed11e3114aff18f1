"""Records and libraries by name."""

from enum import IntEnum
from functools import cached_property
from typing import NamedTuple
from uuid import UUID

from django.db.models import Case, Q, QuerySet, When

from calculators import records
from calculators.errors import InputError, did_you_mean, quoted
from calculators.inputs import storable_text
from calculators.records import references
from calculators.records.base import LONGEST_NAME
from calculators.result import Warning
from materials import access
from materials.models import Library, Record, Share, label_of
from materials.services import loading, suggestions
from materials.services.seniority import had_the_name_first
from thermoserver.accounts.models import User
from thermoserver.core.names import name_key

_MOST_HINTS = 5
_STARTER_KEY = "starter"


class Distance(IntEnum):
    """How near a library is to the caller. A name goes to the nearest that has it."""

    HOME = 0
    OWN = 1
    TEAM = 2
    SHARED = 3
    STARTER = 4
    OPEN = 5
    """A stranger's that is merely open to all."""
    OVERSEEN = 6
    """Seen only as an administrator."""


class Use(NamedTuple):
    row: Record
    reference: str
    """The name as it was typed; empty for a record reached through another's link."""


class Finder:
    """Resolves names for one user, and remembers which versions it handed out. It is a `RecordFinder`."""

    def __init__(self, user: User, home: Library | None = None) -> None:
        """`home` is searched before all other libraries."""
        self.user = user
        self.home = home
        self.uses: list[Use] = []
        self._ids: dict[int, UUID] = {}
        self._by_kind: dict[str, QuerySet[Record]] = {}
        self._hints: dict[tuple[str, str], str] = {}
        self._found: dict[tuple[str, str], tuple[records.Record, Record]] = {}

    def __call__(self, kind: str, name: str) -> records.Record:
        if (kind, name) not in self._found:
            row = self.row(kind, name)
            loaded = self._load(row)
            self._found[kind, name] = loaded.record(), row
            self._ids[id(self._found[kind, name][0])] = row.pk
            self.uses += [Use(row, name), *(Use(linked, "") for linked in loaded.linked.values())]
        return self._found[kind, name][0]

    def link(self, record: records.Record) -> UUID | None:
        """A `stored_form.Linker` for the records that this finder handed out."""
        return self._ids.get(id(record))

    def row(self, kind: str, name: str) -> Record:
        """The record called `name` or `library/name`, or with that id. An empty `kind` stands for any."""
        visible, model = self._visible(kind), records.RECORD_TYPES.get(kind, records.Record)
        kind = label_of(kind) or "record"
        if len(label := references.label_of(storable_text(name))) > 2 * LONGEST_NAME + 1:
            raise InputError(f"{quoted(name)} is too long for the name of a {kind}.")
        if id_ := references.id_in(name):
            if row := visible.filter(pk=id_).first():
                return row
            # No record may stand in for another by being named after its id.
            if label != name or Record.history.filter(id=id_).exists():
                raise InputError(f"There is no {kind} {quoted(label)}: it is deleted, or not shared with you.")
        if self._is_surely_unknown(name) or not (found := self._nearest_called(visible, name)):
            advice = model.advice_on_unknown(name, self._hint(visible, kind, name))
            raise InputError(f"There is no {kind} called {quoted(name)}." + advice)
        self._require_uncontested(visible, name, found)
        if len(kinds := {row.kind for row in found}) > 1:
            raise InputError(f"{quoted(name)} names a {' and a '.join(sorted(kinds))}. Say which kind.", "kind")
        if len(found) > 1:
            raise InputError(
                f"Several libraries have the {kind} {quoted(name)}. Write {suggestions.choices(found, name)}."
            )
        return found[0]

    def warnings(self) -> list[Warning]:
        """Of each name that went to a record which others can change, although a farther library has it too."""
        found = []
        for row, reference in self.uses:
            if reference and (other := self._displaced_by(row, reference)):
                source = "the starter library" if other.library.starter else suggestions.described(other.library)
                message = (
                    f"{quoted(reference)} is taken from {suggestions.described(row.library)}, not from {source}. "
                    f"Write {suggestions.choices([row, other], reference)} to say which you mean."
                )
                found.append(Warning("shadowed_name", message, "note" if self._is_harmless(row, other) else "warning"))
        return found

    def library(self, name: str) -> Library | None:
        """The library with this name or id. Administrators reach another person's private one by its id alone."""
        found = [each for each in self._libraries_called(name) if not self._is_anothers_private(each, name)]
        return self._only_nearest(found, name)

    def existing_library(self, name: str, *, to_read: bool = False) -> Library:
        """Only `to_read` it does an administrator reach another person's private library by its name."""
        if library := self.library(name):
            return library
        if private := self._libraries_called(name):
            if to_read and len(private) == 1:
                return private[0]
            ids = suggestions.ids_of_libraries(private)
            raise InputError(f"Only other people have a library called {quoted(name)}. Write {ids}.", "library")
        hint = did_you_mean(name, access.libraries(self.user).values_list("name", flat=True))
        raise InputError(f"There is no library called {quoted(name)}.{hint}", "library")

    def libraries_to_search(self, name: str) -> list[Library]:
        """The library with this name or id, or all such among the caller's own and their teams'."""
        found = self._libraries_called(name)
        near = [library for library in found if self.distance(library) <= Distance.TEAM]
        return near or ([self.existing_library(name, to_read=True)] if found else [])

    def distance(self, library: Library) -> Distance:
        reasons = (
            library == self.home,
            library.owner_id == self.user.pk,
            library.team_id in self._team_ids,
            library.pk in self._shared_ids and not library.starter,
            library.starter,
            library.public,
            True,
        )
        return Distance(reasons.index(True))

    def distance_of_records(self) -> Case:
        """`distance`, for the database to sort records by."""
        reasons = (
            Q(library=self.home),
            Q(library__owner=self.user),
            Q(library__team__in=self._team_ids),
            Q(library__in=self._shared_ids, library__starter=False),
            Q(library__starter=True),
            Q(library__public=True),
        )
        return Case(*(When(reason, then=rank) for rank, reason in enumerate(reasons)), default=len(reasons))

    def _visible(self, kind: str) -> QuerySet[Record]:
        """The query is kept, and never its rows: building it takes longer than running it."""
        if kind not in self._by_kind:
            rows = access.records(self.user)
            self._by_kind[kind] = rows.filter(kind=kind) if kind else rows
        return self._by_kind[kind]

    def _is_surely_unknown(self, name: str) -> bool:
        """Without a query for each, once a request has shown that it holds many such."""
        if len(self._hints) < _MOST_HINTS:
            return False
        return self._all_keys.isdisjoint([name_key(name), *(record_key for _, record_key in _splits(name))])

    @cached_property
    def _all_keys(self) -> set[str]:
        return set(access.records(self.user).values_list("key", flat=True))

    def _hint(self, visible: QuerySet[Record], kind: str, name: str) -> str:
        """Only for the first few unknown names, since each is compared with every record's."""
        if (kind, name) not in self._hints and len(self._hints) < _MOST_HINTS:
            self._hints[kind, name] = suggestions.nearest(visible, name)
        return self._hints.get((kind, name), "")

    def _load(self, row: Record) -> loading.Loaded[Record]:
        return loading.load(row, self._visible("").in_bulk)

    def _is_harmless(self, row: Record, displaced: Record) -> bool:
        """The name means what it always did, or a team's record has figures that the starter's has or had."""
        if self.distance(row.library) is Distance.SHARED:
            return False
        is_copy = Record.history.filter(id=displaced.pk, digest=row.digest).exists()
        return (is_copy and self.distance(row.library) is Distance.TEAM) or had_the_name_first(row, displaced)

    def _displaced_by(self, row: Record, name: str) -> Record | None:
        """A team's record displaces the starter's. A shared one also displaces that of any other holder."""
        distance = self.distance(row.library)
        if distance in (Distance.HOME, Distance.OWN, Distance.STARTER) or references.id_in(name):
            return None
        others = access.records(self.user).filter(_called(name), kind=row.kind)
        if distance > Distance.STARTER:
            return others.filter(library__starter=True).first()  # it had the name first
        if distance is Distance.TEAM:
            others = others.filter(library__starter=True)
        farther = [r for r in others if self.distance(r.library) > distance and _holders_differ(r.library, row.library)]
        return min(farther, key=lambda each: self.distance(each.library), default=None)

    def _require_uncontested(self, visible: QuerySet[Record], name: str, found: list[Record]) -> None:
        """Sharing needs no consent, so it must not take over the name of another holder's library."""
        winner, keys = found[0], [library_key for library_key, _ in _splits(name)]
        if keys and len(found) == 1 and self._is_from_a_stranger(winner.library):
            namesakes = access.libraries(self.user).filter(key__in=keys)
            if rivals := [library for library in namesakes if _holders_differ(library, winner.library)]:
                candidates = [winner, *visible.filter(_called(name), library__in=rivals)]
                meant = suggestions.one_of(map(suggestions.described, [winner.library, *rivals]))
                ids = suggestions.ids_of_records(candidates)
                raise InputError(f"Several libraries may be meant by {quoted(name)}: {meant}. Write {ids}.")

    def _is_from_a_stranger(self, library: Library) -> bool:
        """It is merely shared, and not by a teammate."""
        if self.distance(library) is not Distance.SHARED:
            return False
        return not (library.owner and library.owner.groups.filter(pk__in=self._team_ids).exists())

    def _nearest_called(self, visible: QuerySet[Record], name: str) -> list[Record]:
        key, splits = name_key(name), _splits(name)
        found = list(visible.filter(_called(name)))
        if splits and splits[0][0] == _STARTER_KEY:
            starters = [row for row in found if row.library.starter]
            found = starters or [row for row in found if self.distance(row.library) <= Distance.TEAM]
        found = self._without_latecomers(found)
        nearest = min((self.distance(row.library) for row in found), default=Distance.HOME)
        if splits and nearest >= Distance.SHARED and not any(row.library.starter for row in found):
            # What a nearer library of that name lacks, a stranger's does not supply.
            meant = access.libraries(self.user).filter(key__in=[library_key for library_key, _ in splits])
            if any(self.distance(library) < nearest for library in meant):
                found = [r for r in found if r.key != key and self.distance(r.library) is Distance.SHARED]
        found = [row for row in found if self.distance(row.library) == nearest]
        # Between two strangers' records, neither reading of a slash wins.
        if nearest <= Distance.TEAM or len({row.library.holder for row in found}) == 1:
            return [row for row in found if row.key == key] or found
        return found

    def _without_latecomers(self, found: list[Record]) -> list[Record]:
        """If the name would go to the starter library, it stays with a farther record that had it first."""
        if min((self.distance(row.library) for row in found), default=None) is not Distance.STARTER:
            return found
        starters = [row for row in found if row.library.starter]
        others = (row for row in found if not row.library.starter)
        return [row for row in others if all(had_the_name_first(row, each) for each in starters)] or found

    def _libraries_called(self, name: str) -> list[Library]:
        visible, id_ = access.libraries(self.user), as_id(storable_text(name))
        if id_ and Library.history.filter(id=id_).exists():
            return list(visible.filter(pk=id_))
        return list(visible.filter(Q(key=name_key(name)) | Q(pk=id_)))

    def _is_anothers_private(self, library: Library, name: str) -> bool:
        return self.distance(library) is Distance.OVERSEEN and not library.team_id and library.pk != as_id(name)

    def _only_nearest(self, libraries: list[Library], name: str) -> Library | None:
        nearest = min(map(self.distance, libraries), default=None)
        found = [library for library in libraries if self.distance(library) == nearest]
        if len(found) == 1 and self._is_from_a_stranger(found[0]):
            found += [library for library in libraries if _holders_differ(library, found[0])]
        if len(found) > 1:
            raise InputError(
                f"Several libraries are called {quoted(name)}. Write {suggestions.ids_of_libraries(found)}.", "library"
            )
        return found[0] if found else None

    @cached_property
    def _team_ids(self) -> set[int]:
        return set(self.user.groups.values_list("pk", flat=True))

    @cached_property
    def _shared_ids(self) -> set[UUID]:
        shares = Share.objects.filter(Q(user=self.user) | Q(team__in=self._team_ids))
        return set(shares.values_list("library", flat=True))


def as_id(text: str) -> UUID | None:
    try:
        return UUID(text)
    except ValueError:
        return None


def pinned(row: Record) -> str:
    """What a form holds for `row`. The starter library's names never come to mean anything else."""
    return row.full_name if row.library.starter else references.pinned(row.full_name, row.pk)


def _splits(name: str) -> list[tuple[str, str]]:
    """Each reading of `name` as the keys of a library and a record."""
    return [(name_key(name[:at]), name_key(name[at + 1 :])) for at, letter in enumerate(name) if letter == "/"]


def _called(name: str) -> Q:
    called = Q(key=name_key(name))
    for library_key, record_key in _splits(name):
        called |= Q(library__key=library_key, key=record_key)
    return called


def _holders_differ(one: Library, other: Library) -> bool:
    return (one.owner_id, one.team_id) != (other.owner_id, other.team_id)
