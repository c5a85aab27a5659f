"""Software versions, intended and read, as tables."""

from collections.abc import Iterator, Mapping

from assets.models import Asset
from compliance.models import ApprovedSoftware, InstalledSoftware
from compliance.software.versions import programs_of
from exchange.batches import Batch, Scope
from exchange.kinds import Kind, register, values
from exchange.upserting import upsert
from records.errors import Refused
from records.roles import Role
from tabular import Text, Time

SHARED = [
    Text("asset", required=True, aliases=["site"]),
    Text("program", required=True),
    Text("version", required=True, aliases=["software version"]),
    Text("checksum", aliases=["crc"]),
]
FIELDS = {"asset": "asset", "program": "program", "version": "release", "checksum": "checksum"}
INTENDED = FIELDS | {"reference": "reference"}
READ = FIELDS | {"read": "read_at", "read_by": "read_by"}


def _read_assets(batch: Batch) -> None:
    assets = {each.code: each for each in Asset.objects.filter(line=batch.line)}
    batch.resolve("asset", assets, f"Line {batch.line} has no such asset.")


def import_intended(batch: Batch) -> None:
    """A file approves nothing: each new version waits for a signature."""

    def check(version: ApprovedSoftware, differences: Mapping[str, object] | None) -> None:
        if version.approved_at:
            raise Refused("An approved version never changes. Add the next one.")

    _read_assets(batch)
    stored = ApprovedSoftware.objects.filter(asset__line=batch.line).order_by("pk")
    upsert(batch, stored, INTENDED, key=["asset", "program", "version"], check=check)


def intended_rows(scope: Scope) -> Iterator[dict[str, object]]:
    """A version that was approved again, as after a rollback, is listed once."""
    stored = ApprovedSoftware.objects.filter(asset__line=scope.line).select_related("asset").order_by("pk")
    latest = {(each.asset_id, each.program, each.release): each for each in stored}
    sites = programs_of({asset for asset, _, _ in latest})
    in_force = {each.approved.pk: each for found in sites.values() for each in found if each.approved}
    for version in latest.values():
        program = in_force.get(version.pk)
        yield {name: getattr(version, field) for name, field in INTENDED.items()} | {
            "asset": version.asset.code,
            "approved": version.approved_at,
            "installed": program.installed.release if program and program.installed else "",
            "status": program.status if program else "superseded" if version.approved_at else "proposed",
        }


def import_readings(batch: Batch) -> None:
    def check(reading: InstalledSoftware, differences: Mapping[str, object] | None) -> None:
        if differences:
            raise Refused("A reading never changes. Add a later one.")

    _read_assets(batch)
    stored = InstalledSoftware.objects.filter(asset__line=batch.line)
    upsert(batch, stored, READ, key=["asset", "program", "read", "version"], check=check)


register(
    Kind(
        "software",
        "Intended software versions",
        columns=[*SHARED, Text("reference")],
        derived=["approved", "installed", "status"],
        rows=intended_rows,
        apply=import_intended,
        importers=(Role.ENGINEER,),
        resource="software",
    )
)
register(
    Kind(
        "software-readings",
        "Software readings",
        columns=[*SHARED, Time("read", required=True), Text("read_by", required=True)],
        rows=lambda scope: values(
            InstalledSoftware.objects.filter(asset__line=scope.line), READ | {"asset": "asset__code"}
        ),
        apply=import_readings,
        importers=(Role.ENGINEER,),
        resource="software-readings",
    )
)
