"""The `store-replay` plugin: a pit or a tank, driven by given flows or heat, beside its measured temperatures."""

from calculators.base import Calculator, Progress
from calculators.physics.constants import DAY
from calculators.result import Result
from calculators.storage.layer_charts import add_layer_map, add_layered_section
from calculators.storage.replay.cautions import WARNING_TITLES, cautions
from calculators.storage.replay.comparison import TIME_AXIS, add_comparison
from calculators.storage.replay.energies import VALUES, energy_values, series_table
from calculators.storage.replay.examples import EXAMPLES
from calculators.storage.replay.inputs import ReplayInputs
from calculators.storage.replay.log.filling import PLANT_LOG
from calculators.storage.replay.running import run_replay
from calculators.storage.replay.subject import caption_of, circuit_table, fullest_day, illustrate_replay


class StoreReplay(Calculator[ReplayInputs]):
    name = "store-replay"
    version = "1.0"
    title = "Replay of a pit or tank"
    summary = "The temperatures and losses of a layered store under given flows or heat, beside measured ones."
    question = "Does a heat store behave as it should?"
    topic = "Heating plant"
    rank = 41
    method = (
        "The water lies in 64 layers of equal height. In each step of at most an hour, each circuit shifts the "
        "water between its two ports by the volume that flows. Limited parabolas within the layers keep fronts sharp. "
        "With a given power, the flow is whatever carries that heat. Heat then passes to the ground and through the "
        "lid, and is conducted between the layers. Layers that lie upside down mix at once.\n\n"
        "The ground is uniform and axisymmetric. A rectangular pit counts as a cone with the same depth, the same "
        "areas of lid and floor, and the same length of rim. Its finite elements are reduced to up to 80 modes, each "
        "of which is stepped exactly. A periodic state is found directly, without years of warming up.\n\n"
        "Not modelled: groundwater, which can multiply the loss; wet lids; embankments; tanks above ground; ice and "
        "steam; jets at the inlets, other than by a raised conductivity of the water."
    )
    references = (
        "Colella, P. and Woodward, P. R. (1984). The piecewise parabolic method (PPM) for gas-dynamical simulations. "
        "Journal of Computational Physics 54, 174–201.",
        "Sifnaios, I. et al. (2023). Dronninglund water pit thermal energy storage dataset. Solar Energy 251, 68–76.",
    )
    inputs = ReplayInputs
    values = VALUES
    warning_titles = WARNING_TITLES
    examples = EXAMPLES
    data_file = PLANT_LOG
    quick = True
    packages = ("numpy", "scipy", "scipy.linalg", "scipy.sparse", "numba")
    physics = ("stores",)

    def caption(self, inputs: ReplayInputs) -> str:
        return caption_of(inputs)

    def illustrate(self, inputs: ReplayInputs, result: Result) -> None:
        illustrate_replay(inputs, result)

    def calculate(self, inputs: ReplayInputs, progress: Progress) -> Result:
        run = run_replay(inputs, progress)
        model, record = run.model, run.record
        result = Result(
            energy_values(run),
            {"series": series_table(inputs, run)},
            warnings=cautions(inputs, run),
            checks=[
                model.balance(record.first_water, run.end.water, record.heats, -record.lid_loss, -record.ground_loss)
            ],
            assumptions=run.assumptions,
        )
        if run.periodic and run.periodic.closed:
            result.checks.append(run.periodic.closure)
        if inputs.circuits:
            result.tables["circuits"] = circuit_table(inputs, run)
        add_comparison(result, inputs, run)
        days = record.period_starts * inputs.time_step / DAY
        add_layer_map(result, model, record.profiles, days, TIME_AXIS, "The layers through time")
        add_layered_section(
            result, model, record.fullest, f"The store and the ground on day {fullest_day(inputs, result)}"
        )
        return result
