"""For the parts of a kernel's innermost loop."""

from typing import cast

from calculators.physics.compiling import FunctionT


def inlined(function: FunctionT) -> FunctionT:
    """It is compiled into the kernels that call it, which spares passing its arrays."""
    import numba

    return cast(FunctionT, numba.njit(forceinline=True, error_model="numpy")(function))
