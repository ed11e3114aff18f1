"""Where it goes without saying that a larger stock size is not the safe one."""

from calculators import Value
from calculators import quantities as q

_CEILINGS = (q.HOURS, q.DEGREE_HOURS, q.MONEY_PER_KWH)
"""The target for such a value is the most that is allowed, as is one for a U-value."""
_LEAKS = (q.CONDUCTIVITY, q.HEAT_TRANSFER_COEFFICIENT, q.CONDUCTANCE, q.LINEAR_TRANSMITTANCE)
"""More of such an input loses more heat."""


def is_plainly_unsafe(rounded_up: q.Kind, value: Value, *, is_above: bool) -> bool:
    """For an input of the kind `rounded_up`, at whose stock size the `value` is above its target, or else below."""
    if value.kind in _CEILINGS or "u_value" in value.name:
        return is_above
    return rounded_up in _LEAKS
