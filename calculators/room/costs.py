"""What the year's heating and cooling cost."""

from typing import Annotated

from pydantic import Field

from calculators.inputs import Inputs, Text
from calculators.quantities import ELECTRICITY, ENERGY, MONEY, MONEY_PER_KWH, NUMBER, TEXT
from calculators.result import Column, Result, Table

LABELS = {"yearly_cost": "Cost of the year", "heating_cost": "Cost of heating", "cooling_cost": "Cost of cooling"}

_Price = Annotated[float, MONEY_PER_KWH(at_least=0, at_most=1e9)]
_Efficiency = Annotated[float, NUMBER(above=0, at_least=0.05, at_most=50)]


class Costs(Inputs):
    heating_price: _Price | None = Field(
        None, title="Price per kWh, heating", description="Of its fuel or electricity."
    )
    heating_efficiency: _Efficiency = Field(
        1.0, description="Over the year: about 0.9 for a gas boiler, and 3 for a heat pump."
    )
    cooling_price: _Price | None = Field(None, title="Price per kWh, cooling", description="Of its electricity.")
    cooling_efficiency: _Efficiency = Field(3.0, description="Heat removed over electricity used, through the year.")
    currency: Annotated[Text, Field(min_length=1, max_length=20)] = Field("EUR", description="Only a label.")

    def unused(self) -> set[str]:
        return {f"{plant}_efficiency" for plant in ("heating", "cooling") if getattr(self, f"{plant}_price") is None}


def add_costs(result: Result, costs: Costs, energies: dict[str, float]) -> None:
    """`energies` are in kWh, for each plant that is on."""
    efficiencies = [getattr(costs, f"{plant}_efficiency") for plant in energies]
    bought = [energy / efficiency for energy, efficiency in zip(energies.values(), efficiencies, strict=True)]
    amounts = [energy * getattr(costs, f"{plant}_price") for plant, energy in zip(energies, bought, strict=True)]
    result.values |= {f"{plant}_cost": amount for plant, amount in zip(energies, amounts, strict=True)}
    result.values["yearly_cost"] = sum(amounts, 0.0)
    result.labels |= {name: f"{label}, {costs.currency}" for name, label in LABELS.items()}
    if energies:
        columns = [
            Column("plant", "Plant", TEXT, [plant.capitalize() for plant in energies]),
            Column("energy", "Needed", ENERGY, list(energies.values())),
            Column("efficiency", "Efficiency", NUMBER, efficiencies),
            Column("bought", "Bought", ELECTRICITY, bought),
            Column("cost", "Cost", MONEY, amounts),
        ]
        note = "Without fans, pumps, lights, hot water, drying of the air and standing charges."
        result.tables["costs"] = Table(f"Cost of the year, in {costs.currency}", columns, note=note)
