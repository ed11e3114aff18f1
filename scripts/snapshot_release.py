"""Writes this release's names and stored files into tests/release/releases/. Never change those of a released one."""

import json
import os
import tempfile
from importlib.metadata import version
from pathlib import Path
from typing import Any

import django

from calculators import registry
from tests.installation import Client, Installation
from tests.release import team_at_work

# Runs record their worker's host.
_NAMELESS_HOST = "import socket\nsocket.gethostname = lambda: 'example-host'\n"


def main() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    from tests.release import interface, python_paths

    release = interface.RELEASES / version("thermoserver")
    release.mkdir(parents=True, exist_ok=True)
    _write(release / "names.json", interface.names())
    _write(release / "python.json", python_paths.record())
    with tempfile.TemporaryDirectory() as folder:
        installation = Installation(Path(folder) / "home")
        (Path(folder) / "sitecustomize.py").write_text(_NAMELESS_HOST)
        installation.environment["PYTHONPATH"] = folder
        try:
            examples = [(name, calculator.examples[0].inputs) for name, calculator in registry.available().items()]
            api: Client = team_at_work.fill(installation, examples, with_package=True)
            installation.command("library", "export", "Office", release / "library.json", "--user", "ada")
            installation.command("package", "École", release / "package.pdf", "--stored", "--user", "ada")
            installation.command("backup", release / "backup.gz")
            seen = team_at_work.seen_by(api)
        finally:
            installation.stop()
    for shown in seen.values():
        shown.pop("result", None)  # its digest stands for it
    _write(release / "seen.json", {"token": api.token, **seen})
    print(f"Wrote {release}")


def _write(path: Path, groups: dict[str, Any]) -> None:
    """A line for each key, so that a diff shows which have changed."""
    lines = (f"{json.dumps(key)}: {json.dumps(value, ensure_ascii=False)}" for key, value in groups.items())
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


if __name__ == "__main__":
    main()
