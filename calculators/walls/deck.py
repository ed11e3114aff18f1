"""The card deck of Mitalas and Arseneault's program of 1972, read into inputs for `ztransfer`."""

import math
import re
from collections.abc import Callable
from typing import Any

from calculators.base import TextJob
from calculators.errors import InputError, Problem, quoted
from calculators.file_text import fortran_number
from calculators.records.base import LONGEST_NAME
from calculators.result import Warning

_FIELD = 10
_CARD = 80
_STEP_DECIMALS, _OTHER_DECIMALS = 3, 4
_LAYER_FIELDS = ("thickness", "conductivity", "density", "specific heat", "resistance")
_CASES = {
    "1": ("temperature", "ramp"),
    "2": ("temperature", "periodic"),
    "3": ("flux", "step"),
    "4": ("flux", "ramp"),
    "5": ("flux", "periodic"),
}
_LONGEST_STEP_IN_HOURS = 24
_ORDER_NOTE = "From a card deck. Its first layer is taken as the outside, and it includes any surface resistances."


def read_deck(text: str, validate: Callable[[Any], object]) -> list[TextJob]:
    """Every job of the deck, or an InputError that names the line. `validate` judges each job's inputs."""
    cards = _Cards(text)
    jobs = []
    while cards.remaining and (job := _Job(cards)).read_step():
        job.read_wall()
        job.read_case()
        jobs.append(job.finish(validate))
    if not jobs:
        raise InputError(f"Line {max(cards.number, 1)}: the deck holds no job. It must begin with a time step.")
    if cards.remaining:
        message = f"Line {cards.number} has no time step, which ends the deck. The lines after it were not read."
        last = jobs.pop()
        jobs.append(TextJob(last.title, last.inputs, [*last.warnings, Warning("unread_cards", message)]))
    return jobs


class _Cards:
    def __init__(self, text: str) -> None:
        # Not splitlines(), which also breaks at form feeds. U+001A is the end-of-file mark of DOS.
        self._lines = re.split(r"\r*\n|\r", text.removeprefix("\ufeff").rstrip("\x1a \t\r\n"))
        self.number = next((index for index, line in enumerate(self._lines) if line.strip()), 0)
        self.card = ""

    @property
    def remaining(self) -> bool:
        return self.number < len(self._lines)

    def advance(self, expected: str) -> str:
        if not self.remaining:
            raise self.error(f"the deck ends here, but {expected} must follow.")
        self.card = self._lines[self.number].replace("\xa0", " ")
        self.number += 1
        return self.card

    def field(self, index: int) -> str:
        return self.card[index * _FIELD : (index + 1) * _FIELD]

    def value(self, index: int, name: str, implied_decimals: int = _OTHER_DECIMALS) -> float:
        field = self.field(index)
        place = f"the {name} (columns {index * _FIELD + 1} to {(index + 1) * _FIELD})"
        if "\t" in field and self.card[index * _FIELD :].strip():
            raise self.error(f"{place} holds a tab. Cards are read by column, so use blanks.")
        if not field.strip():
            return 0.0
        if (number := fortran_number(field.strip(), implied_decimals)) is not None and math.isfinite(number):
            return number
        raise self.error(f"{place} is {quoted(field.strip())}, which is not a number.")

    def error(self, message: str) -> InputError:
        return InputError(f"Line {self.number}: {message}")


class _Job:
    def __init__(self, cards: _Cards) -> None:
        self.cards = cards
        self.inputs: dict[str, Any] = {"surfaces": "none"}
        self.title = ""
        self.warnings: list[Warning] = []
        self.line_of: dict[str, int] = {}

    def read_step(self) -> bool:
        self.cards.advance("a time step")
        step = self.inputs["time_step"] = self.cards.value(0, "time step", _STEP_DECIMALS)
        self.line_of["time_step"] = self.line_of[""] = self.cards.number
        self._note_implied_point(0, "time step", step)
        if step <= _LONGEST_STEP_IN_HOURS and "." in self.cards.field(0):
            self._warn(
                "deck_units",
                f"the time step is read as {step:g} s and all else as SI. If the deck is in hours, the coefficients "
                "hold in its own units, but the printed units and the 24-hour results do not.",
            )
        return step != 0

    def read_wall(self) -> None:
        titles = [" ".join(self.cards.advance("two title cards")[:_CARD].split()) for _ in range(2)]
        self.line_of["construction"] = self.cards.number - 1
        self.line_of["construction.layers"] = self.cards.number + 1
        self.title = titles[0] or titles[1] or f"Wall at line {self.line_of['']}"
        layers: list[dict[str, Any]] = []
        while self._read_layer(layers):
            pass
        if not layers:
            raise self.cards.error("a layer must stand here, after the time step and two title cards.")
        notes = "\n".join(filter(None, (titles[1], _ORDER_NOTE)))
        self.inputs["construction"] = {"name": self.title, "notes": notes, "layers": layers}

    def _read_layer(self, layers: list[dict[str, Any]]) -> bool:
        card = self.cards.advance("a blank card and the case card")
        numbers = [self.cards.value(index, name) for index, name in enumerate(_LAYER_FIELDS)]
        thickness, conductivity, density, specific_heat, resistance = numbers
        description = card[len(_LAYER_FIELDS) * _FIELD : _CARD].strip()

        if not resistance and not (thickness and specific_heat):
            if conductivity or density or specific_heat:
                role = "more description" if thickness else "the end of the layers"
                missing = "specific heat" if thickness else "thickness"
                self._warn("skipped_card", f"this card has no {missing}, so it counts as {role}, not as a layer.")
            if thickness and layers:
                layers[-1]["name"] = f"{layers[-1]['name']} {description}".strip()[:LONGEST_NAME]
            return bool(thickness)

        for index, (name, number) in enumerate(zip(_LAYER_FIELDS, numbers, strict=True)):
            if number < 0:
                raise self.cards.error(f"the {name} must not be negative, but is {number:g}.")
            self._note_implied_point(index, name, number)
        self.line_of[f"construction.layers.{len(layers)}"] = self.cards.number
        layers.append(self._layer(*numbers) | {"name": description})
        return True

    def _layer(
        self, thickness: float, conductivity: float, density: float, specific_heat: float, resistance: float
    ) -> dict[str, Any]:
        if not thickness:
            return {"resistance": resistance}
        if not conductivity:
            raise self.cards.error("a layer with a thickness needs a conductivity (columns 11 to 20).")
        if not (density and specific_heat):
            conductance = conductivity / thickness + (1 / resistance if resistance else 0)
            return {"material": {"resistance": 1 / conductance, "thickness": thickness}}
        material = {"conductivity": conductivity, "density": density, "specific_heat": specific_heat}
        path = {"radiation_resistance": resistance} if resistance else {}
        return {"material": material, "thickness": thickness, **path}

    def read_case(self) -> None:
        card = self.cards.advance("a blank card and the case card")
        if card[:1] not in _CASES:
            raise self.cards.error(f"column 1 must hold the case, 1 to 5, but the card reads {quoted(card.rstrip())}.")
        self.inputs["boundary"], self.inputs["input_shape"] = _CASES[card[0]]
        self.line_of["boundary"] = self.cards.number
        if self.inputs["input_shape"] != "periodic":
            return
        if not re.fullmatch("[1-9]", card[1:2]):
            raise self.cards.error(f"case {card[0]} needs the number of periods in column 2.")
        self.cards.advance("the card of periods")
        self.line_of["periods"] = self.cards.number
        self.inputs["periods"] = [self.cards.value(index, f"period {index + 1}") for index in range(int(card[1]))]
        for index, period in enumerate(self.inputs["periods"]):
            self._note_implied_point(index, f"period {index + 1}", period)
        if self.cards.field(int(card[1])).strip() and int(card[1]) < _CARD // _FIELD - 1:
            self._warn("unread_periods", f"the case card asks for {card[1]} of these periods. The rest were not read.")

    def finish(self, validate: Callable[[Any], object]) -> TextJob:
        try:
            validate(self.inputs)
        except InputError as error:
            raise InputError.of(Problem("", f"Line {self._line(p.field)}: " + str(p)) for p in error.problems) from None
        return TextJob(self.title, self.inputs, self.warnings)

    def _line(self, path: str) -> int:
        while path not in self.line_of:
            path = path.rpartition(".")[0]
        return self.line_of[path]

    def _note_implied_point(self, index: int, name: str, number: float) -> None:
        if number and "." not in (field := self.cards.field(index)):
            self._warn(
                "implied_decimal",
                f"the {name} {quoted(field.strip())} has no decimal point, so as in Fortran it is read as {number:g}.",
            )

    def _warn(self, code: str, message: str) -> None:
        self.warnings.append(Warning(code, f"Line {self.cards.number}: " + message))
