from pathlib import Path
from typing import Any

from django.apps import AppConfig
from django.db import connections
from django.db.models.signals import post_migrate


def guard_placement(using: str, **_: Any) -> None:
    connection = connections[using]
    if "assets_installation" in connection.introspection.table_names():
        with connection.cursor() as cursor:
            cursor.execute(Path(__file__).with_name("placement.sql").read_text())


class AssetsConfig(AppConfig):
    name = "assets"

    def ready(self) -> None:
        post_migrate.connect(guard_placement, sender=self)
