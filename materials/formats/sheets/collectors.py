"""A collector's figures as data sheets and lists of ratings give them."""

import math
import re
from collections.abc import Mapping
from typing import Any

from calculators.errors import quoted
from calculators.records.collector import HIGHEST_USUAL_MODIFIER
from materials.formats.contents import Warn
from materials.formats.sheets.cells import Cell
from materials.formats.sheets.phrases import USUAL_ANGLE, angle_in
from materials.formats.sheets.vocabulary import plain

_MODIFIER = "incidence_modifier"
_LOSSES = ("linear_loss", "quadratic_loss")
_OF_THE_INLET = re.compile(r"\bf[ _]?r(?![a-z]{2})|\bfr(?:ta|ul)|intercept|slope")
_OF_THE_MEAN = re.compile(r"(?:η|eta|\bn)[ _]?[0o]|\b[ack]1\b")
_TEMPERATURES = {
    "mean": re.compile(r"mean|average|mittel|moyen|^t ?m$"),
    "inlet": re.compile("inlet|eintritt|^t ?in?$"),
}
_HIGHEST_K = 2


def settle(fields: dict[str, Any], cells: Mapping[str, Cell], warn: Warn) -> None:
    name = quoted(fields["name"])
    if _MODIFIER in fields:
        _settle_modifier(fields, cells[_MODIFIER], name, warn)
    # Lists of ratings print the efficiency line's slope, with its sign.
    if isinstance(slope := fields.get("linear_loss"), float) and slope < 0:
        fields |= {key: abs(fields[key]) for key in _LOSSES if isinstance(fields.get(key), float)}
        if "slope" not in plain(cells["linear_loss"].heading.text):
            warn(f"{name} has a negative loss, which is taken as the slope of its efficiency.", "linear_loss")
    if "rated_at" in fields:
        given = fields["rated_at"]
        fields["rated_at"] = next((key for key, words in _TEMPERATURES.items() if words.search(given)), given)
    elif "optical_efficiency" in fields and "linear_loss" in fields:
        headings = " ".join(plain(cells[key].heading.text) for key in ("optical_efficiency", "linear_loss"))
        match bool(_OF_THE_INLET.search(headings)), bool(_OF_THE_MEAN.search(headings)):
            case True, False:
                fields["rated_at"] = "inlet"
            case False, True:
                fields["rated_at"] = "mean"
                message = "is taken as rated at the mean fluid temperature, as η₀ and a₁ are in ISO 9806."
                warn(f"{name} {message} If its sheet uses the inlet, say so in a column rated_at.", "rated_at")


def _settle_modifier(fields: dict[str, Any], cell: Cell, name: str, warn: Warn) -> None:
    given, heading = fields[_MODIFIER], cell.heading
    if not isinstance(given, float) or (heading.is_as_exported and given >= 0):
        return
    stated = angle_in(heading.text)
    says_b0 = re.search(r"\bb[ _]?[0o]\b", plain(heading.text))
    if stated and given > _HIGHEST_K * 10:
        given /= 100
    if given <= _HIGHEST_K and (stated or (given > HIGHEST_USUAL_MODIFIER and not says_b0)):
        angle = stated or USUAL_ANGLE
        modifier = (1 - given) / (1 / math.cos(math.radians(angle)) - 1)
        fields[_MODIFIER] = round(max(modifier, 0.0), 6)
        reading = f"The modifier {given:g} of {name} is taken as K at {angle}°"
        if modifier < 0:
            warn(f"{reading}. A flat plate's is at most 1, so b₀ = 0 is used, which understates the yield.", _MODIFIER)
        elif not stated:
            warn(f"{reading}, since no b₀ is so high. That makes b₀ = {modifier:.3f}.", _MODIFIER)
    elif -HIGHEST_USUAL_MODIFIER <= given < 0:
        fields[_MODIFIER] = 0.0
        warn(
            f"{name} has b₀ = {given:g}, a gain at oblique sun, and 0 is used instead. If its sheet writes "
            f"K = 1 + b₀(1/cos θ − 1), give {-given:g}.",
            _MODIFIER,
        )
