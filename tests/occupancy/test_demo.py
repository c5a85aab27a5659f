from importlib import import_module

from assets.models import Circuit
from hazards.findings import open_findings
from occupancy import rates
from records.roles import Role


def test_the_demo_finds_the_circuit_that_loses_trains_after_its_power_is_raised(builtin, person):
    people = {role: person(role) for role in Role}
    for step in ("invented_assets", "occupancy"):
        import_module(f"railcase.demo.{step}").load(people)
    assert [each.subject for each in open_findings(rule__in=["los", "nrb"])] == ["D1-160"]
    before, since = rates.periods(Circuit.objects.get(code="D1-160"))[-2:]
    assert (before.power_pct, before.passages, before.lost) == ("30", 48, 0)
    assert (since.power_pct, since.passages, since.lost) == ("55", 86, 10)
