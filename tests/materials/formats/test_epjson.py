import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from materials.formats import LARGEST_FILE, FormatError, parse

ROWS = [(0.3, 0.1, 0.05, 0.06), (0.4, 0.8, 0.07, 0.08), (0.6, 0.85, 0.08, 0.09), (0.8, 0.7, 0.07, 0.08)]
ROWS += [(round(1 + step / 10, 1), 0.6, 0.06, 0.07) for step in range(16)]
COLUMNS = ("wavelength", "transmittance", "front_reflectance", "back_reflectance")

IDF = f"""
Construction, Façade (north), BRICK, Gap, Felt;
Construction, Window, Float;
ConstructionProperty:InternalHeatSource, Pipes, Façade (north), 1, 1, 1, 0.2;
Material, Brick, Rough, 0.1, 0.89, 1920, 790, 0.9, 0.6;
Material:AirGap, Gap, 0.15;
Material:NoMass, Felt, Smooth, 0.5, , , 0.4;
MaterialProperty:GlazingSpectralData, Rows, {", ".join(str(cell) for row in ROWS for cell in row)};
MaterialProperty:HeatAndMoistureTransfer:Settings, Brick, 0.3, 0.01;
Version, 25.2;
WindowMaterial:Gas, Air, Air, 0.012;
WindowMaterial:Glazing, Float, SpectralAverage, , 0.004, 0.8, 0.07, 0.08, 0.88, 0.09, 0.1, 0, 0.83, 0.1, 1, 0.9;
WindowMaterial:Glazing, Measured, Spectral, Rows, 0.006;
"""


def model():
    return {
        "Construction": {
            "Façade (north)": {"layer_2": "Gap", "layer_3": "Felt", "outside_layer": "BRICK", "idf_order": 1},
            "Window": {"outside_layer": "Float"},
        },
        "ConstructionProperty:InternalHeatSource": {"Pipes": {"construction_name": "Façade (north)"}},
        "Material": {
            "Brick": {
                "conductivity": 0.89,
                "density": 1920,
                "roughness": "Rough",
                "solar_absorptance": 0.6,
                "specific_heat": 790,
                "thermal_absorptance": 0.9,
                "thickness": 0.1,
            }
        },
        "Material:AirGap": {"Gap": {"thermal_resistance": 0.15}},
        "Material:NoMass": {"Felt": {"roughness": "Smooth", "thermal_resistance": 0.5, "visible_absorptance": 0.4}},
        "MaterialProperty:GlazingSpectralData": {
            "Rows": {f"{key}_{n}": row[i] for n, row in enumerate(ROWS[:4], 1) for i, key in enumerate(COLUMNS)}
            | {"extensions": [dict(zip(COLUMNS, row, strict=True)) for row in ROWS[4:]]}
        },
        "MaterialProperty:HeatAndMoistureTransfer:Settings": {"Settings 1": {"material_name": "Brick"}},
        "Version": {"Version 1": {"version_identifier": "25.2"}},
        "WindowMaterial:Gas": {"Air": {"gas_type": "Air", "thickness": 0.012}},
        "WindowMaterial:Glazing": {
            "Float": {
                "back_side_infrared_hemispherical_emissivity": 0.1,
                "back_side_solar_reflectance_at_normal_incidence": 0.08,
                "back_side_visible_reflectance_at_normal_incidence": 0.1,
                "conductivity": 1,
                "dirt_correction_factor_for_solar_and_visible_transmittance": 0.9,
                "front_side_infrared_hemispherical_emissivity": 0.83,
                "front_side_solar_reflectance_at_normal_incidence": 0.07,
                "front_side_visible_reflectance_at_normal_incidence": 0.09,
                "infrared_transmittance_at_normal_incidence": 0,
                "optical_data_type": "SpectralAverage",
                "solar_transmittance_at_normal_incidence": 0.8,
                "thickness": 0.004,
                "visible_transmittance_at_normal_incidence": 0.88,
            },
            "Measured": {
                "optical_data_type": "Spectral",
                "thickness": 0.006,
                "window_glass_spectral_data_set_name": "Rows",
            },
        },
    }


def contents_of(text):
    return parse([("model", text.encode())])


def problems_of(document):
    with pytest.raises(FormatError) as refusal:
        contents_of(document if isinstance(document, str) else json.dumps(document, indent=1))
    return [str(problem) for problem in refusal.value.problems]


@pytest.mark.parametrize("layout", [{}, {"indent": 4, "ensure_ascii": False}, {"separators": (" ,\r\n", "\t:\r\n")}])
def test_it_gives_what_its_idf_gives(layout):
    ours, theirs = contents_of(json.dumps(model(), **layout)), contents_of(IDF)
    assert [record.name for record in ours.records] == ["Brick", "Gap", "Felt", "Float", "Measured", "Façade (north)"]
    assert (ours.records, ours.skipped, ours.stated) == (theirs.records, theirs.skipped, theirs.stated)
    said = [[warning.partition(": ")[2] for warning in each.warnings] for each in (ours, theirs)]
    assert said[0] == said[1]
    assert sum("is ignored" in warning for warning in ours.warnings) == 2


def test_a_fault_names_its_object_and_the_line_of_its_key():
    document = model()
    document["Material"]["Brick"] |= {"density": "heavy", "thickness": -0.1}
    lines = json.dumps(document, indent=1).splitlines()
    density, thickness = (lines.index(text) + 1 for text in ('   "density": "heavy",', '   "thickness": -0.1'))
    assert problems_of(document) == [
        f"model, line {density}: Material 'Brick', density: 'heavy' is not a number.",
        f"model, line {thickness}: Material 'Brick', thickness: Must be above 0 m, not -0.1 m.",
    ]


@pytest.mark.parametrize(
    ("kind", "name", "change", "words"),
    [
        ("Material", "Brick", {"density": None}, "Material 'Brick', density: This is required"),
        ("Material", "Brick", {"density": True}, "'True' is not a number"),
        ("Material", "Brick", {"density": float("nan")}, "'nan' is not a number"),
        ("Material:NoMass", "Felt", {"solar_absorbtance": 0.3}, "Did you mean 'solar_absorptance'"),
        ("Construction", "Façade (north)", {"layer_5": "Gap"}, "layers.3.material: The layer's name is empty"),
        ("Construction", "Façade (north)", {"inner": "Gap"}, "Construction 'Façade (north)': Unknown key 'inner'"),
        ("MaterialProperty:GlazingSpectralData", "Rows", {"extensions": [{}]}, "In the spectrum 'Rows'"),
    ],
)
def test_slips_are_refused(kind, name, change, words):
    document = model()
    document[kind][name] |= change
    (problem,) = problems_of(document)
    assert words in problem


def test_a_key_of_ones_own_only_warns():
    document = model()
    document["Material"]["Brick"]["supplier"] = "The yard"
    assert any("Material 'Brick': The key 'supplier'" in w for w in contents_of(json.dumps(document)).warnings)


def test_broken_json_and_wrong_shapes_are_refused():
    text = json.dumps(model(), indent=1)
    assert "not valid JSON" in problems_of(text[:-30])[0]
    assert "'Gap' is given twice" in problems_of(text.replace('"Gap": {', '"Gap": {}, "Gap": {'))[0]
    assert "Material:AirGap: Must hold its objects" in problems_of(model() | {"Material:AirGap": [1]})[0]
    assert "Material:AirGap 'Gap': Must hold its fields" in problems_of(model() | {"Material:AirGap": {"Gap": 1}})[0]
    assert "nested too deeply" in problems_of(text[:-1] + ', "x": ' + "[" * 100_000)[0]


def test_the_limits_on_size_hold(monkeypatch):
    assert "larger than" in problems_of(json.dumps(model()) + " " * LARGEST_FILE)[0]
    monkeypatch.setattr("materials.formats.parsing.MOST_RECORDS", 3)
    assert "at most" in problems_of(model())[0]


def test_air_with_a_raised_conductivity_is_taken_quietly():
    air = {"thickness": 0.1, "conductivity": 0.667, "density": 1.28, "specific_heat": 1000}
    for text in (json.dumps({"Material": {"Cavity": air}}), "Material, Cavity, Smooth, 0.1, 0.667, 1.28, 1000;"):
        contents = contents_of(text)
        assert (contents.records[0].density, contents.warnings) == (1.28, [])


_VALUES = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.text(st.characters(), max_size=8),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from([*COLUMNS, "", "\ud800"]), inner),
    max_leaves=4,
)


@settings(max_examples=120, derandomize=True, deadline=None)
@given(st.data())
def test_any_damage_gives_records_or_a_refusal(data):
    holder = document = model()
    key = data.draw(st.sampled_from(list(holder)))
    for _ in range(data.draw(st.sampled_from([0, 1, 2, 2, 2]))):
        holder = holder[key]
        key = data.draw(st.sampled_from(list(holder)))
    if data.draw(st.booleans()):
        holder[key] = data.draw(_VALUES)
    else:
        holder[data.draw(st.sampled_from(["", " ", "\0", "\ud800", "x" * 500, key.upper()]))] = holder.pop(key)
    text = json.dumps(document)
    try:
        contents = contents_of(text[: data.draw(st.none() | st.none() | st.integers(1, len(text)))])
    except FormatError as error:
        assert all(problem.field.startswith("model") and problem.message for problem in error.problems)
    else:
        assert contents.records
        "".join(contents.warnings).encode()
