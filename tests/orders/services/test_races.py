"""One change is stopped just before it commits, and another is started meanwhile."""

import threading
from datetime import timedelta
from functools import partial

import pytest
from django.db import connection, transaction
from django.utils import timezone

from configurator.documents import pdf
from orders.lines.items import RequestedLine
from orders.models import BasketLine, Company, Customer, Enquiry, Event, Order, Quote
from orders.services import RefusedError, basket, customers, drafts, enquiries, erasure, fulfilment, quotes
from tests.orders.support import ACCEPTANCE, CONTACT, SALES, at_once, draft, issued, ordered, resolve

pytestmark = pytest.mark.usefixtures("committed", "separate_workers")


def overlapping(first, second):
    """`second` starts when `first` has done all but commit. Returns what each returned or raised."""
    written, finished = threading.Event(), threading.Event()

    def run_first():
        with transaction.atomic():
            try:
                return first()
            finally:
                written.set()
                finished.wait(0.5)  # long enough for the other to reach a lock

    def run_second():
        written.wait()
        try:
            return second()
        finally:
            finished.set()

    return at_once(run_first, run_second)


def issuing(quote):
    return partial(quotes.issue, quote.pk, quote.version, SALES)


def enquiry_of_long_ago():
    Company.objects.update_or_create(pk=1, defaults={"name": "Guides", "enquiry_expiry_days": 30})
    enquiry = enquiries.submit(CONTACT, [RequestedLine.from_result(resolve("PA32"), 1)], SALES)
    long_ago = timezone.now() - timedelta(days=60)
    Enquiry.objects.update(created_at=long_ago)
    Event.objects.update(at=long_ago)
    return enquiry


erasing = partial(erasure.erase_person, CONTACT["email"])


def test_a_quote_that_is_issued_while_its_customer_is_erased_is_kept():
    quote, erased = overlapping(issuing(draft()), erasing)
    assert erased is None
    assert Quote.objects.get().number == quote.number
    assert Quote.objects.get().lines.count() == 1
    assert not Customer.objects.exists()


def test_a_draft_that_is_being_erased_is_refused_and_takes_no_number():
    _erased, refusal = overlapping(erasing, issuing(draft()))
    assert isinstance(refusal, RefusedError)
    assert issued().number.endswith("00001")


def test_an_order_that_comes_while_its_customer_is_erased_is_kept():
    order, erased = overlapping(partial(quotes.accept, issued().pk, SALES, **ACCEPTANCE), erasing)
    assert erased is None
    assert Order.objects.get() == order


def test_an_enquiry_that_gets_a_draft_does_not_expire():
    quoting = partial(drafts.start_from_enquiry, enquiry_of_long_ago().pk, SALES)
    quote, expired = overlapping(quoting, erasure.expire_enquiries)
    assert expired == 0
    assert Quote.objects.get() == quote
    assert Enquiry.objects.get().email == CONTACT["email"]


def test_a_draft_for_an_enquiry_that_is_expiring_is_refused():
    quoting = partial(drafts.start_from_enquiry, enquiry_of_long_ago().pk, SALES)
    expired, refusal = overlapping(erasure.expire_enquiries, quoting)
    assert expired == 1
    assert isinstance(refusal, RefusedError)


def test_a_quote_that_is_issued_while_its_customer_is_merged_goes_to_the_kept_record():
    kept, quote = Customer.objects.create(**CONTACT), draft()
    outcomes = overlapping(issuing(quote), partial(customers.merge, kept.pk, quote.customer_id))
    assert outcomes == [quote, None]
    assert (Quote.objects.get().status, Quote.objects.get().customer) == ("issued", kept)


def test_a_draft_that_is_being_issued_is_not_discarded():
    quote = draft()
    _quote, refusal = overlapping(issuing(quote), partial(drafts.discard, quote.pk, SALES))
    assert isinstance(refusal, RefusedError)
    assert Quote.objects.get().status == "issued"


def test_pieces_that_were_added_while_the_basket_was_sent_stay_in_it():
    sent = [BasketLine.objects.create(visitor="v", code=code, quantity=2) for code in ("PA32", "PA40")]
    BasketLine.objects.filter(code="PA40").update(quantity=5)
    basket.take_out(sent)
    assert list(BasketLine.objects.values_list("code", "quantity")) == [("PA40", 3)]


def test_no_transaction_is_open_while_a_document_waits_for_the_renderer(monkeypatch):
    open_while_waiting, reserved = [], pdf.reserved

    def watched():
        open_while_waiting.append(connection.in_atomic_block)
        return reserved()

    monkeypatch.setattr(pdf, "reserved", watched)
    order = ordered()
    fulfilment.confirm(order.pk, SALES)
    fulfilment.ship(order.pk, SALES)
    assert open_while_waiting == [False] * 4
