"""What a revision, a copy and a contested draft keep."""

from datetime import date
from decimal import Decimal

import pytest

from orders.models import Price, PriceList, QuantityBreak
from orders.services import RefusedError, drafts, quotes
from tests.helpers import KIT, Html
from tests.orders.support import ACCEPTANCE, SALES, draft, form_values, free, issued, price_list, product

pytestmark = pytest.mark.django_db


@pytest.fixture
def quoted():
    """Ten at 90, with the break; since then the list price has gone from 100 to 200."""
    QuantityBreak.objects.create(price_list=price_list({"GD-2025": 100}), from_quantity=10, discount_pct=10)
    quote = issued(product("GD-2025", 10))
    Price.objects.update(amount=200)
    return quote


def test_a_quoted_price_holds_only_for_the_quoted_quantity(quoted):
    revision = drafts.revise(quoted.pk, SALES)
    line = revision.lines.get()
    assert line.unit_price == 90
    drafts.save(revision.pk, 1, SALES, changes={line.pk: {"quantity": 1, "manual_price": line.manual_price}})
    assert revision.lines.get().unit_price == 200


def test_a_typed_price_holds_for_any_quantity(quoted):
    revision = drafts.revise(quoted.pk, SALES)
    pk = revision.lines.get().pk
    drafts.save(revision.pk, 1, SALES, changes={pk: {"manual_price": Decimal(95)}})
    drafts.save(revision.pk, 2, SALES, changes={pk: {"quantity": 1, "manual_price": Decimal(95)}})
    assert revision.lines.get().unit_price == 95


def test_a_copy_of_a_revision_takes_todays_prices(quoted):
    assert drafts.copy(drafts.revise(quoted.pk, SALES), SALES).lines.get().unit_price == 180


def test_a_revision_keeps_its_currency_and_its_extension(quoted):
    PriceList.objects.update(currency="CHF")
    quotes.extend(quoted.pk, SALES, date(2099, 1, 1))
    revision = drafts.revise(quoted.pk, SALES)
    assert (revision.currency, revision.net_total, revision.valid_until) == ("EUR", 900, date(2099, 1, 1))


def test_a_withdrawn_quote_cannot_be_accepted_but_can_be_revised(quoted, sales, client, outbox):
    posted = {"action": "withdraw", "note": "Mispriced."}
    (mail,) = outbox(lambda: sales.post(f"/desk/quotes/{quoted.pk}/", posted))
    assert "Mispriced." in mail.body
    assert "has been withdrawn" in Html(client.get(quoted.get_absolute_url())).text()
    with pytest.raises(RefusedError, match="withdrawn"):
        quotes.accept(quoted.pk, SALES, **ACCEPTANCE)
    assert drafts.revise(quoted.pk, SALES).revision == 2


def test_a_second_acceptance_is_told_that_its_details_were_not_used(quoted, client):
    path = f"{quoted.get_absolute_url()}accept"
    assert "Thank you" in Html(client.post(path, ACCEPTANCE, follow=True)).text()
    assert "Thank you" in Html(client.post(path, ACCEPTANCE, follow=True)).text()
    other = Html(client.post(path, ACCEPTANCE | {"purchase_order": "PO-2"}, follow=True)).text()
    assert "already accepted, with purchase order PO-1" in other


def test_the_same_form_sent_twice_is_saved_once(sales):
    quote = draft(free(100))
    path = f"/desk/quotes/{quote.pk}/"
    posted = form_values(Html(sales.get(path))) | {"free-description": "Crate", "free-manual_price": "7"}
    assert [sales.post(path, posted).status_code for _click in range(2)] == [302, 302]
    assert quote.lines.count() == 2


def test_two_engineers_changes_to_different_fields_are_both_kept(sales):
    quote = draft(product(KIT, price=100))
    path, line = f"/desk/quotes/{quote.pk}/", f"line{quote.lines.get().pk}"
    opened = form_values(Html(sales.get(path)))
    sales.post(path, opened | {f"{line}-manual_price": "1234.5", "lead_time": "4 weeks"})
    contested = sales.post(path, opened | {f"{line}-quantity": "3"})
    assert contested.status_code == 409
    assert Html(contested).text("conflict").count("saved “") == 1
    sales.post(path, form_values(Html(contested)))
    quote.refresh_from_db()
    assert (quote.lead_time, quote.net_total) == ("4 weeks", Decimal("3703.50"))
