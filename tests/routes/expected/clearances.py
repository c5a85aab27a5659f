from assets.models import LimitSetting
from records.history.acts import acting
from tests.routes.expected.rights import ENGINEER, EVERYONE, MANAGER, SAFETY, pages, resource

pages(EVERYONE, "checks", "review-queue")
resource("clearances", confirm=SAFETY | MANAGER, reject=SAFETY | MANAGER)
resource("improvements")
resource("limit-settings", ENGINEER | SAFETY, files=True, approve=SAFETY)


def add_samples():
    with acting(None, "A sample"):
        LimitSetting.objects.create(name="sample", value=1, reason="A sample")
