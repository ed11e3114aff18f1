import json
import subprocess
import sys
import tomllib

import pytest

import calculators
from benchmarks.validation.storage_thesis import starter_record
from calculators import paths
from calculators.physics.ground.periodic import Cycle
from calculators.storage import examples
from calculators.testing import check_calculator
from tests.calculators.starter import find
from tests.calculators.storage.designs import run
from tests.shared_files import ROOT

STORAGE = calculators.registry.get("storage")
EXAMPLES = ROOT / "fixtures" / "examples"


def test_conformance():
    check_calculator(STORAGE)


def test_loading_the_plugin_loads_no_heavy_package():
    program = """
import sys, calculators
calculators.registry.get("storage").describe()
print(sorted({"django", "numba", "pandas", "pint", "pvlib", "scipy"} & sys.modules.keys()))
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True, cwd=ROOT).strip() == "[]"


def test_a_sphere_does_not_load_numba():
    program = """
import sys, calculators
from calculators.storage.examples import ONE_HOUSE
calculators.calculate("storage", ONE_HOUSE | {"costs": {"electricity_price": 0.2}}).to_dict()
print("numba" in sys.modules)
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True, cwd=ROOT).strip() == "False"


def test_a_sphere_s_stored_inputs_have_nothing_of_the_plant():
    stored = STORAGE.validate(examples.ONE_HOUSE).model_dump(mode="json")
    assert not {"network", "boiler", "costs"} & stored.keys()
    assert (stored["store"], stored["heat_pump"]) == ({"shape": "sphere", "radius": 5}, {"model": "yumrutas-1998"})


@pytest.mark.parametrize(
    "record", [examples.LIMESTONE, examples.BLACK_COLLECTOR, examples.GAZIANTEP, examples.FIELD_COLLECTOR]
)
def test_the_inline_records_are_the_starter_library_s(record):
    starter = starter_record(record["name"])
    for name, value in record.items():
        assert value == (starter[name] if isinstance(value, str) else pytest.approx(starter[name], rel=1e-4))


@pytest.mark.parametrize(
    ("name", "value", "expected"),
    [
        ("one-house", "heat_pump_energy", 3607.7),
        ("hundred-houses", "heat_pump_energy", 243_392),
        ("data-sheets", "heating_energy", 20 * (9600 + 2500)),
    ],
)
def test_example_files(name, value, expected):
    inputs = tomllib.loads((EXAMPLES / f"storage-{name}.toml").read_text(encoding="utf-8"))
    assert STORAGE.run(STORAGE.validate(inputs, find)).values[value] == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize("path", sorted((EXAMPLES / "studies").glob("storage-*.json")), ids=lambda path: path.stem)
def test_example_studies_plot_what_the_calculator_returns(path):
    study = json.loads(path.read_text(encoding="utf-8"))
    last = {key: values["to"] if "to" in values else values[-1] for key, values in study.get("vary", {}).items()}
    inputs = paths.with_changes(study["inputs"], last or study["cases"][-1]["set"])
    result = STORAGE.run(STORAGE.validate(inputs, find))
    known = {*result.values, *(f"{name}.{column}" for name, table in result.tables.items() for column in table)}
    assert set(study["plot"]) <= known


def test_a_result_does_not_depend_on_earlier_ones():
    first = run(examples.HUNDRED_HOUSES).to_dict()
    run(examples.HUNDRED_HOUSES, startup={"years": 2}, probes=[{"distance": 1}], collector_area_per_house=5)
    assert run(examples.HUNDRED_HOUSES).to_dict() == first


def test_a_long_run_reports_progress_and_stops_when_told():
    reported = []

    def cancel_halfway(fraction, message=""):
        reported.append(message)
        if fraction > 0.5:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        calculators.calculate("storage", examples.ONE_HOUSE | {"startup": {"years": 100}}, cancel_halfway)
    assert reported[1:] == [f"Year {year} of 100" for year in range(1, len(reported))]
    assert 40 < len(reported) < 60


def test_a_wrong_ground_fails_the_energy_balance(monkeypatch):
    right = Cycle.mean_loss
    monkeypatch.setattr(Cycle, "mean_loss", lambda *arguments: 1.001 * right(*arguments))
    with pytest.raises(calculators.CalculationError, match="energy balance"):
        run()


def test_a_solver_that_stops_early_fails_the_run(monkeypatch):
    monkeypatch.setattr("calculators.physics.ground.coupling._MOST_ITERATIONS", 2)
    with pytest.raises(calculators.CalculationError, match="did not converge"):
        run()
