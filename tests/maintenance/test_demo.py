from collections import Counter

from assets.models import Line
from hazards.models import with_status
from maintenance.due.statuses import Status, due_list
from maintenance.models import PeriodicTest
from railcase.demo import assets, maintenance
from records.roles import Role


def test_the_demo_leaves_work_of_each_kind_on_the_invented_line_only(builtin, person, as_role):
    people = {role: person(role.value) for role in Role}
    assets.load(people)
    maintenance.load(people)
    rows = due_list(Line.objects.get(code="DEMO"))
    statuses = Counter(row.status for row in rows)
    assert (set(statuses), statuses["failed"], statuses["retest_required"]) == (set(Status.values), 1, 2)
    assert not PeriodicTest.objects.exclude(asset__line__code="DEMO").exists()
    findings = with_status().filter(rule="test_failed")
    assert {f.subject: f.status for f in findings} == {"D2-148": "open", "D1-208": "closed"}

    client = as_role("maintainer")
    assert "Failed tests" in client.get("/").content.decode()
    page = client.get(rows[0].asset.get_absolute_url()).content.decode()
    assert "is 3.55, and must be at least 3.6 V" in page
    assert "Test failed" in page
