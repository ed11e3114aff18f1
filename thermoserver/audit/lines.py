"""Lines of re-runs: a run, and all that were made from it again, with its records or with today's."""

from collections.abc import Iterable, Iterator
from uuid import UUID

from thermoserver.runs.models import Relation, Run


def lines_of(runs: Iterable[Run]) -> Iterator[list[Run]]:
    """Each from its oldest run to its latest. A line is cut where a run is missing from `runs`."""
    lines: dict[UUID, list[Run]] = {}
    for run in sorted(runs, key=lambda run: run.created):
        continues = run.relation in (Relation.ORIGINAL, Relation.CURRENT) and run.parent_id in lines
        lines[run.pk] = lines[run.parent_id] if continues and run.parent_id else []
        lines[run.pk].append(run)
    return (line for run_id, line in lines.items() if line[0].pk == run_id)


def number_reruns(runs: Iterable[Run]) -> None:
    """Set their `generation`, so that a re-run of a re-run has another name. It takes a query for each generation."""
    level = [(run, run.parent_id) for run in runs if run.is_rerun]
    generation = 1
    while level:
        reruns = Run.objects.filter(relation__in=(Relation.ORIGINAL, Relation.CURRENT))
        parents = dict(reruns.filter(pk__in=[earlier for _, earlier in level]).values_list("pk", "parent"))
        level = [(run, parents[earlier]) for run, earlier in level if earlier in parents]
        generation += 1
        for run, _ in level:
            run.generation = generation
