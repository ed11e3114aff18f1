"""What was said of the corrections between two sets of runs, as an offer for a revision's reason."""

from collections.abc import Collection
from uuid import UUID

from django.db.models import Max, Min

from materials import access
from thermoserver.accounts.models import User
from thermoserver.runs.models import RecordUse

_MOST = 20


def of_corrections(user: User, earlier: Collection[UUID], later: Collection[UUID]) -> list[str]:
    """Only of records that `user` may see. One reason that was given for several stands once, after their names."""
    then = dict(RecordUse.objects.filter(run__in=earlier).order_by().values_list("record_id").annotate(Min("version")))
    now = dict(RecordUse.objects.filter(run__in=later).order_by().values_list("record_id").annotate(Max("version")))
    names: dict[str, dict[str, None]] = {}
    for record in access.records(user).filter(pk__in=[key for key in now if now[key] > then.get(key, now[key])]):
        versions = record.history.filter(version__gt=then[record.pk], version__lte=now[record.pk])
        for reason in versions.order_by("history_id").values_list("history_change_reason", flat=True):
            if reason:
                names.setdefault(reason, {})[record.name] = None
    return [f"{', '.join(records)}: {reason}" for reason, records in names.items()][:_MOST]
