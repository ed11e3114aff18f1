import re
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calculators.inputs import storable_text
from calculators.records import Material
from materials import formats
from materials.formats import FormatError, parse
from materials.formats.text import to_number
from tests.materials.formats.sheet_files import unzipped, workbook, zipped
from tests.materials.formats.weather_files import epw_lines, to_bytes

HEADER = ["name", "conductivity", "density", "specific_heat"]
CLEAN = [
    Material(name="Béton", conductivity=1.75, density=2300, specific_heat=920),
    Material(name="Wool, loose", conductivity=0.035, density=20, specific_heat=1030),
]
SHEET = 'name,conductivity,density,specific_heat\nBéton,1.75,2300,920\n"Wool, loose",0.035,20,1030\n'
SEMICOLONS = "Name;λ [W/mK];ρ [kg/m³];cp kJ/kgK\nBéton;1,75;2.300;0,92\nWool, loose;0,035;20;1,030\n"


def contents(data, name="sheet.csv"):
    return parse([(name, data.encode() if isinstance(data, str) else data)])


def records(data):
    return contents(data).records


def problems(data):
    with pytest.raises(FormatError) as refusal:
        contents(data)
    return [str(problem) for problem in refusal.value.problems]


@pytest.mark.parametrize(
    "data",
    [
        SHEET,
        SHEET.encode("cp1252"),
        SHEET.replace("\n", "\r\n").encode("utf-8-sig"),
        SHEET + "Total,1.785,2320,1950",
        SHEET + "# checked, in May",
        "name;k;Unit;density;;cp\nBéton;1750;mW/mK;2.3;g/cm³;920\nWool, loose;0.035;;20;;1030",
        SEMICOLONS,
        SEMICOLONS.replace(";", "\t").encode("utf-16"),
        "sep=;\n" + SEMICOLONS.replace("\n", ";;\n"),
        "Office materials, 2024\n\n,,,\n" + SHEET.replace("920\n", "920\n,,,\n\n"),
        "Price,SPECIFIC HEAT,Material,Density class,K,Density\n"
        '9,920,Béton,D2,1.75,"2,300"\n,1030,"Wool, loose",,.035,20',
        'Material, k, rho, c\nBéton, 1.75, 2300, 920\n"Wool, loose", 0.035, 20, 1030',
        "Bezeichnung;Wärmeleitfähigkeit;Rohdichte;c\n;W/(m·K);g/cm³;kJ/(kg·K)\n"
        "Béton;1,75;2,3;0,92\nWool, loose;0,035;0,02;1,03",
        "name|k|density|cp\nBéton|1750 mW/mK|2 300|0.92 kJ/kgK\nWool, loose|3.5E-2|20|1030",
        "name;k;density;cp\nHeavy;;;\nBéton;1.75;2300;920\n\nname;k;density;cp\nWool, loose;0.035;20;1030\n"
        "Checked by JB",
        "name;k;density;cp\nBéton;1.75;2300;920\n\nLight\ncp;density;k;name\n1030;20;0.035;Wool, loose",
    ],
)
def test_a_sheet_as_people_keep_it_gives_the_records_of_a_clean_one(data):
    assert records(data) == CLEAN


# The factors are those of NIST SP 811, appendix B.
@pytest.mark.parametrize(
    ("heading", "field", "factor"),
    [
        ("λ [W/mK]", "conductivity", 1),
        ("Thermal conductivity λ (W/m·K)", "conductivity", 1),
        ("Conductivity (k), W/m-K", "conductivity", 1),
        ("Conductivity (dry) [mW/(m K)]", "conductivity", 1e-3),
        ("λ / W/(m·K)", "conductivity", 1),
        ("Conductivity {W/m-K}", "conductivity", 1),
        ("Conductivity at 10 °C [W/mK]", "conductivity", 1),
        ("Conductivity (Btu·in/h·ft²·°F)", "conductivity", 0.1442279),
        ("k\n(Btu/hr-ft-F)", "conductivity", 1.730735),
        ("Density (lb/ft3)", "density", 16.01846),
        ("density_kg_m3", "density", 1),
        ("Density in g/cm³", "density", 1000),
        ("cp kJ/kgK", "specific_heat", 1000),
        ("SpecificHeat (Btu/lb·°F)", "specific_heat", 4186.8),
        ("Specific heat capacity, J/kg°C", "specific_heat", 1),
        ("Thickness (in)", "thickness", 0.0254),
        ("Thickness in mm", "thickness", 1e-3),
        ("d [cm]", "thickness", 1e-2),
        ("thickness_mm", "thickness", 1e-3),
        ("Solar absorptance [%]", "solar_absorptance", 1e-2),
    ],
)
def test_a_heading_names_its_field_and_its_unit(heading, field, factor):
    header = [*(name for name in HEADER if name != field), heading]
    [material] = records(workbook({"A": [header, ["X", *[1] * (len(header) - 2), 2]]}))
    assert getattr(material, field) == pytest.approx(2 * factor, rel=1e-6)


@pytest.mark.parametrize(
    ("rows", "density"),
    [("A;0,5;1,200;900", 1.2), ("A;0.5;1,200;900", 1200), ("A;0,5;1.200;900", 1200), ("A;0.5;1.200;900", 1.2)],
)
def test_other_numbers_decide_what_a_mark_means(rows, density):
    assert records(f"name;k;density;cp\n{rows}")[0].density == density


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        ('name,k,density,cp\nA,1,"1,200",900', "line 2, cell C2: Material 'A', density: '1,200' is ambiguous"),
        ("name;k;density;cp\nA;1;1.200;900", "cell C2: Material 'A', density: '1.200' is ambiguous"),
        ("name;k;density;cp\nA;0,5;1,200;900.5", "cell C2"),
        ("name,k,density,cp\nA,0,8,1200,900", "line 2: It has 5 cells, and the header 4"),
        ("name,k,density,cp\nA,,1200,900", "cell B2: Material 'A', conductivity: This is required"),
        ("name,k,density,cp\n,1,1200,900", "line 2: This row has figures but no name"),
        ("name,k,density [m],cp\nA,1,1200,900", "cell C1: 'density [m]': 'm' is not a unit of density"),
        ("name,k,unit,density,cp\nA,1,kg,1200,900", "cell B2: Material 'A', conductivity: 'kg' is not a unit"),
        (
            "name,w,density,cp\nA,1,1200,900",
            "No column is headed conductivity. These columns are not understood: B (w)",
        ),
        ("name,k [W/mK],λ,density,cp\nA,1,2,1200,900", "gives another value"),
        ('name,k,density,cp\n"A,1,1200,900\nB,1,1200,900', "line 2: A quotation mark is not closed"),
        ("name,k,density,cp\nA,1,1200,900\na,2,1200,900", "It differs from that of the same name in sheet.csv, line 2"),
        (
            workbook({"A": [HEADER, ["X", date(2024, 5, 1), 1, 1]]}),
            "sheet 'A', cell B2: Material 'X', conductivity: The",
        ),
        (workbook({"A": [HEADER, ["X", "#DIV/0!", 1, 1]]}), "The cell shows the error #DIV/0!"),
        (workbook({"A": [HEADER, ["X", "=VLOOKUP(1)", 1, 1]]}), "cell B2: Material 'X', conductivity: The formula"),
        (workbook({"A": [HEADER, ["X", "=B2+1", 1, 1]]}), "has no saved result"),
        (workbook({"A": [HEADER, ["X", "=9^9^9", 1, 1]]}), "has no saved result"),
        (workbook({"A": [HEADER, ["=SUM(A1)", 1, 1, 1]]}), "cell A2"),
        (workbook({"A": [["just", "words"]]}), "No sheet holds a table"),
    ],
    ids=lambda value: value[:40] if isinstance(value, str) else "xlsx",
)
def test_what_is_wrong_or_ambiguous_is_refused_by_its_cell(data, expected):
    [problem] = problems(data)
    assert expected in problem


def test_sizes_alone_never_make_thousands_of_a_decimal():
    sheet = "name\tk\tdensity\tcp\nConcrete\t1.130\t2000\t1000\nAluminium\t160\t2800\t880"
    found = contents(sheet)
    assert [each.conductivity for each in found.records] == [1.13, 160]
    [warning] = found.warnings
    assert "cell B2: '1.130' is read as 1.13" in warning
    assert "write 1130" in warning
    assert contents(sheet.replace("1000", "1000.5")).warnings == []
    [problem] = problems(sheet.replace(".", ","))
    assert "'1,130' is ambiguous" in problem


def test_a_resistance_may_be_a_rating():
    found = records(b"name,resistance\nBatt,R-13\nBoard,RSI 2.3")
    assert [each.resistance for each in found] == pytest.approx([13 * 0.1761102, 2.3], rel=1e-6)


def test_every_bad_row_is_reported_at_once():
    found = problems("name,k,density,cp\nA,x,1,900\nB,1,1,900\nC,-1,1,900\nD,1,1,0\n")
    assert [problem.split(":")[0] for problem in found] == [
        f"sheet.csv, line {n}, cell {c}{n}" for n, c in ("2B", "4B", "5D")
    ]


def test_a_workbook_has_several_sheets_formulas_and_percentages():
    def adjust(book):
        book["Old"].sheet_state = "hidden"
        book["Solids"]["E4"].number_format = "0%"

    data = workbook(
        {
            "Read me": [["Factor", 1000]],
            "Walls": [["Construction", "Material", "Thickness [mm]"], ["Wall", "Béton", 200], [None, 101, "4 in"]],
            "Solids": [
                ["Our materials"],
                [],
                [*HEADER, "solar absorptance [%]"],
                ["Béton", "=SQRT(3.0625)", "=2.3*'Read me'!$B$1", "=C4*0.4", 0.6],
                [101, 1, 1000, 1000, 60],
            ],
            "Old": [HEADER, ["Gone", 1, 1, 1]],
        },
        adjust,
    )
    parts = unzipped(data)
    name = "xl/worksheets/sheet3.xml"
    parts[name] = re.sub(rb"(?<=3\.0625\)</f>)<v(?: ?/|></v)>", b"<v>1.75</v>", parts[name])
    read = contents(zipped(parts))
    concrete, other, wall = read.records
    assert concrete == CLEAN[0].model_copy(update={"solar_absorptance": 0.6})
    assert (other.name, other.solar_absorptance) == ("101", 0.6)
    assert [(layer.material, layer.thickness) for layer in wall.layers] == [(concrete, 0.2), (other, 0.1016)]
    assert [item.name for item in read.skipped] == ["Read me", "Old"]


def test_unlikely_values_and_unused_columns_are_warned_of():
    warnings = contents("name,k,density,cp,Price\nA,1,1200,0.84,3").warnings
    assert warnings[0].endswith("These columns were not used: E (Price).")
    assert "cell D2: Material 'A', specific_heat: 0.84 is unlikely. Is it in kJ" in warnings[1]


@pytest.mark.parametrize(
    "data",
    [
        "Construction,Layer,Material,d [mm],R\nWall,2,Gap,,0.18\nWall,1,Béton,200,",
        "Construction,Material,Thickness,Resistance\nWall,Béton,0.2,\n,Gap,,0.18\n,Total,0.2,0.29",
        "Construction,Material,Thickness,Resistance\nWall,,,\n,Béton,0.2,\n,Gap,,0.18",
        "name,material,thickness,resistance\nWall,Béton,0.2,\nwall,Gap,,0.18",
        "Name,Layer 1,Thickness 1 [mm],Layer 2,Layer 2 resistance\nWall,Béton,200,Gap,0.18",
        "Name:,Wall\nLayer,Material,d,λ,ρ,c,R\n1,Béton,0.2,1.75,2300,920,0.114\n2,Gap,,,,,0.18\nTotal,,0.2,,,,0.29",
    ],
)
def test_a_construction_has_a_row_or_some_columns_for_each_layer(data):
    wall = parse([("a.csv", SHEET.encode()), ("b.csv", data.encode())]).records[-1]
    layers = [{"material": CLEAN[0].model_dump(), "thickness": 0.2}, {"resistance": 0.18, "name": "Gap"}]
    assert wall.model_dump() == {"name": "Wall", "layers": layers}


def test_a_slip_in_a_constructions_name_is_warned_of():
    assert (
        "'Wall' has the layers 2. Is one missing?" in contents("name,layer,air_gap\nWal,1,0.1\nWall,2,0.1").warnings[0]
    )


def test_a_weather_file_saved_as_a_workbook_gives_the_same_climate():
    lines = epw_lines()
    rows = [line.split(",") for line in lines[:8]]
    rows += [[to_number(cell) for cell in line.split(",")] for line in lines[8:]]
    [saved], [original] = records(workbook({"Weather": rows})), records(to_bytes(lines))
    assert (saved.name, saved.latitude, saved.hours) == (original.name, original.latitude, original.hours)


MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]
DAYS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
AIR = list(range(-3, 9))


@pytest.mark.parametrize(
    "rows",
    [
        [["Name", "Latitude", "Month", "T [°C]", "GHI [W/m²]"], *(["Oslo", 60, m + 1, AIR[m], 100] for m in range(12))],
        [
            ["Latitude [°N]", 60],
            ["Month", "Temperature (°F)", "Irradiation (kWh/m²)"],
            *([MONTHS[m], AIR[m] * 1.8 + 32, 2.4 * DAYS[m]] for m in reversed(range(12))),
            ["Year", 36, 876],
        ],
        [
            ["Site", "Lat", "", *MONTHS, "Year"],
            ["Oslo", 60, "Air temperature", *AIR, 2],
            ["", "", "GHI, kWh/m²/day", *[2.4] * 12],
        ],
        [["Latitude", 60], ["", "", *MONTHS], ["Temperature", "°C", *AIR], ["Radiation", "MJ/m²/day", *[8.64] * 12]],
        [
            ["name", "latitude", *(f"Temp {m}" for m in MONTHS), *(f"irradiance_{m + 1}" for m in range(12))],
            ["Oslo", 60, *AIR, *[100] * 12],
        ],
    ],
)
def test_a_climate_has_its_months_down_or_across(rows):
    [climate] = records(workbook({"Oslo": rows}))
    assert (climate.name, climate.latitude) == ("Oslo", 60)
    assert climate.air_temperature + climate.irradiance == pytest.approx(AIR + [100] * 12)


def test_a_climate_lacks_a_month_or_is_unclear_about_its_sunshine():
    rows = [f"Oslo,60,{month},5,2.4" for month in MONTHS]
    assert "These months are missing: 3" in problems("\n".join(["name,lat,month,T,GHI", *rows[:2], *rows[3:]]))[0]
    assert "per day or per month" in problems("\n".join(["name,lat,month,T,GHI [kWh/m²]", *rows]))[0]


def test_fluids_glass_and_collectors():
    oil, water, ideal, measured, plate = records(
        workbook(
            {
                "Oil": [
                    ["Pressure", 2, "bar"],
                    ["T [K]", "ρ", "cp [kJ/kgK]", "μ [mPa·s]", "k"],
                    [353.15, 850, 2.1, 30, 0.13],
                    [293.15, 890, 1.9, 800, 0.14],
                ],
                "Fluids": [["Name", "Model", "Substance"], ["Water", "CoolProp", "Water"]],
                "Panes": [["Glass", "n", "KL", "Thickness (mm)"], ["Clear", 1.52, 0.1, 4]],
                "Measured": [["Wavelength", "T", "Rf", "Rb"], [300, 0.1, 0.05, 0.06], [2500, 0.8, 0.07, 0.08]],
                "Collectors": [["Model", "(τα)", "UL [W/m²K]", "b0"], ["Plate", 0.8, 4, 0.1]],
            }
        )
    )
    assert (oil.name, oil.model, oil.pressure) == ("Oil", "table", 2e5)
    assert (oil.table.temperature, oil.table.viscosity, oil.table.specific_heat) == (
        [20, 80],
        [0.8, 0.03],
        [1900, 2100],
    )
    assert (water.model, ideal.refractive_index, ideal.thickness) == ("coolprop", 1.52, 0.004)
    assert (measured.spectrum.wavelength, measured.spectrum.back_reflectance) == ([3e-7, 2.5e-6], [0.06, 0.08])
    assert (plate.name, plate.tau_alpha, plate.loss_coefficient) == ("Plate", 0.8, 4)


WORDS = st.sampled_from(
    [
        *("name", "kind", "k", "density", "cp", "R", "thickness [mm]", "Construction", "Material", "Layer", "Layer 1"),
        *("month", "T", "GHI [kWh/m²]", "Jan", "Temp Feb", "latitude", "wavelength", "Rf", "Rb", "band", "kl", "n"),
        *("viscosity", "model", "air_gap", "ventilated", "material_details", "bridge_fraction", "source", "tau_alpha"),
        *("material", "glass", "climate", "Total", "mm", "%", "", "-", "1", "2", "0,5", "1.200", "1e999", "{}", "[1]"),
        *('{"library": "A"}', "'=1", "=A1", "\x01", "k [", "²"),
        *("Inside", "Rse", "0", "-0.1", "0.13", "1-2", "46 S", "K50", "ν × 10⁶", "d (in)", "R per inch", "conductance"),
    ]
)
HEADERS = st.sampled_from(
    [
        HEADER,
        ["name", "kind", "layer", "material", "thickness", "resistance", "conductivity"],
        ["name", "latitude", "month", "T", "GHI [kWh/m²]"],
        ["name", "", *MONTHS],
        ["name", "band", "wavelength", "T", "kl"],
        ["name", "T", "viscosity", "density"],
        ["name", "T", "ν (cSt)", "density"],
        ["construction", "layer", "d (in)", "k", "R"],
        ["name", "FR(τα)", "slope", "IAM"],
        [],
    ]
)


def assert_records_or_a_refusal(data):
    try:
        read = contents(data)
        texts = [*read.warnings, *(text for skipped in read.skipped for text in skipped)]
    except FormatError as error:
        texts = [str(error)]
        assert error.problems
    assert all(storable_text(text) for text in texts if text)


@settings(max_examples=300)
@given(HEADERS, st.lists(st.lists(WORDS, max_size=8), min_size=1, max_size=5))
def test_any_table_gives_records_or_a_refusal(header, rows):
    assert_records_or_a_refusal("\n".join(";".join(row) for row in [header + rows[0], *rows[1:]]))


BOOK = unzipped(workbook({"A": [HEADER, ["X", "=1+1", 1000, 900]]}))


@settings(max_examples=80)
@given(
    st.sampled_from(sorted(BOOK)),
    st.integers(0, 2000),
    st.integers(0, 9),
    st.sampled_from([b"", b"9", b'"', b"<", b"-"]),
)
def test_a_damaged_workbook_gives_records_or_a_refusal(part, at, length, piece):
    at %= len(BOOK[part])
    assert_records_or_a_refusal(zipped(BOOK | {part: BOOK[part][:at] + piece + BOOK[part][at + length :]}))


@pytest.mark.parametrize(("typed", "use", "warnings"), [("Roof", "roof", 0), ("Office", None, 1), ("", None, 0)])
def test_a_construction_s_use_is_read_and_other_words_under_that_heading_do_no_harm(typed, use, warnings):
    text = f"Construction,Use,Material,Thickness,Conductivity,Density,Specific heat\nA,{typed},Brick,0.1,0.8,1800,840\n"
    contents = formats.parse([("a.csv", text.encode())])
    assert ([record.use for record in contents.records], len(contents.warnings)) == ([use], warnings)
