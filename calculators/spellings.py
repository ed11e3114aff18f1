"""Unit names as engineers type them, put into the names that pint knows."""

import re

from calculators.errors import InputError

# Where letter case matters. pint's mK is a millikelvin.
_EXACT = {
    "mPa": "mPa",
    "mPas": "mPa s",
    "mpas": "mPa s",
    "mw": "mW",
    "uPas": "uPa s",
    "μPas": "uPa s",
    "Km": "K m",
    "Wm": "W m",
    "a": "common_year",
}

# pint's Btu is the ISO one, its year Julian and its mil an angle.
_ANY_CASE = {
    spelling: meaning
    for meaning, spellings in {
        "m": "m meter meters metre metres м",
        "mm": "mm мм",
        "cm": "cm см",
        "inch": 'in inch inches "',
        "foot": "ft foot feet '",
        "thou": "mil mils",
        "gallon/min": "gpm",
        "kg": "kg кг",
        "g": "g г",
        "lb": "lb lbs lbm",
        "lb/ft**3": "pcf",
        "s": "s sec secs second seconds",
        "min": "min mins minute minutes",
        "hour": "h hr hrs hour hours ч",
        "day": "d day days tag jour dia día giorno dag сут",
        "common_year": "y yr year years",
        "Pa": "pa па",
        "Pa s": "pas",
        "hPa": "hpa",
        "kPa": "kpa",
        "MPa": "mpa",
        "bar": "bar bara",
        "psi": "psi psia",
        "W": "w watt watts вт",
        "Wh": "wh",
        "J": "j дж",
        "K": "к",
        "cP": "cp cps",
        "cSt": "cst",
        "kW": "kw квт",
        "kWh": "kwh квтч",
        "kJ": "kj кдж",
        "MJ": "mj мдж",
        "Btu_it": "btu",
        "Btu_it/h": "btuh",
        "kiloBtu_it": "kbtu",
        "megaBtu_it": "mmbtu",
        "cal_it": "cal",
        "kilocal_it": "kcal",
        "m h": "mh",
        "kg m": "kgm",
        "ft**3/min": "cfm",
        "1/hour": "ach",
        "h ft": "hft hrft",
        "degree": "°",
        "percent": "%",
    }.items()
    for spelling in spellings.split()
}

# Each of these has two meanings, or none that is a fixed factor.
_REFUSED = {
    spelling: advice
    for advice, spellings in {
        "Give an absolute pressure, not a gauge pressure.": "psig barg kpag",
        "MBtu may mean a thousand or a million Btu. Write kBtu or MMBtu.": "mbtu",
        "There are several tons. Write t for 1000 kg, or use lb.": "ton tons",
        "Months differ in length. Give the amount per day.": "month months",
    }.items()
    for spelling in spellings.split()
}

# As in W/mK and Btu/lbF. A small f would make a force of it.
_GLUED_TO_DEGREE = re.compile(r"((?i:m|mh|k?g|lbm?|ft|hr?ft|м|кг))([KkCcFК])")
_FORCE_BELOW_BTU = re.compile(r"(?i)(?<=btu)([/ (]+lbm?)f\b")
_MILLIPASCAL_SECONDS = re.compile(r"\b(?:mpa|MPA)(?=[ .·*-]?[sS]\b)")
_DEGREE = re.compile(
    r"(?:°|deg(?:rees?)?\.?|\bo(?=[cf]\b))[ _]?"
    r"(c(?:elsius|entigrade)?|k(?:elvins?)?|f(?:ahrenheit)?|r(?:ankine)?)(?![a-z])",
    re.IGNORECASE,
)
_POWER_WORD = re.compile(r"\b(sq|cu)\.? ?(ft|in|mm|cm|m)\b", re.IGNORECASE)
_PRESSURE_DATUM = re.compile(r"\b(bar|psi) ?(?:\((a|g)\)|(a)bs\b)", re.IGNORECASE)


def with_symbols(unit: str) -> str:
    """Turn the spellings of several words into symbols: "Btu per sq ft deg F" becomes "Btu/ft2 °F"."""
    unit = re.sub("(?i) per ", "/", unit).replace("°С", "°C")  # the first is Cyrillic
    unit = _MILLIPASCAL_SECONDS.sub("mPa", _FORCE_BELOW_BTU.sub(r"\1F", unit))
    unit = _DEGREE.sub(lambda found: f"°{found[1][0].upper()}", unit.replace("delta_", ""))
    unit = _POWER_WORD.sub(lambda found: found[2] + ("2" if found[1].lower() == "sq" else "3"), unit)
    return _PRESSURE_DATUM.sub(r"\1\2\3", unit)


def pint_names(name: str) -> list[str]:
    """The units whose product `name` is. A power that follows `name` belongs to the last of them."""
    if advice := _REFUSED.get(name.lower()):
        raise InputError(advice)
    if glued := _GLUED_TO_DEGREE.fullmatch(name):
        return [*pint_names(glued[1]), "degree_Rankine" if glued[2] == "F" else "K"]
    return (_EXACT.get(name) or _ANY_CASE.get(name.lower(), name)).split()
