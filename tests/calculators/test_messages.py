import json
import pickle
import random

import pytest

from calculators import Column, InputError, Result, Table, Warning, paths, registry, say
from calculators import quantities as q
from calculators.errors import did_you_mean
from calculators.messages import (
    KindByName,
    Message,
    bare,
    first_few,
    in_a_row,
    input_at,
    join,
    parts_of,
    quantity,
    revived,
    term,
    unit_of,
)
from calculators.quantities import TEMPERATURE, TEMPERATURE_DIFFERENCE
from thermoserver.core.numbers import Scale, rounded, without_noise
from thermoserver.core.wording import Wording
from thermoserver.display.result import ResultView

TOO_HOT = say(
    "{name} is {t:.0f}, {rise} too hot.", name="{Tank}", t=(100, TEMPERATURE), rise=(5, TEMPERATURE_DIFFERENCE)
)


def test_programs_get_si_and_people_their_own_units():
    assert TOO_HOT == "{Tank} is 100 °C, 5 K too hot."
    assert Wording("si")(TOO_HOT) == "{Tank} is 100 °C, 5 K too hot."
    assert Wording("ip")(TOO_HOT) == "{Tank} is 212 °F, 9 °F too hot."


def test_the_parts_survive_joining_refusals_and_pickling():
    joined = "Mind: " + join(" ", [TOO_HOT, term("house_ua", "Heat loss")]) + "."
    [problem] = InputError(pickle.loads(pickle.dumps(joined)), "x").under("y").problems
    assert Wording("ip")(problem.message) == "Mind: {Tank} is 212 °F, 9 °F too hot. Heat loss."


def test_a_stored_result_is_worded_when_it_is_shown():
    message = input_at("construction.layers.2.thickness") + " and " + TOO_HOT
    stored = json.loads(json.dumps(Result({}, warnings=[Warning("hot", message)]).to_dict()))
    assert stored["warnings"][0]["message"].startswith("construction.layers.2.thickness and {Tank} is 100 °C")
    [shown] = ResultView(stored, "ip", registry.get("ztransfer").inputs.json_schema()).warnings
    assert shown["message"].startswith("Layer 3")
    assert shown["message"].endswith("212 °F, 9 °F too hot.")


def plain(text):
    return text.replace("\N{NO-BREAK SPACE}", "_")


def refusal(name, changes, units="si"):
    calculator = registry.get(name)
    with pytest.raises(InputError) as caught:
        calculator.validate(paths.with_changes(calculator.examples[0].inputs, changes))
    return Wording(units, calculator.inputs.json_schema()).error(caught.value)


@pytest.mark.parametrize(
    ("figure", "si", "ip"),
    [
        (quantity(0.08, q.THICKNESS), "80 mm", "3.15 in"),
        (quantity(6, q.THICKNESS), "6 m", "236.2 in"),
        (quantity(-6.939e-18, q.THICKNESS), "0 mm", "0 in"),
        (quantity(q.THICKNESS.parse("3.0625 in"), q.THICKNESS), "77.7875 mm", "3.0625 in"),
        (quantity(TEMPERATURE.parse("120 °F"), TEMPERATURE), "48.89 °C", "120 °F"),
        (quantity(TEMPERATURE.parse("0 °F"), TEMPERATURE), "-17.78 °C", "0 °F"),
        (quantity(97.24, TEMPERATURE, ".1f"), "97.2 °C", "207.0 °F"),
        (quantity(101_325, q.PRESSURE), "101.325 kPa", "14.7 psia"),
        (quantity(9e6, KindByName("pressure", "Pa")), "9 MPa", "1305 psia"),
        (quantity(12_345.6, q.ELECTRICITY, ".0f"), "12_346 kWh", "12_346 kWh"),
        (quantity(1000, q.ENERGY, ",.0f"), "1000 kWh", "3412 kBtu"),
        (quantity(0.0018, q.EXPANSION), "0.0018 per K", "0.001 per °F"),
        (bare(3.048, q.LENGTH), "3.048 m", "10 ft"),
        (unit_of(q.THICKNESS), "mm", "in"),
        (say("{n:,} of {m:,}", n=9900, m=20_000), "9900 of 20_000", "9900 of 20_000"),
        (say("{ra:.2g}, {share:.0%}", ra=1.577e9, share=0.3), "1.6e9, 30 %", "1.6e9, 30 %"),
        (term("x", "at " + quantity(100, TEMPERATURE)), "at 100 °C", "at 212 °F"),
        (quantity(float("inf"), q.LENGTH), "inf m", "inf m"),
    ],
)
def test_a_quantity_has_sensible_digits_in_either_system(figure, si, ip):
    stored = revived(str(figure), json.loads(json.dumps(parts_of(figure), allow_nan=False)))
    assert [plain(Wording(units)(stored)) for units in ("si", "ip", "stored")] == [si, ip, plain(figure)]


@pytest.mark.parametrize(
    ("name", "changes", "units", "expected"),
    [
        ("storage", {"inside_temperature": "120 °F"}, "ip", "Must be at most 104 °F, not 120 °F."),
        ("storage", {"inside_temperature": "104.00001 °F"}, "ip", "Must be at most 104 °F, not 104.00001 °F."),
        ("storage", {"inside_temperature": 40.000000000001}, "stored", "at most 40 °C, not 40.000000000001 °C."),
        ("storage", {"store.radius": "1640.5 ft"}, "ip", "Must be at most 1640 ft, not 1640.5 ft."),
        ("storage", {"store.radius": "1.64 ft"}, "ip", "Must be at least 1.6404 ft, not 1.64 ft."),
        ("storage", {"houses": 2.5}, "si", "Must be a whole number, not 2.5."),
        ("storage", {"inside_temperature": None}, "si", "A number is required."),
        ("storage", {"climate.irradiance": [1]}, "si", "Must have a value for each of the 12 months, not 1."),
        ("storage", {"store.shape": "cube"}, "si", "Store, shape: Choose “Pit”, “Tank”, “Sphere” or “Hemisphere”."),
        (
            "storage",
            {"store.shape": "cube"},
            "stored",
            "store.shape: Must be 'pit', 'tank', 'sphere' or 'hemisphere', not 'cube'.",
        ),
        ("storage", {"store.radius": "3 kg"}, "ip", "'kg' is not a unit of length. Use ft, for example."),
        ("ztransfer", {"construction.layers.0": {"air_gap": 6}}, "si", "covers gaps up to 300 mm, not 6 m."),
        ("convection", {"pressure": "5 GPa"}, "si", "holds up to 800 MPa, not 5000 MPa."),
    ],
)
def test_a_refusal_reads_as_the_form_does(name, changes, units, expected):
    [sentence] = refusal(name, changes, units)
    assert sentence.endswith(expected)


@pytest.mark.parametrize(
    ("name", "path", "label"),
    [
        ("ztransfer", "construction.layers.2.thickness", "Layer 3, thickness"),
        ("ztransfer", "construction.layers.0.material.specific_heat", "Layer 1, material, specific heat"),
        ("ztransfer", "periods.1", "Period 2"),
        ("glazing", "angles.0", "Angle of incidence 1"),
        ("glazing", "panes.1.glass.transmittance.3", "Pane 2, glass, transmittance 4"),
        ("storage", "climate.air_temperature.2", "Climate, air temperature, March"),
        ("storage", "heat_pump.points.0.cop", "Rating point 1, COP"),
        ("storage", "store.biot", "Store, Biot number"),
        ("storage", "gone_since.0.some_field", "Gone since 1, some field"),
    ],
)
def test_a_label_stands_on_its_own_and_counts_from_one(name, path, label):
    assert paths.long_label(registry.get(name).inputs.json_schema(), path) == label


def test_a_doubt_that_was_stored_as_plain_text_still_gets_its_label():
    words = Wording("si", registry.get("ztransfer").inputs.json_schema())
    assert words("construction.layers.2.thickness: 6 is unlikely.") == "Layer 3, thickness: 6 is unlikely."
    assert words("note: not an input") == "note: not an input"


def test_a_message_that_reads_like_a_name_leaves_that_name_alone():
    column = Column("hot", term("hot", "Too hot"), TEMPERATURE, [100.0])
    stored = json.loads(json.dumps(Result({}, {"hot": Table(term("hot", "Too hot"), [column])}).to_dict()))
    [table] = ResultView(stored, "ip").layout["tables"]
    assert (table["name"], table["label"], table["columns"][0]["name"]) == ("hot", "Too hot", "hot")


def test_the_choices_of_an_earlier_schema_get_todays_words():
    today = registry.get("glazing").inputs.json_schema()
    earlier = json.loads(json.dumps(today).replace("x-labels", "x-other").replace('"Tilt"', '"Slope"'))
    shown = paths.with_words_of(earlier, today)
    assert paths.choice_label(shown, "conditions", "nfrc") == "NFRC 100 and 200"
    assert paths.choice_label(shown, "panes.0.glass.type", "laminate") == "Laminated"
    assert paths.long_label(shown, "tilt") == "Slope"


def test_parts_that_make_up_another_text_are_not_believed():
    assert not isinstance(revived("It is fine.", parts_of(TOO_HOT)), Message)


@pytest.mark.parametrize("kind", [TEMPERATURE, q.THICKNESS, q.PRESSURE, q.RESISTANCE, q.NUMBER])
def test_a_bound_and_the_value_that_breaks_it_never_print_alike(kind):
    chance = random.Random(0)
    for _ in range(300):
        limit = chance.choice([0, 1, -17.7777778, 0.3, 1000, 1e6, chance.uniform(-50, 5000)])
        value = limit + max(abs(limit), 1) * 10 ** chance.uniform(-12, 2)
        for units in ("si", "ip", "stored"):
            bound, given = Wording(units)(q.out_of_bounds(kind, "at most", limit, value))[16:-1].split(", not ")
            assert kind.parse(bound) < kind.parse(given) or (bound != given and value - limit < 1e-9), (bound, given)
    for extreme in (5e-324, 1.797e308):
        assert Wording("ip")(q.out_of_bounds(kind, "at most", 0, extreme)).startswith("Must be at most")


def test_one_rule_groups_digits():
    texts = [rounded(9999.4), rounded(12_345.6), rounded(20_000), Scale().text(1_234_567.25, as_given=True)]
    assert list(map(plain, texts)) == ["9999", "12_346", "20_000", "1_234_567.25"]
    assert q.NUMBER.parse(texts[-1]) == 1_234_567.25


def test_rounding_noise_shows_as_zero_and_small_figures_do_not():
    def shown(kind, value):
        return Scale.of(kind.name, kind.to_dict(), "si").text(value)

    assert shown(q.THICKNESS, -6.939e-18) == "0"
    assert shown(q.Kind("permeability", "kg/(m·s·Pa)"), 2e-13) == "2.000e-13"
    assert without_noise([250.0, -3e-14, 1e-9, None]) == [250.0, 0.0, 1e-9, None]


@pytest.mark.parametrize(
    ("word", "hint"),
    [("costs", ""), ("use", ""), ("huoses", "houses"), ("house", "houses"), ("tilt", "collector_tilt")],
)
def test_a_hint_is_given_only_when_it_is_close(word, hint):
    assert did_you_mean(word, ["houses", "collector_tilt", "store"]) == (hint and f" Did you mean {hint!r}?")


def test_lists_in_a_sentence():
    assert [in_a_row("abc"[:count], "or") for count in (1, 2, 3)] == ["a", "a or b", "a, b or c"]
    assert [first_few("abcd"[:count], 2) for count in (0, 2, 4)] == ["", "a, b", "a, b and 2 more"]
