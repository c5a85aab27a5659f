"""Who may use the API at all. Each view then asks for the roles that it needs."""

from typing import Any

from rest_framework.permissions import BasePermission

from records.roles import EVERYONE


class HoldsARole(BasePermission):
    message = "This account has no role."

    def has_permission(self, request: Any, view: Any) -> bool:
        return bool(request.user.is_authenticated and request.user.holds(*EVERYONE))


def is_api(request: Any) -> bool:
    return bool(request.path_info.startswith("/api/"))
