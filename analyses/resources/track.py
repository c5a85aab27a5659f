"""Codes over curves, cant approvals, change points, speed sections and timetables."""

from analyses.approvals import confirm_cant, withdraw
from analyses.models import CantApproval, ChangePoint, CurveCode, Section, Timetable
from assets.models import Block, Curve
from records.framework import extensions
from records.framework.forms import form_for
from records.framework.resource import Action, Resource, register
from records.history.signing import why_not_its_author
from records.pages.access import SignedInRequest
from records.roles import Role

ENGINEERS = (Role.ENGINEER,)
_TIMES = ("acceleration_mphps", "braking_mphps", "train_length_ft", "run_time_s", "headway_s")
_SECTION = ("line", "sequence", "length_ft", "speed_mph", "dwell_s", "block")

register(
    Resource(
        model=CurveCode,
        slug="curve-codes",
        title="Codes over curves",
        columns=["label", "curve", "cab_code", "track_class"],
        filters=["curve"],
        parent="curve",
        writers=ENGINEERS,
        empty="None yet. Add the code sent in each direction.",
        form=form_for(CurveCode, "curve", "direction", "cab_code", "track_class", "source"),
    )
)
register(
    Resource(
        model=CantApproval,
        slug="cant-approvals",
        columns=["label", "fleet", "reference", "confirmed"],
        filters=["fleet"],
        writers=ENGINEERS,
        attachments=True,
        empty="None. The fleet runs at up to 3 in.",
        form=form_for(CantApproval, "fleet", "cant_deficiency_in", "reference", "curves"),
        locked=lambda approval: "It is confirmed, and can only be withdrawn." if approval.confirmed else None,
        actions=[
            Action(
                name="confirm",
                label="Confirm",
                run=confirm_cant,
                roles=(Role.SAFETY,),
                signed=True,
                barred=why_not_its_author,
                offered=lambda approval: not approval.confirmed,
            ),
            Action(
                name="withdraw",
                label="Withdraw",
                run=withdraw,
                roles=(Role.SAFETY,),
                signed=True,
                barred=why_not_its_author,
            ),
        ],
    )
)
register(
    Resource(
        model=ChangePoint,
        slug="change-points",
        columns=["label", "block", "timer"],
        filters=["block"],
        parent="block",
        writers=ENGINEERS,
        form=form_for(ChangePoint, "block", "timer"),
        empty="None. The downgrade is sent at once.",
    )
)
register(
    Resource(
        model=Section,
        slug="sections",
        columns=["label", *_SECTION],
        filters=["line"],
        writers=ENGINEERS,
        form=form_for(Section, "code", *_SECTION),
        empty="None yet. Add the line's speeds and stops in order.",
    )
)
register(
    Resource(
        model=Timetable,
        slug="timetables",
        section="Analyses",
        columns=["label", "line", *_TIMES[3:]],
        writers=ENGINEERS,
        form=form_for(Timetable, "line", *_TIMES),
        filters=["line"],
        empty="None yet. The schedule analysis needs one for the line.",
    )
)


@extensions.panel(Curve, "Codes sent", order=20)
def codes_panel(request: SignedInRequest, curve: Curve) -> str:
    return extensions.related(request, "curve-codes", add=True, curve=curve)


@extensions.panel(Block, "Time code change point", order=60)
def change_point_panel(request: SignedInRequest, block: Block) -> str:
    return extensions.related(request, "change-points", add=True, block=block)


@extensions.panel(Timetable, "Speeds and stops")
def sections_panel(request: SignedInRequest, timetable: Timetable) -> str:
    return extensions.related(request, "sections", add=True, line=timetable.line)
