"""Each forbidden transition, tried by page, by API and by import. None may write anything."""

from datetime import date, timedelta
from types import SimpleNamespace

import pytest
from django.db import transaction
from django.test import Client
from django.utils import timezone

from compliance import documents
from compliance.models import Document, Requirement
from hazards.log import life_cycle
from hazards.models import Hazard, Matrix
from hazards.occurrences import corrections
from hazards.risk import shipped
from records import builtin
from records.errors import Refused
from records.history.acts import acting, as_dry_run
from records.models import Change, User
from tabular import TableError
from tests.assets import make
from tests.conftest import PASSWORD
from tests.hazards import make as findings
from tests.hazards.make import act_on, edit, load, signed

pytestmark = pytest.mark.django_db
ROLES = {
    "author": ["safety", "manager"],
    "officer": ["safety"],
    "manager": ["manager"],
    "engineer": ["engineer"],
    "maintainer": ["maintainer"],
}
LATER = {"review_on": date.today() + timedelta(days=30)}


@pytest.fixture(scope="module")
def world(django_db_setup, django_db_blocker):
    """`author` wrote every record, and holds both roles that sign."""
    with django_db_blocker.unblock(), transaction.atomic():
        builtin.load()
        people, clients = {}, {}
        for name, roles in ROLES.items():
            people[name] = User(username=name, roles=roles)
            people[name].set_password(PASSWORD)
            people[name].save()
            clients[name] = Client()
            clients[name].force_login(people[name])
        yield SimpleNamespace(people=people, clients=clients, records=records(people))
        transaction.set_rollback(True)


def records(people):
    line, made, seen = make.line(), {}, make.at("2025-05-01 09:00")
    with acting(people["author"]) as act:
        for code in ("unrated", "bare", "mitigating", "verified", "serious", "open", "closed", "lowered"):
            rating = {"unrated": "  ", "serious": "1D"}.get(code, "3D")
            made[code] = line.hazards.create(
                code=code, title="T", severity=rating[0].strip(), probability=rating[1].strip()
            )
            if code != "bare":
                made[f"{code} control"] = made[code].controls.create(
                    title="C", precedence=2, severity=rating[0].strip() or "4", probability="D"
                )
        made["aside"] = made["mitigating"].controls.create(title="Aside", precedence=1, set_aside=True)
        made["occurrence"] = made["bare"].occurrences.create(
            description="Seen", occurred_at=seen, discovered_at=seen, signal_failure=True
        )
        corrections.ask_to_retire(act, made["occurrence"])
        made["matrix"] = Matrix.objects.create(**shipped() | {"code": "Ours"})
        for code in ("draft", "approved"):
            made[f"{code} document"] = Document.objects.create(
                line=line, code=code, title="T", reference="Vault", expires_on=LATER["review_on"]
            )
        made["claim"] = line.systems.create(code="ATC").claims.create(
            requirement=Requirement.objects.first(), claim="not applicable"
        )
        for code in ("ready", "waiting", "untracked"):
            made[code] = line.recommendations.create(code=code, title="T")
        made["ready"].steps.create(title="Done", done_on=timezone.now().date() - timedelta(days=1))
        made["waiting"].depends_on.add(made["untracked"])
        findings.resize(block := make.block(), 100, people["author"])
        made["finding"] = findings.judge(block)
        made["open"].findings.add(made["finding"])
    load("hazards", "hazard,severity\nlowered,4\n", people["author"])
    for code in ("unrated", "verified", "serious", "open", "closed", "lowered"):
        signed(people["engineer"], life_cycle.verify, made[f"{code} control"])
    signed(people["manager"], life_cycle.close, Hazard.objects.get(code="closed"))
    signed(people["manager"], documents.approve, made["approved document"])
    return made | {"standard": Matrix.objects.get(code="MIL-STD-882E")}


def hazard(code, status):
    return "hazards", f"hazard,status\n{code},{status}\n"


def control(code, title="C"):
    return "controls", f"hazard,control,status\n{code},{title},verified\n"


def recommendation(code):
    return "recommendations", f"recommendation,status\n{code},closed\n"


SELF = "someone else must sign"
# Who, the record, the action and its values, the status and cause of the refusal, and the same as a file.
ACTIONS = [
    ("manager", "unrated", "close", {}, 400, "Rate the hazard first", hazard("unrated", "closed")),
    ("manager", "unrated", "accept", LATER, 400, "Rate the hazard first", hazard("unrated", "accepted")),
    ("officer", "bare", "close", {}, 400, "at least one control", hazard("bare", "closed")),
    ("officer", "mitigating", "close", {}, 400, "every control verified", hazard("mitigating", "closed")),
    ("officer", "open", "close", {}, 400, "Still open: 1", hazard("open", "closed")),
    ("officer", "lowered", "close", {}, 400, "Confirm that first", hazard("lowered", "closed")),
    ("officer", "lowered", "accept", LATER, 400, "Confirm that first", hazard("lowered", "accepted")),
    ("officer", "serious", "close", {}, 403, "role of manager", hazard("serious", "closed")),
    ("officer", "serious", "accept", LATER, 403, "role of manager", hazard("serious", "accepted")),
    ("officer", "closed", "accept", LATER, 400, "closed already", hazard("closed", "accepted")),
    ("officer", "closed", "close", {}, 400, "closed already", None),
    ("officer", "verified", "reopen", {}, 400, "Only a closed or accepted", None),
    (
        "officer",
        "verified",
        "accept",
        {"review_on": "2020-01-01"},
        400,
        "future",
        hazard("verified", "accepted"),
    ),
    (
        "officer",
        "verified",
        "close",
        {"password": "guess"},
        400,
        "not your password",
        hazard("verified", "closed"),
    ),
    ("officer", "verified", "close", {"why": ""}, 400, "required", hazard("verified", "Closed")),
    ("engineer", "verified", "close", {}, 403, "needs the role", hazard("verified", "closed")),
    ("author", "verified", "close", {}, 403, SELF, hazard("verified", "closed")),
    ("author", "verified", "accept", LATER, 403, SELF, hazard("verified", "accepted")),
    ("author", "lowered", "confirm", {}, 403, SELF, None),
    ("author", "mitigating control", "verify", {}, 403, SELF, control("mitigating")),
    ("maintainer", "mitigating control", "verify", {}, 403, "needs the role", control("mitigating")),
    ("engineer", "aside", "verify", {}, 400, "not selected", control("mitigating", "Aside")),
    ("officer", "verified control", "retire", {}, 400, "Withdraw its verification", None),
    ("author", "occurrence", "confirm", {}, 403, SELF, None),
    ("author", "finding", "dismiss", {}, 403, SELF, ("findings", "finding,status\nF-1,dismissed\n")),
    ("author", "matrix", "approve", {}, 403, SELF, None),
    ("manager", "matrix", "adopt", {"line": "EX"}, 400, "Approve the matrix first", None),
    ("author", "draft document", "approve", {}, 403, SELF, ("documents", "document,status\ndraft,current\n")),
    ("author", "claim", "exempt", {}, 403, SELF, None),
    ("author", "ready", "close", {}, 403, SELF, recommendation("ready")),
    ("officer", "waiting", "close", {}, 400, "this is blocked", recommendation("waiting")),
    ("officer", "untracked", "close", {}, 400, "this is not tracked", recommendation("untracked")),
]
OCCURRENCE = "hazard,occurred,description,discovered,signal_failure\nbare,2025-05-01 09:00,Seen,"
MATRIX = "matrix,revision,severities,probabilities,levels,cells\nMIL-STD-882E,1," + ",".join(
    f'"{shipped()[part]}"' for part in ("severities", "probabilities", "levels", "cells")
)
# The record, the edit, the cause of the refusal, and the same as a file.
EDITS = [
    (
        "verified control",
        {"owner": "X"},
        "Withdraw its verification",
        "controls",
        "hazard,control,owner\nverified,C,X",
    ),
    (
        "mitigating control",
        {"precedence": 5, "severity": "3", "probability": "F"},
        "cannot eliminate",
        "controls",
        "hazard,control,precedence,severity,probability\nmitigating,C,5,3,F",
    ),
    (
        "occurrence",
        {"discovered_at": "2025-05-09"},
        "reporting clock",
        "occurrences",
        OCCURRENCE + "2025-05-09,yes",
    ),
    (
        "occurrence",
        {"signal_failure": False},
        "reporting clock",
        "occurrences",
        OCCURRENCE + "2025-05-01 09:00,no",
    ),
    (
        "standard",
        {"levels": shipped()["levels"].replace("manager", "safety officer")},
        "never changes",
        "matrices",
        MATRIX.replace("manager", "safety officer"),
    ),
    (
        "approved document",
        {"expires_on": "2999-01-01"},
        "never changes",
        "documents",
        "document,expires_on\napproved,2999-01-01",
    ),
    (
        "untracked",
        {"depends_on": ["waiting"]},
        "wait for itself",
        "recommendations",
        "recommendation,depends_on\nuntracked,waiting",
    ),
    (
        "ready",
        {"depends_on": ["ready"]},
        "wait for itself",
        "recommendations",
        "recommendation,depends_on\nready,ready",
    ),
]


@pytest.fixture(autouse=True)
def nothing_is_written(world):
    last = Change.objects.latest("pk")
    yield
    assert Change.objects.latest("pk") == last


@pytest.mark.parametrize("case", ACTIONS, ids=lambda case: " ".join(case[:3]))
def test_a_forbidden_step(world, case):
    who, name, action, values, status, cause, file = case
    for prefix in ("", "/api/v1"):
        answer = act_on(world.clients[who], world.records[name], action, prefix, **values)
        assert (answer.status_code, cause in answer.text) == (status, True), prefix
    if file:
        with pytest.raises((TableError, Refused), match=r"only a signature|needs the role|only be exported"):
            load(*file, world.people[who])


@pytest.mark.parametrize("case", EDITS, ids=lambda case: f"{case[0]} {next(iter(case[1]))}")
def test_a_forbidden_edit(world, case):
    name, values, cause, kind, table = case
    for channel in ("page", "api"):
        answer = edit(world.clients["officer"], world.records[name], channel, **values)
        assert (answer.status_code, cause in answer.text) == (400, True), channel
    with pytest.raises(TableError, match=cause):
        load(kind, table + "\n", world.people["officer"])


@pytest.mark.parametrize(
    ("name", "field"),
    [
        ("verified", "status"),
        ("lowered", "held_rating"),
        ("mitigating control", "verified_at"),
        ("occurrence", "retired"),
        ("matrix", "approved_at"),
        ("draft document", "approved_at"),
        ("ready", "status"),
    ],
)
def test_what_a_signature_sets_cannot_be_edited(world, name, field):
    answer = edit(world.clients["officer"], world.records[name], **{field: "2025-01-01"})
    assert answer.json()["detail"] == f"These fields cannot be set here: {field}."


def test_the_same_records_do_move_for_the_right_person(world):
    with as_dry_run():
        for who, name, action in [
            ("officer", "verified", "close"),
            ("manager", "serious", "close"),
            ("officer", "lowered", "confirm"),
            ("engineer", "mitigating control", "verify"),
            ("officer", "occurrence", "confirm"),
            ("officer", "finding", "dismiss"),
            ("manager", "matrix", "approve"),
            ("officer", "draft document", "approve"),
            ("officer", "claim", "exempt"),
            ("officer", "ready", "close"),
        ]:
            values = {"concurrence": "Head of operations"} if name == "serious" else {}
            assert act_on(world.clients[who], world.records[name], action, **values).status_code == 200, name


def test_a_closed_row_of_an_old_spreadsheet_arrives_open_and_can_be_imported_again(world):
    table = "hazard,title,severity,probability,status\nOLD,T,1,C,Closed\n"
    with as_dry_run():
        assert "need signing here: 1" in load("hazards", table).warnings[-1]
        arrived = Hazard.objects.get(code="OLD")
        assert (arrived.status, arrived.stated_status) == ("assessed", "closed")
        assert load("hazards", table).unchanged == 1
