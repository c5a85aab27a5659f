import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from assets.models import Setting
from exchange import uploads
from exchange.models import Upload
from hazards.models import Hazard
from records.jobs import runner
from tests.assets import make
from tests.tabular.forms import xlsx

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


def test_a_mapping_is_remembered_after_a_refusal(officer):
    page = "/tables/hazards/import/"
    refused = send(officer, b"Ref,What\nH-1,\n", page).context["upload"]
    officer.post(refused.get_absolute_url(), {"map_hazard": "=Ref", "map_title": "=What"})
    assert Upload.objects.get().state == "refused"
    assert "1 to add" in send(officer, FOREIGN, page).text


def test_the_api_takes_one_value_for_every_row_and_a_correction(as_role):
    make.circuit("A")
    engineer, url = as_role("engineer"), "/api/v1/tables/settings/import/"
    for level in (30, 40):
        rows = f"Circuit,Value\nA,{level}\n".encode()
        assert send(engineer, rows, url, fill="setting=power_pct", correction="true").status_code == 200
    assert [(each.name, each.value) for each in Setting.objects.all()] == [("power_pct", "40")]


def test_a_workbook_of_several_tables_is_imported_in_an_order_that_works(builtin, as_role):
    make.line()
    wide = [["Track Ckt", "TX Bond Mfr", "RX Bond Mfr"], ["1T", "GRS", "GRS"]]
    book = xlsx(wide, [["Read me"]], [["Track Ckt", "Trk", "Length"], ["1T", 1, 600]])
    engineer = as_role("engineer")
    page = send(engineer, book, "/tables/")
    proposed = {field.name: field.initial for _, field in page.context["form"].rows()}
    assert list(proposed.values()) == ["installations", "", "circuits"]
    page = engineer.post(page.request["PATH_INFO"], proposed | {"line": "EX"}, follow=True)
    for added in (1, 2):
        upload = page.context["upload"]
        page = engineer.post(upload.get_absolute_url(), {"preview": upload.outcome["preview"]}, follow=True)
        assert f"{added} added" in page.text
        if following := page.context["following"]:
            page = engineer.post(following.get_absolute_url(), {"begin": ""}, follow=True)
