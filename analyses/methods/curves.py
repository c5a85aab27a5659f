"""The codes sent over each curve against the speed that the curve allows."""

from analyses.methods import Files, Json
from analyses.methods.sheets import Sheet, Table
from analyses.methods.vehicles import codes_of, verdict
from calculations.checks import BadInput
from calculations.codes import Code
from calculations.curves import CODE_COLUMNS, STANDARD_DEFICIENCY_IN, Curve, code_row, curve_row
from drawing import Axis, Bar, bar_chart

COLUMNS = ("curve", "vmax_mph", "cant_deficiency_in", "sent", "verdict", *CODE_COLUMNS)
_GEOMETRY = ("degrees", "elevation_in", "cant_deficiency_in")
WORKING = (
    "V = √((elevation + cant deficiency) / (0.0007 × degrees)), from 49 CFR 213.57, judged unrounded.",
    "The cant deficiency is the lesser of the curve's and the lowest approved for any vehicle type of that "
    "kind. Without an approval it is 3 in. A code must be safe for both its passenger and its freight "
    "speed.",
)


def compute(inputs: Json, files: Files) -> Json:
    passenger, freight = (
        min(
            (f["approved_in"] for f in inputs["fleets"] if f["freight"] is kind),
            default=STANDARD_DEFICIENCY_IN,
        )
        for kind in (False, True)
    )
    codes = codes_of(inputs)
    return {"rows": [_row(curve, codes, passenger, freight) for curve in inputs["curves"]]}


def _row(given: Json, codes: list[Code], passenger_in: float, freight_in: float) -> Json:
    by_rate = {code.code_ppm: code for code in codes}
    sent = [(use["direction"], by_rate.get(use["code_ppm"])) for use in given["sent"]]
    row = dict.fromkeys(COLUMNS) | {
        "curve": given["name"],
        "sent": [f"{code or 'retired code'} ({way})" for way, code in sent],
    }
    try:
        if missing := [name for name in _GEOMETRY if given[name] is None]:
            raise BadInput(f"Not on record: {', '.join(missing)}.")
        curve = Curve(given["name"], *(given[name] for name in _GEOMETRY))
    except BadInput as error:
        return row | {"verdict": "unknown", "summary": str(error), "note": str(error)}
    limits = curve.vmax_mph(passenger_in), curve.vmax_mph(freight_in)
    faults = [
        f"Code {code} ({way}) is too fast." for way, code in sent if code and not code.safe_for(*limits)
    ]
    doubts = [] if sent and all(code for _, code in sent) else ["The code sent over it is not on record."]
    freight = f", or {limits[1]:.2f} for freight" if any(code.freight_mph for code in codes) else ""
    allowed = f"It allows {limits[0]:.2f} mph{freight}."
    return (
        row
        | curve_row(curve, passenger_in)
        | code_row(curve, codes, passenger_in, freight_in)
        | {"verdict": verdict(bool(faults), doubts), "summary": " ".join([*faults, allowed, *doubts])}
        | {"sent_mph": max((code.speed() for _, code in sent if code), default=None)}
    )


def sheet(inputs: Json, results: Json) -> Sheet:
    rows = results["rows"]
    bars = [Bar(r["curve"], [r["sent_mph"]] if r.get("sent_mph") else [], limit=r["vmax_mph"]) for r in rows]
    chart = bar_chart(
        "Codes over curves",
        "The passenger speed sent over each curve.",
        bars,
        Axis("Speed sent (mph)"),
        limit_label="Curve speed",
    )
    tables = [
        Table("Results", rows, ("curve", "sent", "verdict", "summary")),
        Table("The best code, and what would gain the next", rows, ("curve", *CODE_COLUMNS[1:])),
        Table("Curves", inputs["curves"], ("name", *_GEOMETRY)),
        Table("Vehicle types", inputs["fleets"], ("fleet", "freight", "approved_in")),
        Table("Cab codes", inputs["codes"], ("code_ppm", "aspect", "passenger_mph", "freight_mph")),
    ]
    return Sheet(WORKING, [chart], tables)
