from pathlib import Path
from typing import Any
from uuid import UUID

from django.apps import AppConfig

from thermoserver.sandbox.supervisor import Watcher


class PackagesConfig(AppConfig):
    name = "thermoserver.packages"

    def ready(self) -> None:
        from thermoserver.queue.execute import package_makers
        from thermoserver.runs.models import PACKAGER

        package_makers[PACKAGER] = _make


def _make(package_id: UUID, folder: Path, watch: Watcher) -> Any:
    from thermoserver.packages import making  # only a worker that gets a package loads the reports and pyHanko

    return making.make(package_id, folder, watch)
