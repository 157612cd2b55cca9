"""The two forms of the checklist that no table has."""

from typing import Any

from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import password_validation
from django.contrib.auth.models import Group, User
from django.db import transaction
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from configurator.notation.fields import refuse
from orders.accounts import roles
from orders.admin.pages import admin_page, superuser_only
from orders.forms.base import Email, Line
from orders.mail import sending, transport
from orders.models import Company


class EngineerForm(forms.Form):
    name = Line(label=_("Full name"), max_length=150, help_text=_("As it is to stand on quotes."))
    email = Email()
    myself = forms.BooleanField(label=_("That is me"), required=False, help_text=_("You keep your login."))
    password = forms.CharField(
        label=_("Password"),
        help_text=_("For somebody else, who then logs in with the e-mail address."),
        required=False,
        strip=False,
        max_length=200,
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )

    def __init__(self, data: Any, me: User) -> None:
        super().__init__(data, label_suffix="")
        self.me = me

    def clean(self) -> None:
        if (email := self.cleaned_data.get("email")) is None:
            return
        myself = self.cleaned_data["myself"]
        others = User.objects.exclude(pk=self.me.pk if myself else 0)
        if others.filter(Q(username__iexact=email) | Q(email__iexact=email)).exists():
            self.add_error("email", refuse(_("An account has this address. Give it the role under Users.")))
        elif not myself:
            try:
                password_validation.validate_password(
                    self.cleaned_data.get("password", ""), User(email=email)
                )
            except forms.ValidationError as error:
                self.add_error("password", error)

    @transaction.atomic
    def save(self) -> None:
        data = self.cleaned_data
        user = (
            self.me
            if data["myself"]
            else User.objects.create_user(data["email"].lower(), password=data["password"])
        )
        user.first_name, user.last_name, user.email = data["name"], "", data["email"]
        user.save()
        user.groups.add(Group.objects.get(name=roles.SALES))


@superuser_only
def engineer(request: HttpRequest, me: User) -> HttpResponse:
    form = EngineerForm(request.POST if request.method == "POST" else None, me)
    if form.is_valid():
        form.save()
        messages.success(request, _("%(name)s can now use the sales desk.") % form.cleaned_data)
        return redirect("admin:index")
    return admin_page(request, "admin/form_page.html", _("Sales engineer"), form=form, button=_("Save"))


class TestMailForm(forms.Form):
    to = Email(label=_("Send to"))


@superuser_only
def test_mail(request: HttpRequest, me: User) -> HttpResponse:
    if not (company := Company.get()).name:
        messages.warning(request, _("Enter the company first: e-mail goes out in its name."))
        return redirect("admin:orders_company_changelist")
    form = TestMailForm(
        request.POST if request.method == "POST" else None, initial={"to": company.email}, label_suffix=""
    )
    if form.is_valid():
        with transaction.atomic():
            queued = sending.queue("test", {}, [form.cleaned_data["to"]], language=get_language())
            # One that is only written to a file proves nothing.
            Company.objects.update(test_mail=queued if settings.SENDS_MAIL else None)
        if not settings.SENDS_MAIL:
            messages.warning(request, _("It was written to the data folder, and has not been sent."))
        return redirect("setup-mail")
    return admin_page(
        request,
        "admin/test_mail.html",
        _("Test e-mail"),
        form=form,
        button=_("Send"),
        mail=company.test_mail,
        sends_mail=settings.SENDS_MAIL,
        commands="EMAIL_URL=smtp+tls://user:password@mail.example.com:587",
        problem=transport.sender_problem(),
    )
