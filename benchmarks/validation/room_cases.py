"""The thermal fabric cases of ASHRAE Standard 140, as inputs of `room`, and their reference figures."""

import csv
import json
import os
from functools import cache
from pathlib import Path
from typing import Any

from calculators import paths
from materials import formats

_ROOT = Path(__file__).resolve().parents[2]
REFERENCE = _ROOT / "tests" / "reference" / "room"
WEATHER = Path(os.environ.get("THERMOSERVER_TEST_DATA", _ROOT.parent / "shared")) / "samples/weather/725650TYCST.epw"

_GIVEN = json.loads((REFERENCE / "cases.json").read_text(encoding="utf-8"))
CASES: dict[str, str] = {"600": "the base case"} | {name: case["change"] for name, case in _GIVEN["cases"].items()}
"""What each changes in its base."""


def rows(name: str) -> list[dict[str, str]]:
    return list(csv.DictReader((REFERENCE / f"{name}.csv").read_text(encoding="utf-8").splitlines()))


@cache
def denver() -> dict[str, Any]:
    """The standard's climate, without the file's own design days."""
    [climate] = formats.parse([(WEATHER.name, WEATHER.read_bytes())]).records
    return climate.model_dump(exclude={"design_days"})


def without_climate(case: str) -> dict[str, Any]:
    if case == "600":
        return {name: _expanded(value) for name, value in _GIVEN["inputs_600"].items() if name != "climate"}
    given = _GIVEN["cases"][case]
    return paths.with_changes(without_climate(given["base"]), _expanded(given["set"]))


def inputs(case: str) -> dict[str, Any]:
    return without_climate(case) | {"climate": denver()}


def _expanded(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _expanded(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_expanded(item) for item in value]
    return _expanded(_GIVEN["parts"][value[1:]]) if isinstance(value, str) and value.startswith("@") else value
