import re
from decimal import Decimal
from urllib.parse import parse_qs, urlsplit

import pytest
from django.test import Client
from django.utils import translation

from catalog.models import Series
from orders.models import Customer, Enquiry, Mail, Price
from tests.helpers import KIT, Html, check, pdf_text
from tests.orders.support import CONTACT, free, issued, price_list, product

pytestmark = pytest.mark.django_db

SETS = [KIT, "N/O-2025x600 HW-15x425 GF", "SHS25C2UU+640L-II", "LR2055Z"]
MOVING = {
    "stroke": "12.5",
    "rail_distance": "80.5",
    "m1": "2.5",
    "m1_z": "10.5",
    "speed": "6",
    "accel": "2.5",
}


@pytest.fixture
def german():
    return Client(headers={"Accept-Language": "de-DE,de;q=0.9,en;q=0.5"})


def test_the_browsers_language_is_taken_until_one_is_chosen(german):
    assert "Längsführung konfigurieren" in Html(german.get("/")).text()
    back = german.post("/language", {"language": "en", "next": "/?load=2000&stroke=12.5"})
    assert back.url == "/?load=2000&stroke=12.5"
    assert "Configure a linear guide" in Html(german.get("/")).text()


@pytest.mark.parametrize(("load", "meant"), [("1.200", "1200"), ("1,200", "1.2"), ("1.355,5", "1355.5")])
def test_a_typed_number_is_read_in_german_and_linked_without_a_language(german, client, load, meant):
    typed = {"code": KIT, "load": load, "stroke": "12,5"}
    response = german.get("/", typed, headers={"HX-Request": "true"})
    link = response.headers.get("HX-Push-Url") or response.headers["HX-Replace-Url"]
    query = parse_qs(urlsplit(link).query)
    assert (query["stroke"], float(query["load"][0])) == (["12.5"], float(meant))
    reloaded, shared = Html(german.get(link)), Html(client.get(link))
    assert (reloaded.value("stroke"), shared.value("stroke")) == ("12,5", "12.5")
    assert "Hub 12,5 mm" in reloaded.text()
    assert "Stroke 12.5 mm" in shared.text()
    assert float(shared.value("load")) == float(meant)


@pytest.mark.real_pdfs
def test_the_datasheet_speaks_german(german):
    text = pdf_text(german.get("/datasheet.pdf", {"code": KIT, "load": "2000", "stroke": "12.5"}).content)
    for words in ("Datenblatt", "Hub 12,5 mm", "2.000 N", "Tragzahl", "Käfigzwangsführung"):
        assert words in text
    assert "Stroke" not in text


@pytest.mark.parametrize("code", SETS)
def test_coordinates_codes_and_links_are_the_same_in_both_languages(german, client, code):
    def machine_parts(response):
        skipped = ("aria-label", "title", "placeholder", "content", "lang", "data-copied", "value", "class")
        skipped += ("data-label", "data-motion", "aria-valuetext")
        elements = [e for e in Html(response).elements if e["tag"] not in ("button", "option")]
        return [
            {name: str(value).removesuffix("&csv=de") for name, value in e.items() if name not in skipped}
            for e in elements
        ]

    query = {"code": code, **MOVING}
    assert german.get("/", query).status_code == 200
    assert machine_parts(german.get("/", query)) == machine_parts(client.get("/", query))


def test_the_api_is_english_whoever_asks(german, client):
    for query in ({"load": "1.200", "stroke": "12.5"}, {"load": "x"}):
        assert german.get("/api/v1/select", query).json() == client.get("/api/v1/select", query).json()


def test_a_description_without_a_translation_stays_english(german):
    assert "Kompakte Kreuzrollen-Längsführung" in Html(german.get("/catalogue/")).text()
    Series.objects.filter(code="RNG").update(name="Our own name")
    assert "Our own name" in Html(german.get("/catalogue/")).text()


def test_check_messages_follow_the_reader(catalogue):
    result = check(catalogue, KIT, load=90_000)
    with translation.override("de"):
        assert re.match(
            r"Die statische Tragsicherheit 0,\d+ bei 90\.000 N", result.check("static_safety").message
        )


def test_an_enquiry_is_answered_in_its_language(german):
    german.post("/basket/add", {"product": KIT, "quantity": 1})
    german.post("/enquire", {**CONTACT, "key": Html(german.get("/enquire")).value("key")})
    assert Enquiry.objects.get().language == "de"
    assert Mail.objects.get(to=[CONTACT["email"]]).subject.startswith("Ihre Anfrage E-")


@pytest.mark.real_pdfs
def test_a_quote_keeps_its_customers_language(client):
    customer = Customer.objects.create(**CONTACT, language="de")
    quote = issued(product("GD-2025", price="1355.90"), free(10), customer=customer)
    Customer.objects.update(language="en")
    last_day = f"{quote.valid_until.day}. "
    for text in (Html(client.get(quote.get_absolute_url())).text(), pdf_text(bytes(quote.document.content))):
        assert all(words in text for words in ("Angebot", "Befestigungsschraube", "1.355,90", last_day))
    assert "1.365,90" in Mail.objects.get().body


@pytest.mark.parametrize(("typed", "saved"), [("12,5", "12.5"), ("1.200", "1200"), ("1.355,90", "1355.9")])
def test_the_admin_reads_and_shows_german_numbers(german, admin_user, typed, saved):
    created = price_list({KIT: "1.125"})
    german.force_login(admin_user)
    path = f"/admin/orders/price/{Price.objects.get().pk}/change/"
    (field,) = Html(german.get(path)).find(name="amount")
    assert (field["type"], field["value"]) == ("text", "1,1250")
    german.post(path, {"price_list": created.pk, "part": KIT, "amount": typed, "unit": "piece"})
    assert Price.objects.get().amount == Decimal(saved)
