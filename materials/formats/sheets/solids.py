"""A material's figures as handbooks give them: a resistance or its like in place of the conductivity, or beside it."""

import math
from typing import Any

from calculators.errors import quoted
from materials.formats.contents import Draft, Warn
from materials.formats.sheets import vapour
from materials.formats.sheets.columns import AGREEMENT, RECIPROCALS

_OF_MASS = ("density", "specific_heat", "diffusivity")


def settle_material(draft: Draft, warn: Warn) -> None:
    fields, name = draft.fields, draft.fields["name"]
    settle(fields, name, warn)
    if "conductivity" in fields and ("density" in fields) != ("specific_heat" in fields):
        key = "specific_heat" if "density" in fields else "density"
        warn(f"{quoted(name)} has no {key.replace('_', ' ')}, so it serves for steady results alone.", key)
    if draft.additions:
        draft.settle = vapour.keep_one_measure
    else:
        vapour.keep_one_measure(fields, warn)
    if vapour.is_a_membrane(fields):
        fields["resistance"] = 0.0
        if not draft.additions:
            warn(f"{quoted(name)} is taken as a membrane without thermal resistance.", "sd")


def settle(fields: dict[str, Any], name: str, warn: Warn) -> None:
    """Leave a solid or a bare resistance."""
    for key, field in RECIPROCALS.items():
        if key in fields:
            value = fields.pop(key)
            fields.setdefault(field, _rounded(1 / value) if _is_positive(value) else value)
    if "resistance" not in fields:
        return
    thickness, resistance = fields.get("thickness"), fields["resistance"]
    if "conductivity" in fields:  # sheets often work out d/λ in a column of their own
        if not is_quotient(fields.pop("resistance"), thickness, fields["conductivity"]):
            warn("The resistance was not used: the conductivity and the thickness give it.", "resistance")
    elif unused := [key for key in _OF_MASS if key in fields]:
        if _is_positive(thickness) and _is_positive(resistance):
            fields["conductivity"] = _rounded(fields["thickness"] / fields.pop("resistance"))
            return
        for key in unused:
            del fields[key]
        lost = " and ".join(unused).replace("_", " ")
        lack = "resistance" if _is_positive(thickness) else "thickness"
        warn(f"{quoted(name)} has no {lack}, so it is taken as a bare resistance, without its {lost}.", unused[0])


def is_quotient(quotient: Any, above: Any, below: Any) -> bool:
    known = all(map(_is_positive, (quotient, above, below)))
    return known and math.isclose(quotient, above / below, rel_tol=AGREEMENT, abs_tol=0.005)


def _is_positive(value: Any) -> bool:
    return isinstance(value, float) and value > 0


def _rounded(number: float) -> float:
    return float(f"{number:.12g}")
