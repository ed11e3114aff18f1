"""What the register and the API's lists say of a result. They read only its summary."""

from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from typing import Any

from thermoserver.core import blobs
from thermoserver.display.result import is_note

Summary = Mapping[str, Any]


def described(description_id: str, summary: Summary) -> dict[str, Mapping[str, Any]]:
    """The `kind` and `unit` of its values, by name. A study's counts have neither."""
    declared: Mapping[str, Any] = {}
    with suppress(blobs.DamagedBlobError):  # one damaged run must not fail a whole list; `verify` tells of it
        declared = _declared(description_id)
    return {**declared, **{value["name"]: value for value in summary["layout"]["values"]}}


def units(description_id: str, summary: Summary) -> dict[str, str]:
    """Of the values and percentiles that have one."""
    known = described(description_id, summary)
    names = (*summary["values"], *percentiles(summary))
    return {name: unit for name in names if (unit := known.get(name, {}).get("unit"))}


def percentiles(summary: Summary) -> dict[str, dict[str, float]]:
    """Of the values that lead a study of uncertain inputs."""
    return {
        each["name"]: {"p10": each["ends"][0], "p50": each["median"], "p90": each["ends"][1]}
        for each in summary["layout"].get("ranges", ())
        if "median" in each
    }


def warning_codes(summary: Summary) -> list[str]:
    return list(dict.fromkeys(each["code"] for each in summary.get("warnings", ()) if not is_note(each)))


@lru_cache(maxsize=256)
def _declared(description_id: str) -> Mapping[str, Any]:
    """The id is a digest, so the answer never changes."""
    return {value["name"]: value for value in blobs.load(description_id)["values"]}
