"""From a glazing's record, in either form, to the figures of its data sheet."""

from dataclasses import dataclass, field

import numpy as np

from calculators.adapters.glass import fill_of, glass_of, lacking, section_of
from calculators.errors import InputError
from calculators.messages import join, say
from calculators.physics.check import Check
from calculators.physics.glazing import thermal
from calculators.physics.glazing.infrared import infrared
from calculators.physics.glazing.optics import REFLECTANCE, TRANSMITTANCE, Panes, mixed
from calculators.physics.glazing.section import Section
from calculators.quantities import THICKNESS
from calculators.records import Glazing

_NORMAL_INCIDENCE = np.zeros(1)
_ROUNDING_LIMIT = 1e-9


@dataclass(frozen=True)
class Rating:
    """At the centre of the glass and at normal incidence."""

    u_value: float
    shgc: float
    visible_transmittance: float | None = None
    visible_reflectance: float | None = None
    visible_back_reflectance: float | None = None
    checks: list[Check] = field(default_factory=list)


def seems_single(glazing: Glazing) -> bool:
    """A data sheet does not count its panes, so its U-value must tell."""
    return len(glazing.panes) == 1 if glazing.panes else (glazing.u_value or 0) > thermal.LEAST_SINGLE_U_VALUE


def build_up(glazing: Glazing) -> str:
    """Its panes and gaps in words, from the outside inwards."""
    words: list[str] = []
    for index, pane in enumerate(glazing.panes or ()):
        unnamed = say("glass of {thickness:.4g}", thickness=(pane.glass.thickness or 0, THICKNESS))
        words.append((pane.glass.name or unnamed) + " (flipped)" * pane.flipped)
        for gap in (glazing.gaps or [])[index : index + 1]:
            words.append(say("{width:.4g} of {fill}", width=(gap.width, THICKNESS), fill=fill_of(gap).lower()))
    return join("; ", words)


def thermal_section(glazing: Glazing, height: float = 1.0, tilt: float = 90.0) -> Section:
    """For a glazing of panes. Refuses one that lacks a figure which the heat balance needs."""
    panes, gaps = glazing.panes or [], glazing.gaps or []
    long_wave = [infrared(glass_of(pane.glass)) for pane in panes]
    if needs := lacking(panes, gaps, long_wave):
        raise InputError("The U-value and SHGC need: " + join("; ", needs) + ".")
    return section_of(panes, gaps, long_wave, height, tilt)


def en_rating(glazing: Glazing) -> Rating:
    """A data sheet's own figures, or estimates after EN 673 and EN 410 for vertical panes."""
    if not glazing.panes:
        assert glazing.u_value is not None and glazing.shgc is not None
        light = (glazing.visible_transmittance, glazing.visible_reflectance, glazing.visible_back_reflectance)
        return Rating(glazing.u_value, glazing.shgc, *light)

    glasses = [glass_of(pane.glass) for pane in glazing.panes]
    panes = Panes(glasses, [pane.flipped for pane in glazing.panes])
    solar = mixed(panes.in_sunlight("en410").factors(_NORMAL_INCIDENCE).from_outside)
    heat = thermal.by_en673(thermal_section(glazing), solar)
    checks = [Check("energy balance, T + R + ΣA = 1", float(solar.sum()) - 1, _ROUNDING_LIMIT), *heat.checks]
    if not all(glass.has_visible_values for glass in glasses):
        return Rating(heat.u_value, float(heat.shgc[0]), checks=checks)
    visible = panes.in_daylight("en410").factors(_NORMAL_INCIDENCE)
    front, back = (mixed(side)[:, 0].tolist() for side in (visible.from_outside, visible.from_inside))
    return Rating(
        heat.u_value, float(heat.shgc[0]), front[TRANSMITTANCE], front[REFLECTANCE], back[REFLECTANCE], checks
    )
