"""Each calculator has a page of the usual plan, whose opening example prints what the page says."""

import re
import tomllib

import pytest

import thermoserver
from calculators import registry
from tests.shared_files import ROOT
from thermoserver.display.result import ResultView

PLAN = ["Example", "Inputs", "Results", "Limits", "Method", "Where the source is wrong"]
EXAMPLE = re.compile(r"```toml\n([^`]*)```\n\n`thermoserver run (\S+) [^\n]*\n\n```text\n([^`]*)```")
NAMES = (
    *("u-value", "condensation", "thermal-bridge", "ground-floor", "walls", "glazing", "window", "room"),
    *("convection", "storage", "storage-spheres", "store-replay"),
)
PAGES = {name: (ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8") for name in NAMES}


def test_each_calculator_is_on_a_page():
    shown = re.findall(r"thermoserver run (\S+)", "".join(PAGES.values()))
    ours = [name for name, each in registry.available().items() if each.__module__.startswith("calculators.")]
    assert set(shown) == set(ours)


@pytest.mark.parametrize("name", NAMES)
def test_the_plan(name):
    assert re.findall(r"^## (.*)", PAGES[name], re.MULTILINE) == PLAN
    assert "\n### References\n" in PAGES[name].partition("\n## Method\n")[2]


@pytest.mark.parametrize("name", NAMES)
def test_the_example_prints_its_answer(name):
    opening = PAGES[name].partition("\n## Inputs\n")[0]
    examples = EXAMPLE.findall(opening)
    assert len(examples) == opening.count("```toml") > 0
    for inputs, calculator, answer in examples:
        # The command prints these same rows, but would start a process for each example.
        view = ResultView(thermoserver.calculate(calculator, tomllib.loads(inputs)).to_dict())
        printed = {value.name: f"{value.label} {value.text} {value.unit} {value.name}".split() for value in view.values}
        quoted = [line.split() for line in answer.splitlines()]
        assert quoted == [printed[words[-1]] for words in quoted] != []
