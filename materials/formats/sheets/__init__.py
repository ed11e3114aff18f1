"""Records in CSV files and XLSX workbooks, as people really keep them.

`delimited` and `workbook` turn bytes into rows, `tables` finds the headers among them, and `drafting` makes records.
"""

from collections.abc import Iterable, Mapping
from itertools import chain, islice

from materials.formats.contents import NO_HEADER, FormatError, Reading, Skipped
from materials.formats.idf import reader as idf
from materials.formats.registry import FileFormat
from materials.formats.sheets import delimited, workbook, writing
from materials.formats.sheets.cells import as_text
from materials.formats.sheets.drafting import add_drafts
from materials.formats.sheets.grid import Row, Sheet
from materials.formats.sheets.headers import find_header
from materials.formats.sheets.long_tables import by_its_rows
from materials.formats.sheets.tables import LONGEST_PREAMBLE, tables
from materials.formats.text import unknown_headings
from materials.formats.weather import workbooks

_SAMPLE = 100_000


def recognises(text: str) -> bool:
    separator = _separator(text)
    # An IDF object such as "Construction, Wall, Gap;" reads like a header.
    return separator is not None and not (separator == "," and idf.recognises_whole(text))


def read(text: str, reading: Reading) -> None:
    _read_sheet(delimited.sheet(text, _separator(text) or ","), reading)


def read_workbook(parts: Mapping[str, bytes], reading: Reading) -> None:
    found, headings = False, ""
    for sheet in workbook.sheets(parts):
        if sheet.is_hidden:
            reading.skipped.append(Skipped("sheet", sheet.name, "It is hidden."))
            continue
        start = list(islice(sheet.rows, LONGEST_PREAMBLE))
        sheet.rows = chain(start, sheet.rows)
        if _read_weather(sheet, reading) or _read_sheet(sheet, reading):
            found = True
        elif sheet.filled_rows:
            own = unknown_headings(map(as_text, row.cells) for row in start)
            reading.skipped.append(Skipped("sheet", sheet.name, NO_HEADER + own))
            headings = max(headings, own, key=len)
    if not found:
        raise FormatError(f"No sheet holds a table of records. {NO_HEADER}{headings}")


def _read_weather(sheet: Sheet, reading: Reading) -> bool:
    start = list(islice(sheet.rows, workbooks.TELLING_ROWS))
    sheet.rows = chain(start, sheet.rows)
    if read_weather := workbooks.reader_for(_as_lines(start)):
        read_weather(_as_lines(sheet.rows), reading)
    return read_weather is not None


def _as_lines(rows: Iterable[Row]) -> str:
    return "".join(",".join(" ".join(as_text(cell).split()) for cell in row.cells) + "\n" for row in rows)


def _read_sheet(sheet: Sheet, reading: Reading) -> bool:
    found = False
    for table in tables(sheet):
        found = True
        add_drafts(by_its_rows(table), reading)
    return found


def _separator(text: str) -> str | None:
    """The one that gives the header with the most known columns."""
    scores = {}
    for separator in delimited.SEPARATORS:
        try:
            for row in islice(delimited.sheet(text[:_SAMPLE], separator, lenient=True).rows, LONGEST_PREAMBLE):
                if header := find_header(row):
                    scores[separator] = len(header.bindings) + len(header.months)
                    break
        except FormatError:
            continue
    return max(scores, key=scores.__getitem__, default=None)


XLSX = FileFormat(
    title="XLSX",
    takes="archive",
    recognises=workbook.recognises,
    read=read_workbook,
    order=80,
    write=writing.write_xlsx,
    media_type="application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
)
CSV = FileFormat(
    title="CSV",
    recognises=recognises,
    read=read,
    order=81,  # before IDF, since a header may begin with "Material,"
    write=writing.write_csv,
    media_type="text/csv; charset=utf-8",
    carries_links=False,  # one table of constructions only names its materials
)
