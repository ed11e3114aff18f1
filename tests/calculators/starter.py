"""Calculating with the starter library's records, without a database."""

from functools import cache
from pathlib import Path

from calculators import registry
from calculators.records import typical_years
from materials import formats

FIXTURES = Path(__file__).resolve().parents[2] / "fixtures"


@cache
def starter_records():
    files = [(path.name, path.read_bytes()) for path in (FIXTURES / "starter").glob("*.json")]
    return {(record.kind, record.name): record for record in formats.parse(files).records}


def calculate(name, **inputs):
    calculator = registry.get(name)
    return calculator.run(calculator.validate(inputs, find))


def find(kind, name):
    return starter_records().get((kind, name)) or typical_years.named(f"Starter/{name.removeprefix('Starter/')}")


def levels(result):
    return {warning.code: warning.level for warning in result.warnings}


def warned(result):
    return [warning.code for warning in result.warnings if warning.level == "warning"]
