"""What a run was given: its inputs, and the versions of the records among them."""

import json
from contextlib import suppress
from functools import cached_property
from typing import Any

from django.apps import apps
from django.db import models
from django.db.models.functions import Length, Substr
from django.db.models.lookups import LessThanOrEqual

from calculators import InputError, paths, registry
from thermoserver.core import blobs
from thermoserver.core.blobs import Blob
from thermoserver.core.write_once import WriteOnce
from thermoserver.studies.references import LINK_KEY, replaced

_LONGEST_SHORT_TEXT = 5000
_INPUTS = '"inputs":'


def if_short(column: str) -> models.Case:
    """For a list's query, which `RunInput.short_text` then reads."""
    is_short: Any = LessThanOrEqual(Length(Substr(column, 1, _LONGEST_SHORT_TEXT + 1)), _LONGEST_SHORT_TEXT)
    return models.Case(models.When(is_short, then=column))


class RunInput(WriteOnce):
    """Its three texts are `blobs.shortened`."""

    run = models.OneToOneField("runs.Run", models.PROTECT, primary_key=True, related_name="input")
    typed_text = models.TextField(help_text="The inputs as they were sent.")
    plan_text = models.TextField(blank=True, help_text="A study's plan as it was sent.")
    canonical_text = models.TextField(help_text="Calculator, version and resolved inputs: what is hashed.")
    length = models.PositiveBigIntegerField(
        default=0, help_text="Of the inputs and plan as sent or, if more, as resolved."
    )
    defaulted = models.JSONField(help_text="The paths of the inputs that took a default.")
    warnings = models.JSONField(help_text="From the reader of the calculator's own text format.")
    fields_read = models.JSONField(null=True, help_text="Of its records, by the validators. Null in runs of 0.1.0.")
    description = models.ForeignKey(Blob, models.PROTECT, related_name="+", db_index=False)

    def __str__(self) -> str:
        return f"inputs of {self.run_id}"

    @property
    def sent(self) -> Any:
        return json.loads(blobs.restored(self.typed_text))

    @property
    def sent_plan(self) -> dict[str, Any] | None:
        return json.loads(blobs.restored(self.plan_text)) if self.plan_text else None

    @property
    def typed(self) -> Any:
        """As `sent`, with its figures in the place of each link to another run."""
        return self._with_figures({"inputs": self.sent})["inputs"] if LINK_KEY in self.typed_text else self.sent

    @property
    def plan(self) -> dict[str, Any] | None:
        """As `sent_plan`, likewise."""
        return self._with_figures(self.sent_plan) if LINK_KEY in self.plan_text else self.sent_plan

    def _with_figures(self, part: Any) -> dict[str, Any]:
        links = apps.get_model("runs", "Link").objects.filter(run=self.run_id)
        try:
            return dict(replaced(part, ((link.steps, link.figures) for link in links if link.steps[0] in part)))
        except (LookupError, TypeError, ValueError):
            raise blobs.DamagedBlobError("A stored link has been altered.") from None

    @property
    def canonical(self) -> str:
        """The text whose digest the run has."""
        return blobs.restored(self.canonical_text)

    @property
    def resolved(self) -> Any:
        """With records and defaults filled in; for a study, of its first valid case. Long lists stand as blobs."""
        start = self.canonical_text.index(_INPUTS) + len(_INPUTS)  # a study's records and plan follow, and may be long
        _, end = json.JSONDecoder().raw_decode(self.canonical_text, start)
        return json.loads(blobs.restored(self.canonical_text[start:end]))

    def short_text(self, column: str) -> str | None:
        """None if it is long. It costs no query in a list."""
        text: str | None = getattr(self, f"short_{column}" if column in self.get_deferred_fields() else column)
        return None if text is None or len(text) > _LONGEST_SHORT_TEXT else text

    def long_text(self, column: str) -> str:
        """Unlike a deferred field, it is not kept."""
        if column not in self.get_deferred_fields():
            return str(getattr(self, column))
        return str(RunInput.objects.values_list(column, flat=True).get(pk=self.pk))

    def for_calculating(self) -> dict[str, Any]:
        """What `steps.task_of` takes. Raises DamagedBlobError."""
        stored = json.loads(self.canonical)
        if "study" in stored:
            del stored["inputs"]  # those of its first case, which are kept for display
        return {**blobs.expand(stored), "defaulted": self.defaulted, "warnings": self.warnings}

    @cached_property
    def plugin(self) -> dict[str, Any]:
        """The calculator's description on the day of the run."""
        return dict(blobs.load(self.description_id))

    @cached_property
    def schema(self) -> paths.Schema:
        """Of its inputs, for showing them. Choices that had only codes on its day have today's words."""
        stored: paths.Schema = self.plugin["input_schema"]
        with suppress(InputError):  # the plugin is gone
            stored = paths.with_words_of(stored, registry.get(self.plugin["name"]).inputs.json_schema())
        return stored


class RecordUse(WriteOnce):
    """The version of a library record that a run used. No foreign key: the run outlives the record."""

    run = models.ForeignKey("runs.Run", models.PROTECT, related_name="record_uses")
    record_id = models.UUIDField(db_index=True)
    version = models.PositiveIntegerField()
    digest = models.CharField(max_length=64)
    kind = models.CharField(max_length=20)
    name = models.CharField(max_length=200)
    library = models.CharField(max_length=200)
    reference = models.TextField(blank=True, help_text="As typed; empty if reached through a construction.")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.library}/{self.name}, version {self.version}"
