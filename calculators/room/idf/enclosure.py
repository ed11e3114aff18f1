"""A zone's surfaces as a box if they make one, and otherwise as a list."""

from collections import Counter
from typing import Any, NamedTuple

from calculators.room.idf import boundaries, constructions
from calculators.room.idf.building import fault, label, number, tidy
from calculators.room.idf.openings import Host, openings
from calculators.room.idf.polygons import axes, extent
from calculators.room.idf.shapes import Face
from calculators.room.idf.zone import Zone
from calculators.room.surfaces import WALLS, Finish

_SQUARE = 0.99995  # the cosine of half a degree
_FLUSH = 0.005  # of a length or an area


class _Surface(NamedTuple):
    face: Face
    fields: dict[str, Any]


def enclosure(zone: Zone) -> dict[str, Any]:
    surfaces = []
    for face in zone.faces:
        with zone.reading(face.source):
            surfaces.append(_Surface(face, _fields(zone, face)))
    if not surfaces:
        raise fault(zone.source, "It has no solid surfaces.")
    finish = {key: Counter(each.fields[key] for each in surfaces).most_common(1)[0][0] for key in Finish.model_fields}
    inputs, hosts = _as_box(surfaces) or _as_list(surfaces)
    inputs |= openings(zone, hosts)
    box = inputs.get("box", {})
    for fields in (*box.values(), *inputs.get("surfaces", ()), *inputs.get("doors", ())):
        for key, usual in (finish | {"roughness": "rough"}).items():
            if isinstance(fields, dict) and fields.get(key) == usual:
                del fields[key]
    if not box or abs(box["length"] * box["width"] * box["height"] / zone.whole.volume - 1) > 1e-6:
        inputs["volume"] = tidy(zone.whole.volume)
    mass = _internal_mass(zone)
    return inputs | {"finish": finish} | ({"internal_mass": mass} if mass else {})


def _fields(zone: Zone, face: Face) -> dict[str, Any]:
    construction = constructions.find(zone, face.source, face.construction_at)
    fields: dict[str, Any] = {"outside": "outdoors"} | constructions.opaque(zone, construction)
    fields |= boundaries.beyond(zone, face, construction)
    if film := fields.pop("film", None):
        fields["construction"]["layers"].insert(0, {"name": "Far surface", "resistance": film})
    return fields


def _as_list(surfaces: list[_Surface]) -> tuple[dict[str, Any], list[Host]]:
    listed, hosts = [], []
    for face, fields in surfaces:
        polygon, name = face.polygon, label(face.source)
        place = {"name": name, "area": tidy(polygon.area), "tilt": round(polygon.tilt, 6), "azimuth": polygon.azimuth}
        listed.append(place | fields)
        hosts.append(Host(face, name, fields["outside"] == "outdoors", polygon.axes, None))
    return {"surfaces": listed}, hosts


def _as_box(surfaces: list[_Surface]) -> tuple[dict[str, Any], list[Host]] | None:
    """In a box the sun is traced to the faces that it strikes. A side may be in pieces, if they are all alike."""
    wall = next((face.polygon for face, _ in surfaces if abs(face.polygon.tilt - 90) < 1), None)
    if wall is None:
        return None
    rotation = round((wall.azimuth + 45) % 90 - 45, 6) + 0.0
    sides = {name: axes(rotation + 90 * index, 90) for index, name in enumerate(WALLS)}
    sides |= {"roof": axes(rotation + 180, 0), "floor": axes(rotation + 180, 0) * [[1], [1], [-1]]}
    polygons = [face.polygon for face, _ in surfaces]
    plan = extent(polygons, sides["roof"])
    box: dict[str, Any] = {"length": tidy(plan.width), "width": tidy(plan.height), "height": tidy(plan.far - plan.near)}
    box["rotation"], hosts = rotation, []
    for name, directions in sides.items():
        pieces = [
            each for each in surfaces if each.face.polygon.vector @ directions[2] > _SQUARE * each.face.polygon.area
        ]
        whole = extent(polygons, directions)
        area = sum(each.face.polygon.area for each in pieces)
        if not pieces or abs(area - whole.width * whole.height) > _FLUSH * area:
            return None
        if any(each.fields != pieces[0].fields or "perimeter" in each.fields for each in pieces[1:]):
            return None
        box[name] = dict(pieces[0].fields)
        hosts += [Host(face, name, fields["outside"] == "outdoors", directions, whole) for face, fields in pieces]
    if len(hosts) != len(surfaces):
        return None
    if all(box[name] == box[WALLS[0]] for name in WALLS):
        box = {key: value for key, value in box.items() if key not in WALLS} | {"walls": box[WALLS[0]]}
    return {"box": box}, hosts


def _internal_mass(zone: Zone) -> list[dict[str, Any]]:
    found = []
    for source in zone.building.all("internalmass"):
        has_space = len(source.fields) > 4
        place = source.field(3 if has_space and source.field(3).text else 2).text
        if parts := zone.names.get(place.casefold()):
            with zone.reading(source):
                construction = constructions.opaque(zone, constructions.find(zone, source, 1))["construction"]
                if area := number(source, 3 + has_space) * len(parts):
                    found.append({"construction": construction, "area": tidy(area)})
    return found
