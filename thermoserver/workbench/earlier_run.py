"""An earlier run's inputs, as the start of a new one that means the same records."""

import json
from collections.abc import Mapping
from typing import Any

from calculators import Calculator, InputError, Rewriting, paths, registry
from calculators.errors import quoted
from calculators.records import consequences
from materials import access
from materials.models import Record
from materials.services import loading
from materials.services.lookup import pinned
from thermoserver.accounts.models import User
from thermoserver.audit import rerun
from thermoserver.core import blobs
from thermoserver.runs.models import RecordUse, Run
from thermoserver.studies.references import replaced
from thermoserver.studies.snapshot import Snapshot


def rewritings_of(run: Run) -> list[Rewriting]:
    """A study has none, since its plan speaks of the inputs as they are."""
    calculator = registry.available().get(run.calculator)
    if run.study or not calculator:
        return []
    return [each for each in calculator.rewritings if run.input.typed.get(each.replaces) is not None]


class EarlierRun:
    """Each name is held by the id that the run found for it. Where that will not do, the run's figures are typed in."""

    def __init__(self, user: User, run: Run, calculator: Calculator[Any]) -> None:
        self._user, self._run, self._schema = user, run, calculator.inputs.json_schema()
        self._calculator = calculator
        self._uses = {(use.kind, use.reference): use for use in run.record_uses.all()}
        self.notices: dict[str, None] = {}
        self._changes_would_stray = not rerun.changes_stay_in_place(user, run)
        sent = self._without_hidden_sources({"inputs": run.input.sent, **(run.input.sent_plan or {})})
        self.inputs = self._held("", sent.pop("inputs"))
        self.plan = self._held_in_plan("", sent or None)

    def rewrite(self, input_name: str) -> None:
        """By the rewriting that replaces this input, from the figures that the run used."""
        for each in rewritings_of(self._run):
            if each.replaces == input_name:
                inputs = self._calculator.validate(blobs.expand(self._run.input.resolved))
                kept = {name: value for name, value in self.inputs.items() if name != input_name}
                self.inputs = kept | dict(each.rewrite(inputs))
                self.notices[each.notice] = None

    def _without_hidden_sources(self, request: dict[str, Any]) -> Any:
        hidden = list(self._run.links.exclude(source__in=Run.objects.visible_to(self._user)))
        for link in hidden:
            notice = (
                f"“{link.label}” is typed in with the figures of the earlier run. Its source is not shared with you."
            )
            self.notices[notice] = None
        return replaced(request, ((link.steps, link.figures) for link in hidden))

    def _held(self, path: str, value: Any) -> Any:
        is_variant = isinstance(value, Mapping) and isinstance(value.get("based_on"), str)
        if isinstance(value, str) or is_variant:
            kind = paths.record_kind_at(self._schema, path)
            use = self._uses.get((kind, value["based_on"] if is_variant else value))
            return self._held_record(path, use, value) if use and use.reference else value
        if isinstance(value, Mapping):
            return {key: self._held(f"{path}.{key}", item) for key, item in value.items()}
        if isinstance(value, list) and any(isinstance(item, str | Mapping | list) for item in value):
            return [self._held(f"{path}.{index}", item) for index, item in enumerate(value)]
        return value

    def _held_in_plan(self, path: str, value: Any) -> Any:
        """Whatever its method, a plan has a record's names below that input's path."""
        if isinstance(value, list):
            if any("items" in form for form in paths.schemas_at(self._schema, path)):
                return [self._held(path, item) for item in value] if _are_lists(value) else self._held(path, value)
            return [self._held_in_plan(path, item) for item in value]
        if not isinstance(value, Mapping) or "based_on" in value:
            return self._held(path, value)

        def path_of(key: str) -> str:
            return next((each for each in (f"{path}.{key}", key) if paths.schemas_at(self._schema, each)), path)

        return {key: self._held_in_plan(path_of(key), item) for key, item in value.items()}

    def _held_record(self, path: str, use: RecordUse, value: Any) -> Any:
        changes = {} if isinstance(value, str) else self._held(path, value.get("set", {}))
        row = access.records(self._user).filter(pk=use.record_id).first()
        loaded = row and loading.load(row, access.records(self._user).in_bulk)
        if not (row and loaded) or loaded.missing:
            reason = "It, or a part of it, is deleted or not shared with you"
        elif (
            (changes or self._run.study)
            and self._changes_would_stray
            and self._has_changed({row.pk: row, **loaded.linked})
        ):
            reason = (
                "Its parts have been rearranged or replaced since, and the run's changes would reach the wrong ones"
            )
        else:
            return {"based_on": pinned(row), "set": changes} if changes else pinned(row)
        try:
            figures = self._figures(path, use, changes)
        except (InputError, LookupError, TypeError, blobs.DamagedBlobError):
            return value  # a plugin may store its inputs in another shape than it takes
        self.notices[f"{quoted(use.name)} is typed in with the figures of the earlier run. {reason}."] = None
        return figures

    def _figures(self, path: str, use: RecordUse, changes: Mapping[str, Any]) -> Any:
        if self._run.study:
            snapshot = Snapshot(blobs.expand(json.loads(self._run.input.canonical)["records"]))
            original = snapshot(use.kind, use.reference)
            before = original.model_dump(mode="json")
            return consequences.drawn(type(original), before, paths.with_changes(before, changes))
        node = self._run.input.resolved
        for step in filter(None, path.split(".")):
            node = node[int(step) if isinstance(node, list) else step]
        return blobs.expand(node)

    def _has_changed(self, today: Mapping[Any, Record]) -> bool:
        return any(u.record_id in today and u.digest != today[u.record_id].digest for u in self._run.record_uses.all())


def _are_lists(items: list[Any]) -> bool:
    return all(isinstance(item, list) for item in items)
