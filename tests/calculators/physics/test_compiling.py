"""Each test has a copy of the module in a package of its own, as another installation would."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from calculators.physics import compiling

KERNELS = """
from compiling import kernel
from constants import FACTOR

@kernel
def scaled(x):
    return FACTOR * x
"""
USE = """
import json, compiling
told = []
with compiling.watched_by(told.append):
    from kernels import scaled
    value = scaled(2.0)
print(json.dumps({"value": value, "compiled": bool(scaled.stats.cache_misses), "told": told}))
"""


@pytest.fixture
def installed(tmp_path):
    folder = tmp_path / "physics"
    folder.mkdir()
    shutil.copy(compiling.__file__, folder)
    (folder / "kernels.py").write_text(KERNELS)
    (folder / "constants.py").write_text("FACTOR = 3")
    (folder / "__pycache__").write_text("Not even root can make a folder in a file.")
    return folder


def start(installed, code, **environment):
    unwritable = str(installed / "__pycache__")
    places = {"NUMBA_CACHE_DIR": "", "THERMOSERVER_HOME": "", "HOME": unwritable, "XDG_CACHE_HOME": unwritable}
    environment = os.environ | places | {name: str(value) for name, value in environment.items()}
    return subprocess.Popen([sys.executable, "-c", code], cwd=installed, env=environment, stdout=subprocess.PIPE)


def answer(process):
    return json.loads(process.communicate()[0])


@pytest.mark.slow
def test_a_read_only_installation_compiles_once_and_again_when_a_constant_changes(installed, tmp_path):
    together = [start(installed, USE, THERMOSERVER_HOME=tmp_path / "data") for _ in range(2)]
    answers = [answer(process) for process in together]
    assert sorted((each["value"], each["compiled"]) for each in answers) == [(6, False), (6, True)]
    for each in answers:
        assert len(each["told"]) >= 4
        assert each["told"] == [True, False] * (len(each["told"]) // 2)

    (installed / "constants.py").write_text("FACTOR = 4")
    assert answer(start(installed, USE, THERMOSERVER_HOME=tmp_path / "data"))["value"] == 8


@pytest.mark.slow
def test_it_calculates_where_nothing_can_be_written(installed):
    assert answer(start(installed, USE))["value"] == 6
