"""One job from a text in a calculator's own format, for the command, the API and the form."""

from collections.abc import Callable, Sequence
from typing import Any, Literal

from pydantic import Field

from calculators import Calculator, InputError, Inputs, TextJob, Warning
from calculators.errors import UNSTORABLE, did_you_mean, quoted
from thermoserver.core import jsontext

LARGEST_LIGHT = 200_000
"""Characters of a text that the web process reads itself."""
_MOST_OFFERED = 20

Listed = Sequence[tuple[str, Callable[[], TextJob]]]


class _Kept(Inputs):
    code: str
    message: str = Field(max_length=20_000)
    level: Literal["warning", "note"]


class _AllKept(Inputs):
    text_warnings: list[_Kept] = Field(max_length=1000)


def chosen(calculator: Calculator[Any], jobs: Listed, wanted: str) -> TextJob:
    """By its title, or else by its number from 1."""
    by_number = {str(number): read for number, (_, read) in enumerate(jobs, 1)}
    by_title = {title.casefold(): read for title, read in reversed(jobs)}
    if read := (by_number | by_title).get(wanted.strip().casefold()):
        return read()
    titles = [title for title, _ in jobs]
    offered = ", ".join(map(quoted, titles[:_MOST_OFFERED])) + ", …" * (len(titles) > _MOST_OFFERED)
    hint = did_you_mean(wanted, titles) or f" It has {offered}."
    raise InputError(f"The file has no {calculator.text_job} {quoted(wanted)}.{hint}")


def reading(
    calculator: Calculator[Any], text: str, wanted: str | None, words: Callable[[str], str] = str
) -> dict[str, Any]:
    """All titles, and the job that is wanted or the only one."""
    jobs = calculator.list_text(text)
    reply: dict[str, Any] = {"titles": [title for title, _ in jobs], "job": None}
    if wanted is not None or len(jobs) == 1:
        job = jobs[0][1]() if wanted is None else chosen(calculator, jobs, wanted)
        reply["job"] = {
            "title": job.title,
            "inputs": job.inputs,
            "warnings": [{"code": w.code, "message": words(w.message), "level": w.level} for w in job.warnings],
            "needs": [{"field": field, "message": words(message)} for field, message in job.needs],
        }
    return reply


def kept_warnings(calculator: Calculator[Any], text: str) -> list[Warning]:
    """A `reading`'s, as a form sends them back to be stored with its run."""
    kept = _AllKept.parse({"text_warnings": jsontext.read(text)}).text_warnings if text else []
    known = calculator.warning_titles if calculator.text_format else {}
    return [Warning(each.code, UNSTORABLE.sub(" ", each.message), each.level) for each in kept if each.code in known]
