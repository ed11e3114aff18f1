"""The files of the read-only library that ships with the program. `services.seeding` stores them."""

import hashlib
from pathlib import Path

from calculators.records import typical_years
from materials.models import Library


def fixtures_folder() -> Path:
    """Inside this package when installed from a wheel, and beside it in a checkout."""
    package = Path(__file__).resolve().parent
    return package / "fixtures" if (package / "fixtures").is_dir() else package.parent / "fixtures"


def files() -> list[tuple[str, bytes]]:
    return [(path.name, path.read_bytes()) for path in sorted((fixtures_folder() / "starter").glob("*.json"))]


def digest() -> str:
    return hashlib.sha256(b"".join(content for _, content in files()) + typical_years.sites()).hexdigest()


def is_current() -> bool:
    """Every command asks this, so it reads no record. If not, Django's signal `post_migrate` brings it up to date."""
    return Library.objects.filter(starter=True, starter_digest=digest()).exists()
