"""What marks a study's cases, for the warnings whose codes do not say it."""

WARNING_TITLES = {
    "boiling": "Store boils",
    "coarse_steps": "Store too small for the method",
    "cost_extrapolated": "Default price out of its range",
    "deep_sphere": "Sphere's loss understated",
    "deep_temperature_unused": "Deep ground temperature not used",
    "fast_flow": "Flow too fast for layers",
    "freezing": "Store freezes",
    "high_cop": "Very high COP",
    "insulated_lid": "Lid's loss left out",
    "irradiance_mismatch": "Inconsistent sunlight data",
    "limit_exceeded": "Store above its limit",
    "monthly_steps": "Monthly steps in doubt",
    "near_boiling": "Store nearly boils",
    "near_freezing": "Store nearly freezes",
    "no_load": "No heat needed",
    "not_periodic": "No periodic year found",
    "outlet_limited": "Collectors held below their target",
    "slow_start": "First years need more electricity",
    "small_store": "Very small store",
    "unheated_months": "Cold months not heated",
}
