"""The routes for calculators, runs and studies."""

import re
from dataclasses import asdict
from functools import partial
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from pydantic import Field
from rest_framework import exceptions, mixins, status, viewsets
from rest_framework.decorators import action, api_view
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import BaseRouter

from calculators import Calculator, Inputs, registry
from calculators.errors import InputError, quoted
from thermoserver import reports
from thermoserver.accounts import tokens
from thermoserver.api import register_filter
from thermoserver.api.filters import RunFilter
from thermoserver.api.queuing import KEY, WAIT, after_accepting, idempotency_key, seconds_to_wait
from thermoserver.api.shapes import (
    CalculatorSerializer,
    FindingSerializer,
    RunListSerializer,
    RunSerializer,
    TextReadingSerializer,
)
from thermoserver.api.streaming import StreamingView
from thermoserver.audit import cases, compare, rerun, verify
from thermoserver.core import heavy
from thermoserver.core.api import FileNegotiation
from thermoserver.core.paging import CountedPaginator
from thermoserver.display import plugins
from thermoserver.queue import endings
from thermoserver.queue.state import queue_state
from thermoserver.queue.waiting import wait_for
from thermoserver.reports import register as run_register
from thermoserver.review import checks, cover
from thermoserver.runs import short_ids, submit, text_input, title_blocks
from thermoserver.runs.large import hand_over_if_large
from thermoserver.runs.models import Run

_EXPORT_OPTIONS = [
    OpenApiParameter("extension", str, OpenApiParameter.PATH, enum=list(reports.MEDIA_TYPES)),
    OpenApiParameter("units", str, enum=["si", "ip"], description="By default the caller's. JSON is always SI."),
    OpenApiParameter("table", str, description="For CSV and XLSX: this table alone."),
    OpenApiParameter("appendix", bool, default=False, description="For PDF: with its appendices."),
]
_SHEET_OPTIONS = [
    OpenApiParameter("format", str, enum=list(run_register.FORMATS), default="csv"),
    OpenApiParameter("units", str, enum=["si", "ip"], description="By default the caller's."),
]
_SHEET_KEYS = [option.name for option in _SHEET_OPTIONS]
_FILE = {(200, "*/*"): OpenApiTypes.BINARY}
_REGISTER: dict[str, Any] = {"responses": _FILE, "filters": True, "parameters": _SHEET_OPTIONS}


def download(content: bytes, title: str, extension: str, fallback: str = "thermoserver") -> HttpResponse:
    disposition = reports.content_disposition(title, extension, fallback)
    return HttpResponse(content, reports.MEDIA_TYPES[extension], headers={"Content-Disposition": disposition})


def is_true(text: str, option: str) -> bool:
    if text.lower() not in ("true", "1", "false", "0"):
        raise InputError(f"Must be true or false, not {quoted(text)}.", option)
    return text.lower() in ("true", "1")


class RerunRequest(Inputs):
    records: rerun.Records = Field("original", description="As the run had them, or as of today.")


class TextRequest(Inputs):
    text: str = Field(description="In the calculator's own text format.")
    job: str | None = Field(None, description="The title of one job, or its number from 1. An only job needs neither.")


class CalculatorViewSet(viewsets.GenericViewSet[Any]):
    serializer_class = CalculatorSerializer
    lookup_field = "name"
    filter_backends = ()

    def list(self, request: Request) -> Response:
        described: Any = [calculator.describe() for calculator in registry.available().values()]
        return self.get_paginated_response(self.paginate_queryset(described))

    @extend_schema(parameters=[OpenApiParameter("name", str, OpenApiParameter.PATH)])
    def retrieve(self, request: Request, name: str) -> Response:
        return Response(self._calculator(name).describe())

    @extend_schema(
        request=TextRequest,
        responses=TextReadingSerializer,
        parameters=[OpenApiParameter("name", str, OpenApiParameter.PATH)],
    )
    @action(detail=True, methods=["post"])
    def read(self, request: Request, name: str) -> Response:
        """List the jobs of a text, and turn one into inputs for a run. Nothing is stored."""
        calculator, asked = self._calculator(name), TextRequest.parse(request.data)
        if len(asked.text) > text_input.LARGEST_LIGHT:
            heavy.hand_over(request)
        return Response(text_input.reading(calculator, asked.text, asked.job))

    def _calculator(self, name: str) -> Calculator[Any]:
        try:
            return registry.get(name)
        except InputError as error:
            raise exceptions.NotFound(error.problems[0].message) from None


class RunViewSet(StreamingView, mixins.ListModelMixin):
    filterset_class = RunFilter
    request_model = submit.RunRequest
    content_negotiation_class = FileNegotiation
    lookup_value_regex = short_ids.PATTERN
    offers_basic = False

    def get_authenticate_header(self, request: Request) -> str:
        usual = super().get_authenticate_header(request)
        return tokens.with_basic(usual, request.headers) if self.offers_basic else usual

    def get_queryset(self) -> QuerySet[Run]:
        runs = Run.objects.visible_to(self.user)
        if self.action == "list":
            return runs.listed(studies=self.request_model is submit.StudyRequest).for_listing(brief=self._is_brief)
        if self.action == "register":
            return runs.listed(studies=self.request_model is submit.StudyRequest)
        return runs.select_related("title_block", "owner", "team", "shared_with", "input")

    def get_object(self) -> Run:
        return self._found(self.kwargs["pk"])

    def _found(self, start: str) -> Run:
        if (run := short_ids.find(self.get_queryset(), start)) is None:
            raise exceptions.NotFound("No Run matches the given query.")
        return run

    def filter_queryset(self, runs: QuerySet[Any, Any]) -> QuerySet[Any, Any]:
        if self.action != "list":
            return runs
        if self.request.query_params.keys() <= {"page", "page_size", "brief"}:
            count = Run.objects.count_listed(self.user, studies=self.request_model is submit.StudyRequest)
            self.paginator.django_paginator_class = partial(CountedPaginator, count=count)  # type: ignore[union-attr]
        return super().filter_queryset(runs)

    def get_serializer_context(self) -> dict[str, Any]:
        return {**super().get_serializer_context(), "brief": self._is_brief}

    @property
    def _is_brief(self) -> bool:
        return is_true(self.request.query_params.get("brief") or "false", "brief")

    def get_serializer_class(self) -> type[RunListSerializer]:
        return RunListSerializer if self.action == "list" else RunSerializer

    @extend_schema(request=submit.RunRequest, responses={202: RunSerializer}, parameters=[WAIT, KEY])
    def create(self, request: Request) -> Response:
        seconds, key = seconds_to_wait(request), idempotency_key(request)
        asked = self.request_model.parse(self.body)
        return self._accepted(submit.submit(self.user, asked, key, if_large=partial(heavy.hand_over, request)), seconds)

    @extend_schema(parameters=[WAIT])
    def retrieve(self, request: Request, pk: str) -> Response:
        run = self.get_object()
        wait_for(run, seconds_to_wait(request))
        return Response(self._shown(run))

    @extend_schema(operation_id="runs_register", **_REGISTER)
    @action(detail=False, url_path="export", filterset_class=register_filter.RegisterFilter, offers_basic=True)
    def register(self, request: Request) -> HttpResponse:
        """All that pass the list's filters, a row each, with their marks and values."""
        options = request.query_params
        runs = register_filter.filtered(self.user, self.get_queryset(), options, _SHEET_KEYS)
        if (extension := options.get("format") or "csv") == "xlsx":
            heavy.hand_over(request)
        heavy.hand_over_if_many(request, runs)
        content = run_register.write(runs, extension, options.get("units") or self.user.units)
        return download(content, "studies" if self.request_model is submit.StudyRequest else "runs", extension)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, pk: str) -> Response:
        run = self.get_object()
        endings.cancel_or_refuse(run, self.user)
        return Response(self._shown(run))

    @extend_schema(request=RerunRequest, responses={202: RunSerializer}, parameters=[WAIT])
    @action(detail=True, methods=["post"])
    def rerun(self, request: Request, pk: str) -> Response:
        """Queue a new run from this one, for the calculator that is installed now."""
        run, seconds = self.get_object(), seconds_to_wait(request)
        hand_over_if_large(request, run)
        prepared = rerun.with_records(self.user, run, RerunRequest.parse(self.body).records)
        return self._accepted(submit.accept(self.user, prepared), seconds)

    @extend_schema(request=None, responses=FindingSerializer)
    @action(detail=True, methods=["post"])
    def verify(self, request: Request, pk: str) -> Response:
        """Check the stored digests, and calculate again. Only a line in its log is stored."""
        hand_over_if_large(request, run := self.get_object())
        return Response(asdict(verify.for_request(run, self.user)))

    @extend_schema(request=cover.CoverChange)
    @action(detail=True, methods=["patch"])
    def cover(self, request: Request, pk: str) -> Response:
        """Change the title, project, team, tags and marks that stand beside the run."""
        run, body = self.get_object(), self.body
        if isinstance(start := body.get("superseded_by"), str) and re.fullmatch(short_ids.PATTERN, start):
            if successor := short_ids.find(Run.objects.visible_to(self.user), start, "superseded_by"):
                body["superseded_by"] = successor.pk
            elif len(start) < len(run.pk.hex):
                raise InputError("There is no such run.", "superseded_by")
        cover.change(self.user, run, cover.CoverChange.parse(body))
        return Response(self._shown(run))

    @extend_schema(request=checks.CheckRequest, responses={201: RunSerializer})
    @action(detail=True, methods=["post"], url_path="checks")
    def ask_for_check(self, request: Request, pk: str) -> Response:
        run = self.get_object()
        checks.ask(self.user, run, checks.CheckRequest.parse(self.body))
        return Response(self._shown(run), status.HTTP_201_CREATED)

    @extend_schema(parameters=[OpenApiParameter("checker", str, OpenApiParameter.PATH)])
    @action(detail=True, methods=["delete"], url_path="checks/(?P<checker>[^/]+)")
    def end_request(self, request: Request, pk: str, checker: str) -> Response:
        """Take a request for a check back or, as the checker, decline it."""
        checks.cancel(self.user, self.get_object(), checker)
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(request=checks.CheckAnswer)
    @action(detail=True, methods=["post"])
    def verdict(self, request: Request, pk: str) -> Response:
        """Accept the run, which marks it as checked by the caller, or reject it."""
        run = self.get_object()
        checks.answer(self.user, run, checks.CheckAnswer.parse(self.body))
        return Response(self._shown(run))

    @extend_schema(request=title_blocks.CommentRequest, responses={201: RunSerializer})
    @action(detail=True, methods=["post"])
    def comments(self, request: Request, pk: str) -> Response:
        run = self.get_object()
        title_blocks.comment(self.user, run, title_blocks.CommentRequest.parse(self.body))
        return Response(self._shown(run), status.HTTP_201_CREATED)

    @extend_schema(responses=dict, parameters=[OpenApiParameter("other", str, OpenApiParameter.PATH)])
    @action(detail=True, url_path=f"compare/(?P<other>{short_ids.PATTERN})")
    def compare(self, request: Request, pk: str, other: str) -> Response:
        """The inputs and values of two runs, side by side."""
        runs = self.get_object(), self._found(other)
        hand_over_if_large(request, *runs)
        return Response(compare.compare(*runs))

    @extend_schema(responses=_FILE, parameters=_EXPORT_OPTIONS)
    @action(detail=True, url_path="export/(?P<extension>[^/]+)")
    def export(self, request: Request, pk: str, extension: str) -> HttpResponse:
        run, options = self.get_object(), request.query_params
        appendix = is_true(options.get("appendix", "false"), "appendix")
        return self._exported(run, extension, options.get("table"), appendix=appendix)

    @extend_schema(responses=_FILE, parameters=[*_SHEET_OPTIONS, OpenApiParameter("name", str, OpenApiParameter.PATH)])
    @action(detail=True, url_path="tables/(?P<name>.+)", offers_basic=True)
    def table(self, request: Request, pk: str, name: str) -> HttpResponse:
        """One table of its result, or its `values`, `inputs` or `about`."""
        register_filter.require_known(request.query_params, _SHEET_KEYS)
        run_register.require_format(extension := request.query_params.get("format") or "csv")
        return self._exported(self.get_object(), extension, name)

    def _exported(self, run: Run, extension: str, table: str | None, *, appendix: bool = False) -> HttpResponse:
        if extension in reports.ALWAYS_HEAVY:
            heavy.hand_over(self.request)
        hand_over_if_large(self.request, run)
        units = self.request.query_params.get("units")
        content = reports.export(self.user, run, extension, units, table, appendix=appendix)
        return download(content, run.name(units or self.user.units), extension, f"{run.calculator}-{run.pk.hex[:8]}")

    def _shown(self, run: Run) -> Any:
        return RunSerializer(run, context={"user": self.user}).data

    def _accepted(self, run: Run, seconds: float) -> Response:
        headers = after_accepting(self.request, run, "study-detail" if run.study else "run-detail", seconds)
        return Response(self._shown(run), status.HTTP_202_ACCEPTED, headers=headers)


@extend_schema_view(
    register=extend_schema(operation_id="studies_register", **_REGISTER),
    create=extend_schema(request=submit.StudyRequest, responses={202: RunSerializer}, parameters=[WAIT, KEY]),
)
class StudyViewSet(RunViewSet):
    request_model = submit.StudyRequest

    def get_queryset(self) -> QuerySet[Run]:
        return super().get_queryset().exclude(study="")

    @extend_schema(
        request=None,
        responses={202: RunSerializer},
        parameters=[WAIT, OpenApiParameter("case", int, OpenApiParameter.PATH, description="Counted from 0.")],
    )
    @action(detail=True, methods=["post"], url_path="cases/(?P<case>[0-9]{1,9})")
    def open_case(self, request: Request, pk: str, case: str) -> Response:
        """One case as a full run, with the study's records. It is queued unless it has been opened before."""
        study, seconds = self.get_object(), seconds_to_wait(request)
        hand_over_if_large(request, study)
        return self._accepted(cases.open_case(self.user, study, int(case)), seconds)


@extend_schema(responses=dict)
@api_view()
def queue_status(request: Request) -> Response:
    """Live workers, the length of the queue, and plugins that failed to load."""
    return Response(queue_state() | plugins.overview())


def register(router: BaseRouter) -> None:
    router.register("calculators", CalculatorViewSet, "calculator")
    router.register("runs", RunViewSet, "run")
    router.register("studies", StudyViewSet, "study")
