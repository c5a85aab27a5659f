from tests.routes.expected.rights import ENGINEER, MANAGER, SAFETY, STAFF, pages

pages(SAFETY, "hazards-rate", "hazards-merge", "hazards-reject")
pages(SAFETY | MANAGER, "hazards-agree", "hazards-keep")
pages(STAFF, "controls-done")
pages(SAFETY | ENGINEER, "controls-return")
pages(SAFETY | MANAGER, "claims-relevant")
pages(STAFF, "corrective-actions-done")
pages(SAFETY | ENGINEER, "corrective-actions-verify", "corrective-actions-return")
