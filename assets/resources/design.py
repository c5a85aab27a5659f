"""The pages and API of blocks, curves, cab codes and settings."""

from assets import timers
from assets.forms import staying
from assets.models import Block, CabCode, Curve, Setting, Specification
from assets.models.settings import in_words
from assets.replacing import FITTERS
from assets.resources.periods import correctable, save_or_correct
from records.framework.display import declare_tone, declare_wording
from records.framework.forms import form_for
from records.framework.resource import Action, Resource, register
from records.history.signing import why_not_its_author
from records.models import Record
from records.roles import Role

declare_tone("good", "as_specified")
declare_tone("warn", "differs")
declare_tone("bad", "extended")
declare_tone("neutral", "not_specified")
declare_wording(Setting, "name", in_words)
declare_wording(Specification, "name", in_words)


def _design(model: type[Record], slug: str, columns: list[str], *more: str, search: str = "code") -> None:
    register(
        Resource(
            model=model,
            slug=slug,
            section="Assets",
            columns=[*columns, "line"],
            filters=["line"],
            search=[search],
            empty="None yet. Add one, or import a spreadsheet under Data.",
            writers=(Role.ENGINEER,),
            form=staying(form_for(model, "line", *columns, *more, "source"), "line"),
            attachments=True,
        )
    )


_design(
    Block,
    "blocks",
    ["code", "train", "shunt", "grade_pct", "authorized_mph", "length_ft"],
    "target_mph",
    "grade_profile",
    "both_directions",
    "fleet",
)
_design(Curve, "curves", ["code", "degrees", "elevation_in", "cant_deficiency_in"], "note")
_design(
    CabCode,
    "cab-codes",
    ["code_ppm", "aspect", "passenger_mph", "freight_mph", "overspeed_mph"],
    search="aspect",
)
register(
    Resource(
        model=Setting,
        slug="settings",
        intro="To record a new value, use “Change a setting” on the asset. Edit a row only to correct it.",
        columns=["name", "asset", "value", "start", "end", "note"],
        rows=lambda: Setting.objects.select_related("asset__line").order_by("-end", "id"),
        rows_are_steady=True,
        filters=["asset", "name"],
        writers=FITTERS,
        form=correctable(form_for(Setting, "asset", "name", "value", "start", "end", "note", "source")),
        save=save_or_correct,
        parent="asset",
    )
)
register(
    Resource(
        model=Specification,
        slug="specifications",
        intro="A lower value counts at once. A higher one counts when a second person has approved it.",
        columns=["name", "asset", "value", "approved_at", "source"],
        rows=lambda: Specification.objects.select_related("asset__line"),
        rows_are_steady=True,
        filters=["asset"],
        adders=(Role.ENGINEER,),
        form=form_for(Specification, "asset", "name", "value", "source"),
        attachments=True,
        actions=[
            Action(
                name="approve",
                label="Approve",
                run=timers.approve_specification,
                roles=timers.APPROVERS,
                signed=True,
                barred=why_not_its_author,
                offered=lambda specification: not specification.approved_at,
            )
        ],
    )
)
