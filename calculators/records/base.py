"""What all records share: a name, a source, and the three ways to give one."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, ClassVar

from pydantic import (
    AfterValidator,
    Field,
    GetJsonSchemaHandler,
    StringConstraints,
    ValidationInfo,
    ValidatorFunctionWrapHandler,
    model_validator,
)
from pydantic_core import CoreSchema

from calculators import paths, reads
from calculators.errors import InputError, Problem, quoted
from calculators.inputs import Inputs, storable_text

LONGEST_NAME = 200

Name = Annotated[str, StringConstraints(strip_whitespace=True, max_length=LONGEST_NAME), AfterValidator(storable_text)]

_VARIANT_SCHEMA = {
    "type": "object",
    "properties": {"based_on": {"type": "string"}, "set": {"type": "object"}},
    "required": ["based_on"],
    "additionalProperties": False,
}


class Record(Inputs):
    """Given inline, by its name in a library, or as ``{"based_on": name, "set": {path: value}}``."""

    __slots__ = ("_narrowed_from",)

    kind: ClassVar[str]
    kind_label: ClassVar[str]
    """As pages name the kind. By default `kind`, with blanks for its hyphens."""
    kind_plural: ClassVar[str]
    """By default the label with an s. The API's route is made of it."""
    listed_fields: ClassVar[tuple[str, ...]] = ()
    """The columns of the kind's list. By default its first fields."""
    schema_version: ClassVar[int] = 1
    """Raise it, and write `upgrade`, when stored data no longer fits. A new optional field needs neither."""

    name: Name = ""
    source: Annotated[str, Field(max_length=2000), AfterValidator(storable_text)] = Field(
        "", description="Where the figures come from."
    )
    notes: Annotated[str, Field(max_length=20_000), AfterValidator(storable_text)] = ""

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        reads.make_observable(cls)
        if "kind" in vars(cls):
            cls.kind_label = vars(cls).get("kind_label", cls.kind.replace("-", " ").replace("_", " "))
            cls.kind_plural = vars(cls).get("kind_plural", f"{cls.kind_label}s")

    @classmethod
    def upgrade(cls, fields: dict[str, Any], version: int) -> dict[str, Any]:
        """Turn the fields of a record stored at `version` into those of the next. Pass other records on untouched."""
        return fields

    @classmethod
    def with_consequences(cls, before: Mapping[str, Any], after: dict[str, Any]) -> dict[str, Any]:
        """The fields `after` a change, with those that depend on the changed ones brought into line. Alter neither."""
        return after

    @classmethod
    def advice_on_unknown(cls, name: str, hint: str) -> str:
        """What follows the refusal of a name, with a leading blank. `hint` offers the nearest names, if any is near."""
        return hint

    @classmethod
    def has_consequences(cls) -> bool:
        return any("with_consequences" in vars(each) for each in cls.__mro__ if each is not Record)

    def contradictions(self) -> Iterator[Problem]:
        """Where figures that `with_consequences` keeps in line were given so that they disagree."""
        return iter(())

    def omissions(self) -> Iterator[Problem]:
        """What its page should say is missing, and how to add it. Unlike a doubt, it never reaches a result."""
        return iter(())

    def require(self, *names: str, because: str) -> None:
        """For validators: refuse unless all these fields are given."""
        if missing := [name for name in names if getattr(self, name) is None]:
            raise InputError.of(Problem(name, "This is required " + because + ".") for name in missing)

    def forbid(self, *names: str, because: str) -> None:
        """For validators: refuse if any of these fields is given."""
        if extra := [name for name in names if getattr(self, name) is not None]:
            raise InputError.of(Problem(name, "This has no meaning " + because + ".") for name in extra)

    @model_validator(mode="wrap")
    @classmethod
    def _look_up(cls, data: Any, validate: ValidatorFunctionWrapHandler, info: ValidationInfo) -> Any:
        if type(data) is dict and "based_on" not in data:  # most are, and the tests below are slow
            return validate(data)
        if isinstance(data, str):
            return cls._as_this_type(cls._find(data, info))
        if isinstance(data, Mapping) and "based_on" in data:
            name, changes = data["based_on"], data.get("set", {})
            if not (isinstance(name, str) and isinstance(changes, Mapping) and data.keys() <= {"based_on", "set"}):
                raise InputError('A changed record has the form {"based_on": NAME, "set": {PATH: VALUE}}.')
            original = cls._find(name, info)
            with reads.carried_over():
                noted = paths.with_changes(original.model_dump(), _sources_after(original, changes))
                changed = _with_consequences(original, noted, paths.with_changes(noted, changes))
            return validate(changed) if isinstance(original, cls) else cls._narrowed(original, changed, info.context)
        if isinstance(data, Record) and not isinstance(data, cls):
            if data.kind != cls.kind:
                raise InputError(f"Must be a {cls.kind}, not a {data.kind}.")
            return cls._as_this_type(data)
        return validate(data)

    @classmethod
    def _as_this_type(cls, record: "Record") -> "Record":
        """A library hands out the kind's own class, where a field may ask for a subclass."""
        if isinstance(record, cls):
            return record
        with reads.carried_over():
            fields = record.model_dump()
        narrowed = cls._narrowed(record, fields)
        object.__setattr__(narrowed, "_narrowed_from", as_found(record))
        return narrowed

    @classmethod
    def _narrowed(cls, original: "Record", fields: Any, context: Any = None) -> "Record":
        try:
            return cls.parse(fields, (context or {}).get("find_record"))
        except InputError as error:
            raise InputError.of(_naming_its_record(original, problem) for problem in error.problems) from None

    @classmethod
    def _find(cls, name: str, info: ValidationInfo) -> "Record":
        find_record = (info.context or {}).get("find_record")
        if find_record is None:
            raise without_a_library(cls.kind, name)
        return find_record(cls.kind, name)

    @classmethod
    def __get_pydantic_json_schema__(cls, schema: CoreSchema, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        reference = handler(schema)
        definition = handler.resolve_ref_schema(reference)
        if "x-record" not in definition:
            inline = dict(definition)
            definition.clear()
            definition.update({"x-record": cls.kind, "anyOf": [inline, {"type": "string"}, _VARIANT_SCHEMA]})
        return reference


def without_a_library(kind: str, name: str) -> InputError:
    return InputError(f"No library is open in which to find {quoted(name)}. Give the {kind} inline.")


def promote(model: Inputs, general: type[Inputs], strict: type[Inputs]) -> None:
    """For a validator of `general`: its model meets all that the subclass `strict` asks, and so becomes one.

    What files and libraries hand out is then a `Material` whenever it can be, and needs no copy to fill such a field.
    """
    if type(model) is general:
        object.__setattr__(model, "__class__", strict)


def as_found(record: Record) -> Record:
    """The very object that a `RecordFinder` handed out for `record`, even if a field has made a subclass of it."""
    return getattr(record, "_narrowed_from", record)


def _naming_its_record(original: Record, problem: Problem) -> Problem:
    within = [
        f"the {model.kind_label} {quoted(model.name)}"
        for prefix, model in original.walk()
        if isinstance(model, Record) and model.name and f"{problem.field}.".startswith(prefix)
    ]
    return Problem(problem.field, f"In {' of '.join(reversed(within))}: " + problem.message) if within else problem


def _with_consequences(original: Record, before: Any, after: Any) -> Any:
    for prefix, model in original.walk():
        if isinstance(model, Record) and model.has_consequences():
            path = prefix.removesuffix(".")
            old, new = _at(before, path), _at(after, path)
            if old is not new and isinstance(new, dict) and "based_on" not in new:
                try:
                    new = model.with_consequences(old, new)
                except InputError as error:
                    raise (error.under(path) if path else error) from None
                after = paths.with_changes(after, {path: new}) if path else new
    return after


def _at(node: Any, path: str) -> Any:
    for step in filter(None, path.split(".")):
        parts = node.items() if isinstance(node, Mapping) else enumerate(node) if isinstance(node, list | tuple) else ()
        node = next((part for key, part in parts if str(key) == step), None)
    return node


def _sources_after(original: Record, changes: Mapping[str, Any]) -> dict[str, str]:
    """By path, the new source of each record that `changes` reach: a report must not credit it with their figures."""
    sources = {}
    for prefix, model in original.walk():
        own = [path.removeprefix(prefix) for path in map(str, changes) if path.startswith(prefix)]
        if own and isinstance(model, Record):
            sources[f"{prefix}source"] = f"{model.source[:1500]} (changed: {', '.join(own)[:400]})".strip()
    return sources
