"""Prices as the user gives them."""

from collections.abc import Iterator
from typing import Annotated, Self

from pydantic import Field, model_validator

from calculators.errors import InputError, Problem
from calculators.inputs import ADVANCED, Inputs, Text
from calculators.quantities import AREA, FRACTION, NUMBER, VOLUME, Kind
from calculators.storage.kinds import MONEY, MONEY_PER_KWH, YEARS
from calculators.storage.network import WITH_LAYERS

_EUROS = ("eur", "euro", "euros", "€")
_OWN = "Your own figures in place of the published ones."
_MOST = 1e15
_PER_VOLUME = Kind("money_per_volume", "/m³", "/ft³", 1 / VOLUME.ip_scale)
_PER_AREA = Kind("money_per_area", "/m²", "/ft²", 1 / AREA.ip_scale)
_PER_POWER = Kind("money_per_kilowatt", "/kW")

_Price = Annotated[float, MONEY_PER_KWH(at_least=0, at_most=1e9)]
_Money = Annotated[float, MONEY(at_least=0, at_most=_MOST)]


class PartCost(Inputs):
    """Investment = fixed + per_unit × size + factor × size^exponent. Any of the three replaces the whole default."""

    fixed: _Money | None = Field(None, title="Fixed price", description="Whatever the size.")
    per_unit: _Money | None = Field(
        None, title="Further price", description="Counted once.", json_schema_extra=ADVANCED
    )
    factor: _Money | None = Field(
        None,
        description="Of a further price: this × size to the power of the exponent, with the size in SI units.",
        json_schema_extra=ADVANCED,
    )
    exponent: Annotated[float, NUMBER(at_least=0, at_most=2)] | None = Field(None, json_schema_extra=ADVANCED)
    lifetime: Annotated[float, YEARS(at_least=1, at_most=200)] | None = Field(None, description="In years.")
    upkeep: Annotated[float, FRACTION(at_least=0, at_most=1)] | None = Field(
        None, description="Each year, as a share of the investment: 0.01, or 1 %."
    )

    @property
    def is_priced(self) -> bool:
        return any(price is not None for price in (self.fixed, self.per_unit, self.factor))

    @model_validator(mode="after")
    def _has_a_whole_power_law(self) -> Self:
        if self.factor and self.exponent is None:
            raise InputError(self.worded("This is required beside {factor}."), "exponent")
        if self.exponent is not None and not self.is_priced:
            raise InputError(self.worded("This is required beside {exponent}."), "factor")
        return self


class StoreCost(PartCost):
    per_unit: Annotated[float, _PER_VOLUME(at_least=0, at_most=_MOST)] | None = Field(None, title="Price per volume")


class CollectorCost(PartCost):
    per_unit: Annotated[float, _PER_AREA(at_least=0, at_most=_MOST)] | None = Field(None, title="Price per area")


class MachineCost(PartCost):
    per_unit: Annotated[float, _PER_POWER(at_least=0, at_most=_MOST)] | None = Field(
        None, title="Price per kilowatt of heat"
    )


class Costs(Inputs):
    electricity_price: _Price | None = Field(None, title="Electricity price per kWh")
    fuel_price: _Price | None = Field(
        None, title="Fuel price per kWh", description="For the boiler.", json_schema_extra=WITH_LAYERS
    )
    interest_rate: Annotated[float, FRACTION(above=-0.5, at_most=1)] = Field(
        0.04, description="Real, that is beyond inflation: 0.04, or 4 %."
    )
    currency: Annotated[Text, Field(min_length=1, max_length=20)] = Field(
        "EUR", description="Only a label. The default prices are euros, so any other needs your own for every part."
    )
    store: StoreCost | None = Field(None, description=_OWN, json_schema_extra=ADVANCED)
    collectors: CollectorCost | None = Field(None, description=_OWN, json_schema_extra=ADVANCED)
    heat_pump: MachineCost | None = Field(None, description=_OWN, json_schema_extra=ADVANCED)
    boiler: MachineCost | None = Field(None, description=_OWN, json_schema_extra=ADVANCED | WITH_LAYERS)
    other: PartCost | None = Field(None, description="Such as land, pipes and planning.", json_schema_extra=ADVANCED)

    @property
    def is_in_euros(self) -> bool:
        return self.currency.strip().casefold() in _EUROS

    def has_own_price(self, part: str) -> bool:
        given: PartCost | None = getattr(self, part)
        return given is not None and given.is_priced

    def gaps(self, path: str, has_collectors: bool, has_heat_pump: bool, has_boiler: bool) -> Iterator[Problem]:
        """The prices that this scheme needs and no default can give. `path` is where these costs stand."""
        for name, is_bought in (("electricity_price", has_heat_pump), ("fuel_price", has_boiler)):
            if is_bought and getattr(self, name) is None:
                yield Problem(f"{path}.{name}", "This is required: energy prices have no default.")
        built = {"store": True, "collectors": has_collectors, "heat_pump": has_heat_pump, "boiler": has_boiler}
        for name in () if self.is_in_euros else filter(built.get, built):
            if not self.has_own_price(name):
                message = f"The default price is in euros. Give your own in {self.currency}, even if it is 0."
                yield Problem(f"{path}.{name}", message)
