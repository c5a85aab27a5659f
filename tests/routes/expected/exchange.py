from tests.routes.expected.rights import EVERYONE, SAFETY, pages

# Tried on the table of hazards.
pages(EVERYONE, "tables", "table-export", "table-template", "import", "import-confirm")
pages(SAFETY, "table-import")
