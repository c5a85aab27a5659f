"""What would close a finding of each rule."""

from hazards.findings import rules

FIXES = {
    "los": "Find and repair the cause, then adjust the circuit. The finding closes when later logs show "
    "enough clean passages. A shunt test alone does not close it.",
    "nrb": "Find and repair the cause, then adjust the circuit. The finding closes when later logs show "
    "enough clean passages. A shunt test alone does not close it.",
    "arb": "Find and repair the cause of the false occupancy. The finding closes when later logs show "
    "enough clean passages.",
    "test_failed": "Repair the cause, and pass the test again. A track circuit needs a full adjustment.",
    "test_overdue": "Perform the test, and pass it.",
    "never_tested": "Perform the test, and pass it; or enter the record of one that was done.",
    "retest_overdue": "Repeat the test that the change calls for, and pass it.",
    "mixed": "Fit equipment of one maker, or approve a compatibility assessment of this combination.",
    "timer_extension": "Set the timer back to its specified value. Or have the longer time specified, and "
    "show that every block is long enough with it.",
    "order_overdue": "Do the work, and close the order with its cause and its remedy.",
    "repeat_trouble": "Find the cause that the earlier repairs missed, and repair it.",
    "software": "Load the approved version, or approve the one that is installed.",
    "braking": "Send a lower code, lengthen the block or control line, or shorten the train's stop. The "
    "calculation sheet gives the highest safe speed for each. Then run the analysis again.",
    "brake_rate": "Design to a rate that the tests support, or improve the braking and test it again.",
    "block_entry_acceleration": "Stop the car from accelerating after a downgrade, and audit new downloads "
    "from its event recorder.",
    "curve_speed": "Send a lower code over the curve, or raise its elevation. Then run the analysis again.",
    "change_point": "Shorten the timer to the longest safe delay, or lower the speed at the change point.",
    "schedule": "Lengthen the timetable's running time or headway, or raise a limit where that is safe.",
    "block_circuits": "Correct the block or its circuits, whichever the survey shows to be wrong.",
    "chart_drawing": "Issue a drawing of the control lines as they now stand.",
}


def fix_for(rule: str) -> str:
    if rule in FIXES:
        return FIXES[rule]
    terms = rules()[rule].terms if rule in rules() else None
    return f"It closes when its check passes, which needs: {terms.enough}" if terms else ""
