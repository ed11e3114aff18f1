import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from materials.formats import parse
from thermoserver.core.text_files import decode

LAYOUTS = {
    "csv": lambda names: "name;resistance\r\n" + "".join(f"{name};0,2\r\n" for name in names),
    "idf": lambda names: "".join(f"Material:AirGap,\r\n  {name},  !- Name\r\n  0.2;\r\n" for name in names),
}


def imported(names, codec, layout):
    contents = parse([("list", LAYOUTS[layout](names).encode(codec))])
    return [record.name for record in contents.records], contents.warnings


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize(
    ("codec", "title", "names"),
    [
        ("cp1250", "1250", "Cegła pełna|Dąb|Wełna z podkładką"),
        ("cp1250", "1250", "Pěnový polystyren|Dřevo"),
        ("cp1250", "1250", "Izolační deska"),
        ("cp1250", "1250", "Deska dębowa"),
        ("cp1250", "1250", "Kőzetgyapot|Tégla|Könnyűbeton"),
        ("cp1250", "1250", "Čelik|Ploča"),
        ("cp1250", "1250", "Cărămidă|Şapă"),
        ("iso8859_2", "8859-2", "Płyta pilśniowa|Dąb|Gładź"),
        ("cp1254", "1254", "Tuğla|Taş yünü|Alçı sıva"),
        ("cp1257", "1257", "Ķieģelis|Minerālvate|Ģipškartons"),
        ("cp1251", "1251", "Кирпич|Минеральная вата|Бетон B25"),
        ("cp1251", "1251", "Цегла|Залізобетон"),
        ("cp1251", "1251", "БЕТОН|КИРПИЧ"),
        ("cp1253", "1253", "Σκυρόδεμα|Τούβλο|Ξύλο"),
        ("gbk", "GBK", "钢筋混凝土|岩棉|XPS挤塑板"),
        ("cp950", "Big5", "鋼筋混凝土|紅磚|石膏板"),
        ("cp932", "Shift JIS", "コンクリート|グラスウール16K|合板"),
        ("cp949", "949", "콘크리트|석고보드|단열재"),
        ("mac_roman", "Mac", "Béton armé|Wärmedämmung"),
        ("cp850", "850", "Wärmedämmung|Füllung|Béton"),
    ],
)
def test_another_code_page_gives_the_names_and_is_named(codec, title, names, layout):
    found, [warning] = imported(names.split("|"), codec, layout)
    assert found == names.split("|")
    assert title in warning
    assert "save it as UTF-8" in warning


@pytest.mark.parametrize(
    "names",
    [
        "Béton armé|Plâtre|Laine à souffler|Chêne|Liège|Œil de bœuf|Façade|l’âme",
        "Wärmedämmung|Außenputz|Öl|GIPSWÄNDE",
        "Hormigón|Baño|Ladrillo de 1ª|Nº 5|AISLAMIENTO TÉRMICO",
        "Lã de rocha|Betão|Isolações|Construção",
        "Træ|Hårdt træ|Mørtel|Rør Ø12|Lättbetong|Höyrynsulku",
        "Mûr|Brûlé|Fût|Voûte|Bûche|Pâle|Châssis|Câble|Parpaing maçonné|Cerâmica|Calç|Reëel",
        "Steinull þétt|Viður|Múrhúð",
        "Plâtrière|Grès|Polyéthylène|Fenêtre|Têxtil|Resistência|Ceràmica|Poliestirè|Densità|Caffè|Geïsoleerd|België",
        "Foam™|Shield®70|30 kg/m³|0.2 W/(m²·°C)|50 µm|½ in|20ºC|“Eco”|5 €|«Béton»|2 × 4",
        "2ème couche|30 KG/M³|CO²|¾in|ÄÖÜ|5 £/yd³",
    ],
)
def test_western_names_stay_as_they_are_without_a_warning(names):
    for some in (names.split("|"), *([name] for name in names.split("|"))):
        assert imported(some, "cp1252", "csv") == (some, [])


def test_where_no_language_fits_the_assumption_is_named():
    found, [warning] = imported(["A¤¦b", "Béton"], "cp1252", "csv")
    assert found == ["A¤¦b", "Béton"]
    assert "Windows-1252" in warning


def test_one_damaged_byte_does_not_spoil_a_file_in_utf_8():
    text = "Wełna\nPłyta\nŻelbet\nBéton\nБетон\n"
    assert decode(text.encode() + b"x\xff").startswith(text)


@settings(max_examples=100)
@given(st.binary(max_size=30))
def test_any_bytes_give_text(data):
    assert decode(b"name\n" + data).startswith("name")


@pytest.mark.parametrize("name", ["Mūris", "Gāzbetons", "Minerālvate", "Dēlis", "Smėlis", "Gipškartonis"])
def test_one_baltic_letter_does_not_pass_for_western(name):
    assert "save it as UTF-8" in imported([name], "cp1257", "csv")[1][0]
