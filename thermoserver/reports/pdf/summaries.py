"""Of the tables that sum up a study's cases, the part that stands before the appendix."""

from dataclasses import replace

from thermoserver.display.result import ColumnView, TableView
from thermoserver.display.study_view import StudyView


def excerpt(table: TableView, view: StudyView) -> TableView:
    """Where its rows are values, only the leading ones that vary. The table itself if that leaves nothing out."""
    names = table.columns[0].keys
    varying = {name for name in view.leading if (span := view.range_of(name)) and span.lowest}
    if not (rows := [row for row, name in enumerate(names) if name in varying]):
        rows = [row for row, name in enumerate(names) if name in view.leading]
    if len(rows) in (0, table.length):
        return table
    short = replace(table, columns=[_rows_of(column, rows) for column in table.columns])
    return _without_errors(short) if table.name == "percentiles" else short


def _rows_of(column: ColumnView, rows: list[int]) -> ColumnView:
    return replace(column, cells=[column.cells[row] for row in rows], keys=())


def _without_errors(percentiles: TableView) -> TableView:
    """The answer has its sampling error beside it."""
    columns = [
        column
        for column in percentiles.columns
        if not column.name.endswith("_error") and (column.name != "missing" or any(column.cells))
    ]
    return replace(percentiles, columns=columns, note=percentiles.note.partition(" ± ")[0])
