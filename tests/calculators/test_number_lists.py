import random
from calendar import month_abbr, month_name

import pytest

from calculators import InputError
from calculators import quantities as q
from calculators.number_lists import AmbiguousNumbers, read_numbers

LOAD = [2400, 2100, 1650, 900, 300, 0, 0, 0, 150, 800, 1700, 2300]
GERMAN = ["Jan", "Feb", "März", "Apr", "Mai", "Juni", "Juli", "Aug", "Sept.", "Okt", "Nov", "Dez"]


def months(text, **options):
    return read_numbers(text, q.ENERGY, months=True, **options)


def written(mark):
    return [f"{value:,}".replace(",", mark) for value in LOAD]


@pytest.mark.parametrize("mark", ["", ".", ",", "'", "\N{NO-BREAK SPACE}", "\N{NARROW NO-BREAK SPACE}"])
@pytest.mark.parametrize("separator", ["\n", "\r\n", "\n\n", "\t", ";", "; ", ", ", " ", ",\n"])
def test_thousands_are_told_by_the_whole_list(mark, separator):
    assert months(separator.join(written(mark)) + "\n") == LOAD


@pytest.mark.parametrize("names", [month_name[1:], month_abbr[1:], GERMAN, [str(n) for n in range(1, 13)]])
@pytest.mark.parametrize("mark", ["", ".", ",", " "])
def test_months_may_stand_beside_or_above_their_values_in_any_order(names, mark):
    pairs = list(zip(names, written(mark), strict=True))
    random.Random(1).shuffle(pairs)
    assert months("\n".join(map("\t".join, pairs))) == LOAD
    assert months("Month;Heating\n" + "\n".join(map(";".join, pairs))) == LOAD
    assert months("\n".join(map("\t".join, zip(*pairs, strict=True)))) == LOAD


@pytest.mark.parametrize(
    "line",
    ["{0} {1}\n", "{0}: {1} kWh\n", "{0},{1}\n", '{0},"{1}"\n', "{0}-24\t{1}\n", "{1}\t{0}\n", "{0} {1}, ", "{0} {1} "],
)
def test_a_month_and_its_value_as_people_write_them(line):
    assert months("".join(line.format(*pair) for pair in zip(month_abbr[1:], written(","), strict=True))) == LOAD


def test_a_heading_gives_the_unit_and_a_total_is_left_out():
    rows = [f"{name}\t{value / 1000}" for name, value in zip(month_name[1:], LOAD, strict=True)]
    assert months("\n".join(["Month\tHeat (MWh)", *rows, "Total\t12.3"]), unit="kBtu") == LOAD
    assert months("\n".join(["Heat [kWh]", *map(str, LOAD)]), unit="kBtu") == LOAD


@pytest.mark.parametrize(
    ("heading", "kwh"),
    [
        *((text, 1000) for text in ("MWh", "Heat in MWh", "Heat (MWh/month)", "Heat [MWh] 2024", "Heat (2024) (MWh)")),
        *((text, 1) for text in ("Heat (measured)", "Heat (2024)", "House J", "Monthly heat", "Heat (block A)")),
    ],
)
def test_a_unit_in_the_heading_is_not_passed_over(heading, kwh):
    assert months(heading + "\n1" * 12) == [kwh] * 12


@pytest.mark.parametrize(
    ("text", "kind", "unit", "numbers"),
    [
        ("2.400\n2.15\n800", q.ENERGY, "", [2.4, 2.15, 800]),
        ("2.400\n2,15", q.ENERGY, "", [2400, 2.15]),
        ("2.400\n1800", q.ENERGY, "", None),
        ("2,400\n2,100", q.ENERGY, "", None),
        ("2.400\n2.100\n0", q.ENERGY, "", None),
        ("1.130\n2.300\n160", q.CONDUCTIVITY, "", None),
        ("12.500 mm\n100 mm", q.THICKNESS, "", None),
        ("1.125 MWh\n150 MWh", q.ENERGY, "", None),
        ("Heat (MWh)\n1.125\n150", q.ENERGY, "", None),
        ("750.125\n800", q.ENERGY, "", None),
        ("800\n1,200", q.TEMPERATURE, "°F", None),
        ("21,500\n20.125", q.TEMPERATURE, "", None),
        ("50 000", q.HEAT_FLUX, "", [50_000]),
        ("1,200,000 W/m²", q.HEAT_FLUX, "", [1_200_000]),
        ("100 200", q.HEAT_FLUX, "", [100, 200]),
        ("21,500 20,125 3", q.TEMPERATURE, "", [21.5, 20.125, 3]),
        ("32, 212, 20 °C", q.TEMPERATURE, "°F", [0, 100, 20]),
        ("1,2,3", q.NUMBER, "", [1, 2, 3]),
        ("1,5", q.NUMBER, "", [1.5]),
        ("1 h 30 min", q.TIME, "", [3600, 1800]),
        ("3 1/2 in", q.THICKNESS, "", [0.0889]),
        ("3 ½", q.THICKNESS, "in", [0.0889]),
        ("3-1/2; 3½; 1'000", q.THICKNESS, "in", [0.0889, 0.0889, 25.4]),
        ("Oct, Nov, 12", q.MONTH, "", [10, 11, 12]),
        ("0\t5\n1\t6\n2\t7", q.TEMPERATURE, "", [5, 6, 7]),
        ("\n1\n2\n\n\n", q.NUMBER, "", [1, 2]),
        ("", q.NUMBER, "", []),
    ],
)
def test_other_lists(text, kind, unit, numbers):
    if numbers is None:
        with pytest.raises(AmbiguousNumbers):
            read_numbers(text, kind)
    else:
        assert read_numbers(text, kind, unit=unit) == numbers


def test_what_nothing_decides_is_asked_once_for_the_whole_list():
    with pytest.raises(AmbiguousNumbers, match=r"^Is 2,400 meant as 2400 or as 2,4\?") as caught:
        months("2,400\n" * 12)
    assert caught.value.readings == {".": "2400", ",": "2,4"}
    assert [months("2,400\n" * 12, decimal_mark=mark)[0] for mark in ".,"] == [2400, 2.4]


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("1\n2\n3\n4\n5\n\n\n-\n9\n10\n11\n12\n", "June, July and August are blank."),
        ("\n2\n3\n4\n5\n6\n7\n8\n9\n10\n11\n\n", "January and December are blank."),
        ("1\t2\t3\t4\t5\t\t7\t8\t9\t10\t11\t12", "June is blank."),
        ("\n".join(f"{name}\t{'' if name == 'May' else 5}" for name in month_name[1:]), "May is blank."),
        ("\n".join(f"{name}\t5" for name in month_name[1:11]), "November and December are missing."),
        ("Jan 1\nFeb 2\nJan 3", "January is listed twice."),
        ("Jan\t1\t2\nFeb\t3\t4", "January has 2 values."),
        ("Jan\t1\nFeb\t2\nMrach\t3", "'Mrach' is not a month"),
        ("Heat (kWh/m²)" + "\n1" * 12, "The heading's 'kWh/m²' is not a unit of energy."),
        ("Load [kW]" + "\n1" * 12, "The heading's 'kW' is not a unit of energy."),
        ("1 2 3", "twelve months, and this list has 3 values."),
        ("1\n2\nabc\n" + "4\n" * 9, "March: 'abc' is not a number."),
        ("5\t6\n7\t8\n9\t1", "3 rows and 2 columns."),
    ],
)
def test_what_is_wrong_is_named(text, complaint):
    with pytest.raises(InputError) as caught:
        months(text)
    assert complaint in str(caught.value)


def test_any_text_gives_numbers_or_a_refusal():
    chance = random.Random(0)
    pieces = [*'\n\n\t\t;,,.  "-(1230', "Jan", "May", "total", "kWh", "1e999", "2.400", "800", "R-", "²", "٣"]
    answers = set()
    for _ in range(4000):
        text = "".join(chance.choices(pieces, k=chance.randrange(12)))
        try:
            answers.update(map(type, read_numbers(text, q.ENERGY, months=chance.random() < 0.3)))
        except InputError:
            answers.add(InputError)
    assert answers == {float, InputError}
