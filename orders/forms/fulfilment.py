"""The steps of an order, each with a field for every line that is still to ship."""

from datetime import date
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from configurator.notation.fields import refuse
from configurator.notation.text import Text
from orders.forms.addresses import DeliveryFields
from orders.forms.base import Amount, Day, Line, Lines, Pieces, ShowsWhatWasSeen, Tiers
from orders.forms.desk import NoteForm
from orders.forms.new_lines import NewFreeLineForm, NewProductForm
from orders.models import Order, OrderLine
from orders.places import delivery
from orders.services import fulfilment
from orders.services.order_changes import LineChange, Request


class _PerLine(NoteForm):
    name: str

    def __init__(self, order: Order, data: QueryDict | None) -> None:
        super().__init__(data, auto_id=f"id_{self.name}_%s")
        self.order, self.lines = order, [line for line in order.lines.all() if line.outstanding]
        for line in self.lines:
            field = self.fields[f"{self.name}-{line.position}"] = self.field_for(line)
            label = Text("{label}, line {position}", label=field.label, position=line.position)
            field.widget.attrs["aria-label"] = label

    def field_for(self, line: OrderLine) -> forms.Field:
        raise NotImplementedError

    def rows(self) -> list[tuple[OrderLine, forms.BoundField]]:
        return [(line, self[f"{self.name}-{line.position}"]) for line in self.lines]

    def by_position(self) -> dict[int, Any]:
        sent = ((line, field) for line, field in self.rows() if field.html_name in self.data)
        return {line.position: self.cleaned_data[field.name] for line, field in sent}


class DatesForm(ShowsWhatWasSeen, _PerLine):
    name = "date"
    delivery_date = Day(
        label=_("One date for all lines"), help_text=_("Except those that you change above."), required=False
    )

    def __init__(self, order: Order, data: QueryDict | None) -> None:
        super().__init__(order, data)
        self.remember(f"{self.name}-{line.position}" for line in self.lines)

    def field_for(self, line: OrderLine) -> forms.Field:
        confirming = self.order.status == Order.Status.RECEIVED
        initial = fulfilment.likely_delivery(self.order, line) if confirming else line.delivery_date
        return Day(label=_("Delivery date"), required=False, initial=initial)

    def clean(self) -> None:
        for name in set(self.changed_data) & set(self.cleaned_data) - {"note"}:
            if (day := self.cleaned_data[name]) and day < timezone.localdate():
                self.add_error(name, refuse(_("The delivery date is in the past.")))

    def dates(self) -> fulfilment.Dates:
        sent = self.by_position()
        typed = {at: day for at, day in sent.items() if f"{self.name}-{at}" in self.changed_data}
        if for_all := self.cleaned_data["delivery_date"]:
            return {line.position: for_all for line in self.lines} | typed
        return sent if self.order.status == Order.Status.RECEIVED else typed


class ShipmentForm(_PerLine):
    name = "ship"
    carrier = Line(label=_("Carrier"), max_length=60, required=False)
    tracking_number = Line(label=_("Tracking number"), max_length=100, required=False)
    sequence = forms.IntegerField(required=False)

    def field_for(self, line: OrderLine) -> forms.Field:
        return Pieces(label=_("Ship now"), min_value=0, required=False, initial=line.outstanding)

    def values(self) -> dict[str, Any]:
        """As `fulfilment.ship` takes them. A request that names no line at all ships everything."""
        named = any(key.startswith(f"{self.name}-") for key in self.data)
        return {name: self.cleaned_data[name] for name in self.base_fields} | {
            "quantities": self.by_position() if named else None
        }


class VoidForm(forms.Form):
    shipment = forms.IntegerField(min_value=1, max_value=30_000, widget=forms.HiddenInput)
    reason = Lines(label=_("Why it is voided"), max_length=1000, rows=2)


class ChangeForm(ShowsWhatWasSeen, DeliveryFields, NoteForm):
    """It opens with the order as it is. What its user alters is the change."""

    sequence = forms.IntegerField(widget=forms.HiddenInput)
    added_date = Day(label=_("Delivery date of the added line"), required=False)
    added_price = Amount(label=_("Unit price"), min_value=0)

    def __init__(self, order: Order, data: QueryDict | None) -> None:
        super().__init__(data, initial={"sequence": order.changes.count() + 1})
        self.order, self.lines = order, list(order.lines.all())
        self.offer_places([delivery.place_of(order), *delivery.places_for(order.quote)])
        self.new_product, self.new_free_line = NewProductForm(data), NewFreeLineForm(data, prefix="free")
        for form in (self.new_product, self.new_free_line):
            form.fields["quantity"] = Tiers(required=False, most=1)
        for line in self.lines:
            fields = {
                "quantity": Pieces(min_value=0, required=False, initial=line.quantity),
                "unit_price": Amount(label=_("Unit price"), initial=line.unit_price),
                "delivery_date": Day(label=_("Delivery date"), required=False, initial=line.delivery_date),
                "cancel": forms.BooleanField(label=_("Cancel the rest"), required=False),
            }
            for name, field in fields.items():
                field.widget.attrs["aria-label"] = Text(
                    "{label}, line {position}", label=field.label, position=line.position
                )
                self.fields[f"{name}-{line.position}"] = field
            self.remember([f"delivery_date-{line.position}"])

    def rows(self) -> list[tuple[OrderLine, list[forms.BoundField]]]:
        names = (*LineChange._fields, "cancel")
        return [(line, [self[f"{name}-{line.position}"] for name in names]) for line in self.lines]

    def clean(self) -> None:
        self.place = self.clean_place() if "deliver_to" in self.data else None
        for name in self.changed_data:
            if isinstance(day := self.cleaned_data.get(name), date) and day < timezone.localdate():
                self.add_error(name, refuse(_("The delivery date is in the past.")))

    def is_valid(self) -> bool:
        verdicts = [super().is_valid(), self.new_product.is_valid(), self.new_free_line.is_valid()]
        return all(verdicts)

    def request(self) -> Request:
        changed, changes = {name: self.cleaned_data[name] for name in self.changed_data}, {}
        for line in self.lines:
            wanted = LineChange(*(changed.get(f"{name}-{line.position}") for name in LineChange._fields))
            if changed.get(f"cancel-{line.position}"):
                wanted = wanted._replace(quantity=line.shipped)
            changes[line.position] = wanted
        added = [*self.new_product.lines(), *self.new_free_line.lines(self.order.quote)]
        for product in (line for line in added if not line.free):
            product.manual_price = self.cleaned_data["added_price"]
        return Request(changes, added, self.cleaned_data["added_date"], self.place)
