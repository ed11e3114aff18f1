"""A run or a study as a file. Everything comes from what is stored, so no plugin is needed."""

from django.conf import settings

from calculators import InputError
from calculators.errors import quoted
from thermoserver.accounts.models import User
from thermoserver.audit import staleness
from thermoserver.core import long_json
from thermoserver.core.errors import ConflictError
from thermoserver.display import run_json
from thermoserver.display.study_view import view_of
from thermoserver.reports import sheets
from thermoserver.reports.names import content_disposition as content_disposition
from thermoserver.reports.names import file_name as file_name
from thermoserver.reports.pdf import contents
from thermoserver.review import issuing
from thermoserver.runs.models import Run
from thermoserver.typesetting import fonts
from thermoserver.typesetting.pdf import typeset

MEDIA_TYPES = {
    "pdf": "application/pdf",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv; charset=utf-8",
    "json": "application/json",
}
ALWAYS_HEAVY = ("pdf", "xlsx")


def export(
    user: User, run: Run, extension: str, units: str | None = None, table: str | None = None, *, appendix: bool = False
) -> bytes:
    """`units` are by default the user's; JSON is always SI. `table` is for sheets, `appendix` for PDF."""
    if extension not in MEDIA_TYPES:
        raise InputError(f"Must be one of {', '.join(MEDIA_TYPES)}, not {quoted(extension)}.", "format")
    if (units := units or user.units) not in User.Units.values:
        raise InputError(f"Must be si or ip, not {quoted(units)}.", "units")
    if extension == "json":
        return b"".join(long_json.pieces(run_json.whole(run, user, verbatim=True)))
    if extension != "pdf" and units == "si":
        units = "stored"
    if (view := view_of(run, units)) is None:
        raise ConflictError(f"The run has no result to export: it is {run.status}.")
    outdated = staleness.notices(user, run)
    if extension == "pdf":
        report = contents.of_run(run, view, outdated, appendix=appendix, reader=user)
        return typeset(report, fonts.installed(settings.DATA_FOLDER / "fonts"))
    outdated += issuing.rejected_sources(user, run)
    if extension == "xlsx":
        return sheets.write_table_xlsx(run, view, table, outdated) if table else sheets.write_xlsx(run, view, outdated)
    return sheets.write_csv(run, view, table, outdated)
