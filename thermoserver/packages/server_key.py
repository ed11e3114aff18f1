"""Where this server keeps the key that signs. The database, and so a backup, never holds it."""

from contextlib import suppress
from pathlib import Path

from django.conf import settings
from filelock import FileLock

from calculators import InputError
from thermoserver.package_file import keys
from thermoserver.package_file.keys import SigningKey

DEFAULT_NAME = "thermoserver"


def file() -> Path:
    return Path(settings.SIGNING_KEY_FILE or settings.DATA_FOLDER / "signing-key.pem").expanduser()


def current() -> SigningKey:
    """The office's, or else the server's own, which is made on first need."""
    if not (settings.SIGNING_KEY_FILE or file().exists()):
        with _lock():
            if not file().exists():
                keys.save(keys.generate(DEFAULT_NAME), file())
    return keys.load(file(), settings.SIGNING_PASSWORD)


def replace(name: str) -> SigningKey:
    """The old private key is gone for good. Its certificate is kept, so that its packages still count as ours."""
    if settings.SIGNING_KEY_FILE:
        raise InputError(f"THERMOSERVER_SIGNING_KEY names {file()}. Put the new key there, or unset that.")
    new = keys.generate(name)
    with _lock():
        with suppress(InputError):  # there is none, or it is damaged
            old = keys.load(file(), settings.SIGNING_PASSWORD)
            _former().mkdir(exist_ok=True)
            (_former() / f"{old.signer.key}.pem").write_text(old.certificate_text)
        keys.save(new, file())
    return new


def known() -> set[str]:
    """The fingerprints of today's key, and of the former ones. It makes none."""
    found: set[str] = set()
    with suppress(InputError):
        found.add(keys.load(file(), settings.SIGNING_PASSWORD).signer.key)
    for public in (settings.DATA_FOLDER / "signing-key.pem", *_former().glob("*")):
        with suppress(InputError):
            found |= keys.fingerprints_in(public)
    return found


def _former() -> Path:
    return Path(settings.DATA_FOLDER / "former-keys")


def _lock() -> FileLock:
    return FileLock(settings.DATA_FOLDER / "signing-key.lock")
