"""The pages and API by which administrators manage accounts."""

from typing import Any

from django import forms
from django.contrib.auth.password_validation import validate_password

from records import shell
from records.acts import Act
from records.errors import Forbidden
from records.forms import RecordForm
from records.models import User
from records.resource import Resource, Value, register
from records.roles import EVERYONE, Role

ADMINISTRATOR = (Role.ADMINISTRATOR,)


class AccountForm(RecordForm):
    roles = forms.MultipleChoiceField(choices=Role.choices)
    first_password = forms.CharField(
        strip=False,
        validators=[validate_password],
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
        help_text="Its holder should change this before signing anything.",
    )

    class Meta:
        model = User
        fields = ["username", "name", "email", "roles", "expires_at"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        # Whoever could reset a password could sign in its holder's name.
        if self.record:
            del self.fields["first_password"]


def save(act: Act, form: AccountForm) -> User:
    if form.record is None:
        form.instance.set_password(form.cleaned_data["first_password"])
    elif form.record == act.user and "roles" in form.changed_data:
        raise Forbidden("Another administrator must change your roles.")
    return form.save()


ACCOUNTS = register(
    Resource(
        model=User,
        slug="accounts",
        section="Settings",
        columns=["username", "name", "roles", "expires_at"],
        values=[Value("is_active", "Can sign in", "flag")],
        search=["username", "name"],
        readers=(Role.ADMINISTRATOR, Role.AUDITOR),
        writers=ADMINISTRATOR,
        form=AccountForm,
        save=save,
    )
)
shell.menu("Settings", "Change my password", "password", roles=EVERYONE)


@shell.card(*ADMINISTRATOR)
def unused(request: Any) -> shell.Work:
    found = User.objects.filter(last_login=None, retired=False)
    items = [shell.Link(str(user), user.get_absolute_url()) for user in found[:5]]
    return shell.Work("Accounts never used", found.count(), ACCOUNTS.url(), items, "neutral")
