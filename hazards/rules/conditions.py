"""What findings say of an asset's condition."""

from collections.abc import Iterator, Sequence

from assets.conditions import Level, Reason, source_of_reasons
from assets.models import Asset
from hazards.findings import open_findings, rule_label, rules
from records.evidence.terms import Severity

LEVELS = {
    Severity.UNSAFE: Level.UNSAFE,
    Severity.RESTRICTIVE: Level.RESTRICTED,
    Severity.COMPLIANCE: Level.ATTENTION,
}


@source_of_reasons
def findings_on(assets: Sequence[Asset]) -> Iterator[Reason]:
    for finding in open_findings(asset__in=assets).select_related("evidence"):
        severity = Severity(finding.evidence.severity or rules()[finding.rule].severity)
        text = f"{rule_label(finding)} ({finding.code}): {finding.evidence.summary}"
        yield Reason(finding.asset_id, LEVELS[severity], text, finding.get_absolute_url())
