from tests.routes.expected.rights import EVERYONE, PUBLIC, pages, resource

PUBLIC.update({"health-whole", "health-live", "health-ready"})
pages(EVERYONE, "home", "search", "schema", "job", "jobs", "notices", "attachment", "suggest")
pages(EVERYONE, "suggest-kind")
pages(EVERYONE, "notices-read", "attachments", "signatures")
resource("evidence", inputs=EVERYONE)
pages({"administrator"}, "system")
