"""On a clock of its own, so that no machine is too slow for it. The queue's tests stop a real process."""

from types import SimpleNamespace

import pytest

from thermoserver.sandbox import messages, supervisor
from thermoserver.sandbox.messages import BatchOutcome, Failure, Task, Working

DONE = BatchOutcome(text="", case_count=4)
STOPPED = Failure(error="Stopped at the time limit of 3 s.")


@pytest.mark.parametrize(("cases", "expected"), [([0, 1, 2, 3], DONE), ([0, 1, 1, 1], STOPPED)])
def test_the_time_limit_is_each_case_s(monkeypatch, cases, expected):
    assert outcome_of(monkeypatch, [Working(case=case) for case in cases]) == expected


@pytest.mark.parametrize(
    ("compiling", "expected"),
    [
        ([True] * 30 + [False, False], DONE),
        ([False, True, True, False, False], STOPPED),
        ([True] * 160, STOPPED),
    ],
    ids=["for a minute", "what went before and after still counts", "for ever"],
)
def test_the_time_limit_stands_still_while_the_child_compiles(monkeypatch, compiling, expected):
    assert outcome_of(monkeypatch, [Working(is_compiling=each) for each in compiling]) == expected


def outcome_of(monkeypatch, working):
    replies, now = iter([*working, DONE]), [0.0]

    def reply_after_two_seconds(timeout):
        now[0] += 2
        return messages.encode(next(replies))

    class Scripted(supervisor.Supervisor):
        def start(self):
            self._process = self._tasks = SimpleNamespace(put=lambda task: None)
            self._replies = SimpleNamespace(get=reply_after_two_seconds, empty=lambda: True)

        def stop(self): ...

        def _resident_megabytes(self):
            return 0

    monkeypatch.setattr(supervisor, "time", SimpleNamespace(monotonic=lambda: now[0]))
    return Scripted().calculate(Task(calculator="", plugin=""), 3, 100, lambda *_: None)
