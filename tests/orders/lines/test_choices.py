"""Tiers, alternatives and options, from the editor to the order."""

from decimal import Decimal

import pytest

from orders.documents import exports
from orders.models import ApiToken, Order, Quote
from orders.services import RefusedError, drafts, quotes
from tests.helpers import KIT, NEEDLES, Html, pdf_text
from tests.orders.support import (
    ACCEPTANCE,
    SALES,
    draft,
    edit,
    form_values,
    free,
    issued,
    price_list,
    product,
)

pytestmark = pytest.mark.django_db


def as_role(line, role):
    line.role = role
    return line


def offer():
    """1: 1 × 100, 2: 10 × 90, 3: 2 × 7 instead; 4: freight 20; 5: an option of 5."""
    price_list({"PA32": 100, "PA40": 7}).quantitybreak_set.create(from_quantity=10, discount_pct=10)
    return (
        product("PA32"),
        as_role(product("PA32", 10), "alternative"),
        as_role(product("PA40", 2), "alternative"),
        free(20),
        free(5, text="Report", role="option"),
    )


def listed(quote):
    return [(str(line), line.quantity, line.role) for line in quote.lines.all()]


def test_typed_tiers_become_lines_with_their_own_breaks(sales):
    breaks = price_list({"PA32": 100}).quantitybreak_set
    breaks.create(from_quantity=10, discount_pct=10)
    breaks.create(from_quantity=50, discount_pct=20)
    edit(sales, quote := draft(), **{"new-product": "PA32", "new-quantity": "1 / 10 / 50"})
    assert [(line.quantity, line.unit_price) for line in quote.lines.all()[1:]] == [
        (1, 100),
        (10, 90),
        (50, 80),
    ]
    assert Quote.objects.get().net_total == 200


@pytest.mark.parametrize("typed", ["1/1", "1/", "1/x", "/".join(map(str, range(1, 10)))])
def test_tiers_that_make_no_sense_are_refused(sales, typed):
    quote = draft()
    response = edit(sales, quote, **{f"line{quote.lines.get().pk}-quantity": typed})
    assert ("Nothing is saved" in Html(response).text(), quote.lines.count()) == (True, 1)


def test_only_firm_lines_add_up_to_a_break():
    price_list({"PA32": 100}).quantitybreak_set.create(from_quantity=10, discount_pct=10)
    lines = [product("PA32", 6) for _line in range(3)]
    quote = draft(*lines[:2], free(1, role="alternative"), as_role(lines[2], "option"))
    assert [line.unit_price for line in quote.lines.all() if line.code] == [100, 100, 100]


@pytest.mark.real_pdfs
def test_the_order_holds_just_what_was_chosen_at_the_frozen_prices(client, sales, outbox):
    quote = issued(*offer())
    quote.price_list.price_set.update(amount=1)
    url = f"{quote.get_absolute_url()}accept"
    mails = outbox(lambda: client.post(url, ACCEPTANCE | {"choice-1": 2, "choice-5": 5}))
    order = Order.objects.get()
    assert ([line.position for line in order.chosen], order.net_total) == ([2, 4, 5], 925)
    letter, page = (
        pdf_text(mails[0].attachments[0].content),
        Html(client.get(order.get_absolute_url())).text(),
    )
    for text in (letter, page, exports.as_csv(order).decode()):
        assert ("PA32" in text, "PA40" in text, "Other quantity" in text) == (True, False, False)
    assert ("1,100.75" in letter, "925.00" in mails[1].body) == (True, True)  # 925 × 1.19
    assert [part.quantity for part in exports.summed_parts(order.quote)] == [10]
    secret = (token := ApiToken(name="ERP")).renew()
    token.save()
    (found,) = client.get("/api/v1/orders", headers={"Authorization": f"Bearer {secret}"}).json()["results"]
    assert (found["net_total"], [line["position"] for line in found["lines"]]) == ("925.00", [2, 4, 5])


@pytest.mark.parametrize("choice", [{}, {"choice-1": [1, 2]}, {"choice-1": 9}, {"choice-1": "x"}])
def test_a_choice_that_is_not_offered_makes_no_order(client, choice):
    page = Html(client.post(f"{issued(*offer()).get_absolute_url()}accept", ACCEPTANCE | choice))
    assert (len(page.find(role="alert")) > 1, page.value("purchase_order")) == (True, "PO-1")
    assert not Order.objects.exists()


def test_nobody_orders_for_a_sum_that_they_have_not_seen(client):
    quote = issued(*offer())
    url, shown = (
        f"{quote.get_absolute_url()}accept",
        Html(client.get(quote.get_absolute_url())).value("total"),
    )
    again = Html(client.post(url, ACCEPTANCE | {"choice-1": 3, "total": shown}))
    assert (shown, "Order for 40.46 EUR" in again.text(), Order.objects.count()) == ("142.80", True, 0)
    client.post(url, ACCEPTANCE | {"choice-1": 3, "total": again.value("total")})
    assert Order.objects.get().net_total == 34


@pytest.mark.real_pdfs
def test_the_letter_sums_the_lines_as_offered():
    text = pdf_text(bytes(issued(*offer()).document.content))
    for words in ("Other quantity of line 1", "Alternative to line 1", "(900.00)", "Net total 120.00 EUR"):
        assert words in text


def test_no_choice_may_be_empty_or_below_zero():
    for lines, cause in (
        ([free(5, role="option")], "must not be optional"),
        ([free(100), free(10, role="alternative"), free(-50)], "could choose lines"),
    ):
        with pytest.raises(RefusedError, match=cause):
            issued(*lines)


def test_removing_a_line_does_not_hand_its_alternatives_to_the_line_above(sales):
    quote = draft(free(1, text="A"), free(2, text="B", role="option"), free(3, text="C", role="alternative"))
    edit(sales, quote, **{f"line{quote.lines.all()[1].pk}-remove": "on"})
    assert listed(quote) == [("A", 1, "firm"), ("C", 1, "option")]


def test_a_line_moves_with_its_alternatives_and_an_alternative_can_come_first(sales):
    quote = draft(free(1, text="A"), free(2, text="B"), free(3, text="C", role="alternative"))
    a, b, c = quote.lines.all()
    for action, order in ((f"up-{b.pk}", "BCA"), (f"up-{c.pk}", "CBA"), (f"down-{a.pk}", "CBA")):
        edit(sales, quote, action=action)
        assert "".join(map(str, quote.lines.all())) == order
    assert [role for *_line, role in listed(quote)] == ["firm", "alternative", "firm"]


def test_a_revision_keeps_the_choices():
    quote = issued(*offer())
    assert listed(drafts.revise(quote.pk, SALES)) == listed(quote)
    assert quotes.accept(quote.pk, SALES, **ACCEPTANCE).net_total == 120


def test_totals_follow_the_typing_and_save_nothing(sales, client):
    quote = draft(free(100, manual_cost=Decimal(60)))
    url, line = f"/desk/quotes/{quote.pk}/", quote.lines.get()
    typed = form_values(Html(sales.get(url))) | {f"line{line.pk}-quantity": "3"}
    assert (
        "300.00 EUR Total with tax 357.00 EUR Margin 120.00 EUR (40 %)"
        in Html(sales.post(f"{url}totals", typed)).text()
    )
    assert "Tax (%)" in Html(sales.post(f"{url}totals", typed | {"tax_pct": "x"})).text("totals")
    assert (Quote.objects.get().net_total, quote.lines.get().quantity) == (100, 1)
    logged_out = client.post(f"{url}totals", typed, headers={"HX-Request": "true"})
    assert ("login has run out" in Html(logged_out).text(), "HX-Redirect" in logged_out) == (True, False)


def test_a_set_is_swapped_through_the_configurator_with_its_tiers(sales):
    first = product(KIT, 1, "50", load="2000", stroke="50")
    quote = draft(first, as_role(product(KIT, 10, "40", load="2000", stroke="50"), "alternative"))
    assert edit(sales, quote, action=f"pick-{first.pk}").url == "/?load=2000&stroke=50"
    page = Html(sales.get("/", {"code": "SHS25V2UU+580L-II", "load": 2000, "stroke": 50}))
    assert (f"Replace line 1 of {quote}" in page.text(), page.value("quantity")) == (True, "2")
    posted = {"product": page.value("product"), "quantity": 2, "replace": first.pk}
    sales.post(f"/desk/quotes/{quote.pk}/put", posted)
    assert [(line.code, line.quantity, line.manual_price) for line in quote.lines.all()] == [
        ("SHS25V2UU+580L-II", 2, None),
        ("SHS25V2UU+580L-II", 20, None),
    ]
    assert "Replace line" not in Html(sales.get("/", {"code": KIT})).text()


def test_a_configured_set_joins_an_open_draft_or_stands_beside_a_line(sales):
    quote = draft(product(KIT), free(1), engineer=sales.user)
    url = f"/desk/quotes/{quote.pk}/put"
    assert Html(sales.get("/", {"code": NEEDLES})).find(formaction=url)
    sales.post(url, {"product": NEEDLES, "beside": quote.lines.first().pk})
    sales.post(url, {"product": "PA32"})
    assert listed(quote) == [
        (KIT, 1, "firm"),
        (NEEDLES, 1, "alternative"),
        ("Freight", 1, "firm"),
        ("PA32", 1, "firm"),
    ]


def test_tiers_follow_their_first_line_in_all_but_the_price(sales):
    price_list({"PA32": 100})
    quote = draft(first := product("PA32"))

    def after(**typed):
        edit(sales, quote, **{f"line{first.pk}-{name}": value for name, value in typed.items()})
        return [(line.quantity, line.unit_price, line.reference, line.tax_pct) for line in quote.lines.all()]

    assert after(quantity="1/10", manual_price="120") == [(1, 120, "", 19), (10, 100, "", 19)]
    assert after(quantity="1/5/10", reference="M7", manual_tax_pct="7") == [
        (1, 120, "M7", 7),
        (5, 100, "M7", 7),
        (10, 100, "M7", 7),
    ]


def test_an_alternative_moves_with_its_tiers(sales):
    quote = draft(
        free(1, text="A"), other := free(2, 4, "B", role="alternative"), free(2, 9, "B", role="alternative")
    )
    edit(sales, quote, action=f"up-{other.pk}")
    assert listed(quote) == [("B", 4, "firm"), ("B", 9, "alternative"), ("A", 1, "alternative")]


def test_a_swap_that_was_left_is_not_offered_any_more(sales):
    quote = draft(line := product(KIT))
    edit(sales, quote, action=f"pick-{line.pk}")
    buttons = Html(sales.get("/", {"code": NEEDLES})).find(tag="button", form="order")
    assert [button.get("name") for button in buttons[:2]] == [None, "replace"]
    sales.get(f"/desk/quotes/{draft().pk}/")
    assert "Replace line" not in Html(sales.get("/", {"code": NEEDLES})).text()


def test_an_old_page_is_told_of_lines_that_are_gone_or_swapped(sales):
    quote = draft(swapped := product(KIT), gone := free(5))
    url = f"/desk/quotes/{quote.pk}/"
    opened = form_values(Html(sales.get(url))) | {f"line{gone.pk}-manual_price": "77"}
    drafts.save(quote.pk, quote.version, SALES, changes={gone.pk: None})
    sales.post(f"{url}put", {"product": NEEDLES, "replace": swapped.pk})
    text = Html(sales.post(url, opened)).text("conflict")
    assert (f"Line 1 is now {NEEDLES}" in text, "Freight has been removed. You had: 1; 77" in text) == (
        True,
        True,
    )
    drafts.discard(quote.pk, SALES)
    assert "has been discarded" in Html(sales.post(url, opened, follow=True)).text()
