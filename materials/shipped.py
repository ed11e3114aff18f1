"""The files that come with the program. No Django here."""

from pathlib import Path


def fixtures_folder() -> Path:
    """Inside this package when installed from a wheel, and beside it in a checkout."""
    package = Path(__file__).resolve().parent
    return package / "fixtures" if (package / "fixtures").is_dir() else package.parent / "fixtures"


def starter_files() -> list[tuple[str, bytes]]:
    return [(path.name, path.read_bytes()) for path in sorted((fixtures_folder() / "starter").glob("*.json"))]
