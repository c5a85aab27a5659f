from tests.routes.expected.rights import EVERYONE, PUBLIC, pages, resource

PUBLIC.update({"login", "logout"})
pages(EVERYONE, "password")
resource("accounts", {"administrator"}, read={"administrator", "auditor"})
