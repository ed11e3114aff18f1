"""One column's heading, such as ``Thermal conductivity λ [W/mK]``: which field it names, and in which unit."""

import re
import unicodedata
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from calculators.errors import InputError
from calculators.months import MONTHS
from calculators.quantities import AREAL_ENERGY, HEAT_FLUX, Kind
from materials.formats.sheets import coordinates, phrases, sides
from materials.formats.sheets.columns import Column, readable_columns
from materials.formats.sheets.vocabulary import IMPLIED_UNITS, QUALIFIERS, WORD, needing_a_unit, plain, spellings

_LONGEST = 120
_MOST_WORDS = 8
_FIRM_SYMBOLS = "λρk"
_QUALIFIED = 100
"""Added to the rank of a heading with words that are not understood, so that a plain one wins."""
_BRACKETS = re.compile(r"\[([^\]]*)\]|\{([^}]*)\}|\(((?:[^()]|\([^()]*\))*)\)")
_NUMBERED = re.compile(r"(?:(?<=[^\W\d_]{4})|(?<=[\s_.#]))(\d{1,2})(?=$|[\s_:,]++(?![°%]|m\b)|\s*[\[(])")
_PER_MONTH = re.compile(r"\s*(?:/|per|·|\.|\s)\s*(?:month|mo|mth|monat|mois|mese?|mês|maand)\b", re.IGNORECASE)
_FULL_WIDTH = str.maketrans("（）［］【】／，：・", "()[][]/,:·")
_UNIT_AT_THE_END = re.compile(r"\b(?:[km]?wh?|[km]?j|k?btu)\b.*|°[CF]\b|%", re.IGNORECASE)
_POWER_OF_TEN = re.compile(
    r"(?:[×x*·] ?)?(?<![\d.])(?:10(?:\^|\*\*|(?=[-−⁻²³⁴-⁹]))|1?[eE](?=[-+]?\d))[-−⁻+]?([\d²³⁴-⁹])"
)
_SMALL = ("viscosity", "kinematic_viscosity", "diffusivity", "expansion_coefficient", "conductivity")
"""Tables scale these up. Some then head them ν × 10⁶, and others ν in 10⁻⁶ m²/s."""
_NO_UNIT = ("", "-", "–", "—", "1", "0-1", "0–1", "0..1", "fraction", "dimensionless")


class Heading(NamedTuple):
    column: Column
    rank: int
    unit: str = ""
    item: int | None = None
    """The layer or month, in a sheet that has a column for each."""
    fault: str = ""
    """Why its unit cannot be used."""
    needs_unit: bool = False
    """A bare number under it could mean several things."""
    text: str = ""

    @property
    def is_as_exported(self) -> bool:
        return self.text == self.column.heading


@lru_cache(maxsize=4096)
def read_heading(text: str, kind: str) -> Heading | None:
    if len(text) > _LONGEST:
        return None
    text = " ".join(unicodedata.normalize("NFC", text).translate(_FULL_WIDTH).strip("#*: ").split())
    words = sides.without_order(text) if kind == "construction" else text
    heading = (kind in ("construction", "climate") and _numbered(words, kind)) or _unnumbered(words, kind)
    if heading is None or phrases.names_another_quantity(text, heading.column.key):
        return None
    return heading._replace(text=text)


def _numbered(text: str, kind: str) -> Heading | None:
    """As in "Thickness 2 [mm]", "Layer 2", "Layer 2 thickness" and "Temperature Jan"."""
    months = (word for word in WORD.finditer(text) if kind == "climate" and plain(word[0]) in MONTHS)
    if not (found := next(months, None) or _NUMBERED.search(text)):
        return None
    before, after = text[: found.start()].strip(" _.#"), text[found.end() :].strip(" _:,")
    rest = (after or "material") if plain(before) == "layer" else f"{before} {after}".strip()
    heading = _unnumbered(rest, kind)
    if heading is None or heading.column.key in ("name", "source", "notes", "layer", "month"):
        return None
    return heading._replace(item=MONTHS.get(plain(found[0])) or int(found[0]))


def _unnumbered(text: str, kind: str) -> Heading | None:
    if not text or (text[0] not in "([" and not text[0].isalnum()):
        return None
    named = _by_its_start(text, kind)
    if (named and named.rank < _QUALIFIED and kind != "collector") or not (phrase := phrases.phrase_in(text, kind)):
        return named
    column = readable_columns(kind)[phrase.key]
    heading = Heading(column, _QUALIFIED * (1 + phrase.remoteness), phrase.unit)
    return heading if phrase.unit or column.quantity is None else _with_any_unit(heading, text, column.quantity)


def _with_any_unit(heading: Heading, text: str, quantity: Kind) -> Heading:
    """The unit may stand anywhere among the words."""
    fault, text = "", text.replace("_", " ")
    for unit in [*("".join(groups) for groups in _BRACKETS.findall(text)), *_UNIT_AT_THE_END.findall(text)]:
        try:
            if understood := read_unit(unit, quantity):
                return heading._replace(unit=understood)
        except InputError as error:
            fault = fault or (str(error) if "/" in unit else "")
    return heading._replace(rank=heading.rank + _QUALIFIED, fault=fault) if fault else heading


def _by_its_start(text: str, kind: str) -> Heading | None:
    known, words = spellings(kind), list(WORD.finditer(text))
    for length in range(min(len(words), _MOST_WORDS), 0, -1):
        spelling = "".join(plain(word[0]) for word in words[:length])
        rest = text[words[length - 1].end() :]
        found = [_with_unit(readable_columns(kind)[key], rank, rest, kind) for key, rank in known.get(spelling, ())]
        # A lone letter beside another unit means something else.
        usable = [
            each for each in found if each and not (each.fault and len(spelling) == 1 and spelling not in _FIRM_SYMBOLS)
        ]
        if spelling in ("permeability", "v"):  # to air or to water, and a speed, unless the unit says otherwise
            usable = [each for each in usable if each.unit]
        if spelling == "rsi" and not text.startswith("RSI"):  # Rsi is the inside surface's
            usable = []
        if usable:
            best = min(usable, key=lambda each: (bool(each.fault), each.column.key != "wavelength"))
            unit = best.unit or IMPLIED_UNITS.get(spelling, "")
            return best._replace(unit=unit, needs_unit=spelling in needing_a_unit())
    return None


def _with_unit(column: Column, rank: int, rest: str, kind: str) -> Heading | None:
    rest = rest.lstrip(")]").replace("_", " ").strip(" ,;:=*.")
    if column.quantity is None:
        return None if _BRACKETS.sub("", rest).strip() else Heading(column, rank)
    if power := _POWER_OF_TEN.search(rest):
        return _scaled(_with_unit(column, rank, rest.replace(power[0], " ", 1), kind), power[1])
    try:
        return Heading(column, rank, read_unit(rest, column.quantity))
    except InputError as error:
        fault = str(error)
    # A symbol or a harmless word may stand between the name and its unit.
    if word := re.match(r"[-(\[ ]*([^\W_]+)[)\]]?(?![/·])", rest):
        synonym = any(key == column.key for key, _ in spellings(kind).get(plain(word[1]), ()))
        if synonym or plain(word[1]) in QUALIFIERS:
            return _with_unit(column, rank, rest[word.end() :], kind)
    brackets = ["".join(groups) for groups in _BRACKETS.findall(rest)]
    for unit in [*brackets, *rest.split()[-1:]]:
        try:
            if understood := read_unit(unit, column.quantity):
                return Heading(column, rank + _QUALIFIED, understood)
        except InputError:
            continue
    looks_like_unit = not _BRACKETS.sub("", rest).strip() or ("/" in rest and " " not in rest)
    return Heading(column, rank + 2 * _QUALIFIED, fault=fault) if looks_like_unit else None


def _scaled(heading: Heading | None, digit: str) -> Heading | None:
    if heading is None or heading.fault or heading.column.quantity is None:
        return heading
    if heading.column.key not in _SMALL:
        return heading._replace(
            fault="A power of ten in a heading can be meant in two ways. Put it into the unit's prefix."
        )
    return heading._replace(unit=f"1e-{unicodedata.digit(digit)} {heading.unit or heading.column.quantity.unit}")


def read_unit(text: str, quantity: Kind) -> str:
    """The unit without what surrounds it, or "" for none. Raises InputError unless it measures `quantity`."""
    text = re.sub(r"^(?:/ ?(?=[^Kk°]|k[gJW])|[-–] |in (?=\S))", "", text.strip())
    if whole := _BRACKETS.fullmatch(text):
        text = re.sub(r"^in (?=\S)", "", "".join(whole.groups("")).strip())
    if text.lower() in _NO_UNIT:
        return ""
    if quantity.unit == "°" and (side := coordinates.side_named(text)):
        return "°" if side in "NE" else f"°{side}"
    if quantity.unit == HEAT_FLUX.unit:
        for total in (amount := _PER_MONTH.sub("", text), amount.replace(" ", "/", 1)):
            if is_energy(total):
                return total if amount == text else f"{total}/month"
    try:
        quantity.convert(1, text)
    except InputError as error:
        # As in density_kg_m3 and resistance_m2_k_w.
        for spelt in (
            text.replace(" ", "/", 1),
            "/".join(text.rsplit(" ", 1)),
            re.sub("( .*?) ", r"\1/", text, count=1),
        ):
            with suppress(InputError):
                quantity.convert(1, spelt)
                return spelt
        raise error from None
    return text


def is_energy(unit: str) -> bool:
    """Sunshine is often given as a month's total."""
    try:
        return bool(AREAL_ENERGY.convert(1, unit.removesuffix("/month")))
    except InputError:
        return False
