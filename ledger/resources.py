"""The ledger's menu entry, and its warning on every page."""

from typing import Any

from ledger.verification import last_report
from records import shell

shell.menu("Dossiers", "Ledger", "ledger")


@shell.banner
def failed_verification(request: Any) -> str | None:
    report = last_report()
    if report and report.faults:
        return "The history failed its last verification. The Ledger page names the fault."
    return None
