import json

import pytest

from materials.formats import FormatError, parse

BRICK = {"kind": "material", "name": "Brick", "conductivity": 0.9, "density": "1.9 g/cm³", "specific_heat": 800}


def bundle(*records, **changes):
    """Each record on its own line, from line 2."""
    head = json.dumps({"format": "thermoserver-library", "version": 1} | changes)[:-1]
    return (head + ', "records": [\n' + ",\n".join(map(json.dumps, records)) + "\n]}").encode()


def test_every_kind_is_read_and_reads_back_from_its_dump():
    layer = {"material": "brick", "thickness": "100 mm", "bridge": {"material": "BRICK", "fraction": 0.1}}
    records = parse(
        [
            (
                "office.txt",
                bundle(
                    {"kind": "construction", "name": "Wall", "layers": [layer]},
                    BRICK | {"source": "Measured"},
                    {"kind": "glass", "name": "Clear", "refractive_index": 1.52, "kl": 0.05},
                    {"kind": "fluid", "name": "CO2", "model": "coolprop", "substance": "CO2"},
                    {
                        "kind": "climate",
                        "name": "Mild",
                        "latitude": 5,
                        "air_temperature": [9] * 12,
                        "irradiance": [99] * 12,
                    },
                    {
                        "kind": "collector",
                        "name": "Flat",
                        "tau_alpha": 0.8,
                        "loss_coefficient": 4,
                        "incidence_modifier": 0,
                    },
                    description='It has "records": [{}] in its text',
                ),
            )
        ]
    ).records
    brick, wall = (next(each for each in records if each.kind == kind) for kind in ("material", "construction"))
    assert (brick.density, brick.source, wall.source) == (1900, "Measured", "Library file office.txt")
    assert wall.layers[0].material == wall.layers[0].bridge.material == brick
    dumps = [{"kind": record.kind, **record.model_dump(mode="json")} for record in records]
    assert parse([("again.json", bundle(*dumps))]).records == records
    assert len(records) == 6


def test_each_bad_record_is_named_with_its_line():
    data = bundle(
        BRICK, BRICK | {"densty": 1}, 7, {"kind": "material"}, BRICK | {"kind": "wall"}, BRICK | {"density": 0}
    )
    with pytest.raises(FormatError) as refusal:
        parse([("a.json", data)])
    messages = dict(refusal.value.problems)
    assert sorted(messages) == [f"a.json, line {line}" for line in range(3, 8)]
    assert messages["a.json, line 3"] == "Material 'Brick', densty: Unknown key. Did you mean 'density'?"


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (bundle(BRICK)[:-9], "line 2: This is not valid JSON"),
        (b"// ours\n" + bundle(BRICK), "line 1: This is not valid JSON"),
        (bundle(version=2), "newer thermoserver"),
        (bundle(version=True), "version: Must be 1"),
        (bundle(record=[]), "Did you mean 'records'"),
        (bundle(format="other"), "not a thermoserver library"),
        (b'{"format": "thermoserver-library", "version": 1}', "records: Must be a list"),
        (bundle(BRICK).replace(b"800", b'800, "density": 5'), "'density' is given twice in 'Brick'"),
        (bundle(BRICK).replace(b"800", b"NaN"), "specific_heat: Must be a finite number"),
        (bundle(BRICK).replace(b"800", b"9" * 5000), "thousands of digits"),
        (bundle(BRICK).replace(b"800", b"[" * 200_000), "nested too deeply"),
        (bundle(BRICK | {"name": "a\x00b"}), "name: Must not contain"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_bundle_is_refused(data, message):
    with pytest.raises(FormatError, match=message):
        parse([("a.json", data)])
