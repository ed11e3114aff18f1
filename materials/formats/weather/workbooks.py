"""Weather files that were opened in a spreadsheet and saved as a workbook."""

from collections.abc import Callable

from materials.formats.contents import Reading
from materials.formats.weather import epw, nasa_power, pvgis, sam

TELLING_ROWS = 60


def reader_for(start: str) -> Callable[[str, Reading], None] | None:
    """`start` has a sheet's first `TELLING_ROWS`, with commas between their cells."""
    if start.startswith("LOCATION,") and "\nDATA PERIODS" in start:
        return epw.read
    return next((each.read for each in (pvgis, nasa_power, sam) if each.recognises(start)), None)
