"""What comes with any change: the version seen, the reason and, to sign, the password."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any

from django import forms

from records.errors import Invalid
from records.framework.forms import Form
from records.framework.resource import Action
from records.history import signing
from records.history.acts import Act, acting
from records.models import User
from records.signed_in import SignedInRequest


class Intent(Form):
    version = forms.IntegerField(required=False, widget=forms.HiddenInput)
    why = forms.CharField(label="Reason", max_length=2000, help_text="Kept in the history.")
    password = forms.CharField(
        label="Your password",
        strip=False,
        help_text="Entering it signs this in your name.",
        widget=forms.PasswordInput({"autocomplete": "current-password"}),
    )

    def __init__(self, *args: Any, record: Any = None, action: Action | None = None, **kwargs: Any) -> None:
        super().__init__(*args, initial={"version": record and record.version}, **kwargs)
        self.notes: list[str] = []
        self.signed = bool(action and action.signed)
        self.fields["why"].required = (action.signed or action.needs_reason) if action else bool(record)
        self.label = (action.usual_reason or action.label) if action else "Added"
        if action and action.usual_reason:
            self.fields["why"].required = False
            self.fields["why"].help_text = f"Kept in the history. Blank means “{action.usual_reason}”."
        if not self.signed or (self.user and self.user.uses_provider):
            del self.fields["password"]

    def act(self, request: SignedInRequest) -> AbstractContextManager[Act]:
        if not self.is_valid():
            raise Invalid(self)
        if self.signed:
            signing.confirm(request, self.cleaned_data.get("password", ""))
        return self._acting(request.user)

    @contextmanager
    def _acting(self, user: User) -> Iterator[Act]:
        with acting(user, self.cleaned_data["why"] or self.label, signed=self.signed) as act:
            self.notes = act.notes
            yield act
