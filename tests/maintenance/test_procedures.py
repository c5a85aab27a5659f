import pytest
from django.utils import timezone

from maintenance.due.statuses import due_for
from maintenance.judging.catalog import Catalog, approve, revise
from maintenance.models import Measurement, Procedure
from records.errors import Forbidden, Refused
from records.history.acts import acting, as_dry_run
from tests.assets import make
from tests.conftest import PASSWORD
from tests.maintenance.make import adjustment, performed, quarterly


@pytest.fixture
def revised(builtin, person):
    def make(code, **changes):
        with acting(person("engineer"), "Revise") as act:
            draft = revise(act, Catalog().current[code])
            Procedure.objects.filter(pk=draft.pk).update(**changes)
        return Procedure.objects.get(pk=draft.pk)

    return make


@pytest.fixture
def approved(person):
    def sign(draft, role="safety"):
        with acting(person(role), "Checked", signed=True) as act:
            approve(act, draft)

    return sign


def test_a_looser_limit_judges_only_tests_entered_after_its_approval(circuit, revised, approved):
    adjustment(circuit, "2025-01-10")
    draft = revised("TC-QUARTERLY")
    Measurement.objects.filter(procedure=draft, name="receiver_v").update(drift_pct=20)
    quarterly(circuit, "2025-02-01", receiver_v="3.4")
    approved(draft)
    quarterly(circuit, "2025-02-02", receiver_v="3.4")
    (row,) = due_for([circuit])
    assert ([each.verdict for each in row.series.judged.values()], row.status) == (
        ["pass", "fail", "pass"],
        "failed",
    )


def test_the_author_cannot_approve(revised, approved):
    with pytest.raises(Forbidden):
        approved(revised("TC-QUARTERLY"), "engineer")


@pytest.mark.parametrize(
    ("code", "changes", "cause"),
    [
        ("236.588", {"interval": 93}, "at most 92 days"),
        ("236.103", {"interval": 90, "counting": "days"}, "3 months"),
        ("236.103", {"interval": None}, "3 months"),
        ("236.103", {"automatic": False}, "every asset"),
        ("236.382", {"except_types": ["power"]}, "cannot be narrowed"),
        ("236.103", {"replaces": ["236.382"]}, "cannot be narrowed"),
        ("TC-QUARTERLY", {"adjustment": ""}, "baseline"),
    ],
)
def test_an_unsound_revision_is_refused(revised, approved, code, changes, cause):
    with pytest.raises(Refused, match=cause):
        approved(revised(code, **changes))


def test_limits_are_edited_only_in_a_draft_and_count_as_its_new_version(revised, as_role):
    draft, client = revised("236.109"), as_role("engineer")

    def edit(procedure):
        url = f"/api/v1/measurements/{procedure.steps[1].pk}/"
        return client.patch(
            url, {"least": 95, "version": 1, "why": "Tighter"}, "application/json"
        ).status_code

    assert (edit(Catalog().current["236.109"]), edit(draft)) == (400, 200)
    assert Procedure.objects.get(pk=draft.pk).version == draft.version + 1


def test_every_shipped_procedure_would_pass_approval(revised, approved):
    for code in Catalog().current:
        approved(revised(code))
    assert {procedure.revision for procedure in Catalog().current.values()} == {2}


def test_an_engineer_writes_a_procedure_in_the_product_and_it_judges_once_approved(builtin, as_role):
    def post(url, role="engineer", **values):
        return as_role(role).post(f"/api/v1/{url}/", values | {"why": "Test"}, "application/json")

    def approve():
        version = Procedure.objects.get(pk=draft).version
        return post(f"procedures/{draft}/approve", "safety", version=version, password=PASSWORD)

    rules = {"code": "CAB", "title": "Cab signal level", "asset_kind": "circuit", "counting": "months"}
    draft = post("procedures", **rules, interval=6).json()["id"]
    assert "an empty test would pass" in approve().text
    step = {"procedure": draft, "title": "Level", "unit": "mA", "numeric": True}
    kept, spare = (post("measurements", **step, name=name, least=150).json()["id"] for name in ("ma", "mb"))
    assert post(f"measurements/{spare}/remove", version=1).status_code == 200
    assert approve().status_code == 200
    assert post(f"measurements/{kept}/remove", version=1).status_code == 400
    performed(circuit := make.circuit(), "CAB", "2025-01-10", ma=149)
    assert {row.procedure: row.status for row in due_for([circuit])}["CAB"] == "failed"


def test_the_catalog_follows_an_approval_and_its_undoing(revised):
    def revision():
        return Catalog().current["TC-QUARTERLY"].revision

    first, draft = revision(), revised("TC-QUARTERLY")
    with as_dry_run():
        Procedure.objects.filter(pk=draft.pk).update(approved_at=timezone.now())
        assert revision() == first + 1
    assert revision() == first
