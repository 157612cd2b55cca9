"""An issued quote at the sales desk. It can only be extended or withdrawn."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from orders.forms.desk import ExtendForm, NoteForm
from orders.lines.choices import Table
from orders.models import Quote
from orders.services import Actor, RefusedError, quotes
from orders.views.common import refusals_shown
from orders.views.conversation import Thread

_REVISABLE = (Quote.Status.ISSUED, Quote.Status.DECLINED, Quote.Status.WITHDRAWN)


def page(request: HttpRequest, quote: Quote, thread: Thread) -> HttpResponse:
    action, actor = request.POST.get("action"), Actor.from_request(request)
    withdrawal = NoteForm(request.POST if action == "withdraw" else None)
    extension = ExtendForm(request.POST if action == "extend" else None)
    if withdrawal.is_valid():
        with refusals_shown(request):
            quotes.withdraw(quote.pk, actor, withdrawal.cleaned_data["note"])
        return redirect("desk-quote", quote.pk)
    if extension.is_valid() and _extend(quote, actor, extension):
        return redirect("desk-quote", quote.pk)
    taken = quote.order.chosen if quote.status == Quote.Status.ACCEPTED else None
    context = {
        "section": "quotes",
        "quote": quote,
        "form": extension,
        "table": Table.offering(quote.lines.all(), taken),
        "thread": thread,
        "note_form": withdrawal,
        "url": actor.url(quote.get_absolute_url()),
        "revisable": quote.status in _REVISABLE,
    }
    return render(request, "desk/quote.html", context)


def _extend(quote: Quote, actor: Actor, form: ExtendForm) -> bool:
    """A refusal becomes the form's error."""
    try:
        quotes.extend(quote.pk, actor, form.cleaned_data["until"])
    except RefusedError as error:
        form.add_error("until", str(error))
        return False
    return True
