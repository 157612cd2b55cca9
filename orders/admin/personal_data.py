from django import forms
from django.contrib import messages
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from orders.accounts import personal_data
from orders.admin.pages import admin_page, superuser_only
from orders.forms.base import Line
from orders.services import erasure
from orders.views.common import personal_data_response


class PersonForm(forms.Form):
    # Not an e-mail field: it must take whatever was stored, also an address that no mail can reach.
    email = Line(label=_("E-mail"), max_length=254)


@superuser_only
def view(request: HttpRequest, me: User) -> HttpResponseBase:
    form, holdings = PersonForm(request.POST if request.method == "POST" else None, label_suffix=""), None
    if form.is_valid():
        holdings = personal_data.of_address(form.cleaned_data["email"])
        if "export" in request.POST:
            return personal_data_response(holdings)
        if "erase" in request.POST and request.POST.get("sure"):
            erasure.erase_person(form.cleaned_data["email"])
            messages.success(request, _("The data is erased. Issued documents have stayed."))
            return redirect("personal-data")
        if "erase" in request.POST:
            messages.warning(request, _("Nothing is erased. Tick the box to confirm."))
    return admin_page(
        request,
        "admin/personal_data.html",
        _("Personal data"),
        form=form,
        button=_("Search"),
        holdings=holdings,
    )
