import pytest

from hazards.models import Finding
from maintenance.models import Instrument, PeriodicTest
from records.errors import Refused
from records.history.acts import acting
from records.history.signing import signatures_of
from tests.assets import make
from tests.conftest import PASSWORD
from tests.maintenance.make import GOOD, adjustment, quarterly


@pytest.fixture
def post(as_role):
    def send(path, role="maintainer", **fields):
        usual = GOOD | {"procedure": "TC-QUARTERLY"} if path == "record" else {}
        body = usual | {"why": "Routine", "password": PASSWORD} | fields
        return as_role(role).post(f"/api/v1/tests/{path}/", body, content_type="application/json")

    return send


def test_an_entered_test_is_signed_and_judged(circuit, post):
    answer = post("record", asset="E1-010", procedure="TC-ADJUST").json()
    assert (answer["verdict"], answer["origin"], answer["tester"]) == ("pass", "signed", "maintainer")
    assert signatures_of(PeriodicTest.objects.get()).get().meaning == "Tested"


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"password": "wrong"}, "password"),
        ({"performed": "2200-01-01"}, "future"),
        ({"receiver_v": "NaN"}, "receiver_v"),
        ({"power_pct": "300"}, "100"),
        ({"power_pct": "55"}, "note"),
        ({"receiver_v": "41.0"}, "confirm"),
        ({"set_s": "30"}, "does not measure"),
        ({"verdict": "pass"}, "verdict"),
        ({"role": "auditor"}, "role"),
    ],
)
def test_a_bad_entry_is_refused_and_nothing_is_kept(circuit, post, fields, cause):
    adjustment(circuit, "2025-01-10")
    response = post("record", asset="E1-010", **fields)
    assert response.status_code in (400, 403)
    assert cause in response.content.decode()
    assert PeriodicTest.objects.count() == 1


def test_a_record_cannot_be_edited(circuit):
    quarterly(circuit, "2025-02-01", shunt_mid="fail")
    with pytest.raises(Refused), acting(None, "Edit"):
        PeriodicTest.objects.update(readings=GOOD)


def test_a_correction_supersedes_once(circuit, post, as_role):
    adjustment(circuit, "2025-01-10")
    slip = quarterly(circuit, "2025-02-01", receiver_v="40")
    answer = post(f"{slip.pk}/correct", version=1, receiver_v="4.0").json()
    assert (answer["verdict"], answer["supersedes"]) == ("pass", slip.pk)
    assert as_role("auditor").get(f"/api/v1/tests/{slip.pk}/").json()["verdict"] == "superseded"
    assert "superseded" in post(f"{slip.pk}/correct", version=1).content.decode()


def test_a_tester_cannot_correct_away_their_own_failure(circuit, post):
    adjustment(circuit, "2025-01-10")
    failed = post("record", asset="E1-010", shunt_mid="fail").json()
    assert post(f"{failed['id']}/correct", version=1, shunt_mid="pass").status_code == 403
    assert Finding.objects.get(rule="test_failed").current_status() == "open"
    assert (
        post(f"{failed['id']}/correct", "engineer", version=1, shunt_mid="pass").json()["verdict"] == "pass"
    )


def test_a_corrected_failure_keeps_its_place_before_the_repair(circuit, post):
    failure = quarterly(circuit, "2025-02-01 09:00", shunt_mid="fail")
    adjustment(circuit, "2025-02-01 10:00")
    assert post(f"{failure.pk}/correct", version=1, shunt_rx="fail").json()["verdict"] == "fail"
    assert Finding.objects.get(rule="test_failed").current_status() == "closed"


def test_the_due_list_ranks_filters_and_looks_back(circuit, as_role):
    adjustment(circuit, "2025-01-10")
    quarterly(make.circuit("E1-016"), "2025-02-01", shunt_mid="fail")
    client = as_role("auditor")
    page = client.get("/due/").content.decode()
    assert page.index("E1-016") < page.index("E1-010")
    (row,) = client.get("/api/v1/due/?status=due_soon&as_of=2025-04-10").json()["results"]
    assert (row["code"], row["due"]) == ("E1-010", "2025-04-10")


def test_a_confirmed_reading_is_kept_with_its_next_action(circuit, post):
    adjustment(circuit, "2025-01-10")
    answer = post("record", asset="E1-010", receiver_v="41.0", confirmed=True).json()
    assert (answer["verdict"], answer["next_action"]) == ("fail", "Only a passing TC-ADJUST clears it.")


def test_sending_twice_makes_one_record(circuit, post):
    first, second = (post("record", asset="E1-010", key="a" * 32).json()["id"] for _ in range(2))
    assert first == second
    assert "other values" in post("record", asset="E1-010", key="a" * 32, shunt_tx="fail").json()["detail"]


def test_a_lapsed_calibration_stays_on_the_record(circuit, post, as_role):
    Instrument.objects.create(code="DVM", calibrated_until="2025-01-31")
    pk = post("record", asset="E1-010", instrument="DVM", performed="2025-02-01").json()["id"]
    Instrument.objects.update(calibrated_until="2030-01-01")
    assert "calibration of DVM had lapsed" in as_role("auditor").get(f"/tests/{pk}/").content.decode()


def test_nobody_reviews_their_own_test(circuit, post):
    pk = post("record", "engineer", asset="E1-010").json()["id"]
    assert [post(f"{pk}/review", role, version=1).status_code for role in ("engineer", "safety")] == [
        403,
        200,
    ]


def test_a_superseded_baseline_judges_nothing(circuit, post, as_role):
    baseline = adjustment(circuit, "2025-01-10")
    later = quarterly(circuit, "2025-04-01", receiver_v="4.3")
    assert post(f"{baseline.pk}/correct", version=1, receiver_v="3.5").json()["verdict"] == "pass"
    answer = as_role("auditor").get(f"/api/v1/tests/{later.pk}/").json()
    assert (answer["verdict"], "of the 3.5 set on 2025-01-10" in answer["reason"]) == ("fail", True)
    assert Finding.objects.get(rule="test_failed").current_status() == "open"


def test_a_baseline_corrected_to_a_failure_leaves_no_baseline(circuit, post, as_role):
    baseline, later = adjustment(circuit, "2025-01-10"), quarterly(circuit, "2025-04-01")
    post(f"{baseline.pk}/correct", version=1, shunt_mid="fail")
    assert as_role("auditor").get(f"/api/v1/tests/{later.pk}/").json()["verdict"] == "incomplete"


@pytest.mark.parametrize("change", [{"receiver_v": "3.5"}, {"performed": "2025-04-02"}])
def test_a_tester_cannot_clear_a_failure_by_correcting_their_baseline(circuit, post, change):
    baseline = post("record", asset="E1-010", procedure="TC-ADJUST", performed="2025-01-10").json()["id"]
    quarterly(circuit, "2025-04-01", receiver_v="3.5")
    assert post(f"{baseline}/correct", version=1, **change).status_code == 403
    assert post(f"{baseline}/correct", "engineer", version=1, **change).status_code == 200
    assert Finding.objects.get(rule="test_failed").current_status() == "closed"


def test_a_colleagues_correction_does_not_free_the_tester_to_make_another(circuit, post):
    failed = post("record", asset="E1-010", shunt_mid="fail").json()["id"]
    noted = post(f"{failed}/correct", "engineer", version=1, note="Wet").json()["id"]
    assert post(f"{noted}/correct", version=1, shunt_mid="pass").status_code == 403


def test_a_record_keeps_its_railroad_and_place(builtin, post, as_role):
    room = make.location("R1", line=make.line("OLD", name="Old line", agency="First Railroad"))
    circuit = make.circuit("A", line=room.line, location=room)
    pk = post("record", asset="A").json()["id"]
    room.line.agency, room.code = "Second Railroad", "R9"
    circuit.location = make.location("R2", line=room.line)
    for record in room.line, room, circuit:
        record.save()
    corrected = post(f"{pk}/correct", version=1, note="Wet").json()
    for answer in as_role("auditor").get(f"/api/v1/tests/{pk}/").json(), corrected:
        kept = answer["railroad"], answer["place"], answer["site"]
        assert kept == ("First Railroad", room.pk, "A at R1, track 1, Old line")


def test_entry_and_review_need_no_reason_but_a_correction_does(circuit, post):
    pk = post("record", asset="E1-010", why="").json()["id"]
    assert post(f"{pk}/review", "safety", version=1, why="").status_code == 200
    reasons = [each.why for each in signatures_of(PeriodicTest.objects.get())]
    assert reasons == ["Performed as recorded", "Reviewed as supervisor"]
    assert "why" in post(f"{pk}/correct", version=1, note="Wet", why="").json()["errors"]


def test_the_list_is_searched_and_narrowed_to_what_awaits_review(circuit, post, as_role):
    adjustment(make.circuit("W2"), "2025-01-10", note="Wet ballast")
    first, second = (post("record", asset="E1-010").json()["id"] for _ in range(2))
    post(f"{first}/review", "safety", version=1)

    def found(query):
        return [row["id"] for row in as_role("auditor").get(f"/api/v1/tests/?{query}").json()["results"]]

    assert (found("review=waiting"), found("review=done")) == ([second], [first])
    assert found("q=MAINT") == found("q=e1") == [first, second]
    assert (len(found("q=w2 ballast")), found("q=e1 ballast"), found("q=%25")) == (1, [], [])
