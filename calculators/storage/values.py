"""The single results that `storage` declares, and the ratios that all shapes define alike."""

from calculators.quantities import (
    AREAL_ENERGY,
    ELECTRICITY,
    ENERGY,
    FRACTION,
    NUMBER,
    POWER,
    TEMPERATURE,
    TEMPERATURE_DIFFERENCE,
    VOLUME,
)
from calculators.result import Scalar, Value
from calculators.storage.kinds import MONEY, MONEY_PER_KWH, YEARS

_OF_INPUT = "Over solar heat plus electricity."
_EXTREME = "Of any layer in any hour. In a mixed store, of the months, or of the days in an hourly run."

VALUES = (
    Value(
        "early_heat_pump_energy",
        "Yearly electricity to buy, first ten years",
        ELECTRICITY,
        True,
        "The mean, from undisturbed ground. Given where it may be far above the settled year's, and with a start-up.",
    ),
    Value("heat_cost", "Cost of heat per kWh", MONEY_PER_KWH, True, "The yearly cost over the heat delivered."),
    Value(
        "heat_pump_energy",
        "Electricity to buy a year, once settled",
        ELECTRICITY,
        True,
        "For the heat pumps of all houses, in the year that repeats for ever.",
    ),
    Value("fuel_energy", "Fuel to buy a year", ENERGY, True, "For the boiler of a pit or a tank."),
    Value(
        "solar_fraction",
        "Solar fraction",
        FRACTION,
        True,
        "Solar heat less the store's loss, over the heat sent to the network. Heat from the ground does not count.",
    ),
    Value("investment", "Investment", MONEY),
    Value("yearly_cost", "Yearly cost", MONEY, True, "Interest, repayment, upkeep, electricity and fuel."),
    Value(
        "solar_heat_cost",
        "Cost of solar heat per kWh",
        MONEY_PER_KWH,
        description="The yearly cost of collectors and store, over solar heat less the store's loss.",
    ),
    Value(
        "electricity_saved_by_solar",
        "Electricity saved by the collectors",
        ELECTRICITY,
        False,
        "For spheres and hemispheres: against the same design without collectors, whose store may be far below "
        "freezing.",
    ),
    Value("seasonal_cop", "Seasonal COP", NUMBER, False, "Heat over electricity: direct heating counts, a boiler not."),
    Value("min_store_temperature", "Lowest store temperature", TEMPERATURE, True, _EXTREME),
    Value("max_store_temperature", "Highest store temperature", TEMPERATURE, True, _EXTREME),
    Value("mean_store_temperature", "Mean store temperature", TEMPERATURE),
    Value("store_temperature_swing", "Swing of the store temperature", TEMPERATURE_DIFFERENCE, appendix=True),
    Value("store_volume", "Store volume", VOLUME, appendix=True),
    Value("store_volume_per_house", "Store volume per house", VOLUME, appendix=True),
    Value("heating_energy", "Heat delivered", ENERGY, True, "To all houses in a year, hot water included."),
    Value("hot_water_energy", "Heat delivered as hot water", ENERGY),
    Value("network_loss_energy", "Heat lost by the network", ENERGY),
    Value("direct_energy", "Heat straight from the store", ENERGY),
    Value("heat_pump_source_energy", "Heat that the heat pump takes from the store", ENERGY),
    Value("boiler_energy", "Heat from the boiler", ENERGY),
    Value("peak_boiler_power", "Highest power of the boiler", POWER),
    Value("peak_heat_pump_power", "Highest heat from the heat pump", POWER, appendix=True),
    Value("peak_load", "Highest load", POWER, description="Of any hour, the network's loss included.", appendix=True),
    Value("solar_energy", "Solar heat stored", ENERGY, description="Without what is dumped."),
    Value("dumped_energy", "Solar heat dumped", ENERGY, description="To keep below the highest store temperature."),
    Value("loss_energy", "Heat lost", ENERGY, description="By ground and lid. Negative if the ground is a source."),
    Value("lid_loss_energy", "Heat lost through the lid", ENERGY),
    Value("ground_loss_energy", "Heat lost to the ground", ENERGY, appendix=True),
    Value("storage_efficiency", "Storage efficiency", FRACTION, description="1 − loss/the heat charged, net by hour."),
    Value(
        "electricity_without_solar",
        "Electricity without collectors",
        ELECTRICITY,
        description="For spheres and hemispheres, which have no boiler.",
    ),
    Value(
        "min_store_temperature_without_solar",
        "Lowest store temperature without collectors",
        TEMPERATURE,
        description="Below freezing, that design could not run on water, and the saving is only nominal.",
        appendix=True,
    ),
    Value(
        "renewable_fraction",
        "Renewable fraction",
        FRACTION,
        description="Heat not from electricity or fuel. It counts heat from the ground too.",
    ),
    Value("solar_ratio", "Solar share of the input", FRACTION, description=_OF_INPUT, appendix=True),
    Value("work_ratio", "Electric share of the input", FRACTION, description=_OF_INPUT, appendix=True),
    Value("load_ratio", "Share of the input delivered", FRACTION, description=_OF_INPUT, appendix=True),
    Value("loss_ratio", "Share of the input lost", FRACTION, description=_OF_INPUT, appendix=True),
    Value("collector_irradiation", "Sunlight on the collectors", AREAL_ENERGY, appendix=True),
    Value("collector_efficiency", "Collector efficiency", FRACTION, description="Solar heat stored over sunlight."),
    Value(
        "settling_year",
        "Year from which the store is settled",
        YEARS,
        description="With a start-up: from this year on, every month is within the tolerance of the periodic cycle.",
    ),
    Value("first_year_heat_pump_energy", "Electricity in the first year", ELECTRICITY, description="With a start-up."),
    Value(
        "hourly_heat_pump_energy",
        "Electricity by hourly steps",
        ELECTRICITY,
        description="The settled year's, to compare with a monthly run in a climate that has hours.",
    ),
)
LABELS = {value.name: value.label for value in VALUES}

_NEGLIGIBLE = 1e-9  # kWh or W: a ratio to less is rounding


def ratio(part: float, whole: float) -> float | None:
    return float(part / whole) if whole > _NEGLIGIBLE else None


def useful_solar(solar: float, loss: float) -> float:
    """Heat from the ground is not solar, so a negative loss counts as none."""
    return max(solar - max(loss, 0.0), 0.0)


def shares_of_input(solar: float, electricity: float, delivered: float, loss: float) -> dict[str, Scalar]:
    parts = {"solar_ratio": solar, "work_ratio": electricity, "load_ratio": delivered, "loss_ratio": loss}
    return {name: ratio(part, solar + electricity) for name, part in parts.items()}
