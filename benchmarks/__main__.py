"""Writes the manual's two tables: ``python -m benchmarks validation`` and ``python -m benchmarks speed``."""

import argparse
import importlib
import os
import platform
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

_DOCS = Path(__file__).resolve().parent.parent / "docs"
_CALCULATORS = {
    "walls": "Walls",
    "condensation": "Condensation",
    "bridges": "Thermal bridges",
    "glazing": "Glazing",
    "room": "Rooms",
    "convection": "Convection",
    "storage": "Storage",
}
_NOT_TIMED = {
    "store_replay": "Replay of a store",
    "room_energyplus": "Ordinary rooms",
    "u_value": "U-value",
    "ground_floor": "Ground floors",
    "window": "Windows",
}
_SERVER = {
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
_TIMED = _CALCULATORS | {"stores": "Pits and tanks"} | _SERVER


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> Iterator[str]:
    return map(_row, (header, ["---"] * len(header), *rows))


def _row(cells: Sequence[str]) -> str:
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


def _number(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"


def validation() -> Iterator[str]:
    names = _NOT_TIMED | _CALCULATORS
    modules = {title: importlib.import_module(f"benchmarks.validation.{name}") for name, title in names.items()}
    yield "# Validation\n"
    yield "`python -m benchmarks validation` writes this page. Each row is the worst gap over its cases, beside the"
    yield "limit that the source's own precision allows. The tests make the same comparisons, some on fewer cases.\n"
    rows = (
        [
            title,
            a.what,
            a.source,
            f"{a.cases:,}",
            f"{a.worst:.2g}{'' if a.met else ' **missed**'}",
            f"{a.limit:.2g}",
            a.unit,
        ]
        for title, module in modules.items()
        for a in module.agreements()
    )
    yield from _table(["Calculator", "What", "Against", "Cases", "Worst", "Limit", "Unit"], rows)
    yield "\n## Not verified"
    for title, module in modules.items():
        yield f"\n**{title}**\n"
        yield from (f"- {line}" for line in module.UNVERIFIED)


def speed(parts: Sequence[str]) -> Iterator[str]:
    """Measures these parts, or else all. The others keep their rows."""
    yield "# Benchmarks\n"
    yield "`python -m benchmarks speed` writes this page, or with `--part` renews one part of it. Each figure and its"
    yield "baseline come from one run: CPU time for calculators and imports, elapsed time for the server."
    yield "Peers are installed into `benchmarks/.peers`, and are no dependencies."
    yield f"The machine had {os.cpu_count()} shared {platform.machine()} cores and Python {platform.python_version()}."
    yield "Such machines differ twofold, so compare ratios, not times.\n"
    yield from _table(["Part", "What", "Measured", "Beside", "Target"], ())
    kept = (_DOCS / "benchmarks.md").read_text().splitlines()
    for part in dict.fromkeys(_TIMED.values()):
        if parts and part not in parts:
            yield from (line for line in kept if line.startswith(f"| {part} |"))
            continue
        for module in (name for name, title in _TIMED.items() if title == part):
            for f in importlib.import_module(f"benchmarks.{module}").figures():
                target = f.target + ("" if f.met else ": **missed**")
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
    sys.exit("**missed**" in text)


main()
