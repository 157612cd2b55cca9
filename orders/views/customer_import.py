from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from catalog.admin.kept import MOST_SHOWN, UploadForm
from catalog.models import Upload
from catalog.transfer.files import FileError
from catalog.transfer.preview import Preview
from orders.desk import customer_import
from orders.forms.companies import AddressForm, CustomerForm
from orders.services import Actor
from orders.views.common import get_or_post, sales_only


@sales_only
@get_or_post
def upload(request: HttpRequest) -> HttpResponse:
    mine = Upload.objects.filter(user_id=request.user.pk or 0, table="customers")
    uploading = request.method == "POST" and "upload" not in request.POST
    form = UploadForm(request.POST, request.FILES) if uploading else UploadForm()
    plan = kept = None
    try:
        if "upload" in request.POST:
            kept = mine.get(pk=request.POST["upload"])
            digest = request.POST.get("digest", "")
            plan, landed = customer_import.apply(bytes(kept.content), digest, Actor.from_request(request))
            if landed:
                kept.delete()
                counts = {"added": plan.added, "changed": plan.changed}
                messages.success(request, _("Imported: %(added)d added, %(changed)d changed.") % counts)
                return redirect("desk-customers")
            text = _("The table has changed since the preview, so nothing was imported. Here is a new one.")
            messages.warning(request, text)
        elif form.is_valid():
            plan = customer_import.plan(content := form.cleaned_data["file"])
            mine.delete()
            if plan.edits and not plan.faults:
                kept = mine.create(user_id=request.user.pk or 0, table="customers", content=content)
    except (Upload.DoesNotExist, ValidationError):
        messages.warning(
            request, _("This file has already been imported, or was replaced by a later upload.")
        )
    except FileError as error:
        messages.error(request, str(error))
    headings = {
        name: field.label
        for name, field in (CustomerForm.base_fields | AddressForm.base_fields).items()
        if name != "sees_all"
    }
    edits = plan.edits[:MOST_SHOWN] if plan else []
    context = {
        "section": "customers",
        "form": form,
        "plan": plan,
        "upload": kept,
        "most": MOST_SHOWN,
        "headings": headings.values(),
        "preview": Preview.from_edits(
            headings, [(e.row, str(e.customer), e.is_new, e.values) for e in edits]
        ),
    }
    return render(request, "desk/customer_import.html", context)
