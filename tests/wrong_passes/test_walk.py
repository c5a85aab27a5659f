"""No bad news goes away on one person's word, whatever they do and in whatever order."""

import os
import re
from random import Random

import pytest
from django.db import connection

from hazards.models import Finding
from hazards.models.clearances import Clearance
from knowledge.search import index
from records.errors import Refused
from records.framework.resource import resources
from records.history.acts import as_dry_run
from records.models import is_current
from records.roles import Role
from tests.wrong_passes.walk import agency, oracle
from tests.wrong_passes.walk.kinds import LEFT_OUT, MEASUREMENTS, PLAYED, WORK_DONE
from tests.wrong_passes.walk.moves import Player, every_move
from tests.wrong_passes.walk.rereading import Readings

STEPS = 8
# The share of walks, besides the last, that end by checking the readings that were not repeated.
READ_AFRESH = 0.25


class Walks:
    """Each walk starts from the same agency, and is undone afterward."""

    def __init__(self, client, user):
        self.client, self.user, self.first_readings = client, user, Readings()
        self.start = oracle.read(user, self.first_readings)
        self.played, self.places = 0, set()

    def take(self, seed, moves):
        """Shuffle the moves and play each once. Returns every fault, with the steps that led to it."""
        dice, faults = Random(seed), []
        deck = dice.sample(moves, len(moves))
        while deck:
            with as_dry_run():
                faults += self.walk(deck, Player(self.client, self.user, dice))
        return faults

    def walk(self, deck, player):
        self.now, self.steps, self.measured = self.start, [], False
        self.readings = Readings(self.first_readings)
        while deck and len(self.steps) < STEPS:
            move = deck.pop()
            if not (told := move.play(player)):
                continue
            self.played += 1
            if faults := self.after(move.name, told) or self.let_the_worker_run():
                return [f"{'; '.join(faults)}, after:\n  " + "\n  ".join(self.steps)]
        if not deck or player.dice.random() < READ_AFRESH:
            assert oracle.read(self.user, Readings()).statuses == self.now.statuses, "A reading was stale."
        return self.look_everywhere(player.dice.choice(self.now.unsafe))

    def after(self, name, told):
        before, self.now = self.now, oracle.read(self.user, self.readings)
        self.steps.append(f"{name} {told}")
        self.measured |= name in MEASUREMENTS
        faults = oracle.unsafe_but_not_shown(self.now)
        if name not in MEASUREMENTS:
            faults += oracle.gone_unseen(before, self.now, WORK_DONE.get(name, ()))
        if not self.measured:
            faults += oracle.passed_too_soon(self.start, self.now)
        if Clearance.objects.filter(status="confirmed", by=self.user).exists():
            faults.append("its author confirmed a clearance")
        print(name, told, *(f"FAULT: {fault}" for fault in faults), flush=True)
        return faults

    def let_the_worker_run(self):
        stale = Finding.objects.filter(~is_current("evidence"), rule__in=agency.ANALYSES)
        services = sorted({agency.ANALYSES[finding.rule] for finding in stale})
        for service in services:
            try:
                agency.analyze(service)
            except Refused:
                continue
        return self.after("a worker runs", services) if services else []

    def look_everywhere(self, asset):
        shown = oracle.shown_everywhere(self.client, asset)
        self.places |= shown.keys()
        wrong = {place: status for place, status in shown.items() if status not in oracle.NOT_OK}
        return [f"{asset} has an unsafe finding but shows {wrong}, after {self.steps}"] if wrong else []


@pytest.fixture
def walks(transactional_db, builtin, person, client, tmp_path):
    """The agency is committed and indexed, or else each search would index all of it again."""
    user = person("safety", "everything")
    user.roles = list(Role.values)
    user.save()
    client.force_login(user)
    agency.build(user, person("safety", "approver"), tmp_path)
    index.catch_up()
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")
    return Walks(client, user)


def test_every_kind_that_can_be_written_is_among_the_moves():
    writable = {slug for slug, each in resources().items() if each.writers or each.adders or each.all_actions}
    assert writable - PLAYED.keys() - LEFT_OUT.keys() == set(), "List it in tests/wrong_passes/walk/kinds.py."
    assert (PLAYED.keys() | LEFT_OUT.keys()) - writable == set()


def test_a_short_walk(walks):
    start = walks.start
    assert {each.kind for each in start.statuses if start.weight(each)} == oracle.BAD.keys()
    assert walks.look_everywhere(start.unsafe[0]) == []
    assert walks.places == {"page", "list", "search", "map", "trackside", "API", "export"}
    # Of hundreds of moves, these are the likeliest to hide something.
    telling = [
        move for move in every_move() if re.search(r"(retire|withdraw|asset|line|due|_at)$", move.name)
    ]
    faults = walks.take(0, Random(0).sample(telling, 14))
    assert not faults, "\n".join(faults)
    assert walks.played >= 4


@pytest.mark.slow
@pytest.mark.parametrize("seed", os.environ.get("RAILCASE_SEEDS", "1 2 3 4 5").split())
def test_a_long_walk(walks, seed):
    moves = [move for move in every_move() if re.search(os.environ.get("RAILCASE_MOVES", ""), move.name)]
    faults = walks.take(seed, moves)
    assert not faults, "\n".join(faults)
    assert walks.played >= len(moves) / 4
