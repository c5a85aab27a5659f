"""Stand-ins for what surrounds a rule, and rows that are stored without an act, so that no check runs."""

from contextlib import contextmanager
from datetime import timedelta
from unittest.mock import Mock

from django.utils import timezone

from assets.models import Asset
from hazards.models import Finding
from hazards.models.clearances import FINDING, Clearance, Improvement
from records.evidence.snapshots import Result, Snapshot
from records.evidence.terms import Severity
from records.history.acts import _exchange_context
from records.models import Revision, Signature, User, about
from tests.hazards.make import LENGTH


def aimed_at(functions):
    """Mutation testing tries this test first on the mutants of the functions with these names."""

    def mark(test):
        test.aims = tuple(f".{name}" for name in functions.split())
        return test

    return mark


class Rows(list):
    """Takes the place of a model or a query, and gives these rows whatever is asked."""

    def __getattr__(self, name):
        if name == "keys":
            raise AttributeError(name)
        return self

    def __call__(self, *arguments, **options):
        return self


def stand_in(monkeypatch, module, **answers):
    """Each of the module's names gives this answer, or this function's. The mocks are its attributes."""
    mocks = Mock()
    for name, answer in answers.items():
        is_function = callable(answer) and not isinstance(answer, Rows | Mock)
        setattr(mocks, name, Mock(side_effect=answer) if is_function else Mock(return_value=answer))
        monkeypatch.setattr(module, name, getattr(mocks, name))
    return mocks


def days(count):
    return timezone.now() + timedelta(count)


def user(name):
    return User.objects.create(username=name, roles=["safety"])


@contextmanager
def by(author, why="Edited", at=None):
    revision = str(Revision.objects.create(at=at).pk) if at else ""
    outer = _exchange_context(str(author.pk) if author else "", why, revision)
    yield
    _exchange_context(*outer)


def evidence(passed=True, stale=False, severity=Severity.UNSAFE, **details):
    result = Result(passed, f"Found {passed}", [], details, severity=severity)
    result.expires_at = days(-1) if stale else None
    return Snapshot(LENGTH.name).keep([result])[0]


def finding(subject, passed=False, rule=LENGTH.name, dismissed=False, **how):
    return Finding.objects.create(
        rule=rule,
        subject=str(subject),
        line=subject.line,
        asset=subject if isinstance(subject, Asset) else None,
        evidence=evidence(passed, **how),
        dismissed=dismissed,
        **about(subject),
    )


def improvement(subject, status="waiting", kind=FINDING, decided=-1, clearance=None, **fields):
    """`decided` is in days from now."""
    decided_at = None if status == "waiting" else days(decided)
    clearance = clearance or Clearance.objects.create(
        revision=0, revisions=[77], status=status, decided_at=decided_at
    )
    return Improvement.objects.create(clearance=clearance, kind=kind, **about(subject) | fields)


def overtaken():
    return set(Improvement.objects.filter(overtaken_at__isnull=False))


def signature(signer, record, meaning, **fields):
    usual = {"signed_version": record.version, **about(record)}
    return Signature.objects.create(user=signer, meaning=meaning, **usual | fields)
