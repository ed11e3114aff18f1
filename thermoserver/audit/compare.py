"""Two runs side by side."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict
from typing import Any

from calculators import paths
from thermoserver.audit import differences
from thermoserver.audit.case_changes import moved_cases
from thermoserver.audit.pairing import have_swapped, is_part, items_in, slots_of
from thermoserver.core import blobs
from thermoserver.runs.models import Run
from thermoserver.runs.stored_study import shown_inputs


def compare(first: Run, second: Run) -> dict[str, Any]:
    """Every input and value of either, in SI. Where a run lacks one, it stands as null."""
    given = [dict(_leaves(shown_inputs(run)[1], "")) for run in (first, second)]
    planned = [dict(_leaves(run.input.plan or {}, "")) for run in (first, second)]
    inputs = []
    for pair in (given, planned):
        for path in dict.fromkeys([*pair[0], *pair[1]]):
            schema = (first if path in pair[0] else second).input.plugin["input_schema"]
            label = paths.long_label(schema, path) if pair is given else path
            both = {"first": pair[0].get(path), "second": pair[1].get(path)}
            quantity = paths.describe(schema, path)[1]
            inputs.append({"name": path, "label": label, "quantity": quantity, **both})

    results = [
        run.result or {"values": {}, "warnings": [], "layout": {"values": [], "kinds": {}}} for run in (first, second)
    ]
    described = {v["name"]: v for result in results for v in result["layout"]["values"]}
    kinds = results[0]["layout"]["kinds"] | results[1]["layout"]["kinds"]
    values = [
        _value_row(change.name, change, described[change.name]["kind"], kinds)
        for change in differences.of_values(list(described.values()), *results)
        if (change.before, change.after) != (None, None)
    ]
    comparable = first.result and second.result and first.calculator == second.calculator
    return {
        "first": str(first.pk),
        "second": str(second.pk),
        "inputs": [row | {"differs": row["first"] != row["second"]} for row in inputs],
        "matched_inputs": list(_matched_inputs(first, second)),
        "links": {"first": _links(first), "second": _links(second)},
        "values": values,
        "tables": [asdict(change) for change in differences.of_tables(*results)] if comparable else [],
        "cases": _cases(first, second, kinds)
        if comparable and first.tabulates_cases and second.tabulates_cases
        else [],
        "warnings": {"first": results[0]["warnings"], "second": results[1]["warnings"]},
    }


def _links(run: Run) -> list[dict[str, Any]]:
    return [link.to_dict() for link in run.links.all()]


def _matched_inputs(first: Run, second: Run) -> Iterator[dict[str, Any]]:
    """As ``inputs``, but a layer stands beside itself wherever it has gone, so each run has its own path."""
    documents = [shown_inputs(run)[1] for run in (first, second)]
    plans = [run.input.plan or {} for run in (first, second)]
    for nodes in (documents, plans):
        for at, cells in _matched(["", ""], nodes):
            run, path = (first, at[0]) if cells[0] is not None else (second, at[1])
            yield {
                "name": path,
                "label": paths.long_label(run.input.schema, path) if nodes is documents else path,
                "quantity": paths.describe(run.input.schema, path)[1],
                "first_name": None if cells[0] is None else at[0],
                "second_name": None if cells[1] is None else at[1],
                "first": cells[0],
                "second": cells[1],
                "differs": cells[0] != cells[1],
            }


def _matched(at: list[str], nodes: list[Any]) -> Iterator[tuple[list[str], list[Any]]]:
    """The paths and values of each pair. An item that has changed places with another also gives its positions."""
    parts: list[Any] = [node if is_part(node) else {} for node in nodes]
    lists = [node if isinstance(node, list) and any(map(is_part, node)) else [] for node in nodes]
    plain = [
        None if is_part(node) or items else dict(_leaves(node, ""))[""]
        for node, items in zip(nodes, lists, strict=True)
    ]
    if plain != [None, None]:
        yield at, plain
    for key in parts[0] | parts[1]:
        yield from _matched([f"{path}.{key}".lstrip(".") for path in at], [part.get(key) for part in parts])
    slots = slots_of(lists)
    for slot in slots:
        inner = [f"{path}.{place}" for path, place in zip(at, slot, strict=True)]
        if slot[0] != slot[1] and any(have_swapped(slot, other) for other in slots):
            yield inner, slot
        yield from _matched(inner, items_in(slot, lists))


def _value_row(name: str, change: differences.Change, kind: str, kinds: Mapping[str, Any]) -> dict[str, Any]:
    return {
        "name": name,
        "label": change.label,
        "quantity": {"kind": kind, **kinds[kind]},
        "first": change.before,
        "second": change.after,
        "difference": change.difference,
        "relative": change.relative,
        "differs": change.before != change.after,
    }


def _cases(first: Run, second: Run, kinds: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Those that moved, the most first, and then those that only one study has."""
    kind_of = {value["name"]: value["kind"] for value in first.input.plugin["values"]}
    return [
        {
            "case": case.label,
            "first": case.first,
            "second": case.second,
            "values": [
                _value_row(name, change, kind_of[name], kinds) | {"headline": name in case.leading}
                for name, change in case.changes.items()
            ],
        }
        for case in sorted(moved_cases(first, second), key=lambda case: case.size, reverse=True)
    ]


def _leaves(node: Any, path: str) -> Iterator[tuple[str, Any]]:
    if blobs.is_reference(node):
        yield path, f"a long list, SHA-256 {next(iter(node.values()))[:12]}"
    elif isinstance(node, Mapping) or (isinstance(node, list) and any(isinstance(item, Mapping) for item in node)):
        for key, item in node.items() if isinstance(node, Mapping) else enumerate(node):
            yield from _leaves(item, f"{path}.{key}".lstrip("."))
    else:
        yield path, node
