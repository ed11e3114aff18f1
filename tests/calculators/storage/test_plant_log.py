"""A plant's log gives the same series however it was saved, and what cannot be read is named by its line."""

import datetime as dt
import json
import tomllib
from unittest.mock import ANY

import pytest
from pytest import approx

from benchmarks.validation.store_replay import DRONNINGLUND, MEASURED
from calculators import InputError
from calculators.number_lists import read_with_gaps
from calculators.quantities import TEMPERATURE
from calculators.storage.replay.log.filling import PLANT_LOG
from tests.shared_files import ROOT

LOGS = ROOT / "fixtures" / "examples" / "logs"
FORM = tomllib.loads((LOGS / "tank.toml").read_text())
HEADINGS = "Time;Air [°C];Charge flow [m³/h];Charge inlet [°C];T 2,5 m [°C]"
VALUES = [f"{5 + n},5;{36 * n};80;{'' if n == 1 else f'4{n},25'}" for n in range(4)]
START = dt.datetime(2024, 3, 1, 22)


def log(stamp="{:%d.%m.%Y %H:%M}", headings=HEADINGS, values=VALUES, start=START, minutes=60):
    times = (start + dt.timedelta(minutes=minutes * n) for n in range(len(values)))
    rows = (
        f"{stamp(time) if callable(stamp) else stamp.format(time)};{row}"
        for time, row in zip(times, values, strict=True)
    )
    return "\n".join([headings, *rows]) + "\n"


def read(text, form=FORM, **uses):
    return PLANT_LOG.read(text, form, PLANT_LOG.columns(text, form, uses))


def one_column(heading, cells, **more):
    return read(log(headings=f"Time;{heading}", values=cells, **more)).inputs


def reordered(text, *order):
    lines = text.splitlines()
    return "\n".join(lines[index] for index in order)


@pytest.mark.parametrize(
    "text",
    [
        log(),
        log().replace(",", ".").replace(";", ","),
        log().replace(";", "\t"),
        "\n".join(",".join(f'"{cell}"' for cell in line.split(";")) for line in log().splitlines()),
        "sep=;\nPlant;North\nExported;02.03.2024;;;\n\n" + log() + ";;;;\nMean;7;54;80;42\n",
        log(headings="Time;Air;Charge flow;Charge inlet;T 2,5 m\n;°C;m3/h;degC;°C"),
        log(headings="timestamp;T_amb_C;charge_flow_m3_h;charge_T_in_C;T_250cm_C"),
        log(headings="Zeit;Außentemperatur (°C);Beladung Durchfluss in m³/h;Beladung Vorlauf / °C;Fühler 2,5m (°C)"),
        log("{:%Y-%m-%dT%H:%M:%S}+01:00"),
        log("{:%m/%d/%Y %I:%M %p}"),
        log("{:%d/%m/%y %H:%M}"),
        log("{:%d-%b-%Y %H:%M:%S}"),
        log("{:%Y%m%d%H%M}"),
        log("{0:%d.%m.%Y};{0:%H:%M}", "Date;" + HEADINGS),
        log().replace("02.03.2024 00:00", "01.03.2024 24:00"),
        log(lambda time: f"{time + dt.timedelta(seconds=time.hour % 3):%Y-%m-%d %H:%M:%S}"),
        log(lambda time: f"{(time - dt.datetime(1899, 12, 30)) / dt.timedelta(1):.6f}".replace(".", ",")),
        log(lambda time: round((time - dt.datetime(1970, 1, 1)).total_seconds())),
        log(lambda time: (time - START).seconds // 3600, HEADINGS.replace("Time", "Time [h]")),
        log("1", HEADINGS.replace("Time", "Status")),
        log(start=dt.datetime(2024, 3, 31, 0)).replace(" 03:", " 04:").replace(" 02:", " 03:"),
        log(start=dt.datetime(2024, 10, 27, 1)).replace(" 03:", " 02:").replace(" 04:", " 03:"),
        reordered(log(), 0, 4, 3, 2, 1),
        reordered(log(), 0, 1, 2, 0, 2, 3, 4),
        log().replace("80;\n", "80;-999\n"),
        log().replace("80;\n", "80;#N/A\n"),
        log().replace("80;\n", "80\n"),
        log().replace(";36;", ";;"),
    ],
)
def test_however_it_was_saved(text):
    inputs = read(text).inputs
    assert (inputs["time_step"], inputs["air_temperature"]) == (3600, [5.5, 6.5, 7.5, 8.5])
    assert inputs["circuits"][0] == FORM["circuits"][0] | {"flow": [0, 10, 20, 30], "inlet_temperature": [80] * 4}
    assert inputs["sensors"] == [{"name": ANY, "height": 2.5, "measured": [40.25, None, 42.25, 43.25]}]


@pytest.mark.parametrize(
    ("heading", "cells", "circuit", "expected"),
    [
        ("Flow 2 [gpm]", ["100", "0"], 1, {"flow": [6.30902, 0]}),
        ("Flow [m³]", ["36", "18"], 0, {"flow": [10, 5]}),
        ("Flow", ["3,6 m³/h", "7,2 m³/h"], 0, {"flow": [1, 2]}),
        ("Flow [l/s]", ["100", "-0,1"], 0, {"flow": [100, 0]}),
        ("Charge [kW]", ["1.250,5", "1.200"], 0, {"power": [1_250_500, 1_200_000]}),
        ("Discharge power (MW)", ["1,5", "0"], 1, {"power": [-1.5e6, 0]}),
        ("Discharge power (MW)", ["-1,5", "0"], 1, {"power": [-1.5e6, 0]}),
        ("Heat out [kWh]", ["5", "2"], 1, {"power": [-5000, -2000]}),
        ("Heat in [MWh]", [str(900 + 2 * n) for n in range(12)], 0, {"power": [2e6] * 12}),
    ],
)
def test_flows_and_heat_in_their_units_go_to_the_circuit_that_suits(heading, cells, circuit, expected):
    assert one_column(heading, cells)["circuits"][circuit] == FORM["circuits"][circuit] | expected


def test_fahrenheit_and_feet():
    [sensor] = one_column("T 10 ft (°F)", ["212", "68"])["sensors"]
    assert sensor == {"name": "T 10 ft (°F)", "height": approx(3.048), "measured": [100, 20]}


def test_minutes_are_gathered_with_the_inlet_weighted_by_its_flow():
    inputs = one_column("Flow [kg/s];Inlet [°C]", ["1;40", "3;80", "0;", "0;20"], minutes=5)
    assert (inputs["time_step"], inputs["circuits"][0]["flow"]) == (600, [2, 0])
    assert inputs["circuits"][0]["inlet_temperature"][0] == 70


def test_the_user_says_what_tags_mean_and_is_told_what_is_missing():
    text = log(headings="Time;TT1;FT2 [m³/h];TT3;TT4")
    assert PLANT_LOG.guess(text, FORM) == {"TT1": "none", "FT2 [m³/h]": "flow_1", "TT3": "none", "TT4": "none"}
    stale = FORM | {"air_temperature": [1] * 9, "initial_temperature": 30}
    filling = read(text, stale, TT3="inlet_temperature_1", TT4="sensor")
    assert filling.inputs["air_temperature"] is None
    assert "initial_temperature" not in filling.inputs
    for words in ("no air temperature", "no flow or heat for circuit 2", "'TT4' names no height", "Without a unit"):
        assert any(words in note for note in filling.notes)
    for uses, words in (({"TT9": "sensor"}, "no column 'TT9'"), ({"TT1": "air"}, "air_temperature")):
        with pytest.raises(InputError, match=words):
            read(text, **uses)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (log().replace(";72;", ";7x;"), "Line 4, column 'Charge flow [m³/h]': '7x' is not a number"),
        (log().replace(";72;", ";-72;"), "Line 4, column 'Charge flow [m³/h]': The flow is negative"),
        (log().replace("42,25", "422,5"), "Line 4, column 'T 2,5 m [°C]': 422.5 °C is impossible"),
        (log().replace("02.03.2024 00:00", "noon"), "Line 4: 'noon' is no time stamp"),
        (log().replace("02.03.2024 00", "32.03.2024 00"), "Line 4: There is no date '32.03.2024'"),
        (log().replace("2024 01:00", "2024 00:00"), "Line 5: Its time is also that of line 4"),
        (log().replace("2024 01:00", "2024 01:30"), "Line 5: Its time falls between"),
        (log().replace("2024 01:00", "2042 01:00"), "Line 5: Its time is 6,574 days from that of line 4"),
        (log().replace("2024 01:00", "2024 09:00"), "Line 5, column 'Air [°C]': Values are missing for 8 hours before"),
        (log(minutes=7 * 1440), "Line 3: The rows are 7 days apart"),
        (log().replace("42,25", "42;25"), "Line 4: It has 6 cells, but there are 5 headings"),
        (log().replace("m³/h", "bar"), "is in 'bar', which is no unit of flow"),
        (log(headings="Time;Charge [kW]", values=["800", "1.200"]), "Line 3, column 'Charge [kW]': Is 1.200 meant as"),
        (log(headings=""), "Line 2: The columns have no headings"),
        (log(values=VALUES[:1]), "at least two rows"),
        (HEADINGS, "no rows of numbers"),
    ],
)
def test_refusals_name_the_line(text, message):
    with pytest.raises(InputError) as refusal:
        read(text)
    assert message in str(refusal.value)


def test_a_real_plants_table_gives_the_series_that_were_prepared_from_it():
    if not DRONNINGLUND.exists():
        pytest.skip("Dronninglund's measurements are absent; THERMOSERVER_TEST_DATA names their folder")
    prepared = json.loads(DRONNINGLUND.read_bytes())
    inputs = read((MEASURED / "dronninglund_2014_daily.csv").read_text(), prepared).inputs
    assert (inputs["time_step"], inputs["air_temperature"]) == (86_400, approx(prepared["air_temperature"], abs=0.11))
    # The two files were rounded separately.
    assert inputs["sensors"] == [
        each | {"name": ANY, "measured": approx(each["measured"], abs=0.011)} for each in prepared["sensors"]
    ]
    assert inputs["circuits"][0]["power"] == approx(prepared["circuits"][0]["power"], abs=210)  # half of 0.01 MWh a day


def test_a_pasted_column_keeps_its_gaps():
    assert read_with_gaps("T (°F)\n\n68\n–\nNaN\n212\n\n", TEMPERATURE) == [None, 20, None, None, 100, None]
    assert read_with_gaps("–; 1,5; –", TEMPERATURE) == [None, 1.5, None]


def test_the_command_joins_a_log_to_its_store(commands):
    files = str(LOGS / "tank.toml"), "--data", str(LOGS / "tank.csv")
    run = commands.json("run", "store-replay", *files, "--column", "T 6 m [°C]=none", "--set", "store.depth=13")
    assert [sensor["height"] for sensor in run["inputs"]["sensors"]] == [1, 11]
    assert (run["inputs"]["store"]["depth"], len(run["inputs"]["air_temperature"])) == (13, 48)
    assert "Read 48 steps of 1 hour from 7 of 8 columns." in [each["message"] for each in run["result"]["warnings"]]
