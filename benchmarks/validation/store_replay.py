"""`store-replay` against closed forms, a finer computation, and a measured pit."""

import json
import math
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from scipy.special import erf

import calculators
from benchmarks.validation import Agreement, show
from calculators.physics.stores.ground import ground_modes
from calculators.physics.stores.mesh import HATS
from calculators.physics.stores.shapes import Shape

UNVERIFIED = [
    "Dronninglund's flows and inlet temperatures were not available. The replay takes its inlet temperatures from the "
    "top and bottom sensors, so only the layers between them, and the loss, are predicted.",
    "The default conductivity of the water was chosen on Dronninglund's data, whose soil is another modeller's.",
    "The finer computation shares the method, so it tests the code and the grids, not the model.",
    "The papers of Sifnaios et al. and of Colella and Woodward were not seen, only the data and the method.",
    "No tank and no insulated wall was compared with measurements. The test cases of IEA ES Task 39 were not seen.",
]

_ROOT = Path(__file__).resolve().parents[2]
COMPUTED = _ROOT / "tests" / "reference" / "stores" / "computed_replays.json"
MEASURED = Path(os.environ.get("THERMOSERVER_TEST_DATA", _ROOT.parent / "shared")) / "reference" / "stores"
DRONNINGLUND = MEASURED / "dronninglund_2014_replay.json"

_DAY = 86_400
_WATER = 1000 * 4187
_SOIL = {"conductivity": 2.0, "density": 2000, "specific_heat": 1000}
_LOSS_BY_BALANCE = 1_263_000  # kWh: 13,176 MWh in, 10,333 out and 1,580 stored
_FINER = "320 layers and steps of 10 minutes, computed separately"
_THROUGHPUT = ("charged_energy", "discharged_energy", "stored_energy_change", "unmet_energy")


def front(conductivity: float, direction: int) -> np.ndarray:
    """A step of 50 K in a lossless tank, moved by a third of the depth in 30 days. The gaps at the end, in K."""
    depth, radius, days = 12.0, 10.0, 30
    start, speed = depth / 2 - direction * depth / 6, direction * depth / 3 / (days * _DAY)
    heights, ends = np.linspace(0.5, depth - 0.5, 89), [0, depth][::direction]
    store = {"shape": "tank", "radius": radius, "depth": depth, "lid_u_value": 0, "wall_u_value": 0}
    circuit = {"inlet_height": ends[0], "outlet_height": ends[1], "inlet_temperature": 55 - 25 * direction}
    inputs = {
        "store": store | {"water_conductivity": conductivity},
        "air_temperature": [10] * (24 * days),
        "initial_temperature": [
            {"height": start - 1e-6, "temperature": 30},
            {"height": start + 1e-6, "temperature": 80},
        ],
        "circuits": [circuit | {"flow": 1000 * abs(speed) * math.pi * radius**2}],
        "sensors": [{"height": height} for height in heights],
    }
    series, time = calculators.calculate("store-replay", inputs).tables["series"], days * _DAY - 1800
    exact = 55 + 25 * erf((heights - start - speed * time) / (2 * math.sqrt(conductivity / _WATER * time)))
    return np.asarray(np.array([series[f"sensor_{n}"][-1] for n in range(1, len(heights) + 1)]) - exact)


def disc(radius: float) -> tuple[float, float]:
    """A thin disc in an insulated surface, from its modes. Steady loss and a day's uptake, over the exact ones."""
    conductivity, capacity = _SOIL["conductivity"], _SOIL["density"] * _SOIL["specific_heat"]
    modes = ground_modes(Shape.round(0.01, radius).cone, conductivity, capacity, 1e4, 1e4, 3600.0, 0.0)
    warm = np.append(np.ones(HATS), 0)
    steady = warm @ (modes.contact @ warm - modes.inputs.T @ modes.steady(warm))
    uptake = warm @ modes.mean_conductance(_DAY) @ warm * _DAY / (math.pi * radius**2)
    return steady / (4 * conductivity * radius), uptake / (2 * math.sqrt(conductivity * capacity * _DAY / math.pi))


def closed_forms() -> list[Agreement]:
    fronts = [np.abs(front(conductivity, direction)).max() for conductivity in (0.65, 2) for direction in (1, -1)]
    steady, early = 100 * (np.array([disc(radius) for radius in (20, 50)]).T - 1)
    return [
        Agreement.of("A moving front of 50 K in a lossless tank", "the error function", fronts, 0.5, "K"),
        Agreement.of("Steady loss of a thin disc", "4kR", steady, 4, "%"),
        Agreement.of("Its heat uptake in the first day", "2√(kρc·t/π)", early, 4, "%"),
    ]


def computed() -> Iterator[Agreement]:
    reference = json.loads(COMPUTED.read_text(encoding="utf-8"))
    limits, cases = reference["tolerance"], reference["cases"]
    pairs = [(calculators.calculate("store-replay", case["inputs"]), case["expected"]) for case in cases]

    def values(name: str, over: str = "") -> list[float]:
        return [
            (ours.values[name] - theirs["values"][name]) / (theirs["values"][over] / 100 if over else 1)
            for ours, theirs in pairs
        ]

    def series(start: str) -> list[np.ndarray]:
        return [
            np.asarray(ours.tables["series"][name]) - cells
            for ours, theirs in pairs
            for name, cells in theirs["series"].items()
            if name.startswith(start)
        ]

    moved = [gap for name in _THROUGHPUT for gap in values(name, "charged_energy")]
    yield Agreement.of("Heat moved and stored, of that charged", _FINER, moved, 100 * limits["throughput"], "%")
    shares: dict[str, Any] = {
        "store_volume": "Volume",
        "lid_loss_energy": "Loss through the lid",
        "ground_loss_energy": "Loss to the ground",
        "loss_energy": "Whole loss",
    }
    for name, what in shares.items():
        yield Agreement.of(what, _FINER, values(name, name), 100 * limits[name], "%")
    kelvins = {
        "final_store_temperature": ("The store at the end", values("final_store_temperature")),
        "store_temperature_max": ("The store on any day", [np.abs(gaps).max() for gaps in series("store")]),
        "sensor_rms": ("A sensor, as a root mean square", [np.sqrt(np.mean(gaps**2)) for gaps in series("sensor")]),
        "sensor_max": ("A sensor on any day", [np.abs(gaps).max() for gaps in series("sensor")]),
    }
    for name, (what, gaps) in kelvins.items():
        yield Agreement.of(what, _FINER, gaps, limits[name], "K")


def measured() -> list[Agreement]:
    values: dict[str, Any] = calculators.calculate("store-replay", json.loads(DRONNINGLUND.read_bytes())).values
    source, loss = "Dronninglund's pit in 2014 (Sifnaios et al. 2023)", values["loss_energy"] / _LOSS_BY_BALANCE
    return [
        Agreement.of("32 sensors on 334 days, as a root mean square", source, [values["temperature_error"]], 5.2, "K"),
        Agreement.of("Loss, against the measured balance", source, [100 * (loss - 1)], 10, "%"),
    ]


def agreements() -> list[Agreement]:
    return [*closed_forms(), *computed(), *(measured() if DRONNINGLUND.exists() else ())]


if __name__ == "__main__":
    show(agreements())
