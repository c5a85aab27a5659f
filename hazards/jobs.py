from hazards.findings import recheck_stale
from hazards.log.life_cycle import tell_of_reopened
from hazards.log.owners import remind_owners
from hazards.rules.equipment import recheck_arrived
from records.history.acts import acting
from records.jobs.periodic import every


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
