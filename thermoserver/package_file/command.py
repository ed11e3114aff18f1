"""`thermoserver verify FILE.pdf`. It runs without the settings, which would make a data folder and a database."""

import json
import re
import sys
from argparse import ArgumentParser
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import IO, Any

from calculators.errors import InputError
from thermoserver.core.terminal import FAILED, REFUSED, printable
from thermoserver.sandbox.supervisor import Supervisor

KEY_HELP = "Insist on this signer: a certificate or a public key, as `thermoserver key export` writes it."
_RUN_ID = re.compile("[0-9a-fA-F-]+")


def is_file(argument: str) -> bool:
    """As against a run's id."""
    return argument.lower().endswith(".pdf") or (not _RUN_ID.fullmatch(argument) and Path(argument).is_file())


def main_if_for_a_file(arguments: Sequence[str]) -> None:
    """Returns if the arguments are about stored runs, or are wrong. The command on the server then has them."""
    parser = ArgumentParser(add_help=False, exit_on_error=False)
    parser.add_argument("file", nargs="?", default="")
    parser.add_argument("--key", nargs="?", const="")
    parser.add_argument("--json", action="store_true")
    options, others = parser.parse_known_args(arguments)
    if others or not is_file(options.file):
        return
    try:
        sys.exit(0 if verify_file(options.file, options.key, as_json=options.json) else FAILED)
    except InputError as error:
        print(printable(str(error)), file=sys.stderr)
        sys.exit(REFUSED)


def opened(name: str) -> IO[bytes]:
    try:
        return Path(name).open("rb")
    except OSError as error:
        raise InputError(f"Cannot read {name}: {error.strerror}.") from None


def verify_file(name: str, key_file: str | None, *, as_json: bool) -> bool:
    """Prints what it finds."""
    from thermoserver.package_file import keys, verification

    def say(text: str) -> None:
        if not as_json:
            print(printable(text.replace("\n", " ")), flush=True)

    wanted = None if key_file is None else keys.fingerprints_in(Path(key_file))
    with opened(name) as file, Supervisor() as supervisor:
        found = verification.examine(file, wanted)
        if head := found.head:
            say(f"{head.title}, revision {head.revision}, issued on {head.issued[:10]} by {head.issued_by}")
            if head.reason:
                say(f"Reason for issue: {head.reason}")
        if signer := found.signer:
            vouched = f"certificate from “{signer.issuer}”, not checked" if signer.issuer else "its own word"
            say(f"Signed with the key {signer.key}, in the name of “{signer.name}” ({vouched})")
        verification.recalculate(
            found,
            supervisor,
            lambda listed, each: say(f"{each.run} {each.verdict.replace('_', ' ')}: {listed.title}. {each.message}"),
        )
    for fault in found.faults:
        say(fault.message)
    held = f"{sum(each.ok for each in found.findings)} of {len(found.findings)} runs hold"
    if not found.ok:
        say(f"The package FAILS. {held}." if found.findings else "The package FAILS.")
    elif wanted is None:
        say(f"The package is as that key signed it, and {held}. Compare the key with the office's, or give --key.")
    else:
        say(f"The package is as the given key signed it, and {held}.")
    if as_json:
        described: dict[str, Any] = {
            "file": name,
            "ok": found.ok,
            "package": head and head.model_dump(exclude={"page_digests"}),
            "signer": signer and asdict(signer),
            "faults": list(map(asdict, found.faults)),
            "runs": list(map(asdict, found.findings)),
        }
        print(json.dumps(described, indent=2))
    return found.ok
