"""Whether the note beside a test that passes says that it failed, or was never made."""

import re

_NOT_MADE = re.compile(
    r"\W*(test )?(not (done|tested|performed|completed?)|no (test|access|track time)"
    r"|skipped|missed|cancell?ed|postponed|deferred|void)\b",
    re.IGNORECASE,
)
_FAILED = re.compile(
    r"^\W*(test )?(fail(ed|s)?|ng|no good)\s*($|[-–—:;,.!(]|to\b|at\b|shunt\b|test\b)"
    r"|(\b(did|would|will|does|could) ?not|n['’]t|\bfail(ed|s) to|\bno) (drop|shunt)\b",
    re.IGNORECASE,
)
_PUT_RIGHT = re.compile(
    r"\b(re-?tested|(re-?)?adjusted|replaced|repaired|fixed|cleaned|corrected|now|then|ok(ay)?|passed)\b",
    re.IGNORECASE,
)


def casts_doubt(note: str) -> bool:
    return bool(_NOT_MADE.match(note) or _FAILED.search(note))


def denies_a_pass(note: str) -> bool:
    """A note that also tells of a repair may describe a pass at the second try."""
    return casts_doubt(note) and not _PUT_RIGHT.search(note)
