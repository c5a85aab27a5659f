"""The safety rules, each with its modules and the tests that are meant to hold it."""

RULES = {
    "verdicts": (
        ["maintenance.judging.verdicts", "maintenance.judging.series", "maintenance.judging.register"],
        ["maintenance/test_verdicts.py", "wrong_passes/test_tests.py", "maintenance/test_federal.py"],
    ),
    "due-dates": (
        ["maintenance.due.statuses"],
        ["maintenance/test_due.py", "wrong_passes/test_tests.py", "maintenance/test_federal.py"],
    ),
    "findings": (
        ["hazards.findings", "hazards.models.findings"],
        ["hazards/test_findings.py", "hazards/test_clearances.py", "wrong_passes/test_core.py"],
    ),
    "conditions": (
        ["assets.conditions", "hazards.rules.conditions", "maintenance.bad_news"],
        ["hazards/test_conditions.py", "wrong_passes/test_tests.py"],
    ),
    "clearances": (
        [
            "hazards.clearances.comparing",
            "hazards.clearances.deciding",
            "hazards.clearances.first_load",
            "hazards.clearances.keeping",
            "hazards.clearances.of_findings",
            "hazards.clearances.restoring",
            "hazards.models.clearances",
        ],
        [
            "hazards/test_clearances.py",
            "wrong_passes/test_core.py",
            "wrong_passes/test_clocks.py",
            "wrong_passes/test_first_load.py",
            "wrong_passes/test_second_person.py",
        ],
    ),
    "bad-news": (
        [
            "hazards.rules.register_conditions",
            "hazards.rules.clearances",
            "hazards.clearances.of_reasons",
            "hazards.log.bad_news",
            "compliance.duties.bad_news",
        ],
        [
            "hazards/test_conditions.py",
            "wrong_passes/test_shed_news.py",
            "wrong_passes/test_outages_and_loads.py",
            "wrong_passes/test_register.py",
            "duties/test_calendar.py",
            "wrong_passes/test_case.py",
        ],
    ),
    "clocks": (
        ["hazards.occurrences.deadlines", "hazards.occurrences.counting"],
        ["hazards/test_deadlines.py", "wrong_passes/test_clocks.py"],
    ),
    "life-cycle": (
        ["hazards.log.life_cycle", "hazards.log.authority", "hazards.models.status"],
        ["hazards/test_life_cycle.py", "hazards/test_ratings.py", "wrong_passes/test_case.py"],
    ),
    "coverage": (
        [
            "compliance.coverage",
            "compliance.support",
            "compliance.tested",
            "compliance.linked_findings",
            "compliance.contradictions",
            "compliance.cover",
        ],
        ["compliance/test_coverage.py", "wrong_passes/test_case.py"],
    ),
}
