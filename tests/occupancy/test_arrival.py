import gzip
import os

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from occupancy.models import Event, Log, Logger
from occupancy.watching import take_new_files
from records.history.acts import acting
from records.models import Job, Notice
from tests.assets import make
from tests.occupancy.make import rows, text, train

LOST = train(D=[(60, 70), (75, 86)])


@pytest.fixture
def working(circuits, django_capture_on_commit_callbacks):
    return lambda: django_capture_on_commit_callbacks(execute=True)


def test_an_upload_is_judged_in_a_job_for_each_day_and_territory(working, as_role):
    with acting(None, "Test"):
        make.circuits("P", "Q", "R")
    log = LOST + train(86_400) + train(route="PQR") + rows(Z9=[(0, 5)])
    file = SimpleUploadedFile("<b>.csv.gz", gzip.compress(text(log, words="10").encode()))
    client = as_role("maintainer")
    with working():
        answer = client.post("/occupancy-logs/upload/", {"line": "EX", "file": file, "occupied_word": "0"})
    days = Job.objects.filter(name="occupancy-day", state="done")
    assert sorted((each.arguments["day"][-2:], each.arguments["territory"]) for each in days) == [
        ("05", "A"),
        ("05", "P"),
        ("06", "A"),
    ]
    page = client.get(answer.url, follow=True).text
    assert "LOS on D" in page and "Z9" in page and "<b>.csv" not in page
    download = client.get(f"/occupancy-logs/{Log.objects.get().pk}/parquet/")
    assert b"".join(download.streaming_content).startswith(b"PAR1")


def test_the_api_takes_a_log_and_gives_its_events_and_rates(working, as_role, circuits):
    client, file = as_role("engineer"), SimpleUploadedFile("a.csv", text(LOST + train(300)).encode())
    with working():
        assert client.post("/api/v1/occupancy-logs/upload/", {"line": "EX", "file": file}).status_code == 202
    (event,) = client.get("/api/v1/occupancy-events/?kind=los&status=fault").json()["results"]
    assert event["duration_s"] == 5
    assert event["trace"]["circuits"][3] == {
        "circuit": "D",
        "length_ft": 600,
        "occupied": [[-10, 0], [5, 16]],
    }
    (rank,) = client.get("/api/v1/fault-rates/").json()["results"]
    assert (rank["circuit"], rank["faults_per_1000"]) == ("D", 500)
    assert client.get("/api/v1/fault-rates/?line=EX&as_of=2026-01-04").json()["results"] == []
    assert client.get(f"/api/v1/circuits/{circuits['D'].pk}/fault-rates/").json()[0]["lost"] == 1


def test_a_refused_upload_says_why(working, as_role):
    file = SimpleUploadedFile("a.csv", text(LOST, words="01").encode())
    with working():
        as_role("engineer").post("/occupancy-logs/upload/", {"line": "EX", "file": file})
    assert Job.objects.get(state="failed").message.startswith("a.csv, row 2, column state")
    assert not Log.everything.exists()


def test_the_watched_folder_takes_finished_files_and_reports_the_rest(working, tmp_path, monkeypatch, person):
    monkeypatch.setenv("RAILCASE_LOG_FOLDER", str(tmp_path))
    engineer = person("engineer")
    with acting(None, "Test"):
        Logger.objects.create(line=make.line(), code="west", occupied_word="Down")
    contents = dict.fromkeys(
        ["EX/west/a.csv", "EX/west/b.csv.part", "EX/new.csv", "EX/bad.csv", "NO/c.csv"],
        text(LOST, words=("Up", "Down")),
    )
    for name, content in contents.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(content)
        if name != "EX/new.csv":
            os.utime(tmp_path / name, (0, 0))
    for _ in range(2):
        with working():
            take_new_files()
    assert ([log.name for log in Log.objects.all()], Event.objects.count()) == (["a.csv"], 1)
    assert {name for name in contents if not (tmp_path / name).exists()} == {"EX/west/a.csv", "EX/bad.csv"}
    assert len(list(tmp_path.rglob(".taken/*"))) == 2
    problems = Notice.objects.filter(user=engineer).exclude(text__startswith="LOS")
    assert problems.filter(text__startswith="NO/c.csv").count() == 1
    assert problems.filter(text__contains="bad.csv, row 2").count() == 1
