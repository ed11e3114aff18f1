"""The routes for packages."""

from functools import partial
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse, HttpResponseBase, StreamingHttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import mixins, serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import BaseRouter

from calculators.errors import InputError, quoted
from thermoserver import reports
from thermoserver.api.queuing import KEY, WAIT, after_accepting, idempotency_key, seconds_to_wait
from thermoserver.api.streaming import unhurried
from thermoserver.core import heavy
from thermoserver.core.api import FileNegotiation, UserView
from thermoserver.core.errors import ConflictError
from thermoserver.packages import described, issue
from thermoserver.projects import access
from thermoserver.projects.models import Project
from thermoserver.queue import package_endings
from thermoserver.queue.waiting import wait_for
from thermoserver.runs.models import Package, Status

_MEDIA_TYPES = {"pdf": "application/pdf", "pem": "application/x-pem-file"}
_LARGEST_AT_ONCE = 4 * heavy.LARGEST_LIGHT
_EXTENSION = OpenApiParameter("extension", str, OpenApiParameter.PATH, enum=list(_MEDIA_TYPES))


class IssuedRunSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField()
    title = serializers.CharField()
    input_digest = serializers.CharField()
    result_digest = serializers.CharField()


class PackageSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField()
    project = serializers.CharField(help_text="Its name on the day of issue.")
    project_id = serializers.UUIDField()
    title = serializers.CharField()
    revision = serializers.CharField()
    reason = serializers.CharField(allow_blank=True, help_text="Why it was issued.")
    issued_by = serializers.CharField()
    status = serializers.CharField(help_text="As of a run: queued, running, succeeded, failed or cancelled.")
    error = serializers.CharField(allow_blank=True)
    progress = serializers.DictField(allow_null=True, help_text="As of a run.")
    created = serializers.DateTimeField()
    started = serializers.DateTimeField(allow_null=True)
    finished = serializers.DateTimeField(allow_null=True)
    units = serializers.CharField()
    appendix = serializers.BooleanField()
    runs = serializers.ListField(child=serializers.UUIDField())
    contents = IssuedRunSerializer(many=True, help_text="The runs as they were issued.")
    page_count = serializers.IntegerField(allow_null=True)
    size = serializers.IntegerField(allow_null=True, help_text="Of the PDF, in bytes.")
    digest = serializers.CharField(allow_null=True, help_text="SHA-256 of the PDF.")
    key = serializers.CharField(allow_null=True, help_text="SHA-256 of the public key that signed it.")

    def to_representation(self, package: Package) -> dict[str, Any]:
        return described.as_json(package)


class PackageViewSet(UserView, mixins.ListModelMixin):
    """The packages of the caller's projects, newest first."""

    serializer_class = PackageSerializer
    content_negotiation_class = FileNegotiation
    filter_backends = ()

    def get_queryset(self) -> QuerySet[Package]:
        return Package.objects.visible_to(self.user).select_related("owner")

    @extend_schema(parameters=[WAIT])
    def retrieve(self, request: Request, pk: str) -> Response:
        wait_for(package := self.get_object(), seconds_to_wait(request))
        return Response(described.as_json(package))

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, pk: str) -> Response:
        """Before it is made. Its revision is then free again."""
        package_endings.cancel_or_refuse(package := self.get_object(), self.user)
        return Response(described.as_json(package))

    @extend_schema(responses={(200, "*/*"): OpenApiTypes.BINARY}, parameters=[_EXTENSION])
    @action(detail=True, url_path="export/(?P<extension>[^/]+)")
    def export(self, request: Request, pk: str, extension: str) -> HttpResponseBase:
        """The PDF, which is always the same bytes, or the certificate that signed it."""
        package = self.get_object()
        if extension not in _MEDIA_TYPES:
            raise InputError(f"Must be pdf or pem, not {quoted(extension)}.", "format")
        if package.status != Status.SUCCEEDED:
            raise ConflictError(f"The package has nothing to export: it is {package.status}.")
        name = f"{package.title[:40]} revision {package.revision}" if extension == "pdf" else f"key {package.key[:16]}"
        headers = {"Content-Disposition": reports.content_disposition(name, extension)}
        if extension == "pem" or package.size <= _LARGEST_AT_ONCE:
            content = package.certificate if extension == "pem" else b"".join(package.pdf())
            return HttpResponse(content, _MEDIA_TYPES[extension], headers=headers)
        headers["Content-Length"] = str(package.size)
        return StreamingHttpResponse(unhurried(package.pdf()), _MEDIA_TYPES[extension], headers=headers)


class ProjectPackageViewSet(UserView):
    serializer_class = PackageSerializer
    filter_backends = ()

    def get_queryset(self) -> QuerySet[Project]:
        return access.projects(self.user)

    @extend_schema(responses=PackageSerializer(many=True))
    @action(detail=True)
    def packages(self, request: Request, pk: str) -> Response:
        """Newest first."""
        page = self.paginate_queryset(self.get_object().packages.select_related("owner")) or []
        return self.get_paginated_response(list(map(described.as_json, page)))

    @extend_schema(request=issue.PackageRequest, responses={202: PackageSerializer}, parameters=[WAIT, KEY])
    @packages.mapping.post
    def issue_package(self, request: Request, pk: str) -> Response:
        """Mark the runs as issued, and queue their signed PDF."""
        issue.require_issuer(self.user, project := self.get_object())
        seconds, asked = seconds_to_wait(request), issue.PackageRequest.parse(self.body)
        package = issue.issue(self.user, project, asked, partial(heavy.hand_over, request), idempotency_key(request))
        headers = after_accepting(request, package, "package-detail", seconds)
        return Response(described.as_json(package), status.HTTP_202_ACCEPTED, headers=headers)


def register(router: BaseRouter) -> None:
    router.register("packages", PackageViewSet, "package")
    router.register("projects", ProjectPackageViewSet, "project-package")
