"""Exports and templates as answers to a request."""

import codecs
import io

from django.http import FileResponse, Http404

from exchange.exporting import export_file, template_file
from exchange.forms import ExportForm
from exchange.kinds import Kind, all_kinds
from exchange.lines import line_coded
from records.errors import Refused
from records.models import User
from tabular import TableError
from tabular.writing import MEDIA_TYPES


def find_kind(name: str) -> Kind:
    if name not in all_kinds():
        raise Http404
    return all_kinds()[name]


def exported(kind: Kind, form: ExportForm, user: User, *, for_spreadsheet: bool = False) -> FileResponse:
    asked = dict(form.cleaned_data)
    code, format = asked.pop("line", ""), asked.pop("format")
    try:
        content = export_file(kind, format, line=line_coded(code), user=user, **asked)
    except TableError as error:
        raise Refused(str(error)) from error
    if for_spreadsheet and format == "csv" and not content.isascii():
        content = codecs.BOM_UTF8 + content  # Without it, Excel assumes a Windows code page.
    return _download(content, kind.name, format)


def template(kind: Kind, format: str) -> FileResponse:
    if not kind.apply or format not in ("csv", "xlsx"):
        raise Http404
    return _download(template_file(kind, format), f"{kind.name}-template", format)


def _download(content: bytes, name: str, format: str) -> FileResponse:
    return FileResponse(
        io.BytesIO(content), as_attachment=True, filename=f"{name}.{format}", content_type=MEDIA_TYPES[format]
    )
