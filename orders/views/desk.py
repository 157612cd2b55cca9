"""The sales desk: its lists, enquiries, orders and customers."""

from django.contrib import messages
from django.contrib.auth.models import User
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from orders.desk import customer_import, listing, overview
from orders.documents import exports
from orders.forms.customers import ReasonForm
from orders.forms.desk import CustomerForm, NoteForm
from orders.forms.fulfilment import DatesForm, ShipmentForm
from orders.lines.choices import Table
from orders.models import Customer, Enquiry, Order, Quote, queries
from orders.pricing import prices
from orders.services import Actor, RefusedError, customers, drafts, enquiries, fulfilment, review
from orders.views import conversation, lists
from orders.views.common import get_or_post, number_in, refusals_shown, sales_only, search_words
from orders.views.lists import PAGE_SIZE


def customers_matching(words: list[str]) -> QuerySet[Customer]:
    found = Customer.objects.all()
    for word in words:
        found = found.filter(
            Q(company__icontains=word)
            | Q(name__icontains=word)
            | Q(email__icontains=word)
            | Q(number__iexact=word)
        )
    return found


@sales_only
@require_safe
def figures(request: HttpRequest) -> HttpResponse:
    days = number_in(request.GET.get("days"))
    days = days if days and days in overview.PERIODS_DAYS else overview.PERIODS_DAYS[1]
    mine = request.user if request.GET.get("mine") and isinstance(request.user, User) else None
    context = {
        "section": "overview",
        "overview": overview.count_figures(days, mine),
        "days": days,
        "periods": overview.PERIODS_DAYS,
        "mine": "1" if mine else None,
    }
    return render(request, "desk/overview.html", context)


@sales_only
@require_safe
def enquiry_queue(request: HttpRequest) -> HttpResponse:
    rows = Enquiry.objects.select_related("customer").prefetch_related("lines")
    return lists.of_documents(request, listing.ENQUIRIES, rows)


@sales_only
@require_safe
def quote_list(request: HttpRequest) -> HttpResponse:
    return lists.of_documents(request, listing.QUOTES, Quote.objects.all())


@sales_only
@require_safe
def order_list(request: HttpRequest) -> HttpResponse:
    rows = Order.objects.select_related("quote").prefetch_related("lines")
    return lists.of_documents(request, listing.ORDERS, rows)


@sales_only
@require_safe
def customer_list(request: HttpRequest) -> HttpResponse:
    rows = customers_matching(search_words(request)).select_related("price_list", "tax_rate")
    return lists.page(request, customer_import.LISTING, rows)


@sales_only
@get_or_post
def enquiry(request: HttpRequest, pk: int) -> HttpResponse:
    found, actor, action = (
        get_object_or_404(Enquiry, pk=pk),
        Actor.from_request(request),
        request.POST.get("action"),
    )
    if (thread := conversation.at_desk(request, found)).done:
        return thread.done
    form = ReasonForm(request.POST if action == "close" else None)
    if action in ("quote", "reopen") or form.is_valid():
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
    same_address = list(queries.with_address(Customer.objects.all(), found.email))
    alike = Q(pk__in=[c.pk for c in same_address]) | (
        Q(company__iexact=found.company) if found.company else Q()
    )
    others = list(Customer.objects.filter(alike).exclude(pk=found.customer_id or 0).order_by("-id")[:10])
    # The quote goes to the same address either way. An unconfirmed account may be a stranger's.
    same = [c for c in others if c in same_address and (c.verified or not c.user_id)]
    context = {
        "section": "enquiries",
        "enquiry": found,
        "form": form,
        "thread": thread,
        "alike": others,
        "known": same[-1] if same and not found.customer_id else None,
    }
    return render(request, "desk/enquiry.html", context)


@sales_only
@get_or_post
def order(request: HttpRequest, pk: int) -> HttpResponse:
    found, actor = get_object_or_404(Order, pk=pk), Actor.from_request(request)
    if (thread := conversation.at_desk(request, found)).done:
        return thread.done
    step = request.POST.get("status")
    dates = DatesForm(found, request.POST if step in ("confirmed", "rescheduled") else None)
    shipment = ShipmentForm(found, request.POST if step == "shipped" else None)
    note = NoteForm(None if step is None or dates.is_bound or shipment.is_bound else request.POST)
    try:
        if dates.is_valid():
            change = fulfilment.confirm if step == "confirmed" else fulfilment.reschedule
            change(pk, actor, dates.cleaned_data["note"], dates.dates())
        elif shipment.is_valid():
            fulfilment.ship(pk, actor, **shipment.values())
        elif note.is_valid():
            fulfilment.move(pk, step or "", actor, note.cleaned_data["note"])
        if any(form.is_valid() for form in (dates, shipment, note)):
            return redirect("desk-order", pk)
    except RefusedError as error:
        messages.error(request, str(error))
        found.refresh_from_db()
    context = {
        "section": "orders",
        "order": found,
        "quote": found.quote,
        "table": Table.plain(found.chosen),
        "thread": thread,
        "dates": dates,
        "shipment_form": shipment,
        "next_shipment": found.shipments.count() + 1,
        "note_form": note,
        "retired": list(review.retired([line.offered for line in dates.lines])) if found.is_open else [],
        "parts": exports.summed_parts(found.quote),
    }
    return render(request, "desk/order.html", context)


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
        "doubles": customers.with_same_address(found)[:10] if found else [],
        "quotes": found.quotes.order_by("-id")[:PAGE_SIZE] if found else [],
    }
    return render(request, "desk/customer.html", context)
