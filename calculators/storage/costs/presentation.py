"""The costs as values, a table and a chart."""

from collections.abc import Iterator

from calculators.charts import Axis, Chart, Series
from calculators.messages import bare, join, quantity, say
from calculators.quantities import AREA, FRACTION, POWER, TEXT, VOLUME
from calculators.result import Column, Result, Scalar, Table, Warning
from calculators.storage.costs import curves
from calculators.storage.costs.inputs import Costs
from calculators.storage.costs.reckoning import Part, Quantities, parts_of
from calculators.storage.kinds import MONEY, MONEY_PER_KWH, YEARS
from calculators.storage.notes import Notes
from calculators.storage.values import LABELS, ratio

_RECENT_PITS = "Recent pits have cost two to four times the published price."
_WORDS = {"store": "store", "collectors": "collectors", "heat_pump": "heat pump", "boiler": "boiler", "other": "other"}
_SIZES = {"store": (VOLUME, 1), "collectors": (AREA, 1), "heat_pump": (POWER, 1000), "boiler": (POWER, 1000)}
"""The kind of each part's size, and how many of its unit make one of the curve's."""
_COLUMNS = (
    ("item", "Item", TEXT),
    ("investment", "Investment", MONEY),
    ("lifetime", "Years of life", YEARS),
    ("capital_cost", "Capital a year", MONEY),
    ("running_cost", "Running a year", MONEY),
    ("yearly_cost", "In all a year", MONEY),
    ("source", "Source", TEXT),
    ("price_year", "Price year", YEARS),
)


def add_costs(result: Result, costs: Costs, quantities: Quantities) -> None:
    notes = Notes()
    parts = {part.name: part for part in parts_of(costs, quantities, notes)}
    bills = {
        "Electricity": quantities.electricity * (costs.electricity_price or 0),
        "Fuel": quantities.fuel * (costs.fuel_price or 0),
    }
    yearly = sum(part.yearly_cost for part in parts.values()) + sum(bills.values())
    solar = parts["store"].yearly_cost + parts["collectors"].yearly_cost
    values: dict[str, Scalar] = {
        "investment": sum(part.investment for part in parts.values()),
        "yearly_cost": yearly,
        "heat_cost": ratio(yearly, quantities.delivered),
        "solar_heat_cost": ratio(solar, quantities.useful_solar),
    }
    result.values |= values
    result.labels |= {name: f"{LABELS[name]}, {costs.currency}" for name in values}
    result.assumptions += notes.assumptions
    result.warnings += _cautions(list(parts.values()))

    rows = [_row(part) for part in parts.values()]
    rows += [(name, 0.0, None, 0.0, bill, bill, None, None) for name, bill in bills.items()]
    columns = [Column(*heading, cells) for heading, cells in zip(_COLUMNS, zip(*rows, strict=True), strict=True)]
    result.tables["costs"] = Table(f"Costs, in {costs.currency}", columns, note=_note(costs, parts))
    title, bars = (
        f"What the cost is made of, in {costs.currency} a year",
        Series("costs", "item", "yearly_cost", "bars"),
    )
    result.charts.append(Chart("costs", title, Axis("Item", TEXT), Axis("Yearly cost", MONEY), [bars]))


def prices_table(costs: Costs, result: Result) -> Table:
    """For the first page, where the cost of heat must not stand without what it rests on."""
    sources, years = result.tables["costs"]["source"], result.tables["costs"]["price_year"]
    published = [int(year) for year in years if isinstance(year, int | float)]
    parts = "As given"
    if published:
        span = " to ".join(map(str, sorted({min(published), max(published)})))
        parts = f"Published prices of {span}" + (", or as given" if any(map(costs.has_own_price, _WORDS)) else "")
    return Table.of_subject(
        f"Prices, in {costs.currency}",
        ("electricity_price", "Electricity per kWh", MONEY_PER_KWH, costs.electricity_price),
        ("fuel_price", "Fuel per kWh", MONEY_PER_KWH, costs.fuel_price),
        ("interest_rate", "Real interest", FRACTION, costs.interest_rate),
        ("parts", "Store and plant", TEXT, parts),
        note=_RECENT_PITS if curves.PIT.source in sources else "",
    )


def _row(part: Part) -> tuple[Scalar, ...]:
    curve = part.curve
    lifetime, source, year = (curve.lifetime, curve.source, curve.price_year) if part.size else (None, None, None)
    name = _WORDS[part.name].capitalize()
    return name, part.investment, lifetime, part.capital, part.upkeep, part.yearly_cost, source, year


def _size(part: Part) -> str:
    kind, scale = _SIZES[part.name]
    return quantity(scale * part.size, kind, ",.0f")


def _note(costs: Costs, parts: dict[str, Part]) -> str:
    sizes = [f"{_WORDS[name]} " + _size(parts[name]) for name in _SIZES if parts[name].size]
    return say(
        "At {rate:.1%} real interest, with the energy that a settled year buys. Sizes: {sizes}.",
        rate=costs.interest_rate,
        sizes=join(", ", sizes),
    )


def _cautions(parts: list[Part]) -> Iterator[Warning]:
    beyond = [part for part in parts if part.size and not part.curve.sizes[0] <= part.size <= part.curve.sizes[1]]
    for part in beyond:
        kind, scale = _SIZES[part.name]
        least, most = (scale * size for size in part.curve.sizes)
        message = say(
            "The default price of the {part} holds from {least} to {most:,.0f}, and may be far off at {size}. "
            "Give your own.",
            part=_WORDS[part.name],
            least=bare(least, kind, ",.0f"),
            most=(most, kind),
            size=_size(part),
        )
        yield Warning("cost_extrapolated", message)
    if published := [part for part in parts if part.size and part.curve.price_year]:
        message = say(
            "Published prices, in euros of 2015 to 2020 and not raised for inflation, are used for: {parts}.{pits}",
            parts=", ".join(_WORDS[part.name] for part in published),
            pits=f" {_RECENT_PITS}" * (parts[0].curve.source == curves.PIT.source),
        )
        yield Warning("default_prices", message, "note")
