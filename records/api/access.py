"""Who may use the API at all. Each view then asks for the roles that it needs."""

from django.http import HttpRequest
from django.views import View
from rest_framework.permissions import BasePermission
from rest_framework.request import Request

from records.models import User
from records.roles import EVERYONE


class HoldsARole(BasePermission):
    message = "This account has no role."

    def has_permission(self, request: Request, view: View) -> bool:
        return isinstance(request.user, User) and request.user.holds(*EVERYONE)


def is_api(request: HttpRequest) -> bool:
    return request.path_info.startswith("/api/")
