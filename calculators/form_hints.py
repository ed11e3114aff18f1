"""How a form lays out inputs. Each hint is a `json_schema_extra`, and several are joined with ``|``.

No hint changes what is valid, and a form needs none.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from calculators import paths

INLINE: dict[str, Any] = {"x-inline": True}
"""For a small model, of which a form has many: its usual fields stand side by side."""
FOLDED: dict[str, Any] = {"x-folded": True}
"""For one of many records in a form: its rows, such as its layers, are one step away like its other figures."""
IDENTIFIES: dict[str, Any] = {"x-identifies": True}
"""For a record's field that says what it is. While that is filled, a picker does not offer its figures a new name."""


@dataclass(frozen=True)
class Cell:
    """A column of a table of rows. Paths begin at the row, and may lead into its records."""

    inputs: str = ""
    """Paths, parted by blanks. Each row shows the first that it has."""
    heading: str = ""
    """By default the first input's title."""
    fallback: str = ""
    """The path of the figure that counts while the cell is empty."""
    result: str = ""
    """For a row without these inputs: a column of the result's table whose `rows_of` is this list."""
    only_with: str = ""
    """One of the calculator's own inputs. The column stands only in forms that offer it just now."""


def rows(
    *columns: str | Cell,
    noun: str = "",
    new: Mapping[str, Any] | None = None,
    between: str = "",
    swatch: bool | str = False,
    unfolded: bool = False,
    to_begin: int | None = None,
) -> dict[str, Any]:
    """For a list of models: the `columns` of its table. A row's other fields are one step away.

    `noun` names one row, and `new` fills an added one. `between` names a list beside this one that has an item between
    each two of these, as gaps lie between panes. `swatch` is the name of the rows' texture, or True for those of
    the result's table. With `unfolded`, each row starts with its other fields on show. Where the table
    takes the place of one number, it opens with one row, or with `to_begin` of them.
    """
    cells = [Cell(column) if isinstance(column, str) else column for column in columns]
    described = [_given(vars(cell)) | {"inputs": cell.inputs.split()} for cell in cells]
    options = {"noun": noun, "new": new, "between": between, "swatch": swatch, "unfolded": unfolded}
    return {"x-rows": _given({"columns": described, "to_begin": to_begin, **options})}


def only_when(**others: str | Sequence[str] | Literal[True]) -> dict[str, Any]:
    """Offer a field only while each of these fields beside it has one of these choices; with True, any value.

    A box counts while it is ticked.
    """
    return {
        "x-when": {
            name: wanted if wanted is True else [wanted] if isinstance(wanted, str) else list(wanted)
            for name, wanted in others.items()
        }
    }


def only_when_input(path: str, wanted: str | Sequence[str] | Literal[True]) -> dict[str, Any]:
    """Like `only_when`, for a choice in another model. The path begins at the calculator's inputs."""
    return only_when(**{f"/{path}": wanted})


def required_when(**others: str | Sequence[str] | Literal[True]) -> dict[str, Any]:
    """Like `only_when`, for a field that must then be given. The model's own validator enforces that."""
    return only_when(**others) | {"x-required": True}


def item_of(path: str) -> dict[str, Any]:
    """For a whole number that is a position, from 0, in the list at `path`. The path begins at the calculator's inputs.

    People choose the item by name and see it counted from 1. The number follows its item when the list changes, in the
    form and in a re-run with today's records.
    """
    return {"x-item-of": path}


def name_of(**sources: str | Sequence[str]) -> dict[str, Any]:
    """For a text that names something else among the inputs, which people then choose from a list.

    Each source is a field of a model that holds this one. With a text, it is a list, and that is the field with each
    row's name. Otherwise these are the names that it brings whenever it is given.
    """
    return {"x-names": {field: names if isinstance(names, str) else list(names) for field, names in sources.items()}}


def ways(number: str, models: Mapping[str, str] | None = None, listed: str = "") -> dict[str, Any]:
    """For an input that is one number, a model or a list: the words by which people choose between them.

    `models` gives each way of filling the model its words, and its fields, parted by blanks.
    """
    described: list[dict[str, Any]] = [{"label": number, "type": "number"}]
    described += [{"label": label, "type": "model", "fields": names.split()} for label, names in (models or {}).items()]
    return {"x-ways": described + [{"label": listed, "type": "list"}] * bool(listed)}


def rows_named(words: str | Literal[True] = True) -> dict[str, Any]:
    """For a second record of one kind: what tells its rows from the first's. "Roof" makes "Roof layer 2".

    By default it is the title of the model that holds the record.
    """
    return {"x-rows-named": words}


def linked_to(value: str, *, rather_than: Sequence[str], because: str) -> dict[str, Any]:
    """For a number that several values of another run fit, of which only one is meant.

    That `value` is offered first. A link to one of the others is valid, but gets the sentence `because` as a warning.
    """
    return {"x-linked-to": {"value": value, "rather_than": list(rather_than), "because": because}}


def own_choice(words: str) -> dict[str, Any]:
    """For a choice that may also be a model: what its list calls that."""
    return {"x-own": words}


def parts(*names: str) -> dict[str, Any]:
    """For exactly two or three numbers, which stand side by side: what each is called."""
    return {"x-parts": list(names)}


def months(summary: Literal["total", "mean"] | None) -> dict[str, Any]:
    """For a list of exactly twelve numbers: what sums them up, or None if they are no months.

    Without this hint they are months, with their total if their kind is an energy, and else with their mean.
    """
    return {"x-months": summary or False}


def misfits(schema: paths.Schema) -> Iterator[str]:
    """A sentence for each hint that names a field which is not there."""
    models = [schema, *schema.get("$defs", {}).values()]
    for model in (form for each in models for form in paths.alternatives(schema, each) if "properties" in form):
        within = {**model, "$defs": schema.get("$defs", {})}
        for name, field in model["properties"].items():
            table = field.get("x-rows", {})
            cells = [path for cell in table.get("columns", ()) for path in (*cell["inputs"], cell.get("fallback"))]
            named = [f"{name}.0.{path}" for path in (*cells, *table.get("new", ())) if path]
            for path in filter(None, [*named, table.get("between"), *field.get("x-when", ())]):
                if not paths.schemas_at(schema if path[0] == "/" else within, path.lstrip("/")):
                    yield f"The form hint of {name} names {path}, which is no input."
            if (path := field.get("x-item-of")) and not paths.schemas_at(schema, f"{path}.0"):
                yield f"The form hint of {name} names {path}, which is no list."


def _given(options: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value}
