from django.apps import AppConfig
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.backends.signals import connection_created


class RailcaseConfig(AppConfig):
    name = "railcase"

    def ready(self) -> None:
        connection_created.connect(turn_off_jit)


def turn_off_jit(connection: BaseDatabaseWrapper, **_: object) -> None:
    """Compiling the queries that derive a status takes far longer than running them.

    It is a statement rather than a start-up option, because PgBouncer refuses those.
    """
    connection.connection.execute("SET jit = off")
