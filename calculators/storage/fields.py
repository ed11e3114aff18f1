"""The fields of `storage`. `inputs.StorageInputs` adds what they must fulfil together."""

from collections.abc import Iterable
from typing import Annotated, Literal

from pydantic import Field

from calculators.adapters.climate import SKY_MODELS, towards_equator
from calculators.form_hints import only_when_input
from calculators.inputs import ADVANCED, Inputs, choices, one_of
from calculators.physics.constants import HOURS_IN_YEAR
from calculators.physics.ground.startup import MOST_YEARS
from calculators.physics.sun.hourly import SkyModel
from calculators.quantities import (
    ANGLE,
    AREA,
    COUNT,
    ENERGY,
    LENGTH,
    MONTH,
    NUMBER,
    POWER,
    TEMPERATURE,
    TEMPERATURE_DIFFERENCE,
    Azimuth,
)
from calculators.records import Climate, Collector, Material
from calculators.storage import examples
from calculators.storage.costs.inputs import Costs
from calculators.storage.ground_input import ground_properties
from calculators.storage.heat_pump import HeatPump
from calculators.storage.kinds import CONDUCTANCE, YEARS
from calculators.storage.layered_store import MAX_TEMPERATURE
from calculators.storage.network import PLANT_FIELDS, WITH_LAYERS, Boiler, Network
from calculators.storage.store import Store

_WITHOUT_LAYERS = only_when_input("store.shape", ("sphere", "hemisphere"))

_Month = Annotated[int, MONTH(at_least=1, at_most=12)]
_Energy = Annotated[float, ENERGY(at_least=0, at_most=1e9)]
_MonthlyEnergy = Annotated[list[_Energy], Field(min_length=12, max_length=12)]
_HourlyLoad = Annotated[
    list[Annotated[float, POWER(at_least=0, at_most=1e10)]], Field(min_length=HOURS_IN_YEAR, max_length=HOURS_IN_YEAR)
]
_Supply = Annotated[float, TEMPERATURE(at_least=10, at_most=150)]


class Startup(Inputs):
    years: Annotated[int, YEARS(at_least=1, at_most=MOST_YEARS)] = Field(25, description="How many to follow.")
    first_month: _Month | None = Field(None, description="By default July, or January south of the equator.")
    temperature: Annotated[float, TEMPERATURE(at_least=-30, at_most=150)] | None = Field(
        None,
        title="Water temperature at the start",
        description="By default that of the deep ground.",
        json_schema_extra=ADVANCED,
    )
    tolerance: Annotated[float, TEMPERATURE_DIFFERENCE(above=0, at_most=100)] = Field(
        1.0,
        title="Tolerance for settling",
        description="How near the periodic cycle every month must stay.",
        json_schema_extra=ADVANCED,
    )


class Probe(Inputs):
    distance: Annotated[float, LENGTH(at_least=0, at_most=1000)] = Field(description="From the store's wall.")
    polar_angle: Annotated[float, ANGLE(at_least=0, at_most=180)] = Field(
        0.0, description="Seen from the store's centre. 0 is straight down."
    )


class StorageFields(Inputs):
    model_config = one_of(
        {
            "A heat loss coefficient": "house_ua heating_months",
            "Monthly heating energies": "monthly_heating_energy",
            "Hourly heating loads": "hourly_heating_load",
        },
        "Heating load given as",
    )

    climate: Climate = Field(description="Monthly means, or an imported weather file. Pits and tanks need its hours.")
    store: Store = Field(description="A body of water in the ground.")
    ground: Material = Field(Material.parse(examples.LIMESTONE), description="The soil or rock around the store.")
    deep_ground_temperature: Annotated[float, TEMPERATURE(at_least=-50, at_most=100)] | None = Field(
        None,
        description="Of the undisturbed ground. By default the yearly mean of the air.",
        json_schema_extra=ADVANCED,
    )
    collector: Collector = Field(
        Collector.parse(examples.BLACK_COLLECTOR), description="It charges the store all year."
    )
    collector_area_per_house: Annotated[float, AREA(at_least=0, at_most=1e6)] = Field(
        30.0, description="The area to which the collector's figures refer."
    )
    collector_tilt: Annotated[float, ANGLE(at_least=0, at_most=90)] | None = Field(
        None, description="From the horizontal. By default the latitude."
    )
    houses: Annotated[int, COUNT(at_least=1, at_most=100_000)] = Field(
        1, title="Number of houses", description="All alike, on the one store."
    )
    house_ua: Annotated[float, CONDUCTANCE(at_least=0, at_most=1e7)] | None = Field(
        None,
        title="Heat loss coefficient of a house",
        description="Its design load over the design temperature difference.",
    )
    monthly_heating_energy: _MonthlyEnergy | None = Field(
        None, description="For one house, January to December, in place of the heat loss coefficient."
    )
    hourly_heating_load: _HourlyLoad | None = Field(
        None, description="For one house, the mean of each of the 8760 hours from 1 January, such as a room's."
    )
    heating_months: Annotated[list[_Month], Field(max_length=12)] | None = Field(
        None,
        description="By default those with a mean air temperature below 15 °C (59 °F).",
        json_schema_extra=ADVANCED,
    )
    inside_temperature: Annotated[float, TEMPERATURE(at_least=5, at_most=40)] = Field(20.0, description="Of the rooms.")
    supply_temperature: _Supply | None = Field(
        None, description="A fixed one for heating. By default it rises as the air cools."
    )
    hot_water_energy: _Energy | None = Field(None, description="For one house in a year, used evenly.")
    hot_water_temperature: _Supply = Field(
        55.0, description="At which all of the hot water's heat is supplied.", json_schema_extra=ADVANCED
    )
    heat_pump: HeatPump = Field(HeatPump(), description="It runs when the store is too cold to heat directly.")
    network: Network = Field(Network(), description="From the plant to the houses.", json_schema_extra=WITH_LAYERS)
    boiler: Boiler = Field(Boiler(), description="It covers the rest.", json_schema_extra=ADVANCED | WITH_LAYERS)
    collector_outlet_temperature: Annotated[float, TEMPERATURE(at_least=10, at_most=200)] | None = Field(
        None,
        description="The flow is set to reach it. By default 5 K (9 °F) above the supply.",
        json_schema_extra=ADVANCED | WITH_LAYERS,
    )
    costs: Costs | None = Field(None, description="Also work out the investment and the cost of heat.")
    resolution: Literal["monthly", "hourly"] = Field(
        "monthly",
        description="Hourly needs an imported weather file.",
        json_schema_extra=choices({"monthly": "Monthly", "hourly": "Hourly"}) | _WITHOUT_LAYERS,
    )
    startup: Startup | None = Field(
        None, title="Start-up", description="Also follow the years from undisturbed ground."
    )
    probes: Annotated[list[Probe], Field(max_length=20)] = Field(
        [],
        description="Points at which to report the ground's temperature.",
        json_schema_extra=ADVANCED | _WITHOUT_LAYERS,
    )
    section_month: _Month | None = Field(
        None,
        title="Month of the cross-section",
        description="By default that of the warmest store.",
        json_schema_extra=ADVANCED,
    )
    heat_exchanger_ratio: Annotated[float, NUMBER(at_least=0, at_most=10)] = Field(
        1.2,
        description="The house's UA over its radiators'. Supply = inside + this × (inside − air).",
        json_schema_extra=ADVANCED,
    )
    monthly_hot_water_energy: _MonthlyEnergy | None = Field(
        None,
        description="For one house, January to December, in place of the yearly figure.",
        json_schema_extra=ADVANCED,
    )
    collector_azimuth: Azimuth | None = Field(
        None,
        description="Clockwise from north, for hourly runs. By default towards the equator.",
        json_schema_extra=ADVANCED,
    )
    sky_model: SkyModel = Field(
        "perez",
        description="For diffuse light in hourly runs.",
        json_schema_extra=ADVANCED | SKY_MODELS,
    )
    scheme: Literal["standard", "thesis"] = Field(
        "standard",
        description="The thesis's coarser one serves only to compare with it.",
        json_schema_extra=ADVANCED | choices({"standard": "Standard", "thesis": "As in the thesis"}) | _WITHOUT_LAYERS,
    )

    @property
    def hourly(self) -> bool:
        return self.resolution == "hourly" or self.store.layered

    @property
    def towards_equator(self) -> float:
        return towards_equator(self.climate)

    @property
    def ground_properties(self) -> tuple[float, float]:
        """Conductivity, and heat capacity per volume."""
        return ground_properties(self.ground)

    @property
    def has_hot_water(self) -> bool:
        return bool(self.hot_water_energy or any(self.monthly_hot_water_energy or ()))

    @property
    def ceiling(self) -> float | None:
        """The store's highest temperature."""
        given = self.store.max_temperature
        return MAX_TEMPERATURE if given is None and self.store.layered else given

    def unused(self) -> set[str]:
        idle = set() if self.hourly else {"sky_model"}
        if self.hot_water_energy is None and self.monthly_hot_water_energy is None:
            idle.add("hot_water_temperature")
        if self.supply_temperature is not None:
            idle.add("heat_exchanger_ratio")
        return idle | {*self.unstored()}

    def unstored(self) -> Iterable[str]:
        return ("resolution", "scheme") if self.store.layered else PLANT_FIELDS
