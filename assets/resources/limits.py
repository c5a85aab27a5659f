"""The pages and API of an agency's own limits."""

from typing import cast

from django import forms

from assets.limits import approve, limits
from assets.models import LimitSetting
from records.framework.display import declare_keys
from records.framework.forms import RecordForm
from records.framework.resource import Action, Resource, Value, register
from records.history.acts import Act
from records.history.signing import authors_of
from records.models import User
from records.roles import Role


def _choices() -> list[tuple[str, str]]:
    named = [(limit.name, f"{limit.label} ({limit.unit})") for limit in limits().values()]
    return sorted(named, key=lambda choice: choice[1])


class LimitForm(RecordForm):
    name = forms.ChoiceField(label="Limit", choices=_choices)

    class Meta:
        model = LimitSetting
        fields = ["name", "line", "value", "reason"]


def _save(act: Act, form: LimitForm) -> LimitSetting:
    limits()[form.instance.name].refuse_if_out_of_range(form.instance.value)
    return cast(LimitSetting, form.save())


def _label(setting: LimitSetting) -> str:
    return limits()[setting.name].label if setting.name in limits() else str(setting)


def _in_words(setting: LimitSetting) -> str:
    return (
        limits()[setting.name].in_words(setting.value) if setting.name in limits() else f"{setting.value:g}"
    )


def _default(setting: LimitSetting) -> str:
    limit = limits().get(setting.name)
    return f"{limit.in_words(limit.default)}. {limit.reason}" if limit else ""


def _why_not(user: User, setting: LimitSetting) -> str | None:
    return (
        "You proposed this value, so someone else must approve it."
        if user.pk in authors_of(setting)
        else None
    )


register(
    Resource(
        model=LimitSetting,
        slug="limit-settings",
        title="Agency limits",
        section="Settings",
        intro="A value counts once a second person approves it, and until a later one is approved. "
        "Checks and limits lists each default with its reason.",
        empty="None yet, so every check uses Railcase's defaults.",
        columns=["limit", "amount", "line", "status", "approved_at", "reason"],
        facts=["limit", "amount", "line", "status", "approved_at", "reason", "default"],
        values=[
            Value("limit", "Limit", get=_label),
            Value("amount", "Value", get=_in_words),
            Value("default", "Railcase's default", get=_default),
            Value("status", "Status", "status", lambda each: "approved" if each.approved_at else "proposed"),
        ],
        hidden=["pin_key"],
        filters=["line"],
        writers=(Role.ENGINEER, Role.SAFETY),
        form=LimitForm,
        save=_save,
        locked=lambda each: "It is approved. Propose another value instead." if each.approved_at else None,
        attachments=True,
        actions=[
            Action(
                name="approve",
                label="Approve",
                help="Every check that used the earlier value is run again.",
                run=approve,
                roles=(Role.SAFETY,),
                signed=True,
                offered=lambda each: not each.approved_at,
                barred=_why_not,
            )
        ],
    )
)

declare_keys(LimitSetting, "name")
