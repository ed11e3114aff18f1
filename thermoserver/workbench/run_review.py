"""What a run's page shows of its project, its checks and its sharing, and offers its reader."""

from typing import Any

from thermoserver.accounts import membership
from thermoserver.accounts.models import User
from thermoserver.projects.models import Role
from thermoserver.review import checkers, checks, issuing
from thermoserver.runs import access, title_blocks
from thermoserver.runs.models import Run, Status
from thermoserver.workbench.project_list import address_of_name


def context(user: User, run: Run, *, has_changed_sources: bool) -> dict[str, Any]:
    """A checker must learn that the run is out of date, even if they cannot see the library that has changed."""
    block, waiting = run.title_block, list(checks.waiting(user).filter(run=run))
    is_member = run.project is not None and access.has_role(user, Role.VIEWER, run)
    may_sign, has_result = access.may_sign(user, run), run.status == Status.SUCCEEDED
    may_ask = (may_sign or user == run.owner) and (has_result or run.is_open) and not block.superseded_by_id
    busy = {each.checker for each in waiting}
    busy |= {person for mark, person, _ in title_blocks.marks_of(run) if mark == "checked"}
    candidates = checks.candidates(run) if may_ask else []
    may_share = access.may_share(user, run)
    return {
        "project_address": run.project.get_absolute_url()
        if run.project and is_member
        else address_of_name(block.project),
        "may_edit": access.may_edit(user, run),
        "may_share": may_share,
        "teams": membership.teams(user) if may_share else [],
        "why_not_check": access.why_not_check(user, run),
        "may_ask": may_ask,
        "has_colleagues": any(person != user for person in candidates),
        "is_only_checker": candidates == [user],
        "why_nobody": checkers.why_nobody(run) if may_ask and not candidates else "",
        "rerun_warnings": list(checkers.warnings_before_rerunning(user, [run])),
        "checkers": [person for person in candidates if person not in busy and person != user],
        "asked_of_me": next((each for each in waiting if each.checker == user), None),
        "asked_of_others": [each for each in waiting if each.checker != user],
        "unseen_changes": [] if has_changed_sources or not run.project else issuing.why_out_of_date(user, run),
        "rejection": issuing.standing_rejection(run),
        "rejected_sources": issuing.rejected_sources(user, run),
        "next_to_check": checkers.next_to_check(user, run),
        "may_issue": may_sign and not block.issued,
        "obstacles": issuing.obstacles(user, run) if may_sign and has_result and not block.issued else [],
    }
