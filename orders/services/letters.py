"""What the PDF and the e-mail of a quote are made from, for issuing it and for a preview alike."""

import copy
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django.db.models import TextChoices
from django.utils import timezone, translation
from django.utils.translation import gettext_lazy as _

from catalog.snapshot import grouped
from configurator.documents import datasheet, pdf
from configurator.sizing.assessment import Result
from orders.documents.pdfs import Appendix, letter_html
from orders.lines.choices import Table
from orders.mail import sending
from orders.models import Company, Customer, Order, Person, Quote, QuoteLine
from orders.models.queries import plain_address
from orders.services import Actor, terms


def name_parties(quote: Quote, company: Company) -> None:
    """A login name is nothing to put on a letter, so an engineer without a full name is not named."""
    engineer = quote.engineer if quote.engineer and quote.engineer.is_active else None
    quote.buyer = terms.buyer(quote)
    quote.seller = {name: getattr(company, name) for name in ("address", "email", "phone", "footer")} | {
        "name": str(company),
        "terms": company.terms_in(quote.language),
        "contact_name": engineer.get_full_name() if engineer else "",
        "contact_email": (engineer and engineer.email) or company.email,
    }


def distinct_sets(results: Iterable[Result]) -> list[Result]:
    return list({(r.code, *sorted(r.application.parameters.items())): r for r in results if r.guide}.values())


class Attach(TextChoices):
    """What follows a quote's letter, for each set."""

    SHORT = "short", _("Short datasheets")
    REPORTS = "reports", _("Datasheets with the whole calculation")
    NONE = "none", _("No datasheets")


def datasheets(
    results: Iterable[Result],
    language: str,
    actor: Actor,
    attach: str = Attach.REPORTS,
    approved_by: Mapping[str, str] | None = None,
) -> list[Appendix]:
    """`approved_by` is by maker."""
    sheets = []
    with translation.override(language):
        for result in results if attach != Attach.NONE else ():
            approver = (approved_by or {}).get(result.product.series.maker.code, "")
            sheets.append(
                Appendix.from_html(datasheet.html(result, actor.site_url, attach == Attach.SHORT, approver))
            )
    return sheets


def context(quote: Quote, lines: Sequence[QuoteLine], url: str, sheet_count: int = 0) -> dict[str, Any]:
    return {"quote": quote, "table": Table.offering(lines), "url": url, "sheet_count": sheet_count}


def recipients(quote: Quote, order: Order | None = None) -> list[str]:
    """Its addressee, the contact who asked for it, whoever ordered, and the contacts who get copies."""
    found, asker = (
        [quote.buyer.get("email", "")],
        plain_address(quote.enquiry.email) if quote.enquiry else None,
    )
    if customer := quote.customer:
        people: list[Customer | Person] = [customer, *customer.contacts.all()]
        found += (
            person.email for person in people if person.gets_copies or plain_address(person.email) == asker
        )
    found += [order.orderer_email] if order else []
    return [same[0] for same in grouped(filter(None, found), plain_address).values()]


def send(template: str, context: Mapping[str, Any], **options: Any) -> None:
    """To the customer of the quote in the context. Their answer goes to its contact."""
    quote = context["quote"]
    reply_to, to = quote.seller.get("contact_email", ""), recipients(quote, context.get("order"))
    sending.queue(template, dict(context), to, language=quote.language, reply_to=reply_to, **options)


def _preview(draft: Quote, lines: Sequence[QuoteLine], actor: Actor) -> dict[str, Any]:
    """Without the secret link, which would work as soon as the quote is issued."""
    quote = copy.copy(draft)
    quote.issued_at = timezone.now()
    name_parties(quote, Company.get())
    return context(quote, lines, actor.url("/quotes/…"))


def preview_mail(draft: Quote, lines: Sequence[QuoteLine], actor: Actor) -> tuple[str, str]:
    return sending.compose("quote_issued", _preview(draft, lines, actor), draft.language)


def preview_pdf(draft: Quote, actor: Actor) -> bytes:
    """The letter alone, marked as a draft."""
    logo, values = bytes(Company.get().logo), _preview(draft, list(draft.lines.all()), actor)
    with translation.override(draft.language):
        html = letter_html("pdf/quote.html", values, logo)
    return pdf.render(html, {"logo": logo})
