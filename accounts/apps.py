from django.apps import AppConfig
from django.contrib.auth.signals import user_logged_in
from django.core import checks


class AccountsConfig(AppConfig):
    name = "accounts"

    def ready(self) -> None:
        from accounts import configuration, sessions

        user_logged_in.connect(sessions.begin)
        checks.register(configuration.faults)
