"""From the bytes of a user's file to text, however it was saved."""

import codecs
from collections.abc import Callable

from calculators.errors import InputError, quoted
from thermoserver.core import code_pages

LARGEST_FILE = 50_000_000
"""Bytes."""

_NOT_TEXT = {
    b"PK\x03\x04": "This is a workbook or a ZIP archive. Save its sheet as CSV, or unpack the archive.",
    b"\xd0\xcf\x11\xe0": "This is an old or password-protected Office document. Save it as XLSX or CSV.",
    b"\x1f\x8b": "This is a gzip archive. Unpack it first.",
    b"%PDF": "This is a PDF document, not a data file.",
}
# UTF-32 first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(data: bytes, warn: Callable[[str], None] | None = None) -> str:
    """The file's text, with LF between its lines. `warn` is told if the code page had to be guessed."""
    for signature, advice in _NOT_TEXT.items():
        if data.startswith(signature):
            raise InputError(advice)
    # CR CR LF is CRLF written once more in text mode. Ctrl-Z closes files from DOS.
    text = _characters(data, warn).replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = text.replace("\ufeff", "").rstrip("\x00\x1a")
    if not text.strip():
        raise InputError("The file is empty.")
    return text


def _characters(data: bytes, warn: Callable[[str], None] | None) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, "replace")
    # Without a mark, UTF-16 shows in the zero half of each Latin letter.
    start = data[:200]
    for zeros, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
        if zeros.count(0) > 0.8 * len(zeros):
            return data.decode(encoding, "replace")
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        page, example = code_pages.guess(data)
    if example and warn:
        warn(
            f"The file does not say how its letters are encoded. It was read as {page.title}, which gives "
            f"{quoted(example)}. If names look wrong, save it as UTF-8."
        )
    return data.decode(page.codec, "replace")
