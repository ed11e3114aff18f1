"""What passes between a supervisor and its child, each as one line of JSON.

The supervisor sends a `Task`. The child answers with `Working` as often as it likes, and then with one `Outcome`.
"""

import base64
import hashlib
import json
import zlib
from dataclasses import dataclass, field
from typing import Any

from calculators import Warning
from calculators.messages import parts_of, revived
from thermoserver.core import jsontext

_LONGEST_UNPACKED = 2_000_000


@dataclass(kw_only=True)
class Task:
    calculator: str
    plugin: str
    """Its exact versions, from `versions.plugin_key`. A child that has others refuses."""
    warnings: list[dict[str, Any]] = field(default_factory=list)
    """Raised before the calculation. They lead the result's own. Each is from `stored_warning`."""


@dataclass(kw_only=True)
class RunTask(Task):
    inputs: dict[str, Any]
    defaulted: list[str] = field(default_factory=list)


@dataclass(kw_only=True)
class StudyTask(Task):
    study: str
    """The JSON of its inputs and plan, as they were typed."""
    records: list[dict[str, Any]]


@dataclass(kw_only=True)
class CasesTask(StudyTask):
    first_case: int
    case_count: int


@dataclass(kw_only=True)
class SearchTask(StudyTask):
    batches: list[str]


@dataclass(kw_only=True)
class TrialsTask(CasesTask):
    """Some cases of a search's latest round."""

    batches: list[str]


@dataclass(kw_only=True)
class GatherTask(StudyTask):
    batches: list[str]


@dataclass(kw_only=True)
class Working:
    fraction: float = 0.0
    message: str = ""
    case: int | None = None
    """A new one starts the time limit again."""
    is_compiling: bool = False
    """The time limit stands still meanwhile."""


@dataclass(kw_only=True)
class Outcome:
    seconds: float = 0.0
    log: str = ""
    """What the plugin printed."""
    fields_read: dict[str, Any] | bool = True
    """Of the records, as `calculators.reads` notes them. True if nobody knows, as when the child was killed."""


@dataclass(kw_only=True)
class Failure(Outcome):
    error: str
    """It keeps its parts on the way, if it is a `calculators.messages.Message`."""


@dataclass(kw_only=True)
class BatchOutcome(Outcome):
    """Some cases of a study that is not finished yet."""

    text: str
    case_count: int


@dataclass(kw_only=True)
class RoundOutcome(Outcome):
    """The cases that a search wants next, and how far it has come."""

    text: str
    first_case: int
    case_count: int
    fraction: float
    message: str


@dataclass(kw_only=True)
class ResultOutcome(Outcome):
    text: str
    """Empty if it is `packed`."""
    summary: str
    packages: dict[str, str] = field(default_factory=dict)
    packed: str = ""
    """A very long text, compressed by zlib, in base 64. A worker has neither the memory nor the lease to do that."""
    length: int = 0
    digest: str = ""
    """Like `length`, of the text that is `packed`."""

    def pack_if_long(self) -> None:
        if len(self.text) > _LONGEST_UNPACKED:
            whole, self.text = self.text.encode(), ""
            self.length, self.digest = len(whole), hashlib.sha256(whole).hexdigest()
            self.packed = base64.b64encode(zlib.compress(whole, zlib.Z_BEST_SPEED)).decode()

    @property
    def result(self) -> dict[str, Any]:
        return dict(jsontext.stored(self.text or zlib.decompress(base64.b64decode(self.packed)).decode()))


Message = Task | Working | Outcome

_TYPES = {
    message.__name__: message
    for message in (
        *(RunTask, CasesTask, SearchTask, TrialsTask, GatherTask),
        *(Working, Failure, BatchOutcome, RoundOutcome, ResultOutcome),
    )
}


def encode(message: Message) -> bytes:
    fields = vars(message)
    if isinstance(message, Failure):
        fields = fields | {"error_parts": parts_of(message.error)}
    return json.dumps([type(message).__name__, fields], separators=(",", ":")).encode() + b"\n"


def decode(line: bytes) -> Message:
    name, fields = json.loads(line)
    if "error" in fields:
        fields["error"] = revived(fields["error"], fields.pop("error_parts", None))
    message: Message = _TYPES[name](**fields)
    return message


def stored_warning(warning: Warning) -> dict[str, Any]:
    """As JSON, with the parts of its message if it has any."""
    return vars(warning) | ({"parts": parts} if (parts := parts_of(warning.message)) else {})


def warning_from(stored: dict[str, Any]) -> Warning:
    return Warning(stored["code"], revived(stored["message"], stored.get("parts")), stored.get("level", "warning"))
