"""Signing in and out, and changing one's password."""

from django.contrib.auth.views import LoginView, LogoutView, PasswordChangeView
from django.urls import path

FORM = "records/form.html"

urlpatterns = [
    path(
        "login/",
        LoginView.as_view(template_name=FORM, extra_context={"title": "Sign in", "button": "Sign in"}),
        name="login",
    ),
    path("logout/", LogoutView.as_view(), name="logout"),
    path(
        "password/",
        PasswordChangeView.as_view(template_name=FORM, success_url="/", extra_context={"button": "Change"}),
        name="password",
    ),
]
