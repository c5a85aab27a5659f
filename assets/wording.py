"""Evidence names a setting as the register stores it. People read it in words."""

import re

from assets.models.settings import in_words

_SETTING = re.compile(r"\b([a-z][a-z0-9]*(?:_[a-z0-9]+)+)(?= is set to | has no value on record)")


def with_names_in_words(summary: str) -> str:
    return _SETTING.sub(lambda name: in_words(name[1]), summary)
