"""Fields and rendering that the order forms share."""

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from catalog import numbers
from catalog.numbers import NumberError
from configurator.notation.fields import refuse
from configurator.notation.text import Text, decimal_mark
from orders import money
from orders.mail import addresses
from orders.models.base import MOST_PIECES, country_choices
from orders.money import vat


class Line(forms.CharField):
    """One line of text. Breaks and control characters, which only a program can send, become spaces."""

    def to_python(self, value: Any) -> str:
        text = super().to_python(value) or ""
        return " ".join("".join(c if c.isprintable() or c in "\0\u200c\u200d" else " " for c in text).split())


class Lines(forms.CharField):
    def __init__(self, *, rows: int = 3, **kwargs: Any) -> None:
        super().__init__(**{"widget": forms.Textarea({"rows": rows}), **kwargs})

    def to_python(self, value: Any) -> str:
        text = (super().to_python(value) or "").replace("\r\n", "\n")
        return "".join(c if c.isprintable() or c in "\0\n\u200c\u200d" else " " for c in text)


def deliverable(address: str) -> None:
    """Django's check takes any character in a domain, even one that no database can store."""
    try:
        addresses.encoded(address)
    except addresses.AddressError:
        raise refuse(_("No e-mail can be sent to this address.")) from None


class Email(forms.EmailField):
    def __init__(self, **kwargs: Any) -> None:
        # A browser's own e-mail input would rewrite the domain, some by the rules that turn ß into ss.
        widget = forms.TextInput({"inputmode": "email", "autocomplete": "email", "autocapitalize": "none"})
        super().__init__(**{"label": _("E-mail"), "max_length": 150, "widget": widget, **kwargs})

    def run_validators(self, value: Any) -> None:
        super().run_validators(value)
        if value:
            deliverable(value)


class Amount(forms.DecimalField):
    """With either decimal mark, and at most two decimals."""

    def __init__(self, **kwargs: Any) -> None:
        widget = forms.TextInput({"inputmode": "decimal"})
        super().__init__(
            **{"required": False, "max_digits": 12, "decimal_places": 2, "widget": widget, **kwargs}
        )

    def to_python(self, value: Any) -> Any:
        if not (typed := str("" if value is None else value).strip().removesuffix("%")):
            return None
        try:
            return numbers.read(typed, decimal_mark())
        except NumberError as error:
            raise refuse(str(error)) from None

    def prepare_value(self, value: Any) -> Any:
        return money.written(value, ".2f") if isinstance(value, Decimal) else value


class Percent(Amount):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(min_value=Decimal(0), max_value=Decimal(100), **kwargs)

    def prepare_value(self, value: Any) -> Any:
        return money.written(value.normalize(), "f") if isinstance(value, Decimal) else value


class Pieces(forms.IntegerField):
    def __init__(self, **kwargs: Any) -> None:
        widget = forms.TextInput({"inputmode": "numeric"})
        super().__init__(
            **{"label": _("Quantity"), "min_value": 1, "max_value": MOST_PIECES, "widget": widget, **kwargs}
        )

    def to_python(self, value: Any) -> int | None:
        # Django would read 1.000 as one. It is a thousand where the mark groups thousands, else in doubt.
        typed = str("" if value is None else value).strip()
        if mark := numbers.ambiguous_mark(typed):
            if mark == decimal_mark():
                raise refuse(self.error_messages["invalid"])
            typed = typed.replace(mark, "")
        return super().to_python(typed)


class Day(forms.DateField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(widget=forms.DateInput({"type": "date"}, format="%Y-%m-%d"), **kwargs)


class Tiers(Pieces):
    """One quantity, or several as in 1 / 10 / 50. Cleans to a list."""

    MOST = 8

    def __init__(self, most: int = MOST, **kwargs: Any) -> None:
        super().__init__(widget=forms.TextInput(), **kwargs)
        self.most = most

    def clean(self, value: Any) -> list[int]:
        parts = re.split("[/;]", str("" if value is None else value))
        quantities = [quantity for part in parts if (quantity := Pieces.clean(self, part))]
        if len(quantities) > self.most == 1:
            raise refuse(Text("Give one quantity."))
        if len(set(quantities)) < len(quantities) or len(quantities) > self.most:
            raise refuse(Text("Give up to {most} different quantities.", most=self.most))
        return quantities


class ShowsWhatWasSeen(forms.BaseForm):
    """Its page carries the values that it opened with, so `changed_data` is what this user changed.

    A page that was open for long then undoes nobody else's work.
    """

    def remember(self, names: Iterable[str]) -> None:
        for name in names:
            self.fields[name].show_hidden_initial = (
                not self.is_bound or self.add_initial_prefix(name) in self.data
            )


class Country(forms.ChoiceField):
    def __init__(self) -> None:
        super().__init__(label=_("Country"), required=False, choices=lambda: [("", "–"), *country_choices()])


def clean_vat_id(form: forms.BaseForm) -> None:
    """For a form's `clean`. A number that was stored before is left alone until somebody changes it."""
    data = form.cleaned_data
    if "vat_id" in data and {"vat_id", "country"} & set(form.changed_data):
        try:
            data["vat_id"] = vat.checked(data["vat_id"], data.get("country", ""))
        except forms.ValidationError as error:
            form.add_error("vat_id", error)
