import pytest

from maintenance.catalogue import Catalogue, approve, revise
from maintenance.due import due_for
from maintenance.models import Measurement, Procedure
from records.acts import acting
from records.errors import Forbidden, Refused
from tests.maintenance.make import adjustment, quarterly


@pytest.fixture
def revised(builtin, person):
    def make(code, **changes):
        with acting(person("engineer"), "Revise") as act:
            draft = revise(act, Catalogue().current[code])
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

    assert (edit(Catalogue().current["236.109"]), edit(draft)) == (400, 200)
    assert Procedure.objects.get(pk=draft.pk).version == draft.version + 1


def test_every_shipped_procedure_would_pass_approval(revised, approved):
    for code in Catalogue().current:
        approved(revised(code))
    assert {procedure.revision for procedure in Catalogue().current.values()} == {2}
