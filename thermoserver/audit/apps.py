from contextlib import suppress

from django.apps import AppConfig

from thermoserver.core.errors import BusyError


class AuditConfig(AppConfig):
    name = "thermoserver.audit"

    def ready(self) -> None:
        from thermoserver.runs import jobs

        jobs.ended.connect(_queue_waiting_reruns)


def _queue_waiting_reruns(**_: object) -> None:
    from thermoserver.runs.models import OPEN, WaitingRerun

    due = WaitingRerun.objects.filter(refusal="").exclude(awaited__status__in=OPEN)
    for user_id, record_id in set(due.values_list("user", "record_id")):
        from thermoserver.audit.waiting_reruns import go_on  # only now, since most workers never need it

        with suppress(BusyError):  # a full queue or a lock: the next sweep tries again
            go_on(user_id, record_id)
