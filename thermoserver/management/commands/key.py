from argparse import ArgumentParser
from dataclasses import asdict
from pathlib import Path
from typing import Any

from calculators import InputError
from thermoserver.management import base
from thermoserver.packages import server_key


class Command(base.Command):
    help = "Show the key that signs packages, export its public half, or replace it."
    needs_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("action", nargs="?", default="show", choices=["show", "export", "new"])
        parser.add_argument("file", nargs="?", help="For export: where its certificate goes. By default it is printed.")
        parser.add_argument("--name", help="For new: what PDF readers call the signer, such as the office's name.")
        parser.add_argument("--replace", action="store_true", help="For new: destroy the key that is there.")
        self.add_common(parser, user=False)

    def handle(self, *args: Any, **options: Any) -> None:
        action, file = options["action"], options["file"]
        if (file and action != "export") or ((options["name"] or options["replace"]) and action != "new"):
            raise InputError("Only `key export` takes a file, and only `key new` takes --name and --replace.")
        if action == "new" and server_key.file().exists() and not options["replace"]:
            raise InputError(f"There is a key in {server_key.file()}. With --replace it is destroyed for good.")
        key = (
            server_key.replace(options["name"] or server_key.DEFAULT_NAME) if action == "new" else server_key.current()
        )
        if file and Path(file).exists() and (Path(file).samefile(server_key.file())):
            raise InputError(f"{file} is the private key itself. Name another file.")
        if file:
            base.write_file(file, key.certificate_text.encode())
        facts = asdict(key.signer) | {
            "valid_until": f"{key.certificate.not_valid_after_utc:%Y-%m-%d}",
            "private_file": str(server_key.file()),
        }
        if options["json"]:
            self.print_json(facts | {"certificate": key.certificate_text})
        elif action == "export":
            self.say(f"Wrote {file}, which holds nothing secret." if file else key.certificate_text.strip())
        else:
            self.table(["", ""], ((name.replace("_", " ").capitalize(), text) for name, text in facts.items() if text))
