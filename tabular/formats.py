"""What a spreadsheet's number format shows that the bare value loses: units, prefixes and zeros."""

import operator
import re
from datetime import date, time, timedelta
from functools import lru_cache

from tabular.cells import Month, Shown, Worded, spelled

_TOKEN = re.compile(r'"[^"]*"|\\.|[_*].|\[[^]]*\]|general|e[+-]|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *(-?[0-9.]+)\]")
_COMPARISONS = {
    "<=": operator.le, ">=": operator.ge, "<>": operator.ne,
    "<": operator.lt, ">": operator.gt, "=": operator.eq,
}  # fmt: skip
_FIXED = re.compile(r"(0+)(?:\.(0+))?")
_DIGIT = frozenset("0#?")
_DECORATION = " ()-+$€£¥"


class _Section:
    """One of a format's parts between semicolons, as pairs: whether a token is literal, and the token."""

    def __init__(self, tokens: list[str]) -> None:
        self.condition = next(filter(None, map(_CONDITION.fullmatch, tokens)), None)
        self.tokens = [_classified(token) for token in tokens if token[0] not in "[_*"]
        self.pattern = "".join(token for literal, token in self.tokens if not literal)
        self.is_moment = bool(set(self.pattern.replace("general", "")) & set("dmyhs"))
        self.is_clock = any(token.lower() in ("[h]", "[hh]") for token in tokens) or "h" in self.pattern

    def takes(self, value: float) -> bool:
        return not self.condition or _COMPARISONS[self.condition[1]](value, float(self.condition[2]))

    @property
    def has_words(self) -> bool:
        """Whether it adds more than a sign, a currency or brackets."""
        places = [at for at, (literal, token) in enumerate(self.tokens) if not literal and token in _DIGIT]
        for at, (literal, token) in enumerate(self.tokens):
            between_digits = bool(places) and places[0] < at < places[-1]
            if literal and token.strip(" " if between_digits else _DECORATION):
                return "/" not in self.pattern
        return False


def _classified(token: str) -> tuple[bool, str]:
    if token[0] in '"\\':
        return True, token[1:-1] if token[0] == '"' else token[1:]
    is_code = token.lower() in ("general", "e+", "e-") or token.lower() in "0#?.,%@/dmyhs"
    return (False, token.lower()) if is_code else (True, token)


@lru_cache(maxsize=512)
def _sections(code: str) -> list[_Section]:
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    return [_Section(part) for part in parts]


def is_telling(code: str) -> bool:
    """Whether a cell in this format can read otherwise than its bare value."""
    first = _sections(code)[0]
    if first.is_moment:
        return _lacks_day(first) or _lacks_seconds(first)
    if "%" in first.pattern or (_FIXED.fullmatch(first.pattern) and first.pattern != "0"):
        return True
    return any(section.has_words for section in _sections(code))


def shown(value: object, code: str) -> object:
    """The value, carrying what its cell shows. It is never rounded as the cell may be."""
    sections = _sections(code)
    if isinstance(value, date):
        return Month(value.year, value.month, value.day) if _lacks_day(sections[0]) else value
    if isinstance(value, time | timedelta):
        return _hours_and_minutes(value) if _lacks_seconds(sections[0]) else value
    if isinstance(value, str):
        return _text(value, sections[-1])
    if isinstance(value, bool) or not isinstance(value, int | float) or sections[0].is_moment:
        return value
    section = _section_for(value, sections)
    if "%" in section.pattern:
        return Shown(value, f"{value * 100:.15g}%")
    if section.has_words:
        return Worded(value, _with_words(value, section))
    if fixed := _FIXED.fullmatch(section.pattern):
        text = f"{value:0{len(section.pattern)}.{len(fixed[2] or '')}f}"
        return Shown(value, text) if float(text) == value else value
    return value


def _lacks_day(section: _Section) -> bool:
    return "y" in section.pattern and "d" not in section.pattern


def _lacks_seconds(section: _Section) -> bool:
    return section.is_clock and not set(section.pattern) & set("sdy/")


def _hours_and_minutes(value: time | timedelta) -> object:
    """Whoever types 3:00 for three minutes is given three hours, shown as 3:00."""
    if isinstance(value, time):
        return value if value.second else f"{value.hour}:{value.minute:02}"
    hours, seconds = divmod(round(value.total_seconds()), 3600)
    return value if seconds % 60 else f"{hours}:{seconds // 60:02}"


def _text(value: str, section: _Section) -> str:
    if not value or "@" not in section.pattern:
        return value
    return "".join(token if literal else value * (token == "@") for literal, token in section.tokens)


def _section_for(value: float, sections: list[_Section]) -> _Section:
    numeric = [section for section in sections[:3] if "@" not in section.pattern] or [_Section(["general"])]
    if numeric[0].condition:
        return next((section for section in numeric if section.takes(value)), numeric[-1])
    wanted = 1 if value < 0 else 2 if value == 0 else 0
    return numeric[wanted] if wanted < len(numeric) else numeric[0]


def _with_words(value: float, section: _Section) -> str:
    tokens = section.tokens
    places = [
        at for at, (literal, token) in enumerate(tokens) if not literal and token in {*_DIGIT, "general"}
    ]
    if not places:
        return "".join(token for literal, token in tokens if literal)
    before = "".join(token for literal, token in tokens[: places[0]] if literal)
    after = "".join(token for literal, token in tokens[places[-1] :] if literal)
    # Each comma after the last digit shows the number in thousands.
    thousands = tokens[places[-1] :].count((False, ","))
    number = spelled(float(f"{abs(value) / 1000**thousands:.15g}"))
    if "e" not in number and "e+" not in section.pattern and "general" not in section.pattern:
        start = places[0] - (tokens[places[0] - 1] == (False, ".") if places[0] else 0)
        number = _laid_out(number, tokens[start : places[-1] + 1])
    if value < 0:
        before, after = before.strip("(-"), after.strip(")-")
    return f"{'-' * (value < 0)}{before}{number}{after}".strip()


def _laid_out(number: str, tokens: list[tuple[bool, str]]) -> str:
    """The digits in their places, from the right, with any text between them, as in 311+25."""
    point = tokens.index((False, ".")) if (False, ".") in tokens else len(tokens)
    whole, _, fraction = number.partition(".")
    text = ""
    for literal, token in reversed(tokens[:point]):
        if literal:
            text = token + text
        elif token in _DIGIT:
            text = (whole[-1:] or "0" * (token == "0")) + text
            whole = whole[:-1]
    fraction = fraction.ljust(tokens[point:].count((False, "0")), "0")
    return whole + text + (f".{fraction}" if fraction else "")
