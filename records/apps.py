from django.apps import AppConfig
from django.db.models.signals import post_migrate, pre_migrate


class RecordsConfig(AppConfig):
    name = "records"

    def ready(self) -> None:
        from django.db.backends.postgresql.operations import DatabaseOperations

        from records.history import triggers

        DatabaseOperations.compiler_module = "records.django_internals.compiler"
        pre_migrate.connect(triggers.thaw, sender=self)
        post_migrate.connect(triggers.install, sender=self)
