"""A run's results as a file."""

import re
from io import BytesIO

from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.urls import path

from analyses.control_lines import pages as control_line_pages
from analyses.methods import method_of
from analyses.methods.sheets import Sheet, danger
from analyses.methods.words import plain
from analyses.models import Run
from analyses.sheets import sheet_of, status_word
from records.errors import Refused
from records.pages.access import allow
from records.roles import EVERYONE
from records.signed_in import SignedInRequest
from tabular.writing import write_table, write_workbook

# A worksheet's name has at most 31 characters, and none of these.
_NOT_IN_A_NAME = re.compile(r"[\[\]:*?/\\']")


@allow(*EVERYONE)
def download(request: SignedInRequest, pk: int) -> FileResponse:
    """The CSV has the fields that `analyze` prints. The workbook has every table of the sheet."""
    run, form, out = get_object_or_404(Run, pk=pk), request.GET.get("format", "csv"), BytesIO()
    if form == "xlsx":
        _write_sheet(out, run, sheet_of(run))
    elif form != "csv":
        raise Refused("A run can be downloaded as csv or xlsx.")
    elif run.what_if and (compared := run.results.get("scenarios")):
        write_table(out, list(compared[0]), compared, form)
    else:
        write_table(out, method_of(run.service).COLUMNS, sorted(run.results["rows"], key=danger), form)
    out.seek(0)
    return FileResponse(out, as_attachment=True, filename=f"{run.service}-run-{run.pk}.{form}")


def _write_sheet(out: BytesIO, run: Run, sheet: Sheet) -> None:
    status = status_word(run, bool(run.evidence and run.evidence.current))
    lines = [*sheet.warnings, f"Status: {status}. {run.summary}", *sheet.answers, *sheet.working]
    tabs: dict[str, tuple[list[str], list[dict[str, object]]]] = {
        "Summary": ([str(run)], [{str(run): line} for line in lines])
    }
    for number, table in enumerate(filter(lambda table: table.rows, sheet.tables), 1):
        rows: list[dict[str, object]] = [
            {
                heading: row[name] if type(row.get(name)) in (int, float) else plain(text)
                for name, heading, text in zip(table.columns, table.headings, cells, strict=True)
            }
            for row, cells in zip(table.rows, table.cells, strict=True)
        ]
        tabs[f"{number} {_NOT_IN_A_NAME.sub('', table.title)}"[:31]] = (table.headings, rows)
    write_workbook(out, tabs)


urlpatterns = [
    path("runs/<int:pk>/download/", download, name="runs-download"),
    *control_line_pages.urlpatterns,
]
