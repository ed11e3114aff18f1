"""The top bar of every page, and the order in which calculators are offered."""

from dataclasses import dataclass
from typing import Any

from django import template
from django.http import HttpRequest
from django.urls import reverse

from calculators import registry
from calculators.records import RECORD_TYPES
from materials.proxies import model_of

register = template.Library()

MORE, _SPECIALIST_RANK = "More", 100
# The first whose start a route's name has gives the place in the navigation.
_PLACES = {
    "index": "home",
    "runs_run_add": "calculators",
    "runs_study_add": "calculators",
    "project": "projects",
    "package": "projects",
    "runs_run": "runs",
    "runs_study": "studies",
    "runs_job": "queue",
    "materials": "libraries",
    "import": "libraries",
    "impact": "libraries",
    "accounts_user": "people",
    "auth_user": "people",
    "accounts_team": "people",
    "accounts_token": "account",
    "password_change": "account",
    "api-docs": "account",
}


@dataclass(frozen=True)
class Topic:
    name: str
    calculators: list[Any]

    @property
    def is_for_specialists(self) -> bool:
        return self.name == MORE


@register.simple_tag
def calculator_topics() -> list[Topic]:
    """The topics in the order of their first calculator's rank, which puts "More" last."""
    topics: dict[str, list[Any]] = {}
    for calculator in sorted(registry.available().values(), key=lambda each: (each.rank, each.title)):
        topics.setdefault(MORE if calculator.rank >= _SPECIALIST_RANK else calculator.topic, []).append(calculator)
    return [Topic(name, calculators) for name, calculators in topics.items()]


@register.inclusion_tag("shell/bar.html", takes_context=True)
def top_bar(context: template.Context) -> dict[str, Any]:
    request = context.get("request")
    user = getattr(request, "user", None)
    if not (request and user and user.is_active):
        return {}
    lists = [model_of(kind)._meta for kind in RECORD_TYPES]
    place = _place_of(request)
    return {
        "request": request,
        "user": user,
        "place": "account" if place == "people" and not user.is_superuser else place,
        "topics": calculator_topics(),
        "kinds": [
            (each.verbose_name_plural, reverse(f"admin:materials_{each.model_name}_changelist")) for each in lists
        ],
        "sought": context.get("sought", ""),
    }


def _place_of(request: HttpRequest) -> str:
    route = (request.resolver_match and request.resolver_match.url_name) or ""
    return next((place for start, place in _PLACES.items() if route.startswith(start)), "")
