import secrets

from records.errors import Refused
from records.models import User


def new_password(user: User) -> str:
    """Save the account with a random password, and return that."""
    password = set_random_password(user)
    store_checked(user)
    return password


def set_random_password(user: User) -> str:
    password = secrets.token_hex(8)
    user.set_password(password)
    return password


def store_checked(user: User) -> None:
    if not user.roles:
        raise Refused(f"Give {user.username} at least one role.")
    user.full_clean()
    user.save()
