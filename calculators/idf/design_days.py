"""Of EnergyPlus's design days, those for sizing by dry bulb."""

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from calculators.errors import InputError, quoted
from calculators.file_text import printable, to_number
from calculators.idf.objects import IdfObject
from calculators.records import CoolingDay, HeatingDay

DAY_CLASSES = ("sizingperiod:designday", "designday")

_FIELDS = {"month": 1, "type": 3, "temperature": 4, "daily_range": 5, "wind_speed": 15}
_FIELDS_BEFORE_7_1 = {"temperature": 1, "daily_range": 2, "wind_speed": 5, "month": 11, "type": 12}
_SOLAR_MODEL, _DEPTHS = 20, {"beam_depth": 23, "diffuse_depth": 24}

_HEATING = re.compile(r"99[.,]6\s?%")
_COOLING = re.compile(r"(?<![\d.])0?\.4\s?%")
_ANNUAL = re.compile(r"\b(?:ann|annual|clg)\b", re.IGNORECASE)
_NOT_BY_DRY_BULB = re.compile(r"\b(?:WB|DP|Enth|WS)\s?=>|\bHum_n\b|\bHtg Wind\b", re.IGNORECASE)


class _Day(NamedTuple):
    name: str
    is_for_heating: bool
    fields: dict[str, Any]


class ChosenDays(NamedTuple):
    fields: dict[str, Any]
    """Of a set of design days."""
    names: list[str]
    remarks: list[str]


def choose_days(objects: Iterable[IdfObject]) -> ChosenDays:
    days = [_day(each) for each in objects if not _NOT_BY_DRY_BULB.search(each.name)]
    remarks: list[str] = []
    heating = _heating([day for day in days if day.is_for_heating], remarks)
    cooling = _cooling([day for day in days if not day.is_for_heating], remarks)
    fields = {"heating": heating[0].fields if heating else None, "cooling": [day.fields for day in cooling]}
    return ChosenDays(fields, [day.name for day in (*heating, *cooling)], remarks)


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

    def fault(key: str, message: str) -> InputError:
        line = day.field(places[key]).line if key in places else day.line
        where = f"Design day {quoted(name)}, {key.replace('_', ' ')}".rstrip(", ")
        return InputError(f"{where}: {message}", f"line {line}")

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
