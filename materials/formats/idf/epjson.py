"""EnergyPlus's epJSON. Each object is put into the order of an IDF's fields, and then read as one."""

import json
import re
from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

from calculators.errors import did_you_mean, quoted
from calculators.file_text import Field
from calculators.idf.layers import PANE, SPECTRUM
from calculators.idf.objects import LAYER_CLASSES, IdfObject
from calculators.records.construction import MOST_LAYERS
from materials.formats import bundle
from materials.formats.contents import Reading
from materials.formats.idf.reader import HEAT_SOURCE, add_objects
from materials.formats.text import printable

_ABSORPTANCES = ("thermal_absorptance", "solar_absorptance", "visible_absorptance")
_ROW = ("wavelength", "transmittance", "front_reflectance", "back_reflectance")
_OPTICS = ("{}_transmittance", "front_side_{}_reflectance", "back_side_{}_reflectance")
_KEYS = {
    "material": ("roughness", "thickness", "conductivity", "density", "specific_heat", *_ABSORPTANCES),
    "material:nomass": ("roughness", "thermal_resistance", *_ABSORPTANCES),
    "material:airgap": ("thermal_resistance",),
    "construction": ("outside_layer", *(f"layer_{number}" for number in range(2, MOST_LAYERS + 1))),
    PANE: (
        "optical_data_type",
        "window_glass_spectral_data_set_name",
        "thickness",
        *(f"{key.format(band)}_at_normal_incidence" for band in ("solar", "visible") for key in _OPTICS),
        "infrared_transmittance_at_normal_incidence",
        "front_side_infrared_hemispherical_emissivity",
        "back_side_infrared_hemispherical_emissivity",
        "conductivity",
        "dirt_correction_factor_for_solar_and_visible_transmittance",
        "solar_diffusing",
    ),
    # The first four rows have keys of their own, and the rest are a list.
    SPECTRUM: (*(f"{key}_{number}" for number in range(1, 5) for key in _ROW), "extensions"),
}
_UNUSED_KEY = re.compile(r"idf_|young_s_modulus|poisson_s_ratio|window_glass_spectral_and_incident_angle_")
_SIGNATURE = re.compile(
    rf'"(?:{LAYER_CLASSES}|version|building|zone)"\s*:\s*\{{\s*"(?:[^"\\]|\\.){{0,400}}"\s*:\s*\{{', re.IGNORECASE
)
_BETWEEN_VALUES = re.compile(r"[\s,:]*")
_DECODER = json.JSONDecoder()


class _Member(NamedTuple):
    key: str
    value: Any
    line: int
    start: int
    """Where the value begins in the text. Its line is `value_line`."""
    value_line: int


def recognises(text: str) -> bool:
    return bool(re.match(r"\s*\{", text) and _SIGNATURE.search(text)) and f'"{bundle.FORMAT}"' not in text


def read(text: str, reading: Reading) -> None:
    bundle.load_json(text)  # refuses bad JSON and repeated keys, so that the walk below meets neither
    add_objects(_objects(text, reading), reading)


def _objects(text: str, reading: Reading) -> Iterator[IdfObject]:
    start = text.index("{")
    for group in _members(text, start, 1 + text.count("\n", 0, start)):
        spelling = printable(group.key, 80)
        kind = spelling.lower()
        if not isinstance(group.value, dict):
            if re.fullmatch(LAYER_CLASSES, kind):
                reading.refuse(group.line, f"{spelling}: Must hold its objects by name, not {quoted(group.value)}.")
            continue
        for each in _members(text, group.start, group.value_line):
            if isinstance(each.value, dict):
                yield IdfObject(spelling, each.line, partial(_fields, text, spelling, each, reading))
            elif kind in _KEYS:
                message = f"Must hold its fields by name, not {quoted(each.value)}."
                reading.refuse(each.line, f"{spelling} {quoted(each.key)}: {message}")


def _members(text: str, start: int, line: int) -> Iterator[_Member]:
    """Of the JSON object that begins at `start`, on `line`."""
    counted, position = start, _after_gap(text, start + 1)
    while text[position] != "}":
        line += text.count("\n", counted, position)
        counted = position
        key, position = _DECODER.raw_decode(text, position)
        value, end = _DECODER.raw_decode(text, position := _after_gap(text, position))
        yield _Member(key, value, line, position, line + text.count("\n", counted, position))
        position = _after_gap(text, end)


def _after_gap(text: str, position: int) -> int:
    gap = _BETWEEN_VALUES.match(text, position)
    return gap.end() if gap else position


def _fields(text: str, spelling: str, source: _Member, reading: Reading) -> list[Field]:
    kind, name = spelling.lower(), _field(source.key, source.line)
    if kind == HEAT_SOURCE:
        return [name, _field(source.value.get("construction_name"), source.line)]
    if kind not in _KEYS:
        return [_field(source.value.get("material_name", source.key), source.line)]
    given = {each.key: each for each in _members(text, source.start, source.value_line)}
    keys = _KEYS[kind]
    for key in sorted(given.keys() - set(keys)):
        if not _UNUSED_KEY.match(key):
            _report_unknown(f"{spelling} {quoted(source.key)}", kind, given[key], set(given), reading)
    fields = [_field(given[key].value, given[key].line) if key in given else Field("", source.line) for key in keys]
    if kind == SPECTRUM and (more := given.get("extensions")) and isinstance(more.value, list):
        cells = [row.get(key) if isinstance(row, dict) else row for row in more.value for key in _ROW]
        return [name, *_trimmed(fields[:-1]), *(_field(cell, more.line) for cell in cells)]
    return [name, *_trimmed(fields)]


def _report_unknown(owner: str, kind: str, member: _Member, given: set[str], reading: Reading) -> None:
    """A misspelt key would leave a default in a figure's place, or a wall without one of its layers."""
    hint = did_you_mean(member.key, [key for key in _KEYS[kind][:20] if key not in given])
    if hint or kind in ("construction", SPECTRUM):
        reading.refuse(member.line, f"{owner}: Unknown key {quoted(member.key)}.{hint}")
    else:
        reading.warn(f"{owner}: The key {quoted(member.key)} is not used.", member.line)


def _field(value: Any, line: int) -> Field:
    if value is None:
        return Field("", line)
    return Field(value.strip() if isinstance(value, str) else quoted(value, 400), line)


def _trimmed(fields: list[Field]) -> list[Field]:
    return fields[: max((index for index, each in enumerate(fields, 1) if each.text), default=0)]
