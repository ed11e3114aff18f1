"""Numbers and units as engineers type them.

pint only ever sees single unit names: given a whole string it evaluates arithmetic and reads "0,1 m" as 0 m.
"""

import re
import unicodedata
from functools import cache, lru_cache
from typing import Any

from calculators import spellings
from calculators.errors import InputError, quoted

_LONGEST_TEXT = 100

_FRACTION = re.compile(r"([+-]?)(?:(\d+)[ -])?(\d+)/([1-9]\d*)(?![\d.,])")
_NUMBER = re.compile(r"([+-]?(?:\d{1,3}(?:[ '’]\d{3})+(?!\d)[\d.,]*|[.,]?\d[\d.,]*))([eE][+-]?\d+)?")
_VALUE = r"[+-]?[.,]?\d(?:\d|[.,](?!\.)|[ '](?=\d{3}))*+(?:[eE][+-]?\d+)?+"
_BETWEEN = r"-{1,2}|[‐—~〜÷±;]|\+/?-|\.{2,3}|(?:to|bis|à|a|tot|till?|do|до|or|oder|and|und)(?= ?[+-]?\d)"
# Not "3-1/2 in", nor the power in "5 m-1".
_RANGE = re.compile(rf"{_VALUE}(?:(?: ?[^\s\d.-]\S*?)? | ?(?:[cm]m|%|\"))?(?:{_BETWEEN}) ?{_VALUE}(?!/\d).*")
_BEFORE_A_RANGE = re.compile(rf"^(?:from|between|von|de|ca\.?|{_VALUE} ?\(|\() ?", re.IGNORECASE)
_PAIR = re.compile(r"(\d+[.,]\d+|\d{3,}) ?/ ?(\d+[.,]\d+|\d{3,})")
_USUAL_PARTS = ("1000", "3600")
_BOUND = re.compile(r"(?:[<>≤≥]=?|up to|bis|max\.?|min\.?) ?[+-]?[.,]?\d", re.IGNORECASE)
_POWER_OF_TEN = re.compile(r"(?:[×x*·] ?)?(?:10\^?|1e)(-\d{1,2})(?!\d) ?[·*]?")
_FACTOR = re.compile(r"([^\W\d]+|°[CFRK]?|%|\"|')(?:\^?([+-]?\d))?|1(?=$)")
_SUPERSCRIPTS = str.maketrans("⁻¹²³⁴−–º˚″′”’", "-1234--°°\"'\"'")
# Not 1'200 in, whose apostrophe groups thousands.
_FEET_AND_INCHES = re.compile(
    r"(\d{1,3}) ?(?:'(?!\d{3})|ft\.?|feet|foot)[ -]*(\d[\d .,/-]*?) ?(?:\"|in\.?|inch(?:es)?)", re.IGNORECASE
)
_RATING = re.compile(r"(RSI|USI|R|U)(?:[ -]?value)? ?([-‐‑–=:]?) ?([.,]?\d.*)", re.IGNORECASE)
_RATED_IN = {"R": "h·ft²·°F/Btu", "RSI": "m²·K/W", "U": "Btu/(h·ft²·°F)", "USI": "W/(m²·K)"}

# Kelvins per degree, and the scale's reading at 0 °C.
_TEMPERATURE_SCALES = {"C": (1.0, 0.0), "K": (1.0, 273.15), "F": (5 / 9, 32.0), "R": (5 / 9, 491.67)}
_TEMPERATURE = re.compile(r"°?(c|k|f|r|celsius|centigrade|kelvins?|fahrenheit|rankine)", re.IGNORECASE)

# Lengths in m and times in s, which most inputs use, and pint takes a third of a second to start. Its digits are
# kept, so that a value is the same by either way.
EVERYDAY_UNITS = (
    {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": 0.0254, "ft": 0.30479999999999996},
    {"s": 1.0, "min": 60.0, "h": 3600.0, "day": 86_400.0},
)


def parse_number(text: str) -> float:
    """Read a number with a decimal point or comma. "1,200" could be either, so it is refused."""
    number, unit = split_quantity(text)
    if unit:
        raise InputError(f"{quoted(text)} is not a number.")
    return number


def split_quantity(text: str) -> tuple[float, str]:
    """Split "0,1 m" or "3 1/2 in" into its number and the text of its unit."""
    if len(text) > _LONGEST_TEXT:
        raise InputError(f"{quoted(text)} is too long for a number with a unit.")
    plain = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", text)
    if re.search(r"\d[⁻⁰¹²³⁴-⁹]", plain):
        raise InputError(f"Write the power in {quoted(text)} as in 1.5e-3.")
    plain = " ".join(unicodedata.normalize("NFKC", plain.translate(_SUPERSCRIPTS)).replace("⁄", "/").split())
    plain = plain.replace("''", '"')
    if both := _FEET_AND_INCHES.fullmatch(plain):
        return 12 * int(both[1]) + parse_number(both[2]), "in"
    refuse_range(text)
    if fraction := _FRACTION.match(plain):
        sign, whole, above, below = fraction.groups()
        number = int(whole or 0) + int(above) / int(below)
        return -number if sign == "-" else number, plain[fraction.end() :].strip()
    match = _NUMBER.match(plain)
    if not match:
        raise InputError(f"{quoted(text)} is not a number.")
    return float(_with_decimal_point(match[1]) + (match[2] or "")), plain[match.end() :].strip()


def refuse_range(text: str) -> None:
    """Handbooks give "1600-1900", and no rule tells which figure is on the safe side."""
    plain = " ".join(unicodedata.normalize("NFKC", text[:_LONGEST_TEXT].translate(_SUPERSCRIPTS)).split())
    if _RANGE.fullmatch(_BEFORE_A_RANGE.sub("", plain)) or (
        (pair := _PAIR.match(plain)) and pair[2] not in _USUAL_PARTS
    ):
        raise InputError(f"{quoted(text)} is a range. Give one value: the one to calculate with.")
    if _BOUND.match(plain):
        raise InputError(f"{quoted(text)} is a limit or a range. Give one value: the one to calculate with.")


def split_rating(text: str, si_unit: str) -> tuple[float, str] | None:
    """The number and unit of "R-13", "RSI 2.3" or "U-0.30", if `text` is such a rating of what `si_unit` measures."""
    if not (found := _RATING.fullmatch(text.strip()[: 2 * _LONGEST_TEXT])):
        return None
    name, sign = found[1].upper(), found[2]
    if _RATED_IN[f"{name[0]}SI"] != si_unit:
        return None
    number, unit = split_quantity(found[3])
    # The hyphen is North America's. Elsewhere R2.5, R6 and U = 0.3 are in SI, where no product is sold above R10.
    is_american = sign not in ("", "=", ":") or (name == "R" and not sign and number > 10)
    if not (unit or is_american or name.endswith("SI")):
        raise InputError(
            f"{quoted(text)} may be meant in either system of units. "
            f"Write {name}-{number:g} for inch-pound units, or {name}SI {number:g}."
        )
    return number, unit or _RATED_IN[name]


def _with_decimal_point(digits: str) -> str:
    if re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", digits):
        raise InputError(f"'{digits}' is ambiguous: write {digits.replace(',', '')} or {digits.replace(',', '.')}.")
    joined = re.sub(r"[ '’]", "", digits)
    if re.fullmatch(r"[+-]?\d*[.,]?\d*", joined):
        return joined.replace(",", ".")
    for group, decimal in (",.", ".,"):
        if re.fullmatch(rf"[+-]?[1-9]\d{{0,2}}([{group}]\d{{3}})+([{decimal}]\d*)?", joined):
            return joined.replace(group, "").replace(",", ".")
    raise InputError(f"'{digits}' is not a number.")


def to_celsius(number: float, unit: str) -> float | None:
    """A temperature in °C, or None if `unit` is no temperature scale."""
    scale = _TEMPERATURE.fullmatch(spellings.with_symbols(unit))
    if not scale or "delta_" in unit:
        return None
    size, zero = _TEMPERATURE_SCALES[scale[1][0].upper()]
    # Rounded so that 68 °F is 20 °C and hashes as such.
    return round((number - zero) * size, 11)


@lru_cache(maxsize=1024)
def conversion_factor(unit: str, target: str) -> float | None:
    """How many `target` make one `unit`, or None if they measure different things. Degrees count as differences."""
    if unit == target:
        return 1.0
    for sizes in EVERYDAY_UNITS:
        if unit.lower() in sizes and target in sizes:
            return sizes[unit.lower()] / sizes[target]
    try:
        given, wanted = _parse_unit(unit).to_root_units(), _parse_unit(target).to_root_units()
    except ArithmeticError:
        return None
    # Root units, not dimensions, so that an angle is not taken for a percentage.
    return float(given.magnitude / wanted.magnitude) if given.units == wanted.units else None


def is_unit(text: str) -> bool:
    """Of any quantity."""
    try:
        return not _parse_unit(text).unitless
    except (InputError, ArithmeticError):
        return False


def _parse_unit(text: str) -> Any:
    """Everything after the first slash divides, as in W/m·K and MJ/m²/day."""
    plain = unicodedata.normalize("NFKC", text.translate(_SUPERSCRIPTS)).replace("**", "^")
    scale = _POWER_OF_TEN.match(plain)
    plain = re.sub("^/", "1/", spellings.with_symbols(plain[scale.end() if scale else 0 :].strip()))
    if re.search(r"\([^)]*/|\)\s*[-^\d]", plain):
        raise InputError(f"Write the unit {quoted(text)} without a slash or a power on its brackets.")
    product = _registry().Quantity(10.0 ** int(scale[1]) if scale else 1.0)
    for index, part in enumerate(plain.split("/") if plain else ()):
        words = re.sub(r"[()*·⋅×.]|-(?!\d)", " ", part).strip()
        if not words or _FACTOR.sub("", words).strip():
            raise InputError(f"Unknown unit {quoted(text)}.")
        for name, power in _FACTOR.findall(words):
            if name:
                product *= _named_unit(name, int(power or 1), text) ** (-1 if index else 1)
    return product


def _named_unit(name: str, power: int, whole_text: str) -> Any:
    import pint

    registry = _registry()
    if scale := _TEMPERATURE.fullmatch(name):
        return registry.Quantity(_TEMPERATURE_SCALES[scale[1][0].upper()][0], "kelvin") ** power
    *leading, last = spellings.pint_names(name)
    try:
        # The product refuses pint's scales with an offset, such as degree_Reaumur.
        unit = registry.Quantity(1.0) * registry.Quantity(1.0, last)
        # pint also knows pure numbers, such as pi and dB.
        if unit.dimensionless and str(unit.units) not in ("percent", "degree", "radian"):
            raise ValueError(name)
        unit **= power
        for other in leading:
            unit *= registry.Quantity(1.0, other)
    except (pint.PintError, ValueError, AttributeError):
        raise InputError(f"Unknown unit {quoted(whole_text)}.") from None
    return unit


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()
