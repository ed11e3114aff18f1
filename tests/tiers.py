"""Which tests each pass runs, and the proof that none is skipped or left out. CONTRIBUTING.md explains the markers."""

import gc
import json
import os
import sys
import uuid
from pathlib import Path

import pytest

# Before NumPy loads. Processes that each use every core for BLAS slow one another many times over.
os.environ.update(dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1"))
# Containers often set this. Each of the hundreds of processes that the tests start would then compile our source anew.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False
# As the command does. By default, looking for garbage takes a tenth of the tests' time.
gc.set_threshold(50_000)

_SLOW_FIXTURES = {"new_installation", "browser"}
_STORING_FIXTURES = {"db", "transactional_db", "new_installation"}
_MARKERS = (
    "slow: runs in the slow tier, as does any test that starts an installation or a browser",
    "both_databases: runs on SQLite, and again on PostgreSQL in team mode",
    "team_mode: runs only on PostgreSQL in team mode",
)


def pytest_addoption(parser):
    parser.addoption("--database", choices=["sqlite", "postgresql"], default="sqlite")
    parser.addoption("--tier", choices=["quick", "slow"], help="Run one of the passes of `make test` or of CI.")


def pytest_configure(config):
    for marker in _MARKERS:
        config.addinivalue_line("markers", marker)
    if folder := os.environ.get("THERMOSERVER_TEST_LEDGER"):
        config.pluginmanager.register(_Ledger(Path(folder)))


@pytest.hookimpl(wrapper=True, optionalhook=True)
def pytest_xdist_auto_num_workers(config):
    """A tier's pass on PostgreSQL runs beside that on SQLite, and has half as much to do."""
    cores = yield
    return (cores + 1) // 2 if config.option.tier and config.option.database == "postgresql" else cores


def pytest_collection_finish():
    gc.freeze()  # the modules and the tests live to the end, so no search for garbage need go through them again


def pytest_collection_modifyitems(config, items):
    kept = [item for item in items if _belongs(item, config.option.database, config.option.tier)]
    config.hook.pytest_deselected(items=list(set(items) - set(kept)))
    items[:] = kept


def _belongs(item, database, tier):
    marks, fixtures = {mark.name for mark in item.iter_markers()}, set(item.fixturenames)
    if tier and (tier == "slow") != bool("slow" in marks or fixtures & _SLOW_FIXTURES):
        return False
    if database == "sqlite":
        return "team_mode" not in marks
    stores = bool("django_db" in marks or fixtures & _STORING_FIXTURES)
    return "team_mode" in marks or (stores and (not tier or "both_databases" in marks))


def skips_are_failures():
    return bool(os.environ.get("THERMOSERVER_TESTS_MAY_NOT_SKIP"))


def pytest_sessionfinish(session):
    if hasattr(session.config, "workerinput"):  # xdist's controller hears of every worker's skips
        return
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if skips_are_failures() and reporter.stats.get("skipped"):
        reporter.write_line("\nA skipped test is a failure here.", red=True)
        session.exitstatus = pytest.ExitCode.TESTS_FAILED


class _Ledger:
    """Each process leaves a file of the tests that it collected, before any selection, and of those that it ran."""

    def __init__(self, folder):
        self.folder, self.collected, self.ran = folder, [], []

    def pytest_itemcollected(self, item):
        self.collected.append(item.nodeid)

    def pytest_runtest_call(self, item):
        self.ran.append(item.nodeid)

    def pytest_sessionfinish(self):
        (self.folder / uuid.uuid4().hex).write_text(json.dumps({"collected": self.collected, "ran": self.ran}))


def check_ledger(folder):
    """Exits with an error unless the passes together ran every test."""
    pages = [json.loads(page.read_text()) for page in Path(folder).iterdir()]
    collected, ran = ({test for page in pages for test in page[key]} for key in ("collected", "ran"))
    if not collected or collected - ran:
        sys.exit("\n".join(["No pass ran these tests:", *sorted(collected - ran)]) if collected else "No test ran.")
    print(f"Each of the {len(collected)} tests ran in at least one pass.")


if __name__ == "__main__":
    check_ledger(sys.argv[1])
