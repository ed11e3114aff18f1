"""Where a request refers to the result of another run, and what is expected in such a place."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import copy
from typing import Any, NamedTuple

LINK_KEY = "from_run"

Steps = Sequence[str | int]
"""Keys and positions. A dotted path will not do, since the keys of a plan and of `set` hold dots."""


class Slot(NamedTuple):
    """A place in a request. It takes what the input at the path `input` takes, or else a result's `value`."""

    input: str = ""
    value: str = ""
    several: bool = False
    """It takes a list of those."""


def references_in(node: Any, steps: Steps = ()) -> Iterator[tuple[Steps, Mapping[str, Any]]]:
    if isinstance(node, Mapping) and LINK_KEY in node:
        yield steps, node
    elif isinstance(node, Mapping | list):
        for key, item in node.items() if isinstance(node, Mapping) else enumerate(node):
            if type(item) is not float:  # as nearly all of a year's hours are
                yield from references_in(item, [*steps, key])


def replaced(document: Any, changes: Iterable[tuple[Steps, Any]]) -> Any:
    """A copy, which shares all that is not changed."""
    for steps, value in changes:
        document = node = copy(document)
        for step in steps[:-1]:
            node[step] = copy(node[step])
            node = node[step]
        node[steps[-1]] = value
    return document


def input_path(steps: Steps) -> str:
    """Of steps within the inputs, which may lead through the changes that are made to a record."""
    return ".".join(str(step) for step in steps if step not in ("based_on", "set"))
