from datetime import timedelta

import pytest

from records import clock
from records.history.acts import acting
from tests.assets import make
from tests.hazards.make import load
from tests.maintenance.make import GOOD, judgement, signed


@pytest.mark.parametrize(
    ("rows", "readings", "verdict", "flagged"),
    [
        ("maintainer,,{today}", {}, "pass", False),
        ("maintainer,,{yesterday}", {}, "incomplete", True),
        ("maintainer,,{yesterday}", {"shunt_mid": "fail"}, "fail", True),
        ("maintainer,,{yesterday}\nmaintainer,TC-ADJUST,{today}", {}, "pass", False),
        ("maintainer,TC-MODULE,{yesterday}", {}, "pass", False),
    ],
)
def test_a_lapsed_qualification_is_flagged_and_cannot_pass(
    builtin, person, as_role, rows, readings, verdict, flagged
):
    with acting(None):
        tester, circuit = person("maintainer"), make.circuit()
    today = clock.today(circuit.zone)
    table = "tester,procedure,until\n" + rows.format(today=today, yesterday=today - timedelta(1))
    load("qualifications", table)
    test = signed(tester, circuit, "TC-ADJUST", **GOOD | readings)
    assert judgement(test).verdict == verdict
    assert ("qualification had lapsed" in as_role("auditor").get(test.get_absolute_url()).text) == flagged
