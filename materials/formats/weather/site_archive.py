"""Weather sites pack several files for each place. Its DDY file's design days go on the climate of its weather file."""

from collections.abc import Collection, Mapping

from calculators.errors import InputError
from materials.formats.contents import Draft, Reading, Skipped
from materials.formats.text import printable
from materials.formats.weather import ddy
from thermoserver.core.text_files import decode

_UNUSED = (".stat", ".clm", ".wea", ".rain", ".pvsyst")


def is_unused(path: str) -> bool:
    return path.lower().endswith(_UNUSED)


def skipped(path: str) -> Skipped:
    return Skipped("file", printable(path), "Of a site's files, the EPW and the DDY are used.")


def has_weather_namesake(path: str, paths: Collection[str]) -> bool:
    return any(other.lower() == f"{_stem(path)}.epw" for other in paths)


def share_design_days(readings: Mapping[str, Reading]) -> None:
    """Of files brought unpacked, a DDY file is a record of its own, and the climate of its name gets its days too."""
    for path, own in readings.items():
        if has_design_days(path) and _is_one(own, "design-days") and (weather := climate_for(path, (), readings)):
            _give_days(own, weather)


def has_design_days(path: str) -> bool:
    return path.lower().endswith(".ddy")


def climate_for(path: str, all_such: Collection[str], readings: Mapping[str, Reading]) -> Reading | None:
    """Of `readings`, by their paths: the weather file with this DDY file's name, or else the only one."""
    climates = {at: each for at, each in readings.items() if _is_one(each, "climate")}
    namesake = next((each for at, each in climates.items() if _stem(at) == _stem(path)), None)
    return namesake or (next(iter(climates.values())) if len(climates) == len(all_such) == 1 else None)


def add_design_days(path: str, content: bytes, weather: Reading) -> Skipped | None:
    """They replace those of the weather file's header. A fault in them is no reason to refuse the weather."""
    own = Reading(printable(path.rpartition("/")[2], 255))
    try:
        ddy.read(decode(content), own)
    except InputError as error:
        return Skipped("file", printable(path), f"Its design days are not used. {error}")
    _give_days(own, weather)
    weather.warnings += own.warnings
    return None


def _is_one(reading: Reading, kind: str) -> bool:
    return [draft.kind for draft in reading.drafts] == [kind]


def _give_days(own: Reading, weather: Reading) -> None:
    days = {name: value for name, value in own.drafts[0].fields.items() if value and name != "name"}
    climate: Draft = weather.drafts[0]
    climate.fields["design_days"] = climate.fields.get("design_days", {}) | days
    climate.stated = climate.stated and climate.stated | {"design_days"}


def _stem(path: str) -> str:
    return path.lower().rpartition(".")[0]
