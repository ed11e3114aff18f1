"""`uncertain` against closed forms."""

import math
from statistics import NormalDist

import numpy as np
import pytest

from calculators import InputError, Value
from calculators.quantities import MONTH
from tests.studying import ISHIGAMI_INDICES, codes, formula, ishigami_function, row, solved

UNIT = {"uniform": {"low": 0, "high": 1}}
FIRST = formula(lambda i: i.x[0], lambda i: i.air)


@pytest.mark.parametrize("seed", range(3))
def test_the_indices_of_ishigami(seed):
    model = formula(ishigami_function)
    inputs = {f"x.{n}": {"uniform": {"low": -math.pi, "high": math.pi}} for n in range(4)}
    result = solved(model, uncertain={"inputs": inputs, "seed": seed, "sensitivity": True, "samples": 256})
    found = [row(result, "sensitivity", value="f", input=path) for path in inputs]
    assert [[each["first_order"], each["total"]] for each in found] == pytest.approx(ISHIGAMI_INDICES, abs=0.02)
    assert result["tables"]["ranking_f"]["total"] == [each["total"] for each in found]


def ishigami(samples, seed, refuses=lambda i: False):
    """The true errors of its indices, those stated, and the codes."""
    model = formula(ishigami_function, refuses=refuses)
    inputs = {f"x.{n}": {"uniform": {"low": -math.pi, "high": math.pi}} for n in range(3)}
    result = solved(model, uncertain={"inputs": inputs, "seed": seed, "sensitivity": True, "samples": samples})
    rows = [row(result, "sensitivity", value="f", input=path) for path in inputs]
    found, stated = (np.array([[r["first_order" + end], r["total" + end]] for r in rows]) for end in ("", "_error"))
    return abs(found - ISHIGAMI_INDICES[:3]), stated, codes(result)


def test_a_few_refused_cases_do_not_spoil_the_indices():
    true, _, warned = ishigami(256, 0, refuses=lambda i: i.x[0] > 3.1)
    assert true.max() < 0.005
    assert "incomplete_sensitivity" in warned
    assert "imprecise_sensitivity" not in warned


def test_the_indices_of_few_samples_state_their_error_and_warn():
    true, stated, warned = zip(*(ishigami(64, seed) for seed in range(6)), strict=True)
    assert 0.7 < np.linalg.norm(stated) / np.linalg.norm(true) < 2
    assert list(warned) == [["imprecise_sensitivity"]] * 6


def test_samples_without_a_value_count_as_lost_to_the_indices():
    model = formula(lambda i: i.x[0] if i.x[0] < 0.9 else None, lambda i: i.x[0])
    plan = {"inputs": {"x.0": UNIT}, "samples": 32, "sensitivity": True}
    assert "incomplete_sensitivity" in codes(solved(model, uncertain=plan))


def test_a_median_in_a_gap_is_as_unsure_as_the_gap_is_wide():
    found = row(solved(FIRST, uncertain={"inputs": {"x.0": {"among": [0, 10]}}}), "percentiles", value="f")
    assert [found[name] for name in ("p50", "p50_error", "p90_error")] == pytest.approx([5, 5, 0], abs=0.02)


def test_the_indices_of_a_sum_of_normals_and_a_choice():
    model = formula(lambda i: i.x[0] + i.x[1] + {"a": -3, "b": 3}[i.sort])
    inputs = {f"x.{n}": {"normal": {"mean": 1e6, "sd": n + 1}} for n in range(2)} | {"sort": {"among": ["a", "b"]}}
    indices = solved(model, uncertain={"inputs": inputs, "sensitivity": True})["tables"]["sensitivity"]
    assert indices["input"] == ["sort", "x.1", "x.0"]
    for column in ("first_order", "total"):
        assert indices[column] == pytest.approx([9 / 14, 4 / 14, 1 / 14], abs=0.02)


@pytest.mark.parametrize(
    ("distribution", "mean", "sd", "percentiles"),
    [
        ({"normal": {"mean": "68 °F", "sd": "3.6 °F"}}, 20, 2, [NormalDist(20, 2).inv_cdf(p) for p in (0.1, 0.5, 0.9)]),
        ({"uniform": {"low": 10, "high": "293.15 K"}}, 15, 10 / 12**0.5, [11, 15, 19]),
        (
            {"triangular": {"low": 1, "mode": 2, "high": 4}},
            7 / 3,
            (7 / 18) ** 0.5,
            [1 + 0.3**0.5, 4 - 3**0.5, 4 - 0.6**0.5],
        ),
        ({"among": [1, 2, 6]}, 3, (14 / 3) ** 0.5, [1, 2, 6]),
    ],
)
def test_percentiles_of_each_distribution(distribution, mean, sd, percentiles):
    found = row(solved(FIRST, uncertain={"inputs": {"air": distribution}}), "percentiles", value="g")
    assert [found[name] for name in ("mean", "sd", "p10", "p50", "p90")] == pytest.approx(
        [mean, sd, *percentiles], abs=0.015 * sd
    )


def test_whole_numbers_are_equally_likely():
    cases = solved(FIRST, uncertain={"inputs": {"n": {"uniform": {"low": 1, "high": 4}}}, "samples": 64})
    assert np.bincount(cases["tables"]["cases"]["n"]).tolist() == [0, 16, 16, 16, 16]


def test_the_sampling_error_is_about_the_true_one():
    model, inputs = formula(lambda i: sum(i.x)), {f"x.{n}": {"normal": {"mean": 0, "sd": 0.5}} for n in range(4)}
    plans = ({"inputs": inputs, "samples": 128, "seed": seed} for seed in range(12))
    found = [row(solved(model, uncertain=plan), "percentiles", value="f") for plan in plans]
    true = np.sqrt(np.mean([(each["p90"] - NormalDist().inv_cdf(0.9)) ** 2 for each in found]))
    assert 0.7 < np.mean([each["p90_error"] for each in found]) / true < 3


def test_refused_samples_are_counted_and_bound_the_median():
    model = formula(lambda i: i.x[0], refuses=lambda i: i.x[0] > 0.75, warns=lambda i: i.x[0] < 0.25)
    result = solved(model, uncertain={"inputs": {"x.0": UNIT}, "samples": 256, "sensitivity": True})
    assert codes(result) == ["refused_cases", "doubtful", "incomplete_percentiles", "incomplete_sensitivity"]
    assert row(result, "percentiles", value="f")["missing"] == 64
    low, _, high = result["warnings"][2]["message"].removesuffix(".").split()[-3:]
    assert (float(low), float(high)) == pytest.approx((0.25, 0.5), abs=0.01)
    assert "Without 64 of 256 samples" in result["layout"]["ranges"][0]["note"]
    assert [sum(result["tables"]["histogram_f"][part]) for part in ("plain", "warned")] == [128, 64]


def test_a_seed_fixes_the_samples_with_or_without_indices():
    def samples(**plan):
        return solved(FIRST, uncertain={"inputs": {"x.0": UNIT}, "samples": 10, **plan})["tables"]["cases"]["f"][:10]

    assert samples() == samples(seed=0, sensitivity=True) != samples(seed=1)


def test_a_month_has_no_percentiles():
    calculator = formula(lambda i: i.x[0], lambda i: 12 if i.x[0] < 0.5 else 1)
    calculator.values = (calculator.values[0], Value("g", "Critical month", MONTH))
    plan = {"inputs": {"x.0": {"uniform": {"low": 0, "high": 1}}}, "samples": 8}
    assert solved(calculator, uncertain=plan)["tables"]["percentiles"]["value"] == ["f"]
    with pytest.raises(InputError, match="has no percentiles"):
        solved(calculator, uncertain=plan, plot=["g"])
