"""The plugin class. The server derives everything that it offers for a calculator from this alone."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Any, ClassVar, Generic, TypeVar

from pydantic_core import to_jsonable_python

from calculators import paths, physics, reads
from calculators.data_files import DataFile
from calculators.errors import InputError, Problem
from calculators.inputs import Inputs, RecordFinder
from calculators.physics.progress import Progress as Progress
from calculators.physics.progress import no_progress as no_progress
from calculators.quantities import Kind
from calculators.result import Assumption, Result, Value, Warning, describe_value

InputsT = TypeVar("InputsT", bound=Inputs)


@dataclass(frozen=True)
class Example:
    """Inputs with their records inline, so that they run without a library. They may name a starter year."""

    title: str
    inputs: Mapping[str, Any]


@dataclass(frozen=True)
class Rewriting:
    """Other inputs in place of one, from which the user can go further: a template's rectangles, say."""

    replaces: str
    """The input's name. A run that has this input offers the rewriting."""
    title: str
    rewrite: Callable[[Any], Mapping[str, Any]]
    """From the validated inputs to those that take its place, with their records inline."""
    notice: str
    """What the form then says."""


@dataclass(frozen=True)
class RecordPlace:
    """Where "Calculate with this" puts a library record."""

    path: str
    inputs: Mapping[str, Any]
    """Those around it, written as an example's are."""


@dataclass(frozen=True)
class TextJob:
    """One calculation read from a calculator's own text format, with the reader's warnings."""

    title: str
    inputs: Mapping[str, Any]
    warnings: Sequence[Warning] = ()
    needs: Sequence[Problem] = ()
    """The required inputs that such a text never holds, each with advice."""


class Calculator(ABC, Generic[InputsT]):
    """Subclass this, and name the subclass in the entry point group ``thermoserver.calculators``.

    One instance serves every calculation of a process, so it keeps no state.
    """

    name: ClassVar[str]
    version: ClassVar[str]
    """Raise it whenever the numbers change."""
    title: ClassVar[str]
    summary: ClassVar[str]
    """One line: the question that this answers."""
    question: ClassVar[str] = ""
    """That question in a few words, as its user would ask it. Pages list the calculator under it."""
    topic: ClassVar[str] = "Other"
    """The heading of its group in that list."""
    rank: ClassVar[int] = 50
    """Lower ones are listed first. Those from 100 on are for specialists, and stand under "More"."""
    method: ClassVar[str]
    """Plain paragraphs, stored with every run."""
    references: ClassVar[Sequence[str]] = ()
    inputs: type[InputsT]
    values: ClassVar[Sequence[Value]]
    warning_titles: ClassVar[Mapping[str, str]] = {}
    """By a warning's code, the few words that mark a study's cases with it. By default the code, with spaces."""
    examples: ClassVar[Sequence[Example]]
    rewritings: ClassVar[Sequence[Rewriting]] = ()
    data_file: ClassVar[DataFile | None] = None
    """A table of the user's, such as a log, that fills some inputs: by a button in the form, or by ``run --data``."""
    text_format: ClassVar[str] = ""
    """What `parse_text` reads, as in "Open an IDF". With it, the form offers to open such a file."""
    text_job: ClassVar[str] = "job"
    """What one job of that text is called."""
    quick: ClassVar[bool] = False
    """Usually done within a fraction of a second. Such work goes first in the queue."""
    abridged: ClassVar[Mapping[str, Any]] = {}
    """Inputs that switch off a costly chart, and change no number. A preview and a study's cases are given them."""
    time_limit: ClassVar[float] = 600
    """Seconds."""
    memory_limit: ClassVar[int] = 2048
    """Resident megabytes."""
    packages: ClassVar[Sequence[str]] = ()
    """Modules that are imported late or shape the numbers. Workers load them at start and record their versions."""
    physics: ClassVar[Sequence[str]] = ()
    """The packages of `calculators.physics` that it imports. A run records their versions."""

    @abstractmethod
    def calculate(self, inputs: InputsT, progress: Progress) -> Result:
        """Do the physics. Raise CalculationError rather than return a doubtful number."""

    def illustrate(self, inputs: InputsT, result: Result) -> None:
        """Add the drawings and subject tables to `result`, when it is about to be stored or shown.

        What this reads of a record, such as its source, does not put a run out of date when it changes.
        """

    def caption(self, inputs: InputsT) -> str:
        """A few words that tell this run from others, for one that has no title. By default its records' names."""
        names = (getattr(value, "name", "") for value in vars(inputs).values() if isinstance(value, Inputs))
        return ", ".join(filter(None, names))

    def place_for(self, kind: str, figures: Mapping[str, Any]) -> RecordPlace | None:
        """With None, a record goes into the shallowest input of its kind, in the first example that it suits."""
        return None

    def parse_text(self, text: str) -> list[TextJob]:
        """Read the calculator's own text format, such as a card deck. Errors name the line."""
        raise InputError(f"{self.name} takes its inputs as JSON or TOML.")

    def list_text(self, text: str) -> list[tuple[str, Callable[[], TextJob]]]:
        """Each job's title, and what reads it. Override this if one job is much cheaper to read than all."""
        return [(job.title, partial(replace, job)) for job in self.parse_text(text)]

    @property
    def reads_text(self) -> bool:
        return type(self).parse_text is not Calculator.parse_text

    def physics_versions(self) -> dict[str, str]:
        """The version of each physics package that it declares, and of those that they build on."""
        return physics.versions(self.physics)

    def validate(self, data: Any, find_record: RecordFinder | None = None) -> InputsT:
        """Whatever can be refused without calculating is refused here, by the input model's validators."""
        return self.inputs.parse(data, _find_shipped if find_record is None else find_record)

    def run(self, inputs: InputsT, progress: Progress = no_progress, defaulted: Sequence[str] | None = None) -> Result:
        """Calculate, enforce the checks, and complete the result.

        Stored inputs have their defaults filled in, so their owner passes `defaulted` to say which those were.
        """
        result = self.calculate(inputs, progress)
        result.require_trustworthy()
        result.declared = self.values_led_by(result.answer, result.unshown)
        result.values = dict.fromkeys(value.name for value in self.values) | result.values
        if len(result.values) != len(self.values):
            raise TypeError(f"{self.name} returned undeclared values: {list(result.values)[len(self.values) :]}")

        with reads.unobserved():
            self._annotate(result, inputs, defaulted)
        result.illustrator = partial(self._illustrate_unobserved, inputs)
        return result

    def values_led_by(self, answer: str, unshown: Collection[str] = ()) -> Sequence[Value]:
        """With `answer` first, and none of `unshown` as a headline."""
        values = (
            [replace(v, headline=False) if v.name in unshown else v for v in self.values] if unshown else self.values
        )
        return sorted(values, key=lambda value: value.name != answer) if answer else values

    def _illustrate_unobserved(self, inputs: InputsT, result: Result) -> None:
        with reads.unobserved():
            self.illustrate(inputs, result)

    def _annotate(self, result: Result, inputs: InputsT, defaulted: Sequence[str] | None) -> None:
        """Add the defaults that were taken, and the doubts about the inputs."""
        derived = {assumption.input for assumption in result.assumptions}
        defaults = [
            Assumption(path, to_jsonable_python(_attribute_at(inputs, path)))
            for path in (inputs.defaulted() if defaulted is None else defaulted)
            if path not in derived
        ]
        result.assumptions = [self._labelled(assumption) for assumption in defaults + result.assumptions]
        result.warnings += [
            Warning("unlikely_value", str(Problem((path + doubt.field).rstrip("."), doubt.message)))
            for path, model in inputs.walk()
            for doubt in model.doubts()
        ]

    def describe(self) -> dict[str, Any]:
        """All that a client, or a run that outlives this plugin, needs to know about it."""
        return {
            "name": self.name,
            "version": self.version,
            "title": self.title,
            "summary": self.summary,
            "question": self.question,
            "topic": self.topic,
            "method": self.method,
            "references": list(self.references),
            "quick": self.quick,
            "reads_text": self.reads_text,
            "time_limit": self.time_limit,
            "memory_limit": self.memory_limit,
            "input_schema": self.inputs.json_schema(),
            "values": [describe_value(value) for value in self.values],
            "warning_titles": dict(self.warning_titles),
            "examples": [{"title": example.title, "inputs": example.inputs} for example in self.examples],
        }

    def _labelled(self, assumption: Assumption) -> Assumption:
        label, kind = _label_and_kind(self.inputs, assumption.input)
        return Assumption(
            assumption.input, assumption.value, assumption.reason, assumption.label or label, assumption.kind or kind
        )


def _find_shipped(kind: str, name: str) -> Any:
    """A year of hours is too long to give inline, so the starter's need no library."""
    from calculators.records import base, typical_years  # only now, since most commands need no record's model

    if climate := kind == "climate" and typical_years.named(name):
        return climate
    raise base.without_a_library(kind, name)


@lru_cache(maxsize=1024)
def _label_and_kind(model: type[Inputs], path: str) -> tuple[str, Kind | None]:
    schema = model.json_schema()
    label, quantity = paths.describe(schema, path)
    if path.count(".") > 1 and paths.schemas_at(schema, path):  # so deep, a title such as "Top" says too little
        label = paths.long_label(schema, path)
    return label, Kind.from_schema(quantity) if quantity else None


def _attribute_at(node: Any, path: str) -> Any:
    for step in path.split("."):
        if isinstance(node, Inputs):
            node = getattr(node, step)
        else:
            node = {str(key): item for key, item in node.items()}[step] if isinstance(node, dict) else node[int(step)]
    return node
