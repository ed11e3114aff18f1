"""Yearly cost = Σ investment × (annuity + upkeep) + electricity + fuel."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from calculators.storage.costs import curves
from calculators.storage.costs.curves import Curve
from calculators.storage.costs.inputs import Costs, PartCost
from calculators.storage.notes import Notes


@dataclass(frozen=True)
class Quantities:
    """What is to be priced. Powers are W of heat, and energies the periodic year's kWh."""

    is_pit: bool
    volume: float
    collector_area: float
    heat_pump_power: float
    boiler_power: float
    electricity: float
    fuel: float
    delivered: float
    """What reaches the houses."""
    useful_solar: float
    """Solar heat less the store's loss."""


@dataclass(frozen=True)
class Part:
    name: str
    size: float
    """In its curve's unit."""
    curve: Curve
    interest_rate: float

    @property
    def investment(self) -> float:
        return self.curve.investment(self.size)

    @property
    def capital(self) -> float:
        return self.investment * annuity(self.interest_rate, self.curve.lifetime)

    @property
    def upkeep(self) -> float:
        return self.investment * self.curve.upkeep

    @property
    def yearly_cost(self) -> float:
        return self.capital + self.upkeep


def annuity(rate: float, years: float) -> float:
    """r/(1 − (1 + r)^−n): the share of a loan that pays it off in equal yearly instalments."""
    return rate / -math.expm1(-years * math.log1p(rate)) if rate else 1 / years


def parts_of(costs: Costs, quantities: Quantities, notes: Notes) -> Iterator[Part]:
    heat_pump = quantities.heat_pump_power / 1000
    for name, size, usual in (
        ("store", quantities.volume, curves.PIT if quantities.is_pit else curves.BURIED_TANK),
        ("collectors", quantities.collector_area, curves.COLLECTORS),
        ("heat_pump", heat_pump, curves.heat_pump(heat_pump)),
        ("boiler", quantities.boiler_power / 1000, curves.BOILER),
        ("other", float(costs.has_own_price("other")), curves.OTHER),
    ):
        given = getattr(costs, name) or PartCost()
        yield Part(name, size, _curve(f"costs.{name}", given, usual, notes if size else Notes()), costs.interest_rate)


def _as_given(given: PartCost) -> str:
    defaults = [word for word, own in (("life", given.lifetime), ("upkeep", given.upkeep)) if own is None]
    return f"Price as given; default {' and '.join(defaults)}" if defaults else "As given"


def _curve(path: str, given: PartCost, usual: Curve, notes: Notes) -> Curve:
    published = f"{usual.source}, euros of {usual.price_year}"
    lifetime = notes.chosen(f"{path}.lifetime", given.lifetime, usual.lifetime, "default")
    upkeep = notes.chosen(f"{path}.upkeep", given.upkeep, usual.upkeep, "default")
    if given.is_priced:
        for name in ("fixed", "per_unit", "factor"):
            if getattr(usual, name):
                notes.chosen(f"{path}.{name}", getattr(given, name), 0.0, "your own price replaces the whole default")
        exponent = 1.0 if given.exponent is None else given.exponent
        price = given.fixed or 0, given.per_unit or 0, given.factor or 0, exponent
        return Curve(lifetime, upkeep, *price, _as_given(given))
    for name in ("fixed", "per_unit", *(("factor", "exponent") if usual.factor else ())):
        if figure := getattr(usual, name):
            notes.chosen(f"{path}.{name}", None, figure, published)
    return replace(usual, lifetime=lifetime, upkeep=upkeep)
