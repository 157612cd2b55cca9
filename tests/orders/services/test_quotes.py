import io
import re
from datetime import timedelta
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone
from PIL import Image
from pypdf import PdfReader

from catalog.models import Cage, EndPiece, Kit
from configurator.documents import pdf
from orders.models import Company, Customer, Event, Order, Price, PriceList, Quote, TaxRate
from orders.services import RefusedError, drafts, quotes
from tests.helpers import KIT, NEEDLES, Html, pdf_pages, pdf_text
from tests.orders.support import (
    ACCEPTANCE,
    CONTACT,
    SALES,
    draft,
    form_values,
    free,
    issued,
    ordered,
    person,
    price_list,
    product,
)

pytestmark = pytest.mark.django_db
DAY = timedelta(days=1)


def editor(client, quote):
    return form_values(Html(client.get(f"/desk/quotes/{quote.pk}/")))


def save(client, quote, values=None, **changes):
    return client.post(f"/desk/quotes/{quote.pk}/", {**(values or editor(client, quote)), **changes})


def accept(client, quote):
    return client.post(f"{quote.get_absolute_url()}accept", ACCEPTANCE, follow=True)


def expire(quote):
    Quote.objects.filter(pk=quote.pk).update(valid_until=timezone.localdate() - DAY)


@pytest.mark.parametrize(
    ("lines", "tax", "figures"),
    [
        (lambda: [free("348.35", 16, manual_discount_pct=Decimal(4))], 22, ("5350.66", "1177.15", "6527.81")),
        (lambda: [free("10.03") for _line in range(3)], 19, ("30.09", "5.72", "35.81")),
        (
            lambda: [free("10.03"), free("10.03"), free("10.07", manual_tax_pct=Decimal(7))],
            19,
            ("30.13", "4.51", "34.64"),
        ),
    ],
)
@pytest.mark.real_pdfs
def test_the_totals_are_the_same_everywhere(client, lines, tax, figures):
    order = ordered(*lines(), tax=tax)
    totals, quote = order.quote.totals, order.quote
    assert (str(totals.net), str(totals.tax), str(totals.gross)) == figures
    expected = [
        f"{Decimal(figure):,.2f} EUR"
        for figure in (figures[0], *(str(t.amount) for t in totals.taxes), figures[2])
    ]
    texts = [Html(client.get(document.get_absolute_url())).text("totals") for document in (quote, order)]
    texts += [pdf_text(bytes(document.document.content)) for document in (quote, order)]
    assert all(figure in text for text in texts for figure in expected)


def test_the_editor_prices_from_the_list_and_the_customer(sales):
    price_list({KIT: "348.35"})
    TaxRate.objects.create(name="Usual", percent=22, usual=True)
    sales.post("/desk/quotes/new", {"product": f"/?code={KIT}&load=2000&stroke=50", "quantity": 16})
    quote, customer = Quote.objects.get(), Customer.objects.create(**CONTACT, discount_pct=4)
    sales.post(f"/desk/quotes/{quote.pk}/customer", {"customer": customer.pk, "version": quote.version})
    assert "6,527.81 EUR" in Html(sales.get(f"/desk/quotes/{quote.pk}/")).text("totals")


def test_editing_another_field_leaves_a_manual_price_alone(sales):
    prices = price_list({KIT: "100", "PA32": "10"})
    quote = draft(product(KIT), product("PA32"))
    kit, pad = quote.lines.all()
    save(sales, quote, **{f"line{kit.pk}-manual_price": "1.234,50"})
    prices.price_set.update(amount=7)
    save(sales, quote, **{f"line{kit.pk}-quantity": 60, "lead_time": "4 weeks", "tax_pct": "7,5"})
    assert [(line.quantity, line.unit_price, line.tax_pct) for line in quote.lines.all()] == [
        (60, 1234.5, 7.5),
        (1, 7, 7.5),
    ]
    save(sales, quote, **{f"line{kit.pk}-manual_price": "", f"line{pad.pk}-remove": "on"})
    assert [line.unit_price for line in quote.lines.all()] == [7]


def test_lines_are_added_by_code_and_as_free_text(sales):
    quote = draft(free(1))
    save(
        sales, quote, **{"new-product": "lr2565z", "free-description": "Rebate", "free-manual_price": "-0,50"}
    )
    assert [(line.position, str(line), line.quantity, line.net) for line in quote.lines.all()] == [
        (1, "Freight", 1, 1),
        (2, "LR2565Z", 4, None),
        (3, "Rebate", 1, Decimal("-0.5")),
    ]


@pytest.mark.parametrize("typed", ["abc", "NaN", "1e50", "-1", "1.2345", "9" * 20])
def test_a_bad_price_saves_nothing_and_is_kept(sales, typed):
    quote = draft(product(KIT, price="5"))
    name = f"line{quote.lines.get().pk}-manual_price"
    page = Html(save(sales, quote, **{name: typed, "lead_time": "soon"}))
    assert (page.value(name), page.value("lead_time"), bool(page.text(f"id_{name}_error"))) == (
        typed,
        "soon",
        True,
    )
    assert Quote.objects.get().version == quote.version


def test_two_engineers_do_not_silently_overwrite_each_other(sales):
    quote, colleague = draft(), person("colleague", "Sales engineers")
    mine = editor(sales, quote)
    save(colleague, quote, lead_time="2 weeks", **{"free-description": "Packing", "free-manual_price": "5"})
    response = save(sales, quote, mine, lead_time="9 weeks")
    page = Html(response)
    assert response.status_code == 409
    assert "colleague saved this draft" in page.text("conflict")
    assert "Lead time: saved “2 weeks”, yours “9 weeks”" in page.text("conflict")
    assert Quote.objects.get().lead_time == "2 weeks"
    save(sales, quote, form_values(page))
    assert (Quote.objects.get().lead_time, quote.lines.count()) == ("9 weeks", 2)


def test_what_was_reviewed_is_what_is_issued():
    quote = draft()
    drafts.save(quote.pk, quote.version, SALES, added=[free(5)])
    with pytest.raises(drafts.StaleError):
        quotes.issue(quote.pk, quote.version, SALES)


def test_manual_prices_do_not_change_their_currency():
    quote = draft(free(100))
    with pytest.raises(RefusedError, match="manual prices are in EUR"):
        drafts.save(quote.pk, quote.version, SALES, {"price_list": price_list(currency="USD")})


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda quote: Kit.objects.update(active=False), "fails and cannot be quoted"),
        (lambda quote: Kit.objects.update(c_dyn_n=100), "fails and cannot be quoted"),
        (lambda quote: Kit.objects.all().delete(), "fails and cannot be quoted"),
        (lambda quote: quote.lines.update(manual_price=None), "has no price"),
        (lambda quote: quote.lines.update(tax_pct=None), "Enter the tax rate"),
        (lambda quote: quote.customer.delete(), "Choose a customer"),
        (expire, "has passed"),
    ],
)
def test_what_keeps_a_draft_from_being_issued(sales, spoil, cause):
    quote = draft(product(KIT, price="5", load=2000, stroke=50))
    spoil(quote)
    assert cause in Html(sales.post(f"/desk/quotes/{quote.pk}/issue", {"version": quote.version})).text()
    assert Quote.objects.get().status == "draft"


def test_parts_that_changed_since_pricing_stop_the_issue():
    quote = draft(product(NEEDLES, price="5"))
    EndPiece.objects.update(quantity=2)
    with pytest.raises(RefusedError, match="changed a line's parts"):
        quotes.issue(quote.pk, quote.version, SALES)


def test_a_set_that_needs_approval_is_marked_and_issuing_records_who_confirmed(sales, client):
    quote = draft(product("RSD-6300x22AA", price="5"))
    path = f"/desk/quotes/{quote.pk}/issue"
    assert "Say who confirmed it" in Html(sales.post(path, {"version": quote.version})).text()
    sales.post(path, {"version": quote.version, "approved_by": "PM design office, 1 Dec"})
    event = Event.objects.get(action="approved")
    assert (event.detail, event.user) == ("PM: PM design office, 1 Dec", sales.user)
    assert "Approved by PM design office" in Html(client.get(quote.get_absolute_url())).text()


@pytest.mark.real_pdfs
def test_issuing_sends_the_pdf_with_the_letterhead_and_one_datasheet_per_set(admin_client, outbox):
    logo = io.BytesIO()
    Image.new("RGB", (90, 30), "navy").save(logo, "JPEG")
    letterhead = {"name": "Łódź Guides", "footer": "IBAN 123", "currency": "EUR", "validity_days": 14}
    admin_client.post(
        "/admin/orders/company/add/",
        {**letterhead, "new_logo": SimpleUploadedFile("logo.jpg", logo.getvalue())},
    )
    kit = {"price": "5", "load": 2000, "stroke": 50}
    (mail,) = outbox(lambda: issued(product(KIT, **kit), product(KIT, 2, **kit), product("PA32", price="1")))
    quote = Quote.objects.get()
    name, content, _type = mail.attachments[0]
    assert (name, content) == (f"{quote}.pdf", bytes(quote.document.content))
    assert quote.valid_until == timezone.localdate() + 14 * DAY
    assert len(PdfReader(io.BytesIO(content)).pages[0].images) == 1
    assert "Łódź Guides IBAN 123" in pdf_pages(content)[0]
    assert pdf_text(content).count("Application and requirements") == 1


def test_an_issued_quote_and_its_order_outlive_every_change(client, sales):
    price_list({"RNG-4100": "20", "R4-KRE": "8", "End screw RNG-4": "1"})
    Company.objects.create(pk=1, name="Seller")
    order = ordered(product("RNG-4100x16KRE", 3, load=2000, stroke=50))
    quote_url, order_url = order.quote.get_absolute_url(), order.get_absolute_url()

    def everything():
        files = [
            client.get(url).content
            for url in (f"{quote_url}quote.pdf", f"{order_url}order.pdf", f"{order_url}order.csv")
        ]
        return files, [Html(client.get(url)).text("main") for url in (quote_url, order_url)]

    before = everything()
    assert "Life 30,000 km" in before[1][0]
    Price.objects.update(amount=999)
    Cage.objects.update(c_dyn_n=1)
    Customer.objects.update(address="New Street 2", discount_pct=50)
    Company.objects.update(name="Renamed")
    assert everything() == before
    save(sales, order.quote, {"version": order.quote.version, "valid_until": "2099-01-01", "tax_pct": "0"})
    (
        PriceList.objects.all().delete(),
        Customer.objects.all().delete(),
        Kit.objects.all().delete(),
        Cage.objects.all().delete(),
    )
    assert everything() == before


def test_an_expired_quote_is_accepted_only_after_an_extension_which_is_logged(client, sales):
    quote = issued()
    Quote.objects.update(valid_until=timezone.localdate())
    assert Quote.objects.get().state == "issued"
    expire(quote)
    assert "has expired" in Html(accept(client, quote)).text()
    assert not Order.objects.exists()
    assert str(quote) in Html(sales.get("/desk/quotes/?status=expired")).text("rows")
    sales.post(f"/desk/quotes/{quote.pk}/", {"action": "extend", "until": timezone.localdate() + DAY})
    assert Event.objects.get(action="extended").user == sales.user
    assert "Your order has the number" in Html(accept(client, quote)).text()


def test_an_accepted_quote_never_expires(client):
    order = ordered()
    expire(order.quote)
    assert Quote.objects.get().state == "accepted"
    assert accept(client, order.quote).redirect_chain == [(order.get_absolute_url(), 302)]


def test_a_revision_keeps_the_quoted_prices_and_supersedes_once_issued(client):
    prices = price_list({KIT: "100"})
    old = issued(product(KIT))
    prices.price_set.update(amount=150)
    revision = drafts.revise(old.pk, SALES)
    assert drafts.revise(old.pk, SALES) == revision
    assert (revision.net_total, Quote.objects.get(pk=old.pk).state) == (100, "issued")
    assert client.get(revision.get_absolute_url()).status_code == 404
    new = quotes.issue(revision.pk, revision.version, SALES)
    page = Html(accept(client, old))
    assert str(new) == f"{old}-R2"
    assert "replaced by a newer revision" in page.text()
    assert page.find(href=new.get_absolute_url())
    assert not Order.objects.exists()
    assert drafts.copy(old, SALES).net_total == 150


def test_a_revision_cannot_replace_a_quote_accepted_meanwhile():
    old = issued()
    revision = drafts.revise(old.pk, SALES)
    quotes.accept(old.pk, SALES, **ACCEPTANCE)
    with pytest.raises(RefusedError, match="has accepted"):
        quotes.issue(revision.pk, revision.version, SALES)


def test_declining_is_final_and_tells_sales(client, sales, outbox):
    quote = issued()
    (mail,) = outbox(lambda: client.post(f"{quote.get_absolute_url()}decline", {"reason": "Too dear"}))
    assert (mail.to, "Too dear" in mail.body) == ([sales.user.email], True)
    assert "has been declined" in Html(accept(client, quote)).text()


def test_accepting_needs_the_purchase_order_and_keeps_what_was_typed(client):
    quote = issued()
    page = Html(client.post(f"{quote.get_absolute_url()}accept", {"deliver_to": "other", "street": "Gate 1"}))
    assert "required" in page.text("id_purchase_order_error")
    assert page.text("id_street") == "Gate 1"


@pytest.mark.real_pdfs
def test_80_lines_and_a_long_note_keep_every_line_a_header_on_each_page_and_one_total():
    lines = [
        free("1.00", text=f"Item-{number:03d} " + "with a long description " * (number % 5))
        for number in range(80)
    ]
    quote = issued(
        *lines, note="\n".join(f"Remark-{number:03d} " + "word " * 30 for number in range(90)) + "x" * 500
    )
    pages = pdf_pages(bytes(quote.document.content))
    text = " ".join(pages)
    assert len(pages) > 3
    assert re.findall(r"Item-(\d+)", text) == [f"{number:03d}" for number in range(80)]
    assert len(re.findall("Remark-", text)) == 90
    assert all(str(quote) in page and "Raceway" in page for page in pages)
    assert all("Unit price" in page for page in pages if "Item-" in page)
    assert (text.count("Net total"), text.count("95.20 EUR")) == (1, 1)


@pytest.mark.real_pdfs
def test_without_pango_a_quote_is_frozen_and_rendered_later(client, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(pdf, "unavailable", lambda: "Pango is missing")
        quote = issued(product(KIT, price="5", load=2000, stroke=50))
        assert client.get(f"{quote.get_absolute_url()}quote.pdf").status_code == 503
    Kit.objects.update(c_dyn_n=1)
    assert "11,775 N" in pdf_text(client.get(f"{quote.get_absolute_url()}quote.pdf").content)


@pytest.mark.real_pdfs
def test_the_hosts_fonts_print_what_inter_lacks():
    if pdf.unprintable("ถ"):
        pytest.skip("This host has no Thai font. Install Noto.")
    quote = issued(customer=Customer.objects.create(name="N", email="n@example.com", address="ถนน"))
    page = PdfReader(io.BytesIO(quote.document.content)).pages[0]
    assert any("Thai" in font.get_object()["/BaseFont"] for font in page["/Resources"]["/Font"].values())


def test_characters_without_a_font_are_named_before_issuing(sales):
    quote = draft(free(5, text="Freight \U00018b00 to Łódź"))  # Khitan, which Noto's usual packages lack
    named = Html(sales.get(f"/desk/quotes/{quote.pk}/issue")).text("unprintable")
    assert ("\U00018b00" in named, "Ł" in named) == (True, False)


@pytest.mark.real_pdfs
def test_a_quote_gives_the_governing_life_and_an_older_one_keeps_its_own(client):
    quote = issued(product(NEEDLES, price=1, load="20000", stroke="350"))
    line = quote.lines.get()
    assert "Life 6,900 km, static safety 8.5" in pdf_text(quote.document.content)
    line.sizing = {
        name: value for name, value in line.sizing.items() if not name.startswith(("governing", "shown"))
    }
    line.save()
    assert "Life 11,572 km" in Html(client.get(quote.get_absolute_url())).text()
