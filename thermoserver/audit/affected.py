"""A run that a correction has put out of date: whether it can be re-run yet, and how its results moved."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any
from uuid import UUID

from calculators import registry
from calculators.messages import join
from thermoserver.audit import differences
from thermoserver.audit.case_changes import moved_cases
from thermoserver.runs.models import Run, Status
from thermoserver.runs.stored_study import headline_names, percentiles_of

_PERCENTILES = {"p50": "median", "p10": "P10", "p90": "P90"}


@dataclass(eq=False)
class Affected:
    run: Run
    """The latest of its line of re-runs that read older figures, unless it has a `line`."""
    through: list[str]
    earlier: list[Run]
    """The others of that line that did."""
    rerun: Run | None = None
    refusal: str = ""
    feeders: dict[UUID, "Affected"] = field(default_factory=dict)
    """By the id of its source, those whose re-runs must feed its own."""
    lost_source: str = ""
    """Why one of its sources has no such re-run."""
    is_waiting: bool = False
    """Its re-run has been asked for, and follows those of its feeders."""
    is_anothers: bool = False
    """Somebody else asked for it first, and will be its author."""
    issued_earlier: list["Affected"] = field(default_factory=list)
    """Those of `earlier` that are issued, each compared with the same re-run."""
    line: "Affected | None" = field(default=None, repr=False)
    """For one of those: the latest of its line, which is re-run in its place."""

    @property
    def latest(self) -> "Affected":
        return self.line or self

    @property
    def wants_rerun(self) -> bool:
        has_none = self.rerun is None or self.rerun.status == Status.CANCELLED
        return has_none and not self.run.title_block.superseded_by_id

    @property
    def may_be_asked_for(self) -> bool:
        return self.wants_rerun and not (self.is_waiting or self.obstacle)

    @property
    def is_ready(self) -> bool:
        return not self.obstacle and all(each.has_new_result for each in self.feeders.values())

    @property
    def has_new_result(self) -> bool:
        return self.rerun is not None and self.rerun.status == Status.SUCCEEDED

    @cached_property
    def obstacle(self) -> str:
        """What, further up its chain, keeps it from being re-run."""
        for each in self.feeders.values():
            if each.rerun and each.rerun.status == Status.FAILED:
                return f"the re-run of “{each.run}” failed"
            if each.wants_rerun and (each.refusal or each.obstacle):
                return each.obstacle or f"“{each.run}” cannot be re-run"
        return self.lost_source

    @cached_property
    def changes(self) -> list[differences.Change]:
        """The values that moved, the run's headlines first; for a table of cases, with the one case that moved most."""
        if not (moved := self._moved[1]):
            return []
        layout = (self.run.summary or {})["layout"]
        marked = [value for value in (*layout["values"], *self.run.input.plugin["values"]) if value["headline"]]
        headlines = [_value_name(each["name"]) for each in (*layout.get("ranges", ()), *marked)]

        def place(change: differences.Change) -> tuple[int, bool]:
            name = _value_name(change.name)
            return headlines.index(name) if name in headlines else len(headlines), not change.name.startswith("cases.")

        return sorted(moved, key=place)

    @property
    def case(self) -> str:
        return self._moved[0]

    @property
    def largest(self) -> differences.Change | None:
        """By its share, of the headline values if one has moved. A temperature has no share, and so comes last."""
        leading = [change for change in self.changes if _value_name(change.name) in headline_names(self.run)]
        return max(leading or self.changes, key=lambda change: abs(change.percent or 0), default=None)

    def quantity_of(self, change: differences.Change) -> dict[str, Any] | None:
        """As a schema's ``x-quantity``. None if only the stored unit is known."""
        layout = (self.run.summary or {})["layout"]
        name = {v["name"]: v["kind"] for v in (*layout["values"], *self.run.input.plugin["values"])}.get(
            _value_name(change.name)
        )
        # A summary describes only the kinds of its headlines, and the whole result is too long to load for a list.
        installed = registry.available().get(self.run.calculator)
        kinds = {value.kind.name: value.kind.to_dict() for value in getattr(installed, "values", ())} | layout["kinds"]
        return {"kind": name, **kinds[name]} if name in kinds and kinds[name]["unit"] == change.unit else None

    @cached_property
    def _moved(self) -> tuple[str, list[differences.Change]]:
        if not (self.rerun and (before := self.run.summary) and (after := self.rerun.summary)):
            return "", []
        own = before["layout"]["values"] if self.run.study else []
        declared = [] if self.run.tabulates_cases else self.run.input.plugin["values"]
        described = list({value["name"]: value for value in (*own, *declared)}.values())
        changes = [change for change in differences.of_values(described, before, after) if change.is_real]
        if self.run.tabulates_cases:
            if percentiles := list(self._percentiles(self.rerun)):
                return "", [*changes, *(change for change in percentiles if change.is_real)]
            paired = (case for case in moved_cases(self.run, self.rerun, is_rerun=True) if case.changes)
            if case := max(paired, key=lambda case: case.size, default=None):
                return case.label, [*changes, *case.changes.values()]
        return "", changes

    def _percentiles(self, rerun: Run) -> Iterator[differences.Change]:
        """Of a study of uncertain inputs, in which no single sample matters."""
        before, after = (percentiles_of(result) if (result := run.result) else {} for run in (self.run, rerun))
        for value in (value for value in self.run.input.plugin["values"] if value["name"] in before):
            name = value["name"]
            for key, words in _PERCENTILES.items():
                described = value | {"label": f"{value['label']}, {words}"}
                yield differences.Change.of(f"{name}.{key}", described, before[name][key], after.get(name, {}).get(key))

    @property
    def note(self) -> str:
        if self.line and not self.has_new_result:
            return join(" ", [f"The later run {str(self.line.run.pk)[:8]} is out of date too.", self.line.note])
        if self.wants_rerun and self.obstacle:
            return f"It is not re-run, since {self.obstacle}."
        if self.wants_rerun and self.is_waiting:
            awaited = dict.fromkeys(f"“{each.run}”" for each in self.feeders.values() if not each.has_new_result)
            return f"It waits for the re-run of {' and '.join(awaited)}." if awaited else "Its re-run is next."
        if self.rerun is None:
            return self.refusal or ("Not re-run yet." if self.wants_rerun else "It is superseded, so it is not re-run.")
        if self.rerun.status != Status.SUCCEEDED:
            return join(" ", filter(None, [f"The re-run is {self.rerun.status}.", self.rerun.error_message]))
        if self.rerun.version != self.run.version:
            return f"The calculator has changed too, from version {self.run.version} to {self.rerun.version}."
        return ""


def _value_name(name: str) -> str:
    """Of a value, of one of its percentiles, or of its cell in the table of cases."""
    return name.removeprefix("cases.").rpartition(".")[0].removeprefix("values.") or name
