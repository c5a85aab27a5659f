"""The ledger's menu entry, and its warning on every page."""

from ledger.verification import last_report
from records.framework import extensions
from records.signed_in import SignedInRequest

extensions.menu("Dossiers", "Ledger", "ledger")


@extensions.banner
def failed_verification(request: SignedInRequest) -> str | None:
    report = last_report()
    if report and report.faults:
        return "The history failed its last verification. The Ledger page names the fault."
    return None
