"""The demo's register: four published cases, each fact with its report, and the invented line DEMO."""

from assets.models import LimitSetting, Line
from railcase.demo import invented_assets, published_assets
from records.history.acts import acting
from records.models import User
from records.roles import Role


def load(people: dict[Role, User]) -> None:
    published_assets.load()
    invented_assets.load(people)
    with acting(people[Role.ENGINEER], "Proposed a stricter limit"):
        LimitSetting.objects.create(
            name="recorder_download_days",
            line=Line.objects.get(code="DEMO"),
            value=184,
            reason="Invented: each car's recorder is read at its six-month inspection.",
        )
