from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext, suppress
from io import StringIO

import pytest
from django.core.files.base import ContentFile
from django.core.management import call_command
from django.db import connection

from assets.models import Line
from ledger import checkpoints
from ledger.verification import verify
from records.errors import Refused
from records.files import blobs
from records.files.attachments import attach
from records.history.acts import acting
from records.models import Attachment, Notice, Seal

THIRD = "(SELECT revision_id FROM records_seal WHERE position = 3)"
FORGED = """INSERT INTO records_change (revision_id, table_name, row_id, action, data, digest)
    VALUES ({}, 'assets_line', 99, 'delete', '{{}}',
    railcase_digest('assets_line', 99, 'delete', '{{}}', NULL))"""


def sql(statement):
    with connection.cursor() as cursor:
        cursor.execute(statement)


def seal():
    """What a commit does, inside the test's transaction."""
    sql("SET CONSTRAINTS ALL IMMEDIATE; SET CONSTRAINTS ALL DEFERRED")


def as_owner(statement):
    sql(f"SET session_replication_role = replica; {statement}; SET session_replication_role = origin")


@pytest.fixture
def history(person):
    user = person("manager")
    with acting(user, 'A "reason"\twith\\ odd\x01 characters:\né 🚆'):
        line = Line.objects.create(code="A", name="Première")
    with acting(user, "Renamed"):
        Line.objects.update(name="Second")
    with acting(None, "Attached") as act:
        attach(act, line, ContentFile(b"reading: 0.06 ohm", name="shunt.txt"))
    seal()
    assert checkpoints.make().position == 4


def test_an_untouched_history_verifies(history):
    report = verify()
    assert (report.faults, report.entries, report.signed_up_to) == ([], 4, 4)
    assert checkpoints.make() is None


@pytest.mark.parametrize(
    ("statement", "check", "words"),
    [
        (
            f'UPDATE records_change SET data = data || \'{{"name": "X"}}\' WHERE revision_id = {THIRD}',
            "Hash chain",
            "Entry 3: history row",
        ),
        (
            f"UPDATE records_change SET before = '{{}}' WHERE revision_id = {THIRD}",
            "Hash chain",
            "Entry 3: history row",
        ),
        (f"UPDATE records_revision SET user_id = NULL WHERE id = {THIRD}", "Hash chain", "Entry 3: revision"),
        ("UPDATE records_revision SET why = 'Other'", "Hash chain", "Entry 1: revision"),
        (
            "UPDATE records_seal SET at = at - interval '1 day' WHERE position = 2",
            "Hash chain",
            "Entry 2: revision",
        ),
        (
            f"DELETE FROM records_change WHERE revision_id = {THIRD}",
            "Hash chain",
            "Entry 3: its history rows were removed",
        ),
        (
            f"DELETE FROM records_revision WHERE id = {THIRD}",
            "Hash chain",
            "Entry 3: its revision was removed",
        ),
        ("DELETE FROM records_seal WHERE position = 2", "Hash chain", "Entry 2 was removed"),
        (FORGED.format(THIRD), "Hash chain", "Entry 3: revision"),
        (FORGED.format(10**9), "Hash chain", "belongs to no entry"),
        (
            "INSERT INTO records_revision (at, why, login) VALUES (now(), '', '')",
            "Hash chain",
            "is not in the chain",
        ),
        (
            "TRUNCATE records_change, records_revision, records_seal CASCADE",
            "Checkpoints",
            "cut short or emptied",
        ),
        ("TRUNCATE records_attachment CASCADE", "Live rows", "of records_attachment is gone"),
        ("DROP TABLE records_attachment CASCADE", "Live rows", "The table records_attachment is gone"),
        (
            "UPDATE assets_line SET name = 'X'",
            "Live rows",
            "of assets_line disagrees with its history in: name.",
        ),
        ("UPDATE assets_line SET id = 0", "Live rows", "Row 0 of assets_line has no history"),
    ],
)
def test_tampering_by_the_owner_is_named(history, statement, check, words):
    as_owner(statement)
    assert words in verify().checks[check]


def test_only_a_checkpoint_shows_a_tail_that_was_cut_off_and_written_again(history):
    as_owner(
        """DELETE FROM records_attachment; DELETE FROM records_seal WHERE position = 4;
        DELETE FROM records_revision WHERE id NOT IN (SELECT revision_id FROM records_seal);
        DELETE FROM records_change WHERE table_name = 'records_attachment'"""
    )
    with acting(None, "In its place"):
        Line.objects.create(code="B")
    seal()
    (fault,) = verify().faults
    assert fault.startswith("Entry 4 is not the one that the checkpoint")
    with pytest.raises(Refused, match="No checkpoint was signed"):
        checkpoints.make()


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        ("UPDATE assets_line SET agency = 'Forged'", "was changed in agency"),
        ("UPDATE assets_line SET name = 'Forged'", "was changed in name"),
        (
            'INSERT INTO assets_line SELECT (jsonb_populate_record(l, \'{"id": 99999, "code": "B"}\')).* '
            "FROM assets_line l",
            "Row 99999 of assets_line was added or removed",
        ),
    ],
)
def test_a_later_honest_edit_does_not_cover_up_tampering(history, statement, words):
    as_owner(statement)
    with acting(None, "Renamed again"):
        Line.objects.update(name="Third")
    seal()
    report = verify()
    assert words in report.checks["Continuity"] and len(report.faults) == 1


def test_checkpoints_are_read_from_either_end_without_those_added_since(history, monkeypatch):
    monkeypatch.setattr(checkpoints, "BLOCK", 70)
    for name in "BC":
        written = checkpoints.lines()
        Line.objects.update(name=name)
        seal()
        checkpoints.make()
    whole = checkpoints.path().read_bytes().splitlines()
    assert len(whole) == 3 and list(written) == list(reversed(written))[::-1] == whole[:2]


def test_a_broken_chain_is_never_signed(history):
    with acting(None, "Later"):
        Line.objects.create(code="B")
    seal()
    as_owner("UPDATE records_revision SET why = '' WHERE why = 'Later'")
    with pytest.raises(Refused, match="Entry 5"):
        checkpoints.make()


def test_an_edited_checkpoint_is_named(history):
    checkpoints.path().write_text(checkpoints.path().read_text().replace('"position": 4', '"position": 3'))
    assert verify().checks["Checkpoints"].startswith("Line 1 of checkpoints.jsonl")


def test_a_changed_attachment_fails_the_command(history, settings, monkeypatch):
    monkeypatch.setattr("railcase.management.commands.verify.ready", nullcontext)
    call_command("verify", stdout=StringIO())
    (settings.MEDIA_ROOT / blobs.path_of(Attachment.objects.get().sha256)).write_bytes(b"reading: 0.25 ohm")
    with pytest.raises(Refused, match=r"The file of attachment \d+ .* was changed"):
        call_command("verify", stdout=StringIO())


def test_a_column_added_by_a_migration_is_no_fault(history):
    sql("ALTER TABLE assets_line ADD COLUMN colour text DEFAULT 'red'")
    assert verify().faults == []


def test_a_fault_reaches_the_page_the_api_and_the_managers(
    history, as_role, django_capture_on_commit_callbacks
):
    client = as_role("manager")
    assert "has not been verified yet" in client.get("/ledger/").text
    seal()
    as_owner("UPDATE assets_line SET name = 'X'")
    with django_capture_on_commit_callbacks(execute=True):
        assert client.post("/ledger/verify/").status_code == 302
    page = client.get("/ledger/").text
    assert "disagrees with its history" in page and "failed its last verification" in page
    assert "assets_line" in client.get("/api/v1/ledger/").json()["verification"]["checks"]["Live rows"]
    assert "assets_line" in Notice.objects.get(user__username="manager").text
    assert as_role("maintainer").post("/api/v1/ledger/verify/").status_code == 403


@pytest.mark.django_db(transaction=True)
def test_concurrent_writers_leave_one_unbroken_chain():
    shared = Line.objects.create(code="SHARED")

    def write(writer):
        for step in range(12):
            with suppress(Refused), acting(None, f"Writer {writer}"):
                Line.objects.create(code=f"W{writer}-{step}")
                if step % 2:
                    Line.objects.filter(pk=shared.pk).update(name=f"{writer} {step}")
                if step % 4 == 3:
                    raise Refused("Undone")
        connection.close()

    with ThreadPoolExecutor(6) as pool:
        writers = [pool.submit(write, writer) for writer in range(6)]
        while not all(writer.done() for writer in writers):
            checkpoints.make()
            assert verify().faults == []
    assert [writer.exception() for writer in writers] == [None] * 6
    assert list(Seal.objects.order_by("position").values_list("position", flat=True)) == list(range(1, 56))
    assert verify().faults == []
