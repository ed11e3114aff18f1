"""Small IDFs, put together from parts."""

from calculators import registry

LAYERS = """
Material, Brick, Rough, 0.1, 0.8, 1800, 880, 0.85, 0.5;
Material:NoMass, Felt, Smooth, 2, 0.8, 0.3;
Construction, Wall, Brick, Felt;
WindowMaterial:SimpleGlazingSystem, Declared, 1.4, 0.6;
Construction, Glass, Declared;
Schedule:Constant, On, , 1;
"""
RULES = "GlobalGeometryRules, UpperLeftCorner, Counterclockwise, Relative;\n"
OUTDOORS = "Outdoors, , SunExposed, WindExposed"
# 8 m from west to east, 5 m deep and 3 m high.
SIDES = {
    "S": ("Wall", [(0, 0, 3), (0, 0, 0), (8, 0, 0), (8, 0, 3)]),
    "E": ("Wall", [(8, 0, 3), (8, 0, 0), (8, 5, 0), (8, 5, 3)]),
    "N": ("Wall", [(8, 5, 3), (8, 5, 0), (0, 5, 0), (0, 5, 3)]),
    "W": ("Wall", [(0, 5, 3), (0, 5, 0), (0, 0, 0), (0, 0, 3)]),
    "Top": ("Roof", [(0, 5, 3), (0, 0, 3), (8, 0, 3), (8, 5, 3)]),
    "Base": ("Floor", [(0, 0, 0), (0, 5, 0), (8, 5, 0), (8, 0, 0)]),
}
PANE = [(1, 0, 2.5), (1, 0, 1), (3, 0, 1), (3, 0, 2.5)]


def vertices(corners):
    return ", ".join([str(len(corners)), *(str(value) for corner in corners for value in corner)])


def surfaces(sides=SIDES, order=list, space=" ,", zone="Study", **beyond):
    return "".join(
        f"BuildingSurface:Detailed, {name}, {sort}, Wall, {zone},{space} {beyond.get(name, OUTDOORS)}, , "
        f"{vertices(order(corners))};\n"
        for name, (sort, corners) in sides.items()
    )


def window(corners=PANE, middle=", , , 1"):
    return f"FenestrationSurface:Detailed, Pane, Window, Glass, S, {middle}, {vertices(corners)};\n"


def study(more="", zone="Zone, Study;\n", rules=RULES, **options):
    return rules + zone + LAYERS + surfaces(**options) + more


def job_of(text):
    (job,) = registry.get("room").parse_text(text)
    return job


def inputs_of(text):
    return job_of(text).inputs


def said(job, level=None):
    return " ".join(warning.message for warning in job.warnings if level in (None, warning.level))
