"""EnergyPlus's files of design days. One holds 18 or over 100, of which those for sizing by dry bulb are taken."""

import re

from calculators.errors import InputError
from calculators.idf.design_days import DAY_CLASSES, choose_days
from calculators.idf.objects import LAYER_CLASSES, IdfObject, read_objects, without_comments
from materials.formats.contents import Draft, FormatError, Reading
from materials.formats.registry import FileFormat
from materials.formats.text import printable
from materials.formats.weather import climate

_DAY = re.compile(r"(?:^|;)[ \t]*(?:sizingperiod:)?designday\s*,", re.IGNORECASE | re.MULTILINE)
_OF_A_BUILDING = re.compile(rf"(?:^|;)[ \t]*(?:{LAYER_CLASSES}|zone)\s*,", re.IGNORECASE | re.MULTILINE)

_MOST_DAYS = 2000


def recognises(text: str) -> bool:
    bare = without_comments(text) if "designday" in text.lower() else ""
    return bool(_DAY.search(bare)) and not _OF_A_BUILDING.search(bare)


def read(text: str, reading: Reading) -> None:
    def refuse(line: int, message: str) -> None:
        raise FormatError.at(line, message)

    place, objects = "", list[IdfObject]()
    for each in read_objects(text, refuse):
        if each.kind in ("site:location", "location"):
            place = re.sub(r"\s?Design_Conditions$", "", printable(each.name))
        elif each.kind in DAY_CLASSES:
            objects.append(each)
        if len(objects) > _MOST_DAYS:
            refuse(each.line, f"The file has over {_MOST_DAYS} design days. Keep those of one site.")
    try:
        days, taken, remarks = choose_days(objects)
    except InputError as error:
        raise FormatError.of(error.problems) from None
    if not taken:
        raise FormatError.at(objects[0].line if objects else 1, "The file has no design day for the dry bulb.")

    notes = f"Of the file's {len(objects)} design days, these were taken: {'; '.join(taken)}."
    fields = {
        "name": climate.name_of(place, reading.file),
        "source": f"Design day file {reading.file}",
        "notes": "\n".join([*remarks, notes]),
        **days,
    }
    reading.add(Draft("design-days", fields, objects[0].line))
    for remark in remarks:
        reading.warn(remark)


DDY = FileFormat(title="DDY design days", recognises=recognises, read=read, order=74)
