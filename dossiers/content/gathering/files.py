"""The files that are attached to a dossier's records."""

from collections.abc import Iterable

from django.db.models import QuerySet

from assets.models import Asset, Line, Unit
from dossiers.document.casework import FileEntry
from records.models import Attachment, Record, model_of


def attached(section: str, owners: Iterable[QuerySet[Record]]) -> list[FileEntry]:
    found = []
    for records in owners:
        meta = records.model._meta
        files = list(Attachment.objects.filter(about_table=meta.db_table, about_id__in=records.values("pk")))
        about = records.model.everything.in_bulk({each.about_id for each in files})
        found += [
            FileEntry(
                section=section,
                about=f"{meta.verbose_name} {about[each.about_id]}",
                name=each.name,
                sha256=each.sha256,
                size=each.size,
                note=each.note,
            )
            for each in files
        ]
    return found


def of_the_register(line: Line) -> list[FileEntry]:
    """Those of the line's design and paperwork, such as assessments, approvals and braking models."""
    found = attached("mix", [Unit.objects.filter(installations__circuit__line=line)])
    found += attached("limits", [Line.objects.filter(pk=line.pk)])
    for table in Attachment.objects.order_by("about_table").values_list("about_table", flat=True).distinct():
        model = model_of(table)
        section = {"assets": "mix", "analyses": "sheets"}.get(model._meta.app_label)
        if section and issubclass(model, Record) and model not in (Line, Asset) and hasattr(model, "line"):
            with_files = Attachment.objects.filter(about_table=table).values("about_id")
            owners = model.objects.filter(pk__in=with_files)
            on_line = [each.pk for each in owners if getattr(each, "line", None) == line]
            found += attached(section, [owners.filter(pk__in=on_line)])
    return found
