"""What needs a second person's signature, because it could loosen a check."""

from analyses.models import BrakingModel, CantApproval, DesignRate, ModelApproval
from records.errors import Refused
from records.history.acts import Act
from records.history.signing import authors_of, sign
from records.models import Record
from records.roles import Role


def approve_model(act: Act, model: BrakingModel) -> None:
    act.require(Role.SAFETY)
    if model.standing != BrakingModel.Standing.DRAFT:
        raise Refused("Only a draft can be approved.")
    if ModelApproval.objects.filter(model__fleet=model.fleet, model__revision__gt=model.revision).exists():
        raise Refused("A later revision is already approved. Add a new revision instead.")
    authors = authors_of(model)
    _put_in_service(model, BrakingModel.Standing.APPROVED)
    sign(act, model, "Approved", authors=authors)


def _put_in_service(model: BrakingModel, standing: str) -> None:
    model.standing = standing
    model.save()
    ModelApproval.objects.create(line=model.line, model=model)
    DesignRate.objects.get_or_create(fleet=model.fleet, rate_mphps=model.parameters.brake_rate_mphps)


def adopt_published(act: Act, model: BrakingModel) -> None:
    """Put a report's model into service unsigned. It is for the demo: no page or import offers it."""
    if act.user or model.line.origin != "published" or not model.source:
        raise Refused("Only a published case may adopt a model from its report.")
    _put_in_service(model, BrakingModel.Standing.PUBLISHED)


def confirm_cant(act: Act, approval: CantApproval) -> None:
    act.require(Role.SAFETY)
    if approval.confirmed:
        raise Refused("It is already confirmed.")
    authors = authors_of(approval)
    approval.confirmed = True
    approval.save()
    sign(act, approval, "Confirmed", authors=authors)


def withdraw(act: Act, record: Record) -> None:
    """Take a measurement out of later runs."""
    act.require(Role.SAFETY)
    sign(act, record, "Withdrawn", authors=authors_of(record))
    record.retired = True
    record.save()
