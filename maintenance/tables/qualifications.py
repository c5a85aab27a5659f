"""The `qualifications` table."""

from exchange.batches import Batch
from exchange.kinds import Kind, register, values
from exchange.upserting import upsert
from maintenance.entry.recording import SUPERVISORS
from maintenance.judging.catalog import Catalog
from maintenance.models.qualifications import Qualification
from records.models import User
from tabular import Choice, Column, Date, Text

FIELDS = {"tester": "user", "procedure": "procedure", "until": "until", "reference": "reference"}


def columns() -> list[Column]:
    every = "Blank means every procedure."
    return [
        Text("tester", required=True, aliases=["username"], help="The account's username."),
        Choice("procedure", list(Catalog().current), required=True, blank=True, help=every),
        Date("until", required=True, aliases=["expires"]),
        Text("reference"),
    ]


def import_qualifications(batch: Batch) -> None:
    accounts = {user.username: user for user in User.objects.all()}
    batch.resolve("tester", accounts, "No account has this username.")
    upsert(batch, Qualification.objects, FIELDS, key=["tester", "procedure"])


register(
    Kind(
        "qualifications",
        "Testers' qualifications",
        columns=columns,
        rows=lambda scope: values(Qualification.objects.all(), FIELDS | {"tester": "user__username"}),
        apply=import_qualifications,
        importers=SUPERVISORS,
        per_line=False,
        resource="qualifications",
    )
)
