"""Some consecutive cases of a study, calculated and boiled down to plain JSON."""

import time
from collections.abc import Callable, Sequence
from dataclasses import asdict
from typing import Any, NotRequired, TypedDict

import numpy as np

from calculators import CalculationError, Result
from calculators.errors import did_you_mean, quoted
from calculators.messages import Message, Part, parts_by_text
from calculators.result import Level


class Row(TypedDict, total=False):
    values: dict[str, Any]
    warnings: list[str]
    """Every code, of either level."""
    notes: list[str]
    """Those of them that are only notes."""
    curves: dict[str, list[dict[str, Any]]]
    error: str
    portrait: dict[str, Any]
    """The JSON of a result that has only this case's subject tables and drawings."""


class Batch(TypedDict):
    rows: list[Row]
    messages: dict[str, str]
    """The first message of each code and level, by `message_key`."""
    checks: dict[str, tuple[float, float]]
    """The error and limit of each check, where it came nearest to failing."""
    shared: dict[str, dict[str, Any]] | None
    """The assumptions and labels that all calculated cases have in common; None until there is such a case."""
    parts: NotRequired[dict[str, list[Part]]]
    """Of its messages, by their text. A batch that 0.1.0 stored has none."""


def real_warnings(row: Row) -> list[str]:
    return [code for code in row.get("warnings", ()) if code not in row.get("notes", ())]


def message_key(code: str, level: Level) -> str:
    """One code may be a warning in some cases and a note in others."""
    return code if level == "warning" else f"{code} ({level})"


def empty_batch() -> Batch:
    return {"rows": [], "messages": {}, "checks": {}, "shared": None}


def failed_case(error: str) -> Batch:
    return {**empty_batch(), "rows": [{"error": error}]}


def calculate(
    result_of: Callable[[int], Result], cases: range, seconds: float, curves: Sequence[str], *, portraits: bool = False
) -> Batch:
    """It stops after the case in which `seconds` run out."""
    batch, deadline = empty_batch(), time.monotonic() + seconds
    for case in cases:
        try:
            result = result_of(case)
            later = _summed_up(result, curves, batch["shared"])
            if portraits and (portrait := _portrait(result)):
                later["rows"][0]["portrait"] = portrait
            add(batch, later)
        except CalculationError as error:
            add(batch, failed_case(str(error)))
        if time.monotonic() > deadline:
            break
    errors = [row["error"] for row in batch["rows"] if "error" in row]
    batch["parts"] = parts_by_text(
        [batch["messages"], batch["shared"], errors, [r.get("curves") for r in batch["rows"][:1]]]
    )
    return batch


def add(batch: Batch, later: Batch) -> None:
    batch["rows"] += later["rows"]
    batch["messages"] |= {code: text for code, text in later["messages"].items() if code not in batch["messages"]}
    for name, (error, limit) in later["checks"].items():
        worst_error, its_limit = batch["checks"].setdefault(name, (error, limit))
        if error * its_limit > worst_error * limit:
            batch["checks"][name] = error, limit
    if batch["shared"] is None:
        batch["shared"] = later["shared"]
    elif later["shared"] is not None:
        batch["shared"] = {key: item for key, item in batch["shared"].items() if key in later["shared"]}


def with_messages(stored: Batch) -> Batch:
    """Its texts have been through JSON, and get their parts back."""
    parts: dict[str, list[Part]] = stored.get("parts", {})

    def restore(holder: Any, *keys: str) -> None:
        for key in keys:
            if isinstance(text := holder.get(key), str) and text in parts:
                holder[key] = Message(*parts[text])

    restore(stored["messages"], *stored["messages"])
    for item in (stored["shared"] or {}).values():
        restore(item, "label", "reason")
    for row in stored["rows"] if parts else ():
        restore(row, "error")
        for column in (column for pair in row.get("curves", {}).values() for column in pair):
            restore(column, "label")
    return stored


def _summed_up(result: Result, curves: Sequence[str], known: dict[str, dict[str, Any]] | None) -> Batch:
    messages = {message_key(w.code, w.level): w.message for w in reversed(result.warnings)}
    codes = {warning.code for warning in result.warnings}
    row: Row = {"values": result.values}
    if curves:
        columns = {f"{table}.{column}": (table, column) for table in result.tables for column in result.tables[table]}
        row["curves"] = {name: _curve(result, *columns[name]) for name in curves if name in columns}
        if absent := next((name for name in curves if name not in columns), None):
            messages["not_plotted"] = f"The result has no column {quoted(absent)}.{did_you_mean(absent, columns)}"
            codes.add("not_plotted")
    row["warnings"] = sorted(codes)
    if notes := sorted(code for code in codes if message_key(code, "warning") not in messages):
        row["notes"] = notes
    # Once one case has spelled the assumptions out, the keys alone tell which of them the others share.
    shared = {f"{a.input} {a.value!r} {a.reason}": {} if known is not None else asdict(a) for a in result.assumptions}
    shared |= {f"{name}: {label}": {"relabels": name, "label": label} for name, label in result.labels.items()}
    if result.answer:
        shared[f"answer: {result.answer}"] = {"answer": result.answer}
    shared |= {f"unshown: {name}": {"unshown": name} for name in sorted(result.unshown)}
    if result.method:
        shared[f"method: {result.method}"] = {"method": result.method}
    checks = {check.name: (abs(float(check.error)), float(check.limit)) for check in result.checks}
    return {"rows": [row], "messages": messages, "checks": checks, "shared": shared}


def _portrait(result: Result) -> dict[str, Any] | None:
    subject = {name: table for name, table in result.illustrated().tables.items() if table.place == "subject"}
    if not (subject or result.drawings):
        return None
    return Result({}, subject, drawings=result.drawings).to_dict()


def _curve(result: Result, table: str, column: str) -> list[dict[str, Any]]:
    """The column, behind the first of its table."""
    columns = result.tables[table].columns
    return [
        {"label": c.label, "kind": asdict(c.kind), "cells": np.asarray(c.cells, dtype=object).tolist()}
        for c in (next(iter(columns.values())), columns[column])
    ]
