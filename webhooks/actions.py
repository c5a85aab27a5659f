"""What people do with targets and webhooks."""

from typing import Any

from django import forms
from django.utils import timezone

from records import crypto
from records.errors import Refused
from records.framework.forms import RecordForm
from records.history.acts import Act
from webhooks import messages, outbox, signatures, targets
from webhooks.models import Delivery, Target, Webhook


class WebhookForm(RecordForm):
    kinds = forms.MultipleChoiceField(
        label="Tells of",
        choices=lambda: sorted(
            ((slug, each.title) for slug, each in messages.kinds().items()), key=lambda c: c[1]
        ),
        widget=forms.SelectMultiple({"size": 10}),
        help_text="Hold Ctrl or ⌘ to choose several.",
    )
    new_secret = forms.CharField(
        label="Secret",
        validators=[signatures.check_secret],
        widget=forms.TextInput({"autocomplete": "off", "spellcheck": "false"}),
        help_text="The receiver checks each message with it. Copy it now: it is never shown again.",
    )
    overlap = forms.BooleanField(
        label="Sign with the old secret too, for a day",
        required=False,
        help_text="Messages then carry two signatures, so the receiver can change over at leisure.",
    )

    class Meta:
        model = Webhook
        fields = ["name", "address", "kinds"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        secret = self.fields["new_secret"]
        if self.record:
            secret.required, secret.label = False, "New secret"
            secret.help_text = "Blank keeps the present one."
        else:
            del self.fields["overlap"]
            self.initial["new_secret"] = "" if self.is_bound else signatures.new_secret()


def save_target(act: Act, form: RecordForm) -> Target:
    targets.tidy(form.instance)
    return form.save()


def save_webhook(act: Act, form: WebhookForm) -> Webhook:
    webhook = form.instance
    targets.allowing(targets.parse(webhook.address))
    if secret := form.cleaned_data["new_secret"]:
        webhook.former_secret = webhook.secret if form.cleaned_data.get("overlap") else ""
        webhook.secret, webhook.secret_set_at = crypto.encrypt(secret), timezone.now()
    if "address" in form.changed_data:
        webhook.gone, webhook.resting_until = False, None
    if form.record is None:
        webhook.position = outbox.head()
    return form.save()


def send_test(act: Act, webhook: Webhook) -> None:
    webhook.deliveries.create(event=messages.TEST, position=outbox.head())


def send_again(act: Act, webhook: Webhook) -> None:
    """Each keeps its id, so that a receiver which did get it can tell."""
    Webhook.objects.filter(pk=webhook.pk).update(gone=False, resting_until=None)
    failing = webhook.deliveries.exclude(state=Delivery.State.DELIVERED)
    if not failing.update(state=Delivery.State.PENDING, failures=0, next_at=timezone.now(), ended_at=None):
        raise Refused("Every message has been delivered.")
