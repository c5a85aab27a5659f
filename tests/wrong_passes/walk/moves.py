"""What one person can do, worked out from each resource's form and actions, and from the importers."""

import csv
import io
from datetime import date, timedelta
from functools import partial
from typing import NamedTuple

from django import forms
from django.utils import timezone

from exchange.exporting import export_file
from exchange.kinds import all_kinds
from records.errors import Refused
from records.framework.forms import DateField, MomentField
from records.framework.pickers import RecordField, RecordsField
from records.framework.resource import resources
from tabular.errors import TableError
from tests.assets.make import Line
from tests.conftest import PASSWORD
from tests.hazards.make import edit, load
from tests.maintenance.make import GOOD
from tests.wrong_passes.walk.kinds import PLAYED

PROSE = {"note", "source", "description", "reference", "owner", "responsible", "recipient", "external_id"}
IDLE = {"attach", "comment"}
DAYS = (-3000, -400, -45, -7, -1, 0, 30, 400)
SETTINGS = [("in_service", "no"), ("power_pct", "30"), ("delay_s", "1"), ("service", "freight")]
# What a form's fields cannot tell: values that make sense together.
HINTS = {
    "change-setting": lambda dice: dict(zip(("name", "value"), dice.choice(SETTINGS), strict=True)),
    "settings add": lambda dice: dict(zip(("name", "value"), dice.choice(SETTINGS), strict=True)),
    "sent": lambda dice: {"citation": "233.7", "recipient": "FRA", "told": []},
    "not-owed": lambda dice: {"citation": "233.7"},
    "tests record": lambda dice: {"asset": dice.choice("ABCL"), "procedure": "TC-ADJUST", **GOOD},
    "tests correct": lambda dice: {"condition_left": "Good"} | dice.choice([{}, {"shunt_mid": "pass"}]),
    "software-readings record": lambda dice: {"asset": "CP-1", "program": "Logic", "release": "4.2"},
}


class Move(NamedTuple):
    """`play(player)` returns what it did, or nothing if it was refused."""

    name: str
    play: partial


def every_move():
    found = []
    for slug in PLAYED:
        resource = resources()[slug]
        if resource.form and resource.adders:
            found.append(Move(f"{slug} add", partial(Player.add, resource=resource)))
        for name, field in resource.form.base_fields.items() if resource.form and resource.writers else ():
            if name not in PROSE and not isinstance(field.widget, forms.Textarea):
                found.append(Move(f"{slug} edit {name}", partial(Player.edit, resource=resource, name=name)))
        for action in resource.all_actions:
            if action.name not in IDLE:
                found.append(
                    Move(f"{slug} {action.name}", partial(Player.act, resource=resource, action=action))
                )
    for name, kind in all_kinds().items():
        if kind.apply:
            found.append(Move(f"import {name}", partial(Player.reimport, kind=kind)))
    return found


class Player:
    def __init__(self, client, user, dice):
        self.client, self.user, self.dice = client, user, dice

    def add(self, resource):
        values = self.fill(resource.form(user=self.user), f"{resource.slug} add")
        return self.post(f"/api/v1/{resource.slug}/", values)

    def edit(self, resource, name):
        if not (record := self.pick(resource)):
            return None
        form = resource.form(instance=record, user=self.user)
        if name not in form.fields:
            return None
        values = {name: self.value(form.fields[name], form.initial.get(name))}
        if "correction" in form.fields:
            values["correction"] = self.dice.random() < 0.7
        channel = self.dice.choice(["api", "api", "api", "form"])
        answer = edit(self.client, record, channel, **values)
        return answer.status_code == (200 if channel == "api" else 302) and f"{record}: {values} by {channel}"

    def act(self, resource, action):
        record = None if action.on_list else self.pick(resource, retired=action.name == "restore")
        if not (record or action.on_list):
            return None
        form = action.form and action.form(user=self.user, record=record)
        values = self.fill(form, f"{resource.slug} {action.name}", action.name) if form else {}
        if not record:
            return self.post(f"/api/v1/{resource.slug}/{action.name}/", values)
        told = self.post(
            f"/api/v1/{resource.slug}/{record.pk}/{action.name}/", values, version=record.version
        )
        return told and f"{record}: {told}"

    def reimport(self, kind):
        """Export a table, change a few cells of one row, and import that row."""
        line = Line.objects.order_by("pk").first() if kind.per_line else None
        exported = export_file(kind, "csv", line=line, user=self.user).decode("utf-8-sig")
        if not (rows := list(csv.DictReader(io.StringIO(exported)))):
            return None
        row = self.dice.choice(rows)
        filled = [name for name in list(row)[1:] if row[name] and name not in (*PROSE, *kind.derived)]
        names = self.dice.sample(filled, min(len(filled), self.dice.randint(1, 2)))
        changed = {name: self.cell(row[name], [other[name] for other in rows]) for name in names}
        csv.writer(out := io.StringIO()).writerows([row, (row | changed).values()])
        correction = "correction" in kind.switches and self.dice.random() < 0.7
        try:
            load(kind.name, out.getvalue(), self.user, line=line, correction=correction)
        except (Refused, TableError):
            return None
        return f"{list(row.values())[:3]}: {changed}, correction={correction}"

    def post(self, url, values, **intent):
        body = values | intent | {"why": "Tidying up", "password": PASSWORD}
        return self.client.post(url, body, "application/json").status_code < 300 and str(values)

    def pick(self, resource, retired=False):
        rows = list(resource.seen_by(self.user, retired=retired).filter(retired=retired).order_by("pk"))
        # Most requirements and procedures are shipped, and cannot be changed.
        free = [row for row in rows if not (resource.locked and resource.locked(row))]
        return self.dice.choice(free or rows) if rows else None

    def fill(self, form, *names):
        hint = next((HINTS[name](self.dice) for name in names if name in HINTS), {})
        chance = 2 / (2 + len(form.fields))
        wanted = [
            name for name, field in form.fields.items() if field.required or self.dice.random() < chance
        ]
        return {name: self.value(form.fields[name]) for name in wanted} | hint

    def value(self, field, now=None):
        """Something that the field may take, other than what it has."""
        dice = self.dice
        if isinstance(field, RecordsField | forms.MultipleChoiceField):
            return [] if now else [dice.choice(self.choices(field) or [""])]
        if isinstance(field, forms.BooleanField):
            return not now if now is not None else dice.random() < 0.5
        if now not in (None, "") and not field.required and dice.random() < 0.3:
            return None
        if isinstance(field, RecordField | forms.ChoiceField):
            return dice.choice([each for each in self.choices(field) if each != now] or [None])
        if isinstance(field, DateField | MomentField | forms.DateField):
            return self.day()
        if isinstance(field, forms.IntegerField):
            return self.number(now)
        return self.cell(str(now or ""), ["Other", "D", "3.2"])

    def choices(self, field):
        if isinstance(field, RecordField):
            return list(field.queryset.order_by("pk").values_list("pk", flat=True))
        return [value for value, _ in field.choices if value != ""]

    def cell(self, now, others):
        try:
            return str(self.number(float(now)))
        except ValueError:
            pass
        try:
            return date.fromisoformat(now[:10]) and self.day()
        except ValueError:
            opposite = {"fail": "pass", "yes": "no", "true": "false"}.get(now.lower())
            return opposite or self.dice.choice([*(each for each in others if each != now), ""])

    def number(self, now):
        return round(float(now or 2) * self.dice.choice([0.1, 0.4, 3, 10])) or 1

    def day(self):
        return str(timezone.now().date() + timedelta(self.dice.choice(DAYS)))
