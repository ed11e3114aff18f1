"""How an uncertain input is distributed."""

import math
from collections.abc import Callable
from statistics import NormalDist
from typing import Any, Self

from pydantic import Field, model_validator

from calculators import InputError, Inputs
from thermoserver.studies import by_input
from thermoserver.studies.base import Wording
from thermoserver.studies.variables import Variable, difference_of, number_in

Quantile = Callable[[float], Any]
"""Gives the value below which this share of all values lies."""


class Normal(Inputs):
    mean: Any
    sd: Any = Field(description="The standard deviation.")


class Uniform(Inputs):
    low: Any
    high: Any


class Triangular(Inputs):
    low: Any
    mode: Any = Field(description="The likeliest value.")
    high: Any


class Distribution(Inputs):
    normal: Normal | None = None
    uniform: Uniform | None = None
    triangular: Triangular | None = None
    among: by_input.Among | None = Field(None, description="Values or records, each as likely as the others.")

    @model_validator(mode="after")
    def _is_one(self) -> Self:
        if sum(given is not None for _, given in self) != 1:
            raise InputError("Give exactly one of normal, uniform, triangular and among.")
        return self

    def quantile(self, variable: Variable) -> Quantile:
        if among := self.among:
            return lambda share: among[int(share * len(among))]
        exact = self._of_number(variable)
        return lambda share: round(exact(share)) if variable.is_whole else float(f"{exact(share):.12g}")

    def _of_number(self, variable: Variable) -> Quantile:
        if (kind := variable.quantity) is None:
            raise InputError('This input is no number, so it takes "among".')
        if self.normal:
            mean = number_in("normal.mean", self.normal.mean, kind)
            if (sd := number_in("normal.sd", self.normal.sd, difference_of(kind))) <= 0:
                raise InputError("Must be above 0.", "normal.sd")
            if not math.isfinite(abs(mean) + 10 * sd):
                raise InputError("This is too large.", "normal.sd")
            return NormalDist(mean, sd).inv_cdf
        name, given = next((name, given) for name, given in self if given)
        low, high = (number_in(f"{name}.{end}", getattr(given, end), kind) for end in ("low", "high"))
        if not 0 < (width := high - low) < math.inf:
            raise InputError("Must be above the low end.", f"{name}.high")
        if self.uniform:
            margin = 0.5 * variable.is_whole  # so that the ends are as likely as the numbers between them
            return lambda share: low - margin + share * (width + 2 * margin)
        if not 0 <= (peak := (number_in("triangular.mode", given.mode, kind) - low) / width) <= 1:
            raise InputError("Must lie between the low end and the high one.", "triangular.mode")
        return lambda share: (
            low + width * math.sqrt(share * peak)
            if share < peak
            else high - width * math.sqrt((1 - share) * (1 - peak))
        )


def in_words(path: str, stored: Any, words: Wording) -> str:
    if among := stored.get("among"):
        return f"equally likely: {by_input.listed(path, among, words)}"
    if normal := stored.get("normal"):
        mean, sd = words.input(path, normal["mean"]), words.difference(path, normal["sd"])
        return f"normal about {mean}, with a standard deviation of {sd}"
    given = {key: words.input(path, value) for key, value in (stored.get("uniform") or stored["triangular"]).items()}
    ends = f"from {given['low']} to {given['high']}"
    return f"triangular {ends}, likeliest {given['mode']}" if "mode" in given else f"uniform {ends}"
