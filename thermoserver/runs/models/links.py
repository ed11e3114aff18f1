"""Figures that one run took from the result of another, and re-runs that wait for such figures."""

import json
from typing import Any

from django.conf import settings
from django.db import models

from thermoserver.core import blobs
from thermoserver.core.write_once import WriteOnce
from thermoserver.runs.models.runs import Run


class Link(WriteOnce):
    """It names either a `value`, or a `table` and a `column`."""

    run = models.ForeignKey(Run, models.PROTECT, related_name="links")
    source = models.ForeignKey(Run, models.PROTECT, related_name="outgoing_links")
    result_digest = models.CharField(max_length=64, help_text="Of the source.")
    steps = models.JSONField(help_text="The keys and positions that lead to it in the request.")
    input = models.TextField(help_text="The path of the input that it fills, or else of its place in a study's plan.")
    value = models.TextField(blank=True)
    table = models.TextField(blank=True)
    column = models.TextField(blank=True)
    times = models.FloatField(default=1)
    label = models.TextField(help_text="Of the source's value or column.")
    unit = models.TextField(blank=True, help_text="Of the input.")
    figures_text = models.TextField(help_text="As the input took them. It is `blobs.shortened`.")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.input} from {self.source_id}"

    @property
    def figures(self) -> Any:
        return json.loads(blobs.restored(self.figures_text))

    @property
    def figure_names(self) -> dict[str, str]:
        return {"value": self.value} if self.value else {"table": self.table, "column": self.column}

    @property
    def reference(self) -> dict[str, Any]:
        """As a request spells it."""
        return {"from_run": str(self.source_id), **self.figure_names} | (
            {"times": self.times} if self.times != 1 else {}
        )

    def to_dict(self) -> dict[str, Any]:
        return {
            "id": str(self.source_id),
            "result_digest": self.result_digest,
            "input": self.input,
            **self.figure_names,
            "times": self.times,
        }


class WaitingRerun(models.Model):
    """`user` has asked for `run` to be re-run after a correction, and a run that feeds it must go first."""

    run = models.ForeignKey(Run, models.PROTECT, related_name="+", db_index=False)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", db_index=False)
    record_id = models.UUIDField(help_text="Of the corrected record.")
    awaited = models.ForeignKey(
        Run,
        models.PROTECT,
        null=True,
        related_name="+",
        db_index=False,
        help_text="Nothing changes until it has ended.",
    )
    refusal = models.TextField(blank=True, help_text="Why it could not be re-run when its turn came.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["record_id", "user", "run"], name="one_waiting_rerun")]

    def __str__(self) -> str:
        return f"re-run of {self.run_id}"
