"""Stored models and runs for tests."""

from django.conf import settings

from analyses.approvals import approve_model
from analyses.models import BrakingModel
from analyses.runs import analyze
from hazards.models import with_status
from records.history.acts import acting
from records.models import User
from tests.assets import make

N5 = (settings.FIXTURES / "cases/nhsl/model.toml").read_text()


def approved_model(fleet=None, definition=N5):
    model = BrakingModel.objects.create(fleet=fleet or make.fleet(), definition=definition)
    officer, _ = User.objects.get_or_create(username="approver", defaults={"roles": ["safety"]})
    with acting(officer, "Checked", signed=True) as act:
        approve_model(act, model)
    return model


def run(service, line=None):
    with acting(None, "Test") as act:
        return analyze(act, line or make.line(), service)


def change(record, **values):
    with acting(None, "Test"):
        type(record).objects.filter(pk=record.pk).update(**values)


def statuses(rule):
    return dict(with_status().filter(rule=rule).values_list("subject", "status"))
