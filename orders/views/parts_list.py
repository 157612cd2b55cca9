import base64
import binascii
from typing import Any

from django import forms
from django.contrib import messages
from django.core import signing
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from catalog import snapshot
from catalog.transfer.files import FileError, TableFile
from configurator.web.page import REPLACEMENT
from orders import parts_list
from orders.lines.items import RequestedLine, request_item
from orders.services import basket
from orders.views.common import get_or_post, private, refusals_shown

_SALT = "orders.parts-list"
_COLUMN_LABELS = {
    "code": _("Order code"),
    "quantity": _("Quantity"),
    "unit": _("Unit"),
    "level": _("Level or item number"),
    "load": _("Load"),
    "stroke": _("Stroke"),
    "reference": _("Your reference"),
}


class ListForm(forms.Form):
    text = forms.CharField(
        label=_("Paste your list"),
        required=False,
        strip=False,
        widget=forms.Textarea(
            {"rows": 7, "spellcheck": "false", "placeholder": "RNG-4100x14KRE-ACC; 4\nGD-2025; 12"}
        ),
    )
    file = TableFile(parts_list.LIMITS, label=_("Or upload a CSV, XLSX or Markdown file"), required=False)

    def clean(self) -> None:
        if not self.errors and bool(self.cleaned_data["text"].strip()) == (
            self.cleaned_data["file"] is not None
        ):
            self.add_error("text", _("Either paste a list or upload a file."))


class ColumnsForm(forms.Form):
    """Carries the list along, since a browser cannot send a file a second time."""

    content = forms.CharField(widget=forms.HiddenInput)

    def __init__(
        self, data: Any = None, columns: parts_list.Columns | None = None, content: bytes = b""
    ) -> None:
        super().__init__(data, initial={"content": base64.b64encode(content).decode()}, auto_id="column-%s")
        choices = [(-1, _("none")), *enumerate(columns.headings if columns else ())]
        for name, label in _COLUMN_LABELS.items():
            taken = columns.places.get(name, -1) if columns else None
            self.fields[name] = forms.IntegerField(
                label=label, min_value=-1, initial=taken, widget=forms.Select(choices=choices)
            )

    def clean_content(self) -> bytes:
        try:
            return base64.b64decode(self.cleaned_data["content"], validate=True)
        except (binascii.Error, ValueError):
            raise forms.ValidationError(_("Check the list again.")) from None

    @property
    def chosen(self) -> dict[str, int | None]:
        return {name: None if (place := self.cleaned_data[name]) < 0 else place for name in _COLUMN_LABELS}


@private
@get_or_post
def check(request: HttpRequest) -> HttpResponse:
    again = ColumnsForm(request.POST) if "content" in request.POST else None
    form = ListForm(request.POST, request.FILES) if request.method == "POST" and not again else ListForm()
    context: dict[str, object] = {"form": form}
    if again and again.is_valid():
        context |= _checked(again.cleaned_data["content"], again.chosen)
    elif again:
        context["refusal"] = _("Check the list again.")
    elif form.is_valid():
        uploaded = form.cleaned_data["file"]
        context |= _checked(form.cleaned_data["text"].encode() if uploaded is None else uploaded, {})
        if "refusal" in context and "columns" not in context:
            form.add_error("text" if uploaded is None else "file", str(context.pop("refusal")))
    return render(request, "orders/parts_list.html", context)


def _checked(content: bytes, chosen: dict[str, int | None]) -> dict[str, object]:
    catalogue = snapshot.current()
    try:
        report = parts_list.check(content, catalogue, chosen)
    except parts_list.ColumnsError as error:
        return {"refusal": error, "columns": ColumnsForm(None, error.columns, content)}
    except FileError as error:
        return {"refusal": error}
    # Signed, so that the checked rows come back as they were and need no place on the server.
    rows = [wish._replace(description="") for wish in report.wishes]
    drop_ins = [line._replace(description="") for line in report.drop_ins]
    return {
        "report": report,
        "good_rows": signing.dumps(rows, salt=_SALT, compress=True),
        "with_drop_ins": signing.dumps([*rows, *drop_ins], salt=_SALT, compress=True) if drop_ins else "",
        "columns": ColumnsForm(None, report.columns, content) if report.columns.headings else None,
        "replacement": request_item(REPLACEMENT, catalogue),
    }


@private
@require_POST
def add(request: HttpRequest) -> HttpResponse:
    try:
        wishes = [RequestedLine(*row) for row in signing.loads(request.POST.get("rows", ""), salt=_SALT)]
    except signing.BadSignature:
        messages.error(request, _("Check the list again."))
        return redirect("parts-list")
    with refusals_shown(request):
        basket.add(request, wishes)
    return redirect("basket")
