"""What the readers of measured glass share: rows made into a spectrum, and a product's name and type."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from calculators.errors import quoted
from calculators.records.glass import OPTICAL_FACTORS, SOLAR_RANGE
from materials.formats.contents import Draft, FormatError, Reading
from materials.formats.text import printable

MICROMETRE, NANOMETRE, MILLIMETRE = 1e-6, 1e-9, 1e-3
SCATTERING = (
    "This product scatters light: it has direct and diffuse parts. Only specular glass can be calculated, "
    "which leaves out frits, etched glass and shades."
)

_QUIET_RANGE = (0.4e-6, 2e-6)  # beyond it a spectrometer's lamp and detector are weak
_NOISE, _NOISE_AT_THE_ENDS, _NOISE_BELOW_ZERO = 0.05, 1.0, 0.1
_ROUNDING = 1e-9
_SINGLE_PRECISION = 1e-7
_LONGEST_IN_MICROMETRES = 100
# The first word that a type contains decides: "coated laminate" is a laminate.
_TYPES = {
    "lamin": "laminate",
    "interlayer": "laminate",
    "film": "film",
    "uncoated": "monolithic",
    "coat": "coated",
    "monolith": "monolithic",
}
_SIDES = ("front", "back", "both", "neither")
_UNSTATED = ("", "n/a", "na", "none", "unknown", "glazing")


class Row(NamedTuple):
    line: int
    wavelength: float
    transmittance: float
    front_reflectance: float
    back_reflectance: float


def in_si(number: float, unit: float) -> float:
    """Rounded, so that 300 nm and 0.3 µm are one number."""
    return float(f"{number * unit:.12g}")


def without_single_precision(number: float) -> float:
    """0.3 for 0.300000011921, as databases of 32-bit numbers print it."""
    return float(f"{number:.7g}")


def likely_unit(rows: Sequence[Row]) -> float:
    return NANOMETRE if min(row.wavelength for row in rows) > _LONGEST_IN_MICROMETRES else MICROMETRE


def note(draft: Draft, reading: Reading, message: str, line: int | None = None) -> None:
    """A warning that also stays with the record."""
    reading.warn(message, line)
    draft.fields["notes"] = f"{draft.fields.get('notes', '')} {message}".strip()


def describe(draft: Draft, reading: Reading, product: str, maker: str, number: str, origin: str) -> None:
    """Makers give one name to every thickness of a product, so the name takes the thickness and catalogue number."""
    thickness = draft.fields.get("thickness")
    parts = [
        printable(stated(product) or reading.file.rpartition(".")[0] or reading.file, 140),
        f"{thickness / MILLIMETRE:.3g} mm" if thickness else "",
        f"({printable(number, 30)})" if number else "",
    ]
    draft.fields["name"] = " ".join(filter(None, parts)) or reading.file[:140]
    draft.fields["source"] = ", ".join(filter(None, (printable(stated(maker)), f"{origin} {reading.file}")))


def stated(text: str) -> str:
    return "" if text.strip().lower() in _UNSTATED else text.strip()


def classify(draft: Draft, reading: Reading, type_words: str, coated_side: str) -> None:
    if (side := coated_side.strip().lower()) in _SIDES:
        draft.fields["coated_side"] = side
    if words := stated(type_words):
        known = next((name for part, name in _TYPES.items() if part in words.lower()), None)
        draft.fields["type"] = known or "coated"
        if not known:
            note(draft, reading, f"The type {quoted(words)} is calculated as coated glass.")


def note_missing_thermal_data(draft: Draft, reading: Reading) -> None:
    if missing := [name for name in ("thickness", "conductivity") if name not in draft.fields]:
        reading.warn(f"The file gives no {' and no '.join(missing)}. Add this to the glass type to get U and SHGC.")
    if not {"front_emissivity", "back_emissivity"} <= draft.fields.keys():
        reading.warn("The file lacks an emissivity. It is derived from any rows beyond 5 µm; without those, add it.")


def add_spectrum(draft: Draft, reading: Reading, rows: Sequence[Row], unit: float) -> None:
    """`unit` is that of the rows' wavelengths, in metres."""
    rows = _in_order([row._replace(wavelength=in_si(without_single_precision(row.wavelength), unit)) for row in rows])
    clipped = [_without_noise(row) for row in rows]
    pairs = zip(clipped, rows, strict=True)
    if changed := [row for row, before in pairs if math.dist(row[2:], before[2:]) > _SINGLE_PRECISION]:
        where = ", ".join(f"{row.wavelength / MICROMETRE:g}" for row in changed[:5]) + (", …" if changed[5:] else "")
        message = f"Values below 0, or above 1 for transmittance plus reflectance, were clipped at {where} µm."
        note(draft, reading, message, changed[0].line)
    first, last = (round(row.wavelength / MICROMETRE, 9) for row in (rows[0], rows[-1]))
    if first > SOLAR_RANGE[0] or last < SOLAR_RANGE[1]:
        reading.warn(f"The rows cover {first:g} to {last:g} µm. Their end values are held out to 0.3 and 2.5 µm.")
    names = ("wavelength", *OPTICAL_FACTORS)
    draft.fields["spectrum"] = {name: [getattr(row, name) for row in clipped] for name in names}
    draft.field_lines["spectrum.wavelength"] = rows[-1 if last < SOLAR_RANGE[1] else 0].line


def _in_order(rows: list[Row]) -> list[Row]:
    """Spectrometers scan from either end, and repeat a row where they change detector."""
    if rows[-1].wavelength < rows[0].wavelength > rows[1].wavelength:
        rows = rows[::-1]
    kept = rows[:1]
    for before, row in pairwise(rows):
        if row.wavelength > before.wavelength:
            kept.append(row)
        elif row[1:] != before[1:]:
            here, there = (f"{r.wavelength / MICROMETRE:g} µm" for r in (row, before))
            fault = "is given twice, with different values" if here == there else f"is out of order beside {there}"
            raise FormatError.at(row.line, f"The wavelength {here} {fault}.")
    if kept[0].wavelength <= 0:
        raise FormatError.at(kept[0].line, "A wavelength must be above 0.")
    return kept


def _without_noise(row: Row) -> Row:
    noise = _NOISE if _QUIET_RANGE[0] <= row.wavelength <= _QUIET_RANGE[1] else _NOISE_AT_THE_ENDS
    where = f"At {row.wavelength / MICROMETRE:g} µm"
    for name in OPTICAL_FACTORS:
        if not -_NOISE_BELOW_ZERO <= (value := getattr(row, name)) <= 1 + noise:
            hint = "not a percentage" if value > 1 else "and none may be missing"
            message = f"{where} the {name.replace('_', ' ')} is {value:g}. Each value is a fraction of 1, {hint}."
            raise FormatError.at(row.line, message)
    if (total := row.transmittance + max(row.front_reflectance, row.back_reflectance)) > 1 + noise:
        message = f"{where} transmittance and reflectance add up to {total:.4g}, more than all the light."
        raise FormatError.at(row.line, message)
    transmittance = min(max(row.transmittance, 0.0), 1.0)
    front, back = (
        max(r, 0.0) if r <= 1 and transmittance + r <= 1 + _ROUNDING else round(1 - transmittance, 12) for r in row[3:]
    )
    return Row(row.line, row.wavelength, transmittance, front, back)
