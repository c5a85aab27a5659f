"""At the end of an act, compares each kind of bad news with how it stood before."""

from collections.abc import Iterable, Iterator
from datetime import datetime

from assets.models import Asset, Line, Setting
from assets.models.settings import IN_SERVICE
from hazards.clearances.bad_news import BadNews, Standing, kinds
from hazards.clearances.keeping import leave, overtake
from hazards.models.clearances import Clearance, Improvement, unconfirmed
from records import clock
from records.django_internals.subqueries import among
from records.evidence.causes import first_changes, seconded_revisions
from records.history import past
from records.history.acts import Act, Changed, open_revision
from records.models import Change, Record, about

GONE = "no longer listed"
Standings = dict[tuple[int, str], Standing]


def compare(act: Act, changed: Changed) -> None:
    if act.measurement:
        return
    # One instant for both readings, so that nothing differs because time has passed between them.
    with clock.as_of(None), clock.standing_in(clock.now()):
        ahead = _service_changes_ahead(changed)
        touched = {kind.name: ids for kind in kinds().values() if (ids := _touched(kind, changed, ahead))}
        if not touched:
            return
        revision = open_revision()
        if seconded_revisions([revision]):
            return
        with past.before(revision):
            before = {name: read(kinds()[name], ids) for name, ids in touched.items()}
            to_come = {name: _still_bad(kinds()[name], before[name], ahead) for name in touched}
        improvements, resting_on = [], set[int]()
        for name, ids in touched.items():
            found, earlier_acts = _improvements(kinds()[name], ids, before[name], revision)
            improvements += [*found, *_eased_later(kinds()[name], to_come[name], found, revision)]
            resting_on |= earlier_acts
    if improvements:
        leave(act, revision, improvements, resting_on)


def read(kind: BadNews, ids: set[int]) -> Standings:
    return {(each.subject.pk, each.part): each for each in kind.read(ids)}


def is_back(improvement: Improvement, now: Standings) -> bool:
    """Bad news that an outage is yet to take away has not come back: it has not left."""
    if improvement.at > clock.now():
        with clock.standing_in(improvement.at):
            now = read(kinds()[improvement.kind], {improvement.about_id})
    standing = now.get((improvement.about_id, improvement.part))
    return standing is not None and standing.weight >= improvement.weight


def _service_changes_ahead(changed: Changed) -> list[datetime]:
    """When the act's outages are to begin, and when any that it has prolonged were to end."""
    if Setting not in changed:
        return []
    changes = Change.objects.filter(
        revision=open_revision(), table_name=Setting._meta.db_table, data__name=IN_SERVICE
    )
    stated = changes.values_list("data__start", "before__end")
    moments = {datetime.fromisoformat(each) for pair in stated for each in pair if each}
    return sorted(each for each in moments if each > clock.now())


def _touched(kind: BadNews, changed: Changed, ahead: list[datetime]) -> set[int]:
    ids = _subjects(kind, changed)
    for moment in ahead if Setting in kind.watches else ():
        with clock.standing_in(moment):
            ids |= _subjects(kind, changed)
    return ids


def _still_bad(kind: BadNews, now: Standings, ahead: list[datetime]) -> dict[datetime, Standings]:
    """The bad news of today, as it would have stood at each of these moments."""
    bad = {key for key, standing in now.items() if standing.weight > 0}
    found = {}
    for moment in ahead if bad and Setting in kind.watches else ():
        with clock.standing_in(moment):
            then = read(kind, {pk for pk, _ in bad})
        found[moment] = {key: then[key] for key in then if key in bad and then[key].weight > 0}
    return found


def _eased_later(
    kind: BadNews, to_come: dict[datetime, Standings], at_once: list[Improvement], revision: int
) -> Iterator[Improvement]:
    """An outage that is dated ahead needs its second person now, since no act marks its arrival."""
    listed = {(each.about_id, each.part) for each in at_once}
    for moment, then in to_come.items():
        if not (bad := {key: then[key] for key in then if key not in listed}):
            continue
        with clock.standing_in(moment):
            eased = list(_eased(kind, bad, read(kind, {pk for pk, _ in bad}), revision))
        for improvement in eased:
            listed.add((improvement.about_id, improvement.part))
            yield improvement


def _subjects(kind: BadNews, changed: Changed) -> set[int]:
    ids: set[int] = set()
    for model, route in kind.watches.items():
        if model in changed:
            ids.update(changed.ids(model, route) if isinstance(route, str) else route(changed.ids(model)))
    return ids


def _improvements(
    kind: BadNews, ids: set[int], before: Standings, revision: int
) -> tuple[list[Improvement], set[int]]:
    """A rejected improvement ends when its inputs change: the bad news is back, or it is put up again."""
    bad = {key: standing for key, standing in before.items() if standing.weight > 0}
    held = unconfirmed().filter(kind=kind.name, about_id__in=among(ids)).select_related("clearance")
    rejected = list(held.filter(clearance__status=Clearance.Status.REJECTED))
    if not (bad or rejected):
        return [], set()
    after = read(kind, {pk for pk, _ in bad} | {each.about_id for each in rejected})
    improvements = list(_eased(kind, bad, after, revision))
    again = [each for each in rejected if not is_back(each, after)]
    if rejected:
        overtake(Improvement.objects.filter(pk__in=[each.pk for each in rejected]))
    earlier_acts = {pk for each in again for pk in each.clearance.revisions}
    return [*(_again(each, after) for each in again), *improvements], earlier_acts


def _eased(kind: BadNews, bad: Standings, after: Standings, revision: int) -> Iterator[Improvement]:
    eased = {key: after.get(key) for key in bad if key not in after or after[key].weight < bad[key].weight}
    added = first_changes(record for now in eased.values() if now for record in now.measured)

    def any_new(records: Iterable[Record]) -> bool:
        return any(added[each._meta.db_table, each.pk].revision == revision for each in records)

    for key, now in eased.items():
        if now and any_new(now.measured):
            continue
        was, subject = bad[key], bad[key].subject
        yield Improvement(
            kind=kind.name,
            part=was.part,
            name=was.name or " ".join(filter(None, [f"{kind.label}:", str(subject), was.part])),
            before=was.status,
            after=now.status if now else GONE,
            weight=was.weight,
            at=clock.now(),
            line_id=_line_of(subject),
            asset_id=subject.pk if isinstance(subject, Asset) else getattr(subject, "asset_id", None),
            **about(subject),
        )


def _again(rejected: Improvement, after: Standings) -> Improvement:
    now = after.get((rejected.about_id, rejected.part))
    kept = ("kind", "part", "name", "before", "weight", "line_id", "asset_id", "about_table", "about_id")
    values = {name: getattr(rejected, name) for name in kept}
    if rejected.at > clock.now():
        return Improvement(after=rejected.after, at=rejected.at, **values)
    return Improvement(after=now.status if now else GONE, **values)


def _line_of(subject: Record) -> int | None:
    if isinstance(subject, Line):
        return subject.pk
    return getattr(subject, "line_id", None) or getattr(getattr(subject, "line", None), "pk", None)
