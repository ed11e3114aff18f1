"""Walks along the links between runs, whoever may see them. A source is always older than what it feeds."""

from collections.abc import Collection, Iterable, Iterator
from uuid import UUID

from thermoserver.runs.models import Link, Run, Status


def sources_of(runs: Collection[UUID]) -> list[Run]:
    sources = Run.objects.filter(pk__in=Link.objects.filter(run__in=runs).values("source"))
    return list(sources.select_related("title_block", "owner").order_by("created"))


def upstream_of(run: Run) -> Iterator[Run]:
    """Each once, the nearest first."""
    seen, level = set[Run](), [run]
    while level and (level := [each for each in sources_of([each.pk for each in level]) if each not in seen]):
        seen.update(level)
        yield from level


def downstream_of(runs: Iterable[UUID]) -> dict[UUID, set[UUID]]:
    """The runs that these feed, directly or not, each with its sources on the way. None that ended without a result."""
    fed: dict[UUID, set[UUID]] = {}
    level = set(runs)
    while level:
        links = Link.objects.filter(source__in=level).exclude(run__status__in=(Status.FAILED, Status.CANCELLED))
        pairs = set(links.values_list("run", "source"))
        level = {run for run, _ in pairs} - fed.keys()
        for run, source in pairs:
            fed.setdefault(run, set()).add(source)
    return fed
