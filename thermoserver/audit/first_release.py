"""Runs of 0.1.0 kept no list of what they read. All the fields of their day count, and newer ones are tried out."""

import json
import threading
import time
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, Self
from uuid import UUID

from calculators import CalculationError, InputError, reads, records, registry
from materials import stored_form
from materials.models import Record
from materials.services import loading
from thermoserver.audit.corrections import Change, Correction, as_used
from thermoserver.audit.recalculation import OutOfTimeError, recalculate
from thermoserver.core import blobs, jsontext
from thermoserver.runs.models import RecordUse, Run
from thermoserver.sandbox import versions
from thermoserver.sandbox.supervisor import Supervisor

SECONDS_PER_REQUEST = 20.0
_MOST_REMEMBERED = 50_000


def _fields(names: str, **parts: reads.Tree) -> dict[str, Any]:
    return dict.fromkeys(names.split(), True) | parts


_MATERIAL = _fields(
    "name source notes conductivity density specific_heat diffusivity resistance thickness "
    "solar_absorptance thermal_absorptance visible_absorptance"
)
_LAYER = _fields(
    "name thickness resistance air_gap ventilated radiation_resistance",
    material=_MATERIAL,
    bridge=_fields("fraction", material=_MATERIAL),
)
FIELDS = {
    "material": _MATERIAL,
    "construction": {"layers": {reads.ITEMS: _LAYER}},
    "glass": _fields(
        "refractive_index kl transmittance solar_transmittance solar_front_reflectance solar_back_reflectance "
        "visible_transmittance visible_front_reflectance visible_back_reflectance thickness conductivity "
        "front_emissivity back_emissivity infrared_transmittance type coated_side",
        spectrum=_fields("wavelength transmittance front_reflectance back_reflectance"),
    ),
    "fluid": _fields(
        "model substance density specific_heat viscosity conductivity expansion_coefficient pressure",
        table=_fields("temperature density specific_heat viscosity conductivity"),
    ),
    "climate": _fields(
        "latitude air_temperature irradiance ground_reflectance longitude utc_offset elevation",
        hours=_fields("air_temperature global_horizontal direct_normal diffuse_horizontal sun_time_offset"),
    ),
    "collector": _fields(
        "tau_alpha loss_coefficient incidence_modifier heat_removal_factor optical_efficiency linear_loss "
        "quadratic_loss rated_at"
    ),
}
"""Those that each kind had in 0.1.0. Never add to them."""

_ADDED_BY_UPGRADES = {
    "material": {"vapour_resistance_factor", "vapour_resistance_factor_dry", "sd"},
    "climate": {"vapour_pressure", "relative_humidity", "design_days", "hours.wind_speed", "hours.sky_infrared"},
}
_READ_NONE_OF_THEM = {"ztransfer", "wall-simulation", "glazing", "storage", "convection", "convection-correlation"}
"""Their runs need no trial for those. An upgrade gives them to starter records, and so would try nearly all runs."""

_calculating = threading.BoundedSemaphore(2)
_remembered: dict[str, str] = {}
"""The digest of a trial's figures, by the digest of all that they depend on."""


def old_field_differs(change: Change) -> bool:
    return change.differs_in(FIELDS.get(change.before.kind, True))


class Trials:
    """Calculates old runs with and without the new fields, and stores nothing. What is not done in time matters."""

    def __init__(self, seconds: float | None = None) -> None:
        self._deadline = time.monotonic() + (SECONDS_PER_REQUEST if seconds is None else seconds)
        self._supervisor = Supervisor()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._supervisor.stop()

    def matters(self, use: RecordUse, change: Change) -> bool:
        """Whether the change moves a value or a column that the run has, be it alone or with those of other records."""
        if use.run.calculator in _READ_NONE_OF_THEM and _is_in_added_fields_alone(change):
            return False
        run, own = use.run, {use.record_id: _under_its_old_name(change)}
        others = {other: after for other, after in _new_fields_only(run).items() if other != use.record_id}
        try:
            return self._figures(run, own) != self._figures(run, {}) or (
                bool(others) and self._figures(run, others | own) != self._figures(run, others)
            )
        except (CalculationError, OutOfTimeError, blobs.DamagedBlobError):
            return True

    def _figures(self, run: Run, changed: Mapping[UUID, stored_form.Stored]) -> str:
        calculator = registry.get(run.calculator)
        stored = _inputs_with(run, changed)
        key = jsontext.digest(json.dumps([run.result_digest, versions.plugin_key(calculator), stored]))
        with suppress(KeyError):
            return _remembered[key]
        if run.output.seconds > self._deadline - time.monotonic() or not _calculating.acquire(blocking=False):
            raise OutOfTimeError
        try:
            again = recalculate(run, stored, calculator, self._supervisor, self._deadline)
        finally:
            _calculating.release()
        if len(_remembered) >= _MOST_REMEMBERED:
            _remembered.clear()
        figures = _remembered[key] = _digest_of_those_in(run.result or {}, again)
        return figures


def _is_in_added_fields_alone(change: Change) -> bool:
    added = _ADDED_BY_UPGRADES.get(change.before.kind, set())

    def differs_otherwise(before: Any, after: Any, path: str) -> bool:
        if path in added or before == after:
            return False
        if not (isinstance(before, dict) and isinstance(after, dict)):
            return True
        return any(differs_otherwise(before.get(n), after.get(n), f"{path}.{n}".lstrip(".")) for n in before | after)

    return not differs_otherwise(change.before.data, change.after.data, "")


def _under_its_old_name(change: Change) -> stored_form.Stored:
    """Tables quote the names of records."""
    return stored_form.packed_from(change.after, name=change.before.name, source=change.before.source)


def _new_fields_only(run: Run) -> dict[UUID, stored_form.Stored]:
    """Today's form of each of the run's records that differs in nothing else."""
    uses = {use.record_id: use for use in run.record_uses.all()}
    changes = {
        row.pk: Correction(row).change_for(uses[row.pk])
        for row in Record.objects.filter(pk__in=uses)
        if row.digest != uses[row.pk].digest
    }
    return {
        id_: _under_its_old_name(change) for id_, change in changes.items() if change and not old_field_differs(change)
    }


def _inputs_with(run: Run, changed: Mapping[UUID, stored_form.Stored]) -> dict[str, Any]:
    uses = list(run.record_uses.all())
    rows = {use.record_id: row for use in uses if (row := as_used(use)) and row.digest == use.digest} | dict(changed)
    if any(use.record_id not in rows for use in uses):
        raise CalculationError("The history does not have a record as the run took it.")
    named = {(use.kind, use.reference): rows[use.record_id] for use in uses}

    def fetch(ids: set[UUID]) -> Mapping[UUID, stored_form.Stored]:
        """A new field may link to a record that the run did not have."""
        return {**Record.objects.in_bulk(ids - rows.keys()), **loading.among(rows)(ids)}

    def find(kind: str, name: str) -> records.Record:
        if (kind, name) not in named:
            raise InputError(f"The run has no such {kind}.")
        return loading.load(named[kind, name], fetch).record()

    stored = run.input.for_calculating()
    if not run.study:
        return stored | {"inputs": registry.get(run.calculator).validate(run.input.typed, find).model_dump(mode="json")}
    for entry in stored["records"]:
        if "record" in entry:
            entry["record"] = find(entry["kind"], entry["name"]).model_dump(mode="json")
    return stored


def _digest_of_those_in(old: Mapping[str, Any], result: Mapping[str, Any]) -> str:
    """A newer calculator may add results from the new fields. The old run says nothing about those."""
    values = [result["values"].get(name) for name in old["values"]]
    tables = [result["tables"].get(name, {}).get(column) for name, table in old["tables"].items() for column in table]
    return jsontext.digest(json.dumps([values, tables]))
