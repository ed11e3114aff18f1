"""What the plans have in common that say, under `inputs` and by path, what may become of each input."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Protocol, TypeVar

from pydantic import Field, StrictInt

from calculators import InputError, paths
from thermoserver.studies.base import Rewrite, Study, Wording
from thermoserver.studies.references import Slot, Steps, input_path

_MOST_LISTED, _MOST_CHOICES = 24, 500

Seed = Annotated[StrictInt, Field(ge=0, lt=2**32, description="The same seed gives the same cases.")]
Among = Annotated[list[Any], Field(min_length=1, max_length=_MOST_CHOICES)]


class _Plan(Protocol):
    @property
    def inputs(self) -> Mapping[str, Any]: ...


PlanT = TypeVar("PlanT", bound=_Plan)


class StudyByInput(Study[PlanT]):
    def named_paths(self) -> Iterator[tuple[str, str]]:
        return ((f"{self.method}.inputs.{path}", path) for path in self.plan.inputs)

    def prepare(self) -> None:
        if self.curves:
            raise InputError("This study draws values, and no column of a table.", "plot")

    def all_changes(self) -> Iterator[tuple[str, Any]]:
        return ((path, choice) for path, given in self.plan.inputs.items() for choice in given.among or ())

    def rewritten(self, plan: Any, rewrite: Rewrite) -> Any:
        def moved(path: str, given: Any) -> Any:
            among = [rewrite(path, each)[1] for each in given.get("among") or ()]
            return given | {"among": among} if among else given

        return plan | {"inputs": {rewrite(path, None)[0]: moved(path, given) for path, given in plan["inputs"].items()}}

    @classmethod
    def changed_paths(cls, plan: Any) -> list[str]:
        return list(plan["inputs"])

    @classmethod
    def slot(cls, plan: Any, steps: Steps, schema: paths.Schema) -> Slot:
        match steps:
            case ["inputs", path, "among", _, *within]:
                return Slot(input_path([path, *within]))
            case ["inputs", str(path), *_]:
                return Slot(path)
            case ["subject_to", str(name), *_]:
                return Slot(value=name)
        return Slot()


def listed(path: str, among: list[Any], words: Wording) -> str:
    named = "; ".join(words.input(path, each) for each in among[:_MOST_LISTED])
    return named + (f"; and {len(among) - _MOST_LISTED} more" if len(among) > _MOST_LISTED else "")
