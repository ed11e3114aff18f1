"""`pytest` runs everything on SQLite. With `--database postgresql`, whatever stores anything runs in team mode."""

import os
import shutil
from types import SimpleNamespace

import django
import pytest
from hypothesis import settings

from calculators import registry
from tests.installation import PLUGINS, Installation
from tests.services import MissingProgramError, Postgres, Redis, program
from tests.tiers import skips_are_failures

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")

_POSTGRES = pytest.StashKey()


@pytest.hookimpl(tryfirst=True)
def pytest_configure(config):
    config.stash[_POSTGRES] = None
    if config.option.database == "postgresql":
        try:
            program("initdb")
        except MissingProgramError as missing:
            pytest.exit(f"SKIPPED every test on PostgreSQL and in team mode: {missing}", int(skips_are_failures()))
    if config.getoption("numprocesses", None) and not hasattr(config, "workerinput"):
        return  # xdist's controller runs no test, and each worker has servers of its own
    if config.option.database == "postgresql":
        server = config.stash[_POSTGRES] = Postgres(durable=False)
        config.add_cleanup(server.remove)
        os.environ["THERMOSERVER_TEST_DATABASE_URL"] = server.url()
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    config.pluginmanager.import_plugin("tests.django_fixtures")


@pytest.fixture(scope="session")
def postgres(pytestconfig):
    """None in the run on SQLite."""
    return pytestconfig.stash[_POSTGRES]


@pytest.fixture(scope="session")
def broker(postgres):
    """Redis, or None in the run on SQLite."""
    try:
        server = postgres and Redis()
    except MissingProgramError as missing:
        pytest.skip(f"team mode: {missing}")
    yield server
    if server:
        server.stop()


@pytest.fixture(scope="session")
def new_installation(tmp_path_factory, postgres, broker):
    """Makes installations in this run's mode. Unless `empty`, each starts from a copy of a migrated database."""
    made = []

    def build(template_database):
        home = tmp_path_factory.mktemp("home")
        database = postgres and postgres.new_database(template_database or "template1")
        made.append(Installation(home, postgres.url(database), broker.new_url()) if postgres else Installation(home))
        return made[-1], database

    template, template_database = build(None)
    template.command("status")

    def make(*, empty=False):
        installation, _ = build(None if empty else template_database)
        if not empty:
            shutil.copytree(template.home, installation.home, dirs_exist_ok=True)
        return installation

    yield make
    for installation in made:
        installation.stop()


@pytest.fixture
def installation(new_installation):
    made = new_installation()
    yield made
    made.stop()


@pytest.fixture
def probes():
    """Installs the calculators of tests/plugins in this process and its children."""

    def uninstall():
        patch.undo()
        registry.refresh()

    patch = pytest.MonkeyPatch()
    patch.syspath_prepend(PLUGINS)
    patch.setenv("PYTHONPATH", str(PLUGINS))
    registry.refresh()
    from thermoserver.workbench import quick_results

    for child in quick_results._idle.queue:  # which an earlier test may have started without them
        child.stop()
    yield SimpleNamespace(uninstall=uninstall)
    uninstall()
