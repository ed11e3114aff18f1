"""What a run is fed by and what it feeds, for one reader. Of a run that is hidden from them it tells nothing."""

from collections.abc import Iterator
from dataclasses import dataclass

from calculators import paths
from thermoserver.accounts.models import User
from thermoserver.core.blobs import DamagedBlobError
from thermoserver.core.numbers import Scale
from thermoserver.core.wording import Wording
from thermoserver.display.run import Fact
from thermoserver.review.issuing import standing_rejection
from thermoserver.runs.models import Link, Package, Run

MOST_FED = 50
_MOST_FED_IN_A_REPORT = 10


@dataclass(frozen=True)
class Feed:
    link: Link
    other: Run | None
    """At its far end. None for a source that the reader may not see."""
    name: str
    input: str
    figure: str
    taken: str = ""

    @property
    def is_rejected(self) -> bool:
        return bool(self.other and standing_rejection(self.other))


def fed_by(run: Run, reader: User | None, units: str) -> list[Feed]:
    """Without a `reader`, no source is named."""
    links = list(run.links.all())
    visible = Run.objects.visible_to(reader) if reader and links else Run.objects.none()
    sources = (
        visible.select_related("title_block").prefetch_related("checks").in_bulk({link.source_id for link in links})
    )
    return [_feed(link, run, sources.get(link.source_id), units, _taken(link, run, units)) for link in links]


def feeds(run: Run, reader: User, units: str) -> list[Feed]:
    """The latest first, and one more than `MOST_FED` if there are more."""
    links = run.outgoing_links.filter(run__in=Run.objects.visible_to(reader)).defer("figures_text")
    latest = list(links.select_related("run__title_block").order_by("-run__created", "id")[: MOST_FED + 1])
    runs = {link.run_id: link.run for link in latest}
    return [_feed(link, runs[link.run_id], runs[link.run_id], units) for link in latest]


def link_facts(run: Run, reader: User | None, units: str, package: Package | None = None) -> Iterator[Fact]:
    """For a report, which gives a source's id and digest so that it can be found and checked."""
    sheets = package.sheet_names() if package else {}
    for each in fed_by(run, reader, units):
        name = sheets.get(each.link.source_id, each.name)
        source = f"“{name}”, run" if name else "run"
        told = f"{each.figure}, from {source} {each.link.source_id} (result {each.link.result_digest[:12]})"
        yield "Fed by", f"{each.input}: {each.taken}. {told}"
    fed = feeds(run, reader, units) if reader else []
    for each in fed[:_MOST_FED_IN_A_REPORT]:
        yield "Feeds", f"“{each.name}”, run {each.link.run_id}. {each.input}: {each.figure}"
    if len(fed) > _MOST_FED_IN_A_REPORT:
        yield "Feeds", "Further runs, which its page lists."


def _feed(link: Link, fed: Run, other: Run | None, units: str, taken: str = "") -> Feed:
    schema = fed.input.plugin["input_schema"]
    figure = Wording(units)(link.label)
    figure = figure if link.times == 1 else f"{link.times:.10g} × {paths.within_a_sentence(figure)}"
    return Feed(link, other, other.name(units) if other else "", paths.long_label(schema, link.input), figure, taken)


def _taken(link: Link, run: Run, units: str) -> str:
    try:
        figures = link.figures
    except (DamagedBlobError, ValueError):  # a damaged run's page must open, since that is where it is verified
        return "damaged"
    scale = Scale.of_quantity(paths.describe(run.input.plugin["input_schema"], link.input)[1], units)
    unit = scale.unit or link.unit
    if not isinstance(figures, list):
        return f"{scale.text(figures)} {unit}".strip()
    known = [each for each in figures if each is not None] or [None]
    return f"{len(figures)} values, {scale.text(min(known))} to {scale.text(max(known))} {unit}".strip()
