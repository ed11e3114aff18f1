"""The tables of a result's JSON, for pandas."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from calculators.errors import InputError, did_you_mean, quoted

if TYPE_CHECKING:
    import pandas


def frame(result: Mapping[str, Any], name: str) -> "pandas.DataFrame":
    """Its `attrs` hold the ``units`` and ``labels`` by column, and the table's ``label``."""
    import pandas  # it takes half a second

    tables = {table["name"]: table for table in result["layout"]["tables"]}
    if name not in tables:
        hint = did_you_mean(str(name), tables) or f" There are: {', '.join(tables) or 'none'}."
        raise InputError(f"There is no table {quoted(name)}.{hint}", "table")
    columns = tables[name]["columns"]
    made = pandas.DataFrame({column["name"]: result["tables"][name][column["name"]] for column in columns})
    made.attrs = {
        "label": str(tables[name]["label"]),
        "units": {column["name"]: column["unit"] for column in columns},
        "labels": {column["name"]: str(column["label"]) for column in columns},
    }
    return made
