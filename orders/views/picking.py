"""From a draft to the configurator and back: a set is added, offered beside a line, or put in its place."""

from typing import Any

from django.contrib import messages
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from configurator.notation.links import link
from configurator.sizing.assessment import Result
from orders.forms.customers import ProductForm
from orders.models import Quote, QuoteLine
from orders.services import Actor, drafts
from orders.views.common import number_in, refusals_shown, sales_only

_SESSION_KEY = "picking"
MOST_DRAFTS = 3


def begin(request: HttpRequest, draft: Quote, line_id: int) -> HttpResponse:
    """The session remembers the line, since the configurator's address holds nothing but the application."""
    request.session[_SESSION_KEY] = line_id
    line = draft.lines.filter(pk=line_id).first()
    if line is None or line.free:
        return redirect("configure")
    sized = line.sizing.get("sized")
    return redirect(link("configure", line.parameters if sized else {"code": line.code, **line.parameters}))


def end(request: HttpRequest) -> None:
    request.session.pop(_SESSION_KEY, None)


def box_context(request: HttpRequest, result: Result) -> dict[str, Any]:
    """The buttons that an engineer gets under a set."""
    open_drafts = Quote.objects.filter(status=Quote.Status.DRAFT)
    line = QuoteLine.objects.filter(quote__in=open_drafts, pk=request.session.get(_SESSION_KEY) or 0).first()
    mine = Q(engineer=request.user) | Q(edited_by=Actor.from_request(request).name)
    context: dict[str, Any] = {"drafts": open_drafts.filter(mine).order_by("-edited_at")[:MOST_DRAFTS]}
    if line:
        context |= {"swapped": line, "quantity": line.sets * result.product.quantity_per_set}
    return context


@sales_only
@require_POST
def put(request: HttpRequest, pk: int) -> HttpResponse:
    form = ProductForm(request.POST)
    if form.is_valid():
        line_id = number_in(request.POST.get("replace") or request.POST.get("beside"))
        with refusals_shown(request):
            drafts.put(
                pk, form.wish(), Actor.from_request(request), line_id, replace="replace" in request.POST
            )
            end(request)
            messages.success(request, _("%(code)s is in the draft.") % {"code": form.wish().code})
    for errors in form.errors.values():
        messages.error(request, str(errors[0]))
    return redirect("desk-quote", pk) if Quote.objects.filter(pk=pk).exists() else redirect("desk-quotes")
