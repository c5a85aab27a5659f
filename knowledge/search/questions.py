"""Reads a question as the things that it asks for, each with the ways in which a record might say it."""

import tomllib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import NamedTuple

from django.conf import settings

from knowledge.models import Term
from knowledge.search.words import COMPOUND, MARKER, MILEPOST, PART, PARTICLES, key_of, keys_asked, words_in
from records.django_internals.plans import Recurring
from records.remembering import remembered

# What each is worth, beside an ordinary word.
CODE, FILLER, NEARBY_MARKER = 3.0, 0.25, 0.5
GLOSSARY_NAME, LIKE_WORD = 0.9, 0.7
_STEMS = Recurring(
    """SELECT tsvector_to_array(to_tsvector('english', word))
    FROM unnest(%(words)s::text[]) WITH ORDINALITY AS words (word, place) ORDER BY place"""
)

# Lexemes of the index, in order: stems, or one key of a code.
Phrase = tuple[str, ...]


class Way(NamedTuple):
    """Phrases of which any one will do."""

    phrases: tuple[Phrase, ...]
    worth: float = 1

    @property
    def query(self) -> str:
        """It leaves the order of words to the ranking, so that the index alone can answer it."""
        return " | ".join(f"({' & '.join(map(quoted, phrase))})" for phrase in self.phrases)


@dataclass
class Want:
    """Its first way is the one that was typed. `typed` is blank where its absence is not worth telling."""

    lexeme: str
    typed: str = ""
    worth: float = 1
    ways: list[Way] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.ways.insert(0, Way(((self.lexeme,),)))

    @property
    def is_code(self) -> bool:
        return self.lexeme.startswith("#")


@dataclass
class Question:
    text: str
    wants: list[Want]
    # Its stems in order, with the particles, which count only beside their neighbors.
    stems: list[str]

    @property
    def lexemes(self) -> set[str]:
        phrases = (phrase for want in self.wants for way in want.ways for phrase in way.phrases)
        return {*self.stems, *(lexeme for phrase in phrases for lexeme in phrase)}


def quoted(lexeme: str) -> str:
    """Lexemes hold only letters, digits and #, so they need no escapes."""
    return f"'{lexeme}'"


def read(text: str) -> Question:
    prose = MILEPOST.sub(" ", MARKER.sub(" ", text))
    codes = [each for each in COMPOUND.findall(prose) if any(map(str.isdigit, each)) and not each.isalnum()]
    # The parts of a code such as B1-245 would each match a thousand others.
    words = words_in(COMPOUND.sub(lambda word: " " if word[0] in codes else word[0], prose))
    stemmed = [(word, stem) for word, stems in zip(words, _stems(words), strict=True) for stem in stems]
    stems = [stem for _, stem in stemmed]
    wants = {
        stem: Want(stem, worth=FILLER) if stem in _filler() else Want(stem, word)
        for word, stem in stemmed
        if stem not in PARTICLES.values()
    }
    for groups, worth in ((_glossary(), GLOSSARY_NAME), (_alike(), LIKE_WORD)):
        for name, others in _names_in(stems, groups):
            for stem in wants.keys() & name:
                wants[stem].ways.append(Way(others, worth))
    return Question(text, [*wants.values(), *_code_wants(text, codes)], stems)


def _code_wants(text: str, codes: Sequence[str]) -> Iterator[Want]:
    keys = keys_asked(text)
    if len(PART.findall(text)) <= 3:
        keys.append(key_of(text))
    typed = {key_of(code): code for code in codes}
    yield from (Want(f"#{key}", typed.get(key, ""), CODE) for key in dict.fromkeys(keys) if key)
    for hundreds, _ in MARKER.findall(text):
        yield Want(f"#station{int(hundreds)}", worth=NEARBY_MARKER)


def _names_in(
    stems: Sequence[str], groups: Sequence[Sequence[Phrase]]
) -> Iterator[tuple[Phrase, tuple[Phrase, ...]]]:
    """Each name that the question has, with the other names of its group."""
    asked = f" {' '.join(stems)} "
    for group in groups:
        for name in group:
            if f" {' '.join(name)} " in asked and (others := tuple(each for each in group if each != name)):
                yield name, others


def _stems(words: Sequence[str]) -> list[list[str]]:
    """Those of each word. A stop word has none."""
    return [stems for (stems,) in _STEMS.rows(words=list(words))]


@lru_cache(maxsize=8)
def _stemmed(groups: tuple[str, ...]) -> list[list[Phrase]]:
    """Each group is names that are separated by semicolons."""
    words = sorted({word for group in groups for word in words_in(group)})
    stems = dict(zip(words, _stems(words), strict=True))

    def phrase(name: str) -> Phrase:
        return tuple(stem for word in words_in(name) for stem in stems.get(word, ()))

    return [list(dict.fromkeys(filter(None, map(phrase, group.split(";"))))) for group in groups]


@remembered
def _glossary() -> list[list[Phrase]]:
    names = Term.objects.exclude(also_called="").order_by("pk").values_list("name", "also_called")
    return _stemmed(tuple(map(";".join, names)))


@cache
def _wording() -> tuple[list[str], tuple[str, ...]]:
    found = tomllib.loads((settings.FIXTURES / "library" / "wording.toml").read_text(encoding="utf-8"))
    return found["filler"].split(), tuple(found["alike"])


@cache
def _filler() -> set[str]:
    return {stem for stems in _stems(_wording()[0]) for stem in stems}


def _alike() -> list[list[Phrase]]:
    return _stemmed(_wording()[1])
