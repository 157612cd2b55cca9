"""An order at the sales desk: confirmed, shipped, changed or cancelled. And the lines that are due."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from catalog.spreadsheets import XLSX_TYPE, xlsx_bytes
from configurator.web.views import file_response
from orders.desk import listing
from orders.documents import exports
from orders.forms.desk import NoteForm
from orders.forms.fulfilment import ChangeForm, DatesForm, ShipmentForm, VoidForm
from orders.lines.choices import Table
from orders.models import Order, queries
from orders.services import Actor, RefusedError, drafts, fulfilment, letters, order_changes, review
from orders.views import conversation, lists
from orders.views.common import get_or_post, sales_only, search_words


@sales_only
@get_or_post
def order(request: HttpRequest, pk: int) -> HttpResponse:
    """A post names its step in `status`."""
    found, actor = get_object_or_404(Order, pk=pk), Actor.from_request(request)
    if (thread := conversation.at_desk(request, found)).done:
        return thread.done
    step = request.POST.get("status")
    dates = DatesForm(found, request.POST if step in ("confirmed", "rescheduled") else None)
    shipment = ShipmentForm(found, request.POST if step in ("shipped", "show-shipment", "back") else None)
    void = VoidForm(request.POST if step == "void" else None)
    is_answered = dates.is_bound or shipment.is_bound or void.is_bound
    note = NoteForm(None if step is None or is_answered else request.POST)
    try:
        if step == "show-shipment" and shipment.is_valid():
            return _ask_before_shipping(request, found, shipment)
        if step != "back" and _take_step(pk, step or "", actor, dates, shipment, void, note):
            return redirect("desk-order", pk)
    except RefusedError as error:
        messages.error(request, str(error))
        found.refresh_from_db()
    acting = {Order.Status.RECEIVED.value: dates, Order.Status.CONFIRMED.value: shipment}.get(found.status)
    fields = {line.position: field for line, field in acting.rows()} if acting else {}
    context = {
        "section": "orders",
        "order": found,
        "quote": found.quote,
        "table": Table.plain(found.agreed),
        "rows": [(line, fields.get(line.position)) for line in found.lines.all()],
        "thread": thread,
        "dates": dates,
        "shipment_form": shipment,
        "next_shipment": found.shipments.count() + 1,
        "void_form": void,
        "note_form": note,
        "retired": list(review.retired([line.offered for line in dates.lines])) if found.is_open else [],
        "doubts": list(review.of_delivery(found, found.agreed)) if found.is_open else [],
        "parts": exports.summed_parts(found.quote),
    }
    return render(request, "desk/order.html", context)


def _take_step(
    pk: int, step: str, actor: Actor, dates: DatesForm, shipment: ShipmentForm, void: VoidForm, note: NoteForm
) -> bool:
    """Only the step's own form is bound. False if that has a fault."""
    if dates.is_valid():
        change = fulfilment.confirm if step == "confirmed" else fulfilment.reschedule
        change(pk, actor, dates.cleaned_data["note"], dates.dates())
    elif shipment.is_valid():
        fulfilment.ship(pk, actor, **shipment.values())
    elif void.is_valid():
        fulfilment.void_shipment(pk, void.cleaned_data["shipment"], actor, void.cleaned_data["reason"])
    elif note.is_valid():
        fulfilment.move(pk, step, actor, note.cleaned_data["note"])
    else:
        return False
    return True


def _carried(request: HttpRequest) -> list[tuple[str, Any]]:
    """What was posted, for a page that asks before it is done."""
    return [
        pair for pair in request.POST.items() if pair[0] not in ("csrfmiddlewaretoken", "status", "action")
    ]


def _ask_before_shipping(request: HttpRequest, found: Order, form: ShipmentForm) -> HttpResponse:
    """A scanner presses Enter after the tracking number, so nothing on this page has the focus."""
    values = form.values()
    parts = fulfilment.parts_of(found, values["quantities"])
    context = {"section": "orders", "order": found, "parts": parts, "carried": _carried(request), **values}
    return render(request, "desk/order_ship.html", context | {"to": letters.recipients(found.quote, found)})


@sales_only
@get_or_post
def change(request: HttpRequest, pk: int) -> HttpResponse:
    """Entered, shown as old against new, and only then made."""
    found, action = get_object_or_404(Order, pk=pk), request.POST.get("action")
    if not found.is_open:
        messages.error(request, _("Only an open order can be changed."))
        return redirect("desk-order", pk)
    form = ChangeForm(found, request.POST if request.method == "POST" else None)
    context: dict[str, Any] = {"section": "orders", "order": found, "form": form}
    if action != "back" and form.is_bound and form.is_valid():
        note, sequence = form.cleaned_data["note"], form.cleaned_data["sequence"]
        try:
            if action == "change":
                made = order_changes.change(pk, form.request(), Actor.from_request(request), note, sequence)
                messages.success(request, _("%s is confirmed.") % made)
                return redirect("desk-order", pk)
            order_changes.require_next(found, sequence)
            changed = Order.objects.get(pk=pk)
            lines, differences = order_changes.work_out(changed, form.request())
        except drafts.StaleError as error:
            messages.error(request, str(error))
            return render(request, "desk/order_change.html", context | {"is_stale": True}, status=409)
        except RefusedError as error:
            messages.error(request, str(error))
        else:
            doubts = review.of_delivery(changed, [line.agreed for line in lines if line.quantity])
            context |= {
                "differences": differences,
                "doubts": [*doubts, *order_changes.below_their_tiers(changed, lines)],
                "note": note,
            }
            context |= {"carried": _carried(request), "to": letters.recipients(found.quote, found)}
            return render(request, "desk/order_change_check.html", context)
    return render(request, "desk/order_change.html", context)


@sales_only
@require_safe
def open_lines(request: HttpRequest) -> HttpResponse:
    rows = queries.lines_to_ship()
    if words := search_words(request):
        rows = rows.filter(order__in=queries.containing(Order.objects.all(), words).values("pk"))
    if request.GET.get("export") == "parts":
        content = xlsx_bytes({"Parts": exports.parts_to_order(rows.iterator(500))})
        return file_response(content, XLSX_TYPE, "parts-to-order.xlsx")
    return lists.page(request, listing.OPEN_LINES, rows.prefetch_related("order__quote"), is_sorted=True)
