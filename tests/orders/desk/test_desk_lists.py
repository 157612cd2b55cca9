import csv
import io
from datetime import timedelta

import pytest
from django.utils import timezone
from openpyxl import load_workbook

from orders.lines.items import RequestedLine
from orders.models import Customer, Enquiry, Quote
from orders.services import drafts, enquiries, fulfilment, quotes
from orders.views import lists
from tests.helpers import Html
from tests.orders.support import CONTACT, SALES, draft, free, issued, ordered, person, resolve

pytestmark = pytest.mark.django_db
TODAY = timezone.localdate()


def shown(sales, query):
    links = Html(sales.get(f"/desk/quotes/?{query}")).find(tag="a", **{"class": "code"})
    return [int(link["href"].split("/")[-2]) for link in links]


def test_whoever_starts_the_quote_owns_the_matter(sales):
    enquiry = enquiries.submit(CONTACT, [RequestedLine.from_result(resolve("PA32"), 1)], SALES)
    sales.post(f"/desk/enquiries/{enquiry.pk}/", {"action": "quote"})
    assert (Enquiry.objects.get().engineer, Quote.objects.get().engineer) == (sales.user, sales.user)
    assert ordered(engineer=sales.user).engineer == sales.user


def test_mine_and_due(sales):
    mine, due, later, done = (
        issued(),
        issued(),
        draft(follow_up=TODAY + timedelta(1)),
        issued(follow_up=TODAY),
    )
    quotes.decline(done.pk, SALES, "")
    sales.post(f"/desk/quotes/{mine.pk}/", {"action": "follow", "engineer": sales.user.pk})
    sales.post(f"/desk/quotes/{due.pk}/", {"action": "follow", "follow_up": TODAY})
    sales.post(f"/desk/quotes/{due.pk}/", {"action": "follow", "engineer": person("customer").user.pk})
    assert (shown(sales, "mine=1"), shown(sales, "due=1"), shown(sales, "mine=1&due=1")) == (
        [mine.pk],
        [due.pk],
        [],
    )
    assert later.pk in shown(sales, "")


def test_sorting_goes_through_the_pages(sales, monkeypatch):
    monkeypatch.setattr(lists, "PAGE_SIZE", 2)
    middle, low, high = (draft(free(price)).pk for price in (20, 3, 100))
    assert shown(sales, "sort=total") + shown(sales, "sort=total&start=2") == [low, middle, high]
    assert (shown(sales, "sort=-total"), shown(sales, "sort=token")) == ([high, middle], [high, low])


@pytest.mark.parametrize("path", ["", "quotes/", "orders/", "customers/"])
def test_every_list_sorts_by_each_column_and_exports_text_as_text(sales, path):
    enquiries.submit(CONTACT | {"company": "=1+1"}, [RequestedLine.from_result(resolve("PA32"), 1)], SALES)
    ordered(customer=Customer.objects.create(**CONTACT | {"company": "=1+1"}))
    sorts = [
        a["href"] for a in Html(sales.get(f"/desk/{path}")).find(tag="a") if a["href"].startswith("?sort=")
    ]
    assert len(sorts) >= 3
    for query in sorts:
        (row,) = csv.DictReader(io.StringIO(sales.get(f"/desk/{path}{query}&export=csv").content.decode()))
        assert row["company"] == "'=1+1"
    sheet = load_workbook(io.BytesIO(sales.get(f"/desk/{path}?export=xlsx").content)).active
    assert [cell.data_type for cell in sheet[2] if cell.value == "=1+1"] == ["s"]


@pytest.mark.parametrize("path", ["quotes", "orders"])
def test_sorting_by_customer_goes_by_the_company_that_was_quoted_to(sales, path):
    for company in ("b", "C", "A"):
        ordered(customer=Customer.objects.create(**CONTACT | {"company": company}))
    rows = csv.DictReader(io.StringIO(sales.get(f"/desk/{path}/?sort=customer&export=csv").content.decode()))
    assert [row["company"] for row in rows] == ["A", "b", "C"]


def test_the_overview(sales):
    for hours in (2, 4, 30):
        enquiry = enquiries.submit(CONTACT, [RequestedLine.from_result(resolve("PA32"), 1)], SALES)
        Enquiry.objects.filter(pk=enquiry.pk).update(created_at=timezone.now() - timedelta(hours=hours))
        last = issued(free(100), free(7, role="option"), enquiry=enquiry)
    revision = drafts.revise(last.pk, SALES)
    quotes.issue(revision.pk, revision.version, SALES)
    issued(free(5), currency="USD")
    ordered(free(40), engineer=sales.user)
    fulfilment.move(ordered().pk, "cancelled", SALES)
    quotes.decline(issued().pk, SALES, "")
    Quote.objects.filter(pk=issued().pk).update(valid_until=TODAY - timedelta(1))
    page = Html(sales.get("/desk/overview/"))
    assert "300.00 EUR net, in 3 documents 5.00 USD" in page.text("open-value")
    assert ("25 % 1 of 4" in page.text("win-rate"), "4.0 h" in page.text("time-to-quote")) == (True, True)
    assert "40.00 EUR" in page.text("ordered-value")
    assert "100 % 1 of 1" in Html(sales.get("/desk/overview/?mine=1")).text("win-rate")
