"""What is read from a package's PDF besides its signature: its pages, and its attachment."""

import hashlib
import zlib
from collections.abc import Iterator
from typing import Any

from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.reader import PdfFileReader

_SHAPES_A_PAGE = ("/Contents", "/CropBox", "/MediaBox", "/Resources", "/Rotate")
_SAYS_HOW_IT_IS_STORED = ("/DecodeParms", "/Filter", "/Length", "/Parent", "/StructParent", "/StructParents")
_UNSEEN_ANNOTATIONS = ("/Link", "/Widget")
_SLICE = 2**20
_LONGEST_LINE = 2**30


def page_digests(reader: PdfFileReader) -> list[str]:
    """Of what each page shows, however a program has stored it. The signature finds a change; these tell where."""
    known: dict[Any, bytes] = {}

    def digest(node: Any) -> bytes:
        if isinstance(node, generic.IndirectObject):
            if node.reference not in known:
                known[node.reference] = b""  # it may refer to itself
                known[node.reference] = digest(node.get_object())
            return known[node.reference]
        if isinstance(node, dict):
            parts = [key.encode() + digest(item) for key, item in sorted(dict.items(node)) if _counts(key)]
            parts += [node.data] if isinstance(node, generic.StreamObject) else []
        elif isinstance(node, list):
            parts = [digest(item) for item in list.__iter__(node)]
        elif isinstance(node, generic.NumberObject | generic.FloatObject):
            parts = [f"{float(node) + 0.0:.6g}".encode()]
        elif isinstance(node, generic.BooleanObject):
            parts = [b"true" if node else b"false"]
        else:
            parts = [node if isinstance(node, bytes) else node.encode() if isinstance(node, str) else b"null"]
        return hashlib.sha256(b"".join(parts)).digest()

    def of_page(page: Any) -> str:
        marks = [str(each.get("/Subtype")) for each in _items(page, "/Annots")]
        shown = {key: page.raw_get(key) for key in _SHAPES_A_PAGE if key in page}
        try:
            return digest([shown, [mark for mark in marks if mark not in _UNSEEN_ANNOTATIONS]]).hex()
        except Exception:  # a damaged stream, in any of the reader's many ways
            known.clear()
            return ""

    return [of_page(page) for page in _pages(reader.root["/Pages"])]


def attached_lines(reader: PdfFileReader, name: str) -> Iterator[bytes] | None:
    """Of the last attachment of that name. It is unpacked as it is read."""
    try:
        files = list(_files(reader.root["/Names"]["/EmbeddedFiles"]))
    except KeyError:
        return None
    streams = [file["/EF"]["/F"] for file in files if name in (str(file[key]) for key in ("/F", "/UF") if key in file)]
    return _lines(_unpacked(streams[-1])) if streams else None


def _counts(key: str) -> bool:
    return key not in _SAYS_HOW_IT_IS_STORED


def _items(node: Any, key: str) -> list[Any]:
    return [item.get_object() for item in node[key]] if key in node else []


def _pages(node: Any) -> Iterator[Any]:
    for kid in _items(node, "/Kids"):
        yield from _pages(kid) if "/Kids" in kid else [kid]


def _files(node: Any) -> Iterator[Any]:
    yield from _items(node, "/Names")[1::2]
    for kid in _items(node, "/Kids"):
        yield from _files(kid)


def _unpacked(stream: Any) -> Iterator[bytes]:
    if stream.get("/Filter") != "/FlateDecode" or "/DecodeParms" in stream:
        yield stream.data
        return
    packed, unpacker = stream.encoded_data, zlib.decompressobj()
    for start in range(0, len(packed), _SLICE):
        yield unpacker.decompress(packed[start : start + _SLICE], _SLICE)
        while unpacker.unconsumed_tail and not unpacker.eof:
            yield unpacker.decompress(unpacker.unconsumed_tail, _SLICE)
    yield unpacker.flush()


def _lines(pieces: Iterator[bytes]) -> Iterator[bytes]:
    line = bytearray()
    for piece in pieces:
        *ends, rest = piece.split(b"\n")
        for end in ends:
            yield bytes(line + end)
            line.clear()
        line += rest
        if len(line) > _LONGEST_LINE:
            raise ValueError("It has a line that is longer than any run.")
    yield bytes(line)
