"""The base of forms whose links must stay on one line."""

from typing import Any

from records.forms import RecordForm


class OneLineForm(RecordForm):
    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        super().clean()
        line = data.get("line") or getattr(data.get("system"), "line", None)
        for link in self.instance._meta.many_to_many:
            strangers = [str(each) for each in data.get(link.name, ()) if line and each.line_id != line.pk]
            if strangers:
                self.add_error(link.name, f"Not on {line}: {', '.join(strangers)}.")
        return data
