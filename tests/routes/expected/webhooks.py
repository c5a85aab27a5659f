from django.utils import timezone

from tests.routes.expected.rights import resource
from webhooks.models import Target, Webhook

KEEPERS = {"administrator", "engineer"}
READERS = KEEPERS | {"auditor"}

resource("webhooks", KEEPERS, read=READERS, test=KEEPERS, retry=KEEPERS, deliveries=READERS)
resource("webhook-targets", {"administrator"}, read=READERS)


def add_samples():
    Target.objects.create(origin="https://receiver.invalid")
    fields = {"name": "Work orders", "address": "https://receiver.invalid/hook", "kinds": ["findings"]}
    webhook = Webhook.objects.create(secret_set_at=timezone.now(), position=0, **fields)
    webhook.deliveries.create(event="test", position=0)
