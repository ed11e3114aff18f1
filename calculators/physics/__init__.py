"""The physics that plugins share: arrays and small dataclasses in and out, in SI units with temperatures in °C.

Each package has a version, which a run records. The versions stand here so that reading them imports no solver.
"""

from collections.abc import Iterable
from typing import NamedTuple

from calculators.errors import did_you_mean, quoted

FIRST_VERSION = "1.0"
"""What a run that recorded no versions counts as having used."""


class Package(NamedTuple):
    version: str
    """Raise it whenever any of the package's numbers change."""
    builds_on: tuple[str, ...] = ()
    """The other packages that it imports."""


PACKAGES = {
    "conduction": Package("1.0"),
    "convection": Package("1.0", builds_on=("fluids",)),
    "floors": Package("1.0"),
    "fluids": Package("1.0"),
    "glazing": Package("1.0"),
    "ground": Package("1.0"),
    "moisture": Package("1.0"),
    "plant": Package("1.0", builds_on=("stores", "sun")),
    "room": Package("1.0", builds_on=("conduction", "floors", "glazing", "sun")),
    "sections": Package("1.0"),
    "stores": Package("1.0"),
    "sun": Package("1.1"),
    "windows": Package("1.0"),
}


def versions(names: Iterable[str]) -> dict[str, str]:
    """The versions of these packages and of all that they build on, sorted by name."""
    found: dict[str, str] = {}
    for name in names:
        if name not in PACKAGES:
            hint = did_you_mean(str(name), PACKAGES) or f" There are: {', '.join(PACKAGES)}."
            raise ValueError(f"There is no physics package {quoted(name)}.{hint}")
        found |= {name: PACKAGES[name].version} | versions(PACKAGES[name].builds_on)
    return dict(sorted(found.items()))
