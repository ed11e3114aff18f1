"""The workbench's smaller pages, and the addresses of all."""

from collections.abc import Callable
from typing import Any

from django.contrib import admin, messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.template.response import TemplateResponse
from django.urls import URLPattern, path
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_POST

from calculators import InputError
from materials import access
from materials.proxies import model_of
from thermoserver.accounts.models import User
from thermoserver.accounts.signed_in import member
from thermoserver.audit.impact import Impact
from thermoserver.core import heavy
from thermoserver.review import checkers
from thermoserver.workbench import (
    package_pages,
    picker,
    project_pages,
    record_answers,
    result_picker,
    search,
    typing_views,
)


@require_POST
def choose_units(request: HttpRequest) -> HttpResponse:
    if (units := request.POST.get("units")) in User.Units.values:
        User.objects.filter(pk=member(request).pk).update(units=units)
    back = request.POST.get("next", "")
    return redirect(back if back.startswith("/") and url_has_allowed_host_and_scheme(back, None) else "admin:index")


def impact_page(request: HttpRequest, record_id: Any) -> HttpResponse:
    record = get_object_or_404(access.records(member(request)), pk=record_id)
    if (impact := Impact(member(request), record)).is_large(rerunning=request.method == "POST"):
        heavy.hand_over(request)
    if request.method == "POST":
        try:
            if (count := impact.queue_reruns()) or impact.refusals:
                messages.success(request, f"Runs queued again: {count}.")
            else:
                messages.info(request, "Nothing was queued: all that can be re-run has been asked for already.")
        except InputError as error:
            messages.error(request, str(error))
        if not impact.refusals:
            return redirect(request.path)
    affected = impact.affected()
    to_rerun = [each.run for each in affected if each.may_be_asked_for]
    context = {
        "title": f"Impact of the changes to {record.name}",
        "opts": model_of(record.kind)._meta,
        "record": record,
        "affected": affected,
        "waiting": any(each.is_waiting or (each.rerun and each.rerun.is_open) for each in affected),
        "uncheckable": list(checkers.warnings_before_rerunning(impact.user, to_rerun)),
        "blind_spots": impact.blind_spots(),
    }
    return TemplateResponse(request, "runs/impact.html", admin.site.each_context(request) | context)


def routes(guard: Callable[..., Any]) -> list[URLPattern]:
    return [
        path("search/", guard(search.page), name="search"),
        *project_pages.routes(guard),
        *package_pages.routes(guard),
        path("units/", guard(choose_units), name="units"),
        path("pick/<str:kind>/", guard(picker.records), name="pick"),
        path("pick-result/<str:name>/", guard(result_picker.results), name="pick_result"),
        path("preview/<str:name>/", guard(typing_views.preview_run), name="preview"),
        path("check/<str:kind>/", guard(typing_views.check_record), name="check_record"),
        path("read-numbers/", guard(typing_views.read_list), name="read_numbers"),
        path("read-data/<str:name>/", guard(typing_views.read_data), name="read_data"),
        path("read-text/<str:name>/", guard(typing_views.read_text), name="read_text"),
        path("impact/<uuid:record_id>/", guard(impact_page), name="impact"),
        path("headlines/<str:kind>/", guard(record_answers.headlines_view), name="record_headlines"),
    ]
