"""`optimise` and `seek` against closed forms, and against trying everything."""

import math
from itertools import product

import pytest

from calculators import CalculationError
from tests.studying import codes, formula, row, solved

CAN = formula(lambda i: 2 * math.pi * i.x[0] * (i.x[0] + i.x[1]), lambda i: math.pi * i.x[0] ** 2 * i.x[1])


def between(count, low, high, **step):
    return {f"x.{n}": {"between": [low, high], **step} for n in range(count)}


def least(model, inputs, limits=None, **plan):
    return solved(
        model, optimise={"inputs": inputs, "minimise": "f", "subject_to": {"g": limits} if limits else {}, **plan}
    )


@pytest.mark.parametrize("seed", range(3))
def test_the_can_of_least_surface(seed):
    result = least(CAN, between(2, 0.1, 3), {"at_least": 1}, seed=seed)
    radius = (2 * math.pi) ** (-1 / 3)
    assert result["values"]["f"] == pytest.approx(6 * math.pi * radius**2, rel=1e-4)
    assert result["values"]["g"] >= 1 - 1e-9
    assert result["tables"]["solution"]["value"] == pytest.approx([radius, 2 * radius], rel=0.01)
    assert len(result["tables"]["cases"]["f"]) == result["values"]["tried_count"] <= 250
    assert not codes(result)


def test_eight_inputs_are_maximised():
    model = formula(lambda i: 5 - sum((n + 1) * (x - n / 10) ** 2 for n, x in enumerate(i.x)))
    result = solved(model, optimise={"inputs": between(8, -2, 2), "maximise": "f"})
    assert result["tables"]["solution"]["value"] == pytest.approx([n / 10 for n in range(8)], abs=1e-3)


def test_stock_sizes_give_the_best_of_all_combinations():
    model = formula(lambda i: 3 * i.x[0] + 1.37 * i.x[1], lambda i: i.x[0] * i.x[1])
    sizes = [n / 20 for n in range(1, 61)]
    best = min(
        (pair for pair in product(sizes, sizes) if math.prod(pair) >= 1.13), key=lambda p: 3 * p[0] + 1.37 * p[1]
    )
    assert least(model, between(2, 0.05, 3, step=0.05), {"at_least": 1.13})["tables"]["solution"]["value"] == list(best)


@pytest.mark.parametrize(("ends", "sizes"), [((0.05, 0.25), [0.05, 0.15, 0.25]), ((0.05, 0.3), [0.1, 0.2, 0.3])])
def test_stock_sizes_join_the_ends_or_else_are_multiples(ends, sizes):
    assert least(formula(lambda i: i.x[0]), between(1, *ends, step=0.1))["tables"]["cases"]["x.0"] == sizes


def test_each_choice_gets_its_own_thickness():
    conductivity, price = {"a": 0.04, "b": 0.022, "c": 0.035}, {"a": 100, "b": 178, "c": 113}
    model = formula(lambda i: i.x[0] * price[i.sort], lambda i: conductivity[i.sort] / i.x[0])
    result = least(model, between(1, 0.02, 0.5) | {"sort": {"among": ["a", "b", "c"]}}, {"at_most": 0.2})
    assert result["tables"]["solution"]["value"] == [pytest.approx(0.022 / 0.2, rel=1e-4), "b"]


def test_the_aim_may_be_an_input():
    plan = {"inputs": between(1, 0, 9), "minimise": "x.0", "subject_to": {"f": {"at_least": 2}}}
    assert solved(formula(lambda i: i.x[0] ** 2), optimise=plan)["values"]["solution_1"] == pytest.approx(2**0.5, 1e-4)


def test_a_whole_number_stays_whole():
    result = least(formula(lambda i: (i.n - 617.3) ** 2), {"n": {"between": [1, 1000]}})
    assert row(result, "solution", input="n")["value"] == 617


def test_an_optimum_on_the_edge_of_what_is_refused():
    model = formula(lambda i: i.x[0] ** 2 + i.x[1] ** 2, refuses=lambda i: i.x[0] + i.x[1] < 1)
    result = least(model, between(2, 0, 2))
    assert result["values"]["f"] == pytest.approx(0.5, rel=0.005)
    assert codes(result) == ["refused_cases"]


def test_a_case_with_a_warning_cannot_win_unnoticed():
    model = formula(lambda i: i.x[0], warns=lambda i: i.x[0] < 3)
    result = least(model, between(1, 0, 9, step=1))
    assert (result["values"]["f"], codes(result)) == (0, ["best_case_warns", "doubtful"])
    assert "without any has x.0 = 3" in result["warnings"][0]["message"]
    result = least(model, between(1, 0, 9), avoid_warnings=True)
    assert (result["values"]["f"], codes(result)) == (pytest.approx(3, abs=0.005), [])


def test_without_a_feasible_case_the_nearest_is_shown():
    result = least(CAN, between(2, 0.1, 1), {"at_least": 4})
    assert (result["tables"]["solution"]["value"], codes(result)) == ([1, 1], ["no_feasible_case"])
    assert "g is 3.1416 instead of at least 4" in result["warnings"][0]["message"]
    assert result["layout"]["values"][0]["label"].startswith("Nearest")
    with pytest.raises(CalculationError, match="The first: Not here"):
        least(formula(lambda i: 0, refuses=lambda i: True), between(1, 0, 1))


def test_a_search_that_is_cut_short_says_so():
    result = least(CAN, between(2, 0.1, 3), {"at_least": 1}, most_cases=20)
    assert (result["values"]["tried_count"], codes(result)) == (20, ["not_converged"])


def sought(f, low, high, target, path="x.0", **plan):
    return solved(formula(f), seek={"input": path, "between": [low, high], "value": "f", "target": target, **plan})


@pytest.mark.parametrize(
    ("target", "safe", "size"), [(0.3, None, 3.5), (0.3, "at_most", 3.5), (0.3, "at_least", 3), (0.25, None, 4)]
)
def test_seek_rounds_to_the_safe_side(target, safe, size):
    result = sought(lambda i: 1 / i.x[0], 0.2, 9, target, step=0.5, safe=safe)
    assert (result["values"]["solution"], result["values"]["f"], codes(result)) == (size, 1 / size, ["stock_size"])


def test_seek_rounds_whole_numbers_and_jumps_but_stays_within_its_range():
    assert sought(lambda i: i.n, 0, 100, 20.2, "n", step=10)["values"]["solution"] == 30
    assert sought(lambda i: math.floor(i.x[0]), 0, 9, 2.5, step=0.2)["values"]["solution"] == 3
    with pytest.raises(CalculationError, match="no stock size on the safe side"):
        sought(lambda i: i.x[0], 0, 9, 8.5, step=2)


def test_seek_warns_of_several_solutions():
    assert codes(sought(lambda i: math.sin(i.x[0]), 0, 8, 0.5)) == ["several_solutions"]
    between_like_ends = sought(lambda i: i.x[0] ** 2, -3, 3, 2)
    assert between_like_ends["values"]["solution"] == pytest.approx(-(2**0.5))
    assert codes(between_like_ends) == ["several_solutions"]
    assert not codes(sought(lambda i: i.x[0] ** 3, -4, 4, 0))
