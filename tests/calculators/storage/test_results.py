import numpy as np
import pytest

from calculators.records.climate import DAYS_IN_MONTH
from calculators.storage.examples import GAZIANTEP, HUNDRED_HOUSES, ONE_HOUSE
from tests.calculators.storage.designs import CITIES, assumed, codes, monthly, run

ISTANBUL = CITIES[3]
SOUTHERN = {"latitude": -37.1} | {
    name: np.roll(GAZIANTEP[name], 6).tolist() for name in ("air_temperature", "irradiance", "ground_reflectance")
}
NORTHERN = {"latitude": 62, "air_temperature": [-5, -5, 0, 5, 10, 15, 17, 15, 10, 5, 0, -3]} | {
    "irradiance": [10, 35, 90, 160, 220, 240, 225, 170, 100, 45, 14, 5]
}


def test_defaults_follow_the_climate():
    defaults = assumed(run(climate=NORTHERN))
    assert defaults["heating_months"] == [1, 2, 3, 4, 5, 9, 10, 11, 12]
    assert defaults["deep_ground_temperature"] == pytest.approx(
        np.average(NORTHERN["air_temperature"], weights=DAYS_IN_MONTH)
    )
    assert (defaults["collector_tilt"], defaults["climate.ground_reflectance"]) == (62, [0.2] * 12)
    assert not defaults.keys() & {"hot_water_temperature", "sky_model", "store.biot"}


def test_the_southern_hemisphere_mirrors_the_northern():
    # The earth is 7 % nearer the sun in the southern summer, and the months differ in length.
    north, south = run(startup={"years": 1}), run(climate=SOUTHERN, startup={"years": 1})
    assert assumed(south)["heating_months"] == [5, 6, 7, 8, 9, 10]
    assert np.roll(monthly(south), 6) == pytest.approx(monthly(north), abs=1.5)
    first_year = [result.tables["startup"]["store_temperature"] for result in (north, south)]
    assert first_year[0] == pytest.approx(first_year[1], abs=1.5)


def test_the_saving_is_against_the_same_design_without_collectors():
    design, bare = (
        run(deep_ground_temperature=15).values,
        run(deep_ground_temperature=15, collector_area_per_house=0).values,
    )
    assert design["electricity_saved_by_solar"] == pytest.approx(bare["heat_pump_energy"] - design["heat_pump_energy"])
    assert bare["renewable_fraction"] == pytest.approx(0.63, abs=0.005)
    assert (bare["electricity_saved_by_solar"], bare["collector_efficiency"]) == (0, None)


def test_undefined_ratios_are_null():
    idle = run(heating_months=[], collector_area_per_house=0)
    ratios = "seasonal_cop", "renewable_fraction", "solar_ratio", "work_ratio", "load_ratio", "loss_ratio"
    assert [idle.values[name] for name in ratios] == [None] * 6
    assert idle.tables["monthly"]["cop"] == idle.tables["monthly"]["collector_efficiency"] == [None] * 12
    direct = run(collector_area_per_house=300).values
    assert (direct["heat_pump_energy"], direct["seasonal_cop"], direct["renewable_fraction"]) == (0, None, 1)


def test_under_a_cover_the_deep_ground_plays_no_part():
    cold, warm = (run(HUNDRED_HOUSES, deep_ground_temperature=deep) for deep in (0, 30))
    assert monthly(cold) == pytest.approx(monthly(warm), abs=1e-5)


def test_the_lid_loses_by_its_u_value():
    values = run(HUNDRED_HOUSES, store=HUNDRED_HOUSES["store"] | {"lid_u_value": 0.2}).values
    excess = values["mean_store_temperature"] - 14.527
    assert values["lid_loss_energy"] == pytest.approx(0.2 * np.pi * 25**2 * excess * 8.76, rel=1e-3)


def test_wall_insulation_is_in_series_with_the_ground():
    values = run(store={"radius": 5, "wall_u_value": 0.2}, deep_ground_temperature=10).values
    resistance = 1 / (4 * np.pi * 1.3 * 5) + 1 / (0.2 * 4 * np.pi * 5**2)
    assert values["loss_energy"] == pytest.approx((values["mean_store_temperature"] - 10) / resistance * 8.76)


@pytest.mark.parametrize("base", [ONE_HOUSE, HUNDRED_HOUSES], ids=["sphere", "hemisphere"])
def test_heat_is_dumped_only_to_hold_the_limit(base):
    def limited(limit):
        store = base["store"] | {"max_temperature": limit}
        return run(base, collector_area_per_house=100, store=store, startup={"years": 8})

    held, free = limited(45), limited(None)
    assert held.values["max_store_temperature"] == pytest.approx(45, abs=0.05)
    assert max(*monthly(held), *held.tables["startup"]["store_temperature"]) < 45 + 1e-5
    assert held.values["dumped_energy"] > 0 == free.values["dumped_energy"]
    assert not monthly(held, "dumped_power")[monthly(held) < 38].any()
    assert monthly(limited(150)) == pytest.approx(monthly(free), abs=1e-5)


def test_the_settling_year_is_the_first_from_which_every_month_is_near_the_cycle():
    result = run(startup={"years": 40, "first_month": 3, "tolerance": 0.8})
    gaps = np.abs(np.reshape(result.tables["startup"]["store_temperature"], (40, 12)) - np.roll(monthly(result), -2))
    year = result.values["settling_year"]
    assert gaps[year - 1 :].max() <= 0.8 < gaps[year - 2].max()
    short = run(startup={"years": year - 1, "first_month": 3, "tolerance": 0.8})
    assert short.values["settling_year"] is None
    assert "not_settled" in codes(short)


@pytest.mark.parametrize("base", [ONE_HOUSE, HUNDRED_HOUSES], ids=["sphere", "hemisphere"])
@pytest.mark.parametrize("month", [2, 9])
def test_the_cross_section_shows_what_probes_read(base, month):
    radius, section = base["store"]["radius"], run(base, section_month=month).tables["section"]
    across, down = (section["left"] + section["right"]) / 2, (section["top"] + section["bottom"]) / 2
    distance, angle = np.hypot(across, down) - radius, np.degrees(np.arctan2(np.abs(across), down))
    cells = np.random.default_rng(month).choice(np.flatnonzero((distance > 0) & (angle < 83)), 20)
    probed = run(base, probes=[{"distance": distance[cell], "polar_angle": angle[cell]} for cell in cells])
    readings = [probed.tables["ground"][f"probe_{number}"][month - 1] for number in range(1, 21)]
    assert section["temperature"][cells] == pytest.approx(readings, abs=0.3)
    assert section["temperature"][(distance < 0) & (angle < 83)] == pytest.approx(monthly(probed)[month - 1], abs=0.01)


def test_a_probe_on_the_wall_reads_the_store_and_a_far_one_the_air_s_mean():
    result = run(HUNDRED_HOUSES, probes=[{"distance": 0, "polar_angle": 40}, {"distance": 1000}])
    assert result.tables["ground"]["probe_1"] == pytest.approx(monthly(result), abs=1e-3)
    assert result.tables["ground"]["probe_2"] == pytest.approx(14.527, abs=0.05)


def test_the_base_design_has_no_warning():
    assert codes(run()) == set()


@pytest.mark.parametrize(
    ("code", "changes"),
    [
        ("freezing", {"collector_area_per_house": 0}),
        ("freezing", HUNDRED_HOUSES | {"startup": {"years": 1, "first_month": 12, "temperature": 5}}),
        ("near_freezing", {"collector_area_per_house": 7}),
        ("boiling", {"collector_area_per_house": 900, "store": {"radius": 2, "wall_u_value": 0.1}}),
        ("near_boiling", {"collector_area_per_house": 900, "store": {"radius": 2, "max_temperature": 95}}),
        ("heat_dumped", {"store": {"radius": 5, "max_temperature": 30}}),
        ("limit_exceeded", {"house_ua": 0, "store": {"radius": 5, "max_temperature": 10}}),
        ("clearness_out_of_range", {"climate": ISTANBUL}),
        ("high_latitude", {"climate": NORTHERN}),
        ("snow_in_summer", {"climate": SOUTHERN | {"ground_reflectance": GAZIANTEP["ground_reflectance"]}}),
        ("unheated_months", {"climate": SOUTHERN, "heating_months": [1, 2, 3, 4, 11, 12]}),
        ("coarse_steps", {"store": {"radius": 1.5}}),
        ("no_load", {"heating_months": []}),
        ("high_cop", {"collector_area_per_house": 50}),
        ("nominal_saving", HUNDRED_HOUSES),
        ("deep_sphere", {"store": {"radius": 23.2}}),
        ("insulated_surface", {"store": {"shape": "hemisphere", "radius": 6}}),
        ("insulated_lid", {"store": {"shape": "hemisphere", "radius": 6, "polar_angle": 85, "biot": 12}}),
        ("thick_cover", {"store": {"shape": "hemisphere", "radius": 6, "cover_depth": 1.8}}),
        ("deep_temperature_unused", HUNDRED_HOUSES | {"deep_ground_temperature": 10}),
        ("small_store", {"houses": 100}),
    ],
)
def test_warnings(code, changes):
    assert code in codes(run(**changes))


def test_megajoules_typed_as_watts_are_pointed_out():
    climate = GAZIANTEP | {"irradiance": [watts * 0.0864 for watts in GAZIANTEP["irradiance"]]}
    assert any("unit of climate.irradiance" in warning.message for warning in run(climate=climate).warnings)


@pytest.mark.parametrize("lid", [0, 400])
def test_the_energy_balance_holds_where_almost_no_heat_flows(lid):
    dark = GAZIANTEP | {"irradiance": [0] * 12}
    result = run(
        climate=dark, house_ua=0.01, store={"shape": "hemisphere", "radius": 350, "biot": 50, "lid_u_value": lid}
    )
    assert result.values["mean_store_temperature"] == pytest.approx(14.527, abs=1e-3)


@pytest.mark.parametrize(
    ("store", "volume"),
    [
        ({"radius": 5}, 4 / 3 * np.pi * 125),
        ({"shape": "hemisphere", "radius": 6, "polar_angle": 90}, 2 / 3 * np.pi * 216),
        ({"shape": "hemisphere", "radius": 6, "cover_depth": 1}, 2 / 3 * np.pi * 36 * 5),
    ],
)
def test_a_size_by_volume_is_the_same_store(store, volume):
    by_volume = run(store=store | {"radius": None, "volume": volume}).illustrated()
    assert by_volume.values == pytest.approx(run(store=store).values)
    assert by_volume.tables["store"]["radius"] == pytest.approx([store["radius"]])


def test_the_solar_fraction_counts_no_heat_from_the_ground():
    warm, cold = run().values, run(collector_area_per_house=5).values
    assert warm["solar_fraction"] == pytest.approx(
        (warm["solar_energy"] - warm["loss_energy"]) / warm["heating_energy"]
    )
    assert cold["loss_energy"] < 0
    assert cold["solar_fraction"] == pytest.approx(cold["solar_energy"] / cold["heating_energy"])
