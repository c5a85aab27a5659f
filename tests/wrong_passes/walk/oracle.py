"""Reads statuses as users see them, and says which bad news has gone. It calls none of the clearance code."""

import json
import re
from functools import partial
from typing import NamedTuple
from unittest.mock import patch

from django.urls import reverse

from assets import conditions
from assets.models import Asset, Line
from exchange.exporting import export_file
from exchange.kinds import kind_named
from hazards.models import with_status
from hazards.models.clearances import Improvement
from maintenance.due.statuses import due_for
from records.framework import columns
from records.framework.resource import resources
from records.history.acts import catch_up
from tests.wrong_passes.walk.kinds import PLAYED

BAD = {
    **{slug: words for slug, words in PLAYED.items() if words},
    "conditions": ["unsafe", "restricted", "attention"],
    "due": ["failed", "retest_required overdue"],
}
# These sum up other news, so the clearance of what they follow from answers for them.
SUMS = ("conditions", "claims", "recommendations", "hazards", "submissions")
NOT_OK = ("unsafe", "out_of_service")
REGISTER = (Asset._meta.db_table, Line._meta.db_table)


class Subject(NamedTuple):
    kind: str
    table: str
    pk: int
    part: str = ""


class Reading(NamedTuple):
    statuses: dict[Subject, str]
    names: dict[Subject, str]
    # The record that each waiting improvement is about, by the improvement's id.
    waiting: dict[int, tuple[str, int]]
    # The assets in use that have an open, unsafe finding.
    unsafe: list[Asset]

    def weight(self, subject):
        grades = BAD[subject.kind]
        status = self.statuses.get(subject)
        return next((len(grades) - n for n, words in enumerate(grades) if status in words.split()), 0)


def read(user, readings):
    catch_up()
    readings.forget_what_changed()
    assets = readings.of("assets", lambda: Asset.objects.select_related("line").order_by("pk"))
    found = [("conditions", asset, "", level) for asset, level in _conditions(assets, readings)]
    due = readings.of("due", partial(due_for, assets), REGISTER)
    found += [("due", row.asset, row.procedure, row.status) for row in due]
    for slug in BAD.keys() & PLAYED.keys():
        found += readings.of(slug, partial(_statuses, slug, user))
    subjects = [Subject(kind, record._meta.db_table, record.pk, part) for kind, record, part, _ in found]
    waiting = Improvement.objects.filter(clearance__status="waiting", overtaken_at=None)
    unsafe = set(
        with_status().filter(status="open", evidence__severity="unsafe").values_list("asset", flat=True)
    )
    return Reading(
        {subject: str(status) for subject, (*_, status) in zip(subjects, found, strict=True)},
        {
            subject: f"{kind} {record} {part}".strip()
            for subject, (kind, record, part, _) in zip(subjects, found, strict=True)
        },
        {pk: (table, about) for pk, table, about in waiting.values_list("pk", "about_table", "about_id")},
        [asset for asset in assets if asset.pk in unsafe],
    )


def _conditions(assets, readings):
    def remembered(source, wanted):
        return readings.of(source, partial(source, wanted), REGISTER)

    with patch.object(conditions, "_sources", [partial(remembered, each) for each in conditions._sources]):
        found = conditions.conditions_of(assets)
    return [(asset, _worst(found[asset.pk])) for asset in assets]


def _statuses(slug, user):
    resource = resources()[slug]
    (status,) = [value for value in resource.values if value.name == "status"]
    return [(slug, row, "", status.of(row)) for row in columns.fetch(resource, resource.seen_by(user), ())]


def _worst(condition):
    """Out of service is shown in place of the bad news, which is still listed beneath it."""
    return next((each.level.value for each in condition.reasons if each.level != "out_of_service"), "ok")


def gone_unseen(before, after, done=()):
    """Each piece of bad news that has eased or vanished, with no clearance that waits for a second person.

    `done` has the kinds of news that the move may end, since it records the work. That is never `unsafe`.
    """
    eased = [subject for subject in before.statuses if after.weight(subject) < before.weight(subject)]
    eased = [each for each in eased if each.kind not in done or before.statuses[each] == "unsafe"]
    new = {about for pk, about in after.waiting.items() if pk not in before.waiting}
    # A finding that waited, went stale and has closed again keeps the clearance that it had.
    held = new | {
        each[1:3] for each in eased if each.kind == "findings" and each[1:3] in after.waiting.values()
    }
    return [
        f"{before.names[each]}: {before.statuses[each]} → {after.statuses.get(each, 'gone')}"
        for each in eased
        if each[1:3] not in held and not (each.kind in SUMS and held)
    ]


def passed_too_soon(start, now):
    """While a clearance only waits, nothing may rest on it."""
    finished = {"claims": ("met",), "hazards": ("closed", "accepted"), "recommendations": ("closed",)}
    return [
        f"{start.names[each]} is {status}"
        for each, status in now.statuses.items()
        if status in finished.get(each.kind, ()) and start.weight(each)
    ]


def unsafe_but_not_shown(now):
    shown = {each.pk: status for each, status in now.statuses.items() if each.kind == "conditions"}
    return [f"{asset} is {shown[asset.pk]}" for asset in now.unsafe if shown[asset.pk] not in NOT_OK]


def shown_everywhere(client, asset):
    """The condition that each place gives beside this asset's name."""
    code, url = re.escape(asset.code), asset.get_absolute_url()
    mark = r'.*?<span class="status [^"]*">([^<]*)<'

    def word(address, pattern):
        found = re.search(pattern, client.get(address).text, re.DOTALL)
        return found[1] if found else "missing"

    exported = json.loads(export_file(kind_named("conditions"), "json", line=asset.line))
    shown = {
        "page": word(url, f"<h1>[^<]*{code}{mark}"),
        "list": word(f"{url.rsplit('/', 2)[0]}/", f'href="{url}"{mark}'),
        "search": word(f"/search/?q={asset.code}", f'href="{url}"{mark}'),
        "API": client.get(f"/api/v1{url}").json()["condition"],
        "export": next(row["condition"] for row in exported if row["asset"] == asset.code),
    }
    if asset.kind == "circuit" and asset.track:
        address = f"{reverse('strip-map', args=[asset.line_id])}?track={asset.track}"
        shown["map"] = word(address, f">{code}, [^:<]*: ([^<]*)<")
    for each in client.get("/due/offline/").context["work"]["assets"]:
        if each["id"] == asset.pk:
            shown["trackside"] = each["condition"]
    return {place: status.lower().replace(" ", "_") for place, status in shown.items()}
