"""Filtering the lists of runs and studies."""

from datetime import UTC, datetime
from typing import Any

import django_filters
from django.core.exceptions import ValidationError
from django_filters.fields import IsoDateTimeField

from thermoserver.runs.models import Status


class _InstantField(IsoDateTimeField):
    """In UTC, since PostgreSQL refuses some offsets that ISO 8601 allows."""

    def clean(self, value: Any) -> datetime | None:
        try:
            return (time := super().clean(value)) and time.astimezone(UTC)
        except OverflowError:
            raise ValidationError("Must lie within the years 1 to 9999 in UTC.") from None


class _InstantFilter(django_filters.IsoDateTimeFilter):
    field_class = _InstantField


class RunFilter(django_filters.FilterSet):
    calculator = django_filters.CharFilter()
    status = django_filters.MultipleChoiceFilter(choices=Status.choices, distinct=False)
    owner = django_filters.CharFilter("owner__username")
    team = django_filters.CharFilter("shared_with__name")
    project = django_filters.CharFilter(method="of_project")
    search = django_filters.CharFilter("title_block__title", "icontains", help_text="A part of the title.")
    input_digest = django_filters.CharFilter()
    record = django_filters.UUIDFilter("record_uses__record_id", distinct=True, help_text="A record that it used.")
    created_after = _InstantFilter("created", "gte")
    created_before = _InstantFilter("created", "lt")
    tag = django_filters.CharFilter("tags__name")
    checked = django_filters.BooleanFilter("title_block__checked", "isnull", exclude=True)
    issued = django_filters.BooleanFilter("title_block__issued", "isnull", exclude=True)
    superseded = django_filters.BooleanFilter("title_block__superseded_by", "isnull", exclude=True)
    archived = django_filters.BooleanFilter(method="as_given", help_text="True lists the archive, and nothing else.")
    brief = django_filters.BooleanFilter(method="as_given", help_text="True leaves out the inputs, which may be long.")

    def of_project(self, runs: Any, _: str, name: str) -> Any:
        return runs.of_project(name)

    def as_given(self, runs: Any, *_: Any) -> Any:
        return runs

    def filter_queryset(self, runs: Any) -> Any:
        return super().filter_queryset(runs).archived(bool(self.form.cleaned_data["archived"]))
