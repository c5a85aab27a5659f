"""The pages that a one-time link opens, and the one that asks for such a link."""

from django.contrib import messages
from django.contrib.auth import login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from accounts import first_start, passwords
from accounts.forms import FirstAdministratorForm, ForgotForm, NewPasswordForm
from accounts.pages.handling import form_page, posted, public
from accounts.pages.signing_in import BACKEND
from records.errors import Refused
from records.framework.forms import form_for
from records.framework.resource import resources


@public
def start(request: HttpRequest) -> HttpResponse:
    code = request.GET.get("code", "")
    first_start.check(code)
    form = FirstAdministratorForm(posted(request))
    lines = resources()["lines"].model
    line_form = form_for(lines, "code", "name", "agency", "regime", "time_zone")
    line = None if lines.objects.exists() else line_form(posted(request), prefix="line")

    def submit() -> HttpResponse:
        if line and not line.is_valid():
            raise Refused("Correct the line below, and enter the password again.")
        first_start.claim(code, form.instance, form.cleaned_data["new_password1"], line)
        login(request, form.instance, BACKEND)
        messages.success(
            request,
            "Railcase is set up. Now add your colleagues: an engineer first, to import the line's assets.",
        )
        return redirect("accounts-list")

    return form_page(request, form, submit, "accounts/first_start.html", line=line)


@public
def forgot(request: HttpRequest) -> HttpResponse:
    form = ForgotForm(posted(request))
    if not passwords.can_mail():
        raise Refused(
            "This installation sends no e-mail. Ask whoever runs the server for a link: "
            "`railcase account NAME --link` prints one."
        )

    def submit() -> HttpResponse:
        passwords.forgot(form.cleaned_data["name"])
        messages.success(request, "If that account has an address, a link is on its way. It lasts an hour.")
        return redirect("login")

    return form_page(request, form, submit, title="Reset your password", button="Send a link")


@public
def reset(request: HttpRequest) -> HttpResponse:
    link = passwords.check(request.GET.get("code", ""))
    form = NewPasswordForm(posted(request))

    def submit() -> HttpResponse:
        passwords.reset(link, form.cleaned_data["new_password1"])
        messages.success(request, "Your password is set. Sign in with it.")
        return redirect("login")

    title = f"Choose a password for {link.user and link.user.username}"
    return form_page(request, form, submit, title=title, button="Set the password")
