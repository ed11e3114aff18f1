from thermoserver.runs.models.checks import Check, Verdict
from thermoserver.runs.models.inputs import RecordUse, RunInput
from thermoserver.runs.models.jobs import PACKAGER, QUEUES, Job, Priority, StoredBatch, Worker
from thermoserver.runs.models.links import Link, WaitingRerun
from thermoserver.runs.models.outputs import RunOutput
from thermoserver.runs.models.packages import Package, PackagePiece, PackageRun
from thermoserver.runs.models.runs import OPEN, Relation, Run, Status, Study
from thermoserver.runs.models.title_blocks import Entry, FurtherMark, Tag, TitleBlock

__all__ = [
    "OPEN",
    "PACKAGER",
    "QUEUES",
    "Check",
    "Entry",
    "FurtherMark",
    "Job",
    "Link",
    "Package",
    "PackagePiece",
    "PackageRun",
    "Priority",
    "RecordUse",
    "Relation",
    "Run",
    "RunInput",
    "RunOutput",
    "Status",
    "StoredBatch",
    "Study",
    "Tag",
    "TitleBlock",
    "Verdict",
    "WaitingRerun",
    "Worker",
]
