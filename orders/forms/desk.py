"""What sales engineers fill in."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from django import forms
from django.core import signing
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from configurator.notation.fields import refuse
from configurator.notation.text import Text, Words
from orders import money
from orders.forms.base import Amount, Day, Email, Line, Lines, Percent, Pieces
from orders.forms.customers import ContactForm, ProductForm, ProfileForm
from orders.models import Customer, PriceList, Quote, QuoteLine
from orders.models.base import languages
from orders.services import drafts

_SALT = "orders.editor"


class CustomerForm(ProfileForm):
    email = ContactForm.base_fields["email"]
    discount_pct = Percent(label=_("Discount (%)"), required=True, initial=0)

    class Meta:
        model = Customer
        fields = [
            "name",
            "company",
            "email",
            "phone",
            "address",
            "vat_id",
            "language",
            "discount_pct",
            "price_list",
            "tax_rate",
        ]


class ExtendForm(forms.Form):
    until = Day(label=_("New last day"))


class IssueForm(forms.Form):
    version = forms.IntegerField(widget=forms.HiddenInput)
    approved_by = Line(
        label=_("Who at the maker confirmed?"),
        help_text=_("Name, and date or reference."),
        max_length=200,
        required=False,
    )


class NoteForm(forms.Form):
    note = Lines(
        label=_("Note to the customer"),
        help_text=_("Such as a tracking number or a reason."),
        max_length=1000,
        required=False,
        rows=2,
    )


class OrderStepForm(NoteForm):
    delivery_date = Day(label=_("Delivery date"), required=False)
    field_order = ["delivery_date", "note"]


class ResendForm(forms.Form):
    to = Email(label=_("Send to"), required=False)


class HeaderForm(forms.Form):
    price_list = forms.ModelChoiceField(PriceList.objects.all(), label=_("Price list"), required=False)
    language = forms.ChoiceField(label=_("Language"), choices=languages)
    tax_pct = Percent(label=_("Tax (%)"))
    valid_until = Day(label=_("Valid until"))
    lead_time = Line(
        label=_("Lead time"),
        help_text=_("For the whole quote, in your words."),
        max_length=150,
        required=False,
    )
    note = Lines(label=_("Note to the customer"), max_length=20_000, required=False)
    internal_note = Lines(label=_("Internal note"), max_length=5000, required=False)


class LineForm(forms.Form):
    description = Line(label=_("Text"), max_length=300)
    quantity = Pieces()
    reference = Line(label=_("Reference"), max_length=100, required=False)
    manual_price = Amount(label=_("Unit price"))
    manual_discount_pct = Percent(label=_("Discount (%)"))
    manual_tax_pct = Percent(label=_("Tax (%)"))
    remove = forms.BooleanField(label=_("Remove"), required=False)

    def __init__(self, data: QueryDict | None, line: QuoteLine) -> None:
        initial = {name: getattr(line, name, None) for name in self.base_fields}
        super().__init__(data, initial=initial, prefix=f"line{line.pk}")
        self.line = line
        if not line.free:
            del self.fields["description"]
        for name, field in self.fields.items():
            field.widget.attrs["aria-label"] = Text(
                "{label}, line {position}", label=field.label, position=line.position
            )
            if name == "reference":
                field.widget.attrs["placeholder"] = field.label
        for name, usual in (
            ("manual_price", line.list_price),
            ("manual_discount_pct", line.discount_pct),
            ("manual_tax_pct", line.tax_pct),
        ):
            if usual is not None and (name == "manual_price" or getattr(line, name) is None):
                self.fields[name].widget.attrs["placeholder"] = (
                    money.written(usual) if name == "manual_price" else money.written(usual.normalize(), "f")
                )

    def clean_manual_price(self) -> Any:
        price = self.cleaned_data["manual_price"]
        if price is not None and price < 0 and not self.line.free:
            raise refuse(Text("Only a free line can be negative."))
        return price


class NewProductForm(ProductForm):
    def __init__(self, data: QueryDict | None) -> None:
        super().__init__(data, prefix="new")
        self.fields["product"].required = False
        self.fields["reference"].label = _("Reference")


class NewFreeLineForm(forms.Form):
    description = Line(label=_("Free line, such as freight"), max_length=300, required=False)
    quantity = Pieces(required=False)
    manual_price = Amount(label=_("Unit price"))

    def clean(self) -> None:
        if self.cleaned_data.get("manual_price") is not None and not self.cleaned_data.get("description"):
            self.add_error("description", refuse(Text("Say what the price is for.")))


class Difference(NamedTuple):
    label: Words
    saved: object
    typed: object


class Editor:
    """The draft's forms as one. Lines that the posted page didn't have are left alone."""

    def __init__(self, quote: Quote, data: QueryDict | None = None) -> None:
        self.quote = quote
        self.header = HeaderForm(
            data, initial={name: getattr(quote, name) for name in HeaderForm.base_fields}
        )
        self.lines = [
            LineForm(data if data and f"line{line.pk}-quantity" in data else None, line)
            for line in quote.lines.all()
        ]
        self.new_product = NewProductForm(data)
        self.new_free_line = NewFreeLineForm(data, prefix="free")

    @classmethod
    def rebased(cls, quote: Quote, data: QueryDict) -> "Editor":
        """For a page that is out of date: the fields that its user left alone take what is saved now."""
        try:
            seen = signing.loads(data.get("seen", ""), salt=_SALT)
        except signing.BadSignature:
            seen = {}
        merged = data.copy()
        for name, saved in cls(quote)._texts().items():
            if name in data and str(data[name]).replace("\r\n", "\n") == seen.get(name):
                merged[name] = saved
        merged.pop("seen", None)
        return cls(quote, merged)

    @property
    def seen(self) -> str:
        """The draft as its user first saw it, for `rebased`."""
        posted = self.header.data.get("seen")
        return posted or signing.dumps(Editor(self.quote)._texts(), salt=_SALT, compress=True)

    def _texts(self) -> dict[str, str]:
        fields = (field for form in (self.header, *self.lines) for field in form if field.name != "remove")
        shown = ((field.html_name, field.field.widget.format_value(field.value())) for field in fields)
        # A select's value is a list.
        return {name: "".join(text or "").replace("\r\n", "\n") for name, text in shown}

    def is_valid(self) -> bool:
        kept = [form for form in self.lines if form.is_bound and not form["remove"].data]
        return all([form.is_valid() for form in (self.header, self.new_product, self.new_free_line, *kept)])  # noqa: C419 (each must collect its errors)

    def changes(self) -> dict[int, dict[str, Any] | None]:
        return {
            form.line.pk: None
            if form["remove"].data
            else {k: v for k, v in form.cleaned_data.items() if k != "remove"}
            for form in self.lines
            if form.is_bound
        }

    def added(self) -> list[QuoteLine]:
        lines, free = [], self.new_free_line.cleaned_data
        if self.new_product.cleaned_data["product"]:
            lines.append(drafts.line_for(self.new_product.wish()))
        if free["description"]:
            lines.append(QuoteLine(free=True, **{**free, "quantity": free["quantity"] or 1}))
        return lines

    def differences(self) -> Iterator[Difference]:
        """Where what was typed differs from what is saved now."""
        for form in (self.header, *(form for form in self.lines if form.is_bound)):
            for name in form.changed_data:
                field = form[name]
                saved = (
                    form.fields[name].prepare_value(field.initial) if name != "price_list" else field.initial
                )
                typed = form.cleaned_data.get(name) if name == "price_list" else field.data
                yield Difference(field.field.widget.attrs.get("aria-label", field.label), saved, typed)
