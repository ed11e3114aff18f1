"""From a question to a queued run."""

from typing import Any

from django.contrib import admin
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.urls import reverse

from calculators import Calculator, InputError, Value, registry
from calculators.data_files import UNUSED
from thermoserver.accounts.signed_in import member
from thermoserver.runs import submit
from thermoserver.runs.large import hand_over_if_large
from thermoserver.runs.models import Run
from thermoserver.workbench.earlier_run import EarlierRun
from thermoserver.workbench.forms import RunForm
from thermoserver.workbench.project_choice import ProjectChoice
from thermoserver.workbench.with_record import inputs_that_suit


def form_page(request: HttpRequest, earlier: Run | None) -> HttpResponse:
    """Filled in from `earlier`, or else from one of the calculator's examples, perhaps with a record put into it."""
    context = admin.site.each_context(request) | {"opts": Run._meta, "is_nav_sidebar_enabled": False}
    name = earlier.calculator if earlier else request.GET.get("calculator")
    if name is None:
        return TemplateResponse(request, "runs/choose.html", context | {"title": "New run"})
    calculator, user = installed(name), member(request)
    if earlier:
        hand_over_if_large(request, earlier)
        start = EarlierRun(user, earlier, calculator)
        try:
            start.rewrite(request.GET.get("rewrite", ""))
        except InputError:
            start.notices["The calculator no longer takes these inputs, so they are shown as they were."] = None
        context["notices"] = list(start.notices)
        initial = {
            "inputs": start.inputs,
            "plan": start.plan,
            "team": earlier.shared_with and earlier.shared_with.name,
        }
        initial |= {"title": earlier.title_block.title, "project": ProjectChoice(user).to_start_from(earlier)}
    else:
        examples = {str(index): example.inputs for index, example in enumerate(calculator.examples)}
        initial = {"inputs": examples.get(request.GET.get("example", "0"), {})}
        if "project" in request.GET:
            initial["project"] = ProjectChoice(user).label_of(request.GET["project"])
        if "record" in request.GET and request.method != "POST":
            chosen = initial["inputs"] if "example" in request.GET else None
            initial["inputs"] = inputs_that_suit(user, request.GET["record"], calculator, chosen)
    form = RunForm(request, calculator, data=request.POST or None, initial=initial)
    if form.is_valid():
        try:
            return redirect(submit.accept(user, form.prepared))
        except InputError as error:
            form.refuse(error)
    setup = {
        "schema": calculator.inputs.json_schema(),
        "values": [_described(value) for value in calculator.values],
        "examples": [{"title": example.title, "inputs": example.inputs} for example in calculator.examples],
        "checkAt": reverse("admin:preview", args=[calculator.name]),
        "resultsAt": reverse("admin:pick_result", args=[calculator.name]),
        "refusal": form.problems,
        "dataFile": _data_file(calculator),
        "textFile": _text_file(calculator),
    }
    context |= {"title": calculator.title, "form": form, "calculator": calculator, "setup": setup}
    return TemplateResponse(request, "runs/form.html", context)


def _data_file(calculator: Calculator[Any]) -> dict[str, Any] | None:
    if not (data_file := calculator.data_file):
        return None
    uses = [(UNUSED, "Not used"), *data_file.uses.items()]
    return {"title": data_file.title, "uses": uses, "readAt": reverse("admin:read_data", args=[calculator.name])}


def _text_file(calculator: Calculator[Any]) -> dict[str, str] | None:
    if not calculator.text_format:
        return None
    read_at = reverse("admin:read_text", args=[calculator.name])
    return {"format": calculator.text_format, "job": calculator.text_job, "readAt": read_at}


def _described(value: Value) -> dict[str, Any]:
    quantity = {"kind": value.kind.name, **value.kind.to_dict()}
    return {"name": value.name, "label": value.label, "headline": value.headline, "quantity": quantity}


def installed(name: str) -> Calculator[Any]:
    try:
        return registry.get(name)
    except InputError:
        raise Http404 from None
