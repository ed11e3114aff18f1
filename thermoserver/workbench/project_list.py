"""The list of projects, and the runs that bear one name."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any
from urllib.parse import urlencode

from django.core.paginator import Page, Paginator
from django.db.models import BooleanField, Count, ExpressionWrapper, F, Max, Q
from django.http import HttpRequest, HttpResponse
from django.template.response import TemplateResponse
from django.urls import reverse

from calculators.errors import UNSTORABLE
from thermoserver.accounts.models import User
from thermoserver.accounts.signed_in import member
from thermoserver.audit.lines import number_reruns
from thermoserver.core.names import name_key
from thermoserver.core.text_search import has_words, words_of
from thermoserver.projects import access, lookup
from thermoserver.projects.models import Project
from thermoserver.runs.models import Run

_PAGE_SIZE = 50


@dataclass
class Row:
    """A project of the user's or, without one, a name on runs that others have shared with them."""

    name: str
    last: datetime
    project: Project | None = None
    runs: int = 0
    studies: int = 0

    @property
    def address(self) -> str:
        return self.project.get_absolute_url() if self.project else address_of_name(self.name)

    @property
    def filter(self) -> str:
        """For the lists of runs and of studies."""
        return urlencode({"project": self.project.pk if self.project else self.name})

    @property
    def holder(self) -> str:
        return lookup.holder(self.project) if self.project else "Shared with you"

    @property
    def sought(self) -> str:
        return f"{self.name} {self.project.number} {self.project.client}" if self.project else self.name


def address_of_name(name: str) -> str:
    return f"{reverse('admin:projects')}?{urlencode({'name': name})}"


def page(request: HttpRequest) -> HttpResponse:
    """All of them, or the work that bears the name which `name` gives."""
    user = member(request)
    if name := UNSTORABLE.sub("", request.GET.get("name", "")):
        work = Run.objects.visible_to(user).archived(False).of_project(name)
        called = access.projects(user).filter(key=name_key(name)).select_related("team", "founder")
        context = {"title": name, "called": [Row(each.name, each.created, each) for each in called]}
        return TemplateResponse(request, "projects/name.html", context | {"page": page_of_runs(request, work)})
    words = words_of(query := request.GET.get("q", ""))
    found = [row for row in _rows(user) if has_words(row.sought, words)]
    shown = Paginator(found, _PAGE_SIZE).get_page(request.GET.get("p"))
    return TemplateResponse(request, "projects/list.html", {"title": "Projects", "page": shown, "query": query})


def page_of_runs(request: HttpRequest, runs: Any) -> Page[Run]:
    """The superseded ones come last."""
    is_superseded = ExpressionWrapper(Q(title_block__superseded_by__isnull=False), BooleanField())
    runs = runs.annotate(is_superseded=is_superseded).order_by("is_superseded", "-created", "-id")
    page = Paginator(runs.prefetch_related("title_block", "owner", "tags"), _PAGE_SIZE).get_page(request.GET.get("p"))
    number_reruns(page)
    return page


def _rows(user: User) -> list[Row]:
    """The latest work first."""
    own = access.projects(user).select_related("team", "founder")
    rows: dict[object, Row] = {each.pk: Row(each.name, each.created, each) for each in own}
    runs = Run.objects.visible_to(user).filter(title_block__archived=False, title_block__project__gt="")
    counts = {"runs": Count("pk", filter=Q(study="")), "studies": Count("pk", filter=~Q(study=""))}
    for group in runs.values("project", name=F("title_block__project")).annotate(**counts, last=Max("created")):
        row = rows.get(group["project"]) or rows.setdefault(name_key(group["name"]), Row(group["name"], group["last"]))
        row.runs, row.studies = row.runs + group["runs"], row.studies + group["studies"]
        row.last = max(row.last, group["last"])
    return sorted(rows.values(), key=lambda row: row.last, reverse=True)
