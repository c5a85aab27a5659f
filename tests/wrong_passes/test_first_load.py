"""A history that arrives one file at a time leaves no clearance, and nothing else passes for one."""

from datetime import timedelta

import pytest
import time_machine
from django.utils import timezone

from assets.models import Asset, Line, Slot
from hazards.findings import open_findings
from hazards.models.clearances import Clearance
from records.history.acts import acting
from tests.assets import make
from tests.hazards.make import load
from tests.maintenance.make import GOOD, signed

pytestmark = pytest.mark.usefixtures("builtin")


def ago(days):
    return f"{timezone.now() - timedelta(days):%Y-%m-%d}"


def readings(procedure, *rows):
    """Each row has a circuit, how many days ago it was tested, and whether it shunted."""
    head = "asset,procedure,performed,tester,power_pct,receiver_v,shunt_tx,shunt_mid,shunt_rx\n"
    lines = (f"{code},{procedure},{ago(days)},M-1,30,4.0,pass,{shunt},pass\n" for code, days, shunt in rows)
    return "tests", head + "".join(lines)


def settings(*rows):
    return "settings", "\n".join(["asset,setting,value,from,to", *rows])


def outage():
    return f"B,in_service,no,{ago(280)},{ago(7)}"


def history():
    """A failed and was adjusted. B was out of service through two of its due dates."""
    fitted = (f"{code},{slot},{code}-{slot},Acme\n" for code in "AB" for slot in Slot.values)
    return {
        "circuits": ("circuits", "circuit,location,track,length_ft\nA,Room,1,600\nB,Room,2,600\n"),
        "installations": ("installations", "circuit,slot,serial,manufacturer\n" + "".join(fitted)),
        "settings": settings("A,power_pct,30,,", outage()),
        "routine": readings("TC-QUARTERLY", ("A", 60, "fail"), ("B", 5, "pass")),
        "adjustments": readings("TC-ADJUST", ("A", 100, "pass"), ("A", 58, "pass"), ("B", 300, "pass")),
    }


def bring(*files, user=None):
    if not Line.objects.exists():
        load("lines", "line,name,regime,time_zone\nEX,Example,FRA,America/Chicago\n", user)
    for kind, text in (history().get(each, each) for each in files):
        load(kind, text, user, line=make.line())


@pytest.mark.parametrize(
    ("order", "role"),
    [
        ("installations settings adjustments routine", None),
        ("routine adjustments settings installations", None),
        ("installations routine adjustments settings", "engineer"),
    ],
)
def test_a_history_leaves_none_in_any_order(person, order, role):
    bring("circuits", *order.split(), user=role and person(role))
    assert not Clearance.objects.exists()
    assert not open_findings().exists()


def test_a_second_file_of_a_table_is_an_edit():
    bring("circuits", "adjustments", "routine", settings("A,power_pct,30,,"))
    bring(settings("B,power_pct,30,,", outage()))
    assert Clearance.objects.count() == 1


def test_so_is_a_second_file_of_a_procedure():
    bring("circuits", readings("TC-ADJUST", ("A", 9, "fail")), readings("TC-ADJUST", ("A", 8, "pass")))
    assert Clearance.objects.count() == 1


def test_and_a_file_of_nothing_but_outages():
    bring("circuits", "adjustments", "routine", settings(outage()))
    assert Clearance.objects.count() == 1


def test_and_a_file_that_rewrites_a_record():
    bring(("circuits", "circuit,location,power_pct\nA,Room,20\nB,Room,30\n"), "adjustments", "routine")
    assert not Clearance.objects.exists()
    bring(settings("A,power_pct,30,,", outage()))
    assert Clearance.objects.count() == 1


def test_loading_ends_after_a_week():
    bring("circuits", "routine")
    with time_machine.travel(timezone.now() + timedelta(days=7, minutes=1)):
        bring("adjustments")
    assert Clearance.objects.count() == 1


@pytest.mark.parametrize(("line", "left"), [("EX", 1), ("OTHER", 0)])
def test_loading_ends_when_someone_works_on_the_line(person, line, left):
    bring("circuits", "routine")
    with acting(None, "Added"):
        circuit = Asset.objects.get(code="B") if line == "EX" else make.circuit(line=make.line(line))
    signed(person("maintainer"), circuit, "TC-ADJUST" if left == 0 else "TC-QUARTERLY", **GOOD)
    bring("adjustments")
    assert Clearance.objects.count() == left


def test_loading_ends_with_the_lines_first_clearance():
    bring("circuits", "adjustments", "routine", readings("TC-ADJUST", ("A", 9, "fail")))
    bring(readings("TC-ADJUST", ("A", 8, "pass")), "settings")
    assert Clearance.objects.count() == 2
