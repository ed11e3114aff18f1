"""EnergyPlus's files of design days. One holds 18 or over 100, of which those for sizing by dry bulb are taken."""

import re
from typing import Any, NamedTuple

from calculators.errors import InputError, quoted
from calculators.idf.objects import LAYER_CLASSES, IdfObject, read_objects, without_comments
from calculators.records import CoolingDay, HeatingDay
from materials.formats.contents import Draft, FormatError, Reading
from materials.formats.registry import FileFormat
from materials.formats.text import printable, to_number
from materials.formats.weather import climate

_DAY_CLASSES = ("sizingperiod:designday", "designday")
_DAY = re.compile(r"(?:^|;)[ \t]*(?:sizingperiod:)?designday\s*,", re.IGNORECASE | re.MULTILINE)
_OF_A_BUILDING = re.compile(rf"(?:^|;)[ \t]*(?:{LAYER_CLASSES}|zone)\s*,", re.IGNORECASE | re.MULTILINE)

_FIELDS = {"month": 1, "type": 3, "temperature": 4, "daily_range": 5, "wind_speed": 15}
_FIELDS_BEFORE_7_1 = {"temperature": 1, "daily_range": 2, "wind_speed": 5, "month": 11, "type": 12}
_SOLAR_MODEL, _DEPTHS = 20, {"beam_depth": 23, "diffuse_depth": 24}

_HEATING = re.compile(r"99[.,]6\s?%")
_COOLING = re.compile(r"(?<![\d.])0?\.4\s?%")
_ANNUAL = re.compile(r"\b(?:ann|annual|clg)\b", re.IGNORECASE)
_NOT_BY_DRY_BULB = re.compile(r"\b(?:WB|DP|Enth|WS)\s?=>|\bHum_n\b|\bHtg Wind\b", re.IGNORECASE)
_MOST_DAYS = 2000


class _Day(NamedTuple):
    name: str
    is_for_heating: bool
    fields: dict[str, Any]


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
        elif each.kind in _DAY_CLASSES:
            objects.append(each)
        if len(objects) > _MOST_DAYS:
            refuse(each.line, f"The file has over {_MOST_DAYS} design days. Keep those of one site.")
    days = [_day(each) for each in objects if not _NOT_BY_DRY_BULB.search(each.name)]
    if not days:
        raise FormatError.at(objects[0].line if objects else 1, "The file has no design day for the dry bulb.")

    remarks: list[str] = []
    heating = _heating([day for day in days if day.is_for_heating], remarks)
    cooling = _cooling([day for day in days if not day.is_for_heating], remarks)
    taken = [day.name for day in (*heating, *cooling)]
    notes = f"Of the file's {len(objects)} design days, these were taken: {'; '.join(taken)}."
    fields = {
        "name": climate.name_of(place, reading.file),
        "source": f"Design day file {reading.file}",
        "notes": "\n".join([*remarks, notes]),
        "heating": heating[0].fields if heating else None,
        "cooling": [day.fields for day in cooling],
    }
    reading.add(Draft("design-days", fields, objects[0].line))
    for remark in remarks:
        reading.warn(remark)


def _heating(days: list[_Day], remarks: list[str]) -> list[_Day]:
    usual = [day for day in days if _HEATING.search(day.name)]
    chosen = sorted(usual or days, key=lambda day: day.fields["temperature"])[:1]
    if not days:
        remarks.append("The file has no heating day.")
    elif len(usual) != 1 and len(days) > 1:
        why = "Several heating days are" if usual else "No heating day is"
        remarks.append(f"{why} named 99.6 %, so the coldest was taken: {quoted(chosen[0].name)}.")
    return chosen


def _cooling(days: list[_Day], remarks: list[str]) -> list[_Day]:
    """The year's day first, and then those of the months."""
    usual = [day for day in days if _COOLING.search(day.name)]
    hottest: dict[int, _Day] = {}
    for day in sorted(usual or days, key=lambda day: day.fields["temperature"]):
        hottest[0 if usual and _ANNUAL.search(day.name) else day.fields["month"]] = day
    if not days:
        remarks.append("The file has no cooling day.")
    elif len(hottest) < len(usual or days):
        why = "Several cooling days of one month are" if usual else "No cooling day is"
        remarks.append(f"{why} named 0.4 %, so the hottest of each month was taken.")
    return [hottest[month] for month in sorted(hottest)]


def _day(day: IdfObject) -> _Day:
    is_old = to_number(day.field(_FIELDS["type"]).text) is not None
    places = dict(_FIELDS_BEFORE_7_1 if is_old else _FIELDS)
    day_type, name = day.field(places.pop("type")).text.lower(), printable(day.name, 100)
    if not is_old and day.field(_SOLAR_MODEL).text.lower().startswith("ashraetau"):
        places |= _DEPTHS

    def fault(key: str, message: str) -> FormatError:
        line = day.field(places[key]).line if key in places else day.line
        return FormatError.at(line, f"Design day {quoted(name)}, {key.replace('_', ' ')}".rstrip(", ") + f": {message}")

    fields: dict[str, Any] = {}
    for key, index in places.items():
        text = day.field(index).text
        if (number := to_number(text)) is not None:
            fields[key] = int(number) if key == "month" and number.is_integer() else number
        elif text or key in ("month", "temperature"):
            raise fault(key, f"{quoted(text)} is not a number." if text else "This is required.")
    is_for_heating = day_type == "winterdesignday" or (day_type != "summerdesignday" and not fields.get("daily_range"))
    model = HeatingDay if is_for_heating else CoolingDay
    fields = {
        key: value for key, value in fields.items() if key in model.model_fields and (value or key not in _DEPTHS)
    }
    try:
        model.parse(fields)
    except InputError as error:
        raise fault(*error.problems[0]) from None
    return _Day(name, is_for_heating, fields)


DDY = FileFormat(title="DDY design days", recognises=recognises, read=read, order=74)
