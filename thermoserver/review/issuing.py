"""Whether a run may be issued, and issuing it."""

from copy import copy
from dataclasses import dataclass
from typing import Literal

from django.core.exceptions import PermissionDenied
from django.db import transaction

from calculators import InputError
from thermoserver.accounts.models import User
from thermoserver.audit import link_graph, staleness
from thermoserver.core.errors import ConflictError
from thermoserver.review import examples
from thermoserver.runs import access, title_blocks
from thermoserver.runs.models import Check, Package, Run, Status, Verdict
from thermoserver.runs.models.packages import PackageQuerySet


@dataclass(frozen=True)
class Obstacle:
    code: Literal["no_result", "superseded", "unchecked", "rejected", "rejected_source", "out_of_date"]
    message: str


def obstacles(user: User, run: Run) -> list[Obstacle]:
    """Why it cannot be issued in its project, worded for `user`. Empty if it can."""
    if run.status != Status.SUCCEEDED:
        return [Obstacle("no_result", "Only a run with a result can be issued.")]
    found = []
    if run.title_block.superseded_by_id:
        found.append(Obstacle("superseded", "A superseded run cannot be issued. Issue the one that replaces it."))
    if is_void := any(examples.is_void(each, run) for each in _checkers(run)) and not is_checked(run):
        found.append(Obstacle("unchecked", examples.ONLY_IN_EXAMPLES))
    if access.needs_independent_check(run):
        if rejection := standing_rejection(run):
            found.append(Obstacle("rejected", f"{rejection.checker} has rejected it: {rejection.reason}"))
        elif not (is_void or is_checked(run)):
            found.append(Obstacle("unchecked", "It has not been checked by anyone but its author."))
        if reasons := rejected_sources(user, run):
            found.append(Obstacle("rejected_source", " ".join(reasons)))
        if reasons := why_out_of_date(user, run):
            found.append(Obstacle("out_of_date", f"It is out of date. {' '.join(reasons)}"))
    return found


def is_checked(run: Run) -> bool:
    """As its project demands, and not rejected since."""
    checkers = {user.pk for user in _checkers(run) if not examples.is_void(user, run)}
    if access.needs_independent_check(run):
        checkers -= access.authors(run)
    return bool(checkers) and not standing_rejection(run)


def _checkers(run: Run) -> list[User]:
    return [user for mark, user, _ in title_blocks.marks_of(run) if mark == "checked"]


def standing_rejection(run: Run) -> Check | None:
    """The last answer counts, but an author cannot overrule somebody else's."""
    answers = [each for each in run.checks.all() if each.verdict in (Verdict.ACCEPTED, Verdict.REJECTED)]
    authors = access.authors(run) if answers else set()
    answers = [each for each in answers if each.checker_id not in authors] or answers
    last = max(answers, key=lambda each: (each.answered, each.pk), default=None)
    return last if last and last.verdict == Verdict.REJECTED else None


def rejected_upstream(run: Run) -> list[Run]:
    """The rejected runs that feed it, directly or not, whoever may see them. The nearest come first."""
    upstream = list(link_graph.upstream_of(run))
    once = set(Check.objects.filter(run__in=upstream, verdict=Verdict.REJECTED).values_list("run", flat=True))
    return [each for each in upstream if each.pk in once and standing_rejection(each)]


def rejected_sources(reader: User | None, run: Run, package: Package | None = None) -> list[str]:
    """Of a run that is hidden from `reader`, it tells only that it no longer holds.

    A `package` goes to a client, so it names only its own sheets.
    """
    if not (rejected := rejected_upstream(run)):
        return []
    visible = Run.objects.visible_to(reader) if reader else Run.objects.none()
    seen = visible.filter(pk__in=[each.pk for each in rejected])
    names = package.sheet_names() if package else {each.pk: str(each) for each in seen}
    direct = set(run.links.values_list("source", flat=True))

    def told(source: Run) -> str:
        if source.pk not in names:
            return "A run that feeds this one, and is not shared with you, no longer holds."
        way = "" if source.pk in direct else " through others"
        return f"“{names[source.pk]}”, which feeds this run{way}, was rejected in its check."

    return list(dict.fromkeys(map(told, rejected)))


def why_out_of_date(user: User, run: Run) -> list[str]:
    return [source.message for source in changes_behind(user, run)]


def changes_behind(user: User, run: Run) -> list[staleness.ChangedSource]:
    """It also counts what only the run's author can see, but does not name it."""
    if sources := staleness.sources_to_tell(user, run):
        return sources
    author = copy(run.owner)
    author.is_active = True  # deactivating them must not bring their runs up to date
    if user != author and staleness.notices(author, run):
        message = "One of its sources has changed, which is not shared with you."
        return [staleness.ChangedSource(run.pk, staleness.RUN, "", message, exists=False)]
    return []


@transaction.atomic
def issue(user: User, run: Run) -> None:
    """Mark it as issued by `user`. It is refused for any obstacle, even if they have issued it before."""
    title_blocks.lock(run)
    require_issuable(user, run)
    title_blocks.mark(user, run, "issued")


def packages_of(run: Run) -> PackageQuerySet:
    """Those that hold it, or are being made. The latest comes first."""
    return Package.objects.standing().filter(runs__run_id=run.pk)


def take_back(user: User, run: Run) -> None:
    """Its project may have been renamed while it was issued. Call under `title_blocks.lock`."""
    if run.title_block.issued and (package := packages_of(run).first()):
        advice = "Cancel that first." if package.is_open else "To replace it, supersede it and issue a new revision."
        raise ConflictError(
            f"It stays issued, as it is in revision {package.revision} of a package. {advice}", "issued"
        )
    if title_blocks.withdraw(user, run, "issued") and run.project and not run.title_block.issued:
        run.title_block.project = run.project.name
        run.title_block.save()


def require_issuable(user: User, run: Run) -> None:
    if not access.may_sign(user, run):
        raise PermissionDenied("Only an engineer or manager of its project may issue it.")
    if found := obstacles(user, run):
        raise InputError(" ".join(each.message for each in found), "issued")
