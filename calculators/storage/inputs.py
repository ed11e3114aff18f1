"""The inputs of `storage`, and what can be refused without calculating."""

from calendar import month_name
from collections.abc import Iterable, Iterator
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from calculators.adapters.climate import SKY_MODELS, towards_equator
from calculators.errors import InputError, Problem
from calculators.form_hints import only_when_input
from calculators.inputs import ADVANCED, Inputs, choices, one_of
from calculators.messages import bare, say, term
from calculators.physics.ground.startup import MOST_YEARS
from calculators.physics.sun.hourly import SkyModel
from calculators.physics.sun.monthly import top_of_atmosphere
from calculators.quantities import (
    ANGLE,
    AREA,
    CONDUCTIVITY,
    COUNT,
    DIFFUSIVITY,
    ENERGY,
    HEAT_FLUX,
    LENGTH,
    MONTH,
    NUMBER,
    TEMPERATURE,
    TEMPERATURE_DIFFERENCE,
    Azimuth,
)
from calculators.records import Climate, Collector, Material
from calculators.records.climate import monthly_means
from calculators.storage import examples
from calculators.storage.costs.inputs import Costs
from calculators.storage.heat_pump import OF_THE_PLANT, HeatPump
from calculators.storage.kinds import CONDUCTANCE, YEARS
from calculators.storage.layered_store import MAX_TEMPERATURE
from calculators.storage.network import PLANT_FIELDS, WITH_LAYERS, Boiler, Network
from calculators.storage.store import Store

_POLAR_LATITUDE = 66.0
_TWILIGHT = 10.0  # W/m² that measured hours may have beyond the average day's limit, near the polar night
_GROUND_CONDUCTIVITY = (0.01, 100.0)
_GROUND_DIFFUSIVITY = (1e-9, 1e-3)
_LARGEST_DIFFUSIVITY_MISMATCH = 2.0
_WITHOUT_LAYERS = only_when_input("store.shape", ("sphere", "hemisphere"))

_Month = Annotated[int, MONTH(at_least=1, at_most=12)]
_Energy = Annotated[float, ENERGY(at_least=0, at_most=1e9)]
_MonthlyEnergy = Annotated[list[_Energy], Field(min_length=12, max_length=12)]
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


class StorageInputs(Inputs):
    model_config = one_of(
        {"A heat loss coefficient": "house_ua heating_months", "Monthly heating energies": "monthly_heating_energy"},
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
        ground = self.ground
        assert ground.conductivity and ground.density and ground.specific_heat
        return ground.conductivity, ground.density * ground.specific_heat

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

    @model_validator(mode="after")
    def _is_covered_by_the_model(self) -> Self:
        problems = [*self._climate_problems(), *self._load_problems(), *self._ground_problems()]
        problems += self._plant_problems()
        if problems:
            raise InputError.of(problems)
        return self

    def _climate_problems(self) -> Iterator[Problem]:
        climate = self.climate
        if self.store.layered and climate.hours is None:
            message = (
                "A pit or a tank is run hour by hour, and this climate has only monthly means. Import the site's "
                "weather file (EPW or TMY3), or take a starter climate with hours, such as Greensboro."
            )
            yield Problem("climate", message)
        elif self.hourly and climate.hours is None:
            yield Problem(
                "resolution",
                self.worded("This climate has only monthly means. Import a weather file, or use {resolution:monthly}."),
            )
        elif not self.hourly and abs(climate.latitude) > _POLAR_LATITUDE:
            message = self.worded(
                "The monthly method fails in polar latitudes, beyond {limit:g}°. "
                "Import a weather file, and set {resolution} to {resolution:hourly}.",
                limit=_POLAR_LATITUDE,
            )
            yield Problem("climate.latitude", message)
            return
        limit, field = top_of_atmosphere(climate.latitude), "climate.irradiance"
        if self.hourly and climate.hours:
            given, slack, field = (
                monthly_means(climate.hours.global_horizontal),
                _TWILIGHT,
                "climate.hours.global_horizontal",
            )
        else:
            given, slack = np.array(climate.irradiance), _TWILIGHT * self.hourly
        if (over := np.flatnonzero(given >= limit + slack)).size:
            month = over[0]
            message = say(
                "The mean of {month}, {given:.4g}, is more than the {limit:.4g} that reach the top of the atmosphere "
                "there. The unit is the likely cause: give 24-hour means{unit}. Also check the sign of the latitude.",
                month=term(f"month {month + 1}", month_name[month + 1]),
                given=(given[month], HEAT_FLUX),
                limit=(limit[month], HEAT_FLUX),
                unit=term(' in W/m², or write the unit, as in "6.2 MJ/m²/day"', ", not daily or monthly totals"),
            )
            yield Problem(field, message)

    def _load_problems(self) -> Iterator[Problem]:
        if self.monthly_heating_energy is None and self.house_ua is None:
            yield Problem("house_ua", self.worded("This is required, unless {monthly_heating_energy} gives the load."))
        for name in ("house_ua", "heating_months"):
            if self.monthly_heating_energy is not None and getattr(self, name) is not None:
                message = self.worded("This has no meaning beside {monthly_heating_energy}. Give one or the other.")
                yield Problem(name, message)
        if self.hot_water_energy is not None and self.monthly_hot_water_energy is not None:
            yield Problem("hot_water_energy", self.worded("Give either this or {monthly_hot_water_energy}, not both."))
        if self.heating_months and len(set(self.heating_months)) < len(self.heating_months):
            advice = term(" List the numbers of the months, from 1 to 12.", "")
            yield Problem("heating_months", "A month is listed twice." + advice)
        if self.supply_temperature is not None and self.supply_temperature < self.inside_temperature:
            inside = self.inside_temperature, TEMPERATURE
            yield Problem("supply_temperature", self.worded("Must not be below {inside_temperature}, {t}.", t=inside))

    def _ground_problems(self) -> Iterator[Problem]:
        if self.ground.resistance is not None:
            message = "A bare resistance stores no heat. Give conductivity, density and "
            yield Problem("ground", message + term("specific_heat", "specific heat") + ".")
            return
        conductivity, capacity = self.ground_properties
        diffusivity = conductivity / capacity
        if not _GROUND_CONDUCTIVITY[0] <= conductivity <= _GROUND_CONDUCTIVITY[1]:
            message = say(
                "No ground has {given}. Most have {least} to {most}.",
                given=(conductivity, CONDUCTIVITY),
                least=bare(0.3, CONDUCTIVITY, ".2g"),
                most=bare(4, CONDUCTIVITY, ".2g"),
            )
            yield Problem("ground.conductivity", message)
        elif not _GROUND_DIFFUSIVITY[0] <= diffusivity <= _GROUND_DIFFUSIVITY[1]:
            message = say("No ground has a diffusivity of {a:.2g}. Check the units.", a=(diffusivity, DIFFUSIVITY))
            yield Problem("ground", message)
        elif self.scheme == "thesis" and self.ground.diffusivity:
            mismatch = self.ground.diffusivity / diffusivity
            if max(mismatch, 1 / mismatch) > _LARGEST_DIFFUSIVITY_MISMATCH:
                message = say(
                    "This contradicts conductivity/(density × specific heat), which is {a:.3g}.",
                    a=(diffusivity, DIFFUSIVITY),
                )
                yield Problem("ground.diffusivity", message)

    def _plant_problems(self) -> Iterator[Problem]:
        yield from self._layered_problems() if self.store.layered else self._mixed_problems()
        ceiling = self.ceiling
        if ceiling is not None and self.startup and (self.startup.temperature or 0) > ceiling:
            message = self.worded("Must not be above {store.max_temperature}, {t}.", t=(ceiling, TEMPERATURE))
            yield Problem("startup.temperature", message)
        if self.costs:
            has_heat_pump, has_collectors = self.heat_pump.capacity != 0, self.collector_area_per_house > 0
            yield from self.costs.gaps("costs", has_collectors, has_heat_pump, has_boiler=self.store.layered)

    def _layered_problems(self) -> Iterator[Problem]:
        if self.scheme == "thesis":
            yield Problem("scheme", self.worded("The thesis knows no pits or tanks. Use {scheme:standard}."))
        if self.resolution == "monthly" and "resolution" in self.model_fields_set:
            yield Problem("resolution", "A pit or a tank is always run hour by hour. Leave this out.")
        if self.probes:
            yield Problem("probes", "These belong to spheres and hemispheres. The section shows the ground.")
        heating = self.inside_temperature if self.supply_temperature is None else self.supply_temperature
        lowest = max(heating, self.hot_water_temperature) if self.has_hot_water else heating
        follows_air = self.supply_temperature is None and lowest == heating
        supply = say("the supply, {t}.", t=(lowest, TEMPERATURE))
        if follows_air:
            words = "the supply, which falls to {t} in mild weather. Or give a fixed {supply_temperature}."
            supply = self.worded(words, t=(lowest, TEMPERATURE))
        returning, cooled = self.network.return_temperature, self.heat_pump.outlet_temperature
        if returning is not None and returning >= lowest:
            yield Problem("network.return_temperature", "Must be below " + supply)
        elif returning is None and not follows_air and lowest <= self.inside_temperature:
            message = "Must be above {inside_temperature}, so that the return can be cooler."
            yield Problem("supply_temperature", self.worded(message))
        if cooled is not None and cooled >= lowest and self.heat_pump.capacity != 0:
            yield Problem("heat_pump.outlet_temperature", "Must be below " + supply)

    def _mixed_problems(self) -> Iterator[Problem]:
        given = [name for name in PLANT_FIELDS if name in self.model_fields_set and getattr(self, name)]
        given += [f"heat_pump.{name}" for name, value in self.heat_pump if name in OF_THE_PLANT and value is not None]
        for path in given:
            yield Problem(path, f"This belongs to the plant of a pit or a tank, not to a {self.store.shape}.")
        rim = self.store.geometry(conductivity=1).polar_angle
        for index, probe in enumerate(self.probes):
            if probe.polar_angle > rim:
                message = say(
                    "Must be at most the {rim:.6g}° of the store's rim. The soil above that is not modelled.", rim=rim
                )
                yield Problem(f"probes.{index}.polar_angle", message)
        if self.scheme == "thesis" and self.hourly:
            message = "The scheme {scheme:thesis} is monthly. Use the scheme {scheme:standard} for hours."
            yield Problem("resolution", self.worded(message))
        if self.scheme == "thesis" and self.startup:
            message = "The scheme {scheme:thesis} has only the periodic year. Use the scheme {scheme:standard}."
            yield Problem("startup", self.worded(message))
        if self.scheme == "thesis" and self.store.max_temperature is not None:
            message = "The scheme {scheme:thesis} is too coarse to hold a limit. Use {scheme:standard}."
            yield Problem("store.max_temperature", self.worded(message))
        if (
            not self.hourly
            and self.collector_azimuth is not None
            and self.collector_azimuth % 360 != self.towards_equator
        ):
            message = (
                "The monthly method holds only for collectors that face the equator. "
                "Set {resolution} to {resolution:hourly}."
            )
            yield Problem("collector_azimuth", self.worded(message))
