"""The `storage` plugin: solar collectors, a seasonal store in the ground, and a heat pump."""

from calculators.adapters import climate
from calculators.base import Calculator, Progress
from calculators.result import Result
from calculators.storage.costs.presentation import add_costs, prices_table
from calculators.storage.examples import EXAMPLES
from calculators.storage.inputs import StorageInputs
from calculators.storage.subject import caption_of
from calculators.storage.values import VALUES
from calculators.storage.warning_titles import WARNING_TITLES

_LAYERED = (
    "A pit or a tank holds its water in 64 layers, which piecewise parabolas carry between the ports without "
    "smearing them. In each hour the collectors charge it, the network draws on it directly, a heat pump of "
    "limited capacity cools it further, and a boiler covers the rest. The ground is a mesh of finite elements, "
    "reduced to up to 80 modes. The year that repeats for ever is found directly, to 0.01 K; start-up years are "
    "stepped from undisturbed ground."
)
_MIXED = (
    "In a sphere or a hemisphere the water is fully mixed. It heats the houses directly when it is warm enough, "
    "and otherwise through a heat pump. Monthly runs use the average day's sunlight and Klein's utilizability, and "
    "can miss the electricity by 15 %. Hourly runs evaluate the plant in every hour, and the store daily. The "
    "periodic year is solved harmonic by harmonic, and start-up years by the inverse Laplace transform. The model "
    "is that of Yumrutaş (1998), with its solution for the hemisphere corrected. A sphere has no surface above it: "
    "a real one within a few radii of the surface loses more."
)
_OF_BOTH = (
    "The yearly cost is each part's investment times its annuity and upkeep, plus the energy bought.\n\n"
    "Not modelled: groundwater, which can multiply the loss; wet lids; embankments; ice and steam; heat "
    "exchangers; pumps; and the houses' internal and solar gains."
)


class Storage(Calculator[StorageInputs]):
    name = "storage"
    version = "1.1"
    title = "Seasonal solar storage"
    summary = "The solar fraction, the energy left to buy and the cost of heat, when collectors charge a pit or a tank."
    question = "Can a ground store carry summer sun into winter?"
    topic = "Heating plant"
    rank = 40
    method = "\n\n".join((_LAYERED, _MIXED, _OF_BOTH))
    references = (
        "Yumrutaş, R. (1998). Simulation of solar assisted heat pump space heating systems with seasonal thermal "
        "energy storages. PhD thesis, University of Gaziantep.",
        "Klein, S. A. (1978). Calculation of flat-plate collector utilizability. Solar Energy 21, 393–402. "
        "As given by Yumrutaş.",
        "Prices: IEA SHC Task 52, by way of the techno-economic STES database of ETH Zurich; the Danish Energy "
        "Agency's technology data, by way of PyPSA.",
    )
    inputs = StorageInputs
    values = VALUES
    warning_titles = WARNING_TITLES
    examples = EXAMPLES
    quick = True
    time_limit = 300
    packages = (*climate.PACKAGES, "numba", "scipy.linalg", "scipy.optimize", "scipy.sparse.linalg", "scipy.special")
    physics = ("ground", "plant", "stores", "sun")

    def caption(self, inputs: StorageInputs) -> str:
        return caption_of(inputs)

    def illustrate(self, inputs: StorageInputs, result: Result) -> None:
        if inputs.store.layered:
            from calculators.storage.layered.subject import illustrate
        else:
            from calculators.storage.mixed.subject import illustrate
        illustrate(inputs, result)
        if inputs.costs:
            result.tables["prices"] = prices_table(inputs.costs, result)

    def calculate(self, inputs: StorageInputs, progress: Progress) -> Result:
        # Each way is loaded only when it is taken, since the layers need SciPy's sparse solvers and numba.
        if inputs.store.layered:
            from calculators.storage.layered.calculation import calculate
        else:
            from calculators.storage.mixed.calculation import calculate
        result, quantities = calculate(inputs, progress)
        if inputs.costs:
            add_costs(result, inputs.costs, quantities)
        result.method = "\n\n".join((_LAYERED if inputs.store.layered else _MIXED, _OF_BOTH))
        result.warnings.sort(key=lambda warning: warning.level == "note")
        return result
