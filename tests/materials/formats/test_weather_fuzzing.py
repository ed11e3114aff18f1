"""Every damaged weather file gives records or a refusal with a place."""

import json
import re
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calculators.inputs import storable_text
from materials.formats import FormatError, parse
from tests.materials.formats import sunny_year as made
from tests.materials.formats.site_files import CONDITIONS, DDY, TABLE, power, row
from tests.materials.formats.test_parse import JSON_VALUES, PIECES, damaged
from tests.materials.formats.weather_files import to_bytes

HOURLY = [made.nsrdb, made.pvgis, made.pvgis_series, made.pvgis_json, made.tmy2, made.tmy3, made.epw]
NUMBERS = st.sampled_from([b"0", b"24", b"99", b"9999", b"-999", b".", b"(", b")", b" "])
EDITS = st.lists(st.tuples(st.integers(0, 2000), st.integers(0, 8), PIECES | NUMBERS), min_size=1, max_size=4)


@cache
def whole(write):
    return to_bytes(made.lines_of(write)).replace(b"CONDITIONS,0", f"CONDITIONS,{CONDITIONS}".encode())


def assert_records_or_a_refusal(data):
    try:
        contents = parse([("file", data)])
    except FormatError as error:
        assert all(re.fullmatch(r"file(, (line|row) \d+.*)?", place) and text for place, text in error.problems)
        storable_text(str(error))
    else:
        assert contents.records
        assert all(map(storable_text, contents.warnings))


@pytest.mark.parametrize(
    "start",
    [
        *(
            pytest.param(lambda write=write: whole(write)[:600], id=write.__name__)
            for write in HOURLY[:3] + HOURLY[4:5]
        ),
        pytest.param(lambda: to_bytes(power(*TABLE, row("T2MDEW", 5, 5))), id="power"),
        pytest.param(lambda: DDY[:1200].rpartition(b";")[0] + b";", id="ddy"),
    ],
)
@settings(max_examples=60)
@given(edits=EDITS)
def test_a_damaged_start(start, edits):
    assert_records_or_a_refusal(damaged(start(), edits))


@settings(max_examples=60)
@given(
    st.sampled_from(["inputs", "location", "latitude", "meteo_data", "outputs", "hourly", "time", "T2m"]), JSON_VALUES
)
def test_any_value_in_the_json_of_pvgis(key, value):
    def changed(node):
        if isinstance(node, list):
            return list(map(changed, node))
        return {k: value if k == key else changed(v) for k, v in node.items()} if isinstance(node, dict) else node

    inputs = {"location": {"latitude": 45, "longitude": 8}, "meteo_data": {}}
    inputs["mounting_system"] = {"fixed": {"slope": {"value": 0}}}
    hours = [{"time": "20200101:0010", "G(i)": 0, "T2m": 1}]
    assert_records_or_a_refusal(json.dumps(changed({"inputs": inputs, "outputs": {"hourly": hours}})).encode())


@pytest.mark.slow
@pytest.mark.parametrize("write", HOURLY)
@settings(max_examples=8)
@given(edits=EDITS)
def test_a_damaged_year(write, edits):
    assert_records_or_a_refusal(damaged(whole(write), edits))
