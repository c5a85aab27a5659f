"""From an empty installation to a first dossier, in a browser, with a signal department's own workbooks."""

from datetime import UTC, datetime

import time_machine
from playwright.sync_api import expect

from dossiers.models import Dossier
from exchange.models import Upload
from records import builtin
from records.jobs import runner
from records.models import Job
from tests.exchange.conftest import WORKBOOKS, Agency
from tests.exchange.test_test_logs import DUE, due


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def drop(page, file, proposed):
    page.get_by_label("Workbook").set_input_files(WORKBOOKS / file)
    press(page, "See what is in it")
    expect(page.locator("[name=sheet_0]")).to_have_value(proposed)
    press(page, "Preview")


def confirm(page, summary):
    expect(page.get_by_text(summary)).to_be_visible()
    press(page, "Confirm the import")
    page.get_by_role("link", name="See what is next").click()


def choose_the_procedure(page, adopt=False):
    expect(page.get_by_role("alert")).to_contain_text("does not show the procedure")
    page.get_by_label("One procedure for every row").select_option("TC-QUARTERLY")
    page.get_by_label("Adopt the earliest good reading").set_checked(adopt)
    press(page, "Preview again")


@time_machine.travel(datetime(2026, 12, 19, 18, tzinfo=UTC))
def test_five_workbooks_give_the_due_list_and_a_first_dossier(visit):
    builtin.load()
    page = visit("engineer")
    page.get_by_role("link", name="Add a line").click()
    page.get_by_label("Code").fill("FX")
    page.get_by_label("Regime").select_option("FTA")
    page.get_by_label("Time zone").select_option(label="Central (America/Chicago)")
    page.locator("main button.primary").click()
    page.get_by_role("link", name="Today").click()

    page.get_by_role("link", name="Upload the circuit list").click()
    drop(page, "circuits-by-room.xlsx", "circuits")
    expect(page.get_by_role("row", name="Oak Jct 4 105T Oak Jct 1 600 104T 106T 124+00")).to_be_visible()
    confirm(page, "12 to add")

    page.get_by_role("link", name="Upload the equipment list").click()
    drop(page, "equipment-wide.xlsx", "installations")
    confirm(page, "48 to add")

    page.get_by_role("link", name="Upload past tests").click()
    drop(page, "data-sheets.xlsx", "tests")
    choose_the_procedure(page, adopt=True)
    confirm(page, "24 to add")
    for file, summary in (
        ("log-pass-fail.xlsx", "84 to add"),
        ("quarterly-grid.xlsx", "0 to add, 0 to change"),
    ):
        page.get_by_role("link", name="Import a spreadsheet").click()
        drop(page, file, "tests")
        choose_the_procedure(page)
        confirm(page, summary)
    assert Upload.objects.count() == 5
    assert due(Agency()) == DUE
    page.goto("/due/")
    expect(page.get_by_role("row").filter(has_text="109T").filter(has_text="2026-11-11")).to_contain_text(
        "Overdue"
    )

    page = visit("manager")
    page.get_by_role("link", name="Write the first dossier").click()
    page.get_by_label("Line", exact=True).select_option(label="FX")
    page.locator("main button.primary").click(timeout=120_000)
    runner.run(Job.objects.get(name="dossier").pk)
    assert page.request.get(Dossier.objects.get().get_absolute_url()).ok
    page.goto("/")
    expect(page.get_by_text("Getting started")).to_have_count(0)
