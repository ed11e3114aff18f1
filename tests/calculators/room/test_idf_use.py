import json
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import calculators
from benchmarks.validation import room_cases
from benchmarks.validation.ordinary_rooms import ROOMS
from calculators import InputError, registry
from tests.calculators.room.idf_texts import SIDES, inputs_of, job_of, said, study, surfaces, window
from tests.shared_files import sample

WORK = [0] * 8 + [0.5] + [1] * 8 + [0] * 7
THERMOSTAT = """Schedule:Constant, Warm, , 20; Schedule:Constant, Cool, , 26; Schedule:Constant, Dual, , 4;
ThermostatSetpoint:DualSetpoint, Both, Warm, Cool; ThermostatSetpoint:SingleHeating, Heat, Warm;
ZoneControl:Thermostat, T, Study, Dual, ThermostatSetpoint:DualSetpoint, Both, ThermostatSetpoint:SingleHeating, Heat;
"""
DAYS = f"""Schedule:Day:Hourly, Idle, ; Schedule:Day:Hourly, Hours, , {", ".join(map(str, WORK))};
Schedule:Day:Interval, Spans, , No, 08:30, 0, Until: 17:00, 1, 24:00, 0;
Schedule:Day:List, Halves, , No, 30{", 0" * 17}{", 1" * 17}; Schedule:Year, Plan, , Week, 1, 1, 12, 31;"""
PEOPLE = "Schedule:Constant, Sitting, , 120; People, Staff, Study, On, Area/Person, , , 10, 0.4, 0.6, Sitting;"


def power_of(schedules):
    return inputs_of(study(schedules + "ElectricEquipment, Kit, Study, Plan, , 1;"))["gains"][0]["power"]


@pytest.mark.parametrize(
    "schedules",
    [
        "Schedule:Compact, Plan, , Through: 12/31, For: Weekdays SummerDesignDay, Until: 08:30, 0, Until: 17:00, 1,"
        "Until: 24:00, 0, For: AllOtherDays, Until: 24:00, 0;",
        "Schedule:Compact, Plan, , THROUGH 31 Dec, For Saturday Sunday Holidays, Until 24:00, 0, For: AllOtherDays,"
        "Interpolate: Average, Until:8:30, 0, Until: 17:00, 1, Until: 24:00, 0;",
        DAYS + "Schedule:Week:Daily, Week, Idle, Hours, Spans, Halves, Hours, Spans, Idle, Hours;",
        DAYS + "Schedule:Week:Compact, Week, For: Weekends, Idle, AllOtherDays, Spans;",
    ],
    ids=range(4),
)
def test_a_working_week_in_each_spelling(schedules):
    assert power_of(schedules) == {"weekday": WORK, "weekend": 0}


def test_seasons_and_saturdays_make_a_year_of_hours():
    text = (
        "Schedule:Compact, Plan, , Through: 1/31, For: Saturday, Until: 24:00, 2, For: AllOtherDays, Until: 24:00, 1,"
    )
    days = np.reshape(power_of(text + "Through: 12/31, For: AllDays, Until: 24:00, 3;"), (365, 24))[:, 0]
    assert (days[:8].tolist(), days[30], days[31], days[-1]) == ([1, 1, 1, 1, 1, 2, 1, 1], 1, 3, 3)


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ("Through: 6/30, For: AllDays, Until: 24:00, 1", "must reach through 12/31"),
        ("Through: 13/31, For: AllDays, Until: 24:00, 1", "no month and day"),
        ("Through: 12/31, For: Workdays, Until: 24:00, 1", "names no kind of day"),
        ("Through: 12/31, Until: 24:00, 1", "“For:” is expected"),
        ("Through: 12/31, For: AllDays, Until: 9:00, 1, Until: 8:00, 0", "A later time"),
    ],
)
def test_a_faulty_schedule_is_refused(fields, words):
    with pytest.raises(InputError, match=f"Schedule:Compact 'Plan'.*{words}"):
        power_of(f"Schedule:Compact, Plan, , {fields};")


def test_gains_are_the_sensible_heat_that_stays():
    more = """ZoneList, All, Study; Lights, Lamps, All, On, Watts/Area, , 10, , 0.2, 0.4, 0.2;
    GasEquipment, Hob, Study, On, Watts/Person, , , 100, 0.1, 0.3, 0.3; OtherEquipment, Ice, None, Study, On, , -50;"""
    gains = inputs_of(study(PEOPLE + more))["gains"]
    assert [tuple(gain.values()) for gain in gains] == [
        *(("Staff", 288, 0.4), ("Lamps", 320, 0.75), ("Hob", 240, 0.5), ("Ice", -50, 0))
    ]
    seated = inputs_of(study(PEOPLE.replace("0.6, Sit", "autocalculate, Sit")))["gains"][0]["power"] / 4
    assert 70 <= seated <= 76  # ASHRAE's table has 70 W of 115 and 75 W of 130, at 24 °C


def test_a_load_on_a_space_counts_its_floor_alone():
    halves = {
        n: ("Floor", [(x, 0, 0), (x, 5, 0), (end, 5, 0), (end, 0, 0)]) for n, x, end in (("A", 0, 2), ("B", 2, 8))
    }
    more = surfaces({"A": halves["A"]}, space=" Nook,") + surfaces({"B": halves["B"]}, space=" Rest,")
    more += "Space, Nook, Study; Space, Rest, Study; Lights, Lamps, Nook, On, Watts/Area, , 10;"
    inputs = inputs_of(study(more, sides={name: side for name, side in SIDES.items() if name != "Base"}))
    assert (inputs["gains"][0]["power"], inputs["box"]["length"]) == (100, 8)


@pytest.mark.parametrize(
    ("fields", "flow"),
    [
        ("Flow/Zone, 0.02", 0.02),
        ("Flow/Area, , 0.001", 0.04),
        ("Flow/ExteriorWallArea, , , 0.001", 0.078),
        ("Flow/ExteriorArea, , , 0.001", 0.158),
        ("AirChanges/Hour, , , , 0.6", 0.02),
        ("Flow/Zone, 0.02, , , , 0, 0, 0.25", 0.02 * 27**0.14 * (1.5 / 370) ** 0.22),
    ],
)
def test_infiltration_by_each_method(fields, flow):
    inputs = inputs_of(study(f"ZoneInfiltration:DesignFlowRate, Leaks, Study, On, {fields};"))
    assert inputs["infiltration"] == approx(flow * 3600 / 120, abs=1e-6)


def test_ventilation_and_an_ideal_system():
    more = """ZoneVentilation:DesignFlowRate, Sash, Study, On, Flow/Person, , , 0.01, , , , , , , , , 24;
    ZoneHVAC:EquipmentConnections, Study, Kit; DesignSpecification:OutdoorAir, Fresh, Sum, 0.005, 0.001;
    ZoneHVAC:EquipmentList, Kit, SequentialLoad, ZoneHVAC:IdealLoadsAirSystem, Ideal; Schedule:Constant, Off, , 0;
    ZoneHVAC:IdealLoadsAirSystem, Ideal, , In, , , , , , , LimitCapacity, , 900, , , , , Off, , , , Fresh, , , ,
        Sensible, 0.8;"""
    inputs = inputs_of(study(PEOPLE + THERMOSTAT + more))
    assert inputs["ventilation"] == [
        {"name": "Ideal", "flow": 0.06, "measured_at": 20, "heat_recovery": 0.8},
        {"name": "Sash", "flow": 0.04, "above": 24},
    ]
    assert (inputs["heating"], inputs.get("cooling")) == ({"setpoint": 20, "capacity": 900}, None)


def test_thermostats_follow_their_control_type():
    types = "Schedule:Compact, Dual, , Through: 12/31, For: AllDays, Until: 6:00, 0, Until: 12:00, 1, Until: 24:00, 4;"
    inputs = inputs_of(study(THERMOSTAT.replace("Schedule:Constant, Dual, , 4;", types)))
    assert inputs["heating"]["setpoint"] == [None] * 6 + [20] * 18
    assert inputs["cooling"]["setpoint"] == [None] * 12 + [26] * 12
    template = inputs_of(
        study("HVACTemplate:Thermostat, T, , 19, , 25; HVACTemplate:Zone:IdealLoadsAirSystem, Study, T;")
    )
    assert (template["heating"], template["cooling"]) == ({"setpoint": 19}, {"setpoint": 25})


def test_the_site():
    more = f"""Building, B, 0, City; Site:GroundReflectance{", 0.6, 0.2, 0.1" * 4};
    SizingPeriod:DesignDay, Cold, 1, 21, WinterDesignDay, -12, 0{"," * 10} 3;
    SizingPeriod:DesignDay, Hot, 7, 21, SummerDesignDay, 31, 11{"," * 10} 2{"," * 5} ASHRAETau, , , 0.4, 2.3;"""
    inputs = inputs_of(study(more))
    assert (inputs["terrain"], inputs["ground_reflectance"]) == ("city", 0.3)
    hot = {"month": 7, "temperature": 31, "daily_range": 11, "wind_speed": 2, "beam_depth": 0.4, "diffuse_depth": 2.3}
    assert inputs["design_days"] == {"heating": {"month": 1, "temperature": -12, "wind_speed": 3}, "cooling": [hot]}


def test_what_is_left_out_is_listed():
    more = """ZoneMixing, Draught, Study, On; MaterialProperty:PhaseChange, Brick; Output:Variable, *, X;
    Schedule:File, Metered, , meter.csv; Lights, Lamps, Study, Metered, , 100; ZoneMixing, Far, Elsewhere, On;
    DesignSpecification:OutdoorAir, Fresh, Flow/Zone, , , 0.05; Sizing:Zone, Study, , , , , , , , , Fresh;"""
    job = job_of(study(THERMOSTAT + more))
    for words in ("ZoneMixing 'Draught'", "PhaseChange 'Brick'", "Lights 'Lamps'", "'Metered'", "up to 0.05 m³/s"):
        assert words in said(job, "warning")
    assert "'Far'" not in said(job)
    assert "Output:Variable (1)" in said(job, "note")
    assert "gains" not in job.inputs
    assert {warning.code for warning in job.warnings} <= registry.get("room").warning_titles.keys()


@pytest.mark.parametrize("case", ["600", "900"])
def test_the_idf_of_a_standard_case_gives_that_case(case):
    sample("weather/725650TYCST.epw")
    job = job_of((room_cases.REFERENCE / f"case{case}.idf").read_text())
    expected = calculators.calculate("room", inputs := room_cases.inputs(case))
    result = calculators.calculate("room", {**job.inputs, "climate": inputs["climate"]})
    numbers = {name: value for name, value in expected.values.items() if isinstance(value, float)}
    assert {"heating_energy", "peak_cooling"} <= numbers.keys()
    assert {name: result.values[name] for name in numbers} == approx(numbers, rel=1e-6)
    assert [warning.code for warning in result.warnings] == [warning.code for warning in expected.warnings]
    assert not said(job, "warning")


def test_a_cavity_written_as_air_runs_quietly():
    text = study(THERMOSTAT + "Material, Air, Smooth, 0.1, 0.667, 1.25, 1000;").replace(
        "Brick, Felt", "Brick, Air, Felt"
    )
    room = registry.get("room")
    result = calculators.calculate("room", {**inputs_of(text), "climate": room.examples[0].inputs["climate"]})
    assert not [warning for warning in result.warnings if "density" in warning.message]


_TEXTS = [ROOMS[2].idf, ROOMS[3].idf, study(window() + PEOPLE + THERMOSTAT)]
_SLIPS = st.sampled_from(["", "0", "-1", "1e11", "1e-300", "1e400", "x", ",", ";", "\0", "autocalculate", "Until: 99"])


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.sampled_from(_TEXTS), st.randoms(use_true_random=False), st.lists(_SLIPS, min_size=1, max_size=4))
def test_any_damage_gives_inputs_or_a_refusal(text, random, slips):
    parts = re.split("([,;])", text)
    for slip in slips:
        parts[2 * random.randrange(len(parts) // 2)] = slip
    try:
        jobs = registry.get("room").parse_text("".join(parts))
    except InputError as error:
        assert all(problem.message for problem in error.problems)
    else:
        assert json.dumps([job.inputs for job in jobs], allow_nan=False)
