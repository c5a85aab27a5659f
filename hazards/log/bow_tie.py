"""A hazard's bow-tie: each control stands on the path of the cause or effect that it acts against."""

import drawing
from hazards.models import Control, Hazard

HEADINGS = ["Causes", "Controls that prevent", "Hazard", "Controls that limit", "Effects", "Mishap"]
CAUSE, PREVENTS, HAZARD, LIMITS, EFFECT, MISHAP = range(len(HEADINGS))


def bow_tie(hazard: Hazard) -> drawing.Svg | None:
    """None where there is nothing to draw beside the hazard."""
    boxes, arrows = layout(hazard)
    if len(boxes) == 1:
        return None
    told = "Its causes and effects, with the controls on each path. A dashed path has no verified control."
    return drawing.diagram(f"Bow-tie of {hazard.code}", told, boxes, arrows, headings=HEADINGS)


def layout(hazard: Hazard) -> tuple[list[drawing.Box], list[drawing.Arrow]]:
    causes, effects = _by_wording(hazard.causes), _by_wording(hazard.effects)
    controls = [control for control in hazard.controls.all() if not control.set_aside]
    limiting = [each for each in controls if _wording(each.against) in effects.keys() - causes.keys()]
    preventing = [each for each in controls if each not in limiting]
    boxes = [drawing.Box("hazard", hazard.title, HAZARD, note=hazard.risk or "not rated", colour=drawing.INK)]
    boxes += [_box(each, LIMITS if each in limiting else PREVENTS) for each in controls]
    arrows = [_arrow(_key(each), "hazard", [each]) for each in preventing]
    arrows += [_arrow("hazard", _key(each), [each]) for each in limiting]
    for wording, text in causes.items():
        key, guards = f"cause {wording}", [c for c in preventing if _wording(c.against) in ("", wording)]
        bare = drawing.Box(key, text, CAUSE, note="no control", colour=drawing.BAD)
        boxes.append(drawing.Box(key, text, CAUSE) if guards else bare)
        arrows += [_arrow(key, _key(each), [each]) for each in guards] or [_arrow(key, "hazard", [])]
    for wording, text in effects.items():
        key, guards = f"effect {wording}", [c for c in limiting if _wording(c.against) == wording]
        boxes.append(drawing.Box(key, text, EFFECT))
        arrows += [_arrow(_key(each), key, [each]) for each in guards] or [_arrow("hazard", key, [])]
    if hazard.mishap:
        boxes.append(drawing.Box("mishap", hazard.mishap, MISHAP, colour=drawing.BAD))
        arrows += [drawing.Arrow(key, "mishap") for key in [f"effect {w}" for w in effects] or ["hazard"]]
    return boxes, arrows


def paths_of(hazard: Hazard) -> dict[str, list[str]]:
    """What a control can act against."""
    return {
        "Causes": [*_by_wording(hazard.causes).values()],
        "Effects": [*_by_wording(hazard.effects).values()],
    }


def is_astray(against: str, hazard: Hazard) -> bool:
    """Whether it names something that is not among the causes and effects that the hazard lists."""
    listed = _by_wording(hazard.causes) | _by_wording(hazard.effects)
    return bool(against and listed) and _wording(against) not in listed


def _wording(text: str) -> str:
    return " ".join(text.casefold().split())


def _by_wording(text: str) -> dict[str, str]:
    return {_wording(line): line.strip() for line in text.splitlines() if line.strip()}


def _key(control: Control) -> str:
    return f"control {control.pk}"


def _box(control: Control, layer: int) -> drawing.Box:
    colour = {"verified": drawing.GOOD, "overdue": drawing.BAD}.get(control.status, drawing.WARN)
    return drawing.Box(
        _key(control),
        control.title,
        layer,
        control.status.replace("_", " "),
        colour,
        control.get_absolute_url(),
    )


def _arrow(source: str, target: str, guards: list[Control]) -> drawing.Arrow:
    return drawing.Arrow(source, target, dashed=not any(each.verified_at for each in guards))
