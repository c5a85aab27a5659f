from hazards.findings import recheck_stale
from hazards.life_cycle import tell_of_reopened
from hazards.owners import remind_owners
from hazards.rules.equipment import recheck_arrived
from records.acts import acting
from records.periodic import every


@every(minutes=1)
def recheck_findings() -> None:
    with acting(None, "Checked again, because its evidence went stale") as act:
        recheck_stale(act)


@every(hours=1)
def check_what_time_changed() -> None:
    with acting(None, "A change that was dated ahead has taken effect") as act:
        recheck_arrived(act)
        tell_of_reopened()
        remind_owners()
