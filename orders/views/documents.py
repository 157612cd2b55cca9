"""A customer's enquiries, quotes and orders. The token in the link is the key to each."""

from django.contrib import messages
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import translation
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from catalog import snapshot
from catalog.spreadsheets import CSV_TYPE, XLSX_TYPE, wants_german
from configurator.web.views import file_response
from orders import exports, items
from orders.forms.customers import AcceptForm, ReasonForm
from orders.items import ItemError, Wish
from orders.models import Enquiry, Order, Quote
from orders.services import Actor, basket, quotes
from orders.views.common import document_response, private, refusals_shown


def _issued() -> QuerySet[Quote]:
    return Quote.objects.exclude(status=Quote.Status.DRAFT)


def _quote_by(token: str) -> Quote:
    """Its pages speak its language, as its frozen texts and its PDF do."""
    found = get_object_or_404(_issued(), token=token)
    translation.activate(found.language)
    return found


def _order_by(token: str) -> Order:
    found = get_object_or_404(Order, token=token)
    translation.activate(found.quote.language)
    return found


@private
@require_safe
def enquiry(request: HttpRequest, token: str) -> HttpResponse:
    found = get_object_or_404(Enquiry, token=token)
    # A quote made out to another customer record goes to that customer's address only: the enquirer may
    # merely have claimed to be them.
    own = _issued().filter(enquiry=found, customer=found.customer).order_by("-id") if found.customer else []
    return render(request, "orders/enquiry.html", {"enquiry": found, "quotes": own})


def _quote_page(
    request: HttpRequest, found: Quote, form: AcceptForm | None = None, decline_form: ReasonForm | None = None
) -> HttpResponse:
    buyer = found.buyer
    address = "\n".join(filter(None, [buyer["company"], buyer["address"]])) if buyer["address"] else ""
    context = {
        "quote": found,
        "form": form or AcceptForm(initial={"accepted_by": buyer["name"], "delivery_address": address}),
        "decline_form": decline_form or ReasonForm(),
        "successor": _issued().filter(previous=found, buyer__email=buyer["email"]).first(),
    }
    return render(request, "orders/quote.html", context)


@private
@require_safe
def quote(request: HttpRequest, token: str) -> HttpResponse:
    return _quote_page(request, _quote_by(token))


@private
@require_safe
def quote_pdf(request: HttpRequest, token: str) -> HttpResponse:
    found = _quote_by(token)
    assert found.document is not None
    return document_response(request, found.document, str(found))


@private
@require_POST
def accept(request: HttpRequest, token: str) -> HttpResponse:
    found, form = _quote_by(token), AcceptForm(request.POST)
    if not form.is_valid():
        return _quote_page(request, found, form)
    with refusals_shown(request):
        order = quotes.accept(found.pk, Actor.of(request), **form.cleaned_data)
        if all(getattr(order, name) == value for name, value in form.cleaned_data.items()):
            messages.success(
                request, _("Thank you. Your order has the number %(number)s.") % {"number": order}
            )
        else:
            text = _("This quote was already accepted, with purchase order %s. Your details were not used.")
            messages.warning(request, text % order.purchase_order)
        return redirect(order)
    return redirect(found)


@private
@require_POST
def decline(request: HttpRequest, token: str) -> HttpResponse:
    found, form = _quote_by(token), ReasonForm(request.POST)
    if not form.is_valid():
        return _quote_page(request, found, decline_form=form)
    with refusals_shown(request):
        quotes.decline(found.pk, Actor.of(request), form.cleaned_data["reason"])
    return redirect(found)


@private
@require_safe
def order(request: HttpRequest, token: str) -> HttpResponse:
    found = _order_by(token)
    return render(request, "orders/order.html", {"order": found, "quote": found.quote})


@private
@require_safe
def order_file(request: HttpRequest, token: str, kind: str) -> HttpResponse:
    found = _order_by(token)
    if kind == "pdf":
        if request.GET.get("document") != "confirmation":
            return document_response(request, found.document, found.number)
        if found.confirmation is None:
            raise Http404
        return document_response(request, found.confirmation, found.number)
    if kind == "csv":
        return file_response(exports.as_csv(found, wants_german(request.GET)), CSV_TYPE, f"{found}.csv")
    return file_response(exports.as_xlsx(found), XLSX_TYPE, f"{found}.xlsx")


@private
@require_POST
def reorder(request: HttpRequest, token: str) -> HttpResponse:
    found, catalogue, wishes = get_object_or_404(Order, token=token), snapshot.current(), []
    for line in found.quote.lines.all():
        try:
            result = None if line.free else items.resolve(line.code, line.parameters, catalogue)
            reason = _("It is no catalogue item.") if result is None else items.objections(result)
        except ItemError as error:
            result, reason = None, str(error)
        if result and result.status != "fail":
            wishes.append(Wish.of(result, line.quantity, line.reference))
        else:
            messages.warning(request, _("Not added: %(line)s. %(reason)s") % {"line": line, "reason": reason})
    with refusals_shown(request):
        basket.add(request, wishes)
    return redirect("basket")
