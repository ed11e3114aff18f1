"""What a result should say about how it came about."""

from dataclasses import dataclass, field
from typing import TypeVar

from calculators.result import Assumption, Warning

_T = TypeVar("_T")


@dataclass
class Notes:
    assumptions: list[Assumption] = field(default_factory=list)
    warnings: list[Warning] = field(default_factory=list)

    def chosen(self, path: str, given: _T | None, default: _T, reason: str) -> _T:
        if given is not None:
            return given
        self.assumptions.append(Assumption(path, default, reason))
        return default
