"""A finding on a block, from a check that wants 600 ft; and short ways to sign, post and import."""

from exchange.importing import import_file
from exchange.kinds import kind_named
from hazards.clearances.deciding import confirm
from hazards.findings import Outcome, Rule, declare, report
from hazards.models import Finding
from hazards.models.clearances import Clearance
from records.evidence.snapshots import Result, Snapshot
from records.history.acts import acting
from records.models import User
from tests.conftest import PASSWORD

LENGTH = declare(Rule("length", "Too short", 1))


def judge(block, user=None):
    with acting(user, "Checked") as act:
        reading = Snapshot(LENGTH.name)
        block.refresh_from_db()
        result = Result(block.length_ft >= 600, f"{block.length_ft:g} ft", [block])
        report(act, LENGTH, reading, [Outcome(block, result)])
    return Finding.objects.filter(rule=LENGTH.name, about_id=block.pk).first()


def resize(block, length_ft, user=None):
    with acting(user, f"Now {length_ft} ft"):
        type(block).objects.filter(pk=block.pk).update(length_ft=length_ft)


def closed_finding(block):
    resize(block, 500)
    judge(block)
    resize(block, 700)
    finding = judge(block)
    confirm_all()
    return finding


def confirm_all():
    """A second person confirms every clearance that waits."""
    reviewer, _ = User.objects.get_or_create(username="reviewer", defaults={"roles": ["safety"]})
    for clearance in Clearance.objects.filter(status="waiting"):
        signed(reviewer, confirm, clearance)


def signed(user, rule, *arguments):
    with acting(user, "Seen on site", signed=True) as act:
        rule(act, *arguments)


def load(kind, text, user=None, **how):
    return import_file(kind_named(kind), text.encode(), name=f"{kind}.csv", user=user, **how)


def act_on(client, record, action, prefix="/api/v1", **values):
    """Post an action at the record's present version, with a reason and the password."""
    version = type(record).everything.get(pk=record.pk).version
    body = {"version": version, "why": "Reviewed", "password": PASSWORD} | values
    return client.post(f"{prefix}{record.get_absolute_url()}{action}/", body)


def edit(client, record, channel="api", **values):
    """Change some fields, by the API or by the record's form with all else as the page fills it in."""
    body = {"version": type(record).everything.get(pk=record.pk).version, "why": "Reviewed"} | values
    if channel == "api":
        return client.patch(f"/api/v1{record.get_absolute_url()}", body, "application/json")
    url = f"{record.get_absolute_url()}edit/"
    form = (client.get(url).context or {}).get("form")
    filled = {field.name: field.value() for field in form or ()}
    return client.post(
        url, {name: v for name, v in (filled | body).items() if v is not None and v is not False}
    )
