"""The sales desk: its lists, enquiries, orders and customers."""

from collections.abc import Sequence
from typing import Any

from django.contrib import messages
from django.db.models import Q, QuerySet
from django.db.models.functions import Coalesce
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe
from django.views.decorators.vary import vary_on_headers
from django_htmx.middleware import HtmxDetails

from orders import exports
from orders.forms.customers import ReasonForm
from orders.forms.desk import CustomerForm, OrderStepForm
from orders.models import Customer, Enquiry, Order, Quote
from orders.services import Actor, customers, drafts, enquiries, fulfilment, review
from orders.views.common import get_or_post, refusals_shown, sales_only

PAGE_SIZE = 50


def number_in(text: str | None) -> int | None:
    return int(text) if text and text.isascii() and text.isdigit() and len(text) < 18 else None


def search_words(request: HttpRequest) -> list[str]:
    return request.GET.get("q", "").replace("\0", "")[:200].split()


def customers_matching(words: list[str]) -> QuerySet[Customer]:
    found = Customer.objects.all()
    for word in words:
        found = found.filter(Q(company__icontains=word) | Q(name__icontains=word) | Q(email__icontains=word))
    return found


def _listing(
    request: HttpRequest, name: str, rows: QuerySet, statuses: Sequence[tuple[str, Any]] = ()
) -> HttpResponse:
    """Newest first, paged by id and without a count, so that a page costs the same in a long list."""
    if before := number_in(request.GET.get("before")):
        rows = rows.filter(pk__lt=before)
    page = list(rows.order_by("-id")[: PAGE_SIZE + 1])
    context = {
        "section": name,
        "rows": page[:PAGE_SIZE],
        "older": page[PAGE_SIZE - 1].pk if len(page) > PAGE_SIZE else None,
        "statuses": statuses,
    }
    htmx = HtmxDetails(request)
    fragment = "#rows" if htmx and not htmx.history_restore_request else ""
    return render(request, f"desk/lists/{name}.html{fragment}", context)


def _filtered(request: HttpRequest, rows: QuerySet, statuses: Sequence[str]) -> QuerySet:
    for word in search_words(request):
        # A document's own number has an index; any other word means reading the whole list.
        numbered = rows.exclude(number="").filter(number=word.upper())
        rows = numbered if numbered.exists() else rows.filter(search_text__contains=word.casefold())
    status = request.GET.get("status")
    return (rows.filter(status=status) if status in statuses else rows).defer("search_text")


@sales_only
@require_safe
@vary_on_headers("HX-Request")
def enquiry_queue(request: HttpRequest) -> HttpResponse:
    rows = _filtered(request, Enquiry.objects.prefetch_related("lines"), Enquiry.Status.values)
    return _listing(request, "enquiries", rows, Enquiry.Status.choices)


@sales_only
@require_safe
@vary_on_headers("HX-Request")
def quote_list(request: HttpRequest) -> HttpResponse:
    rows = _filtered(
        request, Quote.objects.alias(last_day=Coalesce("extended_until", "valid_until")), Quote.Status.values
    )
    if request.GET.get("status") == Quote.EXPIRED:
        rows = rows.filter(status=Quote.Status.ISSUED, last_day__lt=timezone.localdate())
    elif request.GET.get("status") == Quote.Status.ISSUED:
        rows = rows.filter(last_day__gte=timezone.localdate())
    return _listing(request, "quotes", rows, [*Quote.Status.choices, (Quote.EXPIRED, _("Expired"))])


@sales_only
@require_safe
@vary_on_headers("HX-Request")
def order_list(request: HttpRequest) -> HttpResponse:
    return _listing(
        request,
        "orders",
        _filtered(request, Order.objects.select_related("quote"), Order.Status.values),
        Order.Status.choices,
    )


@sales_only
@require_safe
@vary_on_headers("HX-Request")
def customer_list(request: HttpRequest) -> HttpResponse:
    return _listing(
        request, "customers", customers_matching(search_words(request)).select_related("price_list")
    )


@sales_only
@get_or_post
def enquiry(request: HttpRequest, pk: int) -> HttpResponse:
    found, actor, action = get_object_or_404(Enquiry, pk=pk), Actor.of(request), request.POST.get("action")
    form = ReasonForm(request.POST if action == "close" else None)
    if action and (action != "close" or form.is_valid()):
        with refusals_shown(request):
            if action == "quote":
                customer_id = number_in(request.POST.get("customer"))
                customer = get_object_or_404(Customer, pk=customer_id) if customer_id else None
                return redirect("desk-quote", drafts.start_from_enquiry(pk, actor, customer).pk)
            if action == "close":
                enquiries.close(pk, actor, form.cleaned_data["reason"])
            elif action == "reopen":
                enquiries.reopen(pk, actor)
        return redirect("desk-enquiry", pk)
    alike = Q(email__iexact=found.email) | (Q(company__iexact=found.company) if found.company else Q())
    others = list(Customer.objects.filter(alike).exclude(pk=found.customer_id or 0).order_by("-id")[:10])
    # The quote goes to the same address either way. An unconfirmed account may be a stranger's.
    same = [c for c in others if c.email.lower() == found.email.lower() and (c.verified or not c.user_id)]
    context = {
        "section": "enquiries",
        "enquiry": found,
        "form": form,
        "alike": others,
        "known": same[-1] if same and not found.customer_id else None,
    }
    return render(request, "desk/enquiry.html", context)


@sales_only
@get_or_post
def order(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(Order, pk=pk)
    initial = {"delivery_date": fulfilment.likely_delivery(found)}
    form = OrderStepForm(request.POST if request.method == "POST" else None, initial=initial)
    if found.status != Order.Status.RECEIVED:
        del form.fields["delivery_date"]
    if form.is_valid():
        if (day := form.cleaned_data.get("delivery_date")) and day < timezone.localdate():
            form.add_error("delivery_date", _("The delivery date is in the past."))
        else:
            with refusals_shown(request):
                fulfilment.move(pk, request.POST.get("status", ""), Actor.of(request), **form.cleaned_data)
            return redirect("desk-order", pk)
    context = {
        "section": "orders",
        "order": found,
        "quote": found.quote,
        "form": form,
        "retired": list(review.retired(list(found.quote.lines.all()))) if found.next_statuses else [],
        "parts": exports.summed_parts(found.quote),
    }
    return render(request, "desk/order.html", context)


@sales_only
@get_or_post
def customer(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    found = get_object_or_404(Customer, pk=pk) if pk is not None else None
    if found and request.POST.get("action") == "quote":
        return redirect("desk-quote", drafts.start([], Actor.of(request), found).pk)
    if found and (other_id := number_in(request.POST.get("merge"))):
        with refusals_shown(request):
            customers.merge(found.pk, other_id)
            drafts.follow_customer(found.pk, Actor.of(request))
            messages.success(request, _("The records are merged."))
        return redirect("desk-customer", found.pk)
    form = CustomerForm(request.POST if request.method == "POST" else None, instance=found)
    if form.is_valid():
        saved = form.save()
        if form.has_changed():
            drafts.follow_customer(saved.pk, Actor.of(request))
        messages.success(request, _("The customer is saved."))
        if quote_id := number_in(request.GET.get("quote")):
            return redirect(reverse("desk-quote-customer", args=[quote_id], query={"chosen": saved.pk}))
        return redirect("desk-customer", saved.pk)
    context = {
        "section": "customers",
        "customer": found,
        "form": form,
        "doubles": customers.with_same_address(found)[:10] if found else [],
        "quotes": found.quotes.order_by("-id")[:PAGE_SIZE] if found else [],
    }
    return render(request, "desk/customer.html", context)
