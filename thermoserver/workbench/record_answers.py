"""What calculators have to say about a library record: which take it, and the answer of one that needs nothing else."""

import json
import time
from collections import OrderedDict
from dataclasses import dataclass
from threading import Lock
from typing import Any

from django.http import HttpRequest, JsonResponse

from calculators import CalculationError, Calculator, paths, registry
from calculators.records import takers
from materials import access
from materials.models import Record
from materials.services import lookup
from materials.services.showing import as_typed
from thermoserver.accounts.models import User
from thermoserver.accounts.signed_in import member
from thermoserver.core import jsontext
from thermoserver.display.result import Figure, ResultView, TableView
from thermoserver.runs import submit
from thermoserver.workbench.quick_results import idle_process, quick_result

_MOST_REMEMBERED = 2000
_MOST_ASKED = 100
_SECONDS_FOR_A_LIST = 0.5
"""Then the process is given back, since somebody may be typing, and the page asks for the rest."""
_WAIT_FOR_A_PAGE = 1.0
"""Seconds. It outlasts colleagues' previews and lists, and a page cannot ask again."""

_remembered: OrderedDict[str, dict[str, Any]] = OrderedDict()
_turn = Lock()


class BusyError(CalculationError):
    pass


def calculators_taking(kind: str) -> list[tuple[Calculator[Any], str]]:
    """The best-ranked first, each with the path of its input."""
    ranked = sorted(registry.available().values(), key=lambda calculator: (calculator.rank, calculator.title))
    return [(calculator, path) for calculator in ranked if (path := takers.input_for(calculator.inputs, kind))]


def describer_of(kind: str) -> Calculator[Any] | None:
    """The best-ranked quick calculator that needs only such a record, and has a headline."""
    if kind == "climate":  # the setting of a calculation, never its subject
        return None
    for calculator, _ in calculators_taking(kind):
        if calculator.quick and takers.needs_only(calculator.inputs, kind) and headline_of(calculator):
            return calculator
    return None


@dataclass
class Answer:
    view: ResultView
    choices: list[Figure]
    """The defaults that follow from the record, such as the surfaces that go with a construction's use."""

    @classmethod
    def of(cls, result: dict[str, Any], prepared: submit.Prepared, units: str) -> "Answer":
        schema, inputs = prepared.calculator.inputs.json_schema(), json.loads(prepared.canonical_text)["inputs"]
        choices = [
            Figure(name, paths.long_label(schema, name), paths.choice_label(schema, name, inputs[name]), "")
            for name in prepared.defaulted
            if name in inputs and any("x-default" in form for form in paths.schemas_at(schema, name))
        ]
        return cls(ResultView(result, units, schema), choices)

    @property
    def tables(self) -> list[TableView]:
        return [table for table in self.view.tables if table.place == "subject"]

    @property
    def assumptions(self) -> list[Figure]:
        """The choices, and what the calculator took for their parts."""
        names = {choice.name for choice in self.choices}
        found = list(self.choices)
        for figure, stored in zip(self.view.assumptions, self.view.result["assumptions"], strict=True):
            if figure.name.rpartition(".")[0] in names:
                text = as_typed(stored["value"], self.view.scale(stored["kind"]))
                found.append(figure._replace(text=text) if jsontext.is_number(stored["value"]) else figure)
        return found


def answer_for(user: User, row: Record, calculator: Calculator[Any]) -> Answer:
    """Nothing is stored. Raises CalculationError if there is none."""
    prepared = _prepared(user, row, calculator)
    return Answer.of(_calculated(calculator, prepared, _WAIT_FOR_A_PAGE), prepared, user.units)


def headlines_view(request: HttpRequest, kind: str) -> JsonResponse:
    """For a list: the first headline of the records `id`. One that is missing from the reply may be asked for again."""
    user, calculator, deadline = member(request), describer_of(kind), time.monotonic() + _SECONDS_FOR_A_LIST
    asked = [id_ for text in request.GET.getlist("id")[:_MOST_ASKED] if (id_ := lookup.as_id(text))]
    rows = access.records(user).filter(kind=kind).in_bulk(asked) if calculator else {}
    cells: dict[str, dict[str, str]] = {}
    for id_ in asked:
        if cells and time.monotonic() > deadline:
            break
        try:
            cells[str(id_)] = _cell(user, rows[id_], calculator) if calculator and id_ in rows else {}
        except BusyError:
            break
        except CalculationError:  # its page says why
            cells[str(id_)] = {}
    return JsonResponse(cells)


def _cell(user: User, row: Record, calculator: Calculator[Any]) -> dict[str, str]:
    prepared = _prepared(user, row, calculator)
    key = jsontext.digest(prepared.canonical_text)
    if (brief := _remembered.get(key)) is None:
        result = _calculated(calculator, prepared)
        layout = {name: result["layout"].get(name, {}) for name in ("values", "kinds", "messages")}
        layout["values"] = [value for value in layout["values"] if value["name"] == headline_of(calculator).name]
        brief = {"values": result["values"], "warnings": result["warnings"]}
        with _turn:
            brief = _remembered[key] = brief | {"layout": layout}
            if len(_remembered) > _MOST_REMEMBERED:
                _remembered.popitem(last=False)
    answer = Answer.of(brief, prepared, user.units)
    return {
        "text": next((figure.text for figure in answer.view.headlines), ""),
        "assumes": "; ".join(f"{choice.label}: {choice.text}" for choice in answer.choices),
        "warning": " ".join(warning["message"] for warning in answer.view.warnings),
    }


def headline_of(calculator: Calculator[Any]) -> Any:
    return next((value for value in calculator.values if value.headline), None)


def _prepared(user: User, row: Record, calculator: Calculator[Any]) -> submit.Prepared:
    inputs = {str(takers.input_for(calculator.inputs, row.kind)): str(row.pk)}
    return submit.prepare(user, submit.RunRequest(calculator=calculator.name, inputs=inputs))


def _calculated(calculator: Calculator[Any], prepared: submit.Prepared, wait: float = 0) -> dict[str, Any]:
    with idle_process(wait) as supervisor:
        if supervisor is None:
            raise BusyError("The server is busy. Reload the page in a moment.")
        return quick_result(supervisor, calculator, prepared)
