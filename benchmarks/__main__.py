"""Writes the manual's two tables: ``python -m benchmarks validation`` and ``python -m benchmarks speed``."""

import argparse
import importlib
import os
import platform
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

_DOCS = Path(__file__).resolve().parent.parent / "docs"
_VALIDATED = {
    "u_value": "U-value",
    "condensation": "Condensation",
    "bridges": "Thermal bridges",
    "ground_floor": "Ground floors",
    "walls": "Walls",
    "glazing": "Glazing",
    "window": "Windows",
    "room": "Rooms",
    "room_energyplus": "Ordinary rooms",
    "storage": "Storage",
    "store_replay": "Replay of a store",
    "convection": "Convection",
    "studies": "Studies",
}
_TIMED = {
    "walls": "Walls",
    "condensation": "Condensation",
    "bridges": "Thermal bridges",
    "glazing": "Glazing",
    "room": "Rooms",
    "convection": "Convection",
    "storage": "Storage",
    "stores": "Pits and tanks",
    "startup": "Commands",
    "keystroke": "Forms",
    "libraries": "Libraries",
    "idf_export": "Libraries",
    "run_queue": "The queue",
    "studies": "Studies",
    "storm": "Faults",
    "load": "Load",
    "heavy": "Load",
    "packages": "Packages",
}
_MISSED = "**missed**"


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> Iterator[str]:
    return map(_row, (header, ["---"] * len(header), *rows))


def _row(cells: Sequence[str]) -> str:
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


def _number(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"


def validation() -> Iterator[str]:
    modules = {title: importlib.import_module(f"benchmarks.validation.{name}") for name, title in _VALIDATED.items()}
    found = {title: module.agreements() for title, module in modules.items()}
    yield "# Validation\n"
    yield "`python -m benchmarks validation` writes this page. Each row is the worst gap over its cases, beside the"
    yield "limit that the source's own precision allows. The tests make the same comparisons, some on fewer cases.\n"
    counts = (
        [f"[{title}](#{title.lower().replace(' ', '-')})", str(len(rows)), str(sum(not a.met for a in rows))]
        for title, rows in found.items()
    )
    yield from _table(["Part", "Comparisons", "Missed"], counts)
    for title, agreements in found.items():
        rows = (
            [
                a.what,
                a.source,
                f"{a.cases:,}",
                f"{a.worst:.2g}{'' if a.met else f' {_MISSED}'}",
                f"{a.limit:.2g}",
                a.unit,
            ]
            for a in agreements
        )
        yield f"\n## {title}\n"
        yield from _table(["What", "Against", "Cases", "Worst", "Limit", "Unit"], rows)
        yield "\nNot verified:\n"
        yield from (f"- {line}" for line in modules[title].UNVERIFIED)


def speed(parts: Sequence[str]) -> Iterator[str]:
    rows = list(_speed_rows(parts))
    missed = [row for row in rows if _MISSED in row]
    yield "# Benchmarks\n"
    yield "`python -m benchmarks speed` writes this page, or with `--part` renews one part of it. Each figure and its"
    yield "baseline come from one run: CPU time for calculators and imports, elapsed time for the server."
    yield "Peers are installed into `benchmarks/.peers`, and are no dependencies."
    yield f"The machine had {os.cpu_count()} shared {platform.machine()} cores and Python {platform.python_version()}."
    yield "Such machines differ twofold, so compare ratios, not times.\n"
    if missed:
        where = ", ".join(dict.fromkeys(row.split("|")[1].strip() for row in missed))
        yield f"Targets that are missed: {len(missed)}, in the parts {where}.\n"
    yield from _table(["Part", "What", "Measured", "Beside", "Target"], ())
    yield from rows


def _speed_rows(parts: Sequence[str]) -> Iterator[str]:
    """Measures these parts, or else all. The others keep their rows."""
    kept = (_DOCS / "benchmarks.md").read_text().splitlines()
    for part in dict.fromkeys(_TIMED.values()):
        if parts and part not in parts:
            yield from (line for line in kept if line.startswith(f"| {part} |"))
            continue
        for module in (name for name, title in _TIMED.items() if title == part):
            for f in importlib.import_module(f"benchmarks.{module}").figures():
                target = f.target + ("" if f.met else f": {_MISSED}")
                yield _row([part, f.what, f"{_number(f.measured)} {f.unit}", f.baseline, target])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=["validation", "speed"])
    parser.add_argument("--part", action="append", default=[], choices=sorted(set(_TIMED.values())), help="Of speed.")
    given = parser.parse_args()
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # as in a worker
    lines, page = (speed(given.part), "benchmarks.md") if given.table == "speed" else (validation(), "validation.md")
    text = "\n".join(lines) + "\n"
    (_DOCS / page).write_text(text)
    print(text)
    sys.exit(_MISSED in text)


main()
