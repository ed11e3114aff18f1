"""A run's page."""

import json
from collections.abc import Mapping
from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.urls import reverse

from calculators import InputError, registry
from thermoserver.accounts.models import User
from thermoserver.accounts.signed_in import member
from thermoserver.audit.lines import number_reruns
from thermoserver.audit.staleness import changed_sources
from thermoserver.display import equal_scales, links, trail, vega
from thermoserver.display import run as facts
from thermoserver.display.drawings import drawings_of
from thermoserver.display.result import ResultView
from thermoserver.display.study_view import cases_of, view_of
from thermoserver.display.subject import alternatives_of, subject_of
from thermoserver.queue.state import progress_of
from thermoserver.review import cover, issuing
from thermoserver.runs import access, title_blocks
from thermoserver.runs.models import Run, Study
from thermoserver.runs.stored_study import shown_inputs, solution_of
from thermoserver.workbench import run_actions, run_review
from thermoserver.workbench.earlier_run import rewritings_of
from thermoserver.workbench.forms import TitleBlockForm
from thermoserver.workbench.snippets import files_of, snippets

_DRAWING_WIDTH = 470
_MOST_SUPERSEDED = 3
_MOST_PORTRAITS, _WIDTH_OF_ALL_PORTRAITS = 4, 850


def show(request: HttpRequest, run: Run) -> HttpResponse:
    user, title_block_form = member(request), TitleBlockForm(member(request), run)
    if request.method == "POST":
        try:
            if request.POST.get("do") != "cover":
                return redirect(run_actions.act(request, run))
            access.require_editor(user, run)
            with run_actions.title_block_locked(run):
                title_block_form = TitleBlockForm(user, run, request.POST)
                if not title_block_form.is_valid():
                    raise InputError("The title, project and tags were not saved: see below.")
                _save(user, run, title_block_form)
            return redirect(run)
        except InputError as error:
            messages.error(request, trail.refusal_text(run, error, user.units))
            run.refresh_from_db()

    number_reruns([run])
    title_block_form.fields["title"].widget.attrs["placeholder"] = run.title_block.name(user.units)
    context = {
        "title": facts.name_of(run, user.units),
        "opts": (Study if run.study else Run)._meta,
        "noun": "study" if run.study else "run",
        "run": run,
        "installed": run.calculator in registry.available(),
        "rewritings": rewritings_of(run),
        "title_block_form": title_block_form,
        "unsent_comment": request.POST.get("text", ""),
        "unsent": {name: request.POST.get(name, "") for name in ("checker", "note", "verdict", "reason")},
        "snippets": snippets(run, request.build_absolute_uri(reverse("api-root"))),
        "snippet_files": files_of(run),
    }
    context |= _result(run, user.units) | _trail(run, user)
    context["review"] = run_review.context(user, run, has_changed_sources=bool(context["changed_sources"]))
    return TemplateResponse(request, "runs/run.html", admin.site.each_context(request) | context)


def _save(user: User, run: Run, form: TitleBlockForm) -> None:
    try:
        cover.change(user, run, cover.CoverChange.parse(form.changes))
    except PermissionDenied as refusal:  # of the project that was typed, so the rest of the typing is kept
        raise InputError(str(refusal)) from None


def _result(run: Run, units: str) -> dict[str, Any]:
    view = view_of(run, units)
    alternatives, (shown_case, inputs) = alternatives_of(run, view, units), shown_inputs(run)
    each = alternatives.each if alternatives and len(alternatives.each) <= _MOST_PORTRAITS else []
    portraits = [
        drawings_of(one.portrait, _WIDTH_OF_ALL_PORTRAITS // len(each), height=110) if one.portrait else []
        for one in each
    ]
    return {
        "view": view,
        "progress": progress_of(run),
        "error": trail.error_text(run, units),
        "subject": subject_of(run, view, units),
        "alternatives": alternatives,
        "portraits": portraits,
        "has_portraits": any(portraits),
        "plan": [] if alternatives else list(facts.plan_facts(run, units)),
        "has_solution": solution_of(run) is not None,
        "shown_case": shown_case,
        "inputs": inputs,
        **(_parts(run, view) if view else {"main_charts": []}),
    }


def _parts(run: Run, view: ResultView) -> dict[str, Any]:
    drawings = drawings_of(view, _DRAWING_WIDTH)
    charts = [chart for chart in view.layout["charts"] if chart["name"] not in {each.name for each in drawings}]
    sections = [] if drawings or run.tabulates_cases else list(filter(_is_a_section, charts))[:1]
    charts = [chart for chart in charts if chart not in sections]
    cases = cases_of(run, view)
    shown_elsewhere = "cases" if cases else None
    return {
        "drawings": drawings,
        "sections": [vega.chart_spec(view, chart) | {"height": 200} for chart in sections],
        "main_charts": [vega.chart_spec(view, chart) for chart in charts if not chart.get("appendix")],
        "further_charts": [vega.chart_spec(view, chart) for chart in charts if chart.get("appendix")],
        "cases" if run.tabulates_cases else "tried_cases": cases,
        "tables": [table for table in view.tables if table.place != "subject" and table.name != shown_elsewhere],
        "assumptions": view.assumptions,
    }


def _is_a_section(chart: Mapping[str, Any]) -> bool:
    """A result of 0.1.0 has no drawing, but a chart across its layers or through its ground can stand in for one."""
    marks = {series["mark"] for series in chart["series"]}
    return "bands" in marks or ("cells" in marks and equal_scales.are_wanted(chart))


def _trail(run: Run, user: User) -> dict[str, Any]:
    visible, successor_id = Run.objects.visible_to(user), run.title_block.superseded_by_id
    successor = visible.filter(pk=successor_id).first() if successor_id else None
    marks = title_blocks.marks_of(run)
    packages = issuing.packages_of(run)
    withdrawable = {mark for mark, person, _ in marks if person == user or user.is_superuser}
    if "issued" in withdrawable and packages.exists():
        withdrawable.remove("issued")
    parent = visible.filter(pk=run.parent_id).first() if run.parent_id else None
    superseded = list(visible.superseded_by(run).select_related("title_block")[:_MOST_SUPERSEDED])
    number_reruns(filter(None, [parent, successor, *superseded]))
    return {
        "marks": marks,
        "own_marks": {mark for mark, person, _ in marks if person == user},
        "withdrawable": sorted(withdrawable),
        "package": packages.visible_to(user).first() if run.title_block.issued else None,
        "seen_marks": json.dumps(run_actions.marks(run)),
        "origin": facts.origin_facts(run),
        "fed_by": links.fed_by(run, user, user.units),
        "feeds": links.feeds(run, user, user.units),
        "most_fed": links.MOST_FED,
        "changed_sources": changed_sources(user, run),
        "log": trail.log_lines(run, user),
        "comments": run.entries.filter(is_comment=True).select_related("user"),
        "parent": parent,
        "superseded": superseded,
        "successor": successor,
    }
