"""What a quote says of a set, and which datasheets follow it."""

import pytest
from django.urls import reverse

from orders.models import Quote
from orders.services import quotes
from tests.helpers import KIT, Html, pdf_pages
from tests.orders.support import SALES, draft, issued, product

pytestmark = pytest.mark.django_db
MISS = "Static safety 1.7, but 2 is required"


def weak_kit():
    return product(KIT, price=100, load=4000, stroke=50)


@pytest.mark.parametrize("attach", ["short", "reports"])
@pytest.mark.real_pdfs
def test_an_approved_line_and_its_datasheet_say_who_approved_what(client, attach):
    quote = draft(weak_kit())
    quote = quotes.issue(quote.pk, quote.version, SALES, "Ms Example, PM", attach)
    letter, sheet, *rest = pdf_pages(bytes(quote.document.content))
    for text in (Html(client.get(quote.get_absolute_url())).text(), letter, sheet):
        assert f"Approved by Ms Example, PM: {MISS}" in text
        assert text.count(MISS) == 1
    for text in (letter, sheet, *rest):
        assert "larger" not in text
        assert "Needs approval" not in text


@pytest.mark.parametrize(("attach", "pages"), [("", 3), ("short", 3), ("reports", 7), ("none", 1)])
@pytest.mark.real_pdfs
def test_the_desk_chooses_what_is_attached(sales, attach, pages):
    quote = draft(product(KIT, price=100, load=2000, stroke=50))
    url = reverse("desk-quote-issue", args=[quote.pk])
    assert "Attach to the quote" in Html(sales.get(url)).text()
    sales.post(url, {"version": quote.version, "attach": attach})
    found = pdf_pages(bytes(Quote.objects.get().document.content))
    assert len(found) == pages
    assert ("datasheet follows" in found[0]) == (pages > 1)


def test_a_line_has_honest_digits_and_names_its_reservations(client):
    quote = issued(product(KIT, price=100, load=2000, stroke=54))
    text = Html(client.get(quote.get_absolute_url())).text()
    assert "Reservation: Only 1 mm of stroke to spare" in text
    assert "Life 23,000 km, static safety 3.5" in text


def test_a_line_that_was_issued_before_headlines_reads_as_it_did(client):
    quote = draft(weak_kit())
    quote = quotes.issue(quote.pk, quote.version, SALES, "Ms Example", "none")
    line = quote.lines.get()
    for key in ("headlines", "reservations", "shown_life_km", "shown_static_safety"):
        del line.sizing[key]
    line.sizing |= {
        "objections": "The old words.",
        "governing_life_km": 2543.2,
        "governing_static_safety": 1.751,
    }
    line.save()
    text = Html(client.get(quote.get_absolute_url())).text()
    assert "That settles the catalogue's doubt: “The old words.” Life 2,543 km, static safety 1.75" in text
