import pytest

from materials.formats import FormatError
from tests.materials.formats.weather_files import (
    GLOBAL,
    TEMPERATURES,
    assert_is_the_made_up_year,
    climate_of,
    epw_lines,
    to_bytes,
    with_field,
)

LINES = epw_lines()
HEADER, ROWS = list(LINES[:8]), list(LINES[8:])
TEXT = to_bytes(LINES).decode()


def line_of(day_of_year, hour):
    return 8 + 24 * (day_of_year - 1) + hour


@pytest.mark.parametrize(
    "save",
    [
        pytest.param(lambda: TEXT.replace("\n", " \t\r\n\r\n").encode("cp1252"), id="Windows, blank lines"),
        pytest.param(lambda: TEXT.rstrip().encode("utf-16"), id="UTF-16, no last line break"),
        pytest.param(lambda: ("sep=;\n" + TEXT.replace(",", ";").replace(".", ",")).encode(), id="decimal commas"),
        pytest.param(lambda: TEXT.replace(",", "\t").encode(), id="tabs"),
        pytest.param(lambda: TEXT.replace("\n", ",,,\n").encode() + b",,,,\n", id="padded"),
        pytest.param(lambda: to_bytes('"' + line.replace('"', '""') + '";;' for line in LINES), id="one column"),
        pytest.param(
            lambda: TEXT.replace("2023,", "any,").replace(",80,99000,", ",?,n/a,").encode(), id="unused fields"
        ),
        pytest.param(lambda: to_bytes(HEADER + [row + ",0" * 20 for row in ROWS]), id="added columns"),
        pytest.param(lambda: to_bytes(HEADER[:1] + ROWS), id="short header"),
    ],
)
def test_other_ways_of_saving_give_the_same_climate(save):
    climate, warnings = climate_of(save())
    assert_is_the_made_up_year(climate)
    assert warnings == []


def test_the_rows_not_the_header_tell_a_leap_year():
    climate, warnings = climate_of(epw_lines(2024))
    assert_is_the_made_up_year(climate)
    assert "29 February was dropped" in warnings[0]
    assert "29 February was dropped" in climate.notes


def test_a_year_from_july_to_june_is_put_in_order():
    climate, warnings = climate_of(HEADER + ROWS[4344:] + ROWS[:4344])
    assert_is_the_made_up_year(climate)
    assert "1 July" in warnings[0]


def test_rows_within_an_hour_are_averaged():
    doubled = HEADER + [row for row in ROWS for _ in range(2)]
    doubled = with_field(doubled, [9], 7, str(TEMPERATURES[0] + 3))
    climate, warnings = climate_of(with_field(doubled, [11], 7, "99.9"))
    assert climate.hours.air_temperature == [TEMPERATURES[0] + 1.5, *TEMPERATURES[1:]]
    assert "2 rows of each hour" in warnings[0]
    assert "line 11" in warnings[1]


def test_gaps_are_interpolated_and_reported():
    # Within a month the made-up values are linear in hour and day, so a right filling restores them.
    lines = with_field(LINES, range(line_of(10, 5), line_of(10, 9)), 7, "99.9")
    lines = with_field(lines, range(line_of(20, 1), line_of(23, 1)), 7, "")
    lines = with_field(lines, range(line_of(40, 1), line_of(42, 1)), 14, "9999")
    climate, warnings = climate_of(with_field(lines, [line_of(50, 12)], 15, "-9999"))
    assert_is_the_made_up_year(climate)
    assert warnings == [
        f"site.dat: Field 7 (dry bulb): missing values were interpolated on 76 lines, from line {line_of(10, 5)}.",
        "site.dat: Field 14 (global horizontal radiation): missing values were interpolated on 48 lines, "
        f"from line {line_of(40, 1)}.",
        f"site.dat: Field 15 (direct normal radiation): missing values were interpolated on line {line_of(50, 12)}.",
    ]


def test_a_gap_at_new_year_is_filled_from_both_ends_of_the_file():
    climate, _ = climate_of(with_field(LINES, [9], 7, "99.9"))
    assert climate.hours.air_temperature[0] == (TEMPERATURES[-1] + TEMPERATURES[1]) / 2


@pytest.mark.parametrize(
    "change",
    [
        lambda: with_field(with_field(LINES, range(9, 8769), 15, "9999"), range(9, 8769), 16, ""),
        lambda: HEADER + [",".join(row.split(",")[:14]) for row in ROWS],
        lambda: with_field(with_field(LINES, range(9, 8769), 15, "0"), range(9, 8769), 16, "0"),
    ],
)
def test_without_direct_and_diffuse_the_global_radiation_remains(change):
    climate, warnings = climate_of(change())
    assert climate.hours.global_horizontal == GLOBAL
    assert climate.hours.direct_normal is climate.hours.diffuse_horizontal is None
    assert "left out" in warnings[0]


def test_oddities_that_do_not_block_the_import_are_reported():
    lines = with_field(with_field(LINES, [9], 14, "-2.5"), [1], 10, "high")
    lines = with_field(with_field(lines, [1], 8, "260"), [1], 2, "unknown")
    lines[99] = lines[99].rpartition(",")[0]
    climate, warnings = climate_of(lines)
    assert (climate.name, climate.longitude, climate.elevation) == ("site", -100, None)
    assert climate.hours.global_horizontal == GLOBAL
    for words, warning in zip(["line 100", "set to 0 on line 9", "signs", "elevation"], warnings, strict=True):
        assert words in warning


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda: LINES[:5], "line 5: .*cut off"),
        (lambda: LINES[:8], "line 1: .*cut off"),
        (lambda: LINES[:-1], "line 8767: .*cut off.*31 December, hour 23, which is 8759 of"),
        (lambda: TEXT.encode()[:-3], "line 8768: .*cut off in field 16"),
        (lambda: HEADER + ROWS[24:], "line 8744: .*from 2 January"),
        (lambda: LINES[:20] + LINES[21:50], "line 21: Expected 1 January, hour 13, not 1 January, hour 14"),
        (lambda: LINES[:21] + LINES[20:50], "line 22: The number of rows for 1 January, hour 13 is 2"),
        (lambda: HEADER + ROWS + ROWS[:48], "line 8769: A second year"),
        (lambda: with_field(LINES, [1], 7, "147"), r"line 1: Field 7 \(latitude\)"),
        (lambda: with_field(LINES, [1], 9, ""), "line 1: Field 9 .*required"),
        (lambda: with_field(LINES, [9], 4, "0"), r"line 9: Field 4 \(hour\)"),
        (lambda: with_field(LINES, [30], 7, "NaN"), "line 30: Field 7 .*'NaN' is not a number"),
        (lambda: with_field(LINES, [30], 7, "85"), "line 30: Field 7 .*not 85"),
        (lambda: with_field(LINES, [30], 14, "3600"), "line 30: Field 14 .*not 3600"),
        (lambda: with_field(LINES[:50], [20], 14, '"1,013"'), "line 20: Field 14 .*ambiguous"),
        (lambda: with_field(LINES[:50], [9], 17, "0" + ",0" * 19), "line 9: .*36 fields"),
        (lambda: HEADER + [row.replace(".", ",") + ",0" * 18 for row in ROWS[:48]], "line 9: .*decimal comma"),
        (lambda: with_field(LINES, range(100, 269), 7, "99.9"), "line 100: Field 7 .*169 hours on end"),
        (lambda: with_field(LINES, range(20, 8769, 24), 7, "99.9"), "line 20: Field 7 .*hour 12 of every day"),
        (
            lambda: with_field(with_field(LINES, range(9, 8769), 14, "9999"), range(9, 8769), 15, "0"),
            "line 9: Field 14 .*8760 hours.*Field 15 .* is 0 all year",
        ),
    ],
)
def test_damage_is_refused_by_line(change, message):
    with pytest.raises(FormatError, match=f"^site.dat, {message}"):
        climate_of(change())
