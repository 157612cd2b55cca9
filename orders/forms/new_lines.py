"""Lines to add to a draft or an order: a product, a free line or own article, or a pasted list."""

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from catalog import snapshot
from catalog.transfer.files import FileError
from configurator.notation.fields import refuse
from configurator.notation.text import Text
from orders.forms.base import Amount, Line, Tiers
from orders.forms.customers import ProductForm
from orders.models import OwnArticle, Quote, QuoteLine
from orders.parts_list import requests
from orders.services import drafts
from orders.services.lines import with_tiers


class NewProductForm(ProductForm):
    def __init__(self, data: QueryDict | None) -> None:
        super().__init__(data, prefix="new")
        self.fields["product"].required = False
        self.fields["reference"].label = _("Reference")
        self.fields["quantity"] = Tiers(required=False)
        self.tiers: list[int] = []

    def clean(self) -> None:
        self.cleaned_data["quantity"], *self.tiers = self.cleaned_data.get("quantity") or [None]

    def lines(self) -> list[QuoteLine]:
        return with_tiers(drafts.line_for(self.wish()), self.tiers) if self.cleaned_data["product"] else []


class NewFreeLineForm(forms.Form):
    article = forms.ModelChoiceField(
        OwnArticle.objects.all(), label=_("Own article"), required=False, empty_label="–"
    )
    description = Line(label=_("Free line, such as freight"), max_length=300, required=False)
    quantity = Tiers(required=False)
    manual_price = Amount(label=_("Unit price"))
    service = forms.BooleanField(label=_("Nothing to ship"), required=False, initial=True)

    def clean(self) -> None:
        data = self.cleaned_data
        if data.get("manual_price") is not None and not (data.get("description") or data.get("article")):
            self.add_error("description", refuse(Text("Say what the price is for.")))

    def lines(self, quote: Quote) -> list[QuoteLine]:
        data = self.cleaned_data
        if not (data["article"] or data["description"]):
            return []
        quantity, *tiers = data["quantity"] or [1]
        line = QuoteLine(free=True, quantity=quantity, service=data["service"])
        if data["article"]:
            drafts.fill_from_article(line, data["article"], quote)
        line.description = data["description"] or line.description
        if data["manual_price"] is not None:
            line.manual_price = data["manual_price"]
        return with_tiers(line, tiers)


class PastedListForm(forms.Form):
    text = forms.CharField(
        label=_("Order codes and other items, one per line, with their quantities"),
        required=False,
        max_length=requests.LONGEST_TEXT,
        widget=forms.Textarea({"rows": 4, "spellcheck": "false"}),
    )

    def clean_text(self) -> requests.Request:
        try:
            found = requests.in_list(self.cleaned_data["text"], snapshot.current())
        except FileError as error:
            raise refuse(str(error)) from None
        return found

    def lines(self, quote: Quote) -> list[QuoteLine]:
        return drafts.lines_for(self.cleaned_data["text"].lines, quote)
