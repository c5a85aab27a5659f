"""Screens of fleets, their timers and their brakes."""

import re
from collections import defaultdict
from collections.abc import Iterator

from analyses.gathering.field_data import brake_tests_in
from analyses.kinds import AnalysisKind
from analyses.models import ControlLine, DataFile, Run
from assets.models import Asset, Block, Kind, Setting, Specification
from assets.timers import TOLERANCE, Comparison, compare, timings_of
from calculations.brake_tests.study import described_by
from calculations.braking import Model
from calculations.braking.model import TIMERS
from knowledge.exposure.leads import Facts, Lead, unjudged
from records.errors import Refused

NO_MODEL = "It has no approved braking model."
RECOGNITION = re.compile(r"recognition_(\d+)_s")


def _timer_in_words(name: str) -> str:
    if at_speed := RECOGNITION.fullmatch(name):
        return f"code recognition time at {at_speed[1]} mph"
    return f"{name.removesuffix('_s').replace('_', ' ')} time"


def _assumed(model: Model, name: str) -> float | None:
    if at_speed := RECOGNITION.fullmatch(name):
        listed = [row.recognition_s for row in model.speed if row.authorized_mph == int(at_speed[1])]
        return next(filter(None, listed), model.recognition_s)
    return getattr(model, name) if name in TIMERS else None


def _compared(facts: Facts) -> Iterator[tuple[Asset, list[Comparison]]]:
    """The settings of each asset that may have a timer, in a fixed number of queries."""
    timed = [asset for asset in facts.assets.values() if asset.kind in (Kind.FLEET, Kind.CAR, Kind.TIMER)]
    if not timed:
        return
    specified: dict[int | None, list[Specification]] = defaultdict(list)
    for each in Specification.objects.filter(asset__line=facts.line):
        specified[each.asset_id].append(each)
    timings, tolerance_pct = timings_of(timed), TOLERANCE.on(facts.line)
    for asset in timed:
        specifications = [*specified[asset.pk], *specified[asset.fleet_id]]
        yield (
            asset,
            compare(asset, facts.settings[asset.pk], specifications, timings[asset.pk], tolerance_pct),
        )


def _long_timers(facts: Facts, asset: Asset, comparisons: list[Comparison]) -> Iterator[Lead]:
    model = facts.models.get(asset.fleet_id or asset.pk)
    for timer in comparisons:
        if not timer.is_timer:
            continue
        if (seconds := timer.number) is None:
            yield unjudged(asset, f"The register gives no number for its {_timer_in_words(timer.name)}.")
            continue
        told = f"Its {_timer_in_words(timer.name)} is {seconds:g} s"
        assumed = _assumed(model, timer.name) if model else None
        if timer.specified and seconds > timer.specified.value:
            yield Lead(asset, f"{told}, against {timer.specified.value:g} s specified.")
        if assumed is not None and seconds > assumed:
            yield Lead(asset, f"{told}, and its braking model assumes {assumed:g} s.")
        if timer.specified is None and assumed is None:
            yield unjudged(asset, f"{told}, and there is no specification or model to compare it with.")
        elif timer.measured is None:
            yield unjudged(asset, f"Its {_timer_in_words(timer.name)} has never been measured.")


def timers(facts: Facts) -> Iterator[Lead]:
    yield from facts.needing(Kind.FLEET)
    named = set()
    for asset, comparisons in _compared(facts):
        for lead in _long_timers(facts, asset, comparisons):
            named.add((asset, lead.exposed))
            yield lead
        has_timer = any(name.endswith("_s") for name in facts.present_settings(asset))
        if asset.kind != Kind.CAR and not has_timer:
            yield unjudged(asset, "None of its timers is in the register.")
    # A finding also knows what tests have measured.
    yield from (
        lead
        for lead in facts.open_findings("timer_extension", "change_point")
        if (lead.asset, True) not in named
    )


def _files(fleet: Asset, kind: str) -> list[DataFile]:
    return list(DataFile.objects.filter(fleet=fleet, service=kind))


def _latest_run(facts: Facts, kind: str) -> Run | None:
    runs = Run.objects.filter(line=facts.line, service=kind, what_if=False, at__lte=facts.now)
    return runs.order_by("-pk").defer("inputs").first()


def _fleets_not_passed(facts: Facts, kind: str, check: str) -> Iterator[Lead]:
    """A file proves nothing until a current analysis of it has passed."""
    run = _latest_run(facts, kind)
    is_current = run and run.evidence and run.evidence.current
    for fleet in facts.of_kind(Kind.FLEET):
        verdicts = (
            {row["verdict"] for row in run.results["rows"] if row["fleet"] == fleet.code} if run else set()
        )
        if verdicts != {"pass"}:
            yield unjudged(fleet, f"No {check} has passed it.")
        elif not is_current:
            yield unjudged(fleet, f"The last {check} is out of date.")


def block_entry(facts: Facts) -> Iterator[Lead]:
    yield from facts.needing(Kind.FLEET)
    yield from facts.open_findings("block_entry_acceleration")
    for fleet in facts.of_kind(Kind.FLEET):
        model = facts.models.get(fleet.pk)
        if model is None:
            yield unjudged(fleet, NO_MODEL)
        elif not model.block_entry_acceleration and model.response_s:
            yield Lead(
                fleet,
                f"Its model assumes no acceleration in the operator's {model.response_s:g} s to respond.",
            )
        if not _files(fleet, AnalysisKind.RECORDER):
            yield Lead(fleet, "None of its event recorders has been downloaded and audited.")
    yield from _fleets_not_passed(facts, AnalysisKind.RECORDER, "audit of event recorders")


def _lacking(facts: Facts, setting: str, thing: str) -> Iterator[Lead]:
    yield from facts.needing(Kind.FLEET)
    for fleet in facts.of_kind(Kind.FLEET):
        stated: Setting | None = facts.present_settings(fleet).get(setting)
        answer = stated.value.lower() if stated else ""
        if answer == "no":
            yield Lead(fleet, f"It has no {thing}.")
        elif answer != "yes":
            yield unjudged(
                fleet,
                f"Whether it has {thing} is not on record. Give it the setting “{setting}”, as yes or no.",
            )


def no_brake_assurance(facts: Facts) -> Iterator[Lead]:
    return _lacking(facts, "brake_assurance", "brake assurance")


def slides(facts: Facts) -> Iterator[Lead]:
    """A decelerometer, which brake assurance needs, also shows a slide for what it is."""
    return _lacking(facts, "brake_assurance", "brake assurance to tell a slide from a real fall in speed")


def _wet_stops(file: DataFile) -> int:
    tests = brake_tests_in(file)
    groups = [each.n for each in tests.summaries if (each.condition or described_by(each.group)[0]) == "wet"]
    return sum(stop.condition == "wet" for stop in tests.stops) + max(groups, default=0)


def low_adhesion(facts: Facts) -> Iterator[Lead]:
    yield from facts.needing(Kind.FLEET)
    for fleet in facts.of_kind(Kind.FLEET):
        try:
            if not any(map(_wet_stops, _files(fleet, AnalysisKind.BRAKE_TESTS))):
                yield Lead(fleet, "No brake test on wet rail is on record.")
        except Refused as error:
            yield unjudged(fleet, str(error))
    yield from facts.open_findings("brake_rate")
    yield from _fleets_not_passed(facts, AnalysisKind.BRAKE_TESTS, "analysis of brake tests")


def cut_out(facts: Facts) -> Iterator[Lead]:
    yield from facts.needing(Kind.FLEET)
    for fleet in facts.of_kind(Kind.FLEET):
        if fleet.pk not in facts.models:
            yield unjudged(fleet, NO_MODEL)
        elif not facts.models[fleet.pk].cut_out_cars:
            yield Lead(fleet, "Its braking model assumes that every car's brakes work.")


def drop_outs(facts: Facts) -> Iterator[Lead]:
    """A hold time that is longer at one speed is the usual cure, and so a sign of the fault."""
    for fleet in facts.of_kind(Kind.FLEET):
        model = facts.models.get(fleet.pk)
        for row in model.speed if model else ():
            if model and (row.recognition_s or 0) > model.recognition_s:
                yield Lead(
                    fleet,
                    f"It holds a lost code for {row.recognition_s:g} s at {row.authorized_mph:g} mph, "
                    f"against {model.recognition_s:g} s at other speeds.",
                )
    yield from facts.open_trouble("no-speed-commands")
    yield unjudged(facts.line, "The register does not hold cab signal levels through turnouts.")


def _analyzed(facts: Facts, kind: str, subjects: str) -> Iterator[Lead]:
    run = _latest_run(facts, kind)
    if run is None:
        yield unjudged(facts.line, f"Its {subjects} have never been analyzed.")
    elif not (run.evidence and run.evidence.current):
        yield unjudged(facts.line, f"The records have changed since its {subjects} were last analyzed.")
    elif not run.results["rows"]:
        yield unjudged(facts.line, f"The last analysis had no {subjects} to judge.")
    elif unknown := sum(row["verdict"] == "unknown" for row in run.results["rows"]):
        yield unjudged(facts.line, f"The last analysis could not judge {unknown:,} of its {subjects}.")


def short_blocks(facts: Facts) -> Iterator[Lead]:
    yield from facts.open_findings("braking")
    in_blocks = set(Block.objects.filter(line=facts.line).values_list("train", flat=True))
    in_chart = set(ControlLine.objects.filter(line=facts.line).values_list("train__code", flat=True))
    if in_blocks or not in_chart:
        yield from _analyzed(facts, AnalysisKind.BRAKING, "blocks")
    if in_chart:
        yield from _analyzed(facts, AnalysisKind.CONTROL_LINES, "control lines")
    for circuit in facts.of_kind(Kind.CIRCUIT):
        if circuit.code not in in_blocks and circuit.code not in in_chart:
            yield unjudged(circuit, "No block or control line on record is for a train in it.")


def curves(facts: Facts) -> Iterator[Lead]:
    yield from facts.open_findings("curve_speed")
    yield from _analyzed(facts, AnalysisKind.CURVES, "curves")
