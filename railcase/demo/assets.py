"""The demo's register: four published cases, each fact with its report, and the invented line DEMO."""

from railcase.demo import invented_assets, published_assets
from records.models import User
from records.roles import Role


def load(people: dict[Role, User]) -> None:
    published_assets.load()
    invented_assets.load(people)
