import numpy as np
import pytest
from pytest import approx

from benchmarks.validation.clear_year import clear_year
from calculators import CalculationError
from calculators.physics.glazing import gases, iso15099, nusselt
from materials.formats import read
from tests.calculators.glazing.units import CLEAR, GAP, LOW_E, calculate, flipped, measured, warnings_of
from tests.shared_files import sample

CLIMATE = clear_year(latitude=45, longitude=15, utc_offset=1)


def test_a_mixture_of_argon_and_air():
    properties = gases.Fills(np.array([[0.1, 0.9, 0, 0]])).at(np.array([[283.15]]))
    assert np.ravel(properties) == approx([0.0176008, 2.12945e-5, 558.04, 1.67209], rel=1e-5)


def test_heavier_gases_insulate_better():
    values = [calculate(LOW_E, CLEAR, gaps=[{"width": 0.006, "gas": gas}]).values["u_value"] for gas in gases.NAMES]
    assert values == sorted(values, reverse=True)
    assert calculate(LOW_E, CLEAR, gaps=[{"width": "6 mm", "gas": {"xenon": 1}}]).values["u_value"] == values[-1]


def test_a_narrow_gap_between_mirrors_only_conducts():
    result = calculate(CLEAR | {"back_emissivity": 0}, CLEAR | {"front_emissivity": 0}, gaps=[{"width": 0.002}])
    _, outer, inner, _ = result.tables["faces"]["temperature"]
    conductivity = 2.8733e-3 + 7.76e-5 * ((outer + inner) / 2 + 273.15)
    assert 39 * result.values["u_value"] == approx(conductivity * (inner - outer) / 0.002, rel=1e-5)


def test_every_width_settles_across_the_jumps_of_the_correlation(monkeypatch):
    seen, of_gap = [], nusselt.of_gap
    monkeypatch.setattr(nusselt, "of_gap", lambda rayleigh, *rest: seen.append(rayleigh) or of_gap(rayleigh, *rest))
    narrow, wide = 0.01, 0.04
    for _ in range(30):
        width = (narrow + wide) / 2
        calculate(LOW_E, CLEAR, gaps=[{"width": width}], angles=[0])
        narrow, wide = (width, wide) if seen[-1][0, 0] < 5e4 else (narrow, width)
    assert seen[-1][0, 0] == approx(5e4)


def test_the_room_film_facing_straight_down():
    assert nusselt.of_room(np.array([1e10]), 180) == approx(58)


def test_own_conditions_are_used_and_named():
    nfrc, same, mild = (
        calculate(CLEAR, CLEAR, gaps=[GAP], conditions=conditions)
        for conditions in ("nfrc", {}, {"outside_temperature": "41 °F", "wind_speed": 1, "summer_wind_speed": 0})
    )
    assert same.values == nfrc.values
    assert mild.values["u_value"] < nfrc.values["u_value"]
    assert mild.values["shgc"] > nfrc.values["shgc"]
    assert nfrc.labels["u_value"] == "U-value (centre of glass, NFRC winter)"
    assert mild.labels["u_value"] == "U-value (centre of glass, 5 °C outside, 21 °C inside, wind 1 m/s)"


def test_the_en_estimates_of_one_pane():
    result = calculate(CLEAR, conditions="en")
    values = result.values
    inside = 3.6 + 4.1 * 0.84 / 0.837
    assert values["u_value"] == values["en673_u_value"] == approx(1 / (0.04 + 0.004 + 1 / inside))
    assert values["shgc"] == approx(values["transmittance"] + values["absorptance"] * inside / (25 + inside))
    assert "estimate" in result.labels["u_value"]
    assert "en_estimate" in warnings_of(result)
    assert calculate(CLEAR, tilt=45).values["en673_u_value"] is None


@pytest.mark.parametrize(
    ("files", "gap", "u_value", "g_value"),
    [
        (["913.json", "CLEAR_6.DAT"], {"width": 0.0127}, 2.810, 0.5252),
        (
            ["CSR42_3.afg", "CLEAR_3.DAT", "LOW-E_5.LOF"],
            {"width": 0.01, "gas": {"krypton": 0.9, "air": 0.1}},
            0.67,
            0.4026,
        ),
    ],
)
def test_the_en_estimates_match_figures_worked_separately_from_the_same_formulas(files, gap, u_value, g_value):
    panes = [{"glass": read(sample(f"glass/{file}"))[0]} for file in files]
    for conditions, u_name, g_name in (("en", "u_value", "shgc"), ("nfrc", "en673_u_value", "en410_g_value")):
        values = calculate(*panes, gaps=[gap] * (len(panes) - 1), conditions=conditions).values
        assert values[u_name] == approx(u_value, abs=5e-4)
        assert values[g_name] == approx(g_value, abs=5e-5)


@pytest.mark.parametrize("glasses", [[CLEAR], [LOW_E, CLEAR]])
def test_the_inner_face_mists_at_its_dew_or_frost_point(glasses):
    values = calculate(*glasses, gaps=[GAP] * (len(glasses) - 1)).values
    # Saturation pressures in Pa from steam tables, over ice below 0 °C.
    table = {-10: 259.9, -5: 401.8, 0: 611.2, 10: 1228.1, 15: 1705.6, 20: 2339.2}
    pressure = np.exp(np.interp(values["inner_face_temperature"], list(table), np.log(list(table.values()))))
    assert values["condensation_humidity"] == approx(100 * pressure / 2488.1, rel=3e-3)


def test_a_face_warmer_than_the_room_never_mists():
    assert calculate(CLEAR, conditions={"outside_temperature": 35}).values["condensation_humidity"] == 100


def test_a_coating_on_the_wrong_face_saves_nothing():
    right, wrong = (calculate(pane, CLEAR, gaps=[GAP]).values["u_value"] for pane in (LOW_E, flipped(LOW_E)))
    assert right < 1.8 < 2.6 < wrong


def test_emissivities_come_from_infrared_rows():
    rows = [*np.linspace(0.3, 2.5, 23), 5, 10, 25]
    glass = measured(lambda w: 0.5 * (w < 3), 0.11, lambda w: 0.1 if w < 3 else 0.9, rows, coated_side="back")
    result = calculate(glass | {"thickness": 0.004, "conductivity": 1})
    derived = {a.input.rpartition(".")[2]: a.value for a in result.assumptions}
    assert (derived["front_emissivity"], derived["back_emissivity"]) == approx((0.8403, 0.1175), abs=1e-4)
    assert result.values["u_value"] < 4


def test_without_thermal_data_the_optics_come_back_with_what_u_needs():
    result = calculate(CLEAR, {"refractive_index": 1.52, "kl": 0.1, "thickness": 0.004}, climate=CLIMATE)
    assert result.values["u_value"] is result.values["shgc"] is result.values["solar_gain"] is None
    assert 0.5 < result.values["transmitted_solar"] / result.values["incident_solar"] < result.values["transmittance"]
    needs = warnings_of(result)["no_thermal_results"]
    assert "a gap" in needs
    assert "conductivity, front_emissivity, back_emissivity for pane 2" in needs
    film = calculate(CLEAR | {"infrared_transmittance": 0.1})
    assert "infrared transmittance of 0 for pane 1" in warnings_of(film)["no_thermal_results"]


def test_a_gap_beyond_the_correlations_is_reported():
    assert "Gap 2" in warnings_of(calculate(CLEAR, CLEAR, CLEAR, gaps=[GAP, {"width": 0.3}]))["wide_gap"]


def test_the_year_adds_up_and_a_west_window_peaks_in_the_afternoon():
    result = calculate(LOW_E, CLEAR, gaps=[GAP], climate=CLIMATE, azimuth=270)
    monthly, day, values = result.tables["monthly"], result.tables["peak_day"], result.values
    assert monthly["solar_gain"].sum() == approx(values["solar_gain"])
    assert monthly["beam"] + monthly["sky"] + monthly["ground"] == approx(monthly["solar_gain"])
    hour = values["peak_hour"] % 24
    assert 15 <= hour <= 18
    assert day["solar_gain"][hour] == day["solar_gain"].max() == values["peak_solar_gain"]
    assert values["peak_time"].endswith(f"{hour}:00 to {hour + 1}:00")
    assert {"section", "monthly", "peak_day", "angular", "polarisation"} <= {chart.name for chart in result.charts}


def test_the_hours_of_a_pane_that_is_not_there_are_the_sunlight_on_a_roof():
    nothing = {"refractive_index": 1, "kl": 0, "thickness": 0.004}
    series = calculate(nothing, climate=CLIMATE, tilt=0, sky_model="isotropic").tables["series"]
    assert list(series) == ["hour", "incident", "transmitted"]
    assert series["transmitted"] == approx(series["incident"], rel=1e-3, abs=1)
    assert series["incident"][:3].tolist() == [0, 0, 0]


def test_the_hours_make_up_the_year_and_are_printed_only_on_request():
    result = calculate(LOW_E, CLEAR, gaps=[GAP], climate=CLIMATE, azimuth=270)
    series, values = result.tables["series"], result.values
    assert (series["hour"].tolist(), series.place) == (list(range(8760)), "appendix")
    assert series["solar_gain"].sum() / 1000 == approx(values["solar_gain"])
    assert series["solar_gain"][values["peak_hour"]] == values["peak_solar_gain"]
    assert series["beam"] + series["sky"] + series["ground"] == approx(series["solar_gain"])
    assert series["incident"][: 31 * 24].sum() / 1000 == approx(result.tables["monthly"]["incident"][0])
    assert np.all(series["transmitted"] <= series["solar_gain"])


def test_an_unsettled_balance_fails_its_check(monkeypatch):
    monkeypatch.setattr(iso15099, "_SETTLED", 0.5)
    with pytest.raises(CalculationError, match="heat balance of every face"):
        calculate(LOW_E, CLEAR, gaps=[GAP])
