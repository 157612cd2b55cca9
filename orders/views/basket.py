"""From a configured set to an enquiry."""

from collections.abc import Mapping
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
from orders import items, money, pricing
from orders.forms.customers import BasketLineForm, ContactForm, ProductForm, RequestItemForm
from orders.items import ItemError, Wish
from orders.models import BasketLine, Customer
from orders.models.base import new_token
from orders.roles import USE_DESK
from orders.services import Actor, RefusedError, basket, drafts, enquiries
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
                entries.append(cls(line, result, items.objections(result) if result.status == "fail" else ""))
        return entries

    def form(self, posted: Mapping[str, Any]) -> BasketLineForm:
        line = self.line
        initial = {"quantity": line.quantity, "reference": line.reference}
        return BasketLineForm(
            posted if f"{line.pk}-quantity" in posted else None, initial=initial, prefix=str(line.pk)
        )

    @property
    def wish(self) -> Wish:
        assert self.result is not None
        return Wish.of(self.result, self.line.quantity, self.line.reference)


def box_context(user: User | AnonymousUser, result: Result) -> dict[str, Any]:
    terms = pricing.terms_for(user)
    context: dict[str, Any] = {
        "result": result,
        "terms": terms,
        "user": user,
        "is_sales": user.has_perm(USE_DESK),
    }
    if terms:
        offer = pricing.Pricer(terms.price_list, [result]).offer(result, 1)
        context |= {"offer": offer, "breaks": terms.price_list.quantitybreak_set.all()}
    return context


@private
@require_safe
def box(request: HttpRequest) -> HttpResponse:
    """Price and buttons of step 4, fetched once for a set that appears during a live update."""
    try:
        result = items.from_link(request.GET.urlencode() or "code=", snapshot.current())
    except ItemError:
        raise Http404 from None
    return render(request, "orders/box.html", box_context(request.user, result))


@private
@get_or_post
def show(request: HttpRequest) -> HttpResponse:
    entries, posted = Entry.all(request), request.POST
    line_forms = [entry.form(posted) for entry in entries]
    if request.method == "POST":
        removed = posted.get("remove")
        edits = [
            (e.line, f)
            for e, f in zip(entries, line_forms, strict=True)
            if f.is_bound and f.prefix != removed
        ]
        if all(form.is_valid() for _line, form in edits):
            with transaction.atomic():
                for line, form in (edit for edit in edits if edit[1].has_changed()):
                    basket.lines(request).filter(pk=line.pk).update(**form.cleaned_data)
                basket.lines(request).filter(
                    pk__in=[e.line.pk for e in entries if str(e.line.pk) == removed]
                ).delete()
            if "quote" in posted:
                return _quote_basket(request)
            return redirect("enquire" if "enquire" in posted else "basket")
    return _page(request, entries, line_forms, ProductForm())


def _page(
    request: HttpRequest, entries: list[Entry], line_forms: list[BasketLineForm], add_form: ProductForm
) -> HttpResponse:
    terms = pricing.terms_for(request.user)
    wanted = [(entry.result, entry.line.quantity) for entry in entries if entry.result]
    offers = iter(pricing.offers(terms.price_list, wanted) if terms else ())
    rows, nets = [], []
    for entry, form in zip(entries, line_forms, strict=True):
        offer = next(offers, None) if entry.result else None
        net = None
        if terms and offer and offer.unit_price is not None:
            net = money.line_net(entry.line.quantity, offer.unit_price, terms.discount_pct)
        nets.append(net)
        rows.append(
            {
                "entry": entry,
                "form": form,
                "offer": offer,
                "net": net,
                "sizing": entry.result and items.record(entry.result),
            }
        )
    context = {
        "rows": rows,
        "terms": terms,
        "net_total": None if None in nets else sum(filter(None, nets), Decimal(0)),
        "blocked": any(entry.fault for entry in entries),
        "add_form": add_form,
    }
    return render(request, "orders/basket.html", context)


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
    entries = Entry.all(request)
    return _page(request, entries, [entry.form({}) for entry in entries], form)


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
    customer = Customer.objects.filter(user=request.user).first() if request.user.is_authenticated else None
    form_class = RequestItemForm if item else ContactForm
    form = form_class(
        request.POST if request.method == "POST" else None,
        initial={
            **(customer.contact_fields() if customer else {}),
            "message": request.GET.get("about", "")[:300],
        },
    )
    if form.is_valid():
        contact = dict(form.cleaned_data)
        wishes = (
            [Wish.requested(item, contact.pop("quantity"))] if item else [entry.wish for entry in entries]
        )
        actor = Actor.of(request)
        if request.user.has_perm(USE_DESK):  # entered on a customer's behalf, so not the engineer's own
            actor = actor._replace(user=None)
        with transaction.atomic():
            enquiry = enquiries.submit(contact, wishes, actor, key=key)
            basket.lines(request).filter(pk__in=[entry.line.pk for entry in entries]).delete()
        messages.success(
            request, _("Thank you. A confirmation is on its way to %(email)s.") % {"email": enquiry.email}
        )
        return redirect(enquiry)
    context = {
        "form": form,
        "item": item,
        "entries": entries,
        "key": key.removeprefix("form:") or new_token(),
    }
    return render(request, "orders/enquire.html", context)


def _quote_basket(request: HttpRequest) -> HttpResponse:
    if not request.user.has_perm(USE_DESK):
        raise PermissionDenied
    entries = [entry for entry in Entry.all(request) if entry.result]
    with refusals_shown(request), transaction.atomic():
        quote = drafts.start((drafts.line_for(entry.wish) for entry in entries), Actor.of(request))
        basket.lines(request).filter(pk__in=[entry.line.pk for entry in entries]).delete()
        return redirect("desk-quote", quote.pk)
    return redirect("basket")
