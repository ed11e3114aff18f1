"""Workbooks and archives as other programs write them."""

import csv
import io
import zipfile

import openpyxl
import pytest

from materials.formats import FormatError, parse
from materials.formats.text import to_number


def workbook(sheets, adjust=lambda book: None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    adjust(book)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def zipped(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def unzipped(data):
    archive = zipfile.ZipFile(io.BytesIO(data))
    return {name: archive.read(name) for name in archive.namelist()}


def saved(text):
    """A sheet with bars between its cells, as CSV with commas, as CSV with semicolons, and as a workbook."""
    rows = [line.strip().split("|") for line in text.strip().split("\n")]
    files = {
        "xlsx": workbook({"Sheet1": [[cell if to_number(cell) is None else float(cell) for cell in r] for r in rows]})
    }
    for name, separator, mark in (("commas", ",", "."), ("semicolons", ";", ",")):
        file = io.StringIO()
        csv.writer(file, delimiter=separator).writerows(
            [cell if to_number(cell) is None else cell.replace(".", mark) for cell in row] for row in rows
        )
        files[name] = file.getvalue().encode()
    return files


def read_alike(text):
    """The records of that sheet, which all three ways must give, and its warnings as one text."""
    first, *others = (parse([("sheet", data)]) for data in saved(text).values())
    assert all((each.records, len(each.warnings)) == (first.records, len(first.warnings)) for each in others)
    return first.records, "\n".join(first.warnings)


def refusal_of(text):
    with pytest.raises(FormatError) as refusal:
        parse([("sheet", saved(text)["commas"])])
    return [str(problem) for problem in refusal.value.problems]
