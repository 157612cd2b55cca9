"""Addresses as fields: a customer's own, and the one that an order goes to."""

from collections.abc import Iterable
from typing import Any, cast

from django import forms
from django.utils.translation import gettext_lazy as _

from configurator.notation.fields import refuse
from orders.forms.base import Country, Line, Lines
from orders.places import postal
from orders.places.delivery import Place


def _hinted(name: str) -> forms.TextInput:
    return forms.TextInput({"autocomplete": name})


class PostalFields(forms.Form):
    street = Lines(label=_("Street"), max_length=300, required=False, rows=2)
    postcode = Line(label=_("Postcode"), max_length=20, required=False, widget=_hinted("postal-code"))
    city = Line(label=_("City"), max_length=80, required=False, widget=_hinted("address-level2"))
    state = Line(
        label=_("State or province"), max_length=60, required=False, widget=_hinted("address-level1")
    )
    country = Country()

    def written_address(self) -> str:
        parts = {name: self.cleaned_data.get(name, "") for name in postal.FIELDS}
        return postal.join(parts, self.cleaned_data.get("country", ""))

    def require_street_and_city(self) -> None:
        for name in ("street", "city"):
            if name not in self.errors and not self.cleaned_data.get(name):
                self.add_error(name, refuse(self.fields[name].error_messages["required"], "required"))


class DeliveryFields(PostalFields):
    """One of the known places, or another one. A program may send `delivery_address` as one text instead."""

    deliver_to = forms.ChoiceField(label=_("Delivery address"), required=False, widget=forms.RadioSelect)
    recipient = Line(label=_("Recipient"), max_length=150, required=False, widget=_hinted("organization"))
    delivery_address = Lines(label=_("Delivery address"), max_length=500, required=False)

    def offer_places(self, places: Iterable[Place]) -> None:
        """Each is named by what it says, so that a list that has changed since cannot mean another."""
        self.places = {" ".join((*place.text.split(), place.country)).strip(): place for place in places}
        field = cast(forms.ChoiceField, self.fields["deliver_to"])
        field.choices = [
            *((key, str(place)) for key, place in self.places.items()),
            ("other", _("Another address")),
        ]
        field.initial = next(iter(self.places), "other")

    @property
    def other_place_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in ("recipient", *postal.FIELDS, "country")]

    def clean_place(self) -> Place | None:
        """For the form's `clean`."""
        data: dict[str, Any] = self.cleaned_data
        if known := self.places.get(data.get("deliver_to", "")):
            return known
        if text := data.get("delivery_address"):
            return Place(text, data.get("country", ""))
        if {"deliver_to", "delivery_address"}.isdisjoint(self.errors):
            self.require_street_and_city()
        return (
            None
            if self.errors
            else Place(
                "\n".join(filter(None, [data["recipient"], self.written_address()]))[:500], data["country"]
            )
        )
