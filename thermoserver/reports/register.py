"""The register: a row for each run, with its marks and values."""

from collections.abc import Iterator, Mapping
from itertools import chain
from typing import Any

from django.db.models import F, QuerySet

from calculators import InputError, registry
from calculators.errors import quoted
from materials.formats import tabular
from thermoserver.accounts.models import User
from thermoserver.core.numbers import Scale, grouped
from thermoserver.core.times import instant
from thermoserver.display import listed_values
from thermoserver.reports.sheets import MOST_CELLS
from thermoserver.runs.models import Run

FORMATS = ("csv", "xlsx")
MOST_RUNS = 100_000
_FACTS = (
    *("id", "title", "project", "calculator", "version", "status", "owner", "team", "created", "finished", "tags"),
    *("checked_by", "checked", "issued_by", "issued", "superseded_by", "archived", "warnings", "error"),
    "result_digest",
)
_RUNS_AT_ONCE = 500


def require_format(extension: str) -> None:
    if extension not in FORMATS:
        raise InputError(f"Must be csv or xlsx, not {quoted(extension)}.", "format")


def write(runs: QuerySet[Run, Any], extension: str, units: str) -> bytes:
    require_format(extension)
    if units not in User.Units.values:
        raise InputError(f"Must be si or ip, not {quoted(units)}.", "units")
    if runs.order_by()[MOST_RUNS:].exists():
        raise InputError(f"A register takes {grouped(MOST_RUNS)} runs. Choose fewer, as by project or created_after.")
    columns = _ValueColumns("stored" if units == "si" else units)
    entries = [(_facts(run, summary, units), columns.cells(run, summary)) for run, summary in _with_summaries(runs)]
    headings = columns.headings()
    rows = chain[list[Any]]([[*_FACTS, *headings]], ([*facts, *map(cells.get, headings)] for facts, cells in entries))
    if extension == "csv":
        return tabular.csv_bytes(rows)
    if (cells := len(entries) * (len(_FACTS) + len(headings))) > MOST_CELLS:
        raise InputError(
            f"These runs have {grouped(cells)} cells, and a workbook takes {grouped(MOST_CELLS)}. "
            "Choose fewer, or export them as CSV.",
            "format",
        )
    return tabular.xlsx_bytes({"Runs": rows})


def _with_summaries(runs: QuerySet[Run, Any]) -> Iterator[tuple[Run, Mapping[str, Any]]]:
    people = ("title_block__checked_by", "title_block__issued_by", "owner", "shared_with")
    whole = runs.select_related("title_block").prefetch_related(*people, "tags")
    for run in whole.annotate(description_id=F("input__description")).iterator(_RUNS_AT_ONCE):
        yield run, run.summary or {}


def _facts(run: Run, summary: Mapping[str, Any], units: str) -> list[Any]:
    block = run.title_block
    facts = (
        *(str(run.pk), block.name(units), block.project, run.calculator, run.version, str(run.status)),
        *(run.owner.username, run.shared_with and run.shared_with.name, instant(run.created), instant(run.finished)),
        ", ".join(sorted(tag.name for tag in run.tags.all())),
        *(block.checked_by and block.checked_by.username, instant(block.checked)),
        *(block.issued_by and block.issued_by.username, instant(block.issued)),
        *(block.superseded_by_id and str(block.superseded_by_id), block.archived),
        *(", ".join(listed_values.warning_codes(summary)), run.error, run.result_digest),
    )
    return [None if fact == "" else fact for fact in facts]


class _ValueColumns:
    """Values share a column if they have the same name and unit. Their order does not depend on that of the runs."""

    def __init__(self, units: str) -> None:
        self._units = units
        self._scales: dict[tuple[str, str | None, str], Scale] = {}
        self._places: dict[str, tuple[str, int]] = {}

    def headings(self) -> list[str]:
        return sorted(self._places, key=lambda heading: (self._places[heading], heading))

    def cells(self, run: Any, summary: Mapping[str, Any]) -> dict[str, Any]:
        """By heading."""
        if not summary:
            return {}
        described, cells = listed_values.described(run.description_id, summary), {}
        figures = [(name, name, value) for name, value in summary["values"].items()]
        for name, percentiles in listed_values.percentiles(summary).items():
            figures += [(name, f"{name}_{key}", value) for key, value in percentiles.items()]
        for position, (name, column, value) in enumerate(figures):
            scale = self._scale(run.calculator, described.get(name, {}), summary["layout"]["kinds"])
            heading = scale.heading(f"value_{column}" if column in _FACTS else column)
            place = run.calculator, position
            self._places[heading] = min(place, self._places.get(heading, place))
            cells[heading] = scale(value)
        return cells

    def _scale(self, calculator: str, value: Mapping[str, Any], kinds: Mapping[str, Any]) -> Scale:
        """A summary defines only its headlines' kinds. Without the plugin the others stay SI, and are headed so."""
        kind, unit = value.get("kind"), value.get("unit", "")
        if (key := (calculator, kind, unit)) not in self._scales:
            plugin = registry.available().get(calculator) if self._units == "ip" else None
            known = {v.kind.name: v.kind.to_dict() for v in (plugin.values if plugin else ())} | dict(kinds)
            is_known = kind in known and known[kind]["unit"] == unit
            self._scales[key] = Scale.of(kind, known[kind], self._units) if kind and is_known else Scale(unit=unit)
        return self._scales[key]
