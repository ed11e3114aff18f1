"""The `room` plugin: one well-mixed zone through a year, hour by hour."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from calculators.adapters.climate import PACKAGES
from calculators.base import Calculator, Progress, RecordPlace, TextJob
from calculators.quantities import (
    AREA,
    AREAL_ENERGY,
    CONDUCTANCE,
    COUNT,
    DEGREE_HOURS,
    ENERGY,
    HOUR_OF_YEAR,
    HOURS,
    MONEY,
    PERCENT,
    POWER,
    TEMPERATURE,
    TEMPERATURE_DIFFERENCE,
    TEXT,
)
from calculators.result import Result, Value
from calculators.room import cautions, costs
from calculators.room.analysis import analyse
from calculators.room.examples import EXAMPLES, place_in_the_envelope
from calculators.room.idf import account
from calculators.room.idf.reader import ZoneReader
from calculators.room.inputs import RoomInputs
from calculators.room.subject import caption_of, illustrate_room


class Room(Calculator[RoomInputs]):
    name = "room"
    version = "1.0"
    title = "Room"
    summary = "A room or a house through a year: its heating and cooling, the size of its plant, and overheating."
    question = "What does a room need in heating and cooling, and does it overheat?"
    topic = "Rooms"
    rank = 30
    method = (
        "The room is one body of well-mixed air and one radiant node, after Carroll. Each construction conducts by its "
        "exact modes. Convection follows Walton indoors and the wind outdoors, and outer faces radiate to the sky. "
        "Windows take their heat flow and their optics at each angle from their panes and gaps, or from a data sheet's "
        "U-value and SHGC. Overhangs and fins shade the beam, the sky and the ground. In a box, the beam is traced to "
        "the faces that it strikes. A floor on the ground follows ISO 13370.\n\n"
        "The year is periodic, and starts on a Monday. The plant heats or cools the air alone, just enough to hold the "
        "set-point within its capacity. Loads are hourly means, and sensible only. A design day repeats until it "
        "settles. Overheating is judged by the operative temperature: the mean of the air's and the surfaces'.\n\n"
        "Each result is checked for its balances of energy and of sunlight. The method is tested against the thermal "
        "fabric cases of ASHRAE Standard 140. The standards were followed at second hand."
    )
    references = (
        "ANSI/ASHRAE Standard 140. Method of test for evaluating building performance simulation software.",
        "Carroll, J. A. (1980). An MRT method of computing radiant energy exchange in rooms.",
        "Walton, G. N. (1983). Thermal analysis research program reference manual. NBSIR 83-2655.",
        "ASHRAE Handbook, Fundamentals: climatic design information.",
        "ISO 13370. Heat transfer via the ground.",
        "EN 16798-1. Indoor environmental input parameters.",
        "CIBSE TM52 (2013). The limits of thermal comfort.",
    )
    inputs = RoomInputs
    values = (
        Value("heating_energy", "Heating in a year", ENERGY, True),
        Value("cooling_energy", "Cooling in a year", ENERGY, True),
        Value("design_heating_load", "Design heating load", POWER, True, "No sun or gains, but with any warming up."),
        Value("design_cooling_load", "Design cooling load", POWER, True, "The highest of the design days."),
        Value("peak_heating", "Peak heating of the year", POWER, True),
        Value("peak_cooling", "Peak cooling of the year", POWER, True),
        Value("hours_above_limit", "Occupied hours above the comfort limit", HOURS, True),
        Value("tm52", "Overheating by TM52", TEXT, True, "It overheats if it fails two of the three criteria."),
        Value("yearly_cost", costs.LABELS["yearly_cost"], MONEY, True),
        Value("heating_energy_per_area", "Heating per floor area", AREAL_ENERGY),
        Value("cooling_energy_per_area", "Cooling per floor area", AREAL_ENERGY),
        Value("peak_heating_hour", "Hour of the peak of heating", HOUR_OF_YEAR),
        Value("peak_cooling_hour", "Hour of the peak of cooling", HOUR_OF_YEAR),
        Value("min_air_temperature", "Lowest air temperature", TEMPERATURE),
        Value("mean_air_temperature", "Mean air temperature", TEMPERATURE, appendix=True),
        Value("max_air_temperature", "Highest air temperature", TEMPERATURE, appendix=True),
        Value("max_operative_temperature", "Highest operative temperature", TEMPERATURE),
        Value("degree_hours_above_limit", "Degree-hours above the comfort limit", DEGREE_HOURS),
        Value("hours_above_adaptive", "Occupied hours above the adaptive limit", HOURS),
        Value("heat_loss_coefficient", "Heat loss coefficient", CONDUCTANCE),
        Value("unmet_heating_hours", "Hours below the heating set-point", HOURS, appendix=True),
        Value("unmet_cooling_hours", "Hours above the cooling set-point", HOURS, appendix=True),
        Value("occupied_hours", "Occupied hours", HOURS, appendix=True),
        Value("tm52_criteria_failed", "TM52, criteria failed", COUNT, appendix=True),
        Value("tm52_share_of_hours", "TM52, hours above the limit", PERCENT, appendix=True),
        Value("tm52_worst_day", "TM52, excess of the worst day", DEGREE_HOURS, appendix=True),
        Value("tm52_greatest_excess", "TM52, greatest excess", TEMPERATURE_DIFFERENCE, appendix=True),
        Value("heating_cost", costs.LABELS["heating_cost"], MONEY, appendix=True),
        Value("cooling_cost", costs.LABELS["cooling_cost"], MONEY, appendix=True),
        Value("floor_area", "Floor area", AREA, appendix=True),
    )
    warning_titles = cautions.TITLES | account.WARNING_TITLES
    text_format, text_job = "an IDF", "zone"
    examples = EXAMPLES
    quick = True
    packages = (*PACKAGES, "numba")
    physics = ("room", "sections", "windows")

    def parse_text(self, text: str) -> list[TextJob]:
        return ZoneReader(text).jobs()

    def list_text(self, text: str) -> list[tuple[str, Callable[[], TextJob]]]:
        reader = ZoneReader(text)
        return [(title, partial(reader.job, index)) for index, title in enumerate(reader.titles)]

    def place_for(self, kind: str, figures: Mapping[str, Any]) -> RecordPlace | None:
        return place_in_the_envelope(kind, figures)

    def caption(self, inputs: RoomInputs) -> str:
        return caption_of(inputs)

    def illustrate(self, inputs: RoomInputs, result: Result) -> None:
        illustrate_room(inputs, result)

    def calculate(self, inputs: RoomInputs, progress: Progress) -> Result:
        return analyse(inputs, progress)
