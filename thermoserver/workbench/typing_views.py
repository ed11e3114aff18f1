"""What a form asks while one types. None of it stores anything."""

from collections.abc import Sequence
from typing import Any, Literal

from django.http import Http404, HttpRequest, JsonResponse
from django.views.decorators.http import require_POST

from calculators import InputError, Inputs
from calculators.number_lists import AmbiguousNumbers, read_numbers, read_with_gaps
from calculators.quantities import Kind
from calculators.records import RECORD_TYPES
from thermoserver.core import heavy, jsontext, once
from thermoserver.core.text_files import LARGEST_FILE, decode
from thermoserver.core.wording import Wording
from thermoserver.runs import text_input
from thermoserver.workbench import picker, preview
from thermoserver.workbench.forms import RunForm, units_shown
from thermoserver.workbench.new_run import installed


class _Quantity(Inputs):
    kind: str
    unit: str
    ip_unit: str
    ip_scale: float = 1
    ip_offset: float = 0


class _List(Inputs):
    """How a field wants its text read."""

    quantity: _Quantity
    unit: str = ""
    months: bool = False
    or_one: bool = False
    gaps: bool = False
    decimal_mark: Literal[".", ","] | None = None


class _Data(Inputs):
    """What a form sends with a table of data."""

    inputs: dict[str, Any]
    uses: dict[str, str]


@once.changes_nothing
@require_POST
def preview_run(request: HttpRequest, name: str) -> JsonResponse:
    """It takes the fields that Calculate sends."""
    form = RunForm(request, installed(name), units_shown(request), data=request.POST)
    case = request.POST.get("case", "")
    number = int(case) if case.isdecimal() and len(case) < 10 else None
    return JsonResponse(preview.of_run(form, number, calculate="only_check" not in request.POST))


@once.changes_nothing
@require_POST
def check_record(request: HttpRequest, kind: str) -> JsonResponse:
    if kind not in RECORD_TYPES:
        raise Http404
    units = units_shown(request)
    try:
        finder, figures = picker.finder_for(request), jsontext.read(request.POST.get("figures") or "{}")
    except InputError as error:
        return JsonResponse({"problems": [{"field": "", "message": text} for text in Wording(units).error(error)]})
    return JsonResponse(preview.of_record(finder, kind, figures, units, calculate="only_check" not in request.POST))


@once.changes_nothing
@require_POST
def read_list(request: HttpRequest) -> JsonResponse:
    """A typed or pasted list as numbers in SI, or what is wrong with it."""
    try:
        wanted = _List.parse(jsontext.read(request.POST.get("list", "")))
        kind, text = Kind.from_schema(dict(wanted.quantity)), request.POST.get("text", "")
        numbers: Sequence[float | None] = (
            read_with_gaps(text, kind, unit=wanted.unit, decimal_mark=wanted.decimal_mark)
            if wanted.gaps
            else read_numbers(text, kind, unit=wanted.unit, months=wanted.months, decimal_mark=wanted.decimal_mark)
        )
    except InputError as error:
        words = Wording(units_shown(request))
        reply: dict[str, Any] = {"messages": [words(problem.message) for problem in error.problems]}
        return JsonResponse(reply | ({"readings": error.readings} if isinstance(error, AmbiguousNumbers) else {}))
    return JsonResponse({"numbers": numbers})


@once.changes_nothing
@require_POST
def read_data(request: HttpRequest, name: str) -> JsonResponse:
    """The inputs that an uploaded table fills, or what is wrong with it. Either way, with its columns if it has any."""
    if not (data_file := installed(name).data_file):
        raise Http404
    words, reply = Wording(units_shown(request)), dict[str, Any]()
    try:
        sent = _Data.parse(jsontext.read(request.POST.get("form", "")))
        content = upload.read(LARGEST_FILE + 1) if (upload := request.FILES.get("file")) else b""
        if len(content) > LARGEST_FILE:
            raise InputError(f"A file may have at most {LARGEST_FILE // 10**6} MB.")
        if len(content) > heavy.LARGEST_LIGHT:
            heavy.hand_over(request)
        text = decode(content)
        uses = data_file.columns(text, sent.inputs, sent.uses)
        reply["columns"] = list(uses.items())
        filling = data_file.read(text, sent.inputs, uses)
    except InputError as error:
        return JsonResponse(reply | {"messages": words.error(error)})
    return JsonResponse(reply | {"inputs": filling.inputs, "notes": list(map(words, filling.notes))})


@once.changes_nothing
@require_POST
def read_text(request: HttpRequest, name: str) -> JsonResponse:
    """The jobs of an uploaded file in the calculator's own format, with the inputs of one."""
    calculator, words = installed(name), Wording(units_shown(request))
    data = file.read(LARGEST_FILE + 1) if (file := request.FILES.get("file")) else b""
    if len(data) > text_input.LARGEST_LIGHT:
        heavy.hand_over(request)
    try:
        if len(data) > LARGEST_FILE:
            raise InputError(f"The file is larger than {LARGEST_FILE // 1_000_000} MB.")
        return JsonResponse(text_input.reading(calculator, decode(data), request.POST.get("job") or None, words))
    except InputError as error:
        return JsonResponse({"messages": words.error(error)})
