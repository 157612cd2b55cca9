"""The steps of an order, each with a field for every line that is still to ship."""

from typing import Any

from django import forms
from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from configurator.notation.fields import refuse
from configurator.notation.text import Text
from orders.forms.base import Day, Line, Pieces, ShowsWhatWasSeen
from orders.forms.desk import NoteForm
from orders.models import Order, OrderLine
from orders.services import fulfilment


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
