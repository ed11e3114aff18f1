"""The measures of overheating, as values and a table."""

from calculators.messages import say
from calculators.physics.room import comfort
from calculators.physics.room.outcome import Outcome
from calculators.quantities import DEGREE_HOURS, PERCENT, TEMPERATURE, TEMPERATURE_DIFFERENCE, TEXT
from calculators.result import Column, Result, Table
from calculators.room import schedules
from calculators.room.inputs import RoomInputs


def add_overheating(result: Result, inputs: RoomInputs, year: Outcome) -> None:
    operative, occupied = year.operative_temperature, schedules.year(inputs.occupied) > 0
    excess = comfort.above(operative, inputs.comfort_limit, occupied)
    result.values |= {
        "occupied_hours": int(occupied.sum()),
        "hours_above_limit": excess.hours,
        "degree_hours_above_limit": excess.degree_hours,
    }
    limit = say("{limit:.4g}", limit=(inputs.comfort_limit, TEMPERATURE))
    result.labels |= {
        "hours_above_limit": "Occupied hours above " + limit,
        "degree_hours_above_limit": "Degree-hours above " + limit,
    }
    if "cooling" in inputs.plants:
        return
    result.answer = "hours_above_limit"
    adaptive = comfort.adaptive_limit(year.outside_temperature)
    result.values["hours_above_adaptive"] = comfort.above(operative, adaptive, occupied).hours
    if criteria := comfort.tm52(operative, adaptive, occupied, inputs.climate.latitude):
        result.values |= {
            "tm52": "overheats" if criteria.overheats else "passes",
            "tm52_criteria_failed": sum(criteria.failed),
            "tm52_share_of_hours": 100 * criteria.share,
            "tm52_worst_day": criteria.worst_day,
            "tm52_greatest_excess": criteria.greatest_excess,
        }
        result.tables["tm52"] = _table(criteria)


def _table(criteria: comfort.Tm52) -> Table:
    share, day, excess = zip(
        (100 * criteria.share, criteria.worst_day, criteria.greatest_excess),
        (100 * comfort.TM52_MOST_SHARE, comfort.TM52_MOST_IN_A_DAY, comfort.TM52_MOST_EXCESS),
        strict=True,
    )
    failed = [str(number) for number, fails in enumerate(criteria.failed, 1) if fails]
    columns = [
        Column("row", "", TEXT, ["This room", "At most"]),
        Column("share_of_hours", "1. Hours above the limit", PERCENT, share),
        Column("worst_day", "2. Excess of the worst day", DEGREE_HOURS, day),
        Column("greatest_excess", "3. Greatest excess", TEMPERATURE_DIFFERENCE, excess),
        Column("failed", "Criteria failed", TEXT, [", ".join(failed) or "none", "any one"]),
    ]
    note = (
        "In the occupied hours of the five summer months, against the adaptive limit of EN 16798-1, category II. "
        "Each hour's excess is rounded to whole kelvins, so less than half a kelvin does not count here."
    )
    return Table("Overheating by CIBSE TM52", columns, note=note)
