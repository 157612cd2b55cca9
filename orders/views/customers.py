"""A customer at the sales desk, with its further contacts and addresses."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from orders.forms.companies import AddressForm, CustomerForm, PersonForm
from orders.models import Customer
from orders.pricing import prices
from orders.services import Actor, customers, drafts
from orders.views.common import get_or_post, number_in, refusals_shown, sales_only
from orders.views.lists import PAGE_SIZE


@sales_only
@get_or_post
def customer(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    found = get_object_or_404(Customer, pk=pk) if pk is not None else None
    if found and request.POST.get("action") == "quote":
        return redirect("desk-quote", drafts.start([], Actor.from_request(request), found).pk)
    if found and (other_id := number_in(request.POST.get("merge"))):
        with refusals_shown(request):
            customers.merge(found.pk, other_id)
            drafts.follow_customer(found.pk, Actor.from_request(request))
            messages.success(request, _("The records are merged."))
        return redirect("desk-customer", found.pk)
    form = CustomerForm(request.POST if request.method == "POST" else None, instance=found)
    if form.is_valid():
        saved = form.save()
        if form.has_changed():
            drafts.follow_customer(saved.pk, Actor.from_request(request))
        messages.success(request, _("The customer is saved."))
        if quote_id := number_in(request.GET.get("quote")):
            return redirect(reverse("desk-quote-customer", args=[quote_id], query={"chosen": saved.pk}))
        return redirect("desk-customer", saved.pk)
    context = {
        "section": "customers",
        "customer": found,
        "form": form,
        "list_today": prices.list_for(found) if found else None,
        "doubles": customers.doubles_of(found)[:10] if found else [],
        "quotes": found.quotes.order_by("-id")[:PAGE_SIZE] if found else [],
    }
    return render(request, "desk/customer.html", context)


@sales_only
@get_or_post
def contact(request: HttpRequest, pk: int, part: int | None = None) -> HttpResponse:
    return _edit_part(request, PersonForm, _("Contact"), pk, part)


@sales_only
@get_or_post
def address(request: HttpRequest, pk: int, part: int | None = None) -> HttpResponse:
    return _edit_part(request, AddressForm, _("Address"), pk, part)


def _edit_part(
    request: HttpRequest, form_class: type[forms.ModelForm], title: str, pk: int, part: int | None
) -> HttpResponse:
    owner = get_object_or_404(Customer, pk=pk)
    model: Any = form_class._meta.model
    found = model(customer=owner) if part is None else get_object_or_404(model, customer=owner, pk=part)
    form = form_class(request.POST if request.method == "POST" else None, instance=found)
    if part is not None and "remove" in request.POST:
        found.delete()
    elif form.is_valid():
        form.save()
    else:
        context = {"section": "customers", "customer": owner, "form": form, "title": title}
        return render(request, "desk/customer_part.html", context)
    drafts.follow_customer(pk, Actor.from_request(request))
    messages.success(request, _("The customer is saved."))
    return redirect("desk-customer", pk)
