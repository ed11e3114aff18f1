"""Two digests that cover a run's inputs, origin and outcome, so that `verify` notices any row that was altered.

What they cover, and its order, can never change: old runs must go on verifying. So `fields_read` and `error_parts`,
which came later and shape no number, stand outside them. Links add a part only to the seal of a run that has any.
"""

from collections.abc import Iterable
from datetime import UTC, datetime

from thermoserver.core import jsontext
from thermoserver.runs.models import Link, RecordUse, Run, RunInput, RunOutput


def of_submission(run: Run, given: RunInput, uses: Iterable[RecordUse], links: Iterable[Link] = ()) -> str:
    linked = [
        [
            str(k.source_id),
            k.result_digest,
            k.steps,
            k.input,
            k.value,
            k.table,
            k.column,
            repr(k.times + 0.0),
            k.label,
            k.unit,
            k.figures_text,
        ]
        for k in links
    ]
    return _digest(
        [str(run.pk), run.owner_id, run.team_id, _instant(run.created), run.calculator, run.version],
        [run.study, run.case_count, str(run.parent_id), run.relation, run.input_digest],
        [given.typed_text, given.plan_text, given.defaulted, given.warnings, given.description_id],
        [[str(u.record_id), u.version, u.digest, u.kind, u.name, u.library, u.reference] for u in uses],
        *([linked] if linked else []),
    )


def of_outcome(run: Run, output: RunOutput | None) -> str:
    return _digest(
        [str(run.pk), run.status, _instant(run.finished), run.error, run.result_digest, run.summary_text],
        output and [output.packages, output.worker, output.seconds],
    )


def _instant(time: datetime | None) -> str | None:
    return time.astimezone(UTC).isoformat() if time else None


def _digest(*parts: object) -> str:
    return jsontext.digest(jsontext.canonical(parts))
