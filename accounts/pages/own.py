"""One's own account: password, address, second factor, sessions and tokens."""

from collections.abc import Callable
from typing import Any

import pyotp
from django.contrib import messages
from django.contrib.auth import logout, update_session_auth_hash
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache

from accounts import passwords, second_factor, sessions, tokens
from accounts.forms import AddressForm, ChangePasswordForm, EnrolForm, ProvedForm, TokenForm
from accounts.pages.handling import form_page, posted
from records import crypto
from records.errors import Refused
from records.framework import extensions
from records.framework.editing import lock
from records.framework.forms import Form
from records.history import signing
from records.history.acts import Act, acting
from records.models import User
from records.pages.access import View, allow
from records.roles import EVERYONE, Role
from records.signed_in import SignedInRequest

ENROLLING = "enrolling"


def own(view: View) -> View:
    return allow(*EVERYONE)(never_cache(view))


@own
def overview(request: SignedInRequest) -> HttpResponse:
    user = request.user
    context = {
        "roles": [Role(role).label for role in user.roles],
        "factor": second_factor.of(user),
        "required": second_factor.is_required(user),
        "tokens": extensions.related(request, "tokens", user=user),
    }
    return render(request, "accounts/me.html", context)


@own
def password(request: SignedInRequest) -> HttpResponse:
    _refuse_with_provider(request, "password")
    form = ChangePasswordForm(posted(request))

    def submit() -> HttpResponse:
        try:
            signing.confirm(request, form.cleaned_data["old_password"])
        except Refused as error:
            error.field = "old_password"
            raise
        with acting(request.user, "Changed their password") as act:
            request.user = _fresh(request)
            passwords.change(act, request.user, form.cleaned_data["new_password1"])
        update_session_auth_hash(request, request.user)
        messages.success(request, "Your password is changed, and your other sessions have ended.")
        return redirect("home")

    return form_page(request, form, submit, title="Change my password", button="Change", back=reverse("me"))


@own
def address(request: SignedInRequest) -> HttpResponse:
    _refuse_with_provider(request, "address")
    form = AddressForm(posted(request), user=request.user, initial={"email": request.user.email})

    def confirm(act: Act) -> None:
        passwords.confirm_address(_fresh(request), form.cleaned_data["email"])

    return _proved_page(request, form, confirm, "Confirm my e-mail address", "Confirm")


@own
def enrol(request: SignedInRequest) -> HttpResponse:
    import segno

    _refuse_with_provider(request, "second factor")
    if second_factor.of(request.user):
        return redirect("me")
    secret = crypto.decrypt(request.session.setdefault(ENROLLING, crypto.encrypt(pyotp.random_base32())))
    form = EnrolForm(posted(request), user=request.user)

    def turn_on(act: Act) -> HttpResponse:
        codes = second_factor.enrol(act, request.user, secret, form.cleaned_data["code"])
        del request.session[ENROLLING]
        return _show_codes(request, codes)

    picture = segno.make(second_factor.address(request.user, secret)).svg_data_uri(scale=4, light="#fff")
    context = {"template": "accounts/enrol.html", "picture": picture, "secret": secret}
    return _proved_page(request, form, turn_on, "Set up a second factor", "Turn it on", **context)


@own
def recovery_codes(request: SignedInRequest) -> HttpResponse:
    factor = second_factor.of(request.user)
    if factor is None:
        raise Refused("Set up a second factor first.")

    def renew(act: Act) -> HttpResponse:
        return _show_codes(request, second_factor.new_recovery_codes(act, lock(factor)))

    form = ProvedForm(posted(request), user=request.user)
    return _proved_page(
        request, form, renew, "Make new recovery codes", "Make them", help="The old ones stop working."
    )


@own
def turn_off(request: SignedInRequest) -> HttpResponse:
    form = ProvedForm(posted(request), user=request.user)
    title = "Remove my second factor"
    return _proved_page(request, form, lambda act: second_factor.remove(act, request.user), title, "Remove")


@own
def new_token(request: SignedInRequest) -> HttpResponse:
    form = TokenForm(posted(request), user=request.user)

    def issue(act: Act) -> HttpResponse:
        token, secret = tokens.issue(act, *(form.cleaned_data[key] for key in ("name", "days", "can_write")))
        advice = "Send it with each request, as “Authorization: Bearer TOKEN”."
        return _show_once(request, f"The token {token}", advice, [secret])

    return _proved_page(request, form, issue, "Make an API token", "Make the token")


@own
def sign_out_everywhere(request: SignedInRequest) -> HttpResponse:
    form = ProvedForm(posted(request), user=request.user)

    def end(act: Act) -> HttpResponse:
        sessions.end_all(act, request.user)
        logout(request)
        return redirect("login")

    advice = "Every session of yours ends, this one too, and your API tokens are revoked."
    return _proved_page(request, form, end, "Sign out everywhere", "Sign out everywhere", help=advice)


def _fresh(request: SignedInRequest) -> User:
    return lock(User(pk=request.user.pk))


def _proved_page(
    request: SignedInRequest,
    form: Form,
    change: Callable[[Act], Any],
    title: str,
    button: str,
    **context: Any,
) -> HttpResponse:
    def submit() -> HttpResponse:
        signing.confirm(request, form.cleaned_data.get("password", ""))
        with acting(request.user, title) as act:
            answer = change(act)
        if answer is None:
            messages.success(request, f"Recorded: {title}.")
        return answer or redirect("me")

    return form_page(
        request, form, submit, title=title, button=button, back=reverse("me"), needs_proof=True, **context
    )


def _show_codes(request: SignedInRequest, codes: list[str]) -> HttpResponse:
    advice = "Each signs you in once if you lose your phone. Keep them somewhere else."
    return _show_once(request, "Your recovery codes", advice, codes)


def _show_once(request: SignedInRequest, title: str, advice: str, secrets: list[str]) -> HttpResponse:
    return render(request, "accounts/shown_once.html", {"title": title, "advice": advice, "secrets": secrets})


def _refuse_with_provider(request: SignedInRequest, what: str) -> None:
    if request.user.uses_provider:
        raise Refused(f"Your {what} is kept by your sign-on provider. Change it there.")
