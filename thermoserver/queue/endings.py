"""The ways in which a job ends: with an outcome, lost, cancelled, or never taken."""

import base64
from functools import reduce

from django.db.models import Sum
from django.db.models.functions import Now
from django.utils import timezone

from calculators import reads
from calculators.messages import parts_of
from thermoserver.accounts.models import User
from thermoserver.core import jsontext
from thermoserver.core.errors import ConflictError
from thermoserver.queue import leases, package_endings
from thermoserver.queue.transactions import holding, holding_for
from thermoserver.runs import access, jobs, seals, title_blocks
from thermoserver.runs.models import Entry, Job, Run, RunOutput, Status, StoredBatch
from thermoserver.sandbox import steps
from thermoserver.sandbox.messages import Failure, Outcome, ResultOutcome, RoundOutcome

MOST_ATTEMPTS = 3
_OUTCOME_COLUMNS = ("status", "finished", "error", "error_parts", "result_digest", "summary_text", "outcome_seal")


def finish(job: Job, outcome: Outcome) -> bool:
    """Store the outcome, unless the job is no longer this attempt's."""
    with holding_for(job):
        if not leases.held(job).delete()[0]:
            return False
        _settle(job, outcome)
        return True


def lose(job: Job, cause: str, *, sweeping: bool = False) -> None:
    """Count a lost attempt, and queue the job again unless it was the last. A sweeper waits for no lock."""
    row = leases.held(job).filter(lease_until__lt=Now()) if sweeping else leases.held(job)
    with holding_for(job, wait=not sweeping):
        if job.failures + 1 < MOST_ATTEMPTS:
            leases.requeue(row, job, job.failures + 1, f"Attempt {job.failures + 1} was lost: {cause}.")
        elif row.delete()[0]:
            error = f"Given up after {MOST_ATTEMPTS} attempts. In the last, {cause}."
            if job.package:
                package_endings.close_unissued(job.package, Status.FAILED, error)
            else:
                _settle(job, Failure(error=error))


def cancel(run: Run, user: User | None = None, note: str = "Asked to cancel.") -> None:
    """End the run now, unless it has ended. Its worker finds out at its next heartbeat and kills the calculation."""
    with holding(run.pk):
        if Job.objects.filter(run=run).delete()[0]:
            Entry.objects.create(run=run, user=user, text=note)
            _close(Run(run.pk, status=Status.CANCELLED))
            StoredBatch.objects.filter(run=run).delete()
    run.refresh_from_db()


def cancel_subject(job: Job, user: User | None = None, note: str = "Asked to cancel.") -> None:
    if isinstance(subject := job.subject, Run):
        cancel(subject, user, note)
    else:
        package_endings.cancel(subject, user)


def cancel_or_refuse(run: Run, user: User) -> None:
    access.require_editor(user, run)
    cancel(run, user)
    if run.status != Status.CANCELLED:
        raise ConflictError(f"The run has already {run.status}.")


def abandon(job: Job) -> None:
    """Fail a run that waits for versions that no worker has. Like all that a sweeper does, it waits for no lock."""
    if job.package:
        with holding_for(job, wait=False):
            if Job.objects.filter(pk=job.pk, lease_until=None).delete()[0]:
                error = "No worker of this release is running. Start one, and issue the package again."
                package_endings.close_unissued(job.package, Status.FAILED, error)
        return
    advice = "Re-run it with the version that is installed now."
    error = f"No worker has {job.plugin}, with which this was submitted. {advice}"
    with holding_for(job, wait=False):
        rows = Job.objects.filter(run=job.run_id)
        if not rows.exclude(lease_until=None).exists() and rows.delete()[0]:
            _close(Run(job.subject_id, status=Status.FAILED, error=error))
            StoredBatch.objects.filter(run=job.run_id).delete()


def _settle(job: Job, outcome: Outcome) -> None:
    if outcome.log:
        Entry.objects.create(run_id=job.subject_id, text=outcome.log)
    if sequel := steps.sequel(job.step, outcome):
        _go_on(job, sequel, outcome)
        return
    seconds, read = outcome.seconds, outcome.fields_read
    if job.step.needs_batches:
        batches = StoredBatch.objects.filter(run=job.run_id)
        seconds += batches.aggregate(total=Sum("seconds"))["total"] or 0
        read = reduce(reads.merged, batches.values_list("fields_read", flat=True), read)
        batches.delete()
    if isinstance(outcome, Failure):
        _close(Run(job.subject_id, status=Status.FAILED, error=outcome.error))
        return
    assert isinstance(outcome, ResultOutcome)
    output = RunOutput(
        run_id=job.subject_id,
        packages=outcome.packages,
        worker=job.worker,
        seconds=seconds,
        fields_read=read,
    )
    if outcome.packed:
        output.packed_text, output.length = base64.b64decode(outcome.packed), outcome.length
    else:
        output.text = outcome.text
    output.save()
    digest = outcome.digest or jsontext.digest(outcome.text)
    _close(Run(job.subject_id, status=Status.SUCCEEDED, result_digest=digest, summary_text=outcome.summary), output)


def _go_on(job: Job, sequel: steps.Sequel, outcome: Outcome) -> None:
    if sequel.batch:
        StoredBatch.objects.create(
            run_id=job.subject_id,
            first_case=sequel.place,
            text=sequel.batch,
            seconds=outcome.seconds,
            fields_read=outcome.fields_read,
        )
    if isinstance(outcome, RoundOutcome):
        job.progress, job.message = max(job.progress, outcome.fraction), outcome.message
    if sequel.steps:
        jobs.follow(job, sequel.steps)
    elif not Job.objects.filter(run=job.run_id).exists():
        jobs.follow(job, [steps.Step(steps.Kind.GATHER)])


def _close(ended: Run, output: RunOutput | None = None) -> None:
    """`ended` is not stored itself: it carries the columns of the outcome."""
    ended.finished = timezone.now()
    ended.error_parts = parts_of(ended.error) or None
    ended.outcome_seal = seals.of_outcome(ended, output)
    Run.objects.filter(pk=ended.pk).update_open(**{name: getattr(ended, name) for name in _OUTCOME_COLUMNS})
    if output is None:
        title_blocks.withdraw_as_successor(ended.pk)
