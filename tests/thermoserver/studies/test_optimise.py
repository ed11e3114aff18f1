"""`optimise` against closed forms, and against trying everything."""

import math
from itertools import product

import numpy as np
import pytest

from calculators import CalculationError, InputError, Result
from tests.studying import codes, formula, row, solved
from thermoserver.studies.methods.optimise import Optimisation
from thermoserver.studies.rounds import Round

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


def products(count):
    """Six for each part of a building, with the tables of their prices and losses."""
    random = np.random.default_rng(count)
    losses = np.sort(random.random((count, 6)))
    prices = 1.2 - losses + 0.2 * random.random((count, 6))

    def total(table):
        return lambda i: float(sum(line[int(x)] for line, x in zip(table, i.x, strict=False)))

    inputs = {f"x.{n}": {"among": list(range(6))} for n in range(count)}
    return formula(total(prices), total(losses)), inputs, sum(np.ix_(*prices)), sum(np.ix_(*losses))


@pytest.mark.parametrize(("count", "most_cases", "tried"), [(3, None, 216), (5, 500, 450), (6, 800, 720)])
def test_choices_give_the_best_of_all_combinations(count, most_cases, tried):
    model, inputs, price, loss = products(count)
    result = least(model, inputs, {"at_most": 0.45 * count}, most_cases=most_cases)
    assert result["values"]["f"] == pytest.approx(price[loss <= 0.45 * count].min())
    assert (result["values"]["tried_count"], codes(result)) == (tried, [])


@pytest.mark.parametrize("seed", [2, 3])
def test_the_deepest_of_styblinski_and_tang_s_sixteen_valleys(seed):
    model = formula(lambda i: sum(x**4 - 16 * x**2 + 5 * x for x in i.x) / 2)
    solution = least(model, between(4, -5, 5), seed=seed)["tables"]["solution"]["value"]
    assert solution == pytest.approx([min(np.roots([4, 0, -32, 5]))] * 4, abs=0.01)


def test_a_narrow_band_in_a_flat_surround_is_found():
    model = formula(lambda i: -i.x[0], lambda i: min(1, 10 * abs(i.x[0] - 3)))
    assert least(model, between(1, 0, 10), {"at_most": 0.5})["values"]["f"] == pytest.approx(-3.05, abs=0.002)


def test_a_limit_on_a_count():
    model = formula(lambda i: i.x[0] + i.x[1], lambda i: math.floor(20 / (i.x[0] * i.x[1])))
    assert least(model, between(2, 0.1, 5), {"at_most": 4}, seed=3)["values"]["f"] == pytest.approx(4, rel=0.005)


@pytest.mark.parametrize("ends", [(1, 1e6), (0, 1e6), (-1e6, -1)])
def test_a_range_of_many_decades(ends):
    model = formula(lambda i: abs(i.x[0]) + 400 / (abs(i.x[0]) + 1))
    assert least(model, between(1, *ends))["values"]["f"] == pytest.approx(39, rel=1e-4)


def test_equal_limits_are_met_closely():
    model = formula(lambda i: i.x[0] + 2 * i.x[1], lambda i: i.x[0] * i.x[1])
    result = least(model, between(2, 0.1, 5), {"at_least": 2, "at_most": 2})
    assert [result["values"][name] for name in "fg"] == pytest.approx([4, 2], rel=1.01e-4)
    assert codes(result) == ["close_limits"]


def test_cases_that_only_a_warning_bars_are_named():
    model = formula(lambda i: i.x[0], lambda i: i.x[0], warns=lambda i: i.x[0] > 5)
    [warning] = least(model, between(1, 0, 10, step=1), {"at_least": 7}, avoid_warnings=True)["warnings"]
    assert "without a warning. With one, 4 would, and the best of those has x.0 = 7." in warning["message"]


def test_the_aim_may_be_a_list_of_sizes():
    plan = {"inputs": {"air": {"among": [30, "68 °F", 5]}}, "minimise": "air", "subject_to": {"f": {"at_least": 9}}}
    assert solved(formula(lambda i: i.air), optimise=plan)["values"]["solution_1"] == pytest.approx(20)
    with pytest.raises(InputError, match="only if all its choices are numbers"):
        solved(CAN, optimise={"inputs": {"sort": {"among": ["a", "b"]}}, "minimise": "sort"})


def test_stock_sizes_pass_through_zero():
    cases = least(formula(lambda i: i.x[0]), between(1, -0.3, 0.3, step=0.1))["tables"]["cases"]
    assert cases["x.0"] == [n / 10 for n in range(-3, 4)]


def test_last_digits_do_not_reorder_a_retraced_search_and_real_changes_do():
    def order(slope, earlier=None):
        plan = {"inputs": between(1, 0, 3, step=1), "minimise": "f"}
        retraced = earlier and Optimisation.retraced(earlier)
        result = solved(formula(lambda i: 1 + slope * i.x[0]), optimise=plan, retraced=retraced)
        return result["tables"]["cases"]["x.0"], result

    rising, first = order(1e-15)
    assert order(-1e-15, first)[0] == rising == [0, 1, 2, 3]
    assert order(-1e-6, first)[0] == [3, 2, 1, 0]


def test_a_retraced_search_of_every_combination_must_still_hold_them_all():
    model, plan = formula(lambda i: (i.x[0] - 3) ** 2), {"inputs": between(1, 0, 10, step=1), "minimise": "f"}
    whole = Optimisation.retraced(solved(model, optimise=plan))
    assert solved(model, optimise=plan, retraced=whole)["values"]["solution_1"] == 3
    with pytest.raises(CalculationError, match="every combination"):
        solved(model, optimise=plan, retraced=Round(whole.trials[-2:], {"ranking": [0, 1]}, 0, ""))


def test_an_aim_is_shown_even_if_the_calculator_finds_it_pointless(monkeypatch):
    model = formula(lambda i: 0)
    monkeypatch.setattr(type(model), "calculate", lambda *_: Result({"f": 0, "g": 0}, unshown={"f", "g"}))
    layout = least(model, between(1, 0, 1, step=1))["layout"]["values"]
    assert [value["name"] for value in layout if value.get("unshown")] == ["g"]


def test_the_best_without_a_warning_is_named_once_if_an_input_is_the_aim():
    plan = {"inputs": {"n": {"between": [1, 4]}}, "minimise": "n"}
    result = solved(formula(lambda i: 0, warns=lambda i: i.n < 3), optimise=plan)
    assert result["warnings"][0]["message"].endswith("without any has n = 3.")
