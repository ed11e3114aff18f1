"""Finds study methods through their entry points. One that fails to load is reported and does not stop the others."""

import inspect
import re
from typing import Annotated, Any

from pydantic import Field, TypeAdapter

from calculators import InputError, plugins
from thermoserver.studies.base import Study
from thermoserver.studies.rounds import SearchInRounds
from thermoserver.studies.search import Search
from thermoserver.studies.tabulation import Tabulation

ENTRY_POINT_GROUP = "thermoserver.studies"

_NAME = re.compile("[a-z][a-z0-9_]{0,63}")
_KEYS_OF_REQUESTS = ("calculator", "inputs", "title", "project", "tags", "team", "plot")


def get(name: str) -> type[Study[Any]]:
    if name not in available():
        raise InputError(f"The study method {name!r} is not installed.")
    return available()[name]


def available() -> dict[str, type[Study[Any]]]:
    return _GROUP.available()


def failures() -> dict[str, str]:
    return _GROUP.failures()


def _accept(name: str, plugin: Any) -> type[Study[Any]]:
    if not (inspect.isclass(plugin) and issubclass(plugin, Tabulation | Search | SearchInRounds)):
        raise TypeError("the entry point is no subclass of Tabulation, Search or SearchInRounds")
    if inspect.isabstract(plugin):
        raise TypeError(f"it lacks {', '.join(sorted(plugin.__abstractmethods__))}")
    if plugin.method != name:
        raise ValueError(f"its class is named {plugin.method!r}, its entry point {name!r}")
    if name in _KEYS_OF_REQUESTS or not _NAME.fullmatch(name):
        raise ValueError("its name must be a word in lower case that means nothing else in a request")
    # Whatever would break every request for a study breaks here instead.
    TypeAdapter(Annotated[plugin.plan_type, Field(description=plugin.plan_help)]).json_schema()
    return plugin


_GROUP = plugins.Group(ENTRY_POINT_GROUP, _accept)
