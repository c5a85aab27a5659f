"""Gathers curves, the codes sent over them, and approved cant deficiencies."""

from analyses.gathering import Gathered
from analyses.gathering.vehicles import (
    add_codes,
    fleets_of,
    is_freight,
    read_settings,
    values_of,
)
from analyses.methods.inputs import CantInputs
from analyses.models import CantApproval, CurveCode
from assets.models import Curve, Line
from calculations.curves import MOST_DEFICIENCY_ON_ANY_TRACK_IN, STANDARD_DEFICIENCY_IN
from records.errors import Refused
from records.evidence.snapshots import all_of


def gather(line: Line) -> Gathered:
    if not (rows := list(Curve.objects.filter(line=line))):
        raise Refused(f"{line.code} has no curves. Add them, or use `import curves FILE --line {line.code}`.")
    found = Gathered({"curves": [], "fleets": []}, [], members=[all_of(Curve, rows, line=line)])
    uses = list(CurveCode.objects.filter(curve__line=line).select_related("cab_code"))
    for curve in rows:
        own = [use for use in uses if use.curve_id == curve.pk]
        sent = [
            {"direction": u.direction, "code_ppm": None if u.cab_code.retired else u.cab_code.code_ppm}
            | {"track_class": u.track_class}
            for u in own
        ]
        geometry = values_of(curve, "degrees", "elevation_in", "cant_deficiency_in")
        found.inputs["curves"].append({"name": curve.code, "sent": sent, **geometry})
        found.subjects.append((curve, [curve, all_of(CurveCode, own, curve=curve)]))
    for fleet in fleets_of(line, found):
        approvals = list(CantApproval.objects.filter(fleet=fleet))
        found.shared.append(all_of(CantApproval, approvals, fleet=fleet))
        freight = is_freight(read_settings(fleet, found.shared, found))
        found.inputs["fleets"].append(_approved(fleet.code, freight, approvals))
    add_codes(line, found)
    return found


def _approved(fleet: str, freight: bool, approvals: list[CantApproval]) -> CantInputs:
    anywhere = STANDARD_DEFICIENCY_IN
    by_curve: dict[str, float] = {}
    for approval in approvals:
        if not approval.confirmed:
            continue
        anywhere = max(anywhere, min(approval.cant_deficiency_in, MOST_DEFICIENCY_ON_ANY_TRACK_IN))
        for name in filter(None, map(str.strip, (approval.curves or "").split(";"))):
            by_curve[name] = max(by_curve.get(name, 0), approval.cant_deficiency_in)
    return CantInputs(fleet=fleet, freight=freight, approved_in=anywhere, by_curve=by_curve)
