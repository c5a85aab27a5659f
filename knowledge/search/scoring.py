"""How well one entry of the index answers a question.

It follows BM25F. Rare words count for more than common ones, words in a name for more than those in the text,
and a word in a short text for more than in a long one. Holding more of the question counts too, and so does
holding its words side by side.
"""

import math
import re
from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

from knowledge.search.questions import Phrase, Question, Want, Way

# A word in more records than this is common, and is not counted further.
COMMON = 400
# By the index's weights: a name, another name, the leading text, and the rest.
IN_NAME = {"A": 4.0, "B": 2.5}
IN_TEXT = {"C": 1.5, "D": 0.8}
# A key that is the whole of a record's code, a part of its name, or in its text.
OF_CODE = {"A": 1.0, "B": 0.6, "D": 0.3}
# How soon a repeated word stops adding, and the number of different words in a text of usual length.
SATURATION, USUAL_LENGTH = 1.5, 80
# Words this many places apart are side by side, since stop words keep their places.
NEAR = 3
SIDE_BY_SIDE, WHOLE_NAME = 0.35, 0.3
PARTICLE_RARITY = 2.0

_LEXEME = re.compile(r"'([^']+)':(\S+)")


class Held(NamedTuple):
    """What an entry holds of a question."""

    # By lexeme, the weight at each of its positions.
    places: dict[str, dict[int, str]]
    length: int
    name_length: int

    @classmethod
    def of(cls, tsvector: str, length: int, name_length: int) -> "Held":
        places = {
            lexeme: {int(at.rstrip("ABC")): at[-1] if at[-1] in "ABC" else "D" for at in found.split(",")}
            for lexeme, found in _LEXEME.findall(tsvector)
        }
        return cls(places, length, name_length)

    def weights_of(self, phrase: Phrase) -> list[str]:
        """One for each time that it holds the phrase."""
        found = self.places.get(phrase[0], {})
        for lexeme in phrase[1:]:
            following = self.places.get(lexeme, {})
            found = {
                at + step: weight
                for at, weight in found.items()
                for step in range(1, NEAR)
                if at + step in following
            }
        return list(found.values())

    def has_together(self, one: str, other: str) -> bool:
        if one not in self.places or other not in self.places:
            return False
        others = self.places[other]
        return any(at + step in others for at in self.places[one] for step in range(1 - NEAR, NEAR + 1))


class Score(NamedTuple):
    points: float
    # The words of the question that it has, as they were typed.
    words: frozenset[str]


def rarity(holders: int) -> float:
    return math.log(1 + COMMON / (holders + 1))


class Scorer:
    def __init__(self, question: Question, holders: Mapping[Way, int]) -> None:
        self.wants = [want for want in question.wants if any(holders[way] for way in want.ways)]
        # A like word is never worth more than the word that it stands for.
        self.worth = {
            (want.lexeme, way): want.worth * way.worth * rarity(max(holders[way], holders[want.ways[0]]))
            for want in self.wants
            for way in want.ways
            if holders[way]
        }
        self.most = {
            want.lexeme: max(self.worth.get((want.lexeme, way), 0) for way in want.ways)
            for want in self.wants
        }
        self.pairs = {
            pair: SIDE_BY_SIDE * sum(self.most.get(stem, PARTICLE_RARITY) for stem in pair) / 2
            for pair in pairwise(question.stems)
            if pair[0] != pair[1]
        }

    def score(self, held: Held) -> Score:
        found = [(want, points) for want in self.wants if (points := self._points(want, held))]
        if not found:
            return Score(0, frozenset())
        points = sum(points for _, points in found)
        points += sum(worth for pair, worth in self.pairs.items() if held.has_together(*pair))
        share_of_question = sum(self.most[want.lexeme] for want, _ in found) / sum(self.most.values())
        in_name = sum("A" in places.values() for places in held.places.values())
        share_of_name = in_name / max(held.name_length, 1)
        points *= (1 + share_of_question) * (1 + WHOLE_NAME * share_of_name)
        return Score(points, frozenset(want.typed for want, _ in found))

    def _points(self, want: Want, held: Held) -> float:
        best = 0.0
        for way in want.ways:
            weights = [
                weight
                for phrase in way.phrases
                if phrase[0] in held.places
                for weight in held.weights_of(phrase)
            ]
            if weights:
                strength = OF_CODE[weights[0]] if want.is_code else _strength(weights, held.length)
                best = max(best, strength * self.worth.get((want.lexeme, way), 0))
        return best


def _strength(weights: list[str], length: int) -> float:
    """From 0 to 1."""
    dilution = 0.5 + 0.5 * min(length / USUAL_LENGTH, 4)
    count = sum(IN_NAME[weight] if weight in IN_NAME else IN_TEXT[weight] / dilution for weight in weights)
    return count / (count + SATURATION)
