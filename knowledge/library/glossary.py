"""Finds the glossary's terms in a text."""

import re

from knowledge.models import Term


def terms_in(text: str) -> list[Term]:
    """In alphabetical order. An abbreviation counts only in capitals."""
    small = text.lower()
    return [
        term
        for term in Term.objects.all()
        if any(name.lower() in small and _is_in(name, text) for name in term.names)
    ]


def _is_in(name: str, text: str) -> bool:
    flags = re.NOFLAG if name.isupper() else re.IGNORECASE
    return bool(re.search(rf"(?<![\w-]){re.escape(name)}s?(?![\w-])", text, flags))
