"""The operating rules over a failed circuit: what a line's policy requires, and which steps it allows."""

from dataclasses import dataclass, replace
from enum import StrEnum

from calculations.checks import BadInput
from calculations.occupancy.results import ARB


class Step(StrEnum):
    GRANT = "grant"
    CANCEL = "cancel"
    UNEQUIPPED = "unequipped"
    EQUIPPED = "equipped"
    SWEEP = "sweep"
    VACANT = "vacant"
    OCCUPIED = "occupied"
    RELAPSE = "relapse"
    RESET = "reset"


@dataclass(frozen=True)
class Rules:
    """`arb_operation` is forbidden, manual or automatic. The defaults are the most restrictive."""

    arb_operation: str = "forbidden"
    on_sight_mph: float | None = None
    arb_mph: float | None = None
    needs_authority: bool = True
    whole_train: bool = True
    emergency_brake: bool = False
    arb_latched: bool = True
    nrb_latched: bool = True
    reset_while_occupied: bool = True
    reset_after_equipped: bool = True


@dataclass(frozen=True)
class State:
    """A loss of shunt is as unsafe as an NRB, and is handled as one."""

    kind: str
    rules: Rules
    failed: bool = True
    latched: bool = False
    unswept: bool = False
    authority: bool = False
    occupied: bool = False
    equipped_seen: bool = False

    @property
    def over(self) -> bool:
        return not (self.failed or self.latched or self.unswept)

    @property
    def status(self) -> str:
        return (
            "failed" if self.failed else "latched" if self.latched else "unswept" if self.unswept else "ended"
        )

    @property
    def protected(self) -> bool:
        """Whether trains may run over the circuit under CBTC protection."""
        allowed = self.kind == ARB and self.rules.arb_operation != "forbidden" and not self.unswept
        return self.over or (allowed and (self.authority or not self.rules.needs_authority))

    @property
    def restriction(self) -> str:
        rules = self.rules
        if self.over:
            return "None."
        if not self.protected:
            speed = f"at no more than {rules.on_sight_mph:g} mph" if rules.on_sight_mph else "slowly"
            text = f"No protected operation: drive manually, on sight, {speed}."
        else:
            speed = f"at no more than {rules.arb_mph:g} mph" if rules.arb_mph else "at normal speed"
            text = f"Protected {rules.arb_operation} operation, {speed}."
        extent = "any part" if rules.whole_train else "the front"
        brake = "emergency" if rules.emergency_brake else "service"
        text += f" It holds while {extent} of a train is on the circuit, by {brake} brake."
        if self.unswept:
            text += " It counts as occupied until an equipped train sweeps it: keep a buffer circuit clear."
        return text

    def why_not(self, step: Step) -> str:
        """Why the step is forbidden now, or nothing."""
        arb, rules = self.kind == ARB, self.rules
        unswept = (
            self.unswept,
            "An unequipped train has passed. An equipped one must sweep the circuit first.",
        )
        objections = {
            Step.GRANT: [
                (not arb, "Protected operation is never allowed over a circuit that can miss a train."),
                (
                    rules.arb_operation == "forbidden",
                    "The line's policy forbids protected operation over an ARB.",
                ),
                (not rules.needs_authority, "The line's policy needs no restricted authority."),
                (not self.failed, "The circuit has been repaired, which ends any authority."),
                unswept,
                (self.authority, "A restricted authority is already in force."),
            ],
            Step.CANCEL: [(not self.authority, "No restricted authority is in force.")],
            Step.EQUIPPED: [unswept],
            Step.SWEEP: [(not self.unswept, "No unequipped train has passed, so there is nothing to sweep.")],
            Step.VACANT: [(not (self.occupied or (arb and self.failed)), "It already reports vacant.")],
            Step.OCCUPIED: [(self.occupied or (arb and self.failed), "It already reports occupied.")],
            Step.RELAPSE: [(self.failed, "It has not recovered yet.")],
            Step.RESET: [
                (self.failed, f"It has not yet reported {'vacant' if arb else 'occupied'}."),
                (not self.latched, "It is not latched."),
                unswept,
                (
                    not arb and rules.reset_while_occupied and not self.occupied,
                    "The line's policy accepts a reset only while the circuit reports occupied.",
                ),
                (
                    not arb and rules.reset_after_equipped and not self.equipped_seen,
                    "The line's policy accepts a reset only once it has detected an equipped train.",
                ),
            ],
        }.get(step, [])
        if self.over:
            return "This failure is over. If the circuit fails again, declare a new one."
        return next((reason for applies, reason in objections if applies), "")

    def after(self, step: Step) -> "State":
        if reason := self.why_not(step):
            raise BadInput(reason, "step")
        arb = self.kind == ARB
        if self.failed and step == (Step.VACANT if arb else Step.OCCUPIED):
            latched = self.rules.arb_latched if arb else self.rules.nrb_latched
            return replace(self, failed=False, latched=latched, authority=False, occupied=not arb)
        match step:
            case Step.GRANT | Step.CANCEL:
                return replace(self, authority=step == Step.GRANT)
            case Step.UNEQUIPPED:
                return replace(self, unswept=True, authority=False)
            case Step.EQUIPPED | Step.SWEEP:
                return replace(self, unswept=False, equipped_seen=not self.failed)
            case Step.VACANT | Step.OCCUPIED:
                return replace(self, occupied=step == Step.OCCUPIED)
            case Step.RELAPSE:
                return State(self.kind, self.rules, unswept=self.unswept)
        return replace(self, latched=False)
