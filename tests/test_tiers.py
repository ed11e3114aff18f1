"""CI's guards, on a little suite of its own."""

import os
import subprocess
import sys
from types import SimpleNamespace

import pytest

from tests import tiers
from tests.shared_files import ROOT

SUITE = """
import pytest

@pytest.fixture
def db(): ...
@pytest.fixture
def new_installation(): ...

def test_plain(db): ...
@pytest.mark.both_databases
def test_both(db): ...
@pytest.mark.team_mode
def test_team(): ...
@pytest.mark.slow
def test_long(): ...
def test_server(new_installation): ...
@pytest.mark.team_mode
def test_team_server(new_installation): ...
"""


@pytest.fixture
def run(tmp_path):
    (tmp_path / "ledger").mkdir()
    environment = os.environ | {
        "PYTHONPATH": str(ROOT),
        "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1",
        "THERMOSERVER_TEST_LEDGER": str(tmp_path / "ledger"),
        "THERMOSERVER_TESTS_MAY_NOT_SKIP": "1",
    }

    def run_suite(source, options):
        (tmp_path / "test_suite.py").write_text(source)
        command = [sys.executable, "-m", "pytest", "-p", "tests.tiers", "-p", "xdist.plugin", "-rp", *options.split()]
        return subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)

    return run_suite


def test_the_four_passes_run_every_test_and_three_do_not(run, tmp_path):
    def passed(options):
        return {line.partition("::test_")[2] for line in run(SUITE, options).stdout.splitlines() if "PASSED" in line}

    assert passed("--tier quick -n 1") == {"plain", "both"}
    assert passed("--tier quick --database postgresql") == {"both", "team"}
    assert passed("--tier slow") == {"long", "server"}
    with pytest.raises(SystemExit, match=r"tests:\ntest_suite.py::test_team_server$"):
        tiers.check_ledger(tmp_path / "ledger")
    assert passed("--tier slow --database postgresql") == {"team_server"}
    tiers.check_ledger(tmp_path / "ledger")


@pytest.mark.parametrize("skip", ["def test_it(): pytest.skip()", "pytest.skip(allow_module_level=True)"])
def test_a_skip_in_a_worker_fails_the_pass(run, tmp_path, skip):
    (tmp_path / "test_sound.py").write_text("def test_it(): ...")
    done = run(f"import pytest\n{skip}", "-n 1")
    assert (done.returncode, "A skipped test is a failure here." in done.stdout) == (1, True)


@pytest.mark.parametrize(
    ("tier", "database", "cores", "processes"),
    [
        ("quick", "sqlite", 2, 2),
        ("slow", "postgresql", 8, 4),
        ("quick", "postgresql", 1, 1),
        (None, "postgresql", 2, 2),
    ],
)
def test_a_tiers_pass_on_postgresql_takes_half_the_cores(tier, database, cores, processes):
    hook = tiers.pytest_xdist_auto_num_workers(SimpleNamespace(option=SimpleNamespace(tier=tier, database=database)))
    next(hook)
    with pytest.raises(StopIteration) as end:
        hook.send(cores)
    assert end.value.value == processes
