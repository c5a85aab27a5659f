"""What the register's forms have in common."""

from typing import Any

from records.framework.forms import RecordForm


def staying(form: type[RecordForm], *fields: str) -> type[RecordForm]:
    """The form, with fields that are fixed once the record exists, since other records rely on them."""

    def clean(self: Any) -> Any:
        for name in fields:
            if self.record and self.cleaned_data.get(name, getattr(self.record, name)) != getattr(
                self.record, name
            ):
                self.add_error(name, "This cannot be changed. Retire the record and add another.")
        return form.clean(self)

    return type(form)(form.__name__, (form,), {"clean": clean})  # type: ignore[misc]
