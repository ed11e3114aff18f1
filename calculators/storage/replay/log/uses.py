"""What a log's columns can be used as, and what their headings suggest, in English, German or Danish."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

from calculators.data_files import UNUSED
from calculators.errors import InputError
from calculators.quantities import LENGTH
from calculators.storage.replay.inputs import MOST_CIRCUITS
from calculators.storage.replay.log.headings import Heading
from calculators.storage.replay.log.stamps import time_columns
from calculators.storage.replay.log.table import read_table

AIR, SENSOR = "air_temperature", "sensor"
_OF_A_CIRCUIT = {
    "inlet_temperature": "inlet temperature",
    "flow": "flow",
    "power": "heat into the store",
    "power_out": "heat out of the store",
}
USES = {AIR: "Air temperature", SENSOR: "Sensor in the store"} | {
    f"{code}_{number}": f"Circuit {number}, {words}"
    for number in range(1, MOST_CIRCUITS + 1)
    for code, words in _OF_A_CIRCUIT.items()
}

_CHARGING, _DISCHARGING = "charging", "discharging"
# A word of five letters or more also counts within a longer one, as German and Danish join theirs. The first wins.
_STEMS = {
    "other": "ground soil lid cover boden erdreich deckel jord setpoint soll loss verlust content inhalt",
    "air": "air amb ambient outdoor outside external aussen umgebung luft lufttemperatur lufttemp ude udetemperatur",
    _DISCHARGING: "discharg entlad aflad extract",
    _CHARGING: "charg belad ladung lade laden ladekreis ladeleistung oplad inject",
    "inlet": "inlet entering eintritt zulauf einlass indlob",
    "outlet": "outlet leaving austritt auslass udlob",
    "supply": "supply forward vorlauf vl fremlob frem",
    "return": "return retur rucklauf ruecklauf rl",
    "in": "in tin",
    "out": "out tout",
    "flow": "flow flowrate volumenstrom massenstrom durchfluss mdot",
    "power": "power leistung effekt",
    "temperature": "t temp temperatur",
    "sensor": "sensor fuhler fuehler foler",
    "filler": "heat energy energie warme varme volume mass rate q v p m of the to from at water store storage circuit "
    "kreis avg mean total meter zahler",
}
_SHORTEST_STEM = 5
_ROWS_JUDGED = 3

_Key = tuple[str, ...]


def guess_uses(text: str, inputs: Mapping[str, Any]) -> dict[str, str]:
    log = read_table(text, _ROWS_JUDGED)
    times = time_columns(log)
    meanings = {heading: _meaning(Heading.of(heading)) for heading in log.headings if heading not in times}
    # A circuit is known by its flow or its heat. Where it has both, the flow is what drives the store.
    driven = list(dict.fromkeys(key for code, key in meanings.values() if code in ("flow", "power", "power_out")))
    with_flow = {key for code, key in meanings.values() if code == "flow"}
    numbers = _numbers(driven, rows_of(inputs, "circuits"))
    uses: dict[str, str] = {}
    for heading, (code, key) in meanings.items():
        use = code
        if code in _OF_A_CIRCUIT:
            number = numbers.get(driven[0] if len(driven) == 1 and not key else key)
            use = f"{code}_{number}" if number and not (code.startswith("power") and key in with_flow) else UNUSED
        uses[heading] = UNUSED if use != SENSOR and use in uses.values() else use
    return uses


def rows_of(inputs: Mapping[str, Any], name: str) -> list[dict[str, Any]]:
    """Copies, of whatever the form holds."""
    given = inputs.get(name)
    return [dict(row) if isinstance(row, Mapping) else {} for row in given] if isinstance(given, list) else []


def _senses(word: str) -> Iterator[str]:
    for sense, stems in _STEMS.items():
        if any(word == stem or (len(stem) >= _SHORTEST_STEM and stem in word) for stem in stems.split()):
            yield sense


def _key(words: Sequence[str]) -> _Key:
    """What tells one circuit from another: its direction, or else its other words."""
    senses = {sense for word in words for sense in _senses(word)}
    direction = [each for each in (_DISCHARGING, _CHARGING) if each in senses][:1]
    return (*direction, *(word.lstrip("0") for word in words if not any(_senses(word))))


def _meaning(heading: Heading) -> tuple[str, _Key]:
    senses, key = {sense for word in heading.words for sense in _senses(word)}, _key(heading.words)
    is_bare = not (heading.unit or heading.odd_unit)
    if "other" in senses:
        return UNUSED, key
    if heading.is_temperature or (is_bare and ("temperature" in senses or not senses & {"flow", "power"})):
        return _of_a_temperature(heading, senses, key), key
    if heading.size_in("kg/s", "m³/s", "m³") or ("flow" in senses and not heading.unit):
        return "flow", key
    if heading.size_in("W", "J") or ("power" in senses and not heading.unit):
        key = key or tuple(way for sense, way in (("in", _CHARGING), ("out", _DISCHARGING)) if sense in senses)
        return "power_out" if _DISCHARGING in key else "power", key
    return UNUSED, key


def _of_a_temperature(heading: Heading, senses: set[str], key: _Key) -> str:
    if "air" in senses and (heading.unit or "temperature" in senses or not key):
        return AIR
    if senses & {"outlet", "out"}:
        return UNUSED
    is_supply = bool(senses & {"supply", "flow"})
    if senses & {"inlet", "in"} or (is_supply and _CHARGING in key) or ("return" in senses and _DISCHARGING in key):
        return "inlet_temperature"
    is_of_a_pipe = is_supply or senses & {"return", _CHARGING, _DISCHARGING}
    return SENSOR if not is_of_a_pipe and (heading.height is not None or "sensor" in senses) else UNUSED


def _numbers(keys: list[_Key], circuits: list[dict[str, Any]]) -> dict[_Key, int]:
    """Each circuit of the log is the form's with its number, its name or its direction, or else the next free one."""
    known = dict(enumerate(circuits[:MOST_CIRCUITS], 1))
    names = {number: _key(Heading.of(str(row.get("name") or "")[:100]).words) for number, row in known.items()}
    ways = {number: _direction(row) for number, row in known.items()}
    every = range(1, MOST_CIRCUITS + 1)
    rules = (
        lambda key, number: key == (str(number),),
        lambda key, number: bool(key) and key == names.get(number),
        lambda key, number: ways.get(number) in key,
        lambda key, number: not (ways.get(number) and {_CHARGING, _DISCHARGING} & {*key}),
    )
    numbers: dict[_Key, int] = {}
    for fits in rules:
        for key in (key for key in keys if key not in numbers):
            if number := next((n for n in every if n not in numbers.values() and fits(key, n)), None):
                numbers[key] = number
    return numbers


def _direction(circuit: Mapping[str, Any]) -> str | None:
    with suppress(InputError):
        inlet, outlet = (LENGTH.parse(str(circuit.get(name))) for name in ("inlet_height", "outlet_height"))
        return _CHARGING if inlet > outlet else _DISCHARGING
    return None
