import csv
import io

import openpyxl
import pytest
from django.core.management import call_command

from catalog.models import Kit
from orders.models import ApiToken, BasketLine, Customer, Enquiry, Mail, Order, Price, Quote
from orders.services import drafts, quotes
from tests.helpers import KIT, NEEDLES, Html, pdf_text
from tests.orders.support import ACCEPTANCE, CONTACT, SALES, free, ordered, product

pytestmark = pytest.mark.django_db


def files(client, order):
    url = f"{order.get_absolute_url()}order"
    rows = list(csv.DictReader(io.StringIO(client.get(f"{url}.csv").content.decode("utf-8-sig"), newline="")))
    return rows, openpyxl.load_workbook(io.BytesIO(client.get(f"{url}.xlsx").content))


def test_an_order_moves_forward_only_and_each_step_is_logged_and_mailed(sales, outbox):
    order = ordered()

    def move(status):
        mails = outbox(lambda: sales.post(f"/desk/orders/{order.pk}/", {"status": status, "note": "Week 12"}))
        return Order.objects.get().status, len(mails)

    steps = ("shipped", "confirmed", "confirmed", "shipped", "cancelled", "nonsense")
    assert [move(status) for status in steps] == [
        ("received", 0),
        ("confirmed", 1),
        ("confirmed", 0),
        ("shipped", 1),
        ("shipped", 0),
        ("shipped", 0),
    ]
    assert list(order.quote.events.values_list("action", "actor"))[1:] == [
        ("issued", "sales"),
        ("accepted", "sales"),
        ("confirmed", "engineer"),
        ("shipped", "engineer"),
    ]


def test_the_exports_sum_the_parts_and_keep_unlike_ones_apart(client):
    order = ordered(
        product(NEEDLES, 3, "1"),
        product("GD-2025", 5, "1"),
        product("SHS35C2UU+920L-II", 3, "1", stroke=360, bellows=1),
        product("RNG-4100x16KRE", 1, "1"),
        product("RNG-6100x11KRE", 2, "1"),
        free("9.90"),
    )
    rows, book = files(client, order)
    in_csv = [(row["code"], int(row["quantity"])) for row in rows if row["record"] == "part"]
    assert in_csv == [(part, quantity) for part, _description, quantity in list(book["Parts"].values)[1:]]
    assert {("GD-2025", 3 * 6 + 5), ("JSH35-60/420", 6), ("End screw", 8), ("End screw", 16)} <= set(in_csv)
    assert [row["net"] for row in rows if row["record"] == "line"][-1] == "9.90"
    assert dict(book["Order"].values)["net_total"] == 23.9


@pytest.mark.real_pdfs
def test_a_customers_text_stays_text(client, sales, outbox):
    nasty = {
        "name": "Eve\r\nBcc: eve@example.com",
        "company": "=1+1",
        "address": "<b>bold</b>\x07",
        "message": "<script>x</script>",
    }
    body = {**CONTACT, **nasty, "lines": [{"code": "PA32", "quantity": 1, "reference": "=HYPERLINK(1)"}]}

    def whole_way():
        client.post("/api/v1/enquiries", body, content_type="application/json")
        quote = drafts.start_from_enquiry(Enquiry.objects.get().pk, SALES)
        quote = drafts.save(
            quote.pk, quote.version, SALES, {"tax_pct": 0}, {quote.lines.get().pk: {"manual_price": 1}}
        )
        quotes.issue(quote.pk, quote.version, SALES)
        client.post(f"{quote.get_absolute_url()}accept", ACCEPTANCE | {"purchase_order": "@SUM(A1)\n<b>"})

    mails, order = outbox(whole_way), Order.objects.get()
    assert len(mails) == 5
    assert all(
        mail.message()["Bcc"] is None and "\n" not in mail.subject and len(mail.recipients()) == 1
        for mail in mails
    )
    assert "from =1+1" in mails[1].subject
    quote, enquiry = order.quote, order.quote.enquiry
    for url in (
        *(d.get_absolute_url() for d in (enquiry, quote, order)),
        f"/desk/enquiries/{enquiry.pk}/",
        f"/desk/orders/{order.pk}/",
    ):
        response = sales.get(url)
        assert "<b>bold</b>" in Html(response).text()
        assert b"<script>x" not in response.content
    assert all("<b>bold</b>" in pdf_text(bytes(d.document.content)) for d in (quote, order))
    rows, book = files(client, order)
    assert {"'=1+1", "'=HYPERLINK(1)", "'@SUM(A1) <b>"} <= {cell for row in rows for cell in row.values()}
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert [cell.data_type for cell in cells if cell.value in ("=1+1", "=HYPERLINK(1)")] == ["s", "s"]


def test_reordering_fills_the_basket_and_names_what_is_left_out(client):
    order = ordered(product(NEEDLES, 3, "1", screws="all"), product(KIT, 1, "1"), free(5))
    Kit.objects.update(active=False)
    text = Html(client.post(f"{order.get_absolute_url()}reorder", follow=True)).text()
    assert list(BasketLine.objects.values_list("code", "quantity", "parameters")) == [
        (NEEDLES, 3, {"screws": "all"})
    ]
    assert f"Not added: {KIT}" in text
    assert "Not added: Freight" in text


def test_the_erp_reads_orders_page_by_page_with_a_token(client, admin_client):
    numbers = [ordered(free("348.35", 16)).number for _order in range(3)]
    secret = Html(admin_client.post("/admin/orders/apitoken/add/", {"name": "ERP", "active": "on"})).text(
        "secret"
    )
    headers = {"Authorization": f"Bearer {secret}"}
    first = client.get("/api/v1/orders?limit=2", headers=headers).json()
    second = client.get(first["next"], headers=headers).json()
    assert ([order["number"] for order in first["results"] + second["results"]], second["next"]) == (
        numbers,
        None,
    )
    assert (first["results"][0]["gross_total"], first["results"][0]["lines"][0]["unit_price"]) == (
        "6632.58",
        "348.35",
    )
    assert (
        client.get("/api/v1/orders?changed_since=9999-12-31T23:59:59-05:00", headers=headers).json()[
            "results"
        ]
        == []
    )
    assert secret not in ApiToken.objects.get().digest
    ApiToken.objects.update(active=False)
    assert [
        browser.get("/api/v1/orders", headers=h).status_code
        for browser, h in ((client, headers), (admin_client, {}))
    ] == [401, 401]


@pytest.mark.real_pdfs
def test_the_demo_is_marked_sends_nothing_and_can_be_run_twice(client, outbox, capsys):
    assert outbox(lambda: call_command("demo")) == []
    password = capsys.readouterr().out.split()[-1]
    counts = [model.objects.count() for model in (Price, Customer, Quote, Order, Mail)]
    call_command("demo")
    assert [model.objects.count() for model in (Price, Customer, Quote, Order, Mail)] == counts
    assert counts[1:] == [4, 3, 1, 0]
    assert "Demo price, made up" in Html(client.get("/", {"code": f"{KIT}-Q4"})).text("set")
    assert "these prices are made up" in pdf_text(bytes(Order.objects.get().document.content))
    assert client.post("/account/login", {"username": "demo-sales", "password": password}).url == "/desk/"
