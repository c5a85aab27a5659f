"""Reasons to look at an asset that no check has raised, from the screens of the failure modes."""

from collections import defaultdict
from collections.abc import Collection

from dossiers.document.casework import LeadEntry
from dossiers.scope import Scope
from knowledge.exposure.leads import Facts
from knowledge.exposure.screening import screen
from knowledge.library.modes import in_force

# What these screens find has a section of its own.
TOLD_ELSEWHERE = ("loss-of-shunt", "always-reporting-block", "mixed-equipment", "cars-left-behind")
# These rest on passages or on an index, which have no history.
PRESENT_ONLY = ("poor-shunting", "bond-decay")


def entries(scope: Scope, codes: Collection[str] | None) -> list[LeadEntry]:
    """`codes` names the assets that the dossier is about, unless that is the whole line."""
    facts, skipped = Facts(scope.line), TOLD_ELSEWHERE + (PRESENT_ONLY if scope.dated else ())
    subjects: dict[tuple[str, str], list[str]] = defaultdict(list)
    for mode in in_force():
        if mode.screen in skipped:
            continue
        for lead in screen(mode, scope.line, facts):
            is_in_scope = codes is None or (lead.asset and lead.asset.code in codes)
            repeats_a_finding = "Finding F-" in lead.reason
            if lead.exposed and is_in_scope and not repeats_a_finding:
                subjects[mode.title, lead.reason].append(str(lead.subject))
    return [LeadEntry(mode=mode, reason=why, subjects=names) for (mode, why), names in subjects.items()]
