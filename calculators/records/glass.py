"""One pane: ideal glass of a given index, a measured spectrum, or a data sheet's solar and visible averages."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from calculators.errors import InputError, Problem
from calculators.inputs import ADVANCED, BY_SHAPE, COMPOUND, PLAIN, Inputs, choices, one_of, unlikely
from calculators.messages import Message, quantity, say, term
from calculators.physics.constants import END_OF_SUNLIGHT
from calculators.physics.constants import MICROMETRE as MICROMETRE
from calculators.physics.constants import SOLAR_RANGE as SOLAR_RANGE
from calculators.quantities import CONDUCTIVITY, FRACTION, NUMBER, THICKNESS, WAVELENGTH, Fraction
from calculators.records.base import Record
from calculators.records.material import Conductivity, Thickness

OPTICAL_FACTORS = ("transmittance", "front_reflectance", "back_reflectance")
SOLAR_AVERAGES = tuple(f"solar_{factor}" for factor in OPTICAL_FACTORS)
VISIBLE_AVERAGES = tuple(f"visible_{factor}" for factor in OPTICAL_FACTORS)

_LEAST_RANGE = (0.35, 2.3)  # µm; each end then leaves out 1 to 3 % of sunlight
_WIDEST_USUAL_STEP = 0.2  # µm
_ROUNDING = 1e-9
_WITHOUT_AVERAGES = "without " + term("solar_transmittance", "a solar transmittance")
_FOR_IDEAL_GLASS = "beside " + term("kl", "KL") + " or transmittance"

_Transmittance = Annotated[float, FRACTION(above=0, at_most=1)]
_TenBands = Annotated[list[_Transmittance], Field(min_length=10, max_length=10)]


class Spectrum(Inputs):
    """Measurements at normal incidence. The front faces outdoors."""

    wavelength: list[Annotated[float, WAVELENGTH(above=0)]] = Field(min_length=2, max_length=20_000)
    transmittance: list[Fraction]
    front_reflectance: list[Fraction]
    back_reflectance: list[Fraction]

    @property
    def solar_rows(self) -> np.ndarray:
        """The wavelengths, in µm, without those of the thermal infrared."""
        rows = self.wavelength[: bisect_right(self.wavelength, END_OF_SUNLIGHT * MICROMETRE)]
        return (np.array(rows) / MICROMETRE).round(6)  # 32-bit numbers make 0.3 into 0.300000012

    @model_validator(mode="after")
    def _is_a_table_of_sunlight(self) -> Self:
        if any(first >= second for first, second in pairwise(self.wavelength)):
            raise InputError("The wavelengths must rise.", "wavelength")
        for name in OPTICAL_FACTORS:
            if len(getattr(self, name)) != len(self.wavelength):
                raise InputError(f"Must have one value for each of the {len(self.wavelength)} wavelengths.", name)
        in_sunlight = self.wavelength[0] <= END_OF_SUNLIGHT * MICROMETRE
        rows = self.solar_rows.tolist() if in_sunlight else [w / MICROMETRE for w in self.wavelength]
        if rows[0] > _LEAST_RANGE[0] or rows[-1] < _LEAST_RANGE[1]:
            hint = "" if in_sunlight and rows[-1] > SOLAR_RANGE[0] else " Check the unit of the wavelengths."
            message = say(
                "The spectrum is too short: it covers {given}. Sunlight needs {whole}, and at the least {least}.{hint}",
                given=_span(rows[0], rows[-1]),
                whole=_span(0.3, 2.5),
                least=_span(*_LEAST_RANGE),
                hint=hint,
            )
            raise InputError(message, "wavelength")
        return self

    def doubts(self) -> Iterator[Problem]:
        rows = self.solar_rows
        steps = np.diff(np.clip(rows, *SOLAR_RANGE))
        if steps.max() > _WIDEST_USUAL_STEP + _ROUNDING:
            first, second = rows[steps.argmax() :][:2]
            yield Problem(
                "wavelength", "No row lies between " + _span(first, second, "and") + ": a line joins the two."
            )


def _span(first: float, last: float, word: str = "to") -> Message:
    """Of wavelengths in µm."""
    start = quantity(first * MICROMETRE, WAVELENGTH, text=f"{first:g}")
    return Message(start, f" {word} ", quantity(last * MICROMETRE, WAVELENGTH, text=f"{last:g} µm"))


class Glass(Record):
    kind = "glass"
    kind_label = "glass type"
    listed_fields = ("thickness", "front_emissivity", "back_emissivity")
    model_config = one_of(
        {
            "Index and KL": "kl refractive_index",
            "Index and transmittance": "transmittance refractive_index",
            "A data sheet": " ".join(SOLAR_AVERAGES + VISIBLE_AVERAGES),
            "A measured spectrum": "spectrum",
        }
    )

    refractive_index: Annotated[float, NUMBER(at_least=1, at_most=10)] | None = Field(
        None, description="Of an uncoated pane: 1.52 for window glass. Give KL or the transmittance with it."
    )
    kl: Annotated[float, NUMBER(at_least=0, at_most=1000)] | None = Field(
        None, title="KL", description="Extinction coefficient times thickness."
    )
    transmittance: Annotated[Annotated[_Transmittance, PLAIN] | Annotated[_TenBands, COMPOUND], BY_SHAPE] | None = (
        Field(None, description="At normal incidence: one value, or ten solar bands of equal energy.")
    )
    spectrum: Spectrum | None = Field(None, repr=False, description="From a glass file.")
    solar_transmittance: Fraction | None = Field(
        None, description="From a data sheet, at normal incidence. Give both solar reflectances with it."
    )
    solar_front_reflectance: Fraction | None = None
    solar_back_reflectance: Fraction | None = None
    visible_transmittance: Fraction | None = Field(None, description="Optional, with both visible reflectances.")
    visible_front_reflectance: Fraction | None = None
    visible_back_reflectance: Fraction | None = None
    thickness: Thickness | None = None
    conductivity: Conductivity | None = Field(
        None, description="Soda-lime glass has 1 W/(m·K), or 0.578 Btu/(h·ft·°F)."
    )
    front_emissivity: Fraction | None = Field(None, description="Hemispherical: 0.84 for bare glass.")
    back_emissivity: Fraction | None = Field(None, description="The back faces the room unless the pane is flipped.")
    infrared_transmittance: Fraction | None = Field(
        None, description="Of long-wave radiation. Taken as 0 if absent.", json_schema_extra=ADVANCED
    )
    type: Literal["monolithic", "coated", "laminate", "film"] | None = Field(
        None,
        description="Only a monolithic pane has exact angular values. If absent, it is judged from the figures.",
        json_schema_extra=ADVANCED
        | choices({"monolithic": "Monolithic", "coated": "Coated", "laminate": "Laminated", "film": "Film"}),
    )
    coated_side: Literal["front", "back", "both", "neither"] | None = Field(
        None,
        json_schema_extra=ADVANCED | choices({"front": "Front", "back": "Back", "both": "Both", "neither": "Neither"}),
    )

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        if [self.kl, self.transmittance, self.spectrum, self.solar_transmittance].count(None) != 3:
            raise InputError(
                self.worded("A glass has exactly one of {kl}, {transmittance}, {spectrum} and {solar_transmittance}.")
            )
        if self.solar_transmittance is None:
            self.forbid(*SOLAR_AVERAGES, *VISIBLE_AVERAGES, because=_WITHOUT_AVERAGES)
        else:
            self._require_possible_averages(SOLAR_AVERAGES)
            if any(getattr(self, name) is not None for name in VISIBLE_AVERAGES):
                self._require_possible_averages(VISIBLE_AVERAGES)
        if self.spectrum is None and self.solar_transmittance is None:
            self.require("refractive_index", because=_FOR_IDEAL_GLASS)
            self._require_possible_transmittance()
            if self.type not in (None, "monolithic"):
                raise InputError("An index describes only a monolithic pane. Give its reflectances instead.", "type")
        else:
            self.forbid("refractive_index", because="beside measured reflectances, which fix the index")
        return self

    def _require_possible_averages(self, names: tuple[str, ...]) -> None:
        self.require(*names, because="to complete the transmittance and the two reflectances")
        for name in names[1:]:
            if (total := getattr(self, names[0]) + getattr(self, name)) > 1 + _ROUNDING:
                raise InputError(f"With the transmittance this makes {total:.6g}, more than all the light.", name)

    def _require_possible_transmittance(self) -> None:
        if self.transmittance is None or self.refractive_index is None:
            return
        highest = 2 * self.refractive_index / (self.refractive_index**2 + 1)
        given = self.transmittance
        named = {f".{band}": t for band, t in enumerate(given)} if isinstance(given, list) else {"": given}
        for suffix, transmittance in named.items():
            if transmittance > highest + _ROUNDING:
                raise InputError(
                    f"{transmittance:g} is impossible: a pane of index {self.refractive_index:g} transmits at most "
                    f"{highest:.5f}, even if it absorbs nothing. The index is lower, or the glass is coated.",
                    f"transmittance{suffix}",
                )

    def doubts(self) -> Iterator[Problem]:
        if self.thickness and self.thickness > 0.2:
            yield unlikely("thickness", self.thickness, THICKNESS, "Is it in mm? Metres are expected.")
        if self.conductivity and not 0.01 <= self.conductivity <= 5:
            yield unlikely("conductivity", self.conductivity, CONDUCTIVITY)
