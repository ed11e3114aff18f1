"""The storage calculator against the thesis, a separate program, finite volumes and a closed form."""

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Any

import numpy as np
from scipy.special import wofz

import calculators
from benchmarks.validation import Agreement, show, storage_layered, storage_thesis
from benchmarks.validation.storage_cases import COVERED, SPHERE, Twin, by_hours
from benchmarks.validation.storage_thesis import REFERENCE, VALUE_NAMES, quantity, rows
from benchmarks.validation.storage_volumes import DAY, MONTH_DAYS

UNVERIFIED = [
    "Spheres and hemispheres have not been compared with a measured store, by the thesis or here.",
    "The plant around a pit or a tank is checked against a second model of the same control, not against a real plant.",
    "Default prices are published curves. Recent pits have cost two to four times theirs.",
    "Hourly runs, start-up, wall insulation and dumping are checked only against this project's models.",
    "COPs outside a heat pump's table, and the straightening of a collector's curve, are conventions.",
    "Six values and one trend that the thesis states do not reproduce; [the manual](storage-spheres.md) lists them.",
]

_THESIS, _PROGRAM, _VOLUMES = "Yumrutaş (1998)", "a separate program", "a finite-volume model"
_VOLUMES_LIMIT = 0.1  # K
_FROM_JULY = np.roll(MONTH_DAYS, -6)
_SAND, _GRANITE = map(storage_thesis.starter_record, ("Sand", "Granite"))


def calculate(inputs: Mapping[str, Any], **changes: Any) -> dict[str, Any]:
    return calculators.calculate("storage", {**inputs, **changes}).to_dict()


def inputs_of_case(case: Mapping[str, Any]) -> dict[str, Any]:
    given = case["inputs"]

    def renamed(**names: str) -> dict[str, Any]:
        return {name: given[key] for name, key in names.items() if key in given}

    inputs = renamed(scheme="scheme", houses="houses", house_ua="UA_W_K", heating_months="heating_months")
    inputs |= renamed(deep_ground_temperature="T_deep_C", inside_temperature="T_in_C", heat_exchanger_ratio="u")
    inputs |= renamed(collector_area_per_house="area_per_house_m2", collector_tilt="slope_deg")
    inputs |= {
        "climate": renamed(latitude="latitude_deg", air_temperature="Ta_C", ground_reflectance="ground_reflectance")
        | {"irradiance": [daily / 0.0864 for daily in given["H_MJ_m2_day"]]},
        "ground": renamed(
            conductivity="k_W_mK", density="rho_kg_m3", specific_heat="c_J_kgK", diffusivity="alpha_m2_s"
        ),
        "collector": renamed(tau_alpha="tau_alpha_n", loss_coefficient="UL_W_m2K", incidence_modifier="b0")
        | renamed(heat_removal_factor="FR"),
        "heat_pump": {"model": "yumrutas-1998", "factor": given["beta_hp"]},
        "store": renamed(
            shape="shape", radius="radius_m", polar_angle="theta0_deg", biot="biot", lid_u_value="U_top_W_m2K"
        ),
    }
    if probe := case.get("ground"):
        inputs["probes"] = [{"distance": probe["distance_m"], "polar_angle": probe["theta_deg"]}]
    if startup := case.get("startup"):
        inputs["startup"] = {"years": startup["inputs"]["years"], "first_month": startup["inputs"]["start_month"]}
    return inputs


def computed_cases() -> Iterator[Agreement]:
    file = json.loads((REFERENCE / "computed_cases.json").read_text(encoding="utf-8"))
    gaps: dict[str, list[float]] = defaultdict(list)

    def compare(tolerance: str, ours: Any, theirs: Any, scale: Any = 1) -> None:
        gaps[tolerance] += np.ravel(np.subtract(ours, theirs) / scale).tolist()

    for case in file["cases"]:
        result, expected = calculate(inputs_of_case(case)), case["expected"]
        values, tables, monthly = result["values"], result["tables"], result["tables"]["monthly"]
        compare("temperature_K", monthly["store_temperature"], expected["T_store_C"])
        compare("temperature_K", values["mean_store_temperature"], expected["T_mean_C"])
        for name, key in (("solar_gain", "Q_solar_W"), ("load", "Q_load_W"), ("heat_pump_power", "W_hp_W")):
            compare("monthly_power_rel_to_largest_month", monthly[name], expected[key], max(expected[key]))
        for name, key in (("solar", "E_solar_kWh"), ("heating", "E_load_kWh"), ("heat_pump", "E_work_kWh")):
            compare("annual_energy_rel", values[f"{name}_energy"], expected[key], expected[key])
        compare("E_loss_rel_to_E_solar", values["loss_energy"], expected["E_loss_kWh"], expected["E_solar_kWh"])
        compare("COP_rel", values["seasonal_cop"], expected["COP"], expected["COP"])
        for key in ("R_solar", "R_work", "R_loss", "R_load", "solar_fraction"):
            compare("fractions_and_efficiency_abs", values[VALUE_NAMES[key]], expected[key])
        compare("fractions_and_efficiency_abs", monthly["collector_efficiency"], expected["collector_efficiency"])
        tilted = np.array(expected["HT_MJ_m2_day"]) / 0.0864
        compare("radiation_rel", monthly["collector_irradiance"], tilted, tilted)
        compare("radiation_rel", monthly["clearness"], expected["KT"], expected["KT"])
        if "ground" in case:
            compare("ground_temperature_K", tables["ground"]["probe_1"], case["ground"]["T_C"])
        if "startup" in case:
            expected, years = case["startup"]["expected"], tables["startup_years"]
            compare("temperature_K", tables["startup"]["store_temperature"], expected["T_store_C"])
            compare("temperature_K", years["mean_store_temperature"], expected["T_mean_C"])
            compare("fractions_and_efficiency_abs", years["renewable_fraction"], expected["solar_fraction"])
            for name, key in (("solar_energy", "E_solar_kWh"), ("heat_pump_energy", "E_work_kWh")):
                compare("annual_energy_rel", years[name], expected[key], expected[key])

    for what, tolerance, unit in (
        ("Store temperatures, start-up included", "temperature_K", "K"),
        ("Ground temperatures", "ground_temperature_K", "K"),
        ("Sunlight on the collectors", "radiation_rel", "relative"),
        ("Monthly powers", "monthly_power_rel_to_largest_month", "of the largest"),
        ("Yearly energies", "annual_energy_rel", "relative"),
        ("Yearly loss", "E_loss_rel_to_E_solar", "of the solar heat"),
        ("Seasonal COP", "COP_rel", "relative"),
        ("Ratios and collector efficiency", "fractions_and_efficiency_abs", "absolute"),
    ):
        yield Agreement.of(f"{what}, four designs", _PROGRAM, gaps[tolerance], file["tolerance"][tolerance], unit)


def beyond_stated_range(row: Mapping[str, str]) -> float:
    ours = quantity(row, row["quantity"])
    return float(np.max([float(row["thesis_low"]) - ours, ours - float(row["thesis_high"]), 0]))


def follows_trend(row: Mapping[str, str]) -> bool:
    values = [quantity({**row, row["vary"]: value}, row["quantity"]) for value in row["in_increasing_order"].split("<")]
    return all(first < second for first, second in pairwise(values))


def thesis_statements() -> Iterator[Agreement]:
    for status, what in (
        ("reproduced", "Values stated in the text"),
        ("loose", "Values stated roughly (weak evidence)"),
    ):
        stated = [row for row in rows("stated_results.csv") if row["status"] == status]
        gaps = [beyond_stated_range(row) / max(float(row["tolerance"]), 1e-12) for row in stated]
        yield Agreement.of(what, _THESIS, gaps, 1, "of each row's tolerance")
    broken = [not follows_trend(row) for row in rows("stated_trends.csv") if row["status"] == "reproduced"]
    yield Agreement.of("Trends stated in the text", _THESIS, map(float, broken), 0, "1 if a trend fails")


def _against_volumes(what: str, designs: list[dict[str, Any]], years: int) -> Iterator[Agreement]:
    periodic, ground, startup = [], [], []
    for inputs in designs:
        twin, probes = Twin(inputs), [(1, 0), (3, 60), (6, 75)]
        tables = calculate(
            inputs,
            startup={"years": years, "first_month": 7, "temperature": 25},
            probes=[{"distance": distance, "polar_angle": angle} for distance, angle in probes],
        )["tables"]
        model, steps = twin.exact_in_time(), len(twin.days)
        store, watts = model.periodic(twin.heat, twin.air)
        periodic.append(_worst(twin.deep + store, tables.get("daily", tables["monthly"])["store_temperature"]))
        for number, (distance, angle) in enumerate(probes, 1):
            there = model.probe(watts, twin.air, inputs["store"]["radius"] + distance, angle)
            ground.append(
                _worst(twin.deep + _by_month(there, np.array(MONTH_DAYS)), tables["ground"][f"probe_{number}"])
            )
        order = (np.arange(years * steps) + (6 if steps == 12 else 181)) % steps
        history = _by_month(
            model.start_up(twin.heat, twin.air, order.tolist(), 25 - twin.deep), np.tile(_FROM_JULY, years)
        )
        startup.append(_worst(twin.deep + history, tables["startup"]["store_temperature"]))
    for part, gaps in (
        ("periodic store", periodic),
        ("ground at probes", ground),
        (f"{years} years of start-up", startup),
    ):
        yield Agreement.of(f"{what}: {part}", _VOLUMES, gaps, _VOLUMES_LIMIT, "K")


def _by_month(values: np.ndarray, days: np.ndarray) -> np.ndarray:
    return values if len(values) == len(days) else np.add.reduceat(values, np.cumsum(days) - days) / days


def _worst(one: Any, other: Any) -> float:
    return float(np.abs(np.subtract(one, other)).max())


def spheres() -> Iterator[Agreement]:
    stores = {"radius": 3}, {"radius": 7}, {"radius": 4, "wall_u_value": 0.3}
    designs = [SPHERE | {"store": s, "ground": g} for s, g in zip(stores, (_SAND, _GRANITE, _GRANITE), strict=True)]
    return _against_volumes("Sphere", [SPHERE, *designs], 100)


def covered_hemispheres() -> Iterator[Agreement]:
    shallow = {"shape": "hemisphere", "radius": 25, "cover_depth": 1}
    small = {"shape": "hemisphere", "radius": 6, "cover_depth": 1.5}
    designs = [
        COVERED,
        COVERED | {"ground": _GRANITE, "store": shallow, "deep_ground_temperature": 8},
        SPHERE | {"store": small, "ground": _SAND},
        SPHERE | {"store": small | {"lid_u_value": 0.15, "wall_u_value": 0.5}},
    ]
    return _against_volumes("Covered hemisphere", designs, 100)


def hourly_runs() -> Iterator[Agreement]:
    return _against_volumes("Hourly weather, both shapes", [by_hours(SPHERE, 45), by_hours(COVERED, -35)], 5)


def dumping() -> Iterator[Agreement]:
    inputs = by_hours(SPHERE, 45)
    inputs |= {"collector_area_per_house": 60, "store": {"radius": 6, "max_temperature": 35}}
    ends = Twin(inputs).march(6, ceiling=35)
    means = (np.append(inputs["deep_ground_temperature"], ends[:-1]) + ends) / 2
    ours = calculate(inputs, startup={"years": 6})["tables"]["startup"]["store_temperature"]
    gaps = _by_month(means, np.tile(_FROM_JULY, 6)) - ours
    yield Agreement.of(
        "Hourly start-up with dumping", f"{_VOLUMES}, stepped with a thermostat", gaps, _VOLUMES_LIMIT, "K"
    )


def cooling_sphere() -> Iterator[Agreement]:
    """Warm water left alone in the ground. The Laplace transform has two roots, which give Faddeeva functions."""
    gaps = []
    for radius in (0.5, 5, 100):
        idle = {"house_ua": 0, "collector_area_per_house": 0, "store": {"radius": radius}}
        ours = calculate(SPHERE | idle, startup={"years": 100, "temperature": 95})["tables"]["startup"]
        water, steady = 4.187e6 * 4 / 3 * np.pi * radius**3, 4 * np.pi * 1.3 * radius
        one, other = np.roots([water, -steady * radius / np.sqrt(1.3 / 2.25e6), steady]).astype(complex)
        times = np.append(0, np.cumsum(np.tile(_FROM_JULY, 100))) * DAY
        decays = other * wofz(1j * one * np.sqrt(times)) - one * wofz(1j * other * np.sqrt(times))
        rise = (1 - decays / (other - one)).real / steady
        gaps.append(_worst(15 + 80 * water * np.diff(rise) / np.diff(times), ours["store_temperature"]))
    yield Agreement.of("A sphere cooling by 80 K for 100 years", "closed form", gaps, 1e-3, "K")


COMPARISONS = (computed_cases, thesis_statements, spheres, covered_hemispheres, hourly_runs, dumping, cooling_sphere)


def agreements() -> list[Agreement]:
    mixed = [agreement for comparison in COMPARISONS for agreement in comparison()]
    return [*mixed, *storage_layered.second_model(), *storage_layered.random_plants(200)]


if __name__ == "__main__":
    show(agreements())
