"""Finds what a page must not print: internal names, British spellings, and a plural of one."""

import re
from html import unescape

# What a user types or copies, such as a file's header or a key, is marked as code or is in a box.
_NOT_PROSE = re.compile(r"<(script|code|pre|textarea)\b.*?</\1>", re.S)
_INTERNAL = r"(?<![\w/@.-])[a-z]+(?:_[a-z0-9]+)+\b(?![@/]|\.\w)|\{\"\w+\":|-{5,}"
_BRITISH = r"(?i:\b(?:ageing|behaviour|catalogue|centre|colour|licence|neighbour|organis[ae])\w*)"
_PLURAL_OF_ONE = r"(?<![\w.,-])1 (?:circuits|days|findings|hazards|months|tests|weeks|years)\b"
_UNFIT = re.compile("|".join((_INTERNAL, _BRITISH, _PLURAL_OF_ONE)))


def unfit_words(html):
    """Each with the words around it."""
    text = unescape(re.sub(r"<[^>]*>", " | ", _NOT_PROSE.sub(" ", html)))
    found = {each[0]: text[max(each.start() - 30, 0) : each.end() + 20] for each in _UNFIT.finditer(text)}
    return [" ".join(context.split()) for context in found.values()]
