import re

import pytest
from django.core.files.base import ContentFile
from playwright.sync_api import expect

from exchange.exporting import export_file
from exchange.importing import import_file
from exchange.kinds import kind_named
from hazards.findings import rules
from hazards.models import Finding, Hazard
from knowledge import builtin as library
from knowledge.exposure.screening import SCREENS
from knowledge.library import considering, modes
from knowledge.library.glossary import terms_in
from knowledge.models import Case, FailureMode, Term, lines_of
from records.errors import Forbidden, Refused
from records.history.acts import acting
from records.models import Change
from tests.assets import make

CATEGORIES = (
    "LOS, NRB, ARB, timer extension, block-entry acceleration, insufficient braking distance, wheel slide, "
    "low adhesion, parasitic oscillation, corrugated rail, mixed equipment, cab signal drop-out, work zone, "
    "crossing, documentation out of date"
)
PARTS = (
    "mechanism",
    "signs",
    "confused_with",
    "causes",
    "controls",
    "caught_by",
    "missed_by",
    "rules",
    "precedents",
)


def in_force(code):
    return modes.in_force().get(code=code)


def test_every_category_has_a_mode_and_every_mode_is_whole(builtin):
    supplied = list(modes.in_force())
    assert {mode.category for mode in supplied} >= set(CATEGORIES.split(", "))
    assert {mode.code for mode in supplied} == set(SCREENS)
    for mode in supplied:
        mode.full_clean()
        assert [part for part in PARTS if not getattr(mode, part)] == []
        assert all(
            re.search(r"\((NTSB|LTK|Diemunsch|Leon|TriMet)[^()]*, [^()]+\)$", each)
            for each in lines_of(mode.precedents)
        )
        assert set(lines_of(mode.findings)) <= set(rules())
    assert {code for case in Case.objects.all() for code in lines_of(case.modes)} <= set(SCREENS)


def test_a_corrected_mode_reaches_an_installation_but_not_the_agencys_own_revision(
    builtin, person, monkeypatch
):
    before = Change.objects.count()
    with acting(None) as act:
        library.load(act)
    assert Change.objects.count() == before
    with acting(person("engineer"), "Ours") as act:
        own = modes.revise(act, in_force("bond-decay"))
    with acting(person("safety"), "Agreed", signed=True) as act:
        modes.approve(act, own)
    entries = library._entries
    monkeypatch.setattr(
        library,
        "_entries",
        lambda name: {code: fields | {"title": "Corrected"} for code, fields in entries(name).items()},
    )
    with acting(None) as act:
        library.load(act)
    assert (in_force("work-zone").title, in_force("work-zone").revision) == ("Corrected", 2)
    assert in_force("bond-decay") == own


def test_a_lesson_counts_once_someone_else_approves_it_and_then_never_changes(builtin, as_role, person):
    body = {
        "code": "wet-ballast",
        "title": "Wet ballast",
        "mechanism": "It leaks.",
        "controls": "Drain it",
        "findings": ["arb"],
    }
    assert "order of precedence" in as_role("safety").post("/failure-modes/add/", body).text
    assert (
        "has this short name"
        in as_role("safety").post("/failure-modes/add/", body | {"controls": "", "code": "work-zone"}).text
    )
    as_role("safety").post("/failure-modes/add/", body | {"controls": "5 Drain it"})
    lesson = FailureMode.objects.get(code="wet-ballast")
    assert lesson not in modes.explaining("arb")
    with pytest.raises(Forbidden), acting(person("safety"), "Mine", signed=True) as act:
        modes.approve(act, lesson)
    with acting(person("manager"), "Agreed", signed=True) as act:
        modes.approve(act, lesson)
    assert lesson in modes.explaining("arb")
    as_role("safety").post(
        f"/failure-modes/{lesson.pk}/edit/", body | {"controls": "", "version": lesson.version, "why": "x"}
    )
    assert in_force("wet-ballast").controls == "5 Drain it"


@pytest.mark.parametrize("ending", ["csv", "xlsx", "json"])
def test_another_agencys_export_brings_its_lessons_as_drafts_and_changes_nothing_else(
    builtin, person, ending
):
    fields = {"title": "Wet ballast", "mechanism": "It leaks.", "controls": "2 Drain it\n5 Inspect it"}
    with acting(person("safety"), "Agreed", signed=True) as act:
        lesson = FailureMode.objects.create(code="wet-ballast", approved_at=make.at("2026-01-01"), **fields)
        theirs = export_file(kind_named("failure-modes"), format=ending)
        modes.withdraw(act, lesson)
    for _ in range(2):
        import_file(kind_named("failure-modes"), ContentFile(theirs, f"theirs.{ending}"))
    assert list(FailureMode.objects.filter(approved_at=None).values(*fields)) == [fields]
    assert FailureMode.objects.count() == len(SCREENS) + 1


def test_a_hazard_starts_with_the_modes_causes_controls_and_exposed_assets(builtin, person, as_role):
    grs, other = make.circuits("A", "B")
    make.equip(grs, "GRS")
    make.equip(other, "Acme")
    mode, count = in_force("parasitic-oscillation"), len(SCREENS)
    assert f"not considered {count} of {count}" in as_role("auditor").get("/exposure/").text
    with acting(person("safety")) as act:
        hazard = considering.start_hazard(act, mode, grs.line)
    assert (list(hazard.assets.all()), hazard.status, hazard.category) == (
        [grs],
        "reported",
        "parasitic oscillation",
    )
    assert "heat sinks" in hazard.causes
    assert [control.precedence for control in hazard.controls.all()] == [1, 2, 4, 5, 5]
    assert f"not considered {count - 1} of {count}" in as_role("auditor").get("/exposure/").text
    with pytest.raises(Refused, match="already addresses"), acting(person("safety")) as act:
        considering.start_hazard(act, mode, grs.line)


def test_a_finding_links_to_the_mode_that_explains_it(builtin, as_role):
    circuit = make.circuit("A")
    with acting(None):
        make.installation(circuit, "tx_bond", "GRS")
        make.installation(circuit, "rx_bond", "Acme")
    url, client = in_force("mixed-equipment").get_absolute_url(), as_role("maintainer")
    assert url in client.get(Finding.objects.get(rule="mixed").get_absolute_url()).text
    assert client.get("/failure-modes/named/mixed/").url == url


def test_terms_are_found_in_a_text_and_abbreviations_only_in_capitals(builtin):
    assert [term.name for term in terms_in("Two NRBs near Los Altos, and bobbing.")] == [
        "bobbing",
        "never reporting block",
    ]


def test_a_term_is_explained_where_it_appears_and_a_report_suggests_duplicates(builtin, visit):
    with acting(None):
        hazard = Hazard.objects.create(
            line=make.line(), code="H-1", title="Flooded trough", description="An NRB"
        )
    page = visit("maintainer", phone=True)
    page.goto(hazard.get_absolute_url())
    page.locator(".term", has_text="NRB").first.focus()
    expect(page.get_by_role("tooltip")).to_contain_text(Term.objects.get(also_called="NRB").meaning)
    page.goto("/hazards/report/")
    page.fill("main [name=title]", "water in the trough")
    expect(page.get_by_role("link", name="H-1 Flooded trough")).to_be_visible(timeout=15000)


def test_a_correction_is_not_held_up_by_a_draft_or_a_withdrawn_revision(builtin, person, monkeypatch):
    with acting(person("engineer"), "Ours") as act:
        draft, withdrawn = (modes.revise(act, in_force(code)) for code in ("bond-decay", "work-zone"))
    with acting(person("safety"), "Not after all", signed=True) as act:
        modes.approve(act, withdrawn)
        modes.withdraw(act, withdrawn)
    entries = library._entries
    monkeypatch.setattr(
        library,
        "_entries",
        lambda name: {code: fields | {"title": "Corrected"} for code, fields in entries(name).items()},
    )
    with acting(None) as act:
        library.load(act)
    assert in_force("bond-decay").title == in_force("work-zone").title == "Corrected"
    draft.refresh_from_db()
    with acting(person("safety"), "Agreed", signed=True) as act:
        modes.approve(act, draft)
    assert in_force("bond-decay") == draft


@pytest.mark.parametrize(("supplied", "drafts"), [("true", 0), ("no", 1)])
def test_the_supplied_text_of_another_version_is_not_imported_as_a_lesson(builtin, supplied, drafts):
    theirs = f"failure_mode,title,supplied\nwork-zone,An older title,{supplied}\n"
    import_file(kind_named("failure-modes"), ContentFile(theirs.encode(), "theirs.csv"))
    assert FailureMode.objects.filter(approved_at=None).count() == drafts
