"""Formats that engineers bring and that are not read: each is refused by its name, with what to export instead."""

import re
from collections.abc import Mapping

_START = 20_000
_AS_SHEET = "Save it as XLSX or CSV."
_AS_IDF = "Export the model as EnergyPlus IDF, or its materials and layers as a schedule in XLSX or CSV."
_OLE = b"\xd0\xcf\x11\xe0"
_XML = r"\A\s*<(?s:.*?)"


def _refusal(name: str, advice: str) -> str:
    return f"This is {name}, which cannot be read. {advice}"


_ODS = _refusal("an OpenDocument spreadsheet (ODS)", _AS_SHEET)
_DOCUMENT = _refusal("a text document or a presentation", "Copy its table into a spreadsheet, and save that as XLSX.")
_THERM = _refusal("a THERM model or library", "Copy its materials into a sheet, and save that as XLSX or CSV.")

_TEXTS = {
    r"\A\s*(?:<(?s:.*?))?<(?:\w+:)?gbXML\b": _refusal(
        "a gbXML model", "Open it in OpenStudio or DesignBuilder, and export it as EnergyPlus IDF."
    ),
    r"\A(?:\s*!.*)*+\s*OS:[A-Z][\w:]+[ \t]*,|^[ \t]*OS:[A-Z][\w:]+,\s*\{": _refusal(
        "an OpenStudio model (OSM)", "In OpenStudio, export it as EnergyPlus IDF: File, Export, IDF."
    ),
    r"^[ \t]*(?:RW\W+HW|RG\W+IS)\W+MM\W+DD\W+HH\b"
    r"|\A\s*(?:TRY ?\d\d +[^\n]*\n\s*Station|Koordinatensystem *: *Lambert)": _refusal(
        "a test reference year (TRY) of the DWD, Germany's weather service",
        "Import the site's EPW file instead: climate.onebuilding.org has these years as EPW.",
    ),
    r"\A\s*(?:-?EnergyPlus Weather Converter[^\n]*\n\s*)?Statistics for [^\n]*\n\s*Location --": _refusal(
        "the summary (STAT) of a weather file", "Import the EPW file that came with it."
    ),
    r"\A[^\n]*\nObservationTime\((?:LST|GMT)\)": _refusal(
        "a file in SolarAnywhere's own format", "Download the same year in the format TMY3 or SAM."
    ),
    rf"\A\s*ISO-10303-21;|{_XML}<(?:\w+:)?(?:ifcXML|iso_10303_28)\b": _refusal("an IFC model", _AS_IDF),
    rf"{_XML}urn:schemas-microsoft-com:office:spreadsheet": _refusal(
        "an XML spreadsheet of Excel 2003, often named XLS", _AS_SHEET
    ),
    rf"{_XML}opendocument\.spreadsheet": _ODS,
    rf"{_XML}THERM-XML": _THERM,
    r"\A\s*(?:<[?!][^>]*>\s*)*<(?i:html|table)\b": _refusal(
        "a web page (HTML), as some programs write under the name XLS",
        f"If it holds a table, open it in a spreadsheet. {_AS_SHEET}",
    ),
    r'^[ \t]*"[^"\n]+"[ \t]*=[ \t]*(?:MATERIAL|LAYERS|CONSTRUCTION)[ \t]*$|\A\s*INPUT[ \t]+\.\.': _refusal(
        "a DOE-2 or eQUEST input file (INP)", _AS_IDF
    ),
    r'\A\s*\{(?s:.*?)"type"\s*:\s*"(?:ModelEnergyProperties|ModelProperties)"': _refusal(
        "a Honeybee model (HBJSON)", "Export it as EnergyPlus IDF."
    ),
}
_SIGNATURES = {
    rb"7z\xbc\xaf|Rar!\x1a|\x1f\x8b": _refusal("a 7z, RAR or gzip archive", "Unpack it first, or pack it as ZIP."),
    rb"%PDF": _refusal("a PDF document", "Copy its table into a spreadsheet, and save that as XLSX."),
    rb"\x00\x01\x00\x00Standard (?:Jet|ACE) DB": _refusal(
        "an Access database (MDB), such as WINDOW's",
        "Export its glass as Optics text files, or a table as XLSX or CSV.",
    ),
    rb"\x09[\x00\x02\x04\x08][\x04-\x10]\x00": _refusal("an old Excel workbook (XLS)", _AS_SHEET),
}
_OLE_STREAMS = {
    "EncryptedPackage": _refusal("an Office document with a password", f"Remove the password. {_AS_SHEET}"),
    "Workbook": _refusal("an old Excel workbook (XLS)", _AS_SHEET),
    "WordDocument": _DOCUMENT,
    "BasicFileInfo": _refusal("a Revit model (RVT)", _AS_IDF),
}
_MEMBERS = {
    "xl/workbook.bin": _refusal("a binary Excel workbook (XLSB)", _AS_SHEET),
    "Index/Document.iwa": _refusal("a document of Apple's Numbers", "Export it as XLSX or CSV."),
    "word/document.xml": _DOCUMENT,
    "ppt/presentation.xml": _DOCUMENT,
}


def of_text(text: str) -> str | None:
    start = text[:_START]
    return next((refusal for sign, refusal in _TEXTS.items() if re.search(sign, start, re.MULTILINE)), None)


def of_bytes(data: bytes) -> str | None:
    if data.startswith(_OLE):
        named = (refusal for stream, refusal in _OLE_STREAMS.items() if stream.encode("utf-16-le") in data)
        return next(named, _refusal("an old Office document, such as an XLS workbook", _AS_SHEET))
    return next((refusal for sign, refusal in _SIGNATURES.items() if re.match(sign, data)), None)


def of_archive(members: Mapping[str, bytes]) -> str | None:
    if b"opendocument" in (kind := members.get("mimetype", b"")):
        return _ODS if b"spreadsheet" in kind else _DOCUMENT
    return next((refusal for path, refusal in _MEMBERS.items() if path in members), None)
