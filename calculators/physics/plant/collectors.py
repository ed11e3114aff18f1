"""The heat that a square metre of collector gives to a store of some temperature, by months or by hours.

While the pump runs, q = FR(τα) K E − FR UL (store − air), in W/m² (Hottel and Whillier). E is the irradiance, and
K = 1 − b₀ (1/cos θ − 1) allows for its angle of incidence.
"""

import math
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np

from calculators.physics.sun.hourly import PlaneIrradiance
from calculators.physics.sun.monthly import MonthlySun

_RATING_EXCESS = 40.0  # K above the air, at which a curved efficiency line is replaced by its chord
_RATING_FLOW = 0.02 * 4180  # W/(m²·K): the usual test flow of 0.02 kg/s of water per m²
_PLATE_FLOW = 0.01 * 3300  # W/(m²·K), of the thesis's fin-and-tube plate
_SKY_COSINE = 0.5  # diffuse light acts as if it came in at 60°
_FAINTEST = 1e-12  # keeps a month without sun from dividing by zero


@dataclass(frozen=True)
class EfficiencyLine:
    """Efficiency = `intercept` − `slope`·(inlet − air)/irradiance, which is FR(τα) and FR·UL."""

    intercept: float
    slope: float
    incidence_modifier: float
    heat_removal_factor: float | None = None

    @classmethod
    def of_plate(
        cls,
        tau_alpha: float,
        loss_coefficient: float,
        incidence_modifier: float,
        heat_removal_factor: float | None = None,
    ) -> Self:
        """The loss coefficient is in W/(m²·K). FR is by default that of a usual fin-and-tube plate."""
        removal = heat_removal_factor or fin_and_tube_removal_factor(loss_coefficient)
        return cls(removal * tau_alpha, removal * loss_coefficient, incidence_modifier, removal)

    @classmethod
    def of_data_sheet(
        cls,
        optical_efficiency: float,
        linear_loss: float,
        quadratic_loss: float,
        incidence_modifier: float,
        rated_at: Literal["mean", "inlet"],
    ) -> Self:
        """The chord of η = η₀ − (a₁ ΔT + a₂ ΔT²)/irradiance up to 40 K, moved to the inlet's temperature."""
        slope = linear_loss + _RATING_EXCESS * quadratic_loss
        to_inlet = 1 / (1 + slope / (2 * _RATING_FLOW)) if rated_at == "mean" else 1
        return cls(to_inlet * optical_efficiency, to_inlet * slope, incidence_modifier)

    def absorbed(
        self, beam: np.ndarray, cosine: np.ndarray, sky: np.ndarray, ground: np.ndarray, tilt: float
    ) -> np.ndarray:
        """The gain of a collector as warm as the air, from the three parts of the light on it."""
        ground_cosine = math.cos(math.radians(89.8 - 0.5788 * tilt + 0.002693 * tilt**2))
        passed = (
            beam * self._modifier(cosine) + sky * self._modifier(_SKY_COSINE) + ground * self._modifier(ground_cosine)
        )
        return self.intercept * passed

    def _modifier(self, cosine: np.ndarray | float) -> np.ndarray:
        slant = 1 / np.maximum(cosine, _FAINTEST) - 1
        return np.maximum(1 - self.incidence_modifier * slant, 0) * (cosine > 0)


@dataclass(frozen=True)
class EfficiencyCurve:
    """Efficiency = η₀ − (a₁ ΔT + a₂ ΔT²)/irradiance, where ΔT is from the mean of inlet and outlet to the air."""

    line: EfficiencyLine
    """Its intercept is η₀, and its slope a₁."""
    quadratic_loss: float = 0.0

    @classmethod
    def of_inlet_line(cls, line: EfficiencyLine, is_fin_and_tube: bool, quadratic_loss: float = 0.0) -> Self:
        """From figures that refer to the inlet, at the flow of the fin-and-tube plate or else that of a usual test."""
        flow = _PLATE_FLOW if is_fin_and_tube else _RATING_FLOW
        # No collector loses more per kelvin at its inlet than its flow carries.
        to_mean = 1 / (1 - min(line.slope + _RATING_EXCESS * quadratic_loss, flow) / (2 * flow))
        moved = EfficiencyLine(to_mean * line.intercept, to_mean * line.slope, line.incidence_modifier)
        return cls(moved, to_mean * quadratic_loss)

    def absorbed(self, light: PlaneIrradiance, tilt: float) -> np.ndarray:
        return self.line.absorbed(light.beam, np.cos(np.radians(light.incidence)), light.sky, light.ground, tilt)


def fin_and_tube_removal_factor(loss_coefficient: float) -> float:
    """Hottel and Whillier's FR for the plate of Yumrutaş (1998), appendix B."""
    pitch, tube, plate, bond, film, flow = 0.088, 0.01, 45 * 0.0005, 300, 300, _PLATE_FLOW
    fin = math.sqrt(loss_coefficient / plate) * (pitch - tube) / 2
    width = tube + (pitch - tube) * math.tanh(fin) / fin
    plate_factor = 1 / (pitch / width + loss_coefficient * pitch * (1 / bond + 1 / (film * math.pi * tube)))
    return -flow / loss_coefficient * math.expm1(-loss_coefficient * plate_factor / flow)


class MonthlyGain:
    """Klein's monthly utilizability: the share of the sunlight that is strong enough to outweigh the losses."""

    def __init__(
        self,
        line: EfficiencyLine,
        sun: MonthlySun,
        tilt: float,
        horizontal: np.ndarray,
        air: np.ndarray,
        diffuse: np.ndarray,
    ) -> None:
        beam, sky, k = (1 - diffuse) * sun.beam_ratio, diffuse * sun.sky_view, sun.clearness
        optical = line.absorbed(beam, sun.beam_cosine, sky, sun.ground_view, tilt)
        optical /= np.maximum(beam + sky + sun.ground_view, _FAINTEST)
        self.irradiance = sun.ratio * horizontal
        self._air, self._absorbed = air, optical * self.irradiance
        at_noon = 24 * optical * sun.noon_share * sun.noon_ratio * horizontal
        self._critical_per_kelvin = line.slope / np.maximum(at_noon, _FAINTEST)
        a, b = 2.943 - 9.271 * k + 4.031 * k**2, -4.345 + 8.853 * k - 3.602 * k**2
        self._decay = np.minimum(a + b * sun.noon_ratio / np.maximum(sun.ratio, _FAINTEST), 0)
        self._curvature = -0.170 - 0.306 * k + 2.936 * k**2
        # In dull months the fit would rise again beyond this.
        self._highest_critical = 0.5 / np.maximum(-self._curvature, _FAINTEST)

    def __call__(self, store: np.ndarray) -> np.ndarray:
        critical = np.minimum(np.maximum(store - self._air, 0) * self._critical_per_kelvin, self._highest_critical)
        return self._absorbed * np.exp(self._decay * critical * (1 + self._curvature * critical))


class HourlyGain:
    """Each day's mean gain. The pump runs in the hours in which the collector gains heat."""

    def __init__(self, line: EfficiencyLine, light: PlaneIrradiance, tilt: float, air: np.ndarray) -> None:
        absorbed = line.absorbed(light.beam, np.cos(np.radians(light.incidence)), light.sky, light.ground, tilt)
        self.irradiance = light.total.reshape(air.shape).mean(axis=1)
        self._slope, self._air = line.slope, air
        self._stagnation = air + absorbed.reshape(air.shape) / line.slope

    def __call__(self, store: np.ndarray) -> np.ndarray:
        return self._slope * np.maximum(self._stagnation - store[..., None], 0).mean(axis=-1)

    def from_air(self, store: np.ndarray) -> np.ndarray:
        """The part of the gain that comes from air warmer than the store."""
        return self._slope * np.maximum(self._air - store[..., None], 0).mean(axis=-1)
