import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from exchange import uploads
from exchange.models import Upload
from hazards.models import Hazard
from records.jobs import runner
from tests.assets import make

FOREIGN = b"Ref,What\nH-1,<b>Lost</b> train\n"
API = "/api/v1/tables/hazards/import/"


@pytest.fixture
def officer(as_role):
    make.line()
    return as_role("safety")


def send(client, content, url=API, **fields):
    return client.post(url, {"file": SimpleUploadedFile("h.csv", content), **fields}, follow=True)


def confirm(client, upload):
    return client.post(f"/api/v1/imports/{upload['id']}/confirm/", {"preview": upload["outcome"]["preview"]})


def test_the_api_imports_with_a_mapping(officer):
    answer = send(officer, FOREIGN, map=["hazard=Ref", "title=What"])
    assert (answer.status_code, answer.json()["outcome"]["added"]) == (200, 1)
    export = officer.get("/api/v1/tables/hazards/export.json?line=EX", headers={"Accept": "text/csv"})
    assert b'"title": "<b>Lost</b> train"' in export.getvalue()


def test_the_api_lists_each_fault(officer):
    answer = send(officer, b"hazard,title,description\nH-1,A\x00B,C\x00D\n")
    faults = [(each["row"], each["column"]) for each in answer.json()["outcome"]["problems"]]
    assert (answer.status_code, faults) == (400, [(2, "title"), (2, "description")])


@pytest.mark.parametrize("how", [{"dry_run": "maybe"}, {"dryrun": "true"}, {"url": API + "?dry_run=true"}])
def test_a_misspelt_dry_run_imports_nothing(officer, how):
    assert send(officer, b"hazard,title\nH-1,One\n", **how).status_code == 400
    assert not Hazard.objects.exists()


def test_confirming_imports_the_preview_once(officer):
    preview = send(officer, b"hazard,title\nH-1,One\n", dry_run="true").json()
    assert not Hazard.objects.exists()
    assert confirm(officer, preview).json()["state"] == "imported"
    Hazard.objects.update(title="Edited since")
    confirm(officer, preview)
    assert Hazard.objects.get().title == "Edited since"


def test_a_preview_that_was_overtaken_is_shown_again_and_not_imported(officer):
    preview = send(officer, b"hazard,title\nH-1,Mine\n", dry_run="true").json()
    send(officer, b"hazard,title\nH-1,Theirs\n")
    answer = confirm(officer, preview)
    assert (answer.status_code, answer.json()["outcome"]["changes"][0]["before"]) == (409, "Theirs")
    assert Hazard.objects.get().title == "Theirs"


def test_an_upload_belongs_to_its_sender(officer, as_role):
    preview = send(officer, b"hazard,title\nH-1,One\n", dry_run="true").json()
    other = as_role("safety", "second")
    assert confirm(other, preview).status_code == other.get(f"/imports/{preview['id']}/").status_code == 404
    assert send(as_role("auditor"), FOREIGN).status_code == 403


def test_a_large_file_waits_for_a_worker(officer, monkeypatch):
    monkeypatch.setattr(uploads, "WORKER_FROM_BYTES", 10)
    answer = send(officer, b"hazard,title\nH-1,One\n")
    upload = Upload.objects.get()
    assert (answer.status_code, Hazard.objects.count()) == (202, 0)
    assert officer.get(upload.get_absolute_url()).url == upload.job.get_absolute_url()
    runner.run(upload.job_id)
    assert "1 added" in officer.get(upload.job.get_absolute_url(), follow=True).text


def test_a_template_has_the_columns(officer):
    assert officer.get("/tables/hazards/template.csv").getvalue().startswith(b"hazard,title,category,")


def test_in_a_browser_columns_are_mapped_once_and_remembered(visit):
    make.line()
    page = visit("safety")

    def upload(content):
        page.goto("/tables/")
        page.get_by_role("link", name="Import hazards").click()
        page.get_by_label("File").set_input_files(
            {"name": "h.csv", "mimeType": "text/csv", "buffer": content}
        )
        page.get_by_role("button", name="Preview").click()

    upload(FOREIGN)
    page.get_by_text("The column hazard is missing").wait_for()
    page.get_by_label("hazard", exact=True).select_option(label="Ref")
    page.get_by_label("title", exact=True).select_option(label="What")
    page.get_by_role("button", name="Preview again").click()
    page.get_by_role("button", name="Confirm the import").click()
    page.get_by_text("1 added").wait_for()
    upload(b"Ref,What\nH-1,Lost train\n")
    page.get_by_role("cell", name="<b>Lost</b> train").wait_for()
    assert Hazard.objects.get().title == "<b>Lost</b> train"
