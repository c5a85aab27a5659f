from datetime import timedelta

import time_machine
from django.utils import timezone

from records.history.acts import acting, catch_up
from records.models import Notice
from tests.maintenance.make import GOOD, signed
from work.models import Cause, Remedy, Symptom
from work.orders.closing import close
from work.orders.opening import report_trouble

JSON = "application/json"


def days_ago(days):
    return timezone.now() - timedelta(days)


def later(**interval):
    return time_machine.travel(timezone.now() + timedelta(**interval))


def wait(**interval):
    with later(**interval):
        catch_up()


def fail(tester, circuit, **fields):
    return signed(tester, circuit, "TC-QUARTERLY", **GOOD | {"shunt_mid": "fail"} | fields)


def adjust(tester, circuit, **fields):
    return signed(tester, circuit, "TC-ADJUST", **GOOD | fields)


def trouble(user, asset, symptom="bobbing", **fields):
    with acting(user, "Reported") as act:
        return report_trouble(act, asset, Symptom.objects.get(code=symptom), **fields)


def repair(user, order, cause="bond", remedy="replaced"):
    with acting(user, "Closed") as act:
        close(act, order, Cause.objects.get(code=cause), Remedy.objects.get(code=remedy))
    return act


def alerted():
    """Each person's notices of alerts, oldest first."""
    heard = {}
    for notice in Notice.objects.filter(key__startswith="alert ").order_by("pk"):
        heard.setdefault(notice.user.username, []).append(notice.text)
    return heard
