import pytest

from benchmarks.validation import store_replay


@pytest.mark.parametrize("comparison", [store_replay.closed_forms, store_replay.computed, store_replay.measured])
def test_agrees_with_its_source(comparison):
    if comparison is store_replay.measured and not store_replay.DRONNINGLUND.exists():
        pytest.skip("Dronninglund's measurements are absent; THERMOSERVER_TEST_DATA names their folder")
    agreements = list(comparison())
    assert agreements
    assert [agreement for agreement in agreements if not agreement.met] == []
