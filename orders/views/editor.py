"""A quote at the sales desk: edited as a draft, reviewed, issued, and then only extended or revised."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from orders.forms.customers import ProductForm
from orders.forms.desk import Editor, ExtendForm, IssueForm, NoteForm
from orders.models import Company, Customer, Quote
from orders.services import Actor, RefusedError, drafts, enquiries, quotes, review
from orders.views.common import get_or_post, refusals_shown, sales_only
from orders.views.desk import PAGE_SIZE, customers_matching, number_in, search_words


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
        return redirect("desk-quote", drafts.start(lines, Actor.of(request)).pk)
    return redirect("desk-quotes")


@sales_only
@get_or_post
def quote(request: HttpRequest, pk: int) -> HttpResponse:
    found, actor, action = get_object_or_404(Quote, pk=pk), Actor.of(request), request.POST.get("action")
    if action in ("copy", "revise", "discard"):
        with refusals_shown(request):
            if action == "discard":
                drafts.discard(pk, actor)
                return redirect("desk-quotes")
            return redirect(
                "desk-quote", (drafts.copy(found, actor) if action == "copy" else drafts.revise(pk, actor)).pk
            )
        return redirect("desk-quote", pk)
    if found.status == Quote.Status.DRAFT:
        return _edit(request, found, actor)
    if "version" in request.POST:
        messages.error(
            request, _("This quote was issued in the meantime, without your changes. Revise it to make them.")
        )
    note_form = NoteForm(request.POST if action == "withdraw" else None)
    if note_form.is_valid():
        with refusals_shown(request):
            quotes.withdraw(pk, actor, note_form.cleaned_data["note"])
        return redirect("desk-quote", pk)
    form = ExtendForm(request.POST if action == "extend" else None)
    if form.is_valid():
        try:
            quotes.extend(pk, actor, form.cleaned_data["until"])
        except RefusedError as error:
            form.add_error("until", str(error))
        else:
            return redirect("desk-quote", pk)
    context = {
        "section": "quotes",
        "quote": found,
        "form": form,
        "note_form": note_form,
        "url": actor.url(found.get_absolute_url()),
        "revisable": found.status in (Quote.Status.ISSUED, Quote.Status.DECLINED, Quote.Status.WITHDRAWN),
    }
    return render(request, "desk/quote.html", context)


def _edit(request: HttpRequest, draft: Quote, actor: Actor) -> HttpResponse:
    posted = request.method == "POST"
    editor = Editor(draft, request.POST if posted else None)
    version = (number_in(request.POST.get("version")) or 0) if posted else draft.version
    context = {"section": "quotes", "quote": draft, "editor": editor, "version": version}
    if posted and editor.is_valid():
        try:
            digest = enquiries.digest(actor.name, request.POST.dict())
            header = editor.header.cleaned_data
            drafts.save(draft.pk, version, actor, header, editor.changes(), editor.added(), digest)
        except drafts.StaleError as error:
            # Shown against the newer draft. Saving once more is then a choice, not an accident.
            draft.refresh_from_db()
            editor = Editor.rebased(draft, request.POST)
            editor.is_valid()
            context |= {
                "editor": editor,
                "version": draft.version,
                "conflict": error,
                "differences": list(editor.differences()),
            }
            return render(request, "desk/editor.html", context, status=409)
        except RefusedError as error:
            messages.error(request, str(error))
        else:
            routes = {"review": "desk-quote-issue", "customer": "desk-quote-customer"}
            if (route := routes.get(request.POST.get("action", ""))) is None:
                messages.success(request, _("The draft is saved."))
            return redirect(route or "desk-quote", draft.pk)
    elif posted:
        messages.error(request, _("Nothing is saved yet. Correct the marked fields."))
    return render(request, "desk/editor.html", context)


@sales_only
@get_or_post
def choose_customer(request: HttpRequest, pk: int) -> HttpResponse:
    draft = get_object_or_404(Quote, pk=pk)
    if request.method == "POST":
        customer = get_object_or_404(Customer, pk=number_in(request.POST.get("customer")) or 0)
        with refusals_shown(request):
            drafts.save(
                pk, number_in(request.POST.get("version")) or 0, Actor.of(request), {"customer": customer}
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
    form = IssueForm(request.POST if request.method == "POST" else None, initial={"version": draft.version})
    if form.is_valid():
        try:
            issued = quotes.issue(
                pk, form.cleaned_data["version"], Actor.of(request), form.cleaned_data["approved_by"]
            )
        except drafts.StaleError as error:
            messages.error(request, f"{error} {_('Review it again.')}")
            return redirect("desk-quote-issue", pk)
        except RefusedError as error:
            messages.error(request, str(error))
        else:
            messages.success(
                request,
                _("%(quote)s is issued and on its way to %(email)s.")
                % {"quote": issued, "email": issued.buyer["email"]},
            )
            return redirect("desk-quote", pk)
    if draft.status != Quote.Status.DRAFT:
        return redirect("desk-quote", pk)
    lines = list(draft.lines.all())
    sized = drafts.size(draft, lines)
    context = {
        "section": "quotes",
        "quote": draft,
        "lines": lines,
        "form": form,
        "obstacles": list(quotes.obstacles(draft, lines)),
        "doubts": list(review.doubts(draft, lines, sized)),
        "unprintable": ", ".join(
            f"{c} (U+{ord(c):04X})" for c in quotes.unprintable(draft, lines, Actor.of(request))[:30]
        ),
        "positions_to_approve": [line.position for line in lines if line.status == "approval"],
        "has_letterhead": bool(Company.get().name),
    }
    return render(request, "desk/issue.html", context)
