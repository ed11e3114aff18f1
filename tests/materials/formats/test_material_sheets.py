"""Lists of materials as handbooks, makers and other countries have them. The factors are those of NIST SP 811."""

import re

import pytest
from pytest import approx

from calculators import InputError
from calculators.records import Material
from tests.materials.formats.sheet_files import read_alike, refusal_of

R, PER_INCH, PER_FOOT, PCF, BTU = 0.1761102, 0.1442279, 1.730735, 16.01846, 4186.8


def figures(record):
    return record.model_dump(exclude={"name", "source"})


@pytest.mark.parametrize(
    ("sheet", "expected"),
    [
        ("Name|Thickness (in)|R\nBatt|5.5|19", {"thickness": 0.1397, "resistance": 19 * R}),
        (
            "Name|Density (pcf)|k|cp\nBrick|120|6.2|0.19",
            {"density": 120 * PCF, "conductivity": 6.2 * PER_INCH, "specific_heat": 0.19 * BTU},
        ),
        (
            "Name|Density (pcf)|k|cp\nBrick|120|0.52|0.19",
            {"density": 120 * PCF, "conductivity": 0.52 * PER_FOOT, "specific_heat": 0.19 * BTU},
        ),
        ("Name|Thickness|Conductivity\n|ft|\nFoam|0.25|0.015", {"thickness": 0.0762, "conductivity": 0.015 * PER_FOOT}),
        ("Name|Thickness|k|R\nFoam|2 in|0.2|10", {"thickness": 0.0508, "conductivity": 0.2 * PER_INCH}),
        ("Name|Thickness|k (Btu·in/h·ft²·°F)\nOak|0.75|1.2", {"thickness": 0.01905, "conductivity": 1.2 * PER_INCH}),
        ("All values in I-P units\nName|R-value\nSiding|0.8", {"resistance": 0.8 * R}),
        ("name|thickness_in|r_value\nSiding|0.5|0.8", {"thickness": 0.0127, "resistance": 0.8 * R}),
    ],
)
def test_a_bare_column_among_inches_and_pounds_is_in_those_too(sheet, expected):
    [record], warnings = read_alike(sheet)
    assert figures(record) == approx(expected, rel=1e-6)
    assert "has no unit, and the table has inch-pound units" in warnings


@pytest.mark.parametrize(
    ("sheet", "warning"),
    [
        ("Name|Thickness (in)|Density (kg/m3)|k\nA|4|1700|0.7", "'k' has no unit.*taken as SI"),
        ("Name|Thickness (in)|density|k|cp\nA|4|1700|0.7|840", "'k' has no unit.*taken as SI"),
        ("Name|k|R\nA|0.7|\nBatt||19", "19 is very high"),
        ("Name|k|thickness\nA|0.7|4 in\nB|0.7|0.1", "^$"),
        ("Name|Thickness (in)|k (W/mK)|RSI\nA|4|0.7|\nBatt|3.5||2.3", "^$"),
    ],
)
def test_where_the_table_does_not_decide_a_bare_number_stays_si(sheet, warning):
    records, warnings = read_alike(sheet)
    assert records[0].conductivity == 0.7
    assert re.search(warning, warnings)


@pytest.mark.parametrize(
    ("sheet", "expected"),
    [
        (
            "Name|d (mm)|ρ|λ|R|cp\nPly|15|540|—|0.125|1200",
            {"thickness": 0.015, "conductivity": 0.12, "density": 540, "specific_heat": 1200},
        ),
        (
            "Baustoff|Dicke [cm]|Rohdichte|Wärmedurchlasswiderstand|c\nDecke|20|900|0.25|1000",
            {"thickness": 0.2, "conductivity": 0.8, "density": 900, "specific_heat": 1000},
        ),
        (
            "Name|Thickness, in|Density, lb/ft3|R, h·ft2·°F/Btu\nBoard|0.5|50|0.45",
            {"thickness": 0.0127, "conductivity": 0.5 / 0.45 * PER_INCH, "density": 50 * PCF},
        ),
        ("Name|R-value per inch\nFoam|5", {"conductivity": PER_INCH / 5}),
        ("Name|R/in.\nFoam|5", {"conductivity": PER_INCH / 5}),
        ("Name|Thermal resistivity (mK/W)\nWool|25", {"conductivity": 0.04}),
        ("Name|Conductance C, W/(m²·K)\nShingles|12.5", {"resistance": 0.08}),
        ("Name|Thickness (mm)|R\nBatt|90|2.3", {"thickness": 0.09, "resistance": 2.3}),
    ],
)
def test_a_resistance_with_a_thickness_and_a_mass_is_a_solid(sheet, expected):
    assert figures(read_alike(sheet)[0][0]) == approx(expected, rel=1e-6)


def test_a_resistance_without_a_thickness_loses_its_mass_with_a_warning():
    [felt], warnings = read_alike("Name|Density|cp|R\nFelt|300|1400|0.011")
    assert figures(felt) == {"resistance": 0.011}
    assert "bare resistance, without its density and specific heat" in warnings


@pytest.mark.parametrize(
    "header",
    [
        "name|thickness_mm|lambda_w_mk|rho_kg_m3|cp_j_kgk",
        "name|thickness_mm|conductivity_w_m_k|density_kg_per_m3|specific_heat_j_kg_k",
        "NAME|THICKNESS (MM)|CONDUCTIVITY (W/MK)|DENSITY (KG/M3)|SPECIFIC HEAT (J/KGK)",
        "name|thickness (mm)|conductivity (w/m.k)|density (kg/m^3)|specific heat (j/kg-k)",
        "NAME|THICKNESS_MM|CONDUCTIVITY_W_PER_MK|DENSITY_KG_PER_M3|SPECIFIC_HEAT_J_PER_KG_K",
        "Nazwa|Grubość [mm]|Współczynnik przewodzenia ciepła λ [W/(m·K)]|Gęstość [kg/m3]|Ciepło właściwe [J/(kg·K)]",
        "Материал|Толщина, мм|Теплопроводность, Вт/(м·°С)|Плотность, кг/м3|Удельная теплоёмкость, Дж/(кг·К)",
        "材料名称|厚度（mm）|导热系数 W/(m·K)|密度（kg/m3）|比热容（J/kg·K）",
        "Materiale|Spessore (mm)|Conduttività termica|Densità|Calore specifico",
        "Malzeme|Kalınlık (mm)|Isı iletkenliği|Yoğunluk|Özgül ısı",
    ],
)
def test_units_in_any_case_and_headings_in_other_languages(header):
    [record], warnings = read_alike(f"{header}\nBlock|140|0.51|1400|1000")
    assert figures(record) == {"thickness": 0.14, "conductivity": 0.51, "density": 1400, "specific_heat": 1000}
    assert not warnings


@pytest.mark.parametrize(
    ("heading", "field", "factor"),
    [
        ("resistance_m2k_per_w", "resistance", 1),
        ("resistance_m2_k_w", "resistance", 1),
        ("r_h_ft2_f_per_btu", "resistance", R),
        ("k (mw/mk)", "conductivity", 1e-3),
        ("k_btu_in_per_hr_ft2_f", "conductivity", PER_INCH),
        ("k_btu_per_h_ft_f", "conductivity", PER_FOOT),
    ],
)
def test_a_unit_in_small_letters_keeps_its_size(heading, field, factor):
    assert getattr(read_alike(f"name|{heading}\nA|2")[0][0], field) == approx(2 * factor, rel=1e-6)


@pytest.mark.parametrize(
    "cell",
    ["1400-1800", "1400 – 1800", "1400 to 1800", "1400 bis 1800", "1400...1800", "1400…1800", "1400~1800", "1400÷1800",
     "1,4-1,8 g/cm3", "1400 kg/m3 - 1800 kg/m3", "1 400 à 1 800", "1400/1800", "1600 ± 200", "≤ 1800", "1.400-1.800",
     "from 1400 to 1800", "1600 (1400-1800)"],
)  # fmt: skip
def test_a_range_is_refused_as_one(cell):
    [problem] = refusal_of(f"name|k|density|cp\nA|0.5|{cell}|900")
    assert f"cell C2: Material 'A', density: '{cell}' is a" in problem
    assert "range. Give one value" in problem


def test_a_list_of_conductivities_imports_and_a_calculation_names_what_it_lacks():
    [wool], warnings = read_alike("Product|λD (W/mK)\nWool|0.035")
    assert (figures(wool), warnings) == ({"conductivity": 0.035}, "")
    with pytest.raises(InputError) as refusal:
        Material.parse(wool)
    assert [(p.field, "'Wool'" in p.message) for p in refusal.value.problems] == [
        ("density", True),
        ("specific_heat", True),
    ]


@pytest.mark.parametrize(
    ("name", "density", "specific_heat", "is_doubted"),
    [
        ("Layer 3", 1.2, 1006, False),
        ("Layer 3", 1.23, 1008, False),
        ("Layer 3", 1.293, 1000, False),
        ("Layer 3", 1.2014, 1004.8, False),
        ("Luftschicht", 1.2, 1000, False),
        ("Air gap", 1.0, None, False),
        ("Plaster", 1.2, 1000, True),
        ("Fair-faced brick", 1.3, 840, True),
        ("Cavity block", 2.0, 1005, True),
    ],
)
def test_air_is_not_taken_for_a_solid_in_grams(name, density, specific_heat, is_doubted):
    _, warnings = read_alike(f"name|k|density|cp\n{name}|0.7|{density}|{specific_heat or ''}")
    assert ("g/cm³" in warnings) == is_doubted


@pytest.mark.parametrize(
    ("sheet", "warning"),
    [
        ("Name|Thickness (mm)|R-value\nFoam|25|5", "5 is more than so thin a layer gives"),
        ("Name|Thickness|R-value\nFoam|1|5", "the thickness 1 as metres"),
        ("Name|R-value\nPlywood 1/2 in|0.62", "speaks of inches"),
        ("Assembly|Material|R\nW|Foam|5\nW|Inside air film|0.68", "too much for a surface"),
        ("Name|Weight (lb/ft2)|R\nCarpet|1|2", "the table has inch-pound units"),
        ("Name|Thickness (mm)|R-value\nBatt, 2 in each pack|90|2.5\nFoil|1|0.4", "^$"),
    ],
)
def test_small_r_values_are_doubted_where_a_row_speaks_against_si(sheet, warning):
    assert re.search(warning, read_alike(sheet)[1])


@pytest.mark.parametrize(("viscosity", "is_doubted"), [(3.1, True), (0.0031, False)])
def test_a_bare_viscosity_of_a_thick_oil_is_doubted(viscosity, is_doubted):
    rows = "".join(f"\nBrine|{degrees}|1030|3850|0.43|{viscosity}" for degrees in (20, 40))
    assert ("mPa·s" in read_alike(f"Fluid|T|Density|cp|k|Viscosity{rows}")[1]) == is_doubted
