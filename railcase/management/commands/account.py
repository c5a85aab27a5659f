from typing import Any

from django.core.management import BaseCommand

from railcase.passwords import new_password
from records.acts import acting
from records.models import User
from records.roles import Role


class Command(BaseCommand):
    help = "Add an account, or reset one, and print its new password."

    def add_arguments(self, parser: Any) -> None:
        parser.add_argument("username")
        parser.add_argument("--role", action="append", choices=Role.values, help="may be repeated")

    def handle(self, *args: Any, username: str, role: list[str] | None, **options: Any) -> None:
        with acting(None, "The account command"):
            user = User.objects.filter(username=username).first() or User(username=username)
            user.roles = role or user.roles
            self.stdout.write(new_password(user))
