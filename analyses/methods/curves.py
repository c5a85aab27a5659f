"""The codes sent over each curve against the speed that the curve allows."""

import math

from analyses.methods import Files, Json
from analyses.methods.inputs import CantInputs, CurveInputs
from analyses.methods.sheets import Sheet, Table, danger, shown, worst_in_words
from analyses.methods.vehicles import codes_of, verdict
from analyses.methods.words import noun
from calculations.checks import BadInput
from calculations.codes import Code
from calculations.curves import CODE_COLUMNS, STANDARD_DEFICIENCY_IN, Curve, code_row, curve_row
from drawing import BAD, Axis, Bar, bar_chart

COLUMNS = ("curve", "vmax_mph", "cant_deficiency_in", "sent", "verdict", *CODE_COLUMNS, "allowed_mph")
_GEOMETRY = ("degrees", "elevation_in", "cant_deficiency_in")
WORKING = (
    "V = √((elevation + cant deficiency) / (0.0007 × degrees)), from 49 CFR 213.57. It is judged unrounded, "
    "and shown rounded down.",
    "The cant deficiency is the lesser of the curve's and the lowest approved for any vehicle type of that "
    "kind. Without an approval it is 3 in. A code must be safe for both its passenger and its freight "
    "speed.",
    "Elevation counts up to 7 in, or 8 in on Class 1 and 2 track, and more than that fails. The class of "
    "track caps the speed (213.9). A cant deficiency over 5 in counts only on the curves that its approval "
    "names.",
)


def compute(inputs: Json, files: Files) -> Json:
    codes = codes_of(inputs)
    return {"rows": [_row(curve, codes, inputs["fleets"]) for curve in inputs["curves"]]}


def _approved_in(fleets: list[CantInputs], curve: str, freight: bool) -> float:
    """The lowest approval on this curve among the vehicle types of one kind."""
    own = [
        max(f["approved_in"], f.get("by_curve", {}).get(curve, 0)) for f in fleets if f["freight"] is freight
    ]
    return min(own, default=STANDARD_DEFICIENCY_IN)


def _curve(given: CurveInputs, track_class: int | None) -> Curve:
    degrees, elevation, deficiency = given["degrees"], given["elevation_in"], given["cant_deficiency_in"]
    if degrees is None or elevation is None or deficiency is None:
        missing = [noun(name) for name in _GEOMETRY if given.get(name) is None]
        raise BadInput(f"Not on record: {', '.join(missing)}.")
    return Curve(given["name"], degrees, elevation, deficiency, track_class)


def _lowest_class(given: CurveInputs) -> int | None:
    return min(filter(None, (use.get("track_class") for use in given["sent"])), default=None)


def _row(given: CurveInputs, codes: list[Code], fleets: list[CantInputs]) -> Json:
    by_rate = {code.code_ppm: code for code in codes}
    sent = [(use, None if use["code_ppm"] is None else by_rate.get(use["code_ppm"])) for use in given["sent"]]
    row: Json = dict.fromkeys(COLUMNS) | {
        "curve": given["name"],
        "sent": [f"{code or 'retired code'} ({use['direction']})" for use, code in sent],
    }
    try:
        curve = _curve(given, _lowest_class(given))
    except BadInput as error:
        return row | {"verdict": "unknown", "summary": str(error), "note": str(error), "lacking": "covers"}
    passenger_in, freight_in = (_approved_in(fleets, curve.name, freight) for freight in (False, True))
    faults, excess = [curve.elevation_fault], 0.0
    for use, code in sent:
        track = _curve(given, use.get("track_class") or curve.track_class)
        limits = track.allowed_mph(passenger_in), track.allowed_mph(freight_in, freight=True)
        faults.append(track.elevation_fault)
        if code and not code.safe_for(*limits):
            faults.append(f"Code {code} ({use['direction']}) is too fast.")
            excess = max(excess, code.speed() - limits[0], code.speed(freight=True) - limits[1])
    faults = list(dict.fromkeys(filter(None, faults)))
    doubts = [] if sent and all(code for _, code in sent) else ["The code sent over it is not on record."]
    allowed = f"It allows {shown('allowed_mph', float(curve.allowed_mph(passenger_in)))} mph"
    if any(code.freight_mph for code in codes):
        allowed += f", or {shown('allowed_mph', float(curve.allowed_mph(freight_in, True)))} mph for freight"
    return {
        **row,
        **curve_row(curve, passenger_in),
        **code_row(curve, codes, passenger_in, freight_in),
        "verdict": verdict(bool(faults), doubts),
        "summary": " ".join([*faults, f"{allowed}.", *curve.cautions(passenger_in), *doubts]),
        "sent_mph": max((code.speed() for _, code in sent if code), default=None),
        "size": math.ceil(excess * 10) / 10 or None,
        "lacking": "covers" if doubts else None,
    }


def sheet(inputs: Json, results: Json) -> Sheet:
    rows = sorted(results["rows"], key=danger)
    bars = [
        Bar(
            r["curve"],
            [r["sent_mph"]] if r.get("sent_mph") else [],
            limit=r.get("allowed_mph", r["vmax_mph"]),
        )
        for r in rows
    ]
    chart = bar_chart(
        "Codes over curves",
        "The passenger speed sent over each curve.",
        bars,
        Axis("Speed sent (mph)"),
        limit_label="Curve speed",
        over=BAD,
    )
    curves = [{**c, "curve": c["name"], "track_class": _lowest_class(c)} for c in inputs["curves"]]
    fleets = [
        fleet
        | {"named_curves": [f"{name}: {inches:g} in" for name, inches in fleet.get("by_curve", {}).items()]}
        for fleet in inputs["fleets"]
    ]
    tables = [
        Table("Results", rows, ("curve", "verdict", "sent", "summary")),
        Table("The best code, and what would gain the next", rows, ("curve", *CODE_COLUMNS[1:])),
        Table("Curves", curves, ("curve", *_GEOMETRY, "track_class"), inputs=True),
        Table("Vehicle types", fleets, ("fleet", "freight", "approved_in", "named_curves"), inputs=True),
        Table(
            "Cab codes", inputs["codes"], ("code_ppm", "aspect", "passenger_mph", "freight_mph"), inputs=True
        ),
    ]
    warnings = []
    if unclassed := sum(curve["track_class"] is None for curve in curves):
        warnings.append(
            f"Curves with no class of track on record: {unclassed:,}. Each is held only to the speed of the "
            "highest class that its elevation permits."
        )
    return Sheet(WORKING, [chart], tables, warnings, worst_in_words(rows, "curve", "curves"))
