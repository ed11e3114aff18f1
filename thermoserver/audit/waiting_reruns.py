"""Queues each re-run that was waiting, once the runs that feed it have their results."""

from uuid import UUID

from materials import access
from thermoserver.accounts.models import User
from thermoserver.audit.impact import Impact
from thermoserver.runs.models import WaitingRerun


def go_on(user_id: int, record_id: UUID) -> None:
    """In the name of the person who asked, and with the rights that they have now."""
    user, rows = User.objects.get(pk=user_id), WaitingRerun.objects.filter(user=user_id, record_id=record_id)
    if user.is_active and (record := access.records(user).filter(pk=record_id).first()):
        Impact(user, record).queue_reruns(set(rows.filter(refusal="").values_list("run", flat=True)))
    else:
        rows.delete()
