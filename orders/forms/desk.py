"""What sales engineers fill in."""

import copy
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple, cast

from django import forms
from django.contrib.auth.models import User
from django.core import signing
from django.db.models import Q
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from configurator.notation.fields import refuse
from configurator.notation.text import Text, Words
from orders import money
from orders.accounts import roles
from orders.forms.base import Amount, Country, Day, Email, Line, Lines, Percent, Tiers, clean_vat_id
from orders.forms.new_lines import NewFreeLineForm, NewProductForm, PastedListForm
from orders.lines.choices import Row, Table
from orders.models import Person, PriceList, Quote, QuoteLine
from orders.models.base import INCOTERMS, Followed, languages
from orders.services.letters import Attach

_SALT = "orders.editor"


class EngineerField(forms.ModelChoiceField):
    def label_from_instance(self, obj: User) -> str:
        return roles.name_of(obj)


class _Followed(forms.Form):
    engineer = EngineerField(User.objects.none(), label=_("Owner"), required=False, empty_label="–")
    follow_up = Day(label=_("Follow up on"), required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        present = self.initial.get("engineer")  # who may have left the desk since
        offered = Q(pk__in=roles.engineers()) | Q(pk=present.pk if present else 0)
        cast(EngineerField, self.fields["engineer"]).queryset = User.objects.filter(offered).order_by(
            "username"
        )


class FollowUpForm(_Followed):
    def __init__(self, data: QueryDict | None, document: Followed) -> None:
        super().__init__(data, initial={"engineer": document.engineer, "follow_up": document.follow_up})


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
    attach = forms.ChoiceField(
        label=_("Attach to the quote"), choices=Attach.choices, initial=Attach.SHORT, required=False
    )

    def __init__(self, *args: Any, makers: Iterable[str] = (), **kwargs: Any) -> None:
        """With a field for each maker whose approval is needed. `approved_by` answers for all of them."""
        super().__init__(*args, **kwargs)
        self.makers = list(makers)
        for maker in self.makers:
            field = self.fields[f"approved_by-{maker}"] = copy.deepcopy(self.fields["approved_by"])
            field.label = _("Who at %(maker)s confirmed?") % {"maker": maker}

    def clean_attach(self) -> str:
        return str(self.cleaned_data["attach"] or Attach.SHORT)

    def approvals(self) -> dict[str, str]:
        data = self.cleaned_data
        return {maker: data[f"approved_by-{maker}"] or data["approved_by"] for maker in self.makers}


class ApprovalRequestForm(forms.Form):
    to = Email(label=_("The maker's e-mail address"))
    text = Lines(label=_("Request"), max_length=20_000, rows=14)


class NoteForm(forms.Form):
    note = Lines(
        label=_("Note to the customer"),
        max_length=1000,
        required=False,
        rows=2,
    )


class ResendForm(forms.Form):
    to = Email(label=_("Send to"), required=False)


class HeaderForm(_Followed):
    contact = forms.ModelChoiceField(Person.objects.none(), label=_("Addressed to"), required=False)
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
    payment_terms = Line(label=_("Payment"), max_length=200, required=False)
    incoterm = forms.ChoiceField(
        label=_("Incoterm"), choices=[("", "–"), *((code, code) for code in INCOTERMS)], required=False
    )
    incoterm_place = Line(label=_("Named place"), max_length=100, required=False)
    country = Country()
    vat_id = Line(label=_("VAT number"), max_length=30, required=False)
    tax_note = Line(
        label=_("Legal note on the tax"),
        max_length=300,
        required=False,
        widget=forms.TextInput({"list": "tax-notes"}),
    )
    note = Lines(label=_("Note to the customer"), max_length=20_000, required=False)
    cover_note = Lines(label=_("Words for the covering e-mail"), max_length=5000, required=False)
    internal_note = Lines(label=_("Internal note"), max_length=5000, required=False)

    def clean(self) -> None:
        clean_vat_id(self)


class LineForm(forms.Form):
    description = Line(label=_("Text"), max_length=300)
    quantity = Tiers()
    reference = Line(label=_("Reference"), max_length=100, required=False)
    manual_price = Amount(label=_("Unit price"))
    manual_discount_pct = Percent(label=_("Discount (%)"))
    manual_tax_pct = Percent(label=_("Tax (%)"))
    manual_cost = Amount(label=_("Unit cost"), min_value=0)
    role = forms.ChoiceField(label=_("Offered as"), choices=QuoteLine.Role.choices, required=False)
    service = forms.BooleanField(label=_("Nothing to ship"), required=False)
    remove = forms.BooleanField(label=_("Remove"), required=False)

    def __init__(self, data: QueryDict | None, line: QuoteLine) -> None:
        initial = {name: getattr(line, name, None) for name in self.base_fields}
        super().__init__(data, initial=initial, prefix=f"line{line.pk}")
        self.line = line
        if not line.free:
            del self.fields["description"], self.fields["service"]
        for field in self.fields.values():
            field.widget.attrs["aria-label"] = Text(
                "{label}, line {position}", label=field.label, position=line.position
            )
        for name, usual in (
            ("manual_price", line.list_price),
            ("manual_cost", line.list_cost),
            ("manual_discount_pct", line.discount_pct),
            ("manual_tax_pct", line.tax_pct),
        ):
            is_money = not name.endswith("pct")
            if usual is not None and (is_money or getattr(line, name) is None):
                self.fields[name].widget.attrs["placeholder"] = (
                    money.written(usual) if is_money else money.written(usual.normalize(), "f")
                )

    def clean_manual_price(self) -> Any:
        price = self.cleaned_data["manual_price"]
        if price is not None and price < 0 and not self.line.free:
            raise refuse(Text("Only a free line can be negative."))
        return price

    def change(self) -> dict[str, Any] | None:
        """As `drafts.save` takes it."""
        if self["remove"].data:
            return None
        values = {name: value for name, value in self.cleaned_data.items() if name != "remove"}
        if not values["role"]:  # sent by something that knows none of these
            values = {n: v for n, v in values.items() if n not in ("role", "service", "manual_cost")}
        values["quantity"], *values["tiers"] = values["quantity"]
        return values


class Difference(NamedTuple):
    label: Words
    saved: object
    typed: object


def _seen(data: QueryDict) -> dict[str, str]:
    try:
        return dict(signing.loads(data.get("seen", ""), salt=_SALT))
    except signing.BadSignature:
        return {}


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
        self.pasted = PastedListForm(data, prefix="pasted")
        self.contacts = cast(forms.ModelChoiceField, self.header.fields["contact"])
        if quote.customer:
            self.contacts.queryset, self.contacts.empty_label = (
                quote.customer.contacts.all(),
                quote.customer.name,
            )

    @classmethod
    def rebased(cls, quote: Quote, data: QueryDict) -> "Editor":
        """For a page that is out of date: the fields that its user left alone take what is saved now."""
        seen, merged = _seen(data), data.copy()
        for name, saved in cls(quote)._texts().items():
            if name in data and str(data[name]).replace("\r\n", "\n") == seen.get(name):
                merged[name] = saved
        merged.pop("seen", None)
        return cls(quote, merged)

    @classmethod
    def upheavals(cls, quote: Quote, data: QueryDict) -> Iterator[Text]:
        """The lines of an outdated page that are gone, or hold another set now."""
        now = {f"line{line.pk}": line for line in quote.lines.all()}
        for name, item in _seen(data).items():
            prefix, _dash, field = name.partition("-")
            if field == "item" and prefix not in now:
                typed = (data.get(f"{prefix}-{field}") for field in ("quantity", "manual_price", "reference"))
                yield Text(
                    "{item} has been removed. You had: {typed}",
                    item=item,
                    typed="; ".join(map(str, filter(None, typed))),
                )
            elif field == "item" and now[prefix].code not in ("", item):
                line = now[prefix]
                yield Text(
                    "Line {position} is now {code}, not {item}.",
                    position=line.position,
                    code=line.code,
                    item=item,
                )

    @property
    def seen(self) -> str:
        """The draft as its user first saw it, for `rebased`."""
        posted = self.header.data.get("seen")
        items = {f"{form.prefix}-item": str(form.line) for form in self.lines}
        return posted or signing.dumps(Editor(self.quote)._texts() | items, salt=_SALT, compress=True)

    def _texts(self) -> dict[str, str]:
        fields = (
            field for form in (self.header, *self.lines) for field in form if field.widget_type != "checkbox"
        )
        shown = ((field.html_name, field.field.widget.format_value(field.value())) for field in fields)
        # A select's value is a list.
        return {name: "".join(text or "").replace("\r\n", "\n") for name, text in shown}

    def is_valid(self) -> bool:
        kept = [form for form in self.lines if form.is_bound and not form["remove"].data]
        every = (self.header, self.new_product, self.new_free_line, self.pasted, *kept)
        verdicts = [form.is_valid() for form in every]  # of each, so that all faults show
        return all(verdicts)

    def first_fault(self) -> str:
        for form in (*self.lines, self.new_product, self.new_free_line, self.pasted, self.header):
            for field in (field for field in form if field.errors):
                return f"{field.field.widget.attrs.get('aria-label', field.label)}: {field.errors[0]}"
        return ""

    def header_values(self) -> dict[str, Any]:
        """A term that was not sent stays as it is."""
        return {name: value for name, value in self.header.cleaned_data.items() if name in self.header.data}

    def changes(self) -> dict[int, dict[str, Any] | None]:
        return {form.line.pk: form.change() for form in self.lines if form.is_bound}

    def added(self) -> list[QuoteLine]:
        return [
            *self.new_product.lines(),
            *self.new_free_line.lines(self.quote),
            *self.pasted.lines(self.quote),
        ]

    @property
    def rows(self) -> list[tuple[LineForm, Row]]:
        return list(zip(self.lines, Table.offering(form.line for form in self.lines).rows, strict=True))

    def differences(self) -> Iterator[Difference]:
        """Where what was typed differs from what is saved now."""
        for form in (self.header, *(form for form in self.lines if form.is_bound)):
            for name in form.changed_data:
                if form.add_prefix(name) not in form.data and name != "service":
                    continue
                field = form[name]
                is_record = isinstance(field.field, forms.ModelChoiceField)
                saved = field.initial if is_record else field.field.prepare_value(field.initial)
                typed = form.cleaned_data.get(name) if is_record else field.data
                yield Difference(field.field.widget.attrs.get("aria-label", field.label), saved, typed)
