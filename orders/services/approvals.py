"""Sets that only their maker can clear."""

from collections.abc import Iterable, Mapping, Sequence

from django.db import transaction

from catalog.snapshot import grouped
from configurator.notation.text import Text
from orders.documents import pdfs
from orders.mail import sending
from orders.models import Event, Quote, QuoteLine
from orders.services import Actor, RefusedError, drafts, letters, log


def needed(lines: Iterable[QuoteLine]) -> dict[str, list[QuoteLine]]:
    """By maker. The lines must have been sized just now."""
    return grouped((line for line in lines if line.status == "approval"), lambda line: line.sizing["maker"])


def require(lines: Sequence[QuoteLine], approvals: Mapping[str, str]) -> None:
    if missing := [maker for maker in needed(lines) if not approvals.get(maker)]:
        text = Text("A set needs the approval of {makers}. Say who confirmed it.", makers=", ".join(missing))
        raise RefusedError(text)


def request_text(quote: Quote, lines: Sequence[QuoteLine], actor: Actor) -> str:
    """It names neither the customer nor a price."""
    distinct = {
        (line.code, line.sizing["inputs"]): line for line in reversed(lines)
    }  # once for all its tiers
    return sending.compose(
        "approval_draft", {"lines": list(distinct.values())[::-1], "actor": actor}, quote.language
    )[1]


def last_address(maker: str) -> str:
    asked = Event.objects.filter(action=Event.Action.ASKED, detail__startswith=f"{maker}: ").last()
    return asked.detail.partition(": ")[2] if asked else ""


def ask(quote: Quote, maker: str, to: str, text: str, actor: Actor) -> None:
    """Mails the request, with the datasheet of each set in question."""
    sized = drafts.size(quote, list(quote.lines.all()))
    results = [r for line, r in sized if line.status == "approval" and line.sizing["maker"] == maker]
    if not results:
        raise RefusedError(Text("No line needs the approval of {maker}.", maker=maker))
    sheets = letters.datasheets(letters.distinct_sets(results) or results, quote.language, actor)
    with transaction.atomic():
        drafts.locked(quote.pk)
        sending.queue(
            "approval_request",
            {"quote": quote, "text": text, "codes": list(dict.fromkeys(result.code for result in results))},
            [to],
            language=quote.language,
            reply_to=actor.user.email if actor.user else "",
            attach=("datasheets.pdf", pdfs.bundle(sheets)),
        )
        log(Event.Action.ASKED, actor, quote, f"{maker}: {to}")
