"""What a package's own pages say, as plain JSON data. typesetting/package.typ draws them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from thermoserver.accounts import letterheads
from thermoserver.display.result import Figure, ResultView
from thermoserver.display.run import person, when
from thermoserver.package_file.keys import Signer
from thermoserver.packages import changes, issue
from thermoserver.reports.pdf import blocks, front, tables
from thermoserver.reports.pdf.blocks import Block, Cell
from thermoserver.runs import title_blocks
from thermoserver.runs.models import Package, PackageRun, Run, RunInput

CONTENTS, SUMMARY = "Contents", "Summary"
_LONGEST_IN_THE_MARGIN = 70
_MOST_FIGURES = 5
_SUMMARY_SHARES = {"No.": 5, "Calculation": 28, "Result": 46, "Made by": 14, "Checked by": 14, "Page": 6}


class OwnPages:
    def __init__(self, package: Package, runs: Sequence[tuple[PackageRun, Run]], signer: Signer) -> None:
        self.package, self.runs, self.signer = package, runs, signer
        self.previous = issue.last_before(package)
        self.changes_title = f"Changes since revision {self.previous.revision}" if self.previous else "Changes"
        self.kinds = [_kind(run) for _, run in runs]

    def front(self, starts: Sequence[int], summary_page: int) -> dict[str, Any]:
        """`starts` has the first page of each sheet, and then that of the changes."""
        rows: list[dict[str, Any]] = [{"number": "", "title": SUMMARY, "page": summary_page}]
        for number, ((listed, _), kind, page) in enumerate(zip(self.runs, self.kinds, starts, strict=False), 1):
            rows.append(
                {
                    "number": str(number),
                    "title": {"text": listed.title, "aside": _unless_said(kind, listed.title)},
                    "page": page,
                }
            )
        rows.append({"number": "", "title": self.changes_title, "page": starts[-1]})
        contents = {"kind": "contents", "rows": rows}
        return self._pages(1, [self._cover(), _part(CONTENTS), contents, _part(SUMMARY), self._summary(starts)])

    def back(self, first_page: int) -> dict[str, Any]:
        told = changes.blocks_of(self.previous, self.package, self.signer.key)
        return self._pages(first_page, [_part(self.changes_title), *told])

    def place(self, first_page: int) -> dict[str, Any]:
        """For the foot of the pages that begin there."""
        return {"label": f"Package, revision {self.package.revision}", "first_page": first_page}

    def bookmarks(self, headings: Mapping[str, int], starts: Sequence[int]) -> list[tuple[str, int]]:
        titles = [f"{number}. {listed.title}" for number, (listed, _) in enumerate(self.runs, 1)]
        return [("Cover", 1), *headings.items(), *zip([*titles, self.changes_title], starts, strict=True)]

    def about(self) -> dict[str, str]:
        return {"/Title": str(self.package), "/Author": person(self.package.owner), "/Producer": "thermoserver"}

    def _pages(self, first_page: int, body: list[Block]) -> dict[str, Any]:
        package = self.package
        named = dict.fromkeys(filter(None, (package.cover["number"], package.cover["name"], package.title)))
        return {
            "title": package.title,
            "running_title": " · ".join(blocks.cut(part, _LONGEST_IN_THE_MARGIN) for part in named),
            "author": person(package.owner),
            "id": str(package.pk),
            "package": self.place(first_page),
            "letterhead": front.letterhead(letterheads.for_work_of(package.owner, package.project.team)),
            "blocks": body,
        }

    def _cover(self) -> Block:
        package, previous, count = self.package, self.previous, len(self.runs)
        facts = [
            ("Client", package.cover["client"]),
            ("Project", package.cover["name"]),
            ("Project number", package.cover["number"]),
            ("Issued", f"{when(package.created)}, by {person(package.owner)}"),
            ("Follows", f"revision {previous.revision}, of {when(previous.created)}" if previous else ""),
            ("Holds", f"{count} calculation{'s' * (count != 1)}"),
        ]
        proof = [
            "This file carries the inputs and results of its calculations as an attachment, and a digital signature "
            "over all of it. The command “thermoserver verify” checks the signature and calculates everything again. "
            "A printout, or a copy that was saved anew, proves nothing.",
            f"Signing key (SHA-256): {self.signer.key}",
            "Anyone can print a key here. Compare the one that the command names with one that the issuer gave you.",
        ]
        stated = [fact for fact in facts if fact[1]]
        revision = f"Revision {package.revision}"
        return {"kind": "cover", "kicker": "Calculations", "revision": revision, "facts": stated, "proof": proof}

    def _summary(self, starts: Sequence[int]) -> Block:
        columns = [
            tables.Head(label, is_number=label in ("No.", "Page"))._asdict() | {"share": share, "is_apart": False}
            for label, share in _SUMMARY_SHARES.items()
        ]
        rows = [
            [str(number), *self._summary_cells(listed, run, kind), str(page)]
            for number, ((listed, run), kind, page) in enumerate(zip(self.runs, self.kinds, starts, strict=False), 1)
        ]
        part = {"columns": columns, "rows": rows, "width": 1, "is_long": True, "whole_rows": True}
        return {"kind": "table", "label": "", "note": "", "note_below": False, "parts": [part]}

    def _summary_cells(self, listed: PackageRun, run: Run, kind: str) -> Iterator[Cell]:
        assert run.summary
        view = ResultView(run.summary, self.package.units)
        count = len(view.warnings)
        remarks = [f"{run.case_count} cases"] if run.tabulates_cases else []
        remarks += [f"{count} warning{'s' * (count != 1)}: see its sheet"] if count else []
        yield {"text": listed.title, "strong": True, "under": _unless_said(kind, listed.title)}
        pairs = [[each.label, f"{each.text} {each.unit}".strip()] for each in _summed_up(view)]
        yield {"lines": pairs, "under": "; ".join(remarks)}
        yield _short_name(run.owner)
        checkers = [user for mark, user, _ in title_blocks.marks_of(run) if mark == "checked"]
        yield ", ".join("its author" if user == run.owner else _short_name(user) for user in checkers) or "not checked"


def _summed_up(view: ResultView) -> list[Figure]:
    """The first headlines, and every verdict: a headline in words."""
    verdicts = {name for name, value in view.result["values"].items() if isinstance(value, str)}
    return [each for place, each in enumerate(view.headlines) if place < _MOST_FIGURES or each.name in verdicts]


def _unless_said(kind: str, title: str) -> str:
    return "" if re.search(rf"\b{re.escape(kind)}\b", title, re.IGNORECASE) else kind


def _part(title: str) -> Block:
    return {"kind": "part", "text": title}


def _kind(run: Run) -> str:
    plugin = RunInput.objects.only("description").get(run=run).plugin
    return f"{plugin['title']}{', study' if run.study else ''}"


def _short_name(user: Any) -> str:
    return str(user.get_full_name() or user.username)
