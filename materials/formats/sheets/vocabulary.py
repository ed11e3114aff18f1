"""What people call the columns, apart from the fields' own names. Earlier words win over later ones."""

import re
import unicodedata
from functools import cache

from calculators.records import RECORD_TYPES
from materials.formats.sheets import translations
from materials.formats.sheets.columns import columns, readable_columns

_FACTOR = (
    "vapour resistance factor, water vapour resistance factor, vapour diffusion resistance factor, water vapour"
    " diffusion resistance factor, diffusion resistance factor, vapour resistance factor μ, diffusionswiderstandszahl,"
    " wasserdampf diffusionswiderstandszahl, diffusionswiderstand, μ, mu, μ value, mu value, μ wert, mu wert,"
    " μ factor, mu factor"
)
_NEED_A_UNIT = {
    "vapour_resistance_factor": "vapour resistivity, water vapour resistivity, vapour permeability, water vapour"
    " permeability, permeability",
    "sd": "vapour resistance, water vapour resistance, vapour permeance, water vapour permeance, permeance",
}
IMPLIED_UNITS = (
    {"rsi": "m²·K/W", "peaksunhours": "kWh/m²/day"}
    | dict.fromkeys(("perm", "perms", "permrating"), "perm")
    | dict.fromkeys(("permin", "perminch", "perminches"), "perm·in")
)
"""By spelling, the headings that are a unit's name."""


def _factors(*states: str) -> str:
    return ", ".join(f"{name} {state}, {state} {name}" for state in states for name in _FACTOR.split(","))


_ANY_KIND = {
    "source": "data source, reference, ref, quelle",
    "notes": "note, comments, comment, remarks, remark, bemerkung, bemerkungen",
    "conductivity": "thermal conductivity, heat conductivity, warmeleitfahigkeit, conductivite, conductivite thermique,"
    " conductividad, therm conductivity, therm cond, thermal cond, cond, lambda, λ, λd, k",
    "density": "bulk density, dry density, mass density, rohdichte, dichte, masse volumique, densite, densidad, dens,"
    " rho, ρ",
    "specific_heat": "specific heat capacity, spec heat capacity, spec heat, sp heat, heat capacity, warmekapazitat,"
    " spezifische warmekapazitat, spez warmekapazitat, chaleur specifique, calor especifico, shc, cp, c p, c",
    "resistance": "thermal resistance, warmedurchlasswiderstand, rsi, r",
    "resistivity": "thermal resistivity",
    "conductance": "thermal conductance, c value, c factor",
    "thickness": "layer thickness, dicke, epaisseur, espesor, thick, thk, d",
    "diffusivity": "thermal diffusivity",
    "vapour_resistance_factor": f"{_FACTOR}, {_factors('wet', 'min', 'feucht', 'wet dry', 'dry wet', 'min max')},"
    f" vapour resistance μ, vapour resistance mu, perm in, perm inch, perm inches,"
    f" {_NEED_A_UNIT['vapour_resistance_factor']}",
    "vapour_resistance_factor_dry": _factors("dry", "max", "trocken"),
    "sd": "equivalent air thickness, equivalent air layer thickness, diffusion equivalent air layer thickness, sd wert,"
    f" aquivalente luftschichtdicke, vapour resistance sd, perm, perms, perm rating, {_NEED_A_UNIT['sd']}",
    "outer_emissivity": "emissivity outer, emissivity outside, outside emissivity, ε1, e1",
    "inner_emissivity": "emissivity inner, emissivity inside, inside emissivity, ε2, e2",
    "bridge_material": "stud material, batten material, framing material",
    "bridge_fraction": "stud fraction, framing fraction, framing factor, timber fraction",
    "bridge_width": "stud width, batten width, rafter width, joist width",
    "bridge_spacing": "stud spacing, batten spacing, rafter spacing, joist spacing, stud centres, stud centers,"
    " spacing, centres, centers, achsabstand",
    "bridge_flange": "flange width, stud flange, flange",
    "bridge_gauge": "steel thickness, stud gauge, gauge",
    "bridge_lip": "stud lip, lip",
    "vapour_pressure": "water vapour pressure, partial vapour pressure, dampfdruck, wasserdampfdruck, pv, pe",
    "relative_humidity": "mean relative humidity, rel humidity, rel hum, humidity, relative luftfeuchte, relative"
    " luftfeuchtigkeit, relative feuchte, rel feuchte, luftfeuchte, humidite relative, humedad relativa, rhum, rh, φ",
    "solar_absorptance": "solar absorptivity, absorptance solar",
    "thermal_absorptance": "emissivity, emittance",
    "latitude": "lat, breite",
    "longitude": "lon, long",
    "elevation": "altitude",
    "utc_offset": "time zone, timezone, hours ahead of utc",
    "viscosity": "dynamic viscosity, viscosity dynamic, absolute viscosity, dyn viscosity, dyn visc,"
    " viskositat, mu, μ, eta, η",
    "kinematic_viscosity": "viscosity kinematic, kin viscosity, kin visc, viscosity, nu, ν, v",
    "expansion_coefficient": "thermal expansion coefficient, thermal expansion, expansion, beta, β",
    "pressure": "druck, p",
    "temperature": "temperatur, temp, t, θ",
    "air_temperature": "mean air temperature, mean temperature, average temperature, ambient temperature, temperature,"
    " outdoor temperature, outside temperature, dry bulb temperature, dry bulb, temperatur, air temp, temp, ta, t",
    "irradiance": "global horizontal irradiance, global horizontal irradiation, global horizontal radiation,"
    " global horizontal, global irradiance, global radiation, solar irradiance, solar radiation, irradiation,"
    " globalstrahlung, radiation, insolation, solar energy, peak sun hours, ghi, allsky sfc sw dwn,"
    " gh, g, h",
    "ground_reflectance": "albedo",
    "month": "monat, mois, mes",
    "tau_alpha": "transmittance absorptance product, transmittance absorptance, τα, τ α",
    "loss_coefficient": "heat loss coefficient, overall loss coefficient, ul, u l, u",
    "incidence_modifier": "incidence angle modifier b0, iam b0, b0, bo, incidence angle modifier,"
    " incident angle modifier, iam coefficient, iam, winkelkorrekturfaktor, winkelfaktor, kθ, kτα",
    "heat_removal_factor": "fr, f r",
    "optical_efficiency": "zero loss efficiency, peak efficiency, conversion factor, eta0, η0, η0 hem, eta0 hem, ηo,"
    " frτα, frτα n, frta, frta n, fr tau alpha, y intercept, intercept",
    "linear_loss": "linear loss coefficient, linear heat loss coefficient, first order coefficient, heat loss"
    " coefficient a1, a1, c1, k1, frul, slope",
    "quadratic_loss": "quadratic loss coefficient, quadratic heat loss coefficient, second order coefficient, heat"
    " loss coefficient a2, a2, c2, k2",
    "refractive_index": "index of refraction, index, n",
    "kl": "k l",
    "wavelength": "lambda, λ",
    "transmittance": "normal transmittance, transmission, t, τ",
    "front_reflectance": "reflectance front, r front, rf",
    "back_reflectance": "reflectance back, r back, rb",
    "solar_transmittance": "tsol",
    "solar_front_reflectance": "rsol1, rfsol, rsol front",
    "solar_back_reflectance": "rsol2, rbsol, rsol back",
    "visible_transmittance": "tvis",
    "visible_front_reflectance": "rvis1, rfvis, rvis front",
    "visible_back_reflectance": "rvis2, rbvis, rvis back",
    "front_emissivity": "emissivity front, emis1, ef",
    "back_emissivity": "emissivity back, emis2, eb",
    "infrared_transmittance": "ir transmittance, tir",
    "u_value": "u, ug, uf, u factor",
    "shgc": "g, solar heat gain coefficient, solar factor",
    "air_gap": "air gap width, cavity, gap",
    "layer": "layer no, layer nr, layer number, position, order, schicht",
    "material": "material name, layer material, baustoff",
}
_NAMES = {
    "material": "name, material name, material, materials, product name, product, bezeichnung, baustoff, materiau,"
    " designation, layer, item, description",
    "construction": "construction, construction name, assembly, build up, buildup, bauteil, aufbau, name, wall",
    "glass": "name, glass name, glass type, glass, product name, product, pane",
    "fluid": "name, fluid name, fluid",
    "climate": "name, climate name, climate, site, station, location, city, place",
    "collector": "name, collector name, collector, product name, product, model",
}
QUALIFIERS = {
    "value",
    "values",
    "dry",
    "design",
    "declared",
    "mean",
    "average",
    "monthly",
    "typical",
    "daily",
    "si",
    "n",
    "north",
    "e",
    "east",
}
"""Words after a column's name that change nothing about how to read it."""
SUMMARIES = {"total", "totals", "sum", "summe", "gesamt", "year", "yearly", "annual", "jahr", "mean", "average", "avg"}
WORD = re.compile(r"[^\W_]+")


def plain(word: str) -> str:
    """Without letter case, accents and subscripts, and with the British "vapour"."""
    letters = (c for c in unicodedata.normalize("NFKD", word).casefold() if not unicodedata.combining(c))
    return "".join(letters).replace("vapor", "vapour")


@cache
def needing_a_unit() -> frozenset[str]:
    """The spellings of measures that are not their field's own, and that countries give in different units."""
    return frozenset(name.replace(" ", "") for names in _NEED_A_UNIT.values() for name in names.split(","))


@cache
def spellings(kind: str) -> dict[str, list[tuple[str, int]]]:
    """By spelling, without blanks, the columns that it may stand for and its rank among each one's names."""
    found: dict[str, list[tuple[str, int]]] = {}
    label = RECORD_TYPES[kind].kind_label
    names = _NAMES.get(kind, "name" if label.replace(" ", "_") in columns(kind) else f"name, {label} name, {label}")
    for key in readable_columns(kind):
        words = f"{key}, {_ANY_KIND.get(key, key)}, {translations.FIELDS.get(key, key)}"
        if key == "name":
            words = f"{names}, {translations.NAMES.get(kind, 'name')}"
        for rank, spelling in enumerate(dict.fromkeys("".join(WORD.findall(plain(w))) for w in words.split(","))):
            found.setdefault(spelling, []).append((key, rank))
    return found
