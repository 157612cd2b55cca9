"""Real threads, each with its own connection."""

from functools import partial

import pytest
from django.test import Client

from orders.models import Enquiry, Event, Mail, Order, Quote
from orders.services import RefusedError, drafts, fulfilment, order_changes, quotes
from orders.services.order_changes import LineChange, Request
from tests.orders.support import ACCEPTANCE, CONTACT, SALES, at_once, draft, free, issued, ordered

pytestmark = pytest.mark.usefixtures("committed", "separate_workers")


def test_two_accepts_at_once_make_one_order_and_both_lead_to_it():
    url = f"{issued().get_absolute_url()}accept"
    responses = at_once(*[lambda: Client().post(url, ACCEPTANCE)] * 2)
    assert [response.url for response in responses] == [Order.objects.get().get_absolute_url()] * 2
    assert Event.objects.filter(action="accepted").count() == 1


def test_ten_quotes_issued_at_once_get_ten_numbers():
    done = at_once(
        *(partial(quotes.issue, quote.pk, quote.version, SALES) for quote in [draft() for _ in range(10)])
    )
    assert sorted(quote.number[-5:] for quote in done) == [f"{number:05d}" for number in range(1, 11)]


def test_a_double_click_issues_once():
    quote = draft()
    assert at_once(*[partial(quotes.issue, quote.pk, quote.version, SALES)] * 2) == [quote, quote]
    assert (Mail.objects.count(), Quote.objects.get().number[-5:]) == (1, "00001")


def test_of_two_saves_at_once_one_is_told():
    quote = draft()
    outcomes = at_once(
        *(partial(drafts.save, quote.pk, quote.version, SALES, {"lead_time": text}) for text in "ab")
    )
    (winner,) = [outcome for outcome in outcomes if isinstance(outcome, Quote)]
    assert sum(isinstance(outcome, drafts.StaleError) for outcome in outcomes) == 1
    assert Quote.objects.get().lead_time == winner.lead_time


def test_accepting_and_superseding_at_once_cannot_both_win():
    old = issued()
    revision = drafts.revise(old.pk, SALES)
    outcomes = at_once(
        partial(quotes.accept, old.pk, SALES, **ACCEPTANCE),
        partial(quotes.issue, revision.pk, revision.version, SALES),
    )
    assert sum(isinstance(outcome, RefusedError) for outcome in outcomes) == 1
    assert list(Quote.objects.order_by("id").values_list("status", flat=True)) in (
        ["accepted", "draft"],
        ["superseded", "issued"],
    )


def test_one_idempotency_key_at_once_makes_one_enquiry():
    body = {**CONTACT, "lines": [{"code": "PA32", "quantity": 1}]}
    responses = at_once(
        *[
            lambda: Client().post(
                "/api/v1/enquiries", body, "application/json", headers={"Idempotency-Key": "k"}
            )
        ]
        * 4
    )
    assert {response.json()["number"] for response in responses} == {Enquiry.objects.get().number}


def test_two_accepts_with_different_choices_make_one_order_of_one_choice():
    url = f"{issued(free(10), free(20, role='alternative')).get_absolute_url()}accept"
    pages = at_once(*(partial(Client().post, url, ACCEPTANCE | {"choice-1": n}, follow=True) for n in (1, 2)))
    (line,) = Order.objects.get().chosen
    assert [b"already accepted" in page.content for page in pages] == [line.position != n for n in (1, 2)]


def test_two_shipments_at_once_never_exceed_the_order():
    order = ordered(free(1, 10))
    fulfilment.confirm(order.pk, SALES)
    outcomes = at_once(*[partial(fulfilment.ship, order.pk, SALES, quantities={1: 6})] * 2)
    assert (sum(isinstance(o, RefusedError) for o in outcomes), order.lines.get().shipped) == (1, 6)


@pytest.mark.parametrize("attempt", range(3))
def test_a_change_and_a_shipment_at_once_never_leave_more_shipped_than_ordered(attempt):
    order = ordered(free(5, 10))
    fulfilment.confirm(order.pk, SALES)
    outcomes = at_once(
        partial(fulfilment.ship, order.pk, SALES, quantities={1: 8}),
        partial(order_changes.change, order.pk, Request({1: LineChange(5)}), SALES),
    )
    assert sum(isinstance(outcome, RefusedError) for outcome in outcomes) == 1
    line = order.lines.get()
    assert (line.quantity, line.shipped, Order.objects.get().net_total) in ((10, 8, 50), (5, 0, 25))


def test_changes_at_once_get_their_own_numbers_and_a_shipment_is_voided_once():
    order = ordered(free(5, 10), free(7, 10))
    fulfilment.confirm(order.pk, SALES)
    fulfilment.ship(order.pk, SALES, quantities={1: 2})
    fulfilment.ship(order.pk, SALES, quantities={1: 3})
    outcomes = at_once(
        *(partial(order_changes.change, order.pk, Request({at: LineChange(20)}), SALES) for at in (1, 2)),
        *[partial(fulfilment.void_shipment, order.pk, 1, SALES, "Wrong")] * 2,
    )
    assert [type(outcome) for outcome in outcomes if isinstance(outcome, Exception)] == [RefusedError]
    assert [change.sequence for change in order.changes.all()] == [1, 2]
    assert list(order.lines.values_list("quantity", "shipped")) == [(20, 3), (20, 0)]
    assert Order.objects.get().net_total == 240
