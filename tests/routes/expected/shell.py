from tests.routes.expected.rights import EVERYONE, pages, resource

pages(EVERYONE, "home", "search", "schema", "job", "notices", "attachment", "suggest")
resource("evidence")
