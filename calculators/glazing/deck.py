"""The cards of Mitalas and Arseneault's program of 1972 (CP 34): the index, then KL inside and KL outside."""

import re
from collections.abc import Callable
from typing import Any

from calculators.base import TextJob
from calculators.errors import InputError, quoted
from calculators.file_text import fortran_number
from calculators.physics.glazing.hemisphere import TABULATED_ANGLES
from calculators.result import Warning

_WIDTH, _IMPLIED_DECIMALS = 10, 4  # Fortran's F10.4


def read_deck(text: str, validate: Callable[[Any], object]) -> list[TextJob]:
    """Every job of the deck, or an InputError that names the line."""
    lines = re.split(r"\r*\n|\r", text.removeprefix("\ufeff").rstrip("\x1a").replace("\xa0", " "))
    if not lines[-1]:
        lines.pop()
    first = next((index for index, line in enumerate(lines) if line.strip()), 0)
    jobs: list[TextJob] = []
    for line in range(first + 1, len(lines) + 1, 2):
        warnings: list[Warning] = []
        (index,) = _numbers(lines[line - 1], line, ["refractive index"], warnings)
        if not index:
            if jobs and "".join(lines[line:]).strip("0. \t"):
                message = f"Line {line} has no refractive index, which ends the deck. The lines after it were not read."
                last = jobs.pop()
                jobs.append(TextJob(last.title, last.inputs, [*last.warnings, Warning("unread_cards", message)]))
            break
        if line == len(lines):
            raise InputError(f"Line {line}: the deck ends here, but a card with KL inside and KL outside must follow.")
        inside, outside = _numbers(lines[line], line + 1, ["KL inside", "KL outside"], warnings)
        jobs.append(_job(index, inside, outside, warnings))
        try:
            validate(jobs[-1].inputs)
        except InputError as error:
            field, message = error.problems[0]
            place = f"{line + 1}, KL" if field.endswith("kl") else f"{line}, refractive index"
            raise InputError(f"Line {place}: " + message) from None
    if not jobs:
        raise InputError(f"Line {first + 1}: the deck holds no job. It must begin with a refractive index.")
    return jobs


def _job(index: float, inside: float, outside: float, warnings: list[Warning]) -> TextJob:
    """A KL outside of 0 means single glazing."""
    panes = [{"glass": {"refractive_index": index, "kl": kl}} for kl in ((outside, inside) if outside else (inside,))]
    glazing = f"KL {outside:g} outside and {inside:g} inside" if outside else f"one pane of KL {inside:g}"
    return TextJob(f"Index {index:g}, {glazing}", {"panes": panes, "angles": list(TABULATED_ANGLES)}, warnings)


def _numbers(card: str, line: int, names: list[str], warnings: list[Warning]) -> list[float]:
    if "\t" in card.rstrip():
        raise InputError(f"Line {line} holds a tab. Cards are read by column, so use blanks.")
    numbers = []
    for position, name in enumerate(names):
        start, end = position * _WIDTH, (position + 1) * _WIDTH
        field, place = card[start:end].strip(), f"Line {line}: the {name} (columns {start + 1} to {end})"
        if (number := fortran_number(field or "0", _IMPLIED_DECIMALS)) is None:
            raise InputError(f"{place} is {quoted(field)}, which is not a number.")
        if any(word.start() < end < word.end() and word[0].count(".") == 1 for word in re.finditer(r"[\d.]+", card)):
            raise InputError(f"{place} runs on beyond column {end}.")
        numbers.append(number)
        if number and "." not in field:
            warnings.append(Warning("implied_point", f"{place} has no point, so {field} is read as {number:g}."))
    if rest := card[len(names) * _WIDTH :].strip():
        message = f"Line {line}: {quoted(rest)} stands beyond column {len(names) * _WIDTH}, and was not read."
        warnings.append(Warning("unread_columns", message))
    return numbers
