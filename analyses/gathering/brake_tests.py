"""Gathers design brake rates, and the brake tests of their fleets."""

from dataclasses import asdict

from analyses.brake_test_files import read_brake_tests
from analyses.gathering import Gathered
from analyses.gathering.field_data import files_of, open_intact
from analyses.gathering.vehicles import Json, fleets_of, models_in_service
from analyses.kinds import AnalysisKind
from analyses.models import DataFile, DesignRate, ModelApproval
from assets.models import Line
from records.errors import Refused
from records.evidence.snapshots import all_of


def _tests(file: DataFile) -> Json:
    with open_intact(file.name, file.sha256) as stored:
        tests = read_brake_tests(stored.read(), name=file.name)
    return asdict(tests) | {"name": file.name, "fleet": file.fleet.code}


def gather(line: Line) -> Gathered:
    found = Gathered({"rates": [], "campaigns": []}, [])
    approvals = list(ModelApproval.objects.filter(line=line).select_related("model__fleet"))
    found.shared.append(all_of(ModelApproval, approvals, line=line))
    for fleet in fleets_of(line, found):
        kept, pins = files_of(fleet, AnalysisKind.BRAKE_TESTS)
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
