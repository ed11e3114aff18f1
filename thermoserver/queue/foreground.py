"""Calculating at once, for the command line, by the same protocol as a worker."""

import threading
from collections.abc import Callable
from contextlib import closing

from django.db import connection, transaction

from thermoserver.accounts.models import User
from thermoserver.queue import claim, endings, package_endings, state, workers
from thermoserver.queue.execute import execute
from thermoserver.queue.sweeper import sweep
from thermoserver.runs import submit
from thermoserver.runs.models import PACKAGER, Job, Package, Run
from thermoserver.sandbox.supervisor import Supervisor, Watcher
from thermoserver.sandbox.versions import plugin_key

_POLL = 0.05


def run_now(
    user: User, prepared: submit.Prepared, supervisor: Supervisor, watch: Watcher | None = None, slots: int = 1
) -> Run:
    """Store the run and return it finished. Ctrl-C cancels it. A study's chunks go to `slots` processes."""
    name, plugins, over = workers.new_name(), [plugin_key(prepared.calculator)], threading.Event()
    with transaction.atomic():  # claimed before any other worker can see it
        run = submit.accept(user, prepared)
        first_job = claim.next_job_of(run.pk, name, plugins)

    def work(job: Job | None, own: Supervisor, own_watch: Watcher | None) -> None:
        while not over.is_set() and run.jobs.exists():
            if job:
                execute(job, own, over, own_watch)
            else:  # others have the rest, and may die with it
                over.wait(_POLL)
                sweep()
            job = claim.next_job_of(run.pk, name, plugins)

    def assist() -> None:
        with closing(connection), Supervisor() as own:
            work(None, own, None)

    def watch_all_cases(fraction: float, message: str) -> None:
        if watch and (whole := state.progress_of(run)):
            watch(whole["fraction"], whole["message"])

    assistants = [threading.Thread(target=assist) for _ in range(min(slots, run.case_count or slots) - 1) if run.study]
    try:
        for assistant in assistants:
            assistant.start()
        work(first_job, supervisor, watch_all_cases if run.tabulates_cases else watch)
    except KeyboardInterrupt:
        endings.cancel(run, user)
        raise
    finally:
        over.set()
        for assistant in assistants:
            assistant.join()
    run.refresh_from_db()
    return run


def make_package_now(issue: Callable[[], Package], watch: Watcher | None = None) -> Package:
    """Store the package that `issue` gives, and return it finished. Ctrl-C cancels it."""
    name, never = workers.new_name(), threading.Event()
    with transaction.atomic():  # claimed before any other worker can see it
        package = issue()
        job = claim.next_job_of(package.pk, name, [PACKAGER])
    try:
        while package.jobs.exists():
            if job:
                execute(job, Supervisor(), never, watch)
            else:  # another has taken it over, and may die with it
                never.wait(_POLL)
                sweep()
            job = claim.next_job_of(package.pk, name, [PACKAGER])
    except KeyboardInterrupt:
        package_endings.cancel(package, package.owner)
        raise
    package.refresh_from_db()
    return package
