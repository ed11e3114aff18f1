"""Checks a run's stored digests, and calculates it again."""

import json
import threading
from collections.abc import Callable, Iterator
from typing import Any

from thermoserver.accounts.models import User
from thermoserver.audit.reproduction import Calculation, reproduce
from thermoserver.audit.reproduction import Finding as Finding
from thermoserver.audit.reproduction import Verdict as Verdict
from thermoserver.core import blobs, jsontext, pooled
from thermoserver.core.errors import BusyError
from thermoserver.runs import links, seals
from thermoserver.runs.models import Entry, PackageRun, Run, RunInput, RunOutput, Status
from thermoserver.sandbox.supervisor import Supervisor

_SECONDS_PER_REQUEST = 50
_requests = threading.BoundedSemaphore(4)


def for_request(run: Run, user: User) -> Finding:
    """Within limits that keep verifications from using up the web server."""
    if not _requests.acquire(blocking=False):
        raise BusyError("Other runs are being verified. Try again in a moment.")
    supervisor = Supervisor()
    try:
        return verify(run, user, supervisor, _SECONDS_PER_REQUEST)
    finally:
        supervisor.stop()
        _requests.release()


def verify(
    run: Run,
    user: User,
    supervisor: Supervisor,
    seconds: float = float("inf"),
    amend: Callable[[Finding], Finding] = lambda finding: finding,
) -> Finding:
    """The recalculation is given up after `seconds`. The finding, as `amend` leaves it, goes into the run's log."""
    finding = amend(_examine(run, supervisor, seconds))
    Entry.objects.create(
        run=run, user=user, text=f"Verification: {finding.verdict.replace('_', ' ')}. {finding.message}"
    )
    return finding


def damage_to(run: Run) -> list[str]:
    """What has been altered, by its own digests or else by those that its packages noted."""
    noted = PackageRun.objects.filter(run_id=run.pk)
    if damage := list(_damage(run)):
        return damage
    if noted.exclude(**{name: getattr(run, name) for name in PackageRun.DIGESTS}).exists():
        return ["its digests are not those with which it was issued in a package"]
    return []


def _examine(run: Run, supervisor: Supervisor, seconds: float) -> Finding:
    name = str(run.pk)
    if damage := damage_to(run):
        return Finding(name, Verdict.DAMAGED, False, f"Altered since it was stored: {'; '.join(damage)}.", damage)
    if (stored := run.result) is None:
        return Finding(name, Verdict.INTACT, True, f"Its digests match. It has no result, being {run.status}.")

    def given() -> dict[str, Any]:
        inputs = run.input.for_calculating()
        pooled.hand_back()
        return inputs

    kept = Calculation(name, run.calculator, run.version, run.study, run.case_count, run.output.packages, stored)
    return reproduce(kept, given, supervisor, seconds)


def _damage(run: Run) -> Iterator[str]:
    given, output = RunInput.objects.filter(run=run).first(), RunOutput.objects.filter(run=run).first()
    if given is None:
        yield "its inputs are missing"
    else:
        try:
            yield from _damage_to_inputs(run, given)
        except blobs.DamagedBlobError:
            yield "its bulky inputs, or the description of its calculator"
    if run.status == Status.SUCCEEDED and output is None:
        yield "its result is missing"
    elif output and jsontext.digest(output.text) != run.result_digest:
        yield "its result"
    elif (run.outcome_seal or not run.is_open) and seals.of_outcome(run, output) != run.outcome_seal:
        yield "its status, its summary, or the record of its calculation"


def _damage_to_inputs(run: Run, given: RunInput) -> Iterator[str]:
    if jsontext.digest(given.canonical) != run.input_digest:
        yield "its resolved inputs"
    elif seals.of_submission(run, given, run.record_uses.all(), run.links.all()) != run.submission_seal:
        yield "who submitted it, when, with which version, or from which typed inputs, records and links"
    else:
        blobs.expand(json.loads(given.canonical))
        blobs.restored(given.typed_text + given.plan_text)
        blobs.load(given.description_id)
        blobs.restored("".join(link.figures_text for link in run.links.all()))
        for source, digest, today in dict.fromkeys(
            run.links.values_list("source", "result_digest", "source__result_digest")
        ):
            if today != digest or links.intact_result(source, digest) is None:
                yield f"the result of the run {source}, which feeds it"
