"""A page never looks better than the records behind it."""

import re
from datetime import date, timedelta

import pytest

from analyses.models import Scenario
from assets.models import Specification
from drawing import BAD
from hazards.log.bow_tie import layout
from hazards.models import Control, Hazard
from records import clock
from records.history.acts import acting
from tests.analyses import make as analyses
from tests.assets import make
from tests.hazards.make import judge
from tests.maintenance import make as tests
from tests.pages.words import unfit_words

pytestmark = pytest.mark.usefixtures("builtin")


def column(page, label):
    """Each row's words in the column, by the row's name."""
    rows = page.context["table"].rows
    cells = {str(record): cell for record, row in rows for each, cell in row if each.label == label}
    return {name: re.sub("<[^>]*>", "", cell) for name, cell in cells.items()}


def test_a_line_that_nothing_has_examined_has_no_data_and_not_a_zero(as_role):
    make.line("NEW")
    judge(make.block(line=make.line("SHORT"), length_ft=500))
    sound = make.circuit(line=make.line("SOUND"))
    tests.adjustment(sound, "2025-01-09")
    make.line("SHORT").hazards.create(code="H-1", title="Worn")
    page = as_role("manager").get("/lines/")
    assert column(page, "Unsafe findings") == {"NEW": "No data", "SHORT": "1", "SOUND": "0"}
    assert column(page, "Open hazards") == {"NEW": "No data", "SHORT": "1", "SOUND": "No data"}
    today = as_role("manager").get("/").text
    assert (today.count(">No data<"), today.count("No hazard log")) == (1, 2)


def test_a_block_passes_in_its_list_only_while_a_current_run_says_so(as_role):
    analyses.approved_model()
    long = make.block("LONG", length_ft=9000, authorized_mph=15)
    short = make.block("SHORT", length_ft=100, authorized_mph=15)
    client = as_role("engineer")
    assert column(client.get("/blocks/"), "Status") == {"LONG": "Unknown", "SHORT": "Unknown"}
    analyses.run("braking")
    assert column(client.get("/blocks/"), "Status") == {"LONG": "Pass", "SHORT": "Unsafe"}
    assert "ft short" in client.get(short.get_absolute_url()).context["headline"].reason
    analyses.change(long, length_ft=8000)
    assert column(client.get("/blocks/"), "Status")["LONG"] == "Stale"


def test_a_high_risk_opens_in_red_with_its_late_control_as_the_next_step(as_role):
    hazard = Hazard.objects.create(line=make.line(), code="H-1", title="Worn", severity="1", probability="B")
    today = clock.today(hazard.zone)
    Control.objects.create(hazard=hazard, title="Later", precedence=1, due=today + timedelta(9))
    late = Control.objects.create(hazard=hazard, title="Late", precedence=1, due=date(2025, 1, 1))
    hazard.findings.add(judge(make.block(length_ft=500)))
    page = as_role("safety").get(hazard.get_absolute_url())
    assert 'class="standing bad"' in page.text
    assert "1 control is overdue. 1 finding is open." in page.text
    assert page.context["step"].url == late.get_absolute_url()


def test_the_bow_tie_draws_a_cause_with_no_control_as_trouble():
    hazard = Hazard.objects.create(line=make.line(), code="H-1", title="Lost", causes="Rust\nPower")
    Control.objects.create(hazard=hazard, title="Lock", precedence=1, against="Power", done_at=clock.now())
    boxes = {box.key: box for box in layout(hazard)[0]}
    assert boxes["cause rust"].colour == BAD != boxes["cause power"].colour
    assert "to verify" in [box.note for box in boxes.values()]


def test_serious_and_medium_differ_on_the_rating_matrix(as_role):
    hazard = make.line().hazards.create(code="H-1", title="Worn")
    page = as_role("safety").get(f"{hazard.get_absolute_url()}rate/").text
    looks = {level: look for look, level in re.findall(r'class="status ([a-z ]+)">(\w+)<', page)}
    assert len({looks[level] for level in ("High", "Serious", "Medium", "Low")}) == 4


def test_a_filter_that_is_set_is_never_folded_away(as_role):
    def in_view(query):
        return [field.name for field in as_role("safety").get("/hazards/", query).context["usual_filters"]]

    assert "category" not in in_view({})
    assert "category" in in_view({"category": "LOS"})


def test_a_scenario_is_edited_in_words(as_role):
    changes = "response_s=0; speed.15.recognition_s=3.2"
    scenario = Scenario.objects.create(line=make.line(), name="Quick", changes=changes)
    client, url = as_role("engineer"), f"{scenario.get_absolute_url()}edit/"
    assert not client.get("/scenarios/").context["can_add"]
    assert "Code recognition time at 15 mph: 3.2 s" in client.get(url).text
    values = {"line": "EX", "name": "Quick", "changes": ["response_s=0"], "version": 1, "why": "Simpler"}
    assert client.post(url, values).status_code == 302
    assert Scenario.objects.get().parsed == {"response_s": 0}


def test_a_control_opens_with_whose_it_is_and_when_it_is_due(as_role):
    hazard = make.line().hazards.create(code="H-1", title="Worn")
    control = hazard.controls.create(title="Lock", precedence=1, due=date(2025, 1, 1))
    page = as_role("safety").get(control.get_absolute_url()).text
    assert "It is assigned to nobody, and is due on 2025-01-01." in page


def test_an_author_is_told_before_the_password_that_someone_else_must_approve(as_role, person):
    author = person("safety")
    with acting(author):
        specified = Specification.objects.create(asset=make.asset("timer", "TM-1"), name="delay_s", value=30)
    url = f"{specified.get_absolute_url()}approve/"
    barred = as_role("safety").get(url).text
    assert "someone else must sign" in barred and 'name="password"' not in barred
    assert 'name="password"' in as_role("safety", "second").get(url).text
    for address in (specified.get_absolute_url(), f"{specified.get_absolute_url()}history/"):
        page = as_role("safety").get(address).text
        assert "Delay time" in page and unfit_words(page) == []


def test_a_settings_name_is_in_words_in_its_evidence_its_trace_and_the_review_queue(as_role, person):
    with acting(None):
        timer = make.asset("timer", "TM-1")
        timer.settings.create(name="delay_s", value="40")
        timer.specifications.create(name="delay_s", value=30)
    client, finding = as_role("safety"), timer.findings.get()
    pages = [client.get(url).text for url in (finding.get_absolute_url(), f"/assets/{timer.pk}/trace/")]
    with acting(person("engineer"), "Mistyped"):
        timer.settings.update(value="30")
    for page in (*pages, client.get("/review/").text):
        assert "Delay time is set to" in page and unfit_words(page) == []
    assert finding.rule not in pages[0].partition("own method")[2][:80]
