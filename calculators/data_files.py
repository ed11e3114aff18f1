"""A table of the user's data, such as a plant's log, that fills some of a calculator's inputs."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from calculators.errors import InputError, did_you_mean, quoted

UNUSED = "none"
"""The use of a column that is left out."""


@dataclass(frozen=True)
class Filling:
    inputs: Mapping[str, Any]
    """Whole inputs, by name, that replace the user's. One that is None is removed."""
    notes: Sequence[str]
    """What was read, and whatever was assumed or repaired on the way."""


@dataclass(frozen=True)
class DataFile:
    """Both functions take the file's text and the inputs so far, which may be incomplete or wrong."""

    title: str
    """Of the form's button."""
    uses: Mapping[str, str]
    """What a column can be used as: codes, and the words that people see."""
    guess: Callable[[str, Mapping[str, Any]], dict[str, str]]
    """Each column's likely use, by its heading."""
    read: Callable[[str, Mapping[str, Any], Mapping[str, str]], Filling]
    """It also takes each column's use. Errors name the line."""

    def columns(self, text: str, inputs: Mapping[str, Any], chosen: Mapping[str, str]) -> dict[str, str]:
        """Each column's use: the user's choice, or else the guess."""
        guessed = self.guess(text, inputs)
        for heading, use in chosen.items():
            if heading not in guessed:
                raise InputError(f"The file has no column {quoted(heading)}.{did_you_mean(heading, guessed)}")
            if use != UNUSED and use not in self.uses:
                hint = did_you_mean(use, self.uses) or f" There are: {', '.join([*self.uses, UNUSED])}."
                raise InputError(f"{quoted(use)} is no use of a column.{hint}")
        return guessed | dict(chosen)
