from django import forms
from django.contrib import messages
from django.core import signing
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from catalog import snapshot
from catalog.transfer.files import FileError, TableFile
from orders import parts_list
from orders.items import Wish
from orders.services import basket
from orders.views.common import get_or_post, private, refusals_shown

_SALT = "orders.parts-list"


class ListForm(forms.Form):
    text = forms.CharField(
        label=_("Paste your list"),
        required=False,
        strip=False,
        widget=forms.Textarea(
            {"rows": 7, "spellcheck": "false", "placeholder": "RNG-4100x14KRE-ACC; 4\nGD-2025; 12"}
        ),
    )
    file = TableFile(label=_("Or upload a CSV or XLSX file"), required=False)

    def clean(self) -> None:
        if not self.errors and bool(self.cleaned_data["text"].strip()) == (
            self.cleaned_data["file"] is not None
        ):
            self.add_error("text", _("Either paste a list or upload a file."))


@private
@get_or_post
def check(request: HttpRequest) -> HttpResponse:
    form = ListForm(request.POST, request.FILES) if request.method == "POST" else ListForm()
    context: dict[str, object] = {"form": form}
    if form.is_valid():
        uploaded = form.cleaned_data["file"]
        try:
            report = parts_list.check(
                form.cleaned_data["text"].encode() if uploaded is None else uploaded, snapshot.current()
            )
        except FileError as error:
            form.add_error("text" if uploaded is None else "file", str(error))
        else:
            # Signed, so that the checked rows come back as they were and need no place on the server.
            rows = [wish._replace(description="") for wish in report.wishes]
            context |= {"report": report, "good_rows": signing.dumps(rows, salt=_SALT, compress=True)}
    return render(request, "orders/parts_list.html", context)


@private
@require_POST
def add(request: HttpRequest) -> HttpResponse:
    try:
        wishes = [Wish(*row) for row in signing.loads(request.POST.get("rows", ""), salt=_SALT)]
    except signing.BadSignature:
        messages.error(request, _("Check the list again."))
        return redirect("parts-list")
    with refusals_shown(request):
        basket.add(request, wishes)
    return redirect("basket")
