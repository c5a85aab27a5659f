"""Gathers design brake rates, the speeds that they must hold at, and the brake tests of their fleets."""

from dataclasses import asdict

from analyses import limits
from analyses.gathering import Gathered
from analyses.gathering.field_data import brake_tests_in, files_of
from analyses.gathering.vehicles import fleets_of, is_freight, models_in_service, read_settings
from analyses.kinds import AnalysisKind
from analyses.methods import Json
from analyses.methods.inputs import RateInputs
from analyses.models import BrakingModel, DataFile, DesignRate, ModelApproval, Section
from assets.models import Asset, Block, CabCode, Line
from records import clock
from records.errors import Refused
from records.evidence.snapshots import all_of
from records.models import Change


def _tests(file: DataFile) -> Json:
    changes = Change.objects.filter(table_name=DataFile._meta.db_table, row_id=file.pk)
    added = changes.order_by("id").values_list("revision__at", flat=True).first() or clock.now()
    return asdict(brake_tests_in(file)) | {"name": file.name, "fleet": file.fleet.code, "added": added.date()}


def gather(line: Line) -> Gathered:
    inputs: Json = {
        "rates": [],
        "campaigns": [],
        "now": clock.now(line.zone),
        "share_of_top_speed_pct": limits.TEST_SPEED_SHARE.on(line),
        "assumed_top_speed_mph": limits.ASSUMED_TOP_SPEED.on(line),
        "test_lasts_days": limits.BRAKE_TEST_DAYS.on(line),
    }
    found = Gathered(inputs, [])
    approvals = list(ModelApproval.objects.filter(line=line).select_related("model__fleet"))
    found.shared.append(all_of(ModelApproval, approvals, line=line))
    found.shared += [all_of(model, line=line) for model in (Block, CabCode, Section)]
    for fleet in fleets_of(line, found):
        kept, pins = files_of(fleet, AnalysisKind.BRAKE_TESTS)
        inputs["campaigns"] += map(_tests, kept)
        found.files |= {file.name: file.sha256 for file in kept}
        found.measured += kept
        rates = list(DesignRate.objects.filter(fleet=fleet))
        model = models_in_service(approvals).get(fleet.pk)
        top_mph = _top_mph(fleet, model, is_freight(read_settings(fleet, pins, found)))
        found.members.append(all_of(DesignRate, rates, fleet=fleet))
        for rate in rates:
            models = [str(model)] if model and model.parameters.brake_rate_mphps == rate.rate_mphps else []
            inputs["rates"].append(
                RateInputs(fleet=fleet.code, rate_mphps=rate.rate_mphps, models=models, top_mph=top_mph)
            )
            found.subjects.append((rate, [rate, *pins]))
    if not found.subjects:
        raise Refused(f"{line.code} has no design rate to test. Add one, or use `import design-rates`.")
    return found


def _top_mph(fleet: Asset, model: BrakingModel | None, freight: bool) -> float | None:
    """The highest speed that anything on record lets the fleet run at."""
    blocks = Block.objects.filter(line=fleet.line)
    codes = CabCode.objects.filter(line=fleet.line)
    speeds = [
        *(blocks.filter(fleet=None) | blocks.filter(fleet=fleet)).values_list("authorized_mph", flat=True),
        *codes.values_list("freight_mph" if freight else "passenger_mph", flat=True),
    ]
    if not freight:
        speeds += Section.objects.filter(line=fleet.line).values_list("speed_mph", flat=True)
    if model:
        speeds += [row.authorized_mph for row in model.parameters.speed]
    return max(filter(None, speeds), default=None)
