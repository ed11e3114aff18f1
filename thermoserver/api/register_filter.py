"""The filters of a register. Nobody looks at an address that Excel refreshes, so none is passed over in silence."""

from collections.abc import Collection, Iterator
from typing import Any

import django_filters
from django.http import QueryDict

from calculators import InputError, Problem, registry
from calculators.errors import did_you_mean, quoted
from thermoserver.accounts.models import User
from thermoserver.api.filters import RunFilter
from thermoserver.core.names import name_key
from thermoserver.core.text_search import words_of
from thermoserver.projects import access as projects
from thermoserver.runs.matching import runs_matching
from thermoserver.runs.models import Run

_COLUMNS = {
    "calculator": "calculator",
    "project": "title_block__project",
    "owner": "owner__username",
    "team": "shared_with__name",
    "tag": "tags__name",
}
_TRUTHS = ("true", "false", "True", "False")


class RegisterFilter(RunFilter):
    words = django_filters.CharFilter(
        method="with_words", help_text="As in a list's search box: each in the name, project, tags, calculator or id."
    )

    def with_words(self, runs: Any, _: str, text: str) -> Any:
        return runs_matching(runs, words_of(text))


def require_known(query: QueryDict, known: Collection[str], repeatable: Collection[str] = ()) -> None:
    problems = []
    for key, values in query.lists():
        if key not in known:
            hint = did_you_mean(key, known) or f" There are: {', '.join(known)}."
            problems.append(Problem(key, f"This address takes no such parameter.{hint}"))
        elif len(set(values)) > 1 and key not in repeatable:
            problems.append(Problem(key, "Give it only once."))
    if problems:
        raise InputError.of(problems)


def filtered(user: User, runs: Any, query: QueryDict, options: Collection[str]) -> Any:
    """`options` are the further parameters that `query` may have."""
    require_known(query, [*options, *RegisterFilter.base_filters], repeatable=["status"])
    chosen = RegisterFilter(query, runs)
    problems = [Problem(key, message) for key, messages in chosen.errors.items() for message in messages]
    problems += [
        Problem(key, f"Must be true or false, not {quoted(query[key])}.")
        for key, each in chosen.filters.items()
        if isinstance(each, django_filters.BooleanFilter) and query.get(key) not in (None, "", *_TRUTHS)
    ]
    if not problems and not chosen.qs.exists():
        problems += _unknown_names(user, chosen.form.cleaned_data)
    if problems:
        raise InputError.of(problems)
    return chosen.qs


def _unknown_names(user: User, asked: dict[str, Any]) -> Iterator[Problem]:
    """What the user may not see is as unknown as what is not there."""
    visible, own_projects = Run.objects.visible_to(user).order_by(), projects.projects(user)
    unused = {
        "calculator": registry.available(),
        "project": [name for each in own_projects for name in (each.name, str(each.pk))],
        "owner": [user.username, *User.objects.filter(groups__in=user.groups.all()).values_list("username", flat=True)],
        "team": user.groups.values_list("name", flat=True),
    }
    for key, column in _COLUMNS.items():
        if name := asked[key]:
            known = {*unused.get(key, ()), *filter(None, visible.values_list(column, flat=True).distinct())}
            is_project = key == "project" and (
                name_key(name) in map(name_key, known) or visible.of_project(name).exists()
            )
            if not (name in known or is_project):
                yield Problem(key, f"There is no {key} {quoted(name)} that you can see.{did_you_mean(name, known)}")
