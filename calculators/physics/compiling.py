"""Loops through time are compiled with numba. Import a module of kernels only where it is used: numba loads slowly."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

FunctionT = TypeVar("FunctionT", bound=Callable[..., Any])


def kernel(function: FunctionT) -> FunctionT:
    """Compiled at its first call with each set of argument types. It divides by zero as NumPy does."""
    import numba

    return cast(FunctionT, numba.njit(cache=True, error_model="numpy")(function))
