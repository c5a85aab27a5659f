import io
import json
import zipfile

import pytest
from django.core.files.base import ContentFile
from django.core.management import call_command

from hazards.models import Hazard, SavedFilter
from knowledge.models import FailureMode, SearchCursor
from knowledge.search import index
from knowledge.search.ranking import answer, search
from records.files.attachments import attach
from records.history.acts import acting
from tests.assets import make
from tests.maintenance import make as tested

# As a signal engineer might ask, with the short name of the failure mode, case or term that answers it.
QUESTIONS = {
    "train disappeared from the dispatcher's screen": "loss-of-shunt",
    "relay never drops when a train goes through": "never-reporting-block",
    "block shows occupied but nothing is there": "always-reporting-block",
    "false signal getting from the transmitter to the receiver through the rack": "parasitic-oscillation",
    "wheels sparking on rippled rail": "corrugated-rail",
    "can we put an Ansaldo bond on another manufacturer's modules": "mixed-equipment",
    "crew turned up the power to keep the relay picked": "power-raised",
    "shunts fine at both ends but not in the middle": "shunt-test-misses",
    "voltage a bit lower every quarter": "bond-decay",
    "rust on a crossover we hardly use": "poor-shunting",
    "problem went away when we cut the cable ties": "cable-coupling",
    "what if a non-CBTC train parts in a failed block": "cars-left-behind",
    "penalty brake was delayed by a software change": "timer-extension",
    "operators speeding up after the code drops": "block-entry-acceleration",
    "block too short to stop in": "insufficient-braking-distance",
    "speedometer reads zero while skidding": "wheel-slide",
    "overspeed timer starts over": "slide-resets-timer",
    "stopping distances in the rain": "low-adhesion",
    "no decelerometer on the cars": "no-brake-assurance",
    "running with one car's brakes disabled": "brakes-cut-out",
    "cars lose the code going through switches": "cab-signal-drop-out",
    "no speed commands since the bond was replaced": "cab-levels-not-reset",
    "derailing on a curve because the limit is not enforced": "curve-overspeed",
    "protecting track workers by radio only": "work-zone",
    "gates failed to come down": "crossing-warning",
    "prints don't match what's in the field": "documentation-out-of-date",
    "Washington collision that killed nine": "fort-totten",
    "near miss under the river": "rosslyn",
    "why couldn't they run 90 second headways": "bart",
    "commuter line that met PTC with its cab signals": "wes",
}


def titles(question, user=None):
    return [hit.title for hit in search(question, user)]


def test_an_engineers_questions_find_their_record_in_the_first_three(builtin):
    make.circuits(*(f"A-{number}" for number in range(5)), name="Track circuit on the curve by the crossing")
    found = {
        question: [getattr(hit.record, "code", "") for hit in search(question, None)[:3]]
        for question in QUESTIONS
    }
    missed = {question: codes for question, codes in found.items() if QUESTIONS[question] not in codes}
    print(f"{len(QUESTIONS) - len(missed)} of {len(QUESTIONS)}", missed)
    assert len(QUESTIONS) == 30 and len(missed) <= 3, missed


@pytest.mark.parametrize("typed", ["B1245", "b1 245", "B1–245", "b06-b1-245", "106+45", "106 + 45", "106+90"])
def test_a_code_or_chain_marker_is_found_however_it_is_typed(db, typed):
    make.circuit("B06-B1-245", marker="106+45")
    make.circuit("B06-B2-245", marker="107+45")
    assert titles(typed)[0] == "B06-B1-245"


def test_an_abbreviation_and_its_words_find_each_other(builtin):
    with acting(None):
        for code, title in (("H-1", "Loss of shunt at the portal"), ("H-2", "NRB in the yard")):
            Hazard.objects.create(line=make.line(), code=code, title=title)
    assert "H-1 Loss of shunt at the portal" in titles("LOS")
    assert "H-2 NRB in the yard" in titles("never reporting blocks")


def test_the_index_follows_edits_and_retirements_with_no_worker(db):
    circuit = make.circuit("T1", note="Rusty rail")
    assert titles("rusty") == ["T1"]
    with acting(None):
        circuit.note = "Flooded trough"
        circuit.save()
    assert (titles("rusty"), titles("floods")) == ([], ["T1"])
    with acting(None):
        circuit.retired = True
        circuit.save()
    assert titles("floods") == []


def test_it_follows_what_is_committed_and_rebuilds_for_a_new_layout(transactional_db):
    assert titles("rusty") == []
    with acting(None):
        make.circuit("T1", note="Rusty rail")
    assert index.is_behind() and titles("rusty") == ["T1"] and not index.is_behind()
    SearchCursor.objects.update(layout="older")
    assert titles("rusty") == ["T1"]


def test_a_tests_remarks_are_found(builtin):
    tested.adjustment(make.circuit("T1"), "2026-03-02", note="Cracked insulator at the far joint")
    assert titles("cracked insulators")[0].startswith("TC-ADJUST of T1")


def docx(text):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as package:
        package.writestr("word/document.xml", f"<w:p><w:t>Memo</w:t></w:p><w:p><w:t>{text}</w:t></w:p>")
    return content.getvalue()


def pdf(text):
    from weasyprint import HTML

    return HTML(string=text).write_pdf()


@pytest.mark.parametrize(("name", "write"), [("a.pdf", pdf), ("a.docx", docx), ("a.txt", str.encode)])
def test_the_text_of_an_attached_file_is_found_by_the_command(db, capsys, name, write):
    circuit = make.circuit("T1")
    with acting(None) as act:
        attach(act, circuit, ContentFile(write("Ferrite chokes were fitted"), name))
        attach(act, circuit, ContentFile(b"%PDF-1.7 cut short", "broken.pdf"))
    call_command("search", "ferrite", "choke", "--format", "json")
    found = {"kind": "attachment", "title": f"{name}, attached to T1", "url": circuit.get_absolute_url()}
    assert json.loads(capsys.readouterr().out) == [found]
    assert not index.unread_files()


def test_nothing_is_found_that_the_user_may_not_open(db, person, as_role):
    with acting(None):
        SavedFilter.objects.create(
            user=person("safety"), name="Whistleblowers", listing="hazards", query="q=x"
        )
    person("engineer", "whistleblowers")
    assert titles("whistleblowers", person("safety")) == ["Whistleblowers"]
    assert titles("whistleblowers", person("maintainer")) == []
    assert as_role("maintainer").get("/api/v1/search/ranked/?q=whistleblowers").json() == []


@pytest.mark.parametrize(
    "typed", ["'", "a & !b | (c", "\\", "%s %(x)s", "the of", "x" * 5000, "\x00", "²", "İ1-ß"]
)
def test_odd_input_is_only_words(builtin, as_role, typed):
    assert as_role("auditor").get("/search/", {"q": typed}).status_code == 200


def test_the_matching_words_are_marked_and_markup_stays_text(db, as_role):
    make.circuit("T1", note="<img src=x> rusted joints near B1-245")
    page = as_role("auditor").get("/search/?q=rust+b1245").text
    assert "<mark>rusted</mark>" in page and "<mark>B1-245</mark>" in page and "<img" not in page


def test_a_new_report_shows_the_hazards_that_it_may_repeat(db, as_role):
    with acting(None):
        Hazard.objects.create(line=make.line(), code="H-9", title="Water floods the cable trough")
    client = as_role("maintainer")
    report = client.post("/hazards/report/", {"line": "EX", "title": "Flooded trough at R2"}, follow=True)
    assert "It may already be in the log" in report.text and "H-9 Water floods" in report.text
    assert [each["title"] for each in client.get("/api/v1/search/hazards/?q=water").json()] == [
        "H-9 Water floods the cable trough",
        "H-001 Flooded trough at R2",
    ]


@pytest.mark.parametrize("typed", ["105", "ckt 105", "TC105T"])
def test_a_lettered_circuit_is_found_as_crews_name_it(builtin, typed):
    make.circuits("105T", "106T")
    assert titles(typed)[0] == "105T"


def test_a_place_finds_the_circuit_that_it_lies_in(db):
    make.circuit("BEFORE", marker="300+00", length_ft=1000)
    make.circuit("HERE", marker="310+00", length_ft=738)
    make.circuit("AFTER", marker="317+38", length_ft=500)
    make.circuit("MILE", marker="MP A 5.8", length_ft=1320)
    make.circuit("OTHER", marker="MP B5.8", length_ft=1320)
    make.asset("signal", "SIGNAL", marker="312+00")
    assert titles("311+25") == titles("sta 311 + 25") == ["HERE", "SIGNAL"]
    assert search("311+25", None)[0].extract == "311+25 lies in it: it runs 738 ft from 310+00."
    assert (titles("317+37")[0], titles("317+38")[0]) == ("HERE", "AFTER")
    assert (titles("mp a6"), titles("MP 6.1")) == (["MILE"], [])
    assert set(titles("milepost 6.04")) == {"MILE", "OTHER"}


def test_a_code_is_found_without_its_zeros_or_by_its_start(db):
    make.circuits("B1-05", "B15", "C2-111", "C2-118", "C2-120")
    assert (titles("b1-5"), titles("B1-05")) == (["B15", "B1-05"], ["B1-05"])
    assert titles("c2-11") == ["C2-111", "C2-118"]


def test_a_like_word_is_found_after_the_word_itself(db):
    make.circuit("T1", note="The turnout is worn")
    make.circuit("T2", note="The switch is worn")
    assert (titles("switches"), titles("turnout")) == (["T2", "T1"], ["T1", "T2"])


def test_up_and_down_are_told_apart(db):
    make.circuit("T1", note="Relay stays up")
    make.circuit("T2", note="Relay stays down")
    assert (titles("relay stays up")[0], titles("relay stays down")[0]) == ("T1", "T2")


def test_a_hazard_is_found_among_many_records_with_the_same_words(db, monkeypatch):
    monkeypatch.setattr("knowledge.search.matching.COMMON", 4)
    monkeypatch.setattr("knowledge.search.matching.SAMPLE", 2)
    make.circuits(*"ABCDE", note="Flooded trough")
    assert len(titles("flooded trough")) >= 2
    with acting(None):
        Hazard.objects.create(line=make.line(), code="H-1", title="Flooded trough")
    assert titles("flooded trough")[0] == "H-1 Flooded trough"


def test_words_that_no_result_has_are_named_whatever_a_closed_record_holds(db, person, as_role):
    make.circuit("T1", note="A missing bolt")
    with acting(None):
        SavedFilter.objects.create(user=person("safety"), name="Transponders", listing="hazards", query="q=x")
    assert answer("why would a transponder go missing", person("safety")).missing == []
    page = as_role("maintainer").get("/search/?q=why+would+a+transponder+go+missing").text
    assert "None of these results has “transponder”." in page
    assert 'value="why would a transponder go missing"' in page


def test_a_procedure_stands_for_its_measurements(builtin):
    found = titles("facing-point hand switch")
    assert found[0].startswith("236.103 revision") and len(found) == len(set(found))


def test_a_draft_is_found_as_one_and_a_superseded_revision_is_not(db):
    with acting(None):
        for revision, approved in ((1, make.at("2026-01-01")), (2, make.at("2026-02-01")), (3, None)):
            FailureMode.objects.create(code="ice", revision=revision, title="Ice", approved_at=approved)
    found = [(hit.record.revision, hit.kind) for hit in search("ice", None)]
    assert sorted(found) == [(2, "failure mode"), (3, "draft failure mode")]
    with acting(None):
        FailureMode.objects.filter(revision=2).update(retired=True)
    assert sorted(hit.record.revision for hit in search("ice", None)) == [1, 3]


def test_a_ligature_does_not_hide_a_word(db):
    make.circuit("T1", note="The \N{LATIN SMALL LIGATURE FI}lter at the head\N{SOFT HYPHEN}block")
    assert titles("filter") == titles("headblock") == ["T1"]
