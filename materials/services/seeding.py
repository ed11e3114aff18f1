"""Storing the starter library."""

from uuid import UUID

from calculators.records import typical_years
from materials import formats, starter
from materials.models import Library
from materials.services import store
from materials.services.importing import Plan
from thermoserver.core.names import name_key

_ID = UUID("5ca17e70-7d1b-4c3e-9a55-000000000001")


def seed_starter_library() -> None:
    """Bring the stored library up to this release's files. Records are added or corrected, and never removed."""
    if starter.is_current():
        return
    contents = formats.parse(starter.files())
    for climate in typical_years.read():
        contents.records.append(climate)
        contents.stated[climate.kind, name_key(climate.name)] = frozenset(type(climate).model_fields)
    with store.changing(Library(id=_ID)):
        description = "Published and typical figures that come with thermoserver. Each record names its source."
        defaults = {"id": _ID, "name": "Starter", "description": description}
        library, _ = Library.objects.get_or_create(starter=True, defaults=defaults)
        Plan(None, library, contents, "Shipped with thermoserver").commit()
        library.starter_digest = starter.digest()
        library.save()
