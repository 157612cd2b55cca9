import csv
import io
from datetime import timedelta

import pytest
from django.db import IntegrityError, transaction
from django.utils import timezone

from orders.documents import exports
from orders.models import ApiToken, Order, OrderLine, Shipment
from orders.services import fulfilment
from tests.helpers import Html, pdf_text
from tests.orders.support import SALES, form_values, free, ordered, product

pytestmark = pytest.mark.django_db


def in_days(days):
    return timezone.localdate() + timedelta(days=days)


@pytest.fixture
def order():
    found = ordered(
        product("PA32", 10, "77.77"), free(5, 2, "Special rail"), free(20, service=True), free(-3)
    )
    fulfilment.confirm(found.pk, SALES, dates={1: in_days(10), 2: in_days(30)})
    return Order.objects.get()


def post(sales, order, **data):
    return Html(sales.post(f"/desk/orders/{order.pk}/", data, follow=True))


@pytest.mark.real_pdfs
def test_the_confirmation_dates_each_line_that_ships(order):
    text = pdf_text(bytes(order.confirmation.content))
    assert (text.count("Delivery date:"), order.delivery_date) == (2, in_days(30))


@pytest.mark.real_pdfs
def test_an_order_ships_in_parts_each_with_its_note(sales, client, order, outbox):
    first = {"ship-1": 4, "ship-2": 0, "carrier": "Post", "tracking_number": "00340", "sequence": 1}
    (mail,) = outbox(lambda: post(sales, order, status="shipped", **first))
    note = pdf_text(mail.attachments[0].content)
    assert ("Partly shipped" in mail.subject, "4 × PA32" in mail.body, "Post 00340" in mail.body) == (
        True,
    ) * 3
    assert (" 10 4 6 " in note, "77.77" in note, order.token in note) == (True, False, False)
    assert client.get(f"{order.get_absolute_url()}delivery-note-1.pdf").content == mail.attachments[0].content
    assert "Shipped so far: 311.08 EUR" in Html(client.get(order.get_absolute_url())).text("shipped-value")
    assert str(order) in Html(sales.get("/desk/orders/?q=00340")).text("rows")
    assert Order.objects.get().status == "confirmed"
    post(sales, order, status="shipped")
    assert (Order.objects.get().status, [line.shipped for line in order.lines.all()]) == (
        "shipped",
        [10, 2, 0, 0],
    )


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ({"ship-1": 11}, "only 10 left"),
        ({"ship-1": 0, "ship-2": ""}, "at least one line"),
        ({"ship-1": -1}, "greater than or equal to 0"),
        ({"ship-1": 1, "sequence": 2}, "in the meantime"),
    ],
)
def test_a_shipment_that_cannot_be_is_refused_and_what_was_typed_stays(sales, order, typed, cause):
    page = post(sales, order, status="shipped", tracking_number="00340", **typed)
    assert (cause in page.text(), page.value("tracking_number"), Shipment.objects.count()) == (
        True,
        "00340",
        0,
    )


def test_the_database_holds_shipped_to_ordered(order):
    with pytest.raises(IntegrityError), transaction.atomic():
        OrderLine.objects.update(shipped=11)


def test_new_dates_are_mailed_and_the_confirmation_stays(sales, order, outbox):
    dates = {"date-1": in_days(10), "date-2": in_days(40)}
    (mail,) = outbox(lambda: post(sales, order, status="rescheduled", **dates))
    assert ("Special rail" in mail.body, "PA32" in mail.body) == (True, False)
    after = Order.objects.get()
    assert (after.delivery_date, after.confirmation_id) == (in_days(40), order.confirmation_id)


def test_cancelling_the_rest_keeps_what_has_left(sales, order, outbox):
    fulfilment.ship(order.pk, SALES, quantities={1: 4})
    (mail,) = outbox(lambda: post(sales, order, status="cancelled"))
    assert "The rest of your order is cancelled" in mail.body
    assert "not possible" in post(sales, order, status="shipped").text()


def test_the_api_and_the_exports_carry_dates_and_shipments(client, order):
    fulfilment.ship(order.pk, SALES, quantities={1: 4}, tracking_number="=1+1")
    secret = (token := ApiToken(name="ERP")).renew()
    token.save()
    (found,) = client.get("/api/v1/orders", headers={"Authorization": f"Bearer {secret}"}).json()["results"]
    line, (shipment,) = found["lines"][0], found["shipments"]
    assert (found["status"], line["shipped"], line["delivery_date"]) == ("confirmed", 4, str(in_days(10)))
    assert (shipment["number"], shipment["lines"]) == (f"{order}-D1", [{"position": 1, "quantity": 4}])
    rows = list(csv.DictReader(io.StringIO(exports.as_csv(order).decode("utf-8-sig"))))
    assert (rows[0]["shipped"], rows[-1]["record"], rows[-1]["tracking_number"]) == ("4", "shipment", "'=1+1")


def test_an_old_page_changes_only_the_dates_that_were_typed_on_it(sales, order):
    opened = form_values(Html(sales.get(f"/desk/orders/{order.pk}/")))
    fulfilment.reschedule(order.pk, SALES, "", {1: in_days(15)})
    post(sales, order, **opened | {"status": "rescheduled", "date-2": in_days(40)})
    assert [line.delivery_date for line in order.lines.all()[:2]] == [in_days(15), in_days(40)]
    opened = form_values(Html(sales.get(f"/desk/orders/{order.pk}/")))
    post(
        sales,
        order,
        **opened | {"status": "rescheduled", "date-2": in_days(60), "delivery_date": in_days(50)},
    )
    assert [line.delivery_date for line in order.lines.all()[:2]] == [in_days(50), in_days(60)]
