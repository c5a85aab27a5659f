"""Signing in: with a password and a second factor, or at the provider."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.views import LoginView
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect, render
from django.utils import timezone

from accounts import first_start, identities, lockout, provider, second_factor
from accounts.forms import CodeForm, SignInForm
from accounts.pages.handling import form_page, posted, public
from records.errors import Forbidden, Refused
from records.history import signing
from records.models import User
from records.pages.access import allow
from records.roles import EVERYONE
from records.signed_in import SignedInRequest

BACKEND = "django.contrib.auth.backends.ModelBackend"
HALFWAY = "awaiting_code"
CODE_WITHIN_SECONDS = 300


class SignIn(LoginView):
    form_class = SignInForm
    template_name = "accounts/sign_in.html"

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        name = provider.is_configured() and settings.OIDC["name"]
        return super().get_context_data(provider=name, unclaimed=first_start.is_pending(), **context)

    def form_valid(self, form: AuthenticationForm) -> HttpResponse:
        user = form.get_user()
        if not second_factor.of(user):
            return super().form_valid(form)
        self.request.session.cycle_key()
        self.request.session[HALFWAY] = {
            "user": user.pk,
            "password": user.get_session_auth_hash(),
            "until": timezone.now().timestamp() + CODE_WITHIN_SECONDS,
            "then": self.get_success_url(),
        }
        return redirect("login-code")


@public
def code(request: HttpRequest) -> HttpResponse:
    halfway = request.session.get(HALFWAY, {})
    user: Any = halfway and User.objects.filter(pk=halfway["user"]).first()
    factor = user and user.is_active and second_factor.of(user)
    if (
        not factor
        or halfway["until"] < timezone.now().timestamp()
        or halfway["password"] != user.get_session_auth_hash()
    ):
        messages.warning(request, "Enter your password first.")
        return redirect("login")
    form = CodeForm(posted(request))

    def submit() -> HttpResponse:
        lockout.refuse_if_locked(request, user)
        if not second_factor.accepts(factor, form.cleaned_data["code"]):
            lockout.count_failure(request, user)
            lockout.refuse_if_locked(request, user)
            raise Refused("That code is wrong, or has been used. Wait for the next one.", field="code")
        del request.session[HALFWAY]
        login(request, user, BACKEND)
        return HttpResponseRedirect(halfway["then"])

    return form_page(request, form, submit, title="Enter your code", button="Sign in")


@public
def to_provider(request: HttpRequest) -> HttpResponse:
    return redirect(provider.redirect_url(request, then=SignIn(request=request).get_success_url()))


@allow(*EVERYONE)
def confirm_at_provider(request: SignedInRequest) -> HttpResponse:
    if not request.user.uses_provider:
        raise Refused("Your account signs with its password.")
    return redirect(provider.redirect_url(request, afresh=True))


@public
def from_provider(request: HttpRequest) -> HttpResponse:
    claims, state = provider.handle_callback(request)
    if not state["afresh"]:
        login(request, identities.account_for(claims), BACKEND)
        return HttpResponseRedirect(state["then"])
    user = request.user
    if not user.is_authenticated or (user.issuer, user.subject) != (claims["iss"], str(claims["sub"])):
        raise Forbidden("Someone else signed in at the provider. Nothing can be signed on their word.")
    identities.account_for(claims)
    signing.note_proof(request)
    return render(request, "accounts/confirmed.html")
