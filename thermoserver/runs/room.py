"""What takes the room in the database."""

from contextlib import suppress
from typing import Any

from django.db import OperationalError, connection

_PARTS = {
    "results": ("runs_runoutput", "runs_storedbatch"),
    "inputs": ("runs_runinput", "runs_recorduse"),
    "long_lists": ("materials_blob",),
    "packages": ("runs_package",),
    "other_parts_of_runs": ("runs_",),
    "uploads": ("materials_upload",),
    "library_history": ("materials_historical",),
    "libraries": ("materials_",),
    "other": ("",),
}
"""By the start of their tables' names. The first that fits counts."""

_ON_POSTGRESQL = (
    "SELECT relname, pg_total_relation_size(oid) FROM pg_class"
    " WHERE relkind = 'r' AND relnamespace = current_schema()::regnamespace"
)
_ON_SQLITE = "SELECT tbl_name, sum(pgsize) FROM dbstat('main', 1) JOIN sqlite_master USING (name) GROUP BY tbl_name"


def bytes_by_part() -> dict[str, int]:
    """With their indexes, largest first. SQLite reads its whole file for this; some builds give only the total."""
    found = dict.fromkeys(_PARTS, 0)
    with connection.cursor() as cursor:
        for table, size in _tables(cursor):
            found[next(part for part, starts in _PARTS.items() if table.startswith(starts))] += size
    return {part: size for part, size in sorted(found.items(), key=lambda item: -item[1]) if size}


def _tables(cursor: Any) -> list[tuple[str, int]]:
    if connection.vendor == "postgresql":
        return list(cursor.execute(_ON_POSTGRESQL).fetchall())
    with suppress(OperationalError):
        return list(cursor.execute(_ON_SQLITE).fetchall())
    return list(cursor.execute("SELECT '', page_count * page_size FROM pragma_page_count, pragma_page_size").fetchall())
