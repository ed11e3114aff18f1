"""Loads a backup into an empty server: all of it, or nothing."""

import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from itertools import groupby
from pathlib import Path
from typing import IO, Any

from django.conf import settings
from django.contrib.auth.models import Group
from django.contrib.contenttypes.models import ContentType
from django.core.exceptions import FieldDoesNotExist, ValidationError
from django.core.management import call_command
from django.core.management.sql import emit_post_migrate_signal
from django.db import DEFAULT_DB_ALIAS, DataError, IntegrityError, connection, connections, transaction
from django.db.backends.sqlite3.base import DatabaseWrapper
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

from calculators.errors import InputError
from materials.models import Library
from thermoserver import database
from thermoserver.accounts.models import User
from thermoserver.backup import archive, tables
from thermoserver.backup.take import take
from thermoserver.runs.models import Run

Migrations = set[tuple[str, str]]

_BAD_CONTENTS = (LookupError, TypeError, ValueError, FieldDoesNotExist, ValidationError, DataError, IntegrityError)


def restore(file: IO[bytes]) -> dict[str, Any]:
    """Return the backup's header."""
    header = archive.check(file)
    then, now = {(app, name) for app, name in header["migrations"]}, set(MigrationLoader(None).graph.nodes)
    if not then <= now:
        raise archive.too_new(header)
    database.prepare()
    _require_empty()
    with ExitStack() as stack:
        if then != now:
            upgraded = stack.enter_context(tempfile.TemporaryFile(dir=settings.DATA_FOLDER))
            _upgrade(file, then, upgraded)
            file = upgraded
        with _all_or_nothing():
            tables.lock(tables.as_of(now).values())
            _require_empty()
            _load(file, now)
            emit_post_migrate_signal(0, False, DEFAULT_DB_ALIAS)  # brings the starter library up to this release
    return header


def _require_empty() -> None:
    """What a first start makes does not count: the starter library and the generated administrator."""
    found = {
        "runs": Run.objects.all(),
        "libraries": Library.history.filter(starter=False),
        "teams": Group.objects.all(),
        "users": User.objects.filter(awaits_first_sign_in=False),
    }
    if held := [name for name, rows in found.items() if rows.exists()]:
        advice = "Name a new folder in THERMOSERVER_HOME, or a new database in DATABASE_URL."
        raise InputError(f"This server is not empty: it has {', '.join(held)}. Nothing was restored. {advice}")


def _upgrade(old: IO[bytes], migrations: Migrations, new: IO[bytes]) -> None:
    """Load an older release's backup into a database of its day, migrate that, and back it up again."""
    with _scratch_database():
        rebuild_as_it_was(old, migrations)
        call_command("migrate", interactive=False, verbosity=0)
        take(new)


def rebuild_as_it_was(file: IO[bytes], migrations: Migrations) -> None:
    """Makes a database that has no tables into the one of which the backup was taken."""
    executor = MigrationExecutor(connection)
    whole = executor.migration_plan(executor.loader.graph.leaf_nodes(), clean_start=True)
    executor.migrate([], [step for step in whole if (step[0].app_label, step[0].name) in migrations])
    with _all_or_nothing():
        _load(file, migrations)


def _load(file: IO[bytes], migrations: Migrations) -> None:
    models = tables.as_of(migrations)
    for model in models.values():
        tables.clear(model)
    ContentType.objects.clear_cache()
    items, counters = archive.read(file), {}
    next(items)
    for is_heading, group in groupby(items, lambda item: isinstance(item, dict)):
        if is_heading:
            for heading in group:
                counters[heading["table"]] = heading["counter"]
        else:
            tables.insert(models[heading["table"]], heading["columns"], group)
    for label, last in counters.items():
        if last is not None:
            tables.set_counter(models[label], last)


@contextmanager
def _all_or_nothing() -> Iterator[None]:
    try:
        with transaction.atomic():
            yield
    except InputError:
        raise
    except _BAD_CONTENTS as error:
        raise InputError(f"The backup does not fit this database, and nothing was restored: {error}") from None


@contextmanager
def _scratch_database() -> Iterator[None]:
    """It stands in as the default, so that migrations need not know of it."""
    real = connections[DEFAULT_DB_ALIAS]
    with tempfile.TemporaryDirectory(dir=settings.DATA_FOLDER) as folder:
        own = {"ENGINE": "django.db.backends.sqlite3", "NAME": str(Path(folder) / "scratch.sqlite3"), "OPTIONS": {}}
        connections[DEFAULT_DB_ALIAS] = DatabaseWrapper(real.settings_dict | own)
        ContentType.objects.clear_cache()
        try:
            yield
        finally:
            connection.close()
            connections[DEFAULT_DB_ALIAS] = real
