"""The form and action that change a setting, or take an asset out of service."""

from datetime import datetime
from typing import cast

from django import forms
from django.core.exceptions import ValidationError
from django.utils import timezone

from assets.models import Asset
from assets.models.settings import in_words, tidy_value
from assets.replacing import FITTERS
from assets.setting_names import Offer, offers, understood
from assets.settings import change_setting
from records.errors import Refused
from records.framework.forms import Form, MomentField
from records.framework.resource import Action
from records.history.acts import Act

ANOTHER = "Another setting"


class SettingMenu(forms.Select):
    """Each choice tells the page its unit, and whether it takes a value."""

    def __init__(self, offered: list[Offer]) -> None:
        super().__init__(choices=[*((each.name, str(each)) for each in offered), (ANOTHER, ANOTHER)])
        self.offered = {each.name: each for each in offered}

    def create_option(self, name: str, value: str, *args: object, **kwargs: object) -> dict[str, object]:
        option = super().create_option(name, value, *args, **kwargs)  # type: ignore[arg-type]
        if offer := self.offered.get(value):
            option["attrs"] |= {"data-unit": offer.unit, "data-valueless": not offer.takes_value}
        return option


class SettingChange(Form):
    name = forms.CharField(label="Setting", max_length=60)
    new_name = forms.CharField(
        label="Name of the other setting",
        max_length=55,
        required=False,
        help_text="Give its unit with the value, as in 2100 Hz.",
    )
    value = forms.CharField(label="New value", max_length=100, required=False)
    note = forms.CharField(max_length=300, required=False)
    at = MomentField(label="Changed", required=False, help_text="Blank means now.")

    class Media:
        js = ["assets/setting_change.js"]

    def visible_fields(self) -> list[forms.BoundField]:
        """The page offers a menu. A program may name any setting."""
        self.fields["name"].widget = SettingMenu(offers([cast(Asset, self.record)])[self.record.pk])
        return super().visible_fields()


def _change(
    act: Act, asset: Asset, name: str, new_name: str, value: str, at: datetime | None, note: str
) -> None:
    if name == ANOTHER and not new_name:
        raise Refused("Name the other setting.", field="new_name")
    name, value = understood(asset, new_name if name == ANOTHER else name, value)
    try:
        tidy_value(name, value)
    except ValidationError as error:
        raise Refused(error.messages[0].replace(name, in_words(name), 1), field="value") from error
    change_setting(act, asset, name, value, at or timezone.now(), note)


CHANGE_SETTING = Action(
    name="change-setting",
    label="Change a setting",
    help="A new value calls for a retest. You can also take it out of service here, or put it back.",
    run=_change,
    roles=FITTERS,
    form=SettingChange,
    needs_version=False,
)
