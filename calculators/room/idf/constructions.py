"""An IDF's constructions as the room's: opaque layers with their two faces, or a glazing unit."""

from typing import Any

from calculators.errors import InputError, Problem
from calculators.file_text import to_number
from calculators.idf import layers
from calculators.idf.objects import IdfObject
from calculators.messages import say
from calculators.quantities import HEAT_TRANSFER_COEFFICIENT
from calculators.records import Glass, Material, Record
from calculators.records.glass import OPTICAL_FACTORS
from calculators.records.labels import about
from calculators.room.idf.building import NotModelledError, choice, fault, label, number, tidy, title, word
from calculators.room.idf.zone import Zone

F_FACTOR, C_FACTOR = "construction:ffactorgroundfloor", "construction:cfactorundergroundwall"

_WITH_SOURCE = "construction:internalsource"
_GASES = ("Air", "Argon", "Krypton", "Xenon")
_USUAL_ABSORPTANCE, _USUAL_EMISSIVITY = 0.7, 0.9  # in EnergyPlus
_HIGHEST_U_VALUE = 6.0  # W/(m²·K): more leaves the glass no resistance between its surfaces
# EnergyPlus builds floors and walls that are known by a factor of this concrete and some insulation.
_CONCRETE = {"name": "Concrete", "conductivity": 1.95, "density": 2240.0, "specific_heat": 900.0}
_CONCRETE_THICKNESS, _CONCRETE_RESISTANCE = 0.15, 0.15 / 1.95
_INSIDE_SURFACE, _SHELTERED_SURFACE, _LEAST_INSULATION, _MOST_INSULATION = 0.135, 0.17, 0.001, 177.0  # m²·K/W


def find(zone: Zone, source: IdfObject, index: int) -> IdfObject:
    kinds = tuple(kind for kind in zone.building.kinds("construction") if not kind.startswith("constructionproperty"))
    return zone.building.linked(source, index, kinds, "construction")


def opaque(zone: Zone, source: IdfObject) -> dict[str, Any]:
    """The construction and its finish, as fields of a surface."""
    if source.kind in (F_FACTOR, C_FACTOR):
        zone.uses(source)
        concrete = {"material": dict(_CONCRETE), "thickness": _CONCRETE_THICKNESS}
        listed = [{"name": "Insulation and soil", "resistance": tidy(_insulation(source))}, concrete]
        return {"construction": {"name": label(source), "layers": listed}, **_finish({}, {}), "roughness": "rough"}
    parts = _layers(zone, source)
    if source.kind == "construction:airboundary" or any(p.kind == "material:infraredtransparent" for p in parts):
        raise NotModelledError("It is open to another zone.")
    if not parts or any(part.kind not in layers.MATERIAL_FIELDS for part in parts):
        raise fault(source, "An opaque surface needs layers of Material, Material:NoMass or Material:AirGap.")
    materials = [_checked(zone, Material, part, layers.material(part)) for part in parts]
    zone.uses(source, *parts)
    is_smooth = parts[0].kind != "material:airgap" and word(parts[0], 1).endswith("smooth")
    return {
        "construction": {"name": label(source), "layers": [_layer(each) for each in materials]},
        **_finish(materials[0], materials[-1]),
        "roughness": "smooth" if is_smooth else "rough",
    }


def glazing(zone: Zone, source: IdfObject) -> dict[str, Any]:
    parts = _layers(zone, source)
    if shades := [part for part in parts if part.kind.endswith((":shade", ":blind", ":screen"))]:
        for shade in shades:
            zone.leaves_out(shade, "A shade among the layers of a window is not read.")
        parts = [part for part in parts if part not in shades]
    zone.uses(source, *parts)
    if len(parts) == 1 and parts[0].kind == "windowmaterial:simpleglazingsystem":
        return {"name": label(source), **_data_sheet(zone, parts[0])}
    panes, gaps = parts[::2], parts[1::2]
    if len(panes) != len(gaps) + 1 or any(pane.kind != layers.PANE for pane in panes):
        message = "A window needs a WindowMaterial:SimpleGlazingSystem, or WindowMaterial:Glazing with gas between."
        raise fault(source, message)
    unit: dict[str, Any] = {"name": label(source), "panes": [{"glass": _glass(zone, pane)} for pane in panes]}
    return unit | ({"gaps": [_gap(gap) for gap in gaps]} if gaps else {})


def _layers(zone: Zone, source: IdfObject) -> list[IdfObject]:
    places = list(range(1, len(source.fields))) if source.kind in ("construction", _WITH_SOURCE) else []
    if source.kind == _WITH_SOURCE:
        zone.leaves_out(source, "Its layers are read, but not the heat source between them.")
        places = [at for at in places if word(source, at) and to_number(word(source, at)) is None]
    kinds = tuple(k for k in zone.building.kinds("material", "windowmaterial") if not k.startswith("materialproperty"))
    return [zone.building.linked(source, index, kinds, "material") for index in places]


def _checked(zone: Zone, model: type[Record], source: IdfObject, figures: layers.Figures) -> dict[str, Any]:
    """Validated here, where a fault can still be given its line."""
    fields, faults = figures.fields | {"name": label(source)}, list(figures.faults)
    try:
        model.parse(fields)
    except InputError as error:
        faults += [each for each in error.problems if each.field not in {known.field for known in figures.faults}]
    if faults:
        raise InputError.of(
            Problem(f"line {figures.lines.get(each.field, source.line)}", about(model.kind, source.name, each))
            for each in faults
        )
    for remark in figures.remarks:
        zone.assumes(remark.text)
    return fields


def _layer(material: dict[str, Any]) -> dict[str, Any]:
    if "resistance" in material:
        return {"name": material["name"], "resistance": material["resistance"]}
    return {"material": {key: material[key] for key in _CONCRETE}, "thickness": material["thickness"]}


def _finish(outer: dict[str, Any], inner: dict[str, Any]) -> dict[str, float]:
    return {
        "absorptance": outer.get("solar_absorptance", _USUAL_ABSORPTANCE),
        "inside_absorptance": inner.get("solar_absorptance", _USUAL_ABSORPTANCE),
        "emissivity": outer.get("thermal_absorptance", _USUAL_EMISSIVITY),
        "inside_emissivity": inner.get("thermal_absorptance", _USUAL_EMISSIVITY),
    }


def _insulation(source: IdfObject) -> float:
    """Beside the concrete, so that the loss to still outdoor air is the factor's."""
    if (factor := number(source, 1)) <= 0:
        raise fault(source, "The factor must be above 0.", 1)
    if source.kind == C_FACTOR:
        total = 1 / factor + 0.0607 + 0.3479 * number(source, 2)  # the soil's, by the wall's depth, as in EnergyPlus
    else:
        loss = factor * number(source, 3)
        total = number(source, 2) / loss - _INSIDE_SURFACE if loss > 0 else float("inf")
    rest = total - _SHELTERED_SURFACE - _CONCRETE_RESISTANCE
    return min(max(rest, _LEAST_INSULATION), _MOST_INSULATION)


def _data_sheet(zone: Zone, source: IdfObject) -> dict[str, float]:
    u_value, shgc = number(source, 1), number(source, 2)
    if u_value <= 0 or not 0 <= shgc <= 1:
        raise fault(source, "The U-factor must be above 0, and the SHGC from 0 to 1.")
    if u_value > _HIGHEST_U_VALUE:
        given, most = ((value, HEAT_TRANSFER_COEFFICIENT) for value in (u_value, _HIGHEST_U_VALUE))
        text = "{name} has a U-value of {given:.3g}. The room takes {most:.3g} at most, and uses that."
        zone.assumes(say(text, name=title(source), given=given, most=most), "warning")
    return {"u_value": min(u_value, _HIGHEST_U_VALUE), "shgc": shgc}


def _glass(zone: Zone, source: IdfObject) -> dict[str, Any]:
    if reason := layers.unreadable_optics(source):
        raise fault(source, reason)
    if layers.scatters(source):
        zone.assumes(f"{title(source)} scatters light, and is calculated as if it were clear.")
    figures = layers.glass(source, {each.name.casefold(): each for each in zone.building.all(layers.SPECTRUM)})
    if rows := figures.spectrum:
        columns = {name: [getattr(row, name) for row in rows] for name in OPTICAL_FACTORS}
        figures.fields["spectrum"] = {"wavelength": [float(f"{row.wavelength:.12f}e-6") for row in rows], **columns}
    return _checked(zone, Glass, source, figures)


def _gap(source: IdfObject) -> dict[str, Any]:
    if source.kind == "windowmaterial:gas":
        return {"width": number(source, 2), "gas": choice(source, 1, _GASES)}
    if source.kind != "windowmaterial:gasmixture":
        raise fault(source, "Between two panes, a WindowMaterial:Gas or WindowMaterial:GasMixture is needed.")
    shares: dict[str, float] = {}
    for index in range(3, 3 + 2 * min(int(number(source, 2)), len(_GASES)), 2):
        gas = choice(source, index, _GASES)
        shares[gas] = shares.get(gas, 0.0) + number(source, index + 1)
    return {"width": number(source, 1), "gas": shares}
