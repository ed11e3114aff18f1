import sys
from argparse import ArgumentParser
from importlib.metadata import version
from typing import Any

from django.conf import settings
from django.db import connection

from thermoserver.display import plugins
from thermoserver.management import base
from thermoserver.queue.state import open_runs, progress_of, queue_state
from thermoserver.runs import room
from thermoserver.runs.log import log_of

_MOST_RUNS = 20


class Command(base.Command):
    help = "Show what fills the database, the workers and the queue. Exits with 1 if a service is away or full."

    def add_arguments(self, parser: ArgumentParser) -> None:
        self.add_common(parser, user=False)

    def handle(self, *args: Any, **options: Any) -> None:
        found: dict[str, Any] = {
            "version": version("thermoserver"),
            "data_folder": str(settings.DATA_FOLDER),
            "database": f"{connection.display_name}, {connection.settings_dict['NAME']}",
            "bytes": room.bytes_by_part(),
            "broker": _broker_state(),
            **queue_state(),
            "runs": [
                {"id": str(run.pk), "title": run.plain_title, "name": str(run), "owner": run.owner.username}
                | {"status": run.status, "progress": progress_of(run), "log": log_of(run)}
                for run in open_runs()[:_MOST_RUNS]
            ],
            **plugins.overview(),
        }
        if options["json"]:
            self.print_json(found)
        else:
            workers = [_worker_line(worker) for worker in found["workers"]]
            words = {"room" if key == "bytes" else key: value for key, value in found.items()} | {
                "room": "\n".join(f"{n / 1e6:.1f} MB {part.replace('_', ' ')}" for part, n in found["bytes"].items()),
                "workers": "\n".join(workers) or "none: `thermoserver serve` or `thermoserver worker` starts some",
                "runs": "\n".join(map(_run_line, found["runs"])),
                "calculators": ", ".join(f"{name} {number}" for name, number in found["calculators"].items()),
            }
            words |= {key: ", ".join(found[key]) for key in ("record_kinds", "file_formats", "study_methods")}
            for key in (key for key in found if key.startswith("broken_")):
                words[key] = "\n".join(f"{name}: {why}" for name, why in found[key].items())
            rows = ((key.replace("_", " ").capitalize(), text) for key, text in words.items() if text not in (None, ""))
            self.table(["", ""], rows)
        if found["broker"] == "unreachable" or found["outage"]:
            sys.exit(base.FAILED)


def _worker_line(worker: dict[str, Any]) -> str:
    queues = " and ".join(worker["queues"]) or "no queue"
    return f"{worker['name']} ({worker['slots']} at a time, from {queues}) {worker['celery_name']}".strip()


def _run_line(run: dict[str, Any]) -> str:
    progress = run["progress"] or {"fraction": 1, "message": ""}
    found = f"{run['status']}, {progress['fraction']:.0%}. {progress['message']}".rstrip(". ")
    return f"{run['id'][:8]} {run['name']} ({run['owner']}): {found}. Last in its log: {run['log'][-1]['text']}"


def _broker_state() -> str | None:
    if not settings.TEAM_MODE:
        return None
    from thermoserver.queue import broker  # without a broker, nothing loads Celery

    return "reachable" if broker.is_reachable() else "unreachable"
