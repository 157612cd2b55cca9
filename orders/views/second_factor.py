"""The second step of logging in, and an account's page for its authenticator app."""

from base64 import b32encode
from textwrap import wrap

import segno
from django.contrib import messages
from django.contrib.auth import get_user
from django.contrib.auth.models import User
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.debug import sensitive_post_parameters
from django_otp.plugins.otp_totp.models import TOTPDevice, default_key

from orders.accounts import second_factor
from orders.forms.second_factor import CodeForm, SetUpForm
from orders.views.common import get_or_post, private


def _onward(request: HttpRequest) -> str:
    url = request.GET.get("next", "")
    is_own = url.startswith("/") and url_has_allowed_host_and_scheme(url, None)
    return url if is_own else reverse("account")


@private
@get_or_post
@sensitive_post_parameters("code")
def ask_for_code(request: HttpRequest) -> HttpResponse:
    if not isinstance(user := get_user(request), User):
        return redirect_to_login(_onward(request))
    if request.user.is_authenticated:
        return redirect(_onward(request))
    if not second_factor.app_of(user):
        return redirect(reverse("second-factor", query={"next": _onward(request)}))
    form = CodeForm(user, request.POST if request.method == "POST" else None)
    if form.is_valid():
        second_factor.let_pass(request.session, user)
        return redirect(_onward(request))
    return render(request, "registration/code.html", {"form": form})


@private
@get_or_post
@sensitive_post_parameters("code", "password")
def manage(request: HttpRequest) -> HttpResponse:
    if not isinstance(user := get_user(request), User):
        return redirect_to_login(request.get_full_path())
    if not second_factor.app_of(user):
        return _set_up(request, user)
    if not request.user.is_authenticated:
        return redirect(reverse("second-factor-code", query={"next": _onward(request)}))
    form = CodeForm(user, request.POST if "action" in request.POST else None)
    is_required = second_factor.is_required_of(user)
    if form.is_valid():
        if request.POST["action"] == "renew":
            return _show_recovery_codes(request, user)
        second_factor.remove(user, by=user)
        second_factor.let_pass(request.session, user)
        messages.success(request, _("The app is removed."))
        return redirect("second-factor" if is_required else "account")
    context = {"form": form, "is_required": is_required, "left": second_factor.recovery_codes_left(user)}
    return render(request, "registration/second_factor.html", context)


def _set_up(request: HttpRequest, user: User) -> HttpResponse:
    app = TOTPDevice(user=user, key=request.session.setdefault(second_factor.NEW_KEY, default_key()))
    form = SetUpForm(user, app.key, request.POST if request.method == "POST" else None)
    if form.is_valid():
        del request.session[second_factor.NEW_KEY]
        second_factor.let_pass(request.session, user)
        request.user = user
        return _show_recovery_codes(request, user)
    context = {
        "form": form,
        "is_required": second_factor.is_required_of(user),
        "picture": segno.make_qr(app.config_url).svg_data_uri(scale=4, light="#fff"),
        "key": " ".join(wrap(b32encode(app.bin_key).decode(), 4)),
    }
    return render(request, "registration/set_up_app.html", context)


def _show_recovery_codes(request: HttpRequest, user: User) -> HttpResponse:
    context = {"codes": second_factor.renew_recovery_codes(user), "next": _onward(request)}
    return render(request, "registration/recovery_codes.html", context)
