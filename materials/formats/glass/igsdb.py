"""The JSON of LBNL's International Glazing and Shading Database (IGSDB), in its several layouts."""

import re
from collections.abc import Iterator
from typing import Any

from calculators.errors import Problem, quoted
from materials.formats import bundle
from materials.formats.contents import Draft, FormatError, Reading
from materials.formats.glass import panes
from materials.formats.registry import FileFormat
from materials.formats.text import to_number

_SIGNATURE = re.compile(r'"(?:measured_data|spectral_data|physical_properties)"\s*:')
_PROPERTIES = {
    "thickness": ("thickness",),
    "conductivity": ("thermal_conductivity", "conductivity"),
    "front_emissivity": ("predefined_emissivity_front", "emissivity_front"),
    "back_emissivity": ("predefined_emissivity_back", "emissivity_back"),
    "infrared_transmittance": ("predefined_tir_front", "tir_front", "predefined_tir_back", "tir_back"),
}
_COLUMNS = {
    "wavelength": ("wavelength", "w"),
    "transmittance": ("t", "tf"),
    "front reflectance": ("rf",),
    "back reflectance": ("rb",),
}
_HOLDERS = ("physical_properties", "measured_data")
_DEEPEST = 8


def recognises(text: str) -> bool:
    return bool(re.match(r"\s*[{\[]", text) and _SIGNATURE.search(text)) and f'"{bundle.FORMAT}"' not in text


def read(text: str, reading: Reading) -> None:
    document = bundle.load_json(text)
    # Such files are mostly one long line, so messages name the key or the row instead.
    for product in document if isinstance(document, list) else [document]:
        if not isinstance(product, dict):
            raise FormatError.at(1, f"An IGSDB product is an object, not {quoted(product)}.")
        reading.add(_draft(product, reading))


def _draft(product: dict[str, Any], reading: Reading) -> Draft:
    def words(*keys: str) -> str:
        values = (product.get(key) for key in keys)
        return next((str(value) for value in values if isinstance(value, str | int) and value), "")

    measured = product.get("physical_properties") or product.get("measured_data")
    measured = measured if isinstance(measured, dict) else {}
    if measured.get("is_specular") is False or words("type").lower() == "shading":
        raise FormatError.at(1, panes.SCATTERING)

    draft = Draft("glass", {}, 1)
    for name, keys in _PROPERTIES.items():
        if (value := _property(product, keys)) is None:
            continue
        if (number := _number(value)) is None:
            draft.faults.append(Problem(name, f"{quoted(value)} is not a number."))
        else:
            number = panes.without_single_precision(number)
            draft.fields[name] = panes.in_si(number, panes.MILLIMETRE) if name == "thickness" else number
    catalogue = next(
        (f"{label} {words(key)}" for key, label in (("nfrc_id", "NFRC"), ("id", "IGSDB")) if words(key)), ""
    )
    maker = words("manufacturer_name", "manufacturer")
    panes.describe(draft, reading, words("name", "product_name"), maker, catalogue, "IGSDB file")
    panes.classify(draft, reading, words("subtype", "type", "product_type"), words("coated_side"))

    # Not the whole product: a laminate's composition may hold the spectra of its layers.
    table = next(_tables([product.get("spectral_data"), measured]), None)
    if table is None:
        raise FormatError.at(1, "This IGSDB product has no spectral data at normal incidence.")
    rows = [_row(number, entry) for number, entry in enumerate(table, 1)]
    panes.add_spectrum(draft, reading, rows, panes.likely_unit(rows))
    panes.note_missing_thermal_data(draft, reading)
    return draft


def _property(product: dict[str, Any], keys: tuple[str, ...]) -> Any:
    """What the maker has put in place of a measured or usual figure comes first."""
    parts = [part for part in (*map(product.get, _HOLDERS), product) if isinstance(part, dict)]
    overrides, usual = ([part.get(key) for part in parts] for key in ("bulk_properties_override", "bulk_properties"))
    values = (_first(part, keys) for part in (*overrides, *parts, *usual) if isinstance(part, dict))
    return next((value for value in values if value is not None), None)


def _tables(node: Any, depth: int = 0) -> Iterator[list[Any]]:
    """Lists of rows at normal incidence, wherever this layout keeps them."""
    if depth > _DEEPEST:
        return
    if isinstance(node, dict) and not _number(node.get("incidence_angle")):
        for value in node.values():
            yield from _tables(value, depth + 1)
    elif isinstance(node, list):
        if any(isinstance(item, dict) and not item.keys().isdisjoint(_COLUMNS["wavelength"]) for item in node):
            yield node
        else:
            for item in node:
                yield from _tables(item, depth + 1)


def _row(index: int, entry: Any) -> panes.Row:
    entry = entry if isinstance(entry, dict) else {}
    specular, diffuse = (part if isinstance(part := entry.get(key), dict) else {} for key in ("specular", "diffuse"))
    cells = {key.lower(): value for key, value in (entry | specular).items()}
    if any(map(_number, [*diffuse.values(), *(value for key, value in cells.items() if "dif" in key)])):
        raise FormatError.at(1, panes.SCATTERING)
    numbers = []
    for name, keys in _COLUMNS.items():
        value = _first(cells, keys)
        if (number := _number(value)) is None:
            fault = "is missing" if value is None else f"{quoted(value)} is not a number"
            raise FormatError.at(1, f"In row {index} of the spectral data, the {name} {fault}.")
        numbers.append(number)
    return panes.Row(1, *numbers)


def _first(fields: dict[str, Any], keys: tuple[str, ...]) -> Any:
    return next((fields[key] for key in keys if fields.get(key) not in (None, "")), None)


def _number(value: Any) -> float | None:
    """Some layouts write their numbers as text."""
    return to_number(str(value).strip()) if isinstance(value, str | int | float) else None


IGSDB = FileFormat(title="IGSDB glass", recognises=recognises, read=read, order=20)
