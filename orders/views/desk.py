"""The sales desk: its lists, enquiries, orders and customers."""

from django.contrib.auth.models import User
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_safe

from orders.desk import customer_import, listing, overview
from orders.forms.customers import ReasonForm
from orders.models import Customer, Enquiry, Order, Person, Quote
from orders.services import Actor, customers, drafts, enquiries
from orders.views import conversation, lists
from orders.views.common import get_or_post, number_in, refusals_shown, sales_only, search_words


def customers_matching(words: list[str]) -> QuerySet[Customer]:
    found = Customer.objects.all()
    for word in words:
        found = found.filter(
            Q(company__icontains=word)
            | Q(name__icontains=word)
            | Q(email__icontains=word)
            | Q(number__iexact=word)
            | Q(
                pk__in=Person.objects.filter(Q(name__icontains=word) | Q(email__icontains=word)).values(
                    "customer"
                )
            )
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
    if "export" in request.GET:
        rows = rows.prefetch_related("contacts", "addresses")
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
                draft = drafts.start_from_enquiry(pk, actor, customer, "as_contact" in request.POST)
                return redirect("desk-quote", draft.pk)
            if action == "close":
                enquiries.close(pk, actor, form.cleaned_data["reason"])
            elif action == "reopen":
                enquiries.reopen(pk, actor)
        return redirect("desk-enquiry", pk)
    same_address = list(customers.with_contact(found.email))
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
