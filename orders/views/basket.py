"""From a configured set to an enquiry."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from django.contrib import messages
from django.contrib.auth.models import AnonymousUser, User
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from catalog import snapshot
from configurator.sizing.assessment import Result
from orders import money
from orders.forms.customers import BasketLineForm, EnquiryForm, ProductForm, RequestItemForm
from orders.lines import items
from orders.lines.items import ItemError, RequestedLine
from orders.models import BasketLine, Customer, Message, Person
from orders.models.base import new_token
from orders.models.enquiries import USE_DESK
from orders.pricing import prices
from orders.services import Actor, RefusedError, basket, conversation, drafts, enquiries, instant
from orders.views import picking
from orders.views.common import get_or_post, private, refusals_shown


class Entry(NamedTuple):
    line: BasketLine
    result: Result | None
    fault: str = ""

    @classmethod
    def all(cls, request: HttpRequest) -> list["Entry"]:
        catalogue, entries = snapshot.current(), []
        for line in basket.lines(request):
            try:
                result = items.resolve(line.code, line.parameters, catalogue)
            except ItemError as error:
                entries.append(cls(line, None, str(error)))
            else:
                entries.append(cls(line, result, items.refusal(result)))
        return entries

    def form(self, posted: Mapping[str, Any]) -> BasketLineForm:
        return _line_form(self.line, posted)

    @property
    def wish(self) -> RequestedLine:
        assert self.result is not None
        return RequestedLine.from_result(self.result, self.line.quantity, self.line.reference)


def _line_form(line: BasketLine, posted: Mapping[str, Any]) -> BasketLineForm:
    initial = {"quantity": line.quantity, "reference": line.reference}
    data = posted if f"{line.pk}-quantity" in posted else None
    return BasketLineForm(data, initial=initial, prefix=str(line.pk))


def box_context(user: User | AnonymousUser, result: Result) -> dict[str, Any]:
    terms = prices.terms_for(user)
    context: dict[str, Any] = {
        "result": result,
        "terms": terms,
        "user": user,
        "is_sales": user.has_perm(USE_DESK),
        "knows_prices": user.has_perm(USE_DESK) or user.has_perm("orders.view_price"),
    }
    if terms:
        pricer = prices.Pricer(terms.price_list, [result])
        context |= {"offer": pricer.offer(result, 1), "breaks": pricer.breaks(result)}
    return context


def box_for(request: HttpRequest, result: Result) -> dict[str, Any]:
    context = box_context(request.user, result)
    return context | (picking.box_context(request, result) if context["is_sales"] else {})


@private
@require_safe
def box(request: HttpRequest) -> HttpResponse:
    """Price and buttons of step 4, fetched once for a set that appears during a live update."""
    try:
        result = items.from_link(request.GET.urlencode() or "code=", snapshot.current())
    except ItemError:
        raise Http404 from None
    return render(request, "orders/box.html", box_for(request, result))


@private
@get_or_post
def show(request: HttpRequest) -> HttpResponse:
    return _update(request, instantly=False)


def _update(request: HttpRequest, instantly: bool) -> HttpResponse:
    lines, posted = list(basket.lines(request)), request.POST
    removed = posted.get("remove")
    sent = (line for line in lines if f"{line.pk}-quantity" in posted and str(line.pk) != removed)
    edits = {line.pk: _line_form(line, posted) for line in sent}
    if request.method != "POST" or not all(form.is_valid() for form in edits.values()):
        return _page(request, lines, edits, ProductForm())
    with transaction.atomic():
        for pk, form in edits.items():
            if form.has_changed():
                basket.lines(request).filter(pk=pk).update(**form.cleaned_data)
        basket.lines(request).filter(pk__in=[line.pk for line in lines if str(line.pk) == removed]).delete()
    if "quote" in posted:
        return _quote_basket(request)
    if instantly and isinstance(request.user, User):
        return _quote_at_once(request, request.user)
    return redirect("enquire" if "enquire" in posted else "basket")


@private
@require_POST
def instant_quote(request: HttpRequest) -> HttpResponse:
    """The basket's form at an address of its own, which is counted like an enquiry."""
    return _update(request, instantly=True)


class Row(NamedTuple):
    line: BasketLine
    checked: items.Checked
    form: BasketLineForm | None  # only where it came back with a fault, since many widgets make a slow page
    offer: prices.Offer | None = None
    net: Decimal | None = None

    @property
    def typed(self) -> dict[str, str]:
        values = {
            name: self.form[name].value() if self.form else getattr(self.line, name)
            for name in BasketLineForm.base_fields
        }
        return {name: str(value or "") for name, value in values.items()}

    @property
    def faults(self) -> Mapping[str, object]:
        return self.form.errors if self.form else {}


def _priced(rows: list[Row], terms: prices.Terms) -> Iterator[Row]:
    billed = [(row.checked.bill, row.line.quantity) for row in rows if row.checked.bill]
    pricer = prices.Pricer(terms.price_list, (bill for bill, _quantity in billed))
    together = prices.counted_for_breaks((bill.code, quantity) for bill, quantity in billed)
    for row in rows:
        if (bill := row.checked.bill) and (
            offer := pricer.offer(bill, together[bill.code])
        ).unit_price is not None:
            net = money.line_net(row.line.quantity, offer.unit_price, terms.discount_pct)
            row = row._replace(offer=offer, net=net)
        yield row


def _page(
    request: HttpRequest, lines: list[BasketLine], edits: Mapping[int, BasketLineForm], add_form: ProductForm
) -> HttpResponse:
    catalogue, terms = snapshot.current(), prices.terms_for(request.user)
    rows = [
        Row(line, items.checked(line.code, line.parameters, catalogue), edits.get(line.pk)) for line in lines
    ]
    rows = list(_priced(rows, terms)) if terms else rows
    context = {
        "rows": rows,
        "terms": terms,
        "net_total": money.sum_if_known(row.net for row in rows),
        "blocked": any(row.checked.fault for row in rows),
        "hindrances": instant.hindrances(request.user, lines) if lines else None,
        "key": new_token(),
        "add_form": add_form,
    }
    return render(request, "orders/basket.html", context)


def _quote_at_once(request: HttpRequest, user: User) -> HttpResponse:
    lines = list(basket.lines(request))
    try:
        quote = instant.issue(
            user, lines, Actor.from_request(request), request.POST.get("key") or new_token()
        )
    except RefusedError:
        return redirect("enquire")  # which says why
    messages.success(request, _("Here is your quote. It is on its way by e-mail too."))
    return redirect(quote)


@private
@require_POST
def add(request: HttpRequest) -> HttpResponse:
    form = ProductForm(request.POST)
    if form.is_valid():
        try:
            basket.add(request, [form.wish()])
        except RefusedError as error:
            form.add_error("quantity", str(error))
        else:
            messages.success(request, _("%(code)s is in your basket.") % {"code": form.wish().code})
            return redirect("basket")
    return _page(request, list(basket.lines(request)), {}, form)


@private
@get_or_post
def enquire(request: HttpRequest) -> HttpResponse:
    """For the basket, or with ?item= for something on request."""
    item = None
    if (
        "item" in request.GET
        and (item := items.request_item(request.GET["item"], snapshot.current())) is None
    ):
        raise Http404
    # The form's key makes a double click one enquiry. It is as unguessable as the link that it leads to.
    key = request.POST.get("key", "")
    key = f"form:{key}" if len(key) >= len(new_token()) else ""
    if sent := enquiries.sent_before(key, ""):
        return redirect(sent)
    entries = [] if item else Entry.all(request)
    if not item and (not entries or any(entry.fault for entry in entries)):
        return redirect(enquiries.sent_before(key, "") or "basket")
    customer = Customer.of_account(request.user.pk)
    person = Person.objects.filter(user=request.user.pk or 0).first()
    form_class = RequestItemForm if item else EnquiryForm
    form = form_class(
        request.POST if request.method == "POST" else None,
        request.FILES or None,
        initial={
            **(customer.contact_fields() | customer.person_fields(person) if customer else {}),
            "message": request.GET.get("about", "")[:300],
        },
    )
    if form.is_valid():
        contact = dict(form.cleaned_data)
        files = contact.pop("attachments")
        wishes = (
            [RequestedLine.requested(item, contact.pop("quantity"))]
            if item
            else [entry.wish for entry in entries]
        )
        actor = Actor.from_request(request)
        if request.user.has_perm(USE_DESK):  # entered on a customer's behalf, so not the engineer's own
            actor = actor._replace(user=None)
        with transaction.atomic():
            enquiry = enquiries.submit(
                contact, wishes, actor, key=key, file_names=[file.name for file in files]
            )
            if files and not enquiry.messages.exists():
                conversation.write(enquiry, Message.Kind.FROM_CUSTOMER, "", files, actor, tell=False)
            basket.take_out(entry.line for entry in entries)
        messages.success(
            request, _("Thank you. A confirmation is on its way to %(email)s.") % {"email": enquiry.email}
        )
        return redirect(enquiry)
    context = {
        "form": form,
        "item": item,
        "entries": entries,
        "hindrances": None if item else instant.hindrances(request.user, [entry.line for entry in entries]),
        "key": key.removeprefix("form:") or new_token(),
    }
    return render(request, "orders/enquire.html", context)


def _quote_basket(request: HttpRequest) -> HttpResponse:
    if not request.user.has_perm(USE_DESK):
        raise PermissionDenied
    entries = [entry for entry in Entry.all(request) if entry.result]
    with refusals_shown(request), transaction.atomic():
        quote = drafts.start((drafts.line_for(entry.wish) for entry in entries), Actor.from_request(request))
        basket.take_out(entry.line for entry in entries)
        return redirect("desk-quote", quote.pk)
    return redirect("basket")
