"""A quote at the sales desk: edited as a draft, reviewed and issued."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe
from django_htmx.middleware import HtmxDetails

from configurator.documents import pdf
from configurator.web.views import file_response
from orders.forms.customers import ProductForm
from orders.forms.desk import ApprovalRequestForm, Editor, IssueForm
from orders.lines.choices import Table
from orders.models import Company, Customer, Quote, TaxRate
from orders.services import Actor, RefusedError, approvals, drafts, enquiries, letters, quotes, review
from orders.services import lines as draft_lines
from orders.views import conversation, issued_quote, picking
from orders.views.common import get_or_post, number_in, refusals_shown, sales_only, search_words
from orders.views.desk import customers_matching
from orders.views.lists import PAGE_SIZE

_STEPS = {"up": -1, "down": 1}
_AFTER_SAVING = {"review": "desk-quote-issue", "customer": "desk-quote-customer"}


@sales_only
@require_POST
def start(request: HttpRequest) -> HttpResponse:
    """An empty draft, or one with the set that is open in the configurator."""
    form = ProductForm(request.POST)
    if "product" in request.POST and not form.is_valid():
        for errors in form.errors.values():
            messages.error(request, str(errors[0]))
        return redirect("desk-quotes")
    with refusals_shown(request):
        lines = [drafts.line_for(form.wish())] if "product" in request.POST else []
        return redirect("desk-quote", drafts.start(lines, Actor.from_request(request)).pk)
    return redirect("desk-quotes")


@sales_only
@get_or_post
def quote(request: HttpRequest, pk: int) -> HttpResponse:
    """One address for a quote's whole life. What a post does is named by its `action`."""
    posts_a_draft = "version" in request.POST
    if posts_a_draft and not Quote.objects.filter(pk=pk).exists():
        messages.error(request, _("This draft has been discarded."))
        return redirect("desk-quotes")
    found = get_object_or_404(Quote, pk=pk)
    if leave_for := _LEAVING_ACTIONS.get(request.POST.get("action", "")):
        with refusals_shown(request):
            return leave_for(found, Actor.from_request(request))
        return redirect("desk-quote", pk)
    if (thread := conversation.at_desk(request, found)).done:
        return thread.done
    if found.status == Quote.Status.DRAFT:
        return _draft_page(request, found, thread)
    if posts_a_draft:
        messages.error(
            request, _("This quote was issued in the meantime, without your changes. Revise it to make them.")
        )
    return issued_quote.page(request, found, thread)


def _copy(found: Quote, actor: Actor) -> HttpResponse:
    return redirect("desk-quote", drafts.copy(found, actor).pk)


def _revise(found: Quote, actor: Actor) -> HttpResponse:
    return redirect("desk-quote", drafts.revise(found.pk, actor).pk)


def _discard(found: Quote, actor: Actor) -> HttpResponse:
    drafts.discard(found.pk, actor)
    return redirect("desk-quotes")


_LEAVING_ACTIONS = {"copy": _copy, "revise": _revise, "discard": _discard}


def _draft_page(request: HttpRequest, draft: Quote, thread: conversation.Thread) -> HttpResponse:
    posted = request.method == "POST"
    picking.end(request)
    editor = Editor(draft, request.POST if posted else None)
    version = (number_in(request.POST.get("version")) or 0) if posted else draft.version
    context = {
        "section": "quotes",
        "quote": draft,
        "editor": editor,
        "version": version,
        "thread": thread,
        "table": Table.offering(form.line for form in editor.lines),
        "tax_notes": {rate.note_in(draft.language) for rate in TaxRate.objects.exclude(note="")},
    }
    if posted and editor.is_valid():
        try:
            return _save_and_go_on(request, draft, editor, version)
        except drafts.StaleError as error:
            return render(request, "desk/editor.html", context | _conflict(request, draft, error), status=409)
        except RefusedError as error:
            messages.error(request, str(error))
    elif posted:
        messages.error(request, _("Nothing is saved yet. Correct the marked fields."))
    return render(request, "desk/editor.html", context)


def _save_and_go_on(request: HttpRequest, draft: Quote, editor: Editor, version: int) -> HttpResponse:
    """Every button of the editor saves. Those of a line name it too, as in `up-17`."""
    action, _dash, target = request.POST.get("action", "").partition("-")
    actor, line_id = Actor.from_request(request), number_in(target) or 0
    digest = enquiries.digest(actor.name, request.POST.dict())
    move = (line_id, _STEPS[action]) if action in _STEPS else None
    drafts.save(
        draft.pk, version, actor, editor.header_values(), editor.changes(), editor.added(), digest, move
    )
    if move:
        return redirect(reverse("desk-quote", args=[draft.pk], fragment=f"line-{line_id}"))
    for remark in editor.pasted.cleaned_data["text"].remarks:
        messages.warning(request, remark)
    if action == "add":
        return redirect(reverse("desk-quote", args=[draft.pk], fragment="adding"))
    if action == "pick":
        return picking.begin(request, draft, line_id)
    if action in _AFTER_SAVING:
        return redirect(_AFTER_SAVING[action], draft.pk)
    messages.success(request, _("The draft is saved."))
    return redirect("desk-quote", draft.pk)


def _conflict(request: HttpRequest, draft: Quote, error: drafts.StaleError) -> dict[str, object]:
    """What was typed, shown against the newer draft. Saving once more is then a choice, not an accident."""
    draft.refresh_from_db()
    editor = Editor.rebased(draft, request.POST)
    editor.is_valid()
    return {
        "editor": editor,
        "version": draft.version,
        "conflict": error,
        "differences": list(editor.differences()),
        "upheavals": list(Editor.upheavals(draft, request.POST)),
    }


def totals(request: HttpRequest, pk: int) -> HttpResponseBase:
    """What the draft would come to if it were saved as typed. Nothing is."""
    if HtmxDetails(request) and not request.user.is_authenticated:
        # Sending the browser to the login would lose what is being typed, where a save is held for it.
        fault = _("Your login has run out. Save, and it goes through once you have logged in.")
        return render(request, "desk/editor_update.html", {"typing": True, "fault": fault})
    return _totals(request, pk)


@sales_only
@require_POST
def _totals(request: HttpRequest, pk: int) -> HttpResponse:
    draft = get_object_or_404(Quote, pk=pk, status=Quote.Status.DRAFT)
    editor, context = Editor(draft, request.POST), {"quote": draft, "typing": True}
    if editor.is_valid():
        try:
            lines = drafts.edited(draft, editor.header_values(), editor.changes(), editor.added())
            draft_lines.calculate(draft, lines)
        except RefusedError as error:
            context["fault"] = error
        else:
            context["table"] = Table.offering(lines)
    else:
        context["fault"] = editor.first_fault()
    return render(request, "desk/editor_update.html", context)


@sales_only
@require_safe
def preview(request: HttpRequest, pk: int) -> HttpResponse:
    draft = get_object_or_404(Quote, pk=pk)
    if draft.status != Quote.Status.DRAFT:
        return redirect("quote-pdf", draft.token)
    if problem := pdf.unavailable():
        return render(request, "no_pdf.html", {"problem": problem}, status=503)
    return file_response(
        letters.preview_pdf(draft, Actor.from_request(request)), "application/pdf", f"{draft}.pdf"
    )


@sales_only
@get_or_post
def ask_maker(request: HttpRequest, pk: int) -> HttpResponse:
    draft, actor, maker = (
        get_object_or_404(Quote, pk=pk),
        Actor.from_request(request),
        request.GET.get("maker", ""),
    )
    drafts.size(draft, lines := list(draft.lines.all()))
    if draft.status != Quote.Status.DRAFT or not (asked := approvals.needed(lines).get(maker)):
        return redirect("desk-quote-issue", pk)
    initial = {"to": approvals.last_address(maker), "text": approvals.request_text(draft, asked, actor)}
    form = ApprovalRequestForm(request.POST if request.method == "POST" else None, initial=initial)
    if form.is_valid():
        with refusals_shown(request):
            approvals.ask(draft, maker, actor=actor, **form.cleaned_data)
            messages.success(request, _("The request is on its way to %(to)s.") % form.cleaned_data)
        return redirect("desk-quote-issue", pk)
    context = {"section": "quotes", "quote": draft, "maker": maker, "form": form, "lines": asked}
    return render(request, "desk/ask_maker.html", context)


@sales_only
@get_or_post
def choose_customer(request: HttpRequest, pk: int) -> HttpResponse:
    draft = get_object_or_404(Quote, pk=pk)
    if request.method == "POST":
        customer = get_object_or_404(Customer, pk=number_in(request.POST.get("customer")) or 0)
        with refusals_shown(request):
            drafts.save(
                pk,
                number_in(request.POST.get("version")) or 0,
                Actor.from_request(request),
                {"customer": customer},
            )
        return redirect("desk-quote", pk)
    customers = customers_matching(search_words(request))
    if chosen := number_in(request.GET.get("chosen")):
        customers = customers.filter(pk=chosen)
    context = {"section": "quotes", "quote": draft, "customers": customers.order_by("-id")[:PAGE_SIZE]}
    return render(request, "desk/choose_customer.html", context)


@sales_only
@get_or_post
def issue(request: HttpRequest, pk: int) -> HttpResponse:
    draft = get_object_or_404(Quote, pk=pk)
    drafts.size(draft, lines := list(draft.lines.all()))
    needed, actor = approvals.needed(lines), Actor.from_request(request)
    posted = request.POST if request.method == "POST" else None
    form = IssueForm(posted, initial={"version": draft.version}, makers=needed)
    if form.is_valid():
        try:
            issued = quotes.issue(
                pk, form.cleaned_data["version"], actor, form.approvals(), form.cleaned_data["attach"]
            )
        except drafts.StaleError as error:
            messages.error(request, f"{error} {_('Review it again.')}")
            return redirect("desk-quote-issue", pk)
        except RefusedError as error:
            messages.error(request, str(error))
        else:
            to = ", ".join(letters.recipients(issued))
            said = _("%(quote)s is issued and on its way to %(email)s.") if to else _("%(quote)s is issued.")
            messages.success(request, said % {"quote": issued, "email": to})
            return redirect("desk-quote", pk)
    if draft.status != Quote.Status.DRAFT:
        return redirect("desk-quote", pk)
    context = {
        "section": "quotes",
        "quote": draft,
        "table": Table.offering(lines),
        "to": letters.recipients(draft),
        "mail": letters.preview_mail(draft, lines, actor),
        "form": form,
        "obstacles": list(quotes.obstacles(draft, lines)),
        "doubts": list(review.doubts(draft, lines)),
        "unprintable": ", ".join(
            f"{c} (U+{ord(c):04X})" for c in quotes.unprintable(draft, lines, actor)[:30]
        ),
        "approvals": [
            (maker, [line.position for line in its_lines], form[f"approved_by-{maker}"])
            for maker, its_lines in needed.items()
        ],
        "has_sets": any(line.sizing.get("is_set") for line in lines),
        "has_letterhead": bool(Company.get().name),
    }
    return render(request, "desk/issue.html", context)
