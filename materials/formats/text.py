"""Numbers and words in a file's text."""

from collections.abc import Iterable
from itertools import islice

from calculators.file_text import printable, to_number

__all__ = ["printable", "to_number", "unknown_headings"]


def unknown_headings(rows: Iterable[Iterable[str]]) -> str:
    """A sentence, after a blank, on the likeliest header of a table that has no known one: the row of most words."""
    words = ([cell for cell in (each.strip(' "') for each in row) if cell[:1].isalpha()] for row in islice(rows, 20))
    header = [cell for cell in max(words, key=len, default=[]) if cell.isprintable()]
    listed = ", ".join(printable(cell, 40) for cell in header[:30])
    return f" These headings were not understood as a table of records: {listed}." if header[1:] else ""
