"""Control line charts: their files, drawings, proposals, findings and pages."""
