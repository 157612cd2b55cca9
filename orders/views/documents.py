"""A customer's enquiries, quotes and orders. The token in the link is the key to each."""

from django.contrib import messages
from django.db import transaction
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import translation
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from catalog import snapshot
from catalog.spreadsheets import CSV_TYPE, XLSX_TYPE, wants_german
from configurator.web.views import file_response
from orders.documents import exports, pdfs
from orders.forms.customers import AcceptForm, ReasonForm
from orders.lines import choices, items
from orders.lines.choices import Table
from orders.lines.items import ItemError, RequestedLine
from orders.models import Enquiry, Message, Order, Quote, QuoteLine
from orders.services import Actor, basket, conversation, quotes
from orders.views import conversation as threads
from orders.views.common import document_response, number_in, private, refusals_shown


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
    return _enquiry_page(request, get_object_or_404(Enquiry, token=token))


def _enquiry_page(request: HttpRequest, found: Enquiry, thread: threads.Thread | None = None) -> HttpResponse:
    # A quote made out to another customer record goes to that customer's address only: the enquirer may
    # merely have claimed to be them.
    own = _issued().filter(enquiry=found, customer=found.customer).order_by("-id") if found.customer else []
    context = {"enquiry": found, "quotes": own, "thread": thread or threads.for_customer(request, found)}
    return render(request, "orders/enquiry.html", context)


def _positions(request: HttpRequest) -> set[int]:
    sent = (value for name, values in request.POST.lists() if name.startswith("choice-") for value in values)
    return {number_in(value) or 0 for value in sent if value}


def _quote_page(
    request: HttpRequest,
    found: Quote,
    form: AcceptForm | None = None,
    decline_form: ReasonForm | None = None,
    thread: threads.Thread | None = None,
    taken: list[QuoteLine] | None = None,
) -> HttpResponse:
    buyer = found.buyer
    if found.status == Quote.Status.ACCEPTED:
        taken = found.order.chosen
    context = {
        "quote": found,
        "table": Table.offering(found.lines.all(), taken),
        "choosing": found.state == Quote.Status.ISSUED,
        "thread": thread or threads.for_customer(request, found),
        "form": form or AcceptForm(quote=found),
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
    found = _quote_by(token)
    form = AcceptForm(request.POST, request.FILES, quote=found)
    try:
        taken = choices.chosen(list(found.lines.all()), _positions(request))
    except ValueError as error:
        messages.error(request, str(error))
        return _quote_page(request, found, form)
    if "sum" in request.POST:  # a choice has changed
        return _quote_page(request, found, taken=taken)
    totals = Table.plain(taken).totals
    if totals and request.POST.get("total", str(totals.gross)) != str(totals.gross) and found.is_open:
        # Nobody orders for a sum that they have not seen, as they could without JavaScript.
        text = _("Your choice changes the total. Check it, and order again.")
        messages.warning(request, text)
        form.require_files_again()
        return _quote_page(request, found, form, taken=taken)
    if not form.is_valid():
        return _quote_page(request, found, form, taken=taken)
    with refusals_shown(request):
        return redirect(_ordered(request, found, taken, form.cleaned_data["attachments"], **form.details()))
    return redirect(found)


def _ordered(
    request: HttpRequest,
    found: Quote,
    taken: list[QuoteLine],
    attachments: list[conversation.File],
    **details: str,
) -> Order:
    actor, positions = Actor.from_request(request, details["accepted_by"]), [line.position for line in taken]
    with transaction.atomic():
        order = quotes.accept(found.pk, actor, positions=positions, **details)
        if order.chosen != taken or any(getattr(order, name) != value for name, value in details.items()):
            text = _("This quote was already accepted, with purchase order %s. Your details were not used.")
            messages.warning(request, text % order.purchase_order)
            return order
        if attachments and not order.messages.exists():
            conversation.write(order, Message.Kind.FROM_CUSTOMER, "", attachments, actor, tell=False)
    messages.success(request, _("Thank you. Your order has the number %(number)s.") % {"number": order})
    return order


@private
@require_POST
def decline(request: HttpRequest, token: str) -> HttpResponse:
    found, form = _quote_by(token), ReasonForm(request.POST)
    if not form.is_valid():
        return _quote_page(request, found, decline_form=form)
    with refusals_shown(request):
        quotes.decline(found.pk, Actor.from_request(request), form.cleaned_data["reason"])
    return redirect(found)


@private
@require_safe
def order(request: HttpRequest, token: str) -> HttpResponse:
    return _order_page(request, _order_by(token))


def _order_page(request: HttpRequest, found: Order, thread: threads.Thread | None = None) -> HttpResponse:
    context = {
        "order": found,
        "quote": found.quote,
        "table": Table.plain(found.agreed),
        "rows": [(line, None) for line in found.lines.all()],
        "thread": thread or threads.for_customer(request, found),
    }
    return render(request, "orders/order.html", context)


@private
@require_safe
def delivery_note(request: HttpRequest, token: str, sequence: int) -> HttpResponse:
    shipment = get_object_or_404(_order_by(token).shipments.all(), sequence=sequence)
    if shipment.voided_at and (content := pdfs.delivery_note(shipment)):
        return file_response(content, "application/pdf", f"{shipment}-void.pdf")
    return document_response(request, shipment.document, str(shipment))


@private
@require_safe
def order_change(request: HttpRequest, token: str, sequence: int) -> HttpResponse:
    change = get_object_or_404(_order_by(token).changes.all(), sequence=sequence)
    return document_response(request, change.document, str(change))


@private
@require_safe
def order_file(request: HttpRequest, token: str, kind: str) -> HttpResponse:
    found = _order_by(token)
    if kind == "pdf":
        if request.GET.get("document") != "confirmation":
            return document_response(request, found.document, found.number)
        if found.confirmation is None:
            raise Http404
        return document_response(request, found.confirmation, f"{found}-confirmation")
    if kind == "csv":
        return file_response(exports.as_csv(found, wants_german(request.GET)), CSV_TYPE, f"{found}.csv")
    return file_response(exports.as_xlsx(found), XLSX_TYPE, f"{found}.xlsx")


@private
@require_POST
def reorder(request: HttpRequest, token: str) -> HttpResponse:
    found, catalogue, wishes = get_object_or_404(Order, token=token), snapshot.current(), []
    for line in found.agreed:
        try:
            result = None if line.free else items.resolve(line.code, line.parameters, catalogue)
            reason = _("It is no catalogue item.") if result is None else items.refusal(result)
        except ItemError as error:
            result, reason = None, str(error)
        if result and not reason:
            wishes.append(RequestedLine.from_result(result, line.quantity, line.reference))
        else:
            messages.warning(request, _("Not added: %(line)s. %(reason)s") % {"line": line, "reason": reason})
    with refusals_shown(request):
        basket.add(request, wishes)
    return redirect("basket")


def _subject_by(kind: str, token: str) -> conversation.Subject:
    if kind == "enquiries":
        return get_object_or_404(Enquiry, token=token)
    return _quote_by(token) if kind == "quotes" else _order_by(token)


@private
@require_POST
def message(request: HttpRequest, kind: str, token: str) -> HttpResponse:
    found = _subject_by(kind, token)
    if (thread := threads.for_customer(request, found, posted=True)).done:
        return thread.done
    if isinstance(found, Enquiry):
        return _enquiry_page(request, found, thread)
    if isinstance(found, Quote):
        return _quote_page(request, found, thread=thread)
    return _order_page(request, found, thread)


@private
@require_safe
def attachment(request: HttpRequest, kind: str, token: str, pk: str) -> HttpResponse:
    return threads.download(conversation.for_customer(_subject_by(kind, token)), int(pk))
