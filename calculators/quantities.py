"""Kinds of quantity, and the input fields that accept them as SI numbers or as text with a unit."""

import math
import operator
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Annotated, Any

from pydantic import GetCoreSchemaHandler, GetJsonSchemaHandler
from pydantic_core import CoreSchema, core_schema

from calculators import units, vapour_units
from calculators.errors import InputError, quoted
from calculators.messages import Message, quantity, say, term, unit_of
from calculators.physics.constants import ABSOLUTE_ZERO as ABSOLUTE_ZERO


@dataclass(frozen=True)
class Kind:
    """What a number measures. Its value in inch-pound units is ``si * ip_scale + ip_offset``."""

    name: str
    unit: str = ""
    ip_unit: str | None = None
    ip_scale: float = 1.0
    ip_offset: float = 0.0

    def __call__(
        self,
        *,
        above: float | None = None,
        at_least: float | None = None,
        below: float | None = None,
        at_most: float | None = None,
    ) -> "Quantity":
        """Mark an input: ``thickness: Annotated[float, THICKNESS(above=0)]``."""
        return Quantity(self, above, at_least, below, at_most)

    @classmethod
    def from_schema(cls, quantity: Mapping[str, Any]) -> "Kind":
        """The kind that an ``x-quantity`` keyword of a JSON Schema describes."""
        return cls(quantity["kind"], quantity["unit"], quantity["ip_unit"], quantity["ip_scale"], quantity["ip_offset"])

    @property
    def words(self) -> str:
        return self.name.replace("_", " ")

    def parse(self, text: str) -> float:
        """Read text such as "4 in" as a number in this kind's unit."""
        number, unit = self.split(text)
        return self.convert(number, unit) if unit else number

    def split(self, text: str) -> tuple[float, str]:
        """The number in `text`, and its unit if it has one. A resistance may be written as "R-13"."""
        if self.name in _VAPOUR_MEASURES and vapour_units.pair_in(text):
            raise InputError(f"{quoted(text)} is two values. Give one number here.")
        if self.name == VAPOUR_RESISTANCE_FACTOR.name and vapour_units.means_tight(text):
            return vapour_units.VAPOUR_TIGHT, ""
        return units.split_rating(text, self.unit) or units.split_quantity(text)

    def convert(self, number: float, unit: str) -> float:
        if measure := _VAPOUR_MEASURES.get(self.name):
            return vapour_units.convert(number, unit, measure) if unit else number
        if self.unit == "°C":
            if (celsius := units.to_celsius(number, unit)) is not None:
                return celsius
        elif (factor := units.conversion_factor(unit, self.unit)) is not None:
            # Rounded so that "100 mm" and 0.1 are one input with one hash.
            return number if factor == 1 else float(f"{number * factor:.15g}")
        elif self == WATER_FLOW and (factor := units.conversion_factor(unit, "m³/s")) is not None:
            return float(f"{number * factor * _WATER_DENSITY:.15g}")
        expected = " or ".join(dict.fromkeys(filter(None, (self.unit, self.ip_unit)))) or "a plain number"
        message = f"{quoted(unit)} is not a unit of {self.words}. Use "
        if self.unit:
            raise InputError(message + unit_of(self, expected) + ", for example.")
        raise InputError(term(f"{message}{expected}, for example.", f"This is a plain number, without {quoted(unit)}."))

    def to_dict(self) -> dict[str, Any]:
        ip_unit = self.unit if self.ip_unit is None else self.ip_unit
        return {"unit": self.unit, "ip_unit": ip_unit, "ip_scale": self.ip_scale, "ip_offset": self.ip_offset}


_BOUNDS = (
    ("above", operator.gt, "exclusiveMinimum"),
    ("at_least", operator.ge, "minimum"),
    ("below", operator.lt, "exclusiveMaximum"),
    ("at_most", operator.le, "maximum"),
)


@dataclass(frozen=True)
class Quantity:
    """The pydantic annotation that `Kind.__call__` makes. It serves `float` and `int` fields."""

    kind: Kind
    above: float | None = None
    at_least: float | None = None
    below: float | None = None
    at_most: float | None = None

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        bounds = [(word, test, limit) for word, test, _ in _BOUNDS if (limit := getattr(self, word)) is not None]

        def validate(value: Any) -> float:
            number = value if type(value) is float else self._to_float(value)
            if not math.isfinite(number):
                raise InputError(f"Must be a finite number, not {number}.")
            for word, test, limit in bounds:
                if not test(number, limit):
                    raise InputError(out_of_bounds(self.kind, word.replace("_", " "), limit, number))
            return number + 0.0  # turns -0.0 into 0.0

        return core_schema.no_info_before_validator_function(validate, handler(source))

    def _to_float(self, value: Any) -> float:
        if isinstance(value, str):
            return self.kind.parse(value)
        if isinstance(value, bool) or not isinstance(value, Real):
            message = f"Must be a number, or text such as '{f'1 {self.kind.unit}'.strip()}', not {quoted(value)}."
            raise InputError(term(message, "A number is required."))
        try:
            return float(value)
        except OverflowError:
            return math.inf

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        limits = {key: limit for word, _, key in _BOUNDS if (limit := getattr(self, word)) is not None}
        return {
            "type": [handler(schema)["type"], "string"],
            **limits,
            "x-quantity": {"kind": self.kind.name, **self.kind.to_dict()},
        }


def out_of_bounds(kind: Kind, relation: str, limit: float, number: float) -> Message:
    """Such as "Must be at most 40 °C, not 50 °C." """
    unit = f" {kind.unit}".rstrip()
    bound, given = f"{limit:g}", f"{number:.10g}"
    if number != limit and (float(given) - float(bound)) * (number - limit) <= 0:
        bound, given = f"{limit:.15g}", repr(number)
    if kind == MONTH:
        kind = NUMBER  # "at most 12", not "at most Dec"
    return say(
        "Must be {relation} {bound}, not {given}.",
        relation=relation,
        bound=quantity(limit, kind, text=bound + unit),
        given=quantity(number, kind, text=given + unit),
    )


def built_in(name: str, unit: str) -> Kind:
    """The kind that a `calculators.messages.KindByName` stands for."""
    return _BUILT_IN.get((name, unit)) or Kind(name, unit)


_INCH = 0.0254
_FOOT = 0.3048
_POUND = 0.45359237
_BTU = 1055.05585262
_BTU_PER_HOUR = _BTU / 3600
_DEGREE_F = 5 / 9
_WATER_DENSITY = 1000.0

TEXT = Kind("text")
TEXTURE = Kind("texture")
"""One of `calculators.textures.TEXTURES`. Pages and reports show a swatch."""
NUMBER = Kind("number")
COUNT = Kind("count")
FRACTION = Kind("fraction")
PERCENT = Kind("percent", "%")
MONTH = Kind("month")
"""1 to 12. Pages and charts show the month's name."""
POSITION = Kind("position")
"""In a list, from 0. Pages and reports count from 1."""
ANGLE = Kind("angle", "°")
TIME = Kind("time", "s")
DURATION = Kind("duration", "s")
"""A time that people read and type in hours."""
HOURS = Kind("hours", "h")
HOUR_OF_YEAR = Kind("hour_of_year")
"""From 0, in a year without 29 February. Pages show its date and time."""
RATE = Kind("rate", "1/s")
LENGTH = Kind("length", "m", "ft", 1 / _FOOT)
THICKNESS = Kind("thickness", "m", "in", 1 / _INCH)
WAVELENGTH = Kind("wavelength", "m")
AREA = Kind("area", "m²", "ft²", _FOOT**-2)
VOLUME = Kind("volume", "m³", "ft³", _FOOT**-3)
AIR_FLOW = Kind("air_flow", "m³/s", "ft³/min", 60 * _FOOT**-3)
AIR_CHANGES = Kind("air_changes", "1/h")
WATER_FLOW = Kind("water_flow", "kg/s", "gal/min", 60 / (_WATER_DENSITY * 231 * _INCH**3))
"""It may be given by mass or by volume."""
SPEED = Kind("speed", "m/s", "ft/s", 1 / _FOOT)
TEMPERATURE = Kind("temperature", "°C", "°F", 1.8, 32.0)
TEMPERATURE_DIFFERENCE = Kind("temperature_difference", "K", "°F", 1.8)
DEGREE_HOURS = Kind("degree_hours", "K·h", "°F·h", 1.8)
PRESSURE = Kind("pressure", "Pa", "psia", _INCH**2 / (_POUND * 9.80665))
VAPOUR_PRESSURE = Kind("vapour_pressure", "Pa", "inHg", 1 / (13595.1 * 9.80665 * _INCH))
VAPOUR_RESISTANCE_FACTOR = Kind("vapour_resistance_factor")
EQUIVALENT_AIR_THICKNESS = Kind("equivalent_air_thickness", "m")
"""sd. It stays in metres in both systems, since the perm is its reciprocal."""
DENSITY = Kind("density", "kg/m³", "lb/ft³", _FOOT**3 / _POUND)
AREAL_MASS = Kind("areal_mass", "kg/m²", "lb/ft²", _FOOT**2 / _POUND)
VISCOSITY = Kind("viscosity", "Pa·s", "lb/(ft·s)", _FOOT / _POUND)
EXPANSION = Kind("expansion_coefficient", "1/K", "1/°F", _DEGREE_F)
CONDUCTIVITY = Kind("conductivity", "W/(m·K)", "Btu/(h·ft·°F)", _FOOT * _DEGREE_F / _BTU_PER_HOUR)
SPECIFIC_HEAT = Kind("specific_heat", "J/(kg·K)", "Btu/(lb·°F)", _POUND * _DEGREE_F / _BTU)
DIFFUSIVITY = Kind("diffusivity", "m²/s", "ft²/h", 3600 / _FOOT**2)
RESISTANCE = Kind("thermal_resistance", "m²·K/W", "h·ft²·°F/Btu", _BTU_PER_HOUR / (_FOOT**2 * _DEGREE_F))
HEAT_TRANSFER_COEFFICIENT = Kind("heat_transfer_coefficient", "W/(m²·K)", "Btu/(h·ft²·°F)", 1 / RESISTANCE.ip_scale)
AREAL_HEAT_CAPACITY = Kind("areal_heat_capacity", "J/(m²·K)", "Btu/(ft²·°F)", _FOOT**2 * _DEGREE_F / _BTU)
HEAT_FLUX = Kind("heat_flux", "W/m²", "Btu/(h·ft²)", _FOOT**2 / _BTU_PER_HOUR)
LINEAR_HEAT_FLOW = Kind("linear_heat_flow", "W/m", "Btu/(h·ft)", _FOOT / _BTU_PER_HOUR)
POWER = Kind("power", "W", "Btu/h", 1 / _BTU_PER_HOUR)
CONDUCTANCE = Kind("thermal_conductance", "W/K", "Btu/(h·°F)", POWER.ip_scale / 1.8)
LINEAR_TRANSMITTANCE = Kind("linear_thermal_transmittance", "W/(m·K)", "Btu/(h·ft·°F)", CONDUCTIVITY.ip_scale)
ENERGY = Kind("energy", "kWh", "kBtu", 3600 / _BTU)
ELECTRICITY = Kind("electricity", "kWh")
"""Metered in kWh in both systems."""
AREAL_ENERGY = Kind("areal_energy", "kWh/m²", "kBtu/ft²", 3600 * _FOOT**2 / _BTU)
MONEY = Kind("money")
"""In the currency that the run names."""
MONEY_PER_KWH = Kind("money_per_kilowatt_hour")

_VAPOUR_MEASURES = {
    VAPOUR_RESISTANCE_FACTOR.name: vapour_units.FACTOR,
    EQUIVALENT_AIR_THICKNESS.name: vapour_units.AIR_THICKNESS,
}
_BUILT_IN = {(kind.name, kind.unit): kind for kind in list(globals().values()) if isinstance(kind, Kind)}

Temperature = Annotated[float, TEMPERATURE(above=ABSOLUTE_ZERO, at_most=10_000)]
Fraction = Annotated[float, FRACTION(at_least=0, at_most=1)]
Azimuth = Annotated[float, ANGLE(at_least=0, at_most=360)]
Tilt = Annotated[float, ANGLE(at_least=0, at_most=180)]
