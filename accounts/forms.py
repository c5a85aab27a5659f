"""The forms of accounts."""

from typing import Any

from django import forms
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.password_validation import validate_password

from accounts.administration import AUDITOR_LASTS
from accounts.passwords import can_mail
from records.errors import LockedOut
from records.framework.forms import Form, RecordForm
from records.models import User
from records.roles import Role


def _new_password(label: str, **options: Any) -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": "new-password"})
    return forms.CharField(label=label, strip=False, widget=widget, **options)


def _present_password(label: str) -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": "current-password"})
    return forms.CharField(label=label, strip=False, widget=widget)


class AccountForm(RecordForm):
    roles = forms.MultipleChoiceField(choices=Role.choices, widget=forms.SelectMultiple({"size": len(Role)}))
    first_password = _new_password(
        "First password",
        required=False,
        validators=[validate_password],
        help_text="Leave it blank to e-mail a link instead, so that only its holder ever knows the password.",
    )

    class Meta:
        model = User
        fields = ["username", "name", "email", "roles", "expires_at"]
        help_texts = {
            "expires_at": f"In UTC. Blank means never, or for an auditor, in {AUDITOR_LASTS.days} days."
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        # Whoever could reset a password could sign in its holder's name.
        if self.record:
            del self.fields["first_password"]
        elif not can_mail():
            self.fields["first_password"].required = True
            self.fields["first_password"].help_text = "Its holder must change it before signing anything."
        # Someone who is in no group at the provider has none.
        self.fields["roles"].required = not (self.record and self.record.uses_provider)


class SignInForm(AuthenticationForm):
    def get_invalid_login_error(self) -> forms.ValidationError:
        if getattr(self.request, "axes_locked_out", False):
            return forms.ValidationError(str(LockedOut()))
        return forms.ValidationError("The name or the password is wrong, or the account's access has ended.")


class CodeForm(Form):
    code = forms.CharField(
        max_length=40,
        help_text="The six digits in your authenticator app, or one of your recovery codes.",
        widget=forms.TextInput({"autocomplete": "one-time-code", "autofocus": True}),
    )


class ForgotForm(Form):
    name = forms.CharField(label="Username or e-mail address", max_length=254)


class NewPasswordForm(Form):
    new_password1 = _new_password(
        "New password", validators=[validate_password], help_text="12 characters or more."
    )
    new_password2 = _new_password("The same again")

    def clean_new_password2(self) -> None:
        if self.cleaned_data.get("new_password1") not in (None, self.cleaned_data["new_password2"]):
            raise forms.ValidationError("The two passwords differ.")


class ChangePasswordForm(NewPasswordForm):
    old_password = _present_password("Present password")
    field_order = ["old_password"]

    def clean_new_password1(self) -> str:
        if self.cleaned_data["new_password1"] == self.cleaned_data.get("old_password"):
            raise forms.ValidationError("That is the present password. Choose another.")
        return str(self.cleaned_data["new_password1"])


class FirstAdministratorForm(NewPasswordForm, RecordForm):
    field_order = ["username", "name", "email"]

    class Meta:
        model = User
        fields = ["username", "name", "email"]
        widgets = {"username": forms.TextInput({"autocomplete": "username"})}


class ProvedForm(Form):
    """For what a passer-by at an open session must not be able to do."""

    password = _present_password("Your password")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        password = self.fields.pop("password")
        if not (self.user and self.user.uses_provider):
            self.fields["password"] = password  # Last on the page.


class AddressForm(ProvedForm):
    email = forms.EmailField(
        label="E-mail", required=False, max_length=254, help_text="Notices and password links go here."
    )


class EnrolForm(ProvedForm):
    code = forms.CharField(
        label="The app's six digits",
        max_length=40,
        widget=forms.TextInput({"autocomplete": "one-time-code", "inputmode": "numeric"}),
    )


class TokenForm(ProvedForm):
    name = forms.CharField(max_length=100, help_text="What will use it.")
    days = forms.IntegerField(label="Lasts (days)", min_value=1, initial=30)
    can_write = forms.BooleanField(
        label="May change records",
        required=False,
        help_text="As far as your roles allow. Otherwise it only reads.",
    )
