"""The zones of an IDF, each as the inputs of a room. Only the climate is missing."""

from dataclasses import replace

from calculators.base import TextJob
from calculators.errors import InputError, Problem, quoted
from calculators.idf.objects import IdfObject
from calculators.result import Warning
from calculators.room.idf import air
from calculators.room.idf.account import account
from calculators.room.idf.building import Building, label
from calculators.room.idf.enclosure import enclosure
from calculators.room.idf.gains import gains
from calculators.room.idf.plant import plant
from calculators.room.idf.schedules import Schedules
from calculators.room.idf.shapes import Shapes
from calculators.room.idf.site import site
from calculators.room.idf.zone import Zone

_NO_WEATHER = "An IDF has no weather. Choose a climate with hours, or import the site's weather file first."
_MOST_ZONES = 2000


class ZoneReader:
    def __init__(self, text: str) -> None:
        if text.lstrip().startswith("{"):
            raise InputError("This is JSON, not an IDF. For an epJSON, `energyplus --convert-only FILE` writes one.")
        self._building = Building(text)
        self._zones = self._building.all("zone")
        if not self._zones:
            raise InputError("This is not an IDF with a Zone.")
        if len(self._zones) > _MOST_ZONES:
            raise InputError(f"An IDF may have at most {_MOST_ZONES} zones.")
        self._shapes, self._schedules = Shapes(self._building), Schedules(self._building)

    @property
    def titles(self) -> list[str]:
        return [label(zone) for zone in self._zones]

    def job(self, index: int) -> TextJob:
        return self._job(self._zones[index])

    def jobs(self) -> list[TextJob]:
        """A zone that cannot be read does not stop the others."""
        jobs, failures = [], []
        for zone in self._zones:
            try:
                jobs.append(self._job(zone))
            except InputError as error:
                failures.append((zone, error))
        if not jobs:
            raise failures[0][1]
        warnings = [
            Warning("idf_left_out", f"The zone {quoted(label(zone))} has no run. " + str(error.problems[0]))
            for zone, error in failures[:10]
        ]
        return [replace(job, warnings=[*job.warnings, *warnings]) for job in jobs]

    def _job(self, source: IdfObject) -> TextJob:
        zone = Zone(source, self._building, self._shapes, self._schedules)
        inputs = enclosure(zone) | gains(zone) | air.infiltration(zone) | plant(zone) | site(zone)
        inputs["ventilation"] += air.ventilation(zone)
        stated = {name: value for name, value in inputs.items() if value is not None and value != []}
        return TextJob(label(source), stated, account(zone), needs=[Problem("climate", _NO_WEATHER)])
