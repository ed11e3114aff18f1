"""An IDF's materials, constructions and panes, as the figures of records. Nothing is validated here."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from calculators.errors import InputError, Problem, quoted
from calculators.file_text import Field, to_number
from calculators.idf.objects import IdfObject
from calculators.messages import join
from calculators.records.glass import SOLAR_AVERAGES, VISIBLE_AVERAGES
from calculators.records.labels import about, figure_term

_ABSORPTANCES = ("thermal_absorptance", "solar_absorptance", "visible_absorptance")
MATERIAL_FIELDS = {
    "material": ("roughness", "thickness", "conductivity", "density", "specific_heat", *_ABSORPTANCES),
    "material:nomass": ("roughness", "resistance", *_ABSORPTANCES),
    "material:airgap": ("resistance",),
}
PANE, SPECTRUM = "windowmaterial:glazing", "materialproperty:glazingspectraldata"

_UNUSED_ABSORPTANCES = ("thermal_absorptance", "visible_absorptance")
_LOWEST_SPECIFIC_HEAT = 100
"""J/(kg·K), in EnergyPlus. An absorptance this large is a specific heat that an extra comma has pushed along."""
_AVERAGES = (*SOLAR_AVERAGES, *VISIBLE_AVERAGES)
_DEFAULTS = {"infrared_transmittance": 0.0, "front_emissivity": 0.84, "back_emissivity": 0.84, "conductivity": 0.9}
_PANE_FIELDS = ("name", "data_type", "spectrum", "thickness", *_AVERAGES, *_DEFAULTS, "dirt_factor", "diffusing")
_ROW = 4


class SpectralRow(NamedTuple):
    line: int
    wavelength: float
    """In µm."""
    transmittance: float
    front_reflectance: float
    back_reflectance: float


@dataclass
class Figures:
    fields: dict[str, Any]
    lines: dict[str, int]
    """By a field's dotted path."""
    faults: list[Problem] = field(default_factory=list)
    remarks: list[Field] = field(default_factory=list)
    """What was assumed or left out."""
    spectrum: list[SpectralRow] = field(default_factory=list)


def material(source: IdfObject) -> Figures:
    """Of one of the classes in `MATERIAL_FIELDS`."""
    names, values = MATERIAL_FIELDS[source.kind], source.fields[1:]
    figures = _named(source)
    if len(values) > len(names):
        hint = "Is there a decimal comma, a comma in the name, or a comma in place of the semicolon?"
        figures.faults.append(Problem("", f"It has {len(values)} fields after its name, not {len(names)}. {hint}"))
    for index, name in enumerate(names, 1):
        text, line = source.field(index)
        figures.lines[name] = line
        number = to_number(text)
        if name == "roughness":
            if number is not None and not number.is_integer():
                figures.faults.append(Problem(name, f"A word such as Rough is missing before {text[:30]}."))
        elif not text:
            if name not in _ABSORPTANCES:
                figures.faults.append(Problem(name, "This is required."))
        elif name in _UNUSED_ABSORPTANCES and (number is None or number < 0 or 1 < number < _LOWEST_SPECIFIC_HEAT):
            problem = Problem(name, f"{quoted(text)} is not between 0 and 1, and was left out.")
            figures.remarks.append(Field(about("material", source.name, problem), line))
        elif number is None:
            figures.faults.append(Problem(name, f"{quoted(text)} is not a number."))
        else:
            figures.fields[name] = number
    if "resistance" in names and "resistance" not in figures.fields:
        figures.fields["resistance"] = "unreadable"  # or validation would ask for the properties of a solid
    return figures


def construction(source: IdfObject) -> Figures:
    """Its layers name their materials."""
    figures, layers = _named(source), source.fields[1:]
    figures.fields["layers"] = [{"material": layer.text} for layer in layers]
    for index, layer in enumerate(layers):
        path = f"layers.{index}.material"
        figures.lines[path] = layer.line
        if not layer.text:
            figures.faults.append(Problem(path, "The layer's name is empty."))
    return figures


def scatters(pane: IdfObject) -> bool:
    return pane.field(_PANE_FIELDS.index("diffusing")).text.lower() == "yes"


def unreadable_optics(pane: IdfObject) -> str | None:
    """Why its type of optical data cannot be read, if that is so."""
    data_type = pane.field(_PANE_FIELDS.index("data_type")).text
    if data_type.lower() in ("spectralandangle", "bsdf"):
        return f"Optical data of the type {data_type} cannot be read, only SpectralAverage and Spectral."
    return None


def glass(source: IdfObject, spectra: Mapping[str, IdfObject]) -> Figures:
    """Of a `PANE`. The spectra are known by their case-folded names, and a fault in one is raised."""
    given = {key: source.field(index) for index, key in enumerate(_PANE_FIELDS)}
    name, data_type = source.name, given["data_type"].text.lower()
    figures = Figures({"name": name}, {key: each.line for key, each in given.items()})
    if data_type not in ("spectral", "spectralaverage"):
        message = f"Must be SpectralAverage or Spectral, not {quoted(given['data_type'].text)}."
        figures.faults.append(Problem("data_type", message))
    if data_type == "spectral":
        figures.spectrum = _spectrum(given["spectrum"], spectra)
    for key in ("thickness", *(() if data_type == "spectral" else _AVERAGES), *_DEFAULTS):
        text = given[key].text
        if (number := to_number(text) if text else _DEFAULTS.get(key)) is None:
            figures.faults.append(Problem(key, f"{quoted(text)} is not a number." if text else "This is required."))
        figures.fields[key] = "unreadable" if number is None else number
    if assumed := [figure_term("glass", key, value) for key, value in _DEFAULTS.items() if not given[key].text]:
        message = f"Glass {quoted(name)} takes EnergyPlus's defaults: " + join(", ", assumed) + "."
        figures.remarks.append(Field(message, source.line))
    if to_number(given["dirt_factor"].text) not in (None, 1):
        figures.remarks.append(Field(f"Glass {quoted(name)} is imported clean, without its dirt factor.", source.line))
    return figures


def _named(source: IdfObject) -> Figures:
    return Figures({"name": source.name}, {"name": source.field(0).line})


def _spectrum(name: Field, spectra: Mapping[str, IdfObject]) -> list[SpectralRow]:
    fields = spectrum.fields[1:] if (spectrum := spectra.get(name.text.casefold())) else ()
    if not fields:
        message = f"This file has no MaterialProperty:GlazingSpectralData {quoted(name.text)}."
        raise InputError(message, f"line {name.line}")
    if len(fields) % _ROW:
        message = f"The spectrum {quoted(name.text)} needs four numbers for each row."
        raise InputError(message, f"line {fields[-1].line}")
    numbers = []
    for text, line in fields:
        if (number := to_number(text)) is None:
            raise InputError(f"In the spectrum {quoted(name.text)}, {quoted(text)} is not a number.", f"line {line}")
        numbers.append(number)
    return [SpectralRow(fields[start].line, *numbers[start : start + _ROW]) for start in range(0, len(fields), _ROW)]
