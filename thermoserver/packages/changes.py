"""What has changed from one revision of a package to the next."""

from collections.abc import Iterator
from typing import NamedTuple
from uuid import UUID

from thermoserver.core.blobs import DamagedBlobError
from thermoserver.core.numbers import rounded
from thermoserver.display import comparison, links
from thermoserver.display.result import ResultView
from thermoserver.display.run import when
from thermoserver.display.side_by_side import SideRow
from thermoserver.display.study_view import view_of
from thermoserver.reports.pdf import blocks, tables
from thermoserver.reports.pdf.blocks import Block
from thermoserver.runs.models import Package, PackageRun, Relation, Run, TitleBlock

_MOST_INPUTS = 12
_LONGEST_CELL = 160
_DIGITS, _LONGEST_TYPED = 4, 9


class Changes(NamedTuple):
    unchanged: list[PackageRun]
    replaced: list[tuple[PackageRun, PackageRun]]
    """The earlier, and the later."""
    added: list[PackageRun]
    removed: list[PackageRun]


def between(earlier: Package, later: Package) -> Changes:
    """A run replaces the one that it supersedes, else that of which it is a re-run, else its only namesake."""
    before, after = ({each.run_id: each for each in package.runs.all()} for package in (earlier, later))
    gone = {key: each for key, each in before.items() if key not in after}
    new = {key: each for key, each in after.items() if key not in before}
    predecessors: dict[UUID, PackageRun] = {}

    def pair(old: UUID | None, successor: UUID | None) -> None:
        if old in gone and successor in new:
            predecessors[new.pop(successor).run_id] = gone.pop(old)

    for old in list(gone):
        pair(old, next((each for each in successors(old) if each in new), None))
    for successor in list(new):
        pair(next((each for each in _ancestors(successor) if each in gone), None), successor)
    for title in {each.title for each in new.values()}:
        olds, news = ([key for key, each in side.items() if each.title == title] for side in (gone, new))
        if len(olds) == len(news) == 1:
            pair(olds[0], news[0])
    return Changes(
        [each for key, each in after.items() if key in before],
        [(predecessors[key], each) for key, each in after.items() if key in predecessors],
        list(new.values()),
        list(gone.values()),
    )


def blocks_of(earlier: Package | None, later: Package, key: str) -> Iterator[Block]:
    if later.reason:
        yield blocks.notice("plain", "Reason for issue:", later.reason)
    if earlier is None:
        yield blocks.prose(["This is the first revision."])
        return
    found = between(earlier, later)
    names = later.sheet_names()
    counts = ", ".join(f"{len(runs)} {name}" for name, runs in found._asdict().items() if runs)
    yield blocks.prose([f"Revision {earlier.revision} was issued on {when(earlier.created)}. Calculations: {counts}."])
    if facts := list(_of_the_cover(earlier, later, key)):
        yield blocks.facts(facts)
    if found.replaced:
        yield blocks.heading("Replaced")
    for old, new in found.replaced:
        yield _replacement(names, old, new, earlier, later)
    for title, lines in (
        ("Added", [names[each.run_id] for each in found.added]),
        ("Removed", [f"{each.title} (run {each.run_id})" for each in found.removed]),
        ("Unchanged", [names[each.run_id] for each in found.unchanged]),
    ):
        yield from blocks.section(title, [blocks.prose(items=lines)] if lines else [])


def successors(run_id: UUID) -> Iterator[UUID]:
    seen, blocks_ = {run_id}, TitleBlock.objects.values_list("superseded_by", flat=True)
    while (later := blocks_.filter(pk=run_id).first()) and later not in seen:
        seen.add(run_id := later)
        yield later


def _ancestors(run_id: UUID) -> Iterator[UUID]:
    parents = Run.objects.exclude(relation=Relation.CASE).values_list("parent", flat=True)
    while parent := parents.filter(pk=run_id).first():
        yield (run_id := parent)


def _of_the_cover(earlier: Package, later: Package, key: str) -> Iterator[tuple[str, str]]:
    for label, then, now in (
        ("Title", earlier.title, later.title),
        ("Project", earlier.cover["name"], later.cover["name"]),
        ("Project number", earlier.cover["number"], later.cover["number"]),
        ("Client", earlier.cover["client"], later.cover["client"]),
        ("Signing key", earlier.key or key, key),
    ):
        if then != now:
            yield label, f"was {then or 'not given'}, and is {now or 'not given'}"


def _replacement(names: dict[UUID, str], old: PackageRun, new: PackageRun, earlier: Package, later: Package) -> Block:
    label, note = names[new.run_id], f"It replaces “{old.title}”, run {old.run_id}."
    heads = [tables.Head(""), *(tables.Head(f"Revision {each.revision}") for each in (earlier, later))]
    heads.append(tables.Head("Difference"))
    try:
        runs = [Run.objects.get(pk=each.run_id) for each in (old, new)]
        views = [view_of(run, later.units) for run in runs]
        compared = comparison.compare(runs, views, later.units)
    except (Run.DoesNotExist, DamagedBlobError):
        return tables.table(label, heads, [], f"{note} That run can no longer be read.")
    inputs = compared.differences or [row for row in compared.inputs if row.differs]
    rows = [_row(row, leads=True) for row in compared.headlines] + [_row(row) for row in inputs[:_MOST_INPUTS]]
    if more := len(inputs[_MOST_INPUTS:]):
        note += f" The results come first, and then the inputs that differ; {more} more do."
    else:
        note += " The results come first, and then the inputs that differ." if inputs else " Its inputs are the same."
    remarks = [*_causes(runs[0], runs[1], names, later.units), *_warnings(views[0], views[1])]
    return tables.table(label, heads, rows, " ".join([note, *remarks]), leads=True)


def _causes(old: Run, new: Run, names: dict[UUID, str], units: str) -> Iterator[str]:
    if old.calculator == new.calculator and old.version != new.version:
        yield f"The calculator went from version {old.version} to {new.version}."
    versions = {use.record_id: use.version for use in old.record_uses.all()}
    for use in {use.record_id: use for use in new.record_uses.all()}.values():
        if (then := versions.get(use.record_id, use.version)) != use.version:
            yield f"The record “{use.name}” went from version {then} to {use.version}."
    taken = {(link.input, link.source_id) for link in old.links.all()}
    relinked = [each for each in links.fed_by(new, None, units) if (each.link.input, each.link.source_id) not in taken]
    for each in relinked[:_MOST_INPUTS]:
        source = names.get(each.link.source_id, f"run {each.link.source_id}, which is not in this package")
        yield f"{each.input} now comes from {source}."


def _warnings(old: ResultView | None, new: ResultView | None) -> Iterator[str]:
    then, now = ({each["code"]: each["message"] for each in view.warnings} if view else {} for view in (old, new))
    yield from (f"New warning: {message}" for code, message in now.items() if code not in then)
    yield from (f"No longer warns: {message}" for code, message in then.items() if code not in now)


def _row(row: SideRow, *, leads: bool = False) -> list[blocks.Cell]:
    name = {"text": row.label, "strong": leads, "aside": row.unit}
    texts = [blocks.cut(text, _LONGEST_CELL) for text in row.texts]
    short = [rounded(number, _DIGITS) for number in row.numbers if number is not None]
    if not leads and len(set(short)) == len(texts) and max(map(len, texts)) > _LONGEST_TYPED:
        texts = short  # a linked figure has all its digits
    return [name, *texts, row.difference or ("changed" if row.differs and not leads and texts[0] == texts[1] else "")]
