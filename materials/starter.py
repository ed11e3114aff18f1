"""The files of the read-only library that ships with the program. `services.seeding` stores them."""

import hashlib

from calculators.records import typical_years
from materials.models import Library
from materials.shipped import fixtures_folder as fixtures_folder
from materials.shipped import starter_files


def files() -> list[tuple[str, bytes]]:
    return starter_files()


def digest() -> str:
    return hashlib.sha256(b"".join(content for _, content in files()) + typical_years.sites()).hexdigest()


def is_current() -> bool:
    """Every command asks this, so it reads no record. If not, Django's signal `post_migrate` brings it up to date."""
    return Library.objects.filter(starter=True, starter_digest=digest()).exists()
