"""What a project's file says, checked as far as it can be before anything is stored."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Annotated, Any, Self

from pydantic import Field, StrictBool, model_validator

from calculators import InputError, Inputs, Problem, registry
from calculators.errors import did_you_mean, quoted
from calculators.inputs import Text
from thermoserver.projects.editing import ProjectName, ProjectRequest
from thermoserver.review.examples import NAME_BEGINS
from thermoserver.runs.links import Reference
from thermoserver.runs.submit import RunRequest, StudyRequest
from thermoserver.studies.plan import Plan
from thermoserver.studies.references import LINK_KEY, references_in, replaced

_FileName = Annotated[Text, Field(min_length=1)]


class Step(Inputs):
    name: ProjectName = Field(description="What later steps write as `from_run`.")
    title: ProjectName | None = None
    calculator: Text
    file: _FileName = Field(description="Its inputs, as `thermoserver run` takes them in JSON or TOML.")
    study: dict[str, Any] | None = Field(None, description="The plan that makes it a study of those inputs.")


class OwnLibrary(Inputs):
    name: ProjectName
    files: list[_FileName] = Field(min_length=1)


class ProjectFile(ProjectRequest):
    example: StrictBool = False
    library: OwnLibrary | None = None
    steps: list[Step] = Field(min_length=1)

    @model_validator(mode="after")
    def _is_plain(self) -> Self:
        if self.example and not self.name.startswith(NAME_BEGINS):
            raise InputError(f"Nobody really checks an example, so its name must begin with “{NAME_BEGINS}”.", "name")
        names = [step.name for step in self.steps]
        for number, name in enumerate(names):
            if name in names[:number]:
                raise InputError(f"An earlier step is called {quoted(name)} too.", f"steps.{number}.name")
        return self


@dataclass(frozen=True)
class Description:
    """A project's file with the contents of those that it names."""

    path: str
    project: ProjectFile
    library_files: list[tuple[str, bytes]]
    inputs: Mapping[str, dict[str, Any]]
    """By the step's name."""

    def __post_init__(self) -> None:
        earlier: dict[str, str] = {}
        for step in self.project.steps:
            with within(place_of(self.path, step)):
                registry.get(step.calculator)
                self.request(step, earlier)
            earlier[step.name] = ""

    def request(self, step: Step, ids: Mapping[str, str]) -> RunRequest:
        """`ids` are those of the earlier steps' runs, by the steps' names."""
        if step.study is not None:
            with within("study"):
                Plan.parse(step.study)  # so that it sets no title, team or inputs
        fields = {"inputs": self.inputs[step.name], **(step.study or {})}
        links = [([*place, LINK_KEY], _source(link[LINK_KEY], ids)) for place, link in references_in(fields)]
        fields = replaced(fields, links) | {"calculator": step.calculator, "title": step.title or step.name}
        return (RunRequest if step.study is None else StudyRequest).parse(fields)


def place_of(path: str, step: Step) -> str:
    return f"{path}, step {quoted(step.name)} ({step.file})"


@contextmanager
def within(place: str) -> Iterator[None]:
    """Says where each problem lies."""
    try:
        yield
    except InputError as error:
        raise InputError.of(Problem(place, str(problem)) for problem in error.problems) from None


def _source(name: Any, ids: Mapping[str, str]) -> str:
    name = str(name)
    if name in ids:
        return ids[name]
    if Reference.model_construct(from_run=name).source_id:
        return name
    raise InputError(f"{quoted(name)} is no earlier step, and no run's id.{did_you_mean(name, ids)}", LINK_KEY)
