"""What has changed since a line's last issued dossier."""

from assets.models import Line
from dossiers.models import Dossier
from dossiers.proof import Json
from records.errors import Refused


def since_last_issue(line: Line, data: Json) -> Json | None:
    last = Dossier.objects.filter(line=line, draft__isnull=False).first()
    if last is None:
        return None
    try:
        earlier = last.data()
    except Refused as error:
        return {"dossier": last.pk, "problem": str(error), "rows": []}
    was, now = _standing(earlier), _standing(data)
    rows = [
        {"item": item, "was": was.get(item, "not listed"), "now": now.get(item, "not listed")}
        for item in now | was
        if was.get(item) != now.get(item)
    ]
    return {"dossier": last.pk, "as_of": earlier["as_of"], "rows": rows}


def _standing(data: Json) -> dict[str, str]:
    return {
        **{f"Hazard {h['hazard']}": f"{h['risk'] or 'unrated'}, {h['status']}" for h in data["hazards"]},
        **{f"Finding {f['finding']} {f['subject']}": f["status"] for f in data["findings"]},
        **{f"{c['system']}: {c['requirement']}": c["status"] for s in data["systems"] for c in s["coverage"]},
        **{f"Recommendation {r['recommendation']}": r["status"] for r in data["recommendations"]},
    }
