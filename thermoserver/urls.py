from csp.decorators import csp_update
from django.contrib import admin
from django.urls import include, path
from django.views.generic import RedirectView
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView
from rest_framework.routers import DefaultRouter

import materials.api
import thermoserver.api.impact
import thermoserver.api.packages
import thermoserver.api.projects
import thermoserver.api.runs
import thermoserver.api.teams
import thermoserver.workbench.job_list
import thermoserver.workbench.run_lists
from thermoserver import views
from thermoserver.api.metrics import MetricsView

admin.autodiscover()

router = DefaultRouter()
router.include_format_suffixes = False
thermoserver.api.runs.register(router)
materials.api.register(router)
thermoserver.api.teams.register(router)
thermoserver.api.projects.register(router)
thermoserver.api.packages.register(router)

# Swagger UI styles its elements inline.
_api_docs = csp_update({"style-src": ["'self'", "'unsafe-inline'"]})(SpectacularSwaggerSplitView.as_view())

urlpatterns = [
    path("", RedirectView.as_view(pattern_name="admin:index")),
    path("healthz", views.health_check),
    path("metrics", MetricsView.as_view()),
    path("charts.js", views.chart_library, name="chart-library"),
    path("admin/", admin.site.urls),
    path("api/v1/status/", thermoserver.api.runs.queue_status),
    path("api/v1/", include([*router.urls, *thermoserver.api.impact.routes()])),
    path("api/schema/", SpectacularAPIView.as_view(), name="schema"),
    path("api/docs/", _api_docs, name="api-docs"),
]
handler400 = views.bad_request
handler404 = views.not_found
handler500 = views.server_error
