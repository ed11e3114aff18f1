"""Several PDFs as one, with bookmarks."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from pypdf import PdfReader, PdfWriter
from pypdf.generic import ArrayObject, NameObject

_JUMP = "page:"


def first_pages(pdf: Path) -> dict[str, int]:
    """On which page each main heading stands, counted from 1."""
    reader = PdfReader(pdf)
    headings = (item for item in reader.outline if not isinstance(item, list))
    return {str(item.title): (reader.get_destination_page_number(item) or 0) + 1 for item in headings}


def bind(parts: Iterable[Path], bookmarks: Iterable[tuple[str, int]], about: Mapping[str, str], target: Path) -> None:
    """Each bookmark is a title and its page, counted from 1. `about` has PDF's own keys, such as /Title."""
    writer = PdfWriter()
    writer.pdf_header = "%PDF-1.7"
    for part in parts:
        reader = PdfReader(part)
        for page in reader.pages:
            writer.add_page(page, excluded_keys=["/StructParents", "/StructParent"])
        writer.reset_translation(reader)
    for page in writer.pages:
        for annotation in page.annotations or ():
            _make_jump(annotation.get_object(), writer)
    for title, number in bookmarks:
        writer.add_outline_item(title=title, page_number=number - 1)
    writer.add_metadata(dict(about))
    writer.page_mode = "/UseOutlines"
    writer.write(target)


def _make_jump(link: Any, writer: PdfWriter) -> None:
    if "/A" in link and (address := str(link["/A"].get("/URI", ""))).startswith(_JUMP):
        del link["/A"]
        page = writer.pages[int(address.removeprefix(_JUMP)) - 1]
        link[NameObject("/Dest")] = ArrayObject([page.indirect_reference, NameObject("/Fit")])
