"""/metrics, for Prometheus."""

from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from prometheus_client import CONTENT_TYPE_LATEST
from rest_framework import permissions, views
from rest_framework.request import Request

from thermoserver.core.api import FileNegotiation
from thermoserver.queue import metrics


class _IsAdministrator(permissions.BasePermission):
    message = "Only an administrator may read the metrics."

    def has_permission(self, request: Request, view: Any) -> bool:
        return bool(request.user.is_superuser)


@extend_schema(exclude=True)
class MetricsView(views.APIView):
    permission_classes = [_IsAdministrator]
    content_negotiation_class = FileNegotiation

    def get(self, request: Request) -> HttpResponse:
        return HttpResponse(metrics.exposition(), CONTENT_TYPE_LATEST)
