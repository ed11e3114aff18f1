import pytest

from materials.formats import FormatError, parse
from tests.materials.formats.sheet_files import saved, workbook, zipped

OLE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600)
GBXML = '<?xml version="1.0"?>\n<!-- A model -->\n<gbXML xmlns="http://www.gbxml.org/schema">\n<Campus/></gbXML>'
FILES = [
    (GBXML.encode(), "gbXML", "IDF"),
    (GBXML.encode("utf-16"), "gbXML", "IDF"),
    (b"\nOS:Version,\n  {1f}, !- Handle\n  3.7.0;\n\nOS:Material,\n  {2e},\n  Construction,\n  Rough;\n", "OSM", "IDF"),
    (b"Koordinatensystem : Lambert konform konisch\nRechtswert : 1 Meter\n", "TRY", "EPW"),
    (b"Ort\n\n     RW      HW MM DD HH     t    p  WR   WG N\n***\n1 2 1 1 1 3.0 990 200 2.0 7\n", "TRY", "EPW"),
    (b"TRY04   Tiefland\nStation: Neustadt\n\nRG     IS  MM  DD  HH  N   WR\n***\n", "TRY", "EPW"),
    (OLE + "Workbook".encode("utf-16-le"), "XLS", "XLSX"),
    (b" -EnergyPlus Weather Converter V7\r\n Statistics for Here\r\n Location -- Here\r\n", "STAT", "EPW"),
    (b"0,Here,NA,-5,44,-73,41\r\nObservationTime(LST),AmbientTemperature (deg C)\r\n", "SolarAnywhere", "TMY3"),
    (OLE, "XLS", "XLSX"),
    (OLE + "EncryptedPackage".encode("utf-16-le"), "password", "XLSX"),
    (b'<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"/>', "XLS", "XLSX"),
    (b"<!DOCTYPE html>\n<html><table><tr><td>name,k,density</td></tr></table>", "HTML", "XLSX"),
    (zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": "<a/>"}), "ODS", "XLSX"),
    (zipped({"[Content_Types].xml": "<a/>", "xl/workbook.bin": "x"}), "XLSB", "XLSX"),
    (b"ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('IFC4'));\n", "IFC", "IDF"),
    (b'INPUT ..\n"Brick" = MATERIAL\n  TYPE = PROPERTIES\n  ..\n', "DOE-2", "IDF"),
]


@pytest.mark.parametrize(("data", "name", "instead"), FILES, ids=[name for _, name, _ in FILES])
def test_a_known_format_is_refused_by_its_name_with_what_to_export(data, name, instead):
    for file in (data, zipped({"folder/model": data, "read me.txt": "Our model"})):
        with pytest.raises(FormatError, match=rf"\b{name}\b.*cannot be read.*{instead}"):
            parse([("file", file)])
    contents = parse([("both.zip", zipped({"model": data, "a.csv": "name,R\nGap,0.18"}))])
    assert len(contents.records) == 1
    assert name in contents.skipped[0].reason


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (b"name,conductivity,density\n", "No record follows this header"),
        (b"name,conductivity,density\nBrick,,\nStone,-,-", "'Stone' was skipped. It holds no figures"),
        (b"Version,24.1;\nZone,Hall;", "Zone"),
        (b"WindowMaterial:Gas,Air 12,Air,0.012;", "'Air 12' was skipped"),
        (workbook({"Empty": [["name", "conductivity"]]}), "No record follows this header"),
        (zipped({"a.csv": "name,conductivity\n"}), "No record follows this header"),
    ],
    ids=range(6),
)
def test_an_import_that_makes_no_record_is_refused_with_the_reason(data, reason):
    with pytest.raises(FormatError, match=f"There is no record to import.*{reason}"):
        parse([("file", data)])


def test_a_sheet_of_unknown_headings_has_them_listed():
    for data in saved("Listi\nEfni|Varmaleidni|Edlismassi\nSteypa|1.7|2300").values():
        with pytest.raises(FormatError, match=r"not understood.*: Efni, Varmaleidni, Edlismassi"):
            parse([("file", data)])
