"""The defaults that follow from the climate and the other inputs, for every shape of store."""

from calculators.adapters.collector import efficiency_line
from calculators.physics.plant.collectors import EfficiencyLine
from calculators.physics.plant.heat_pump import Machine
from calculators.physics.sun.hourly import USUAL_GROUND_REFLECTANCE
from calculators.storage.fields import Startup
from calculators.storage.inputs import StorageInputs
from calculators.storage.notes import Notes


def collector_line(inputs: StorageInputs, notes: Notes) -> EfficiencyLine:
    line = efficiency_line(inputs.collector)
    if line.heat_removal_factor is not None:
        given, reason = inputs.collector.heat_removal_factor, "for the fin-and-tube plate of Yumrutaş"
        notes.chosen("collector.heat_removal_factor", given, line.heat_removal_factor, reason)
    return line


def machine(inputs: StorageInputs, notes: Notes) -> Machine:
    if inputs.heat_pump.model == "yumrutas-1998":
        notes.chosen("heat_pump.factor", inputs.heat_pump.factor, 1.0, "the machine of Yumrutaş")
    return inputs.heat_pump.machine()


def tilt(inputs: StorageInputs, notes: Notes) -> float:
    return notes.chosen("collector_tilt", inputs.collector_tilt, abs(inputs.climate.latitude), "the latitude")


def azimuth(inputs: StorageInputs, notes: Notes) -> float:
    return notes.chosen("collector_azimuth", inputs.collector_azimuth, inputs.towards_equator, "towards the equator")


def ground_reflectance(inputs: StorageInputs, notes: Notes) -> list[float]:
    given, usual = inputs.climate.ground_reflectance, [USUAL_GROUND_REFLECTANCE] * 12
    return notes.chosen("climate.ground_reflectance", given, usual, "the climate gives none")


def deep_ground_temperature(inputs: StorageInputs, mean_air: float, notes: Notes) -> float:
    given = inputs.deep_ground_temperature
    return notes.chosen("deep_ground_temperature", given, mean_air, "the yearly mean of the air")


def start(inputs: StorageInputs, startup: Startup, deep_ground: float, notes: Notes) -> tuple[int, float]:
    """The first month, counted from 0, and the water's temperature then."""
    summer = 7 if inputs.climate.latitude >= 0 else 1
    month = notes.chosen("startup.first_month", startup.first_month, summer, "in summer")
    return month - 1, notes.chosen("startup.temperature", startup.temperature, deep_ground, "the deep ground's")


def section_month(inputs: StorageInputs, warmest: int, notes: Notes) -> int:
    """Both count from 0."""
    return notes.chosen("section_month", inputs.section_month, warmest + 1, "the store is warmest then") - 1
