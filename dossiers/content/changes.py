"""What has changed since the last issued dossier of the same kind and subject."""

from assets.models import Line
from dossiers.integrity import proof
from dossiers.integrity.proof import Json
from dossiers.models import Dossier
from dossiers.scope import Scope
from records import clock
from records.errors import Refused
from records.framework.display import tone_of

TONES = ["bad", "warn", "unknown", "neutral", "good"]
ABSENT = ("not listed", "neutral")


def since_last_issue(line: Line, data: Json, scope: Scope | None = None) -> Json | None:
    scope = scope or Scope(line)
    same = {name: getattr(scope, name) for name in ("line", "kind", "hazard", "asset", "location")}
    issued = Dossier.objects.filter(draft__isnull=False, **same).select_related("draft", "line")
    before = (each for each in issued if each.moment <= clock.now(line.zone))
    last = max(before, key=lambda each: (each.moment, each.pk), default=None)
    if last is None:
        return None
    about = {"dossier": last.pk, "reference": last.reference}
    try:
        earlier = proof.upgraded(last.data())
    except Refused as error:
        return about | {"problem": str(error), "rows": []}
    both = set.intersection(*(set(each["sections"]) - set(each["unrecorded"]) for each in (earlier, data)))
    was, now = _standing(earlier, both), _standing(data, both)
    rows = [
        {"item": item, "was": old, "was_tone": old_tone, "now": new, "now_tone": new_tone}
        for item in now | was
        for (old, old_tone), (new, new_tone) in [(was.get(item, ABSENT), now.get(item, ABSENT))]
        if old != new
    ]
    rows.sort(key=lambda row: TONES.index(row["now_tone"]))
    return about | {"as_of": earlier["as_of"], "rows": rows}


def _standing(data: Json, sections: set[str]) -> dict[str, tuple[str, str]]:
    """The status of each item, and its tone. A test that is merely coming due has not changed."""
    statuses = {
        "findings": {f"Finding {f['finding']} {f['subject']}": f["status"] for f in data["findings"]},
        "tests": {
            f"{row['procedure']} of {row['asset']}": "ok" if row["status"] == "due_soon" else row["status"]
            for row in data["due"]
        },
        "conditions": {f"Condition of {row['asset']}": row["condition"] for row in data["conditions"]},
        "mix": {f"Equipment of {row['circuit']}": row["status"] for row in data["configurations"]},
        "coverage": {
            f"{row['system']}: {row['requirement']}": row["status"]
            for system in data["systems"]
            for row in system["coverage"]
        },
        "recommendations": {
            f"Recommendation {row['recommendation']}": row["status"] for row in data["recommendations"]
        },
    }
    standing = {
        f"Hazard {each['hazard']}": (
            f"{each['risk'] or 'unrated'}, {each['status']}",
            "bad" if each["status"] == "reopened" else each["tone"],
        )
        for each in (data["hazards"] if "hazards" in sections else [])
    }
    for section, items in statuses.items():
        if section in sections:
            standing |= {item: (status, tone_of(status)) for item, status in items.items()}
    return standing
