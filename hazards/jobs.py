from hazards.findings import recheck_stale
from records.acts import acting
from records.periodic import every


@every(minutes=1)
def recheck_findings() -> None:
    with acting(None, "Checked again, because its evidence went stale") as act:
        recheck_stale(act)
