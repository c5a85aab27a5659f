from tests.routes.expected.rights import EVERYONE, pages, resource

pages(EVERYONE, "import-sheets")
resource("imported-files", withdraw={"maintainer", "engineer", "safety"})
