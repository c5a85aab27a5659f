"""Runs the corrected checks on an agency's records, and compares the statuses before and after."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from django.db.models import Q
from django.utils import timezone

from analyses.runs import analyze, latest_runs
from assets.models import Asset
from compliance.models import Claim, Recommendation
from compliance.trace import WATCHED
from dossiers.document.earlier import upgraded
from dossiers.models import Dossier
from dossiers.scope import Kind
from hazards.findings import recheck_all, rule_label, rules
from hazards.models import Finding, Hazard, with_status
from ledger import chain
from maintenance.due.statuses import STATUSES
from maintenance.models import DueIndex
from maintenance.rules import refresh
from records import builtin
from records.errors import Refused
from records.evidence.snapshots import corrected_methods
from records.files import blobs
from records.files.saving import save_whole
from records.history.acts import acting
from records.jobs.notices import holders, notify
from records.models import Change, is_current
from records.roles import Role

WHY = "Checked again, because a rule was corrected"


class Item(NamedTuple):
    line: str
    name: str


Statuses = dict[Item, str]


def apply(folder: Path) -> str:
    """The report is also kept in `folder`, and the safety officers are told of it."""
    corrected = corrected_methods()
    # What time alone has changed since these were stored is no correction.
    out_of_date = set(
        DueIndex.objects.filter(valid_until__lte=timezone.now()).values_list("asset", flat=True)
    )
    before = _statuses(out_of_date)
    before |= {item: status for item, status in _in_dossiers() if item in before}
    builtin.load()
    _check_again(corrected)
    changed = [
        f"{item.line}: {item.name}: {before.get(item, 'none')} -> {status}"
        for item, status in sorted(_statuses(out_of_date).items())
        if before.get(item) != status
    ]
    if not changed:
        return "This version corrects some rules. No status changed."
    head = chain.head()
    path = folder / f"statuses-{timezone.localdate()}-{head.position if head else 0}.txt"
    heading = f"Statuses that changed because a rule was corrected: {len(changed):,}."
    with blobs.reaching(f"{folder} could not be made"):
        folder.mkdir(mode=0o700, exist_ok=True)
    save_whole(path, ["\n".join([heading, *changed, ""]).encode()])
    told = f"Railcase was upgraded. {heading} Your administrator has the list, in {path.name}."
    notify(holders(Role.SAFETY, Role.MANAGER), f"upgraded {path.stem}", told, "/findings/?status=open")
    return "\n".join([heading, *changed, f"This list is kept in {path}."])


def _check_again(corrected: list[str]) -> None:
    with acting(None, WHY) as act:
        refresh(act, Asset.everything.values_list("pk", flat=True))
        for name, rule in rules().items():
            if name in corrected:
                recheck_all(act, rule)
    stale = latest_runs().filter(~is_current("evidence"), line__retired=False)
    for run in stale.select_related("line").defer("inputs", "results"):
        # An analysis that cannot run leaves its evidence stale, and so its findings open.
        with suppress(Refused), acting(None, WHY) as act:
            analyze(act, run.line, run.service)


def _statuses(out_of_date: set[int]) -> Statuses:
    return dict([*_findings(out_of_date), *_tests(out_of_date), *_casework()])


def _findings(out_of_date: set[int]) -> Iterator[tuple[Item, str]]:
    by_time = Q(rule="test_overdue", asset__in=out_of_date)
    for finding in with_status(Finding.objects.exclude(by_time)).select_related("line"):
        name = f"finding {finding.code} ({rule_label(finding)}) on {finding.subject}"
        yield Item(finding.line.code, name), finding.status


def _tests(out_of_date: set[int]) -> Iterator[tuple[Item, str]]:
    rows = DueIndex.objects.exclude(asset__in=out_of_date)
    for line, asset, procedure, rank in rows.values_list(
        "asset__line__code", "asset__code", "procedure", "rank"
    ):
        yield Item(line, f"test {procedure} of {asset}"), STATUSES[rank]


def _casework() -> Iterator[tuple[Item, str]]:
    hazards, claims, recommendations = (dict(WATCHED[model]()) for model in (Hazard, Claim, Recommendation))
    for hazard in Hazard.objects.filter(pk__in=hazards).select_related("line"):
        yield Item(hazard.line.code, f"hazard {hazard.code}"), hazards[hazard.pk]
    for claim in Claim.objects.filter(pk__in=claims).select_related("system__line", "requirement"):
        yield Item(claim.system.line.code, f"claim {claim.system}, {claim.requirement}"), claims[claim.pk]
    for each in Recommendation.objects.filter(pk__in=recommendations).select_related("line"):
        yield Item(each.line.code, f"recommendation {each.code}"), recommendations[each.pk]


def _in_dossiers() -> Iterator[tuple[Item, str]]:
    """These statuses are not stored, so only a dossier shows what the earlier rules made of them.

    A line's latest counts if nobody has changed a record since.
    """
    latest = Dossier.objects.filter(kind=Kind.LINE, as_of=None, known_at=None, draft=None)
    for dossier in latest.order_by("line_id", "-pk").distinct("line_id"):
        try:
            data = upgraded(dossier.data())
        except Refused:
            continue
        if not data["head"] or _changed_since(data["head"]["position"]):
            continue
        line = data["line"]["code"]
        for hazard in data["hazards"]:
            yield Item(line, f"hazard {hazard['hazard']}"), hazard["status"]
        for row in (row for system in data["systems"] for row in system["coverage"]):
            yield Item(line, f"claim {row['system']}, {row['requirement']}"), row["status"]
        for each in data["recommendations"]:
            yield Item(line, f"recommendation {each['recommendation']}"), each["status"]


def _changed_since(position: int) -> bool:
    """Migrations give no reason for what they write, and accounts and dossiers bear on no status."""
    later = Change.objects.filter(revision__seal__position__gt=position).exclude(revision__why="")
    return later.exclude(table_name__regex=r"^(dossiers_|accounts_|records_(user|signature)$)").exists()
