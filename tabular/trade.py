"""What signal departments call things, and the sizes that those things come in."""

_ABBREVIATED = {
    "center": "centre ctr",
    "circuit": "ckt cct circ",
    "deficiency": "def",
    "description": "desc descr",
    "distance": "dist",
    "elevation": "elev",
    "frequency": "freq",
    "identifier": "id ident",
    "initial": "init",
    "length": "len lgth lngth",
    "level": "lvl lev",
    "location": "loc locn",
    "manufacturer": "mfr mfg mfgr manuf maker make vendor",
    "mid": "middle",
    "module": "mod",
    "neighbor": "neighbour neighbors neighbours",
    "number": "no num nbr",
    "power": "pwr",
    "probability": "prob likelihood",
    "procedure": "proc",
    "rx": "receiver receive rcvr rcv recv rec",
    "serial": "sn ser",
    "severity": "sev",
    "speed": "spd",
    "station": "sta stn stationing chainage",
    "track": "trk",
    "tx": "transmitter transmit xmtr xmit",
}
WORDS = {short: word for word, shorts in _ABBREVIATED.items() for short in shorts.split()}

# Other headers for a field, in whichever table it appears. The order of their words does not matter.
SYNONYMS = {
    name: headers.split(", ")
    for name, headers in {
        "authorized_mph": "authorized speed, authorised speed, speed limit, mas",
        "cant_deficiency_in": "unbalance, underbalance",
        "carrier_hz": "frequency, carrier frequency, track frequency",
        "circuit": "track circuit, tc",
        "code_ppm": "code rate, cab code",
        "degrees": "degree of curve, degree of curvature, curvature",
        "distance_ft": "stopping distance, stop distance, braking distance",
        "elevation_in": "superelevation, super elevation",
        "entry_mph": "entry speed",
        "final_mph": "final speed, end speed",
        "grade_pct": "gradient",
        "initial_mph": "initial speed, start speed",
        "left": "left neighbor, left circuit",
        "length_ft": "circuit length, block length",
        "location": "room, tcr, train control room, relay room, signal house, bungalow",
        "model": "model number",
        "note": "notes, remarks, remark, comments, comment",
        "performed": "test date, date tested, tested on, date of test",
        "power_pct": "power level, tx power, power setting",
        "probability": "initial probability",
        "receiver_v": "rx level, rx voltage",
        "resistance_ohm": "insulation resistance, insulation, megger",
        "result": "pass fail, p f, test result, outcome",
        "right": "right neighbor, right circuit",
        "risk": "hri, rac, risk index, hazard risk index, risk code, risk assessment code, initial risk",
        "serial": "serial number",
        "target_mph": "target speed",
        "tester": "tested by, technician, tech, maintainer, inspector, inspected by, performed by, initials",
        "track": "track number",
    }.items()
}

# Text in these fields names someone or something, so that "N/A" there is no name.
NAMING = frozenset(["assignee", "category", "external_id", "fleet", "owner"])

# These are often whole numbers, which data frames write as 135.0.
NUMBERED = frozenset(["asset", "car", "circuit", "serial", "track", "train"])

# Under one of these, "Severity" or "Receiver" is another quantity than the field of that name.
_QUALIFYING = (
    "after allowed baseline current expected final former limit limits max maximum min minimum mitigated "
    "nominal old planned post previous prior proposed required residual revised spec target tolerance"
)
QUALIFIERS = frozenset(_QUALIFYING.split())

# Outside these, a value is more likely a slip or another unit than a fact, and is named in a warning.
_SPEED = (0, 160)
USUAL_RANGES: dict[str, tuple[float, float]] = {
    "authorized_mph": _SPEED,
    "cant_deficiency_in": (0, 9),
    "carrier_hz": (20, 30_000),
    "degrees": (0, 80),
    "distance_ft": (5, 30_000),
    "elevation_in": (-3, 8),
    "entry_mph": _SPEED,
    "grade_pct": (-10, 10),
    "initial_mph": _SPEED,
    "length_ft": (10, 30_000),
    "passenger_mph": _SPEED,
    "power_pct": (1, 100),
    "speed_mph": _SPEED,
}
