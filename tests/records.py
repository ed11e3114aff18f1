"""Libraries and records for tests, made the way the product makes them."""

import json

from materials.models import Library
from materials.services import store

BRICK = {"conductivity": 0.8, "density": 1800, "specific_heat": 840}
EXAMPLES = {
    "material": BRICK,
    "construction": {"layers": [{"material": BRICK, "thickness": 0.1}]},
    "glass": {"refractive_index": 1.52, "kl": 0.1},
    "glazing": {"u_value": 1.1, "shgc": 0.6},
    "frame": {"u_value": 1.4, "width": 0.1},
    "design-days": {"heating": {"month": 1, "temperature": -12.0, "wind_speed": 3.0}},
    "blind": {"position": "inside", "transmittance": 0.2, "reflectance": 0.5},
    "fluid": {"model": "coolprop", "substance": "CO2"},
    "climate": {"latitude": 37, "air_temperature": [10] * 12, "irradiance": [100] * 12},
    "collector": {"tau_alpha": 0.8, "loss_coefficient": 4, "incidence_modifier": 0.1},
}
ROUTES = {kind: f"{kind}s" for kind in EXAMPLES} | {"glass": "glass-types", "design-days": "design-days"}


def new_library(user, name="Office", **columns):
    return store.save_library(user, Library(name=name, **columns))


def put(user, library, name, fields=BRICK, kind="material", row=None, reason=""):
    packed = store.check_record(user, library, kind, {"name": name, **fields})
    return store.save_record(user, library, packed, row, reason)


def put_wall(user, library, name, material):
    return put(user, library, name, {"layers": [{"material": material, "thickness": 0.2}]}, "construction")


def form_figures(kind, fields):
    """What a record's form posts for these fields."""
    return {"figures": json.dumps(fields)}
