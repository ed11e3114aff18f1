"""The single results of `convection`."""

from calculators.convection.kinds import MASS_FLOW_PER_WIDTH, POWER_PER_WIDTH, SHEAR_STRESS
from calculators.quantities import (
    FRACTION,
    HEAT_FLUX,
    HEAT_TRANSFER_COEFFICIENT,
    LENGTH,
    LINEAR_HEAT_FLOW,
    NUMBER,
    PERCENT,
    POWER,
    SPEED,
    TEMPERATURE,
    TEXT,
    THICKNESS,
)
from calculators.result import Value

_BEST = (
    Value(
        "best_heat_flux",
        "Mean heat flux",
        HEAT_FLUX,
        True,
        "The best estimate for the whole surface, in any regime; positive from wall to fluid.",
    ),
    Value("wall_temperature", "Wall temperature", TEMPERATURE, True, "As given, or as the given flux needs it."),
    Value("best_regime", "Regime", TEXT, True, "Of the best estimate: laminar, transitional or turbulent."),
    Value(
        "best_uncertainty",
        "Coefficient's uncertainty",
        PERCENT,
        True,
        "Either way, and so also of the flux at this wall temperature. A judgement, not a measured bound.",
    ),
    Value("best_coefficient", "Mean coefficient", HEAT_TRANSFER_COEFFICIENT, True, "That of the best estimate."),
    Value("best_heat_flow_per_width", "Heat flow per width", POWER_PER_WIDTH, True, "From one face of a plate."),
    Value("heat_flow_per_length", "Heat flow per length", LINEAR_HEAT_FLOW, True, "Of a cylinder."),
    Value("heat_flow", "Heat flow", POWER, True, "Of a sphere."),
    Value("mean_rayleigh", "Rayleigh number", NUMBER, description="On properties averaged from the bulk to the wall."),
    Value(
        "turbulent_share",
        "Turbulent share",
        FRACTION,
        description="The weight of the turbulent correlation in the best estimate: 0 if laminar, 1 if turbulent.",
    ),
)
_FLUID = (
    Value(
        "pseudocritical_temperature",
        "Pseudo-critical temperature",
        TEMPERATURE,
        description="Where the specific heat peaks. Empty if the isobar has no such peak.",
    ),
    Value("flow_direction", "Direction of flow", TEXT),
    Value("prandtl_wall", "Prandtl number at the wall", NUMBER),
    Value("prandtl_bulk", "Prandtl number in the bulk", NUMBER),
)
LAMINAR = (
    Value(
        "heat_flux",
        "Local laminar heat flux",
        HEAT_FLUX,
        description="Of a plate, at the given height; positive from wall to fluid.",
    ),
    Value("heat_transfer_coefficient", "Local laminar coefficient", HEAT_TRANSFER_COEFFICIENT),
    Value(
        "mean_heat_transfer_coefficient",
        "Mean laminar coefficient",
        HEAT_TRANSFER_COEFFICIENT,
        description="From the leading edge to the given height.",
    ),
    Value("heat_flow_per_width", "Laminar heat flow per width", POWER_PER_WIDTH, description="From one face."),
    Value("nusselt", "Local laminar Nusselt number", NUMBER, description="On the wall's conductivity."),
    Value("wall_shear_stress", "Laminar shear stress at the wall", SHEAR_STRESS, appendix=True),
    Value("mass_flow_per_width", "Mass flow per width in the laminar layer", MASS_FLOW_PER_WIDTH, appendix=True),
    Value("peak_velocity", "Peak laminar velocity", SPEED),
    Value("thermal_thickness", "Laminar thermal layer", THICKNESS, description="Out to 1 % of the difference."),
    Value("velocity_thickness", "Laminar velocity layer", THICKNESS, description="Out to 1 % of the peak."),
)
"""The exact solution of a plate, which is given even where the layer is no longer thin and laminar."""
_PLATE = (
    Value("laminar_length", "Laminar length", LENGTH, description="Where the local Rayleigh number reaches 1e9."),
    Value(
        "regime",
        "Regime at the end of the layer",
        TEXT,
        description="For a plate: laminar, turbulent, or thick layer (below a local Rayleigh number of 1e4). For other "
        "shapes, that of the best estimate.",
        appendix=True,
    ),
    Value(
        "turbulent_estimate",
        "Turbulent coefficient at the film temperature",
        HEAT_TRANSFER_COEFFICIENT,
        description="The handbook's rule, which leaps near a pseudo-critical point. Empty while the layer is laminar.",
        appendix=True,
    ),
    Value(
        "turbulent_heat_flow_per_width",
        "Turbulent heat flow per width at the film temperature",
        POWER_PER_WIDTH,
        appendix=True,
    ),
    Value(
        "grashof",
        "Local Grashof number",
        NUMBER,
        description="On the wall's properties and the density difference.",
        appendix=True,
    ),
    Value(
        "rayleigh",
        "Local Rayleigh number",
        NUMBER,
        description="The larger of the wall's and the bulk's.",
        appendix=True,
    ),
    Value("rayleigh_wall", "Rayleigh number of the wall", NUMBER, appendix=True),
    Value("rayleigh_bulk", "Rayleigh number of the bulk", NUMBER, appendix=True),
    Value("wall_gradient", "Wall gradient −θ′(0)", NUMBER, appendix=True),
    Value("wall_velocity_gradient", "Velocity gradient F″(0)", NUMBER, appendix=True),
    Value("entrainment", "Entrainment F(∞)", NUMBER, appendix=True),
    Value(
        "xi",
        "Position of the peak ξ",
        NUMBER,
        description="0 at the bulk's temperature, 1 at the wall's.",
        appendix=True,
    ),
    Value(
        "matched_fraction",
        "Matched reference fraction",
        FRACTION,
        description="At which constant properties give the same flux. Empty if none does.",
        appendix=True,
    ),
)
VALUES = (*_BEST, *_FLUID, *LAMINAR, *_PLATE)
