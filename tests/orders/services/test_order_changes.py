"""Changes to an order, voided shipments, and the values that follow them."""

import io
from datetime import timedelta
from decimal import Decimal

import pytest
from django.utils import timezone
from openpyxl import load_workbook

from orders.models import ApiToken, Company, Order, OrderLine, TaxRate
from orders.places.delivery import Place
from orders.services import RefusedError, fulfilment, order_changes, quotes
from orders.services.lines import with_tiers
from orders.services.order_changes import LineChange, Request
from tests.helpers import Html, pdf_text
from tests.orders.support import ACCEPTANCE, SALES, form_values, free, issued, ordered, price_list, product

pytestmark = pytest.mark.django_db


@pytest.fixture
def order():
    """10 × 100 + 4 × 5 = 1,020."""
    found = ordered(product("PA32", 10, "100"), free(5, 4, "Special rail"))
    fulfilment.confirm(found.pk, SALES)
    return Order.objects.get()


def change(order, lines=(), **others):
    made = order_changes.change(order.pk, Request(dict(lines), **others), SALES)
    order.refresh_from_db()
    return made


def from_api(client):
    key = (token := ApiToken(name="ERP")).renew()
    token.save()
    return client.get("/api/v1/orders", headers={"Authorization": f"Bearer {key}"}).json()["results"][0]


@pytest.mark.real_pdfs
def test_a_change_shows_old_against_new_and_leaves_earlier_documents(order, client, outbox):
    first = bytes(order.confirmation.content)
    (mail,) = outbox(lambda: change(order, {1: LineChange(12, Decimal(90))}))
    text = pdf_text(mail.attachments[0].content)
    assert mail.attachments[0].filename == f"{order}-C1.pdf"
    for words in ("Quantity 10 12", "Unit price 100.00 90.00", "Net total 1,020.00 1,100.00"):
        assert words in text
    assert bytes(order.confirmation.content) == first
    assert [(line.quantity, line.unit_price) for line in order.quote.lines.all()] == [(10, 100), (4, 5)]
    assert client.get(f"{order.get_absolute_url()}change-1.pdf").content == mail.attachments[0].content
    assert str(change(order, {2: LineChange(0)})) == f"{order}-C2"


@pytest.mark.parametrize(("quantity", "price"), [(12, 90), (50, 80), (70, 80), (3, 90)])
def test_a_new_quantity_takes_the_price_of_its_tier(quantity, price):
    breaks = price_list({"PA32": 100}).quantitybreak_set
    breaks.create(from_quantity=10, discount_pct=10)
    breaks.create(from_quantity=50, discount_pct=20)
    quote = issued(*with_tiers(product("PA32", 10), [50]))
    order = quotes.accept(quote.pk, SALES, **ACCEPTANCE, positions=[1])
    change(order, {1: LineChange(quantity)})
    assert order.net_total == quantity * price
    assert order.status == "confirmed"


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ({1: LineChange(3)}, "4 have been shipped"),
        ({9: LineChange(3)}, "no line 9"),
        ({1: LineChange(10)}, "Nothing is changed"),
        ({1: LineChange(None, Decimal(-1))}, "its sign"),
    ],
)
def test_a_change_that_cannot_be_is_refused(order, lines, cause):
    fulfilment.ship(order.pk, SALES, quantities={1: 4})
    with pytest.raises(RefusedError, match=cause):
        change(order, lines)
    assert Order.objects.get().net_total == 1020
    assert not order.changes.exists()


def test_cancelling_all_that_is_left_finishes_the_order(order):
    fulfilment.ship(order.pk, SALES, quantities={1: 4})
    change(order, {1: LineChange(4), 2: LineChange(0)})
    assert (order.status, order.value, order.shipped_net) == ("shipped", 400, 400)


def test_an_added_line_is_taxed_found_and_shipped_like_the_others(order, sales):
    change(order, added=[free(30, 2, "Grease gun")])
    assert order.totals.gross == Decimal("1285.20")  # 1,080 × 1.19
    assert order.quote.lines.count() == 2
    assert str(order) in Html(sales.get("/desk/orders/?q=grease")).text("rows")
    fulfilment.ship(order.pk, SALES)
    assert [line.shipped for line in OrderLine.objects.all()] == [10, 4, 2]


def test_an_added_set_that_fails_or_has_no_price_is_refused(order):
    with pytest.raises(RefusedError, match="needs a quote of its own"):
        change(order, added=[product("RNG-4100x14KRE-ACC", 1, "9", load="900000", stroke="20")])
    with pytest.raises(RefusedError, match="Enter a price"):
        change(order, added=[product("PA32")])


def test_the_desk_shows_a_change_before_it_makes_it_and_makes_it_once(order, sales):
    url = f"/desk/orders/{order.pk}/change"
    typed = {"quantity-1": 12, "deliver_to": "other", "street": "Ring 1", "city": "Wien", "country": "AT"}
    page = Html(sales.post(url, form_values(Html(sales.get(url))) | typed | {"postcode": "1010"}))
    assert "Net total 1,020.00 1,220.00" in page.text("change")
    assert not order.changes.exists()
    answers = [sales.post(url, form_values(page) | {"action": "change"}) for _click in range(2)]
    assert [answer.status_code for answer in answers] == [302, 409]
    assert "Ring 1 1010 Wien Austria" in Html(sales.get(order.get_absolute_url())).text()


def test_a_delivery_at_home_without_tax_is_doubted(sales):
    Company.objects.update_or_create(pk=1, defaults={"country": "DE"})
    order = ordered(free(5), tax=0)
    for country, is_doubted in (("AT", False), ("DE", True)):
        change(order, place=Place("Ring 1", country))
        assert ("no tax is charged" in Html(sales.get(f"/desk/orders/{order.pk}/")).text()) == is_doubted


def test_showing_a_shipment_ships_nothing(order, sales, outbox):
    pages, typed = [], {"status": "show-shipment", "ship-1": 3, "ship-2": 0, "tracking_number": "00340"}
    assert not outbox(lambda: pages.append(Html(sales.post(f"/desk/orders/{order.pk}/", typed))))
    assert "PA32 3 7" in pages[0].text("ship")
    assert [line.shipped for line in OrderLine.objects.all()] == [0, 0]


@pytest.mark.real_pdfs
def test_a_voided_shipment_is_outstanding_again_and_its_note_is_stamped(order, client, outbox):
    fulfilment.ship(order.pk, SALES)
    (mail,) = outbox(lambda: fulfilment.void_shipment(order.pk, 1, SALES, "Wrong parcel"))
    assert "Wrong parcel" in mail.body
    assert "VOID" in pdf_text(client.get(f"{order.get_absolute_url()}delivery-note-1.pdf").content)
    assert "VOID" not in pdf_text(bytes(order.shipments.get().document.content))
    found = from_api(client)
    assert (found["status"], found["shipments"], found["shipped_value"]) == ("confirmed", [], "0.00")
    assert found["voided_shipments"][0]["reason"] == "Wrong parcel"
    with pytest.raises(RefusedError, match="voided already"):
        fulfilment.void_shipment(order.pk, 1, SALES, "Again")
    fulfilment.ship(order.pk, SALES)
    assert [shipment.sequence for shipment in order.shipments.all()] == [1, 2]


def test_a_cancelled_order_counts_with_what_was_shipped(order, sales, client):
    fulfilment.ship(order.pk, SALES, quantities={1: 2})
    fulfilment.move(order.pk, "cancelled", SALES, "No longer needed")
    for path in ("/desk/orders/?status=", "/desk/overview/"):
        text = Html(sales.get(path, follow=True)).text()
        assert "200.00" in text
        assert "1,020" not in text
    found = from_api(client)
    assert (found["net_total"], found["shipped_value"]) == ("1020.00", "200.00")


def test_open_lines_stand_by_date_and_their_parts_are_summed_per_maker(order, sales):
    fulfilment.ship(order.pk, SALES, quantities={1: 4})
    second = ordered(product("PA32", 5, "100"))
    OrderLine.objects.filter(order=second).update(delivery_date=timezone.localdate() - timedelta(days=1))
    text = Html(sales.get("/desk/open-lines/")).text("rows")
    assert text.index("late") < text.index(str(second)) < text.index(str(order))
    assert text.count("late") == 1
    sheet = load_workbook(io.BytesIO(sales.get("/desk/open-lines/?export=parts").content)).active
    assert [(row[0], row[1], row[3]) for row in sheet.values][1:] == [("THK", "PA32", 11), (None, None, 4)]


def test_cancelling_the_rest_keeps_a_tiers_price_and_the_desk_is_warned(sales):
    price_list({"PA32": 100}).quantitybreak_set.create(from_quantity=50, discount_pct=20)
    quote = issued(*with_tiers(product("PA32", 10), [50]))
    order = quotes.accept(quote.pk, SALES, **ACCEPTANCE, positions=[2])
    fulfilment.confirm(order.pk, SALES)
    fulfilment.ship(order.pk, SALES, quantities={2: 8})
    url = f"/desk/orders/{order.pk}/change"
    text = Html(sales.post(url, form_values(Html(sales.get(url))) | {"cancel-2": "on"})).text()
    assert "Net total 4,000.00 640.00" in text
    assert "For this one the quote has 100.00" in text


def test_a_delivery_abroad_at_the_home_rate_is_doubted(order, sales):
    Company.objects.update_or_create(pk=1, defaults={"country": "DE"})
    TaxRate.objects.create(name="Usual", percent=19, usual=True)
    change(order, place=Place("Ring 1", "AT"))
    assert "The goods go abroad" in Html(sales.get(f"/desk/orders/{order.pk}/")).text()
