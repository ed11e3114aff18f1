"""Copies the figures of other runs into a request, in the place of each ``{"from_run": ...}``."""

import json
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from typing import Annotated, Any, Self
from uuid import UUID

from pydantic import Field, model_validator

from calculators import Calculator, InputError, Problem, Warning
from calculators.errors import did_you_mean, quoted
from calculators.inputs import Inputs, Text
from calculators.messages import say, term
from calculators.quantities import NUMBER, Kind
from thermoserver.accounts.models import User
from thermoserver.core import blobs, jsontext
from thermoserver.runs.figures import Figure, Need, Preference, factor, figures_of, needs_of
from thermoserver.runs.models import Link, Run, RunOutput, Status
from thermoserver.studies import registry as study_methods
from thermoserver.studies.references import Slot, Steps, input_path, references_in, replaced

MOST_LINKS, MOST_FIGURES = 1000, 1_000_000
DOUBTFUL_LINK = "doubtful_link"
_MOST_LIGHT_SOURCES = 10
_MOST_NAMES_LISTED = 30

_Name = Annotated[Text, Field(max_length=200)]


class Reference(Inputs):
    from_run: _Name
    value: _Name = ""
    table: _Name = ""
    column: _Name = ""
    times: Annotated[float, NUMBER()] | None = None

    @model_validator(mode="after")
    def _names_one_figure(self) -> Self:
        if (bool(self.table), bool(self.column)) != (not self.value,) * 2:
            raise InputError('Beside "from_run", give either "value", or "table" and "column".')
        return self

    @property
    def names(self) -> dict[str, str]:
        return {"value": self.value} if self.value else {"table": self.table, "column": self.column}

    @property
    def factor(self) -> float:
        return 1.0 if self.times is None else self.times

    @property
    def source_id(self) -> UUID | None:
        with suppress(ValueError):
            return UUID(self.from_run)
        return None


class Sources:
    """The results that `user` may take figures from. Each is read once.

    `kept` are the links of an earlier run, whose figures are taken again as they are. `if_large` may raise.
    """

    def __init__(self, user: User, kept: Iterable[Link] = (), if_large: Callable[[], None] = lambda: None) -> None:
        self._user, self._kept, self._if_large = user, list(kept), if_large
        self._read: dict[UUID | None, tuple[Run, dict[str, Any]]] = {}

    def take(self, reference: Reference, needs: Sequence[Need]) -> tuple[Link, Any]:
        """A link that does not know its place yet, and its figures."""
        link = Link(times=reference.factor, **reference.names)
        if kept := self._kept_for(reference, needs):
            link.source_id, link.result_digest = kept.source_id, kept.result_digest
            link.label, link.unit = kept.label, kept.unit
            return link, kept.figures
        source, result = self.read(reference)
        figure = named_figure(result, reference)
        need, scale = _met_need(figure, needs)
        link.source, link.result_digest = source, source.result_digest
        link.label, link.unit = str(figure.label), need.kind.unit
        return link, _scaled(figure.of(result), scale * reference.factor)

    def read(self, reference: Reference) -> tuple[Run, dict[str, Any]]:
        if (key := reference.source_id) not in self._read:
            runs = Run.objects.visible_to(self._user).filter(pk__in=[key] if key else [])
            if (source := runs.first()) is None:
                raise InputError(f"There is no run {quoted(reference.from_run)}.")
            if len(self._read) >= _MOST_LIGHT_SOURCES or runs.large().exists():
                self._if_large()
            self._read[key] = source, _result_of(source)
        return self._read[key]

    def _kept_for(self, reference: Reference, needs: Sequence[Need]) -> Link | None:
        wanted, units = (reference.source_id, reference.names, reference.factor), {need.kind.unit for need in needs}
        return next(
            (k for k in self._kept if (k.source_id, k.figure_names, k.times) == wanted and k.unit in units), None
        )


@dataclass
class Filled:
    document: dict[str, Any]
    links: list[Link] = field(default_factory=list)
    blobs: dict[str, str] = field(default_factory=dict)
    warnings: list[Warning] = field(default_factory=list)


def fill(calculator: Calculator[Any], document: dict[str, Any], sources: Sources) -> Filled:
    """`document` has the ``inputs`` and, for a study, the keys of its plan. One InputError names every bad link."""
    found = list(islice(references_in(document), MOST_LINKS + 1))
    if len(found) > MOST_LINKS:
        raise InputError(say("A run takes at most {most:,} figures or columns from other runs.", most=MOST_LINKS))
    filled, changes, problems, count = Filled(document), [], list[Problem](), 0
    for steps, typed in found:
        slot = _slot(calculator, document, steps)
        place = slot.input if steps[0] == "inputs" else ".".join(map(str, steps))
        try:
            if not (needs := needs_of(calculator, slot)):
                raise InputError("Only an input that is a number, or a list of numbers, can come from another run.")
            link, figures = sources.take(Reference.parse(typed), needs)
        except InputError as error:
            problems += error.under(place).problems if place else error.problems
            continue
        if (count := count + (len(figures) if isinstance(figures, list) else 1)) > MOST_FIGURES:
            raise InputError(say("A run takes at most {most:,} numbers from other runs.", most=MOST_FIGURES), place)
        link.steps, link.input = list(steps), slot.input or place
        link.figures_text = blobs.shortened(jsontext.compact(figures), filled.blobs)
        filled.links.append(link)
        if caution := Preference.of(calculator, slot).caution(link.value):
            doubt = Problem(link.input, f"This takes “{link.label}”. {caution}")
            filled.warnings.append(Warning(DOUBTFUL_LINK, str(doubt)))
        changes.append((steps, figures))
    if problems:
        raise InputError.of(problems)
    filled.document = replaced(document, changes)
    return filled


def _slot(calculator: Calculator[Any], document: Mapping[str, Any], steps: Steps) -> Slot:
    part, *within = steps
    if part == "inputs":
        return Slot(input_path(within))
    if not within:
        return Slot()
    return study_methods.get(str(part)).slot(document[str(part)], within, calculator.inputs.json_schema())


def _result_of(source: Run) -> dict[str, Any]:
    run = term(f"The run {source.pk}", "That run")
    if source.is_open:
        raise InputError(run + f" is still {source.status}. Wait until it has its result.")
    if source.status != Status.SUCCEEDED:
        raise InputError(
            run + f" {'failed' if source.status == Status.FAILED else 'was cancelled'}, and has no result."
        )
    if (text := intact_result(source.pk, source.result_digest)) is None:
        raise InputError(run + " has been altered since it was stored, so its figures cannot be used.")
    return dict(json.loads(text))


def intact_result(run_id: UUID, digest: str) -> str | None:
    """Its text, if that has this digest."""
    text = output.text if (output := RunOutput.objects.filter(run=run_id).first()) else ""
    return text if jsontext.digest(text) == digest else None


def named_figure(result: Mapping[str, Any], reference: Reference) -> Figure:
    figures = list(figures_of(result))
    for key, name in reference.names.items():
        known = list(dict.fromkeys(figure.names[key] for figure in figures if key in figure.names))
        if name not in known:
            listed = f" It has: {', '.join(known[:_MOST_NAMES_LISTED])}." if known else ""
            holder = "table" if key == "column" else "run"
            raise InputError(f"That {holder} has no {key} {quoted(name)}.{did_you_mean(name, known) or listed}")
        figures = [figure for figure in figures if figure.names.get(key) == name]
    return figures[0]


def _met_need(figure: Figure, needs: Sequence[Need]) -> tuple[Need, float]:
    name = term(quoted(".".join(figure.names.values())), f"“{figure.label}”")
    if not (needs := [need for need in needs if need.has_shape_for(figure)]):
        if figure.rows is None:
            raise InputError("This takes a list, and " + name + " is one value. Take a column of a table.")
        raise InputError("This takes one number, and " + name + " is a column. Take a value.")
    fitting = [(need, scale) for need in needs if (scale := factor(figure.kind, need.kind)) is not None]
    if not fitting:
        kinds = f" does not fit: its kind of quantity is {_in_words(figure.kind)}"
        raise InputError(name + kinds + ", and this takes " + _in_words(needs[0].kind) + ".")
    need, scale = next((pair for pair in fitting if pair[0].has_room_for(figure)), fitting[0])
    if figure.rows is not None and not need.has_room_for(figure):
        bound, limit = ("at least ", need.fewest) if figure.rows < need.fewest else ("at most ", int(need.most))
        lengths = say(" has {rows:,} rows, and this takes ", rows=figure.rows) + bound * (need.fewest != need.most)
        raise InputError(name + lengths + say("{limit:,}.", limit=limit))
    if not need.is_met_by(figure):
        where = say(" in {gaps:,} of its rows", gaps=figure.gaps) if figure.rows else " in that run"
        raise InputError(name + " has no number" + where + term(": it is null.", "."))
    return need, scale


def _in_words(kind: Kind) -> str:
    return f"{kind.words} ({kind.unit})" if kind.unit else kind.words


def _scaled(figures: Any, scale: float) -> Any:
    if scale == 1 or figures is None:
        return figures
    if isinstance(figures, list):
        return [_scaled(each, scale) for each in figures]
    if not math.isfinite(product := figures * scale):
        raise InputError("The product is too large to be a number.", "times")
    return product
