"""The client: submitting, finding and listing runs and studies."""

import itertools
import json
import math
import re
import uuid
from collections.abc import Mapping, Sequence
from datetime import date
from typing import TYPE_CHECKING, Any, Self

from calculators import InputError, Inputs
from calculators.errors import did_you_mean, quoted
from thermoserver.client import listing
from thermoserver.client.connection import Connection
from thermoserver.client.run import POLL_SECONDS, Run

if TYPE_CHECKING:
    import pandas

FILTERS = (
    *("calculator", "status", "owner", "team", "project", "search", "input_digest", "record", "created_after"),
    *("created_before", "tag", "checked", "issued", "superseded", "archived"),
)
"""The API passes over a misspelt one, and would list everything."""
_PAGE_SIZE = 500
_MARKS = ("checked", "issued", "superseded", "archived")


class Client:
    """`url` and `token` are by default THERMOSERVER_URL and THERMOSERVER_TOKEN.

    A request is repeated up to `retries` times. The progress bar shows in notebooks and terminals, unless `progress`
    says otherwise. Refused input raises `InputError`, a failed run `RunFailedError`, and the rest `ServerError`.
    """

    def __init__(
        self, url: str | None = None, token: str | None = None, *, retries: int = 5, progress: bool | None = None
    ) -> None:
        self._connection, self._progress = Connection(url, token, retries), progress

    @property
    def url(self) -> str:
        return self._connection.url

    def run(
        self,
        calculator: str,
        inputs: Mapping[str, Any] | Inputs,
        *,
        title: str | None = None,
        project: str | None = None,
        tags: Sequence[str] | None = None,
        team: str | None = None,
        wait: bool = True,
        timeout: float | None = None,
        idempotency_key: str | None = None,
    ) -> Run:
        """Queue a run, and wait for it. A call that repeats its `idempotency_key` gets the earlier run."""
        request = {"calculator": calculator, "inputs": inputs}
        cover = {"title": title, "project": project, "tags": tags, "team": team}
        return self._submit("runs/", request | cover, wait, timeout, idempotency_key)

    def study(
        self,
        calculator: str,
        inputs: Mapping[str, Any] | Inputs,
        *,
        wait: bool = True,
        timeout: float | None = None,
        idempotency_key: str | None = None,
        **plan: Any,
    ) -> Run:
        """As `run`, with the plan of any method that the server has, such as ``vary={...}`` or ``uncertain={...}``."""
        request = {"calculator": calculator, "inputs": inputs, **plan}
        return self._submit("studies/", request, wait, timeout, idempotency_key)

    def get(self, run_id: str | uuid.UUID) -> Run:
        """A run or a study, by its id or the start of it."""
        if not re.fullmatch("[0-9a-fA-F-]{4,36}", str(run_id)):
            raise InputError(f"Must be a run's id, or at least its first 4 characters, not {quoted(run_id)}.", "id")
        return Run(self._connection, self._connection.json("GET", f"runs/{run_id}/"), progress=self._progress)

    def runs(self, *, limit: int | None = None, **filters: Any) -> "pandas.DataFrame":
        """A row for each run that passes the API's filters, the latest first, with its marks and its values in SI."""
        return listing.frame(self._listed("runs/", filters, limit))

    def studies(self, *, limit: int | None = None, **filters: Any) -> "pandas.DataFrame":
        return listing.frame(self._listed("studies/", filters, limit))

    def close(self) -> None:
        self._connection.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"Client({self.url!r})"

    def _submit(self, route: str, request: dict[str, Any], wait: bool, timeout: float | None, key: str | None) -> Run:
        if key is not None and not (key.isascii() and key.isprintable() and key.strip() == key != ""):
            raise InputError("Must be printable ASCII, with no blank at either end.", "idempotency_key")
        body = {k: _plain(v, "" if k == "inputs" else k) for k, v in request.items() if v is not None}
        headers = {"Idempotency-Key": key or str(uuid.uuid4()), "Content-Type": "application/json"}
        query = {"wait": POLL_SECONDS if wait else None}
        data = self._connection.json("POST", route, query, data=json.dumps(body).encode(), headers=headers)
        run = Run(self._connection, data, progress=self._progress)
        return run.wait(timeout) if wait else run

    def _listed(self, route: str, filters: Mapping[str, Any], limit: int | None) -> list[dict[str, Any]]:
        for name, value in filters.items():
            if name not in FILTERS:
                hint = did_you_mean(name, FILTERS) or f" There are: {', '.join(FILTERS)}."
                raise InputError(f"There is no such filter.{hint}", name)
            if name in _MARKS and value is not None and str(value) not in ("True", "False", "true", "false"):
                raise InputError(f"Must be True or False, not {quoted(value)}.", name)
        query = {name: value.isoformat() if isinstance(value, date) else value for name, value in filters.items()}
        query |= {"brief": "true", "page_size": min(_PAGE_SIZE, limit or _PAGE_SIZE)}
        found: dict[str, dict[str, Any]] = {}  # by id, since a new run pushes an old one on to the next page
        for number in itertools.count(1):
            page = self._connection.json("GET", route, query | {"page": number})
            found |= {run["id"]: run for run in page["results"]}
            if not page["next"] or (limit is not None and len(found) >= limit):
                break
        return list(found.values())[:limit]


def _plain(value: Any, path: str) -> Any:
    """JSON's types in the place of records, and of numpy's and pandas's."""
    if isinstance(value, Inputs):
        return value.model_dump(mode="json")
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): _plain(item, f"{path}.{key}".lstrip(".")) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [_plain(item, f"{path}.{index}") for index, item in enumerate(value)]
    if isinstance(value, uuid.UUID):
        return str(value)
    if value is None or isinstance(value, str | int) or (isinstance(value, float) and math.isfinite(value)):
        return value
    raise InputError(f"Must be text or a finite number, not {quoted(value)}.", path)
