from tests.routes.expected.rights import EVERYONE, pages

pages(EVERYONE, "attachment-thumbnail")
