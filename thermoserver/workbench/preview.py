"""Problems and results while one types."""

from typing import Any

from calculators import CalculationError, InputError
from calculators.quantities import TEXTURE
from calculators.records import RECORD_TYPES, takers
from materials.services.lookup import Finder
from thermoserver.core.wording import Wording
from thermoserver.display import vega
from thermoserver.display.drawings import drawings_of
from thermoserver.display.result import ResultView, TableView
from thermoserver.runs import submit
from thermoserver.runs.links import Sources
from thermoserver.workbench.forms import RunForm, worded_problems
from thermoserver.workbench.quick_results import idle_process, quick_result
from thermoserver.workbench.record_answers import describer_of

Reply = dict[str, Any]

_DRAWING_WIDTH, _DRAWING_HEIGHT = 398, 170
_MOST_ALTERNATIVES_CHECKED = 20
_CHECKED = {"checked": True}


def of_run(form: RunForm, case: int | None = None, *, calculate: bool = True) -> Reply:
    """With `case`, of that alternative of a study. Any other study shows its first valid case, and says so."""
    is_valid = form.is_valid()
    shown, problems = _alternative(form, case) if case is not None else (None, [])
    if problems:
        return {"problems": problems}
    if not is_valid:
        unplaced = [{"field": "", "message": message} for errors in form.errors.values() for message in errors]
        return {"problems": form.problems or unplaced, "sendable": form.is_outdated}
    if not form.calculator.quick:
        return _CHECKED | {"notice": "The inputs are in order. This calculator takes too long for a preview."}
    if not calculate:
        return _CHECKED
    reply = _result(shown or form.prepared, form.words)
    if form.prepared.columns.get("study") and not shown:
        reply["partial"] = "This is only the study's first case. Calculate the study for its answer."
    return reply


def of_record(finder: Finder, kind: str, figures: Any, units: str, *, calculate: bool = True) -> Reply:
    """With a result, if a quick calculator needs nothing but such a record."""
    try:
        RECORD_TYPES[kind].parse(figures, finder)
    except InputError as error:
        problems = worded_problems(error, Wording(units, RECORD_TYPES[kind].json_schema()))
        return {"problems": problems, "sendable": True}  # saving knows more, such as the links that are hidden
    if not (calculate and (calculator := describer_of(kind))):
        return _CHECKED
    path, words = takers.input_for(calculator.inputs, kind), Wording(units, calculator.inputs.json_schema())
    try:
        request = submit.RunRequest.parse({"calculator": calculator.name, "inputs": {path: figures}})
        reply = _result(submit.resolve(finder.user, request, finder), words)
    except InputError as error:  # the record is sound all the same
        return _no_result(error, words)
    return reply | {"rows": {at.removeprefix(f"{path}."): table for at, table in reply.get("rows", {}).items()}}


def _alternative(form: RunForm, case: int) -> tuple[submit.Prepared | None, list[dict[str, Any]]]:
    """A study would store a faulty alternative as an error, so each is judged as a run of its own."""
    if not isinstance(form.request, submit.StudyRequest):
        return None, []
    try:
        request, _ = submit.with_figures(form.request, Sources(form.user))
        study = request.to_study(form.calculator, request.inputs)
    except InputError:
        return None, []  # the form has it
    shown, problems = None, []
    for number in range(study.case_count):
        if number == case or number < _MOST_ALTERNATIVES_CHECKED:
            try:
                inputs = study.with_changes(study.case(number, None).changes)
                prepared = submit.prepare(form.user, submit.RunRequest(calculator=form.calculator.name, inputs=inputs))
            except InputError as error:
                problems += [each | {"alternative": number} for each in worded_problems(error, form.words)]
            else:
                shown = prepared if number == case else shown
    return shown, problems


def _result(prepared: submit.Prepared, words: Wording) -> Reply:
    with idle_process() as supervisor:
        if supervisor is None:
            return {"busy": True}
        try:
            result = quick_result(supervisor, prepared.calculator, prepared)
        except CalculationError as error:
            return _no_result(error, words)
    result["warnings"] = [*map(vars, prepared.warnings), *result["warnings"]]
    view = ResultView(result, words.units, words.schema)
    drawing = next(iter(drawings_of(view, _DRAWING_WIDTH, height=_DRAWING_HEIGHT)), None)
    tables = (table for table in view.layout["tables"] if table.get("rows_of"))
    return {
        "headlines": [figure._asdict() for figure in view.headlines],
        "given": [name for name, value in result["values"].items() if value is not None],
        "warnings": [warning["message"] for warning in view.warnings],
        "drawing": drawing and {"title": drawing.title, "svg": drawing.svg},
        "chart": None if drawing else vega.first_chart_spec(view),
        "rows": {table["rows_of"]: _rows(view.all_tables[table["name"]]) for table in tables},
    }


def _no_result(error: CalculationError, words: Wording) -> Reply:
    return {"notice": " ".join(["No preview.", *words.error(error)])}


def _rows(table: TableView) -> dict[str, Any]:
    """What a table of inputs shows beside each of its rows."""
    textures = next((column.cells for column in table.columns if column.scale.kind == TEXTURE.name), None)
    columns = [column for column in table.columns if column.scale.kind != TEXTURE.name]
    return {
        "columns": {column.name: {"unit": column.unit} for column in columns},
        "rows": [
            {"texture": textures and textures[row], "cells": {column.name: column.text(row) for column in columns}}
            for row in range(table.length)
        ],
    }
