"""The order in which one would walk past assets: room by room, along one track and then the next."""

from collections.abc import Iterable
from contextlib import suppress

from assets.models import Asset, Link, Side
from assets.stationing import feet_of
from records.remembering import remembered
from tabular.codes import natural_key

FAR = float("inf")


def walking_order(assets: Iterable[Asset]) -> dict[int, int]:
    """Each asset's place, by id. Markers decide, then neighbors, then codes. They need their `location`."""
    own = list({asset.pk: asset for asset in assets}.values())
    unmarked = frozenset(asset.location_id for asset in own if asset.location_id and not asset.marker)
    steps = _steps_from_the_left(unmarked)
    feet = {asset.pk: FAR if (at := feet_of(asset.marker)) is None else at for asset in own}
    rooms: dict[int | None, float] = {}
    for asset in own:
        rooms[asset.location_id] = min(rooms.get(asset.location_id, FAR), feet[asset.pk])
    own.sort(
        key=lambda asset: (
            asset.line_id,
            rooms[asset.location_id],
            natural_key(asset.location.code if asset.location else ""),
            natural_key(asset.track),
            feet[asset.pk],
            steps.get(asset.pk, FAR),
            natural_key(asset.code),
        )
    )
    return {asset.pk: place for place, asset in enumerate(own)}


@remembered
def _steps_from_the_left(rooms: frozenset[int]) -> dict[int, int]:
    """Within these rooms. A loop has no left end, so its circuits get no place from it."""
    joints = Link.objects.filter(circuit__location__in=rooms, side=Side.RIGHT).values_list(
        "circuit", "neighbour"
    )
    if not rooms or not (pairs := list(joints)):
        return {}
    import networkx

    track = networkx.DiGraph(pairs)
    # Few tracks have a loop, and condensing takes several times as long as the rest.
    with suppress(networkx.NetworkXUnfeasible):
        layers = enumerate(networkx.topological_generations(track))
        return {pk: step for step, layer in layers for pk in layer}
    graph = networkx.condensation(track)
    layers = enumerate(networkx.topological_generations(graph))
    return {pk: step for step, layer in layers for part in layer for pk in graph.nodes[part]["members"]}
