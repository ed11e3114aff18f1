"""`seek` against closed forms."""

import math

import pytest

from calculators import CalculationError, registry
from tests.studying import codes, formula, solved
from thermoserver.studies.methods.seek import GoalSeek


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


@pytest.mark.parametrize(
    ("f", "high", "target", "step", "safe", "size"),
    [
        (math.floor, 9, 2.5, 1, "at_most", 2),
        (math.floor, 9, 2.5, 1, "at_least", 3),
        (lambda x: -math.ceil(x), 9, -2.5, 1, "at_most", 3),
        (lambda x: -math.ceil(x), 9, -2.5, 1, None, 3),
        (lambda x: -((x - 8) ** 2), 16, -9, 2, "at_least", 6),
        (lambda x: -((x - 8) ** 2), 16, -9, 2, "at_most", 4),
        (lambda x: max(0, 4.3 - x), 10, 0, 1, "at_most", 5),
        (lambda x: max(0, 4.3 - x), 10, 0, 1, None, 5),
        (lambda x: max(0, x - 4.3), 10, 0, 1, "at_most", 4),
        (lambda x: math.floor(x / 3), 10, 1, 0.5, "at_most", 5.5),
        (lambda x: math.floor(x / 3), 10, 1, 0.5, "at_least", 3),
    ],
)
def test_the_stock_size_is_the_last_that_is_safe(f, high, target, step, safe, size):
    result = sought(lambda i: f(i.x[0]), 0, high, target, step=step, safe=safe)
    assert result["values"]["solution"] == size
    assert "stock_size" in codes(result)


@pytest.mark.parametrize(
    ("field", "step", "value", "target", "safe", "size", "exact", "against", "code"),
    [
        ("material.conductivity", 0.01, "u_value", 0.2, None, 0.03, 0.1 / 4.83, "43 % above", "stock_size_misses"),
        ("material.conductivity", 0.01, "resistance", 5, None, 0.03, 0.1 / 4.83, "30 % below", "stock_size_misses"),
        ("material.conductivity", 0.01, "u_value", 0.2, "at_most", 0.02, 0.1 / 4.83, "3.3 % below", "stock_size"),
        ("material.conductivity", 0.01, "resistance", 5.17, None, 0.02, 0.02, "met", "stock_size"),
        ("thickness", 0.01, "u_value", 0.2, None, 0.2, 0.04 * 4.83, "3.3 % below", "stock_size"),
    ],
)
def test_a_stock_size_says_how_it_misses(field, step, value, target, safe, size, exact, against, code):
    """R is 0.17 + d / λ."""
    wall = {"construction": {"layers": [{"material": {"name": "Wool", "conductivity": 0.04}, "thickness": 0.1}]}}
    seek = {"input": f"construction.layers.0.{field}", "between": [0.01, 0.3], "value": value, "target": target}
    result = solved(registry.get("u-value"), wall, seek=seek | {"step": step, "safe": safe})
    led = [result["values"][each["name"]] for each in result["layout"]["values"] if each["headline"]]
    assert (led[0], *led[2:4], codes(result)[-1]) == (size, against, pytest.approx(exact), code)


def test_a_step_that_is_wider_than_what_is_safe_warns():
    assert "stock_size_misses" in codes(sought(lambda i: (i.x[0] - 5) ** 2, 0, 16, 0.25, step=2, safe="at_most"))


@pytest.mark.parametrize(
    ("f", "path", "edge"),
    [
        (lambda i: max(0, 43.21 - i.x[0]), "x.0", 43.21),
        (lambda i: max(0, 99.5 - i.x[0]), "x.0", 99.5),
        (lambda i: max(0, i.x[0] - 43.21), "x.0", 43.21),
        (lambda i: math.floor(i.x[0] / 3) - 11, "x.0", 33),
        (lambda i: max(0, 43.21 - i.n), "n", 44),
    ],
)
def test_of_a_plateau_seek_gives_the_edge(f, path, edge):
    result = sought(f, 0, 100, 0, path)
    assert (result["values"]["solution"], result["values"]["f"]) == (pytest.approx(edge), 0)
    assert codes(result) == ["several_solutions"]


@pytest.mark.parametrize(("stored", "again"), [(100, 100), (43.21, 43.21), (70, 43.21), ("100", 43.21)])
def test_verifying_keeps_the_point_of_a_plateau_that_0_1_0_gave_and_no_other(stored, again):
    """Brent's method returns an end at which the miss is zero."""
    seek = {"input": "x.0", "between": [0, 100], "value": "f", "target": 0}
    retraced = GoalSeek.retraced({"values": {"solution": stored}})
    result = solved(formula(lambda i: max(0, 43.21 - i.x[0])), seek=seek, retraced=retraced)
    assert result["values"]["solution"] == pytest.approx(again)


def test_a_plateau_between_two_stock_sizes_is_no_cause_for_a_warning():
    result = sought(lambda i: math.floor(100 - 30 * i.x[0]), 0, 2, 80, step=0.1, safe="at_most")
    assert (result["values"]["solution"], codes(result)) == (0.7, ["stock_size"])


def test_the_note_claims_no_solution_that_there_is_not():
    def note(*goal):
        return sought(*goal, step=1)["warnings"][0]["message"]

    assert note(lambda i: i.n, 0, 100, 20.2, "n").startswith("The target lies between n = 20 and 21.")
    assert note(lambda i: i.n, 0, 100, 20.8, "n").startswith("The target lies between n = 20 and 21.")
    assert "jumps over it at x.0 = 3.3." in note(lambda i: 1 / (i.x[0] - 3.3 or 1e-20), 0, 10, 0)
