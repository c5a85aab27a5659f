"""Changing a setting, and reading those in force."""

from datetime import date

from django.db.models import Q, QuerySet
from django.utils import timezone

from assets.changes import Assets
from assets.models import Asset, Line, Setting
from assets.models.periods import covering
from assets.models.settings import IN_SERVICE, in_words
from assets.replacing import FITTERS, past_moment
from records import clock
from records.errors import Refused
from records.history.acts import Act, advisory_lock


def in_force(line: Line, assets: Assets | None = None) -> QuerySet[Setting]:
    """The settings that hold as of the clock, on the whole line or on some of its assets."""
    rows = Setting.objects.filter(covering(clock.now(line.zone)))
    return rows.filter(asset__line=line) if assets is None else rows.filter(asset__in=assets)


def change_setting(act: Act, asset: Asset, name: str, value: str, when: date, note: str = "") -> Setting:
    """End the value that held at that moment, and start the new one."""
    act.require(*FITTERS)
    advisory_lock(f"settings {asset.pk}")
    at = past_moment(when, asset)
    new = Setting(asset=asset, name=name, value=value, start=at, note=note)
    new.full_clean(validate_constraints=False)
    earlier = Setting.objects.filter(asset=asset, name=name)
    if earlier.filter(Q(start__gte=at) | Q(end__gt=at, end__lte=timezone.now())).exists():
        raise Refused(
            f"{in_words(name)} has a change on record at or after that time. Correct that instead.",
            field="at",
        )
    if old := earlier.filter(covering(at)).first():
        if old.value == new.value:
            raise Refused(_already(old), field="value")
        old.end = at
        old.save()
    new.save()
    return new


def _already(setting: Setting) -> str:
    if setting.name == IN_SERVICE:
        return f"{setting.asset} is already {'in' if setting.value == 'yes' else 'out of'} service."
    return f"{in_words(setting.name)} is already {setting.shown}."
