"""The entries of the menu, and the pages that are the tabs of each."""

from records.framework.menu import Entry

ENTRIES = (
    Entry("", "Lines", "train-track", ["lines-list"]),
    Entry("", "Indicators", "chart-line", ["indicators", "targets-list"]),
    Entry(
        "Safety",
        "Findings",
        "triangle-alert",
        ["findings-list", "alerts-list", "review-queue", "checks", "limit-settings-list"],
    ),
    Entry(
        "Safety",
        "Hazards",
        "shield-alert",
        ["hazards-list", "controls-list", "risk-matrix", "hazard-ageing", "matrices-list"],
        takes="Hazards",
    ),
    Entry(
        "Safety",
        "Occurrences",
        "siren",
        ["occurrences-list", "reporting-clocks", "malfunctions-list", "follow-ups-list"],
    ),
    Entry(
        "Safety", "Library", "book-open", ["failure-modes-list", "exposure", "cases-list", "glossary-list"]
    ),
    Entry(
        "Field",
        "Work",
        "wrench",
        [
            "my-work",
            "work-orders-list",
            "trouble-reports-list",
            "week",
            "crews-list",
            "assignments-list",
            "instruments-list",
            "qualifications-list",
        ],
        takes="Work",
    ),
    Entry("Field", "Tests", "clipboard-check", ["due-list", "tests-list", "punctuality"], takes="Tests"),
    Entry("Field", "Trackside", "smartphone", ["due-offline"]),
    Entry("Field", "Lost trains", "radar", ["failed-circuits"], takes="Lost trains"),
    Entry(
        "Railroad",
        "Assets",
        "cable",
        ["circuits-list", "wayside-list", "locations-list", "cars-list", "fleets-list"],
        takes="Assets",
    ),
    Entry(
        "Railroad",
        "Equipment",
        "cpu",
        ["units-list", "manufacturers-list", "bulletins-list", "assessments-list", "software-list"],
    ),
    Entry(
        "Railroad",
        "Signal design",
        "ruler",
        ["blocks-list", "curves-list", "cab-codes-list", "control-line-charts", "chart-revisions-list"],
    ),
    Entry("Railroad", "Analyses", "calculator", ["runs-list"], takes="Analyses"),
    Entry(
        "Assurance",
        "Compliance",
        "scale",
        ["systems-list", "recommendations-list", "duties-list", "documents-list"],
        takes="Compliance",
    ),
    Entry("Assurance", "Dossiers", "file-text", ["dossiers-list"], takes="Dossiers"),
    Entry("System", "Import and export", "arrow-down-up", ["tables"], takes="Data"),
    Entry("System", "Settings", "settings", ["me"], takes="Settings"),
)
