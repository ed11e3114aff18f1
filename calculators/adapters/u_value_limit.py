"""A U-value against the user's limit."""

from typing import Annotated, Any

from pydantic import Field

from calculators.messages import Message, say
from calculators.physics.conduction.wall import Wall
from calculators.quantities import HEAT_TRANSFER_COEFFICIENT, RESISTANCE, TEXT, THICKNESS
from calculators.result import Result, Value, Warning

Limit = Annotated[float, HEAT_TRANSFER_COEFFICIENT(above=0, at_least=1e-6, at_most=1000)]
VERDICT = Value("verdict", "Against the limit", TEXT, True, "Whether the unrounded U-value is within the limit given.")
WARNING_TITLES = {"limit_exceeded": "Above the limit"}

WORST_INSULANT_CONDUCTS = 0.1
"""W/(m·K)."""

_ROUNDING = 1e-12
_ROUNDED_UP = 1.005  # so that three digits, in any unit, are never too little


def limit_field() -> Any:
    return Field(None, title="Limit of the U-value", description="The most that your code or client allows.")


def add_verdict(result: Result, u_value: float, limit: float | None, advice: str = "") -> None:
    """`advice` follows the warning if the limit is exceeded."""
    if limit is None:
        return
    passes = u_value <= limit * (1 + _ROUNDING)
    result.values["verdict"] = "pass" if passes else "fail"
    result.labels["verdict"] = say("Against the limit of {limit:.4g}", limit=(limit, HEAT_TRANSFER_COEFFICIENT))
    if not passes:
        message = say(
            "The U-value, {u_value:.4g}, exceeds the limit of {limit:.4g}.",
            u_value=(u_value, HEAT_TRANSFER_COEFFICIENT),
            limit=(limit, HEAT_TRANSFER_COEFFICIENT),
        )
        result.warnings.insert(0, Warning("limit_exceeded", message + " " + advice if advice else message))


def more_insulation(missing: float, unbridged: Wall) -> Message:
    """Advice to add the resistance `missing`, and what that is in the construction's own insulation."""
    missing *= _ROUNDED_UP
    message = say("An unbroken layer with R = {missing:.3g} more should meet it", missing=(missing, RESISTANCE))
    best = unbridged.layers[unbridged.main_insulation]
    if best.width and best.width <= WORST_INSULANT_CONDUCTS * best.resistance:
        thickness = missing * best.width / best.resistance
        message += say(": about {thickness:.3g} of “{name}”", thickness=(thickness, THICKNESS), name=best.name)
    return message + "."
