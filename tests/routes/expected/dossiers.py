from tests.routes.expected.rights import EVERYONE, MANAGER, SAFETY, pages, resource

pages(EVERYONE, "dossiers-pdf")
resource("dossiers", issue=MANAGER)
pages(EVERYONE, "ledger")
pages(SAFETY | MANAGER, "ledger-verify")
pages(SAFETY | MANAGER, "dossiers-write")
