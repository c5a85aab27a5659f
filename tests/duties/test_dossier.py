from dossiers.content.assembly import assemble
from hazards.models import Occurrence
from tests.dossiers.reading import text_of
from tests.hazards.test_deadlines import at, occur, send


def test_a_lines_dossier_holds_every_occurrence_and_whom_each_report_reached(builtin):
    under_a_hazard = occur("2025-05-01", signal_failure=True, processor_based=False)
    send(under_a_hazard, "233.7", "2025-05-02 10:00", "FRA's regional office")
    times = dict.fromkeys(["occurred_at", "discovered_at"], at("2025-06-01"))
    Occurrence.objects.create(
        line=under_a_hazard.line, description="Lost <a> train", signal_failure=True, **times
    )
    text = text_of(assemble(under_a_hazard.line))
    assert "Sent to FRA's regional office on 2025-05-02 10:00 EDT" in text
    assert "Lost <a> train" in text
    assert "Reports of occurrences to the regulator: 1 overdue, 1 undecided." in text
