import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calculators import InputError
from calculators.inputs import storable_text
from calculators.records import Material
from materials.formats import LARGEST_FILE, FormatError, parse, read
from tests.materials.formats.weather_files import epw_lines, tmy3_lines, to_bytes

GAP = b"Material:AirGap, Gap, 0.18;"
WALL = b"Construction, Wall, gap;"


def test_a_construction_takes_materials_from_any_file_before_the_library():
    library = {"gap": Material(name="Gap", resistance=9)}
    gap, wall = parse([("a", WALL), ("b", GAP)], library.get).records
    assert wall.layers[0].material == gap
    assert gap.resistance == 0.18
    (wall,) = parse([("a", WALL)], library.get).records
    assert wall.layers[0].material == library["gap"]
    with pytest.raises(FormatError, match="There is no material 'gap'"):
        parse([("a", WALL)], {}.get)


def test_a_repeated_record_counts_once_and_a_rival_is_refused():
    records = parse([("a", GAP + WALL), ("b", WALL + GAP.upper()), ("c", b"Construction, Gap, Gap;")]).records
    assert [(record.kind, record.name) for record in records] == [
        ("material", "Gap"),
        ("construction", "Wall"),
        ("construction", "Gap"),
    ]
    with pytest.raises(FormatError, match=r"^b, line 2: Material 'GAP': It differs .* in a, line 1"):
        parse([("a", GAP), ("b", b"\nMaterial:AirGap, GAP, 0.2;")])


def test_the_content_tells_the_format(tmp_path):
    (tmp_path / "tmy3.epw").write_bytes(b"Location, Oslo, 60, 10, 1, 20;\n" + GAP)
    assert [record.resistance for record in read(str(tmp_path / "tmy3.epw"))] == [0.18]


def test_every_file_that_cannot_be_read_is_named():
    files = {
        "empty": (b" \r\n", "empty"),
        "book.xlsx": (b"PK\x03\x04", "ZIP"),
        "table.csv": (b"name;price\nBrick;0,9\n", "none of the formats"),
        "huge": (bytes(LARGEST_FILE + 1), "larger than 50 MB"),
    }
    with pytest.raises(FormatError) as refusal:
        parse([(f"C:\\in/{name}", data) for name, (data, _) in files.items()])
    assert [problem.field for problem in refusal.value.problems] == list(files)
    assert all(files[name][1] in message for name, message in refusal.value.problems)


def test_a_missing_file_is_refused_input(tmp_path):
    with pytest.raises(InputError, match=r"absent\.idf: The file cannot be read"):
        read(tmp_path / "absent.idf")


BUNDLE = {
    "format": "thermoserver-library",
    "version": 1,
    "records": [
        {"kind": "material", "name": "A", "conductivity": 1, "density": "2 g/cm³", "specific_heat": 900},
        {"kind": "construction", "name": "W", "layers": [{"material": "A", "thickness": 0.1}, {"air_gap": 0.02}]},
    ],
}
SEEDS = [
    b"Material,A,Rough,0.1,1,2000,900,.9;\nWindowMaterial:Gas,G;\nMaterialProperty:X,A;\nConstruction,W,\nA,A;\n",
    json.dumps(BUNDLE).encode(),
    to_bytes(epw_lines()[:12]),
    to_bytes(tmy3_lines()[:6]),
]
PIECES = st.binary(max_size=3) | st.sampled_from(
    [b",", b";", b"\n", b'"', b"!", b"-", b"\x00", b"1e999", b"nan", b"{", b"]", b"\\ud800", b"\xc2\xb2", b"\xc2\x85"]
)
JSON_VALUES = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.text(max_size=4) | st.sampled_from(["A", "W"]),
    lambda inner: (
        st.lists(inner, max_size=2)
        | st.dictionaries(st.sampled_from(["material", "based_on", "set", "name", "bridge", "layers", "0"]), inner)
    ),
    max_leaves=5,
)
ABOUT_THE_WHOLE_FILE = re.compile(
    "none of the formats|no record to import|not a thermoserver library|file is empty|^This is an? |"
    "^version: |^records: |^Unknown key|given twice"
)


def assert_records_or_a_refusal(data):
    try:
        contents = parse([("file", data)])
    except FormatError as error:
        assert error.problems
        for place, message in error.problems:
            assert re.fullmatch(r"file, line \d+(, cell [A-Z]+\d+)?", place) or ABOUT_THE_WHOLE_FILE.search(message)
        texts = [str(error)]
    else:
        assert all(record.name and record.source for record in contents.records)
        texts = [*contents.warnings, *(text for skipped in contents.skipped for text in skipped)]
    assert all(storable_text(text) for text in texts if text)


def damaged(seed, edits):
    for position, length, piece in edits:
        start = position % (len(seed) + 1)
        seed = seed[:start] + piece + seed[start + length :]
    return seed


EDITS = st.lists(st.tuples(st.integers(0, 700), st.integers(0, 8), PIECES), min_size=1, max_size=4)


@settings(max_examples=400)
@given(st.sampled_from(SEEDS), EDITS)
def test_damaged_files_give_records_or_a_refusal(seed, edits):
    assert_records_or_a_refusal(damaged(seed, edits))


@settings(max_examples=8)
@given(EDITS)
def test_a_damaged_year_gives_a_climate_or_a_refusal(edits):
    assert_records_or_a_refusal(damaged(to_bytes(epw_lines()), edits))


@settings(max_examples=80)
@given(
    st.integers(0, 1), st.sampled_from(["kind", "name", "source", "layers", "density", "based_on", "\0"]), JSON_VALUES
)
def test_any_json_in_a_record_gives_records_or_a_refusal(index, key, value):
    records = [record | {key: value} if i == index else record for i, record in enumerate(BUNDLE["records"])]
    assert_records_or_a_refusal(json.dumps(BUNDLE | {"records": records}).encode())
