"""Runs the screen of a failure mode over a line."""

from collections.abc import Iterator
from typing import NamedTuple

from assets.models import Line
from knowledge.exposure import circuits, line, vehicles
from knowledge.exposure.leads import Facts, Lead, Screen, unjudged
from knowledge.library.modes import in_force
from knowledge.models import FailureMode, lines_of


class Method(NamedTuple):
    run: Screen
    looks_for: str


# By the code of the supplied mode. An agency's own lesson may borrow any of them.
SCREENS = {
    "loss-of-shunt": Method(
        circuits.loss_of_shunt,
        "Circuits that have lost a train, failed a shunt test, bobbed, had their power raised, "
        "or are in no recent log",
    ),
    "never-reporting-block": Method(
        circuits.never_reporting,
        "Circuits that have missed a passage or failed a shunt test, or were not shunted after work",
    ),
    "always-reporting-block": Method(circuits.always_reporting, "Circuits that have been falsely occupied"),
    "parasitic-oscillation": Method(
        circuits.oscillation,
        "GRS modules with no oscillation test since their last change, and oscillation that was seen",
    ),
    "corrugated-rail": Method(circuits.corrugation, "Brief losses of shunt"),
    "mixed-equipment": Method(circuits.mixed, "Circuits with equipment of more than one maker"),
    "power-raised": Method(
        circuits.power_raised,
        "Rises of power in the register or in tests, and whether a bond change came with them",
    ),
    "shunt-test-misses": Method(
        circuits.untested_middle, "Circuits whose last test had no shunt in the middle"
    ),
    "bond-decay": Method(circuits.decay, "Readings that fall at each test, or have sunk by over a quarter"),
    "poor-shunting": Method(
        circuits.poor_shunting, "Track that few trains use, and faults put down to rail or vehicle"
    ),
    "cable-coupling": Method(circuits.cable_coupling, "Losses of shunt with no known cause"),
    "cars-left-behind": Method(circuits.cars_left, "Circuits that are on the failed-circuit board"),
    "cab-levels-not-reset": Method(circuits.cab_levels, "Bond changes with no cab signal reading since"),
    "timer-extension": Method(vehicles.timers, "Timers longer than their specification or braking model"),
    "block-entry-acceleration": Method(
        vehicles.block_entry,
        "Fleets whose recorders show it or were never audited, and models that leave it out",
    ),
    "insufficient-braking-distance": Method(
        vehicles.short_blocks, "Blocks that are short, or were never analyzed"
    ),
    "wheel-slide": Method(vehicles.slides, "Fleets with no second source of speed"),
    "slide-resets-timer": Method(vehicles.slides, "Fleets with no decelerometer"),
    "low-adhesion": Method(
        vehicles.low_adhesion, "Fleets with no wet stops, or a rate that tests do not support"
    ),
    "no-brake-assurance": Method(vehicles.no_brake_assurance, "Fleets with no brake assurance"),
    "brakes-cut-out": Method(vehicles.cut_out, "Braking models that count no cut-out car"),
    "cab-signal-drop-out": Method(vehicles.drop_outs, "Fleets that hold a lost code longer at one speed"),
    "curve-overspeed": Method(vehicles.curves, "Curves whose code is too fast, or was never analyzed"),
    "work-zone": Method(line.work_zones, "Systems with no evidence that they protect work zones"),
    "crossing-warning": Method(
        line.crossings,
        "Crossings with a finding, a recent malfunction or no test, and directives that are not enforced",
    ),
    "documentation-out-of-date": Method(
        line.documentation, "Modifications with no source or drawing, and records that disagree"
    ),
}
# What the title of an observation says, where it is a lead for a screen.
OBSERVED = {
    "loss-of-shunt": r"loss of (shunt|train detection)|\blos\b|lost (a )?train|not (shunt|detect)",
    "never-reporting-block": r"never report|\bnrb\b|not (shunt|detect)",
    "always-reporting-block": r"always report|\barb\b|false(ly)? occup|\bbob",
    "parasitic-oscillation": r"oscillat",
    "corrugated-rail": r"corrugat",
    "power-raised": r"power.*(raise|increase)|(raise|increase).*power",
    "bond-decay": r"level (has )?f[ae]ll|decay|deteriorat",
    "poor-shunting": r"\brust|contaminat|poor shunt",
    "cable-coupling": r"cable fault|capacitive|crosstalk",
    "cab-levels-not-reset": r"speed command|cab (signal )?level",
    "cab-signal-drop-out": r"speed command|drop-?out",
    "timer-extension": r"\btimer",
    "block-entry-acceleration": r"(entry|hyper).acceleration",
    "insufficient-braking-distance": r"overr[au]n|ran .*past",
    "wheel-slide": r"\bslid|\bskid",
    "slide-resets-timer": r"\bslid|\bskid",
    "low-adhesion": r"adhesion|slippery",
    "documentation-out-of-date": r"drawing|as-in-service",
}


def screen(mode: FailureMode, on_line: Line, facts: Facts | None = None) -> list[Lead]:
    """Exposed subjects first. A subject that is exposed is not also listed as unjudged."""
    facts = facts or Facts(on_line)
    leads = list(dict.fromkeys(_leads(mode, facts)))
    exposed = [lead for lead in leads if lead.exposed]
    named = {lead.subject for lead in exposed}
    return exposed + [lead for lead in leads if lead.subject not in named]


def screen_all(on_line: Line) -> list[tuple[FailureMode, list[Lead]]]:
    facts = Facts(on_line)
    return [(mode, screen(mode, on_line, facts)) for mode in in_force()]


def _leads(mode: FailureMode, facts: Facts) -> Iterator[Lead]:
    if mode.screen in SCREENS:
        leads = list(SCREENS[mode.screen].run(facts))
    else:
        leads = [unjudged(facts.line, "This lesson has no screen of its own.")]
    yield from leads
    if mode.screen in OBSERVED:
        yield from facts.observed(OBSERVED[mode.screen])
    if rules := lines_of(mode.findings):
        named = {lead.subject for lead in leads if lead.exposed}
        yield from (lead for lead in facts.open_findings(*rules) if lead.subject not in named)
