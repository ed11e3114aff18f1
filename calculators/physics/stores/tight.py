"""For kernels that run for a fraction of a microsecond, many times in each step."""

from calculators.physics.compiling import FunctionT, kernel


def tight_kernel(function: FunctionT) -> FunctionT:
    """A kernel that creates no array, and whose sums may be taken in any order. It is inlined into its callers.

    Passing tuples of arrays and counting their references would cost more than its work, and a sum that must keep its
    order cannot use vector registers.
    """
    compiled = kernel(function)
    getattr(compiled, "targetoptions", {}).update(_nrt=False, forceinline=True, fastmath={"reassoc", "contract"})
    return compiled
