"""A form names layers by their position, and somebody may move them while it is open."""

from copy import copy
from datetime import datetime

from calculators import InputError
from materials.models import Record
from thermoserver.audit.repointing import Repointer
from thermoserver.runs.submit import Prepared, StudyRequest


def moved_since(opened: datetime, prepared: Prepared) -> str:
    """The name of a record in which a change of the request would have met another layer at that time, if any."""
    if not prepared.uses:
        return ""
    today = Record.objects.in_bulk({use.record_id for use in prepared.uses})
    uses, changed = [copy(use) for use in prepared.uses], []
    for use in (use for use in uses if use.record_id in today and today[use.record_id].updated > opened):
        if then := Record.history.filter(id=use.record_id, history_date__lte=opened).order_by("history_id").last():
            use.version, use.digest = then.version, then.digest
            changed.append(use.name)
    if not changed:
        return ""
    request = prepared.filled or prepared.request
    repointer = Repointer(prepared.calculator.inputs.json_schema(), uses, today.__getitem__)
    try:
        if isinstance(request, StudyRequest):
            study = request.to_study(prepared.calculator, request.inputs)
            if repointer.plan(study, plan := request.typed_plan[study.method]) != plan:
                return changed[0]
        return "" if repointer.inputs(request.inputs) == request.inputs else changed[0]
    except InputError:
        return changed[0]
