"""Records as their readers see them, in the form that can be sent back as a change."""

from collections.abc import Iterable
from math import isclose
from typing import Any
from uuid import UUID

from calculators.errors import InputError
from calculators.records import consequences, references
from materials import access, stored_form
from materials.models import Record
from materials.services import loading, lookup
from thermoserver.accounts.models import User
from thermoserver.core.jsontext import is_number
from thermoserver.core.numbers import Scale, briefly

HIDDEN = "Deleted, or not shared with you"


class Reader:
    """Shows some rows, or their past versions, to one user with a few queries for all that they refer to."""

    def __init__(self, user: User, rows: Iterable[Record]) -> None:
        rows, fetch = list(rows), access.records(user).in_bulk
        linked = {id_ for row in rows for id_ in stored_form.linked_ids(row.data)}
        self.visible = fetch(linked | {row.origin_id for row in rows if row.origin_id})
        self.visible |= loading.linked_rows(loading.among(self.visible)(linked).values(), fetch)

    def fields(self, row: Record, *, bulky: bool = True) -> dict[str, Any]:
        return stored_form.fields_of(row, lambda id_: self.reference(row, id_), bulky=bulky)

    def fields_to_read(self, row: Record) -> dict[str, Any]:
        return stored_form.fields_of(row, lambda id_: self.label(row, id_))

    def fields_to_change(self, row: Record, *, bulky: bool = True) -> dict[str, Any]:
        """Its links are held by their ids. Refuses a record that the installed kinds cannot read."""
        stored_form.readable(row)
        return stored_form.fields_of(row, self.pinned, bulky=bulky)

    def pinned(self, id_: UUID) -> str:
        return lookup.pinned(self.visible[id_]) if id_ in self.visible else references.pinned(HIDDEN, id_)

    def label(self, row: Record, id_: UUID) -> str:
        if (linked := self.visible.get(id_)) is None:
            return HIDDEN
        return linked.name if linked.library_id == row.library_id else linked.full_name

    def reference(self, row: Record, id_: UUID) -> str:
        """The name. Of a record that is hidden or gone the id, which tells nothing, and of namesakes both."""
        if (linked := self.visible.get(id_)) is None:
            return str(id_)
        label = self.label(row, id_)
        if "/" in label:
            others = loading.among(self.visible)(stored_form.linked_ids(row.data) - {id_}).values()
            if any((other.kind, self.label(row, other.pk)) == (linked.kind, label) for other in others):
                return references.pinned(label, id_)
        return label

    def links(self, row: Record) -> dict[tuple[str, str], UUID]:
        """By kind and `reference`, the visible records that it links to directly."""
        linked = loading.among(self.visible)(stored_form.linked_ids(row.data))
        return {(each.kind, self.reference(row, id_)): id_ for id_, each in linked.items()}

    def origin(self, row: Record) -> dict[str, Any] | None:
        """Where a copy came from. Its name and latest version are None if it is hidden or gone."""
        if row.origin_id is None:
            return None
        original = self.visible.get(row.origin_id)
        return {
            "id": str(row.origin_id),
            "version": row.origin_version,
            "name": original and original.full_name,
            "latest_version": original and original.version,
        }

    def warnings(self, row: Record) -> list[dict[str, str]]:
        """Values that are possible but unlikely."""
        loaded = loading.load(row, loading.among(self.visible))
        if loaded.missing:
            message = f"It uses a {loading.linked_kinds(row)} that is deleted or not shared with you."
            return [{"field": _linking_field(row), "message": message}]
        try:
            record = loaded.record()
        except InputError as error:  # stored before a limit was tightened, or by a plugin that is gone
            return [problem._asdict() for problem in error.problems]
        doubts = [
            {"field": path + doubt.field, "message": doubt.message}
            for path, model in record.walk()
            for doubt in model.doubts()
        ]
        doubts += [problem._asdict() for problem in (*consequences.contradictions(record), *record.omissions())]
        return doubts + _kept_from_the_team(row, loaded.linked.values())


def as_typed(value: Any, scale: Scale) -> str:
    """A figure that is round in this unit keeps its digits. One that was converted or worked out gets a few."""
    if not is_number(value) or scale.kind == "month":
        return scale.text(value)
    is_round = isclose(float(f"{scale(value):.6g}"), scale(value), rel_tol=1e-9)
    return briefly(scale(value), 6 if is_round else 4)


def _linking_field(row: Record) -> str:
    return next(name for name in stored_form.field_order(row) if stored_form.linked_ids(row.data[name]))


def _kept_from_the_team(row: Record, linked: Iterable[Record]) -> list[dict[str, str]]:
    elsewhere = [each for each in linked if each.library_id != row.library_id and not each.library.starter]
    if not (elsewhere and row.library.team_id):
        return []
    seen = set(access.libraries_of_team(row.library.team_id).values_list("pk", flat=True))
    advice = (
        "so its members cannot calculate with this. Move that to one of the team's libraries, or share its library."
    )
    return [
        {"field": _linking_field(row), "message": f"The team cannot see {each.full_name!r}, {advice}"}
        for each in elsewhere
        if each.library_id not in seen
    ]
