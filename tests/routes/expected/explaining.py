from tests.routes.expected.rights import EVERYONE, pages

pages(EVERYONE, "failure-modes-behind")
