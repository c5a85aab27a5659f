import pytest

from analyses.models import BrakingModel
from records.jobs.runner import run as run_job
from records.models import Job
from tests.analyses.make import N5, statuses
from tests.assets import make
from tests.conftest import PASSWORD


@pytest.mark.django_db(transaction=True)
def test_an_approved_model_is_run_from_the_page_and_raises_a_finding(visit):
    model = BrakingModel.objects.create(fleet=make.fleet("N-5"), definition=N5)
    make.block("1T-3T", authorized_mph=15, length_ft=370)
    page = visit("safety")
    page.goto(model.get_absolute_url())
    page.get_by_role("link", name="Approve").click()
    page.fill("[name=why]", "Checked against the tests")
    page.fill("[name=password]", PASSWORD)
    page.get_by_role("button", name="Approve").click()
    page.wait_for_url(f"**{model.get_absolute_url()}")

    page.goto("/runs/start/?line=EX&service=braking")
    page.get_by_role("button", name="Run an analysis").click()
    page.wait_for_load_state()
    run_job(Job.objects.get(name="analysis").pk)
    page.goto(Job.objects.get(name="analysis").result_url)
    assert page.get_by_role("img", name="Stop in 1T-3T").is_visible()
    assert statuses("braking") == {"1T-3T": "open"}
