"""An office, a classroom and a house. Their climate ships with the program, and their other records are inline."""

from collections.abc import Mapping
from typing import Any

from calculators.base import Example, RecordPlace

_TYPICAL = {"source": "Typical value"}
_MATERIALS = {
    "Render": (1.0, 1800, 1000),
    "Brick": (0.77, 1700, 800),
    "Mineral wool": (0.035, 30, 1030),
    "Rigid foam": (0.034, 35, 1450),
    "Concrete": (2.0, 2400, 1000),
    "Lightweight block": (0.2, 650, 1000),
    "Screed": (1.4, 2000, 1000),
    "Plasterboard": (0.25, 900, 1000),
    "Timber boards": (0.13, 500, 1600),
}


def _construction(name: str, *layers: tuple[str, float]) -> dict[str, Any]:
    def material(name: str) -> dict[str, Any]:
        figures = zip(("conductivity", "density", "specific_heat"), _MATERIALS[name], strict=True)
        return {"name": name, **dict(figures)}

    return _TYPICAL | {
        "name": name,
        "layers": [{"material": material(each), "thickness": size} for each, size in layers],
    }


_CLIMATE = "Starter/Greensboro, North Carolina"
_FACADE = _construction("Insulated concrete wall", ("Render", 0.015), ("Mineral wool", 0.14), ("Concrete", 0.18))
_CAVITY_WALL = _construction("Filled cavity wall", ("Brick", 0.1), ("Mineral wool", 0.15), ("Lightweight block", 0.1))
_PARTITION = _construction("Stud partition", ("Plasterboard", 0.025), ("Mineral wool", 0.05), ("Plasterboard", 0.025))
_BLOCK_WALL = _construction("Block partition", ("Lightweight block", 0.115))
_CEILING = _construction("Concrete slab, from above", ("Screed", 0.05), ("Concrete", 0.2))
_FLOOR = _construction("Concrete slab, from below", ("Concrete", 0.2), ("Screed", 0.05))
_FLAT_ROOF = _construction("Warm concrete roof", ("Rigid foam", 0.18), ("Concrete", 0.2))
_TIMBER_ROOF = _construction("Timber roof", ("Timber boards", 0.02), ("Mineral wool", 0.24), ("Plasterboard", 0.0125))
_GROUND_SLAB = _construction("Insulated slab", ("Rigid foam", 0.12), ("Concrete", 0.15), ("Screed", 0.05))
_DOOR = _construction("Insulated door", ("Timber boards", 0.015), ("Rigid foam", 0.03), ("Timber boards", 0.015))
_GLAZED = {
    "glazing": _TYPICAL | {"name": "Double low-e glazing", "u_value": 1.1, "shgc": 0.6},
    "frame": _TYPICAL | {"name": "Softwood frame", "u_value": 1.4, "width": 0.08},
}
_SCREEN = _TYPICAL | {"name": "Grey screen", "position": "outside", "transmittance": 0.15, "reflectance": 0.35}


def _window(surface: str, width: float, height: float, **more: Any) -> dict[str, Any]:
    return {"surface": surface, "width": width, "height": height, **more, **_GLAZED}


def _in_use(pattern: str, value: float, otherwise: float | None = None) -> dict[str, Any]:
    return {"pattern": pattern, "in_use": value} | ({} if otherwise is None else {"otherwise": otherwise})


_OFFICE: dict[str, Any] = {
    "climate": _CLIMATE,
    "box": {
        "length": 5,
        "width": 5.5,
        "height": 2.8,
        "walls": {"construction": _PARTITION, "outside": "adiabatic"},
        "south": {"construction": _FACADE, "outside": "outdoors"},
        "roof": {"construction": _CEILING, "outside": "adiabatic"},
        "floor": {"construction": _FLOOR, "outside": "adiabatic"},
    },
    "windows": [_window("south", 3.6, 1.6, sill=0.9, overhang={"depth": 0.8, "gap": 0.2, "left": 0.4, "right": 0.4})],
    "infiltration": 0.2,
    "ventilation": [{"name": "Fan", "flow": _in_use("office", 0.04)}],
    "gains": [{"name": "People, lights and computers", "power": _in_use("office", 650, 30)}],
    "heating": {"setpoint": _in_use("office", 21, 16)},
    "cooling": {"setpoint": _in_use("office", 24), "capacity": 2000},
    "occupied": {"pattern": "office"},
    "costs": {"heating_price": 0.12, "heating_efficiency": 0.9, "cooling_price": 0.3, "cooling_efficiency": 3.5},
}

_CLASSROOM = {
    "climate": _CLIMATE,
    "box": {
        "length": 9,
        "width": 7,
        "height": 3.2,
        "walls": {"construction": _BLOCK_WALL, "outside": "adiabatic"},
        "south": {"construction": _FACADE, "outside": "outdoors"},
        "roof": {"construction": _FLAT_ROOF},
        "floor": {"construction": _GROUND_SLAB, "outside": "ground", "perimeter": 9},
    },
    "windows": [
        _window("south", 3.4, 1.9, sill=0.9, offset=offset, fins={"depth": 0.4}, blind=_SCREEN | {"closes_above": 300})
        for offset in (0.7, 4.9)
    ],
    "infiltration": 0.2,
    "ventilation": [
        {"name": "Fan", "flow": _in_use("classroom", 0.2), "heat_recovery": 0.7},
        {"name": "Open windows", "air_changes": 5, "above": 23},
    ],
    "gains": [{"name": "Pupils and lights", "power": _in_use("classroom", 2400)}],
    "heating": {"setpoint": _in_use("classroom", 20, 16)},
    "occupied": {"pattern": "classroom"},
}

_HOUSE = {
    "climate": _CLIMATE,
    "box": {
        "length": 12,
        "width": 8,
        "height": 2.6,
        "walls": {"construction": _CAVITY_WALL},
        "roof": {"construction": _TIMBER_ROOF},
        "floor": {"construction": _GROUND_SLAB, "outside": "ground"},
    },
    "windows": [
        _window("south", 6, 2.1, sill=0.1, overhang={"depth": 1, "gap": 0.3, "left": 1, "right": 1}),
        _window("east", 2.4, 1.2, sill=0.9),
        _window("west", 2.4, 1.2, sill=0.9),
        _window("north", 2.4, 1.2, sill=0.9, offset=2),
    ],
    "doors": [{"surface": "north", "width": 1, "height": 2.1, "sill": 0, "offset": 7, "construction": _DOOR}],
    "internal_mass": [{"construction": _BLOCK_WALL, "area": 130}],
    "thermal_bridges": 9,
    "infiltration": 0.15,
    "ventilation": [
        {"name": "Extract fans", "air_changes": 0.35},
        {"name": "Open windows", "air_changes": 3, "above": 24},
    ],
    "gains": [{"name": "People and appliances", "power": _in_use("dwelling", 480, 200)}],
    "heating": {"setpoint": 20},
    "cooling": {"setpoint": 25},
    "costs": {"heating_price": 0.3, "heating_efficiency": 3.2, "cooling_price": 0.3, "cooling_efficiency": 4},
}

EXAMPLES = (
    Example("An office with a shaded south window", _OFFICE),
    Example("A classroom without cooling", _CLASSROOM),
    Example("A house with a heat pump", _HOUSE),
)

_OVER_OUTDOOR_AIR = _OFFICE | {"box": _OFFICE["box"] | {"floor": {"construction": _FLOOR, "outside": "outdoors"}}}
_PLACES_BY_USE = {
    "wall": RecordPlace("box.south.construction", _OFFICE),
    "roof": RecordPlace("box.roof.construction", _CLASSROOM),
    "floor": RecordPlace("box.floor.construction", _OVER_OUTDOOR_AIR),
    "ground": RecordPlace("box.floor.construction", _CLASSROOM),
}


def place_in_the_envelope(kind: str, figures: Mapping[str, Any]) -> RecordPlace | None:
    """The shallowest input is "All walls", which in the office are its partitions."""
    if kind == "material":
        return RecordPlace("box.south.construction.layers.0.material", _OFFICE)
    return _PLACES_BY_USE[figures.get("use") or "wall"] if kind == "construction" else None
