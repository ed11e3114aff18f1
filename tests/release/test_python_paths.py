"""The check of Python paths passes what a program survives, and nothing else."""

import importlib
import sys

import pytest

from tests.release import python_paths

RELEASED = """
from abc import ABC, abstractmethod
from dataclasses import dataclass

LIMIT = 3

def solve(wall, step=1, *, check=True): ...

class Error(Exception):
    def __init__(self, message):
        self.problems = [message]

class Refusal(Error): ...

@dataclass
class Answer:
    values: dict
    def table(self, name): ...
    @property
    def size(self): ...

class Plugin(ABC):
    title: str
    @abstractmethod
    def calculate(self): ...
    def describe(self): ...
"""


@pytest.fixture
def broken_by(tmp_path, monkeypatch):
    """What the check says once the released module has the given source."""

    def install(source):
        (tmp_path / "released.py").write_text(source)
        sys.modules.pop("released", None)
        importlib.invalidate_caches()

    def check(source):
        install(source)
        return python_paths.broken(recorded)

    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    (tmp_path / "moved.py").write_text(RELEASED)
    install(RELEASED)
    recorded = python_paths.describe(
        f"released:{name}" for name in ["LIMIT", "solve", "Error", "Refusal", "Answer", "Plugin"]
    )
    yield check
    for name in ("released", "moved"):
        sys.modules.pop(name, None)


def test_code_may_move_and_grow(broken_by):
    assert broken_by("from moved import *") == []
    assert broken_by(RELEASED.replace("wall, step=1, *, check=True", "wall=0, step=1, more=2, check=True")) == []


def test_a_lost_module_is_noticed(broken_by):
    assert "released:Answer.table: is gone" in broken_by("import a_module_that_has_moved")


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("LIMIT", "MOST", "LIMIT: is gone"),
        ("def table", "def sheet", "Answer.table: is gone"),
        ("values: dict", "figures: dict", "Answer.values: is gone"),
        ("self.problems", "self.faults", "Refusal.problems: is gone"),
        ("title: str", "", "Plugin.title: is gone"),
        ("    @property\n", "", "Answer.size: has become a function"),
        ("    def table(self, name): ...", "    table = 1", "Answer.table: can no longer be called"),
        ("step=1", "step", "solve: now requires step"),
        ("step=1", "first=0, step=1", "solve: step is no longer argument 2"),
        ("step=1, *", "*, step=1", "solve: step is no longer argument 2"),
        ("step=1, *", "step=1, /, *", "solve: no longer takes step"),
        ("check=True", "verify=True", "solve: no longer takes check"),
        ("check=True", "check=True, unit", "solve: now requires unit"),
        ("Refusal(Error)", "Refusal(Exception)", "Refusal: is no longer a released:Error"),
        ("    def describe", "    @abstractmethod\n    def describe", "Plugin: subclasses must now define describe"),
    ],
)
def test_a_break_is_noticed(broken_by, old, new, fault):
    assert f"released:{fault}" in broken_by(RELEASED.replace(old, new))
