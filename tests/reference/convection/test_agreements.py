import pytest

from benchmarks.validation import convection, convection_shapes
from benchmarks.validation.convection_cases import sweep
from tests.shared_files import SHARED


@pytest.mark.parametrize("comparison", convection.COMPARISONS, ids=lambda comparison: comparison.__name__)
def test_agrees_with_its_source(comparison):
    agreements = list(comparison())
    assert agreements
    assert [agreement for agreement in agreements if not agreement.met] == []


def test_agrees_with_plates_measured_in_air():
    if not (path := SHARED / convection_shapes.MEASURED).exists():
        pytest.skip("the measured points are absent; THERMOSERVER_TEST_DATA names their folder")
    assert [(each.cases, each.met) for each in convection_shapes.measured_in_air(path)] == [(19, True)] * 2


@pytest.mark.parametrize("sweeps", [4, pytest.param(24, marks=pytest.mark.slow)])
def test_the_flux_never_falls_as_the_difference_grows(sweeps):
    agreement = convection_shapes.flux_never_falls(sweeps, walls=20)
    assert (agreement.cases, agreement.worst) == (sweeps, 0)


@pytest.mark.parametrize("count", [3, pytest.param(30, marks=pytest.mark.slow)])
def test_a_given_flux_returns_the_wall_that_gave_it(count):
    assert convection_shapes.given_flux_returns(sweep(count)).met


@pytest.mark.slow
def test_forty_random_plates_agree_with_a_tighter_run():
    agreement = convection.against_tighter_run(sweep(40))
    assert agreement.cases == 40
    assert agreement.met
