"""What marks a study's cases, for the warnings whose codes do not say it."""

WARNING_TITLES = {
    "coarse_table": "Property table too coarse",
    "extrapolated": "Beyond the correlation's range",
    "low_pressure": "Very low pressure",
    "near_critical": "Near the critical point",
    "radiation": "Radiation left out",
    "refused_cases": "Cases left out of the fit",
    "turbulent": "No longer laminar",
    "viscosity_ratio": "Viscosity varies tenfold",
}
