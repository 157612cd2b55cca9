"""Makers that come in by a workbook alone."""

import re

import pytest
from django.urls import reverse

from catalog import snapshot
from catalog.models import Series
from catalog.transfer import series_import
from orders.models import Enquiry, OptionSurcharge
from orders.pricing import priceable
from orders.services import quotes
from tests.catalog import made_up
from tests.helpers import Html, check, choose, codes, figures, pdf_text, reasons, status
from tests.orders.support import CONTACT, SALES, draft, price_list, product, upload
from tests.workbooks import Workbook

pytestmark = pytest.mark.django_db

OTHERS = re.compile(r"\b(PM|THK|IKO|HIWIN|INA|GD|QZ|LaCS|UU|RNG|SHS)\b")


def imported(book):
    plan, landed = series_import.run(book.content, lambda plan: True)
    assert landed, list(map(str, plan.faults))
    return snapshot.current()


def in_manual(step):
    """What the step sets as code, in its order."""
    return re.findall(
        "`([^`]+)`", re.search(rf"## {step}\..*?(?=\n##|\n\|)|## {step}\..*", made_up.MANUAL, re.DOTALL)[0]
    )


def test_the_manual_can_be_followed(admin_client):
    url = next(
        link["href"]
        for link in Html(admin_client.get(reverse("admin:catalog_series_changelist"))).find(tag="a")
        if link["href"].endswith("/workbook/")
    )
    (nearest,) = in_manual(1)
    link = re.search(rf'href="([^"]+)">{nearest}<', admin_client.get(url).content.decode())[1]
    book = made_up.fill_in_as_the_manual_says(Workbook(admin_client.get(link).content))

    preview = Html(admin_client.post(url, {"file": upload("XR.xlsx", book.content)}))
    (sample,) = in_manual(3)
    assert sample in preview.text("samples"), preview.text("plan")
    assert "Number of rollers per cage" in preview.text("samples")
    assert "Status Fits" in preview.text("example")
    assert not Series.objects.filter(code="XR").exists()

    admin_client.post(url, {name: preview.value(name) for name in ("upload", "digest")})
    *given, code = in_manual(4)
    query = dict(zip(("load", "stroke", "accuracy", "options", "series"), given, strict=True))
    first = admin_client.get("/api/v1/select", query).json()["results"][0]
    assert (first["code"], first["status"], first["edition"]) == (code, "ok", "Acme 2026")

    catalogue, (part, *options) = snapshot.current(), in_manual(5)[:3]
    assert part in priceable.parts(catalogue)
    assert {option for maker, option in priceable.options(catalogue) if maker.code == "ACME"} == set(options)


@pytest.mark.real_pdfs
@pytest.mark.parametrize(
    ("book", "query", "code", "prices", "net"),
    [
        (
            made_up.cage_guide,
            {"load": 500, "stroke": 50, "series": "XR"},
            "XR3/100-Z14-P5",
            {"XR3/100": 100},
            110,
        ),
        (
            made_up.profile_rail,
            {"load": 4000, "stroke": 700, "series": "NR"},
            "WAGON-F/1000.2-G2-DUO",
            {"WAGON-F": 50, "NS23": (100, "metre")},
            440,
        ),
    ],
)
def test_a_made_up_maker_is_sold_without_a_word_of_another(client, book, query, code, prices, net):
    catalogue, query = imported(book()), query | {"accuracy": "Q4"}
    assert codes(choose(catalogue, **query))[0] == code
    series = catalogue.series[query["series"]]
    listed = price_list(prices)
    OptionSurcharge.objects.bulk_create(
        OptionSurcharge(price_list=listed, maker=series.maker, option=symbol, percent=10)
        for symbol in ("P5", "G2")
    )
    query["code"] = code
    page = Html(client.get("/", query))
    client.post(reverse("basket-add"), {"product": page.value("product")})
    client.post(reverse("enquire"), CONTACT)
    quote = draft(product(code, **{k: v for k, v in query.items() if k != "code"}))
    quote = quotes.issue(quote.pk, quote.version, SALES)
    assert (Enquiry.objects.get().lines.get().code, quote.status, quote.net_total) == (code, "issued", net)

    texts = [
        page.text("set"),
        pdf_text(bytes(quote.document.content)),
        pdf_text(client.get("/datasheet.pdf", query).content),
        pdf_text(client.get("/datasheet.pdf", query, headers={"Accept-Language": "de"}).content),
    ]
    assert all(series.edition in text for text in texts)
    texts += [client.get(route, query).content.decode() for route in ("/api/v1/check", "/bom.csv")]
    assert [OTHERS.findall(text) for text in texts] == [[]] * len(texts)
    assert (
        client.get("/drawing.dxf", query).status_code == client.get("/model.step", query).status_code == 200
    )


def test_no_limit_of_another_maker_holds_for_it():
    catalogue = imported(made_up.cage_guide())
    result = check(catalogue, "XR3/150-Z20-N", load=500, stroke=50)
    facts = figures(result.product.documents.facts(result.application))
    assert "Length tolerance" not in facts
    assert result.static_safety == pytest.approx(20 * 500 * 0.75 / 500)
    assert (result.analysis.preload_pct, result.analysis.set_screw_torque_ncm) == (4, None)
    assert result.check("stroke").source == "† this project's rule"
    assert (
        "not made with UHV"
        in reasons(choose(catalogue, load=500, stroke=50, series="XR", options="UHV"))["XR"]
    )
    assert (
        "not made in grade Q2"
        in reasons(choose(catalogue, load=500, stroke=50, series="XR", accuracy="Q2"))["XR"]
    )


def test_what_is_not_printed_is_unknown_and_never_passes_unchecked():
    catalogue = imported(made_up.profile_rail())
    plain = check(catalogue, "wagon f/1000.2 duo blk", load=4000, stroke=500)
    assert (plain.code, plain.status, plain.product.mass_g) == ("WAGON-F/1000.2-BLK-DUO", "ok", None)
    on_one_rail = check(catalogue, "WAGON-F/1000.2", load=4000, stroke=500, mx=20)
    assert status(on_one_rail, "rating") == "approval"
    assert (
        status(check(catalogue, plain.code, load=4000, stroke=500, parallelism=5), "parallelism")
        == "approval"
    )
    too_long = check(catalogue, "WAGON-F/3000.2-DUO", load=4000, stroke=500)
    assert (too_long.status, too_long.product.documents.bom(too_long.application)[0].specified) == (
        "approval",
        True,
    )
