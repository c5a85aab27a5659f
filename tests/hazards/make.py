"""A finding on a block, from a check that wants 600 ft."""

from hazards.findings import Outcome, Rule, declare, report
from hazards.models import Finding
from records.acts import acting
from records.evidence import Reading, Result

LENGTH = declare(Rule("length", "Too short", 1))


def judge(block, user=None):
    with acting(user, "Checked") as act:
        reading = Reading(LENGTH.name)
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
    return judge(block)
