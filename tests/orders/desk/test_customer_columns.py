"""Addresses, names, countries and VAT numbers as other programs' lists have them."""

from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError

from orders.desk import customer_import
from orders.models import Customer
from orders.models.base import country_choices
from orders.money import vat
from orders.places import postal
from orders.places.country_names import find_country
from tests.spreadsheets.forms import xlsx

pytestmark = pytest.mark.django_db


def plan_of(cells, **formats):
    cells = {"number": "K-1", "company": "Firm", "email": "a@example.com"} | cells
    return customer_import.plan(xlsx([list(cells), list(cells.values())], **formats))


def planned(cells, **formats):
    plan = plan_of(cells, **formats)
    assert not plan.faults
    return plan.edits[0].customer


def stored(**values):
    Customer.objects.create(**{"number": "K-1", "name": "Ann Lee", "email": "a@example.com"} | values)


@pytest.mark.parametrize(
    ("country", "before", "cells", "after"),
    [
        ("DE", "Mill Road 4\n01067 Dresden", {"postcode": "01069"}, "Mill Road 4\n01069 Dresden"),
        ("", "Mill Road 4, 01067 Dresden", {"city": "Bad Elster"}, "Mill Road 4\n01067 Bad Elster"),
        ("DE", "Mill Road 4\n01067 Dresden", {"street": "Weg 1", "city": ""}, "Weg 1\n01067 Dresden"),
        ("NL", "Hal 2\nDam 1\n1012 JS Amsterdam", {"zip": "1012 AB"}, "Hal 2\nDam 1\n1012 AB Amsterdam"),
        ("US", "1 Elm St\nNew York, NY 10001", {"zip": "10002"}, "1 Elm St\nNew York, NY 10002"),
        ("US", "1 Elm St\nNew York NY 10001", {"zip": "10002"}, "1 Elm St\nNew York, NY 10002"),
        ("US", "1 Elm St\nNew York 10001", {"state": "NY"}, "1 Elm St\nNew York, NY 10001"),
        ("US", "1 Elm St\n10001 New York", {"state": "NY"}, "1 Elm St\nNew York, NY 10001"),
        ("DE", "Weg 1\n01067 Dresden\nSachsen", {"PLZ": "01069"}, "Weg 1\n01069 Dresden\nSachsen"),
        ("GB", "5 High St\nLeeds\nLS1 4AP", {"postcode": "LS2 7HY"}, "5 High St\nLeeds\nLS2 7HY"),
    ],
)
def test_the_parts_of_an_address_that_a_row_lacks_stay(country, before, cells, after):
    stored(address=before, country=country)
    assert planned(cells).address == after


def test_an_address_that_cannot_be_split_is_not_overwritten_by_a_part():
    stored(address="12 Mill St", country="US")
    assert "cannot be split" in plan_of({"zip": "01103"}).faults[0].cause


@pytest.mark.parametrize(
    ("country", "city", "state", "postcode", "place"),
    [
        ("US", "Springfield", "MA", "01103", "Springfield, MA 01103"),
        ("GB", "Leeds", "", "LS1 4AP", "Leeds\nLS1 4AP"),
        ("US", "Cambridge", "", "02138", "Cambridge 02138"),
        ("CA", "Ottawa", "ON", "K1A 0B1", "Ottawa ON K1A 0B1"),
        ("CH", "Bern", "", "3011", "3011 Bern"),
    ],
)
def test_an_address_has_its_countrys_order(country, city, state, postcode, place):
    cells = {"street": "1 Main St", "city": city, "state": state, "zip": postcode, "country": country}
    assert planned(cells).address == f"1 Main St\n{place}"


def test_no_country_loses_a_part_of_an_address():
    parts = {"street": "Street", "postcode": "12345", "city": "City", "state": "State"}
    for country, _name in country_choices():
        address = postal.join(parts, country)
        assert all(part in address for part in parts.values()), country


@pytest.mark.parametrize(
    ("value", "layout", "shown"),
    [
        (1067, "00000", "01067"),
        (1067, r"\D\-00000", "D-01067"),
        (21381234, r"00000\-0000", "02138-1234"),
        (2138, "[<=99999]00000;00000-0000", "02138"),
        (11000, r"000\ 00", "110 00"),
    ],
)
def test_a_postcode_is_what_its_cell_shows(value, layout, shown):
    assert planned({"postcode": value, "city": "Town"}, D2=layout).address == f"{shown} Town"


def test_a_calculated_discount_is_what_its_cell_shows():
    assert planned({"discount": 1 / 12}, D2="0.0%").discount_pct == Decimal("8.3")


@pytest.mark.parametrize(
    "headings", [("Vorname", "Nachname"), ("First name", "Surname"), ("Vorname", "Name")]
)
def test_first_and_last_name_make_the_name(headings):
    assert planned(dict(zip(headings, ("Eva", "Beispiel"), strict=True))).name == "Eva Beispiel"


def test_half_a_name_does_not_replace_a_whole_one():
    stored()
    assert "Give both first and last name" in plan_of({"last name": "Smith"}).faults[0].cause


@pytest.mark.parametrize(
    ("code", "names"),
    [
        ("US", ["United States", "USA", "U.S.", "Vereinigte Staaten"]),
        ("CZ", ["Czech Republic", "Czechia", "Tschechische Republik", "Tschechien"]),
        ("TR", ["Turkey", "Türkiye", "Turkiye", "Türkei"]),
        ("NL", ["The Netherlands", "Holland", "die Niederlande"]),
        ("GB", ["Großbritannien", "GROSSBRITANNIEN", "UK", "England"]),
        ("KR", ["South Korea", "Südkorea"]),
        ("BA", ["Bosnia & Herzegovina", "Bosnia and Herzegovina"]),
    ],
)
def test_a_country_is_known_by_its_common_names(code, names):
    assert [find_country(name) for name in names] == [code] * len(names)
    assert planned({"country": names[0]}).country == code


@pytest.mark.parametrize(
    ("typed", "country", "usual"),
    [
        ("123456783", "GR", "EL123456783"),
        ("GR 123456783", "", "EL123456783"),
        ("53000004605", "MC", "FR53000004605"),
        ("FR53000004605", "MC", "FR53000004605"),
        ("CHE-123.456.788 MWST", "CH", "CHE123456788MWST"),
        ("CHE-123.456.788 VAT", "CH", "CHE123456788MWST"),
    ],
)
def test_a_vat_number_begins_as_its_country_has_it(typed, country, usual):
    assert vat.checked(typed, country) == usual
    assert vat.fits(usual, country)


@pytest.mark.parametrize(
    ("typed", "country", "cause"),
    [
        ("CHE-123.456.788", "CH", "MWST is missing"),
        ("995525828", "NO", "MVA is missing"),
        ("12", "DE", "of the chosen country"),
    ],
)
def test_a_refused_vat_number_is_told_what_it_lacks(typed, country, cause):
    with pytest.raises(ValidationError, match=cause):
        vat.checked(typed, country)
