"""Signing in and out, one-time links, and one's own account."""

from django.contrib.auth.views import LogoutView
from django.urls import path

from accounts import api
from accounts.pages import by_link, own, signing_in

urlpatterns = [
    path("login/", signing_in.SignIn.as_view(), name="login"),
    path("login/code/", signing_in.code, name="login-code"),
    path("logout/", LogoutView.as_view(), name="logout"),
    path("sso/", signing_in.to_provider, name="sso"),
    path("sso/confirm/", signing_in.confirm_at_provider, name="sso-confirm"),
    path("sso/callback/", signing_in.from_provider, name="sso-callback"),
    path("first-start/", by_link.start, name="first-start"),
    path("password/", own.password, name="password"),
    path("password/forgot/", by_link.forgot, name="forgot"),
    path("password/reset/", by_link.reset, name="reset"),
    path("me/", own.overview, name="me"),
    path("me/address/", own.address, name="my-address"),
    path("me/second-factor/", own.enrol, name="second-factor"),
    path("me/second-factor/codes/", own.recovery_codes, name="recovery-codes"),
    path("me/second-factor/remove/", own.turn_off, name="second-factor-remove"),
    path("me/sign-out/", own.sign_out_everywhere, name="sign-out-everywhere"),
    path("tokens/new/", own.new_token, name="tokens-new"),
]

api_patterns = [
    path("me/", api.MeView.as_view(), name="api-me"),
    path("tokens/new/", api.NewTokenView.as_view(), name="api-tokens-new"),
]
