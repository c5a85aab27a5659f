"""Drafting a quarter, the author's own words, and issuing a draft that events have overtaken."""

import json
import re
from datetime import timedelta
from io import BytesIO
from pathlib import Path

from playwright.sync_api import expect

from dossiers.content import changes
from dossiers.content.assembly import assemble
from dossiers.integrity.checking import check
from dossiers.models import Dossier
from dossiers.schedules import last_quarter
from records import clock
from records.files import blobs
from tests.assets import make
from tests.conftest import PASSWORD
from tests.dossiers.reading import pages_of, text_of
from tests.dossiers.test_first_page import occurred
from tests.hazards.make import confirm_all, judge, resize
from tests.ledger.test_verification import as_owner
from tests.maintenance.make import adjustment


def issued(post, draft):
    post("manager", f"/dossiers/{draft.pk}/issue/", version=1, why="For the board", password=PASSWORD)
    return Dossier.objects.get(draft=draft)


def test_the_authors_words_are_marked_as_theirs_and_added_without_changing_the_records(line, post, unprinted):
    post("safety", "/dossiers/write/", line="EX", scope="Asked for by <the> board.")
    first = Dossier.objects.get()
    occurred(line, "A later collision", 0, accident=True)
    words = {"scope": "Asked for by <the> board.", "response": "We will renew it."}
    assert post("manager", f"/api/v1/dossiers/{first.pk}/reword/", version=1, **words).status_code == 202
    second = Dossier.objects.first()
    assert [(each["name"], each["by"]) for each in second.data()["statements"]] == [
        ("scope", "safety"),
        ("response", "manager"),
    ]
    assert second.data() | {"statements": []} == first.data() | {"statements": []}
    assert second.reference != first.reference and second.moment == first.moment
    told = text_of(second.data())
    assert re.search(
        "Management response, in the author's words Written by manager.* We will renew it.", told
    )
    assert told.index("Needs action") < told.index("Scope, in the author's words")
    assert "<the> board" in text_of(issued(post, second).data())
    assert post("manager", f"/api/v1/dossiers/{second.pk}/reword/", version=1, **words).status_code == 400


def test_issuing_an_overtaken_draft_says_what_changed_before_signing_and_on_its_first_page(
    line, post, as_role
):
    post("safety", "/dossiers/write/", line="EX", sections=["mix"])
    draft = Dossier.objects.get()
    url = f"/dossiers/{draft.pk}/issue/"
    assert "has changed since this draft" in as_role("manager").get(url).text
    occurred(line, "A <rear-end> collision", 0, accident=True, injured=2)
    assert "A &lt;rear-end&gt; collision: new, accident, 2 injured." in as_role("manager").get(url).text
    issue = issued(post, draft)
    first = pages_of(issue.pdf())[0]
    assert "events had overtaken it" in first and "accident, 2 injured" in first
    assert issue.data() == draft.data()
    assert any("overtaken" in told for told in check(issue.pdf()).lines)


def test_what_overtakes_a_draft_is_named_and_the_grave_part_is_counted_first(line, post, unprinted):
    post("safety", "/dossiers/write/", line="EX", sections=["findings", "occurrences"])
    adjustment(make.circuit("E1-022"), clock.today(line.zone), shunt_rx="fail")
    occurred(line, "A near miss", 0)
    for number in range(4):
        occurred(line, f"Collision {number}", 0, accident=True)
    told = changes.since_draft(Dossier.objects.get())
    assert told[0] == "New or changed: 4 accidents and 1 unsafe finding."
    assert told[5].endswith("E1-022 (failed test, unsafe): new, open.") and "A near miss" in told[6]
    assert not any(each.endswith("new, undecided.") for each in told)


def test_a_closure_since_a_draft_is_told_as_unconfirmed_until_it_is_confirmed(line, post, person, unprinted):
    block = make.block(length_ft=500)
    judge(block)
    post("safety", "/dossiers/write/", line="EX", sections=["findings"])
    resize(block, 700, person("engineer"))
    judge(block, person("engineer"))
    assert changes.since_draft(Dossier.objects.get())[0].endswith("was open, now closed (unconfirmed).")
    confirm_all()
    assert changes.since_draft(Dossier.objects.get())[0].endswith("was open, now closed.")


def test_accidents_lead_the_changes_since_the_last_issue(line, post, unprinted):
    hurt = occurred(line, "A bump", 9, accident=True, injured=0)
    post("safety", "/dossiers/write/", line="EX")
    issued(post, Dossier.objects.get())
    assert assemble(line)["changes"]["rows"] == []
    line.hazards.update(probability="A")
    hurt.injured = 1
    hurt.save()
    occurred(line, "A collision", 1, accident=True, injured=4)
    rows = assemble(line)["changes"]["rows"]
    assert [(row["was"], row["now"]) for row in rows[:2]] == [
        ("not listed", "accident, 4 injured"),
        ("accident", "accident, 1 injured"),
    ]


def test_a_draft_of_the_second_format_is_issued_as_it_was_and_takes_no_new_words(line, post):
    old = (Path(__file__).parent / "format-2.pdf").read_bytes()
    draft = Dossier.objects.create(line=line, sha256=blobs.store(BytesIO(old)))
    assert "earlier release" in post("manager", f"/dossiers/{draft.pk}/reword/", version=1, scope="Mine").text
    issue = issued(post, draft)
    assert json.dumps(issue.data()) == json.dumps(draft.data()) and check(issue.pdf()).manifest["format"] == 2


def test_a_quarters_dossier_shows_its_end_unless_the_records_began_later(line, post, unprinted):
    today = clock.today(line.zone)
    quarter = last_quarter(today)
    post("manager", "/api/v1/dossiers/quarter/", line="EX")
    recent = Dossier.objects.get()
    assert (recent.since, recent.until, recent.as_of) == (quarter.first, quarter.last, None)
    for table in "records_seal", "records_revision":
        as_owner(f"UPDATE {table} SET at = at - interval '200 days'")
    post("manager", "/api/v1/dossiers/quarter/", line="EX", quarter=str(quarter))
    assert (Dossier.objects.first().since, Dossier.objects.first().as_of) == (quarter.first, quarter.last)
    for wrong in "soon", f"{today:%Y-%m}", str(last_quarter(quarter.last + timedelta(days=100))):
        answer = post("manager", "/api/v1/dossiers/quarter/", line="EX", quarter=wrong)
        assert answer.status_code == 400 and "quarter" in answer.text


def test_a_quarters_dossier_is_drafted_in_three_clicks(visit, line):
    page = visit("manager")
    page.get_by_role("link", name="Dossiers", exact=True).first.click()
    page.get_by_role("link", name="Draft a quarter's dossier").click()
    page.get_by_role("button", name="Draft a quarter's dossier").click(timeout=120_000)
    expect(page.get_by_role("link", name="Download the PDF")).to_be_visible()
    assert Dossier.objects.get().since == last_quarter(clock.today(line.zone)).first
