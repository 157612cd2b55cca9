"""What a new site needs before its first quote. Each item is read off the data; the demo's doesn't count."""

from typing import NamedTuple

from django.conf import settings
from django.urls import reverse

from configurator.notation.text import Joined, Text, Words
from orders.accounts import roles
from orders.models import Company, PriceList, TaxRate

DEMO_LOGIN, DEMO_TAX = "demo-sales", "DEMO tax"


class Item(NamedTuple):
    title: Words
    done: bool
    url: str
    advice: Words


def items() -> list[Item]:
    company = Company.get()
    engineers = (
        roles.engineers().exclude(username=DEMO_LOGIN).exclude(email="").exclude(first_name="", last_name="")
    )
    return [
        Item(
            Text("Company"),
            bool(company.name and company.address and company.email),
            reverse("admin:orders_company_changelist"),
            Text("Name, address and the e-mail address that is told of enquiries; also logo and colour."),
        ),
        Item(
            Text("Tax"),
            TaxRate.objects.filter(usual=True).exclude(name=DEMO_TAX).exists(),
            _tax_url(),
            Text("The rate that your quotes usually have."),
        ),
        _prices(company),
        Item(
            Text("Sales engineer"),
            engineers.exists(),
            reverse("setup-engineer"),
            Text("Who answers enquiries, and is named on quotes."),
        ),
        Item(
            Text("Test e-mail"),
            bool(settings.SENDS_MAIL and company.test_mail and company.test_mail.sent_at),
            reverse("setup-mail"),
            Text("Shows that e-mail leaves this server."),
        ),
        *([_second_factor(company)] if settings.PRODUCTION else []),
    ]


def _second_factor(company: Company) -> Item:
    return Item(
        Text("Second factor"),
        company.staff_need_second_factor,
        reverse("admin:orders_company_changelist"),
        Text("Require it of all staff, so that one stolen password does not open your customers' data."),
    )


def _tax_url() -> str:
    """There is only one usual rate, so the demo's is changed into yours."""
    if usual := TaxRate.objects.filter(usual=True).first():
        return reverse("admin:orders_taxrate_change", args=[usual.pk], query={"setup": 1})
    return reverse("admin:orders_taxrate_add", query={"usual": 1, "setup": 1})


def _prices(company: Company) -> Item:
    lists = [found for found in PriceList.objects.filter(demo=False, general=True) if found.valid_today]
    done = any(found.price_set.exists() for found in lists)
    route = "price_changelist" if done else "price_import" if lists else "pricelist_add"
    advice = [Text("Name a price list, then fill in the blank list of all parts and import it.")]
    if company.show_prices:  # the demo switches both on
        advice.append(Text("Visitors see prices."))
    if company.instant_limit:
        advice.append(Text("Instant quotes are on."))
    return Item(
        Text("Prices"),
        done,
        reverse(f"admin:orders_{route}", query=None if done else {"setup": 1}),
        Joined(advice),
    )
