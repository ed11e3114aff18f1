"""What the commonest columns are called outside English. Accents and letter case play no part."""

FIELDS = {
    "conductivity": "warmeleitzahl, conductividad termica, conducibilita termica, conducibilita, conduttivita termica,"
    " conduttivita, condutividade termica, condutividade, condutibilidade termica, warmtegeleidingscoefficient,"
    " warmtegeleiding, varmekonduktivitet, varmeledningsevne, varmeledningsformaga, lammonjohtavuus,"
    " współczynnik przewodzenia ciepła, przewodność cieplna, przewodność, součinitel tepelné vodivosti,"
    " tepelná vodivost, hővezetési tényező, conductivitate termică, ısı iletkenliği, ısıl iletkenlik, isı iletkenliği,"
    " isıl iletkenlik, коэффициент теплопроводности, теплопроводность, теплопровідність, θερμική αγωγιμότητα,"
    " 导热系数, 導熱係數, 熱傳導係數, 熱伝導率, 열전도율",
    "density": "densita, massa volumica, densidade, dichtheid, volumieke massa, densitet, massefylde, tiheys, gęstość,"
    " objemová hmotnost, hustota, testsűrűség, sűrűség, densitate, yoğunluk, плотность, густина, πυκνότητα, 干密度,"
    " 密度, 밀도",
    "specific_heat": "spezifische warme, chaleur massique, capacite thermique massique, calore specifico, soortelijke"
    " warmte, specifik varmekapacitet, varmekapacitet, varmekapasitet, ominaislampokapasiteetti, ciepło właściwe,"
    " měrná tepelná kapacita, fajhő, căldură specifică, özgül ısı, удельная теплоемкость, теплоемкость,"
    " питома теплоємність, ειδική θερμότητα, 比热容, 比热, 比熱, 비열",
    "resistance": "resistance thermique, resistencia termica, resistenza termica, warmteweerstand, varmemotstand,"
    " opór cieplny, tepelný odpor, ısıl direnç, термическое сопротивление, θερμική αντίσταση, 热阻, 熱抵抗, 열저항",
    "thickness": "schichtdicke, starke, spessore, espessura, dikte, tjocklek, tykkelse, paksuus, grubość, tloušťka,"
    " vastagság, grosime, kalınlık, толщина, товщина, πάχος, 厚度, 厚さ, 두께",
    "layer": "schicht nr, couche, capa, strato, camada, laag, skikt, warstwa, vrstva, katman, слой",
    "material": "materiau, materiale, materiaal, materiał, malzeme, материал, υλικό, 材料",
    "latitude": "breitengrad, geographische breite, latitud, latitudine, breedtegraad, szerokość geograficzna, enlem,"
    " широта, 纬度, 緯度",
    "longitude": "langengrad, geographische lange, longitud, longitudine, lengtegraad, długość geograficzna, boylam,"
    " долгота, 经度, 経度",
    "month": "mese, maand, manad, maned, miesiąc, měsíc, месяц, 月份, 月",
    "temperature": "temperatura, temperatuur, температура, 温度",
    "pressure": "pression, presion, pressione, pressao, ciśnienie, давление, 压力",
    "viscosity": "dynamische viskositat, viscosite dynamique, viscosite, viscosidad dinamica, viscosidad, viscosita"
    " dinamica, viscosita, lepkość dynamiczna, динамическая вязкость, 动力粘度",
    "kinematic_viscosity": "kinematische viskositat, kin viskositat, kinematische zahigkeit, viscosite cinematique,"
    " viscosidad cinematica, viscosita cinematica, viscosidade cinematica, kinematische viscositeit, lepkość"
    " kinematyczna, кинематическая вязкость, 运动粘度, viskositat, viscosite, viscosidad, viscosita",
    "optical_efficiency": "optischer wirkungsgrad, konversionsfaktor, rendement optique, rendimiento optico,"
    " rendimento ottico",
}

_NAME = "nom, nombre, nome, naam, namn, navn, nimi, nazwa, název, megnevezés, denumire, наименование, название, назва,"
_NAME += " όνομα, 名称, 名稱, 名前, 이름"
NAMES = {
    "material": f"{_NAME}, {FIELDS['material']}, materiaux, nazwa materiału, malzeme adı, 材料名称, 材料名, 재료",
    "construction": "konstruktion, paroi, cerramiento, stratigrafia, constructie, przegroda, konstrukce, конструкция",
    "glass": f"{_NAME}, bezeichnung, glas, verre, vidrio, vetro",
    "fluid": f"{_NAME}, bezeichnung, medium, fluide, fluido",
    "climate": f"{_NAME}, ort, standort, ville, lieu, ciudad, localidad, localita, cidade, plaats, город",
    "collector": f"{_NAME}, bezeichnung, kollektor, capteur, captador, colector, collettore",
}
