"""The finding that a site's software is not known to be the approved version."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime

from django.db.models import Q, QuerySet

from assets.models import Asset, Installation, Modification
from compliance.models import ApprovedSoftware, InstalledSoftware
from compliance.software.versions import Program, disturbances, programs_of
from hazards.findings import Outcome, Rule, declare
from hazards.models import Finding
from maintenance.models import PeriodicTest
from records import clock
from records.django_internals.subqueries import given_ids, prepared_list
from records.evidence.snapshots import Result, all_of
from records.evidence.terms import Severity, Term, Terms

LACKS = {"not_approved": Term.COVERS, "never_read": Term.ENOUGH, "read_again": Term.LASTS}


def check_software(ids: set[int]) -> Iterator[Outcome]:
    sites = programs_of(ids)
    changes, now = disturbances(set(sites)), clock.now()
    emptied = Finding.objects.filter(rule=SOFTWARE.name, about_id__in=ids - sites.keys()).values("about_id")
    for asset in Asset.everything.filter(pk__in=emptied).select_related("line"):
        inputs = [all_of(model, asset=asset) for model in (ApprovedSoftware, InstalledSoftware)]
        yield Outcome(asset, Result(True, "No software is on record for it now.", inputs, withdrawn=True))
    for asset in Asset.everything.filter(pk__in=sites).select_related("line"):
        ahead = [each.at for each in changes.get(asset.pk, ()) if each.at > now]
        yield Outcome(asset, _judge(asset, sites[asset.pk], min(ahead, default=None)))


def _judge(asset: Asset, programs: Sequence[Program], expires_at: datetime | None) -> Result:
    wrong = [each for each in programs if each.status != "matches"]
    differs = any(each.status == "differs" for each in wrong)
    readings = [reading for each in programs for reading in each.readings]
    inputs = [
        all_of(ApprovedSoftware, [each.approved for each in programs if each.approved], asset=asset),
        all_of(InstalledSoftware, readings, asset=asset),
        all_of(Modification, asset=asset),
        all_of(Installation, circuit=asset),
    ]
    return Result(
        not wrong,
        " ".join(map(str, wrong or programs)),
        inputs,
        expires_at=expires_at,
        lacking={LACKS[each.status]: str(each) for each in wrong if each.status in LACKS},
        severity=Severity.UNSAFE if differs else Severity.COMPLIANCE,
        measured=[each for each in readings if each.signed],
    )


def _modified(modifications: set[int]) -> Iterable[int]:
    changed = Modification.everything.filter(pk__in=modifications).values("asset")
    return Asset.objects.filter(Q(pk__in=changed) | Q(fleet__in=changed)).values_list("pk", flat=True)


def _replaced_in(tests: set[int]) -> Iterable[int]:
    return prepared_list(_assets_with_replacements, tests)


def _assets_with_replacements() -> QuerySet[PeriodicTest, int]:
    tests = PeriodicTest.everything.filter(pk__in=given_ids()).exclude(replacements="")
    return tests.order_by().values_list("asset", flat=True)


def _sites() -> Iterable[int]:
    approved, read = (
        model.objects.values_list("asset", flat=True) for model in (ApprovedSoftware, InstalledSoftware)
    )
    return {*approved, *read}


SOFTWARE = declare(
    Rule(
        "software",
        "Software version",
        1,
        check_software,
        {
            ApprovedSoftware: "asset_id",
            InstalledSoftware: "asset_id",
            Installation: "circuit_id",
            Modification: _modified,
            PeriodicTest: _replaced_in,
        },
        terms=Terms(
            covers="Every program that is approved for the site, and every one that was found there.",
            enough="A reading of each program's version, and of its checksum where the approval gives one.",
            lasts="Until the asset or its fleet is modified, or a part of it is replaced (49 CFR 236.18(c)).",
            contradicted_by="A later reading of another version or checksum, or the approval of another.",
        ),
        category="software",
        subjects=_sites,
    )
)
