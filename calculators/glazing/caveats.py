"""What a reader of the result must know about its panes and gaps."""

from collections.abc import Iterator

from calculators.adapters.glass import misplaced_coatings, pane_name
from calculators.glazing.inputs import GlazingInputs
from calculators.messages import join, term
from calculators.physics.constants import MICROMETRE, SOLAR_RANGE
from calculators.physics.glazing.glass import Ideal, Spectrum
from calculators.physics.glazing.infrared import Infrared
from calculators.physics.glazing.layers import Sample, shows_a_coating
from calculators.physics.glazing.section import Section
from calculators.physics.glazing.thermal import Heat
from calculators.result import Assumption, Warning

_ROUNDING = 1e-9
_USUAL_LAST_ROW = 20 * MICROMETRE
# The correlations come from experiments on gaps more slender, and flows gentler, than this.
_LEAST_ASPECT, _HIGHEST_RAYLEIGH = 5, 2e7


def optical_warnings(inputs: GlazingInputs, samples: list[Sample]) -> Iterator[Warning]:
    glasses = [pane.glass for pane in inputs.unit_panes]
    caveats = {
        "approximate_angles": (
            [not sample.is_uncoated for sample in samples],
            "for coated, laminated or filmed glass the angular and diffuse values are approximate, to about 0.03, "
            "and both polarisations are taken as alike. Values at normal incidence are not affected.",
        ),
        "coating_as_bare_glass": (
            [sample.is_uncoated and shows_a_coating(sample.glass) for sample in samples],
            "the glass seems to be coated, but its optics are those of an uncoated pane, and so are approximate.",
        ),
        "approximate_spectrum": (
            [glass.solar_transmittance is not None for glass in glasses],
            "there are only solar and visible averages, so the results are approximate. Two selective panes "
            "together can transmit 0.05 more than their averages suggest. No spectrum can be drawn from them.",
        ),
        "no_visible_data": (
            [not sample.glass.has_visible_values for sample in samples],
            "visible results would need "
            + term("visible_transmittance", "the visible transmittance")
            + " and both visible reflectances.",
        ),
        "spectrum_extended": (
            [isinstance(sample.glass.optics, Spectrum) and _falls_short(sample) for sample in samples],
            "the spectrum stops short of 0.3 or 2.5 µm, and its end value is held.",
        ),
        "spectrum_clipped": (
            [isinstance(sample.glass.optics, Spectrum) and _exceeds_one(sample) for sample in samples],
            "transmittance and reflectance add up to more than 1 at some wavelengths. The reflectance was lowered.",
        ),
    }
    for code, (concerned, message) in caveats.items():
        if names := [pane_name(index + 1, pane) for index, pane in enumerate(inputs.unit_panes) if concerned[index]]:
            yield Warning(
                code, join(", ", names) + ": " + message, "warning" if code == "coating_as_bare_glass" else "note"
            )
    if inputs.window_compatible:
        message = "WINDOW's short cuts are in use. Oblique and diffuse values can be 0.07 from those without them."
        yield Warning("window_compatible", message, "note")


def thermal_warnings(
    inputs: GlazingInputs, infrared: list[Infrared], section: Section, heat: Heat
) -> Iterator[Warning]:
    for number, (pane, long_wave) in enumerate(zip(inputs.unit_panes, infrared, strict=True), 1):
        if long_wave.derived and pane.glass.spectrum and (end := pane.glass.spectrum.wavelength[-1]) < _USUAL_LAST_ROW:
            message = f"the emissivity comes from rows that end at {end / MICROMETRE:g} µm, and is uncertain."
            yield Warning("short_infrared", f"{pane_name(number, pane)}: {message}")
    yield from misplaced_coatings(inputs.unit_panes, section)
    for index, width in enumerate(section.gap_width):
        rayleigh = 0 if heat.highest_rayleigh is None else heat.highest_rayleigh[index]
        if section.height < _LEAST_ASPECT * width or rayleigh > _HIGHEST_RAYLEIGH:
            yield Warning("wide_gap", f"Gap {index + 1} is too wide for the convection correlations: U is uncertain.")
    if inputs.conditions == "en":
        message = (
            "U and g follow a summary of EN 673 and EN 410, not their text. They are estimates, not declared values."
        )
        yield Warning("en_estimate", message, "note")
        if inputs.solar_spectrum != "en410" and any(pane.glass.spectrum for pane in inputs.unit_panes):
            message = inputs.worded(
                "g is weighted by EN 410's spectrum, but the optical values by another, so they do not belong on one "
                "data sheet. Leave {solar_spectrum} out, or set it to {solar_spectrum:en410}."
            )
            yield Warning("mixed_spectra", message)


def assumptions(samples: list[Sample], infrared: list[Infrared], panes: str) -> Iterator[Assumption]:
    """`panes` is the path of that input."""
    for index, (sample, long_wave) in enumerate(zip(samples, infrared, strict=True)):
        if sample.glass.type is None and not isinstance(sample.glass.optics, Ideal):
            judged = "monolithic" if sample.is_uncoated else "coated"
            yield Assumption(f"{panes}.{index}.glass.type", judged, "judged from its reflectances and emissivities")
        for name in long_wave.derived:
            yield Assumption(f"{panes}.{index}.glass.{name}", getattr(long_wave, name), "from its spectrum beyond 5 µm")


def _falls_short(sample: Sample) -> bool:
    first, last = sample.wavelength[[0, -1]].round(6)  # 32-bit numbers make 0.3 into 0.300000012
    return bool(first > SOLAR_RANGE[0] or last < SOLAR_RANGE[1])


def _exceeds_one(sample: Sample) -> bool:
    return bool((sample.rows[0] + sample.rows[1:]).max() > 1 + _ROUNDING)
