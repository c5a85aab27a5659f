"""What each kind, period, moment and choice of sections holds."""

import json
from datetime import UTC, date, datetime, timedelta
from io import StringIO

import pytest
from django.core.files.base import ContentFile
from django.core.management import call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from assets.models import Specification
from compliance.models import Claim, Document, Requirement, System
from dossiers.content.assembly import assemble
from dossiers.content.gathering import railway
from dossiers.integrity import proof
from dossiers.models import Dossier
from dossiers.pdf import rendering
from dossiers.scope import Scope
from hazards.log.reporting import report_hazard
from hazards.models import Control, Finding, Hazard, Matrix
from records import clock
from records.errors import Refused
from records.files.attachments import attach
from records.history.acts import acting
from records.models import Change, Job, Seal
from tests.assets import make
from tests.conftest import PASSWORD
from tests.dossiers.reading import CONTROL, MARKUP, points, text_of
from tests.ledger.test_verification import as_owner, seal
from tests.maintenance.make import adjustment, quarterly


def codes(data, key, field):
    return [row[field] for row in data[key]]


@pytest.fixture
def history(builtin):
    """A misses 10 April 2024 by 20 days. B, in another room, is always in time. Both stop in July."""
    a, b = (make.circuit(code, location=make.location(f"R{code}")) for code in "AB")
    for circuit, second in (a, "2024-04-30"), (b, "2024-04-10"):
        adjustment(circuit, "2024-01-10")
        quarterly(circuit, second)
        quarterly(circuit, "2024-07-05")
    seal()
    return a, b


def test_a_period_holds_its_tests_its_due_dates_and_each_gap(history, monkeypatch):
    a, b = history
    monkeypatch.setattr(railway, "ASSETS_AT_A_TIME", 1)
    data = assemble(a.line, kind="tests", since=date(2024, 4, 10), until=date(2024, 7, 5))
    assert [(each["asset"], each["performed"][5:]) for each in data["tests"]] == [
        ("A", "04-30"),
        ("A", "07-05"),
        ("B", "04-10"),
        ("B", "07-05"),
    ]
    assert data["punctuality"]["overall"] == {"name": "", "deadlines": 2, "late": 1, "percent": 50}
    assert [(g["asset"], g["due"], g["met"], g["days_late"]) for g in data["gaps"]] == [
        ("A", "2024-04-10", "2024-04-30", 20)
    ]
    assert "50% of due dates were met" in text_of(data)
    assert b"A,RA,TC-QUARTERLY,2024-04-10,2024-04-30,20" in proof.attachments(data, CONTROL)["gaps.csv"]
    room = assemble(a.line, kind="tests", location=b.location, since=date(2024, 1, 1), until=date(2024, 7, 5))
    assert (set(codes(room, "tests", "asset")), room["gaps"]) == ({"B"}, [])


def test_a_gap_that_opened_before_the_period_and_is_still_open_is_bad_news(history):
    data = assemble(history[0].line, kind="tests", since=date(2025, 6, 1))
    assert [(gap["due"], gap["met"]) for gap in data["gaps"]] == [("2024-10-05", "")] * 2
    assert any("2 are still open" in point for point in points(data, "bad"))


def test_a_retired_assets_tests_and_past_gaps_stay_on_record(history):
    a, _ = history
    type(a).objects.filter(pk=a.pk).update(retired=True)
    data = assemble(a.line, kind="tests", since=date(2024, 1, 1))
    assert codes(data, "tests", "asset").count("A") == 3 and "A" not in codes(data, "due", "asset")
    assert [gap["met"] for gap in data["gaps"] if gap["asset"] == "A"] == ["2024-04-30"]


def test_a_hazards_dossier_holds_only_what_is_linked_to_it(line):
    failed = Finding.objects.get(rule="test_failed")
    other = make.circuit("E1-022")
    adjustment(other, clock.today(line.zone), shunt_rx="fail")
    Hazard.objects.create(line=line, code="H-2", title="Another")
    hazard = Hazard.objects.get(code="H-1")
    hazard.findings.add(failed)
    Control.objects.create(hazard=hazard, title="Renew the bond", precedence=2, due=date(2020, 1, 1))
    data = assemble(line, kind="hazard", hazard=hazard)
    assert codes(data, "hazards", "hazard") == ["H-1"] and codes(data, "findings", "finding") == [failed.code]
    assert set(codes(data, "due", "asset")) == {"E1-016"}
    assert "1 control is overdue and not verified." in points(data, "bad")
    assert MARKUP in text_of(data) and "E1-022" not in text_of(data)


def test_an_assets_dossier_counts_its_hazards_findings_on_other_assets_too(line):
    other = make.circuit("E1-022")
    hazard = Hazard.objects.get()
    hazard.assets.add(other)
    hazard.findings.add(Finding.objects.get(rule="test_failed"))
    data = assemble(line, kind="asset", asset=other)
    assert not data["findings"] and "1 open of 1" in text_of(data)


def test_an_agencys_own_levels_are_printed_and_the_grave_ones_lead(line):
    parts = {"severities": "I Grave\nII Slight", "probabilities": "X Often\nY Seldom"}
    levels = {
        "levels": "Red: manager\nAmber: manager\nGreen: safety officer",
        "cells": "Red, Amber\nAmber, Green",
    }
    own = Matrix.objects.create(code="Ours", approved_at=timezone.now(), **parts, **levels)
    Hazard.objects.update(matrix=own, severity="II", probability="Y")
    Hazard.objects.create(line=line, code="H-2", title="Unrated")
    Hazard.objects.create(line=line, code="H-3", title="Worse", matrix=own, severity="I", probability="Y")
    data = assemble(line)
    assert codes(data, "hazards", "risk") == ["Amber", None, "Green"]
    assert "1 hazard is at amber risk: H-3 Worse." in points(data, "bad")
    assert "Risk matrix: Ours revision 1" in text_of(data) and "Y Seldom Amber: 1 Green: 1" in text_of(data)


def test_nothing_names_who_reported_in_confidence(line, person):
    with acting(person("maintainer", "whistler"), "Seen on my shift") as act:
        hazard = report_hazard(act, line, "A jumper was left in", confidential=True)
        attach(act, hazard, ContentFile(b"photo", name="whistler.jpg"))
    seal()
    for data in assemble(line, full=True), assemble(line, kind="hazard", hazard=hazard):
        assert "A jumper was left in" in text_of(data) and not proof.stored_files(data)
        assert "whistler" not in json.dumps(data) and "my shift" not in json.dumps(data)


def test_a_cars_dossier_has_the_findings_and_settings_of_its_fleet(line):
    car = make.car("007", fleet=make.fleet("N"))
    with acting(None, "Timers"):
        Specification.objects.create(asset=car.fleet, name="recognition_s", value="3.2")
        make.setting(car.fleet, "recognition_s", 7.5, "2020-03-01")
    data = assemble(line, kind="asset", asset=car)
    assert codes(data, "findings", "rule") == ["timer_extension"]
    assert "Car dossier 007" in text_of(
        data
    ) and "2020-03-01 Code recognition time (fleet N) 7.5 s" in text_of(data)


def test_a_circuits_dossier_draws_its_timeline_and_lists_all_its_tests(history):
    a, _ = history
    make.installation(a, maker="Acme", installed="2023-05-01")
    data = assemble(a.line, kind="asset", asset=a)
    assert codes(data, "tests", "asset") == ["A"] * 3
    assert "Timeline of A" in text_of(data) and "2023-05-01 Transmitter bond Acme bond" in text_of(data)


def test_a_coverage_dossier_shows_the_open_findings_behind_a_gap(line):
    system = System.objects.create(line=line, code="ATC")
    first, second = Requirement.objects.filter(catalogue__code="236.1005(a)")[:2]
    failed = Finding.objects.get(rule="test_failed")
    Claim.objects.create(system=system, requirement=first, claim="met").findings.add(failed)
    Claim.objects.create(system=system, requirement=second, claim="met")
    adjustment(make.circuit("E1-022"), clock.today(line.zone), shunt_rx="fail")
    data = assemble(line, kind="coverage")
    assert codes(data["systems"][0], "coverage", "status")[:3] == ["gap", "claimed", "not_assessed"]
    assert codes(data, "findings", "subject") == ["E1-016", "E1-022"] and not data["hazards"]
    assert data["summary"]["figures"][-1]["value"] == "0"


def test_other_catalogues_are_counted_apart_and_their_documents_are_listed(line):
    system = System.objects.create(line=line, code="ATC")
    requirement = Requirement.objects.get(code="673.25(a)")
    report = Document.objects.create(line=line, code="R-1", title="Audit", expires_on=date(2020, 1, 1))
    Claim.objects.create(system=system, requirement=requirement, claim="met").documents.add(report)
    with acting(None, "Scanned") as act:
        attach(act, report, ContentFile(b"the audit", name="audit.pdf"))
    data = assemble(line, kind="coverage")
    assert codes(data, "systems", "catalogue") == ["236.1005(a)", "673.25"]
    assert points(data, "warn") == ["Requirements: 1 stale on ATC under 673.25."]
    assert "R-1 Audit 2020-01-01 Expired" in text_of(data) and codes(data, "files", "name") == ["audit.pdf"]
    assert data["unassessed"] and not any("236.110" in name for name in data["unassessed"])


def test_a_section_left_out_is_not_embedded_but_its_bad_news_still_leads(line):
    data = assemble(line, sections=["mix"])
    assert data["sections"] == ["summary", "mix", "limits"]
    assert points(data, "bad")[:2] == ["1 hazard is at high risk.", "1 finding is open."]
    tones = codes(data["summary"], "points", "tone")
    assert tones == sorted(tones, key=["bad", "warn", "unknown", "good"].index)
    carried = proof.attachments(data, CONTROL)
    assert sorted(carried) == ["configurations.csv", "dossier.json", "manifest.json"]
    assert b"of shunt" not in b"".join(carried.values())
    assert "Left out Changes since the last issue; Accidents, failures and reports" in text_of(data)


def test_more_circuits_take_no_more_queries(history):
    def queries():
        with CaptureQueriesContext(connection) as made:
            assemble(history[0].line, kind="tests")
        return len(made)

    queries()
    before = queries()
    for circuit in make.circuits("C", "D", "E"):
        adjustment(circuit, "2024-01-10")
    seal()
    queries()
    assert queries() == before


def test_a_line_with_no_records_is_unknown_and_never_in_order(builtin):
    data = assemble(make.line())
    assert set(codes(data["summary"], "points", "tone")) == {"unknown"}
    assert set(codes(data["summary"], "figures", "value")) == {"–"}
    assert "not complete" in data["summary"]["headline"]


def test_a_standard_dossier_says_what_it_cut_short_and_a_full_one_cuts_nothing(line, monkeypatch):
    monkeypatch.setattr(rendering, "MOST_ROWS", 2)
    with acting(None, "Added"):
        make.circuits("X1", "X2", "X3", "X4")
    standard, full = (text_of(assemble(line, full=full, sections=["tests"])) for full in (False, True))
    assert "3 more are not" in standard and "X4" not in standard
    assert "more are not" not in full and "X4" in full


def test_any_moment_can_be_shown_again_from_the_time_that_its_cover_prints(line):
    then = assemble(line, full=True)
    with acting(None, "Later"):
        Hazard.objects.update(title="Renamed")
    adjustment(line.assets.get(), clock.today(line.zone) - timedelta(days=1))
    seal()
    again = assemble(line, full=True, known_at=datetime.fromisoformat(then["recorded_at"]))
    same = ("head", "hazards", "findings", "due", "tests", "summary")
    assert [again[key] for key in same] == [then[key] for key in same]
    assert assemble(line, full=True)["findings"] != then["findings"]


def test_a_day_before_the_records_began_borrows_no_hazard_or_finding_from_today(history):
    a, _ = history
    Hazard.objects.create(line=a.line, code="H-1", title="Logged this year")
    data = assemble(a.line, date(2024, 4, 20))
    assert [(row["asset"], row["status"]) for row in data["due"]] == [("A", "overdue"), ("B", "ok")]
    assert (data["hazards"], data["findings"]) == ([], [])
    told = text_of(data)
    assert "Worked out afterwards" in told and "because the records began later" in told
    assert "No hazard has been logged" not in told
    with pytest.raises(Refused, match="nothing to show for 2024-04-20"):
        assemble(a.line, date(2024, 4, 20), kind="coverage")
    with pytest.raises(Refused, match="nothing was known of it before"):
        assemble(a.line, known_at=datetime(2024, 4, 20, tzinfo=UTC))


def test_a_later_record_clock_counts_late_tests_but_no_later_casework(line):
    day = clock.today(line.zone) - timedelta(days=1)
    as_owner("UPDATE records_seal SET at = at - interval '3 days'")
    as_owner("UPDATE records_revision SET at = at - interval '3 days'")
    with acting(None, "Later"):
        Hazard.objects.update(title="Renamed")
    adjustment(line.assets.get(), day)
    seal()
    then, since = assemble(line, day), assemble(line, day, known_at=timezone.now())
    assert (codes(then, "due", "status"), codes(since, "due", "status")) == (["failed"], ["ok"])
    assert codes(since, "hazards", "title") == [MARKUP] and codes(since, "findings", "status") == ["open"]


@pytest.mark.django_db(transaction=True)
def test_one_snapshot_is_read_while_another_connection_writes(line):
    written = []

    def write_meanwhile(fraction, step):
        other = connection.copy()
        with other.cursor() as cursor:
            cursor.execute(
                "UPDATE hazards_hazard SET title = title || '!'; UPDATE assets_asset SET code = code || '!'"
            )
        other.close()
        written.append(step)

    data = assemble(line, progress=write_meanwhile)
    assert len(written) > 1 and Hazard.objects.get().title.endswith("!!")
    assert "!" not in json.dumps(data) and data["head"]["position"] == Seal.objects.count() - len(written)


def test_changes_are_against_the_last_issue_of_the_same_subject(line, post, unprinted):
    def issued(**choices):
        post("manager", "/dossiers/write/", line="EX", **choices)
        url = f"/dossiers/{Dossier.objects.first().pk}/issue/"
        post("manager", url, version=1, why="Quarterly", password=PASSWORD)
        return Dossier.objects.filter(draft__isnull=False).first()

    whole = issued(sections=["findings", "tests"])
    adjustment(line.assets.get(), clock.today(line.zone) - timedelta(days=1))
    assert issued(hazard="H-1").data()["changes"] is None
    changes = assemble(line)["changes"]
    assert (changes["dossier"], changes["reference"]) == (whole.pk, whole.draft.reference)
    assert [(row["was"], row["now"]) for row in changes["rows"]] == [
        ("open", "closed (unconfirmed)"),
        ("failed", "ok"),
    ]


def test_the_page_the_api_and_the_command_take_the_same_choices(line, post, unprinted, tmp_path, monkeypatch):
    steps = []
    monkeypatch.setattr("dossiers.jobs.progress", lambda job, percent, step: steps.append((percent, step)))
    make.circuit("E1-016", line=make.line("OTHER"))
    day = str(clock.today(line.zone) - timedelta(days=10))
    choices = {"line": "EX", "kind": "tests", "asset": "E1-016", "since": day, "sections": ["records"]}
    assert (
        post("safety", "/dossiers/write/", **choices, paper="a4", why="For the inspector").status_code == 302
    )
    assert steps == sorted(steps, key=lambda step: step[0]) and len({step for _, step in steps}) == 4
    assert post("manager", "/api/v1/dossiers/write/", **choices).status_code == 202
    words = f"--line EX --kind tests --asset E1-016 --from {day} --sections records --keep".split()
    call_command("dossier", *words, out=str(tmp_path / "d.pdf"), stderr=StringIO())
    kept = list(Dossier.objects.all())
    assert [each.paper for each in kept] == ["letter", "letter", "a4"]
    for each in kept:
        assert (each.scope, codes(each.data(), "tests", "verdict")) == (kept[0].scope, ["fail"])
    assert (
        Change.objects.filter(table_name="dossiers_dossier").earliest("pk").revision.why
        == "For the inspector"
    )
    assert (tmp_path / "d.pdf").read_bytes() == kept[0].pdf()


def test_a_record_clock_given_as_a_date_is_the_end_of_that_local_day(line):
    day = Scope.of(line, known_at=date(2024, 7, 1)).known_at
    assert day == datetime(2024, 7, 2, 5, tzinfo=UTC) - timedelta(microseconds=1)
    assert Scope.of(line, known_at=datetime(2024, 7, 1, 12)).known_at == datetime(2024, 7, 1, 17, tzinfo=UTC)
    Scope.of(line, known_at=clock.today(line.zone)).check()


@pytest.mark.parametrize(
    ("choices", "words"),
    [
        ({"kind": "hazard"}, "Say which hazard"),
        ({"kind": "coverage", "hazard": "H-1"}, "takes this hazard"),
        ({"asset": "NONE"}, "There is no asset"),
        ({"kind": "coverage", "sections": ["mix"]}, "has no section “mix”"),
        ({"kind": "coverage", "since": "2024-01-01"}, "has no period"),
        ({"since": "2024-02-01", "until": "2024-01-01"}, "before it begins"),
        ({"as_of": "2024-01-01", "until": "2024-01-02"}, "is after 2024-01-01"),
        ({"as_of": str(timezone.now().date() + timedelta(days=2))}, "in the future"),
        ({"known_at": "2200-01-01 10:00"}, "in the future"),
    ],
)
def test_a_choice_that_makes_no_sense_is_refused_before_any_job(line, post, choices, words):
    answer = post("manager", "/dossiers/write/", line="EX", **choices)
    assert answer.status_code == 400 and words in answer.text and not Job.objects.filter(name="dossier")
