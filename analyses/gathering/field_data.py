"""Gathers the analyses of measurements: brake tests and recorder downloads."""

from dataclasses import asdict

from django.core.files import File

from analyses.brake_test_files import read_brake_tests
from analyses.gathering import Gathered, Pins
from analyses.gathering.vehicles import Json, add_codes, fleets_of, models_in_service
from analyses.models import DataFile, DesignRate, ModelApproval, Service
from assets.models import Asset, Line
from records import files
from records.errors import Refused
from records.evidence import all_of


def open_intact(name: str, sha256: str) -> "File[bytes]":
    if not files.is_intact(sha256):
        raise Refused(f"The stored copy of {name} is missing or altered. Add the file again.")
    return files.open_stored(sha256)


def _files_of(fleet: Asset, service: str) -> tuple[list[DataFile], Pins]:
    kept = list(DataFile.objects.filter(fleet=fleet))
    return [file for file in kept if file.service == service], [fleet, all_of(DataFile, kept, fleet=fleet)]


def _tests(file: DataFile) -> Json:
    with open_intact(file.name, file.sha256) as stored:
        tests = read_brake_tests(stored.read(), name=file.name)
    return asdict(tests) | {"name": file.name, "fleet": file.fleet.code}


def brake_tests(line: Line) -> Gathered:
    found = Gathered({"rates": [], "campaigns": []}, [])
    approvals = list(ModelApproval.objects.filter(line=line).select_related("model__fleet"))
    found.shared.append(all_of(ModelApproval, approvals, line=line))
    for fleet in fleets_of(line, found):
        kept, pins = _files_of(fleet, Service.BRAKE_TESTS)
        found.inputs["campaigns"] += map(_tests, kept)
        found.files |= {file.name: file.sha256 for file in kept}
        rates, model = (
            list(DesignRate.objects.filter(fleet=fleet)),
            models_in_service(approvals).get(fleet.pk),
        )
        found.members.append(all_of(DesignRate, rates, fleet=fleet))
        for rate in rates:
            models = [str(model)] if model and model.parameters.brake_rate_mphps == rate.rate_mphps else []
            found.inputs["rates"].append(
                {"fleet": fleet.code, "rate_mphps": rate.rate_mphps, "models": models}
            )
            found.subjects.append((rate, [rate, *pins]))
    if not found.subjects:
        raise Refused(f"{line.code} has no design rate to test. Add one, or use `import design-rates`.")
    return found


def recorder(line: Line) -> Gathered:
    """The download that ends last speaks for a fleet, so that an old clean one cannot clear a finding."""
    found = Gathered({"downloads": [], "time_zone": line.time_zone}, [])
    for fleet in fleets_of(line, found):
        kept, pins = _files_of(fleet, Service.RECORDER)
        latest = max(kept, key=lambda file: file.ends_at.timestamp() if file.ends_at else 0, default=None)
        download = {"fleet": fleet.code, "name": latest and latest.name, "sha256": latest and latest.sha256}
        found.inputs["downloads"].append(download)
        found.files |= {latest.name: latest.sha256} if latest else {}
        found.subjects.append((fleet, pins))
    if not found.subjects:
        raise Refused(f"{line.code} has no fleet whose recorders could be audited.")
    add_codes(line, found)
    return found
