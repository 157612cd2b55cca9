import secrets
from decimal import Decimal
from typing import Any

from django.conf import settings
from django.contrib.auth.models import Group, User
from django.core.management.base import BaseCommand, CommandError
from django.db import transaction
from django.db.models import Max

from catalog import snapshot
from catalog.management.base import prepare_database
from catalog.models import NORMAL, AccuracyClass, Clearance, HoleOption, Maker, Option, Seal
from catalog.snapshot import Catalogue
from configurator.model.product import Component
from orders import items, priceable
from orders.items import ItemError, Wish
from orders.models import Company, Customer, Mail, OptionSurcharge, Price, PriceList, QuantityBreak, TaxRate
from orders.roles import SALES
from orders.services import Actor, drafts, enquiries, quotes

LIST_NAME = "DEMO prices (made up)"
LOGIN = "demo-sales"
# Per customer: how far the enquiry gets, and its lines.
CASES = {
    "A": (
        "new",
        [
            ("RNG-4100x14KRE-ACC-Q4", {"load": "2000", "stroke": "50", "accuracy": "Q4"}, 4),
            ("GD-2025", {}, 12),
        ],
    ),
    "B": ("draft", [("RSD-6300x22AA", {"load": "1500", "stroke": "150"}, 2)]),
    "C": ("issued", [("N/O-2025x600 HW-15x425 GF", {"load": "20000", "stroke": "350"}, 10)]),
    "D": ("accepted", [("SHS25V2UU+580L-II", {"load": "6000", "stroke": "300"}, 4)]),
}


class Command(BaseCommand):
    help = "Add made-up prices, customers, quotes and a sales login, all marked as demo."

    def handle(self, *args: Any, **options: Any) -> None:
        if settings.PRODUCTION:
            raise CommandError("The demo would use up real document numbers, so production mode refuses it.")
        prepare_database()
        if PriceList.objects.filter(name=LIST_NAME).exists() or User.objects.filter(username=LOGIN).exists():
            self.stdout.write(
                f"The demo is already there. For a new password: raceway changepassword {LOGIN}"
            )
            return
        password = secrets.token_urlsafe(12)
        with transaction.atomic():
            self._add(snapshot.current(), password)
        self.stdout.write(
            f"Demo added. Login for /desk/, shown only now:\n  user: {LOGIN}\n  password: {password}"
        )

    def _add(self, catalogue: Catalogue, password: str) -> None:
        last_mail = Mail.objects.aggregate(last=Max("id"))["last"] or 0
        # On a site that has prices of its own, the demo's stay with the demo's customers.
        alone = not PriceList.objects.exists()
        Company.objects.get_or_create(pk=1, defaults={"name": "Demo company (made up)", "show_prices": alone})
        price_list = self._prices(catalogue, general=alone)
        tax_rate, _created = TaxRate.objects.get_or_create(
            name="DEMO tax", defaults={"percent": 19, "usual": not TaxRate.objects.exists()}
        )
        user = User.objects.create_user(LOGIN, f"{LOGIN}@example.com" if alone else "", password)
        user.groups.add(Group.objects.get(name=SALES))
        sales = Actor(LOGIN, settings.SITE_URL or "http://127.0.0.1:8000/", user)
        for letter, (stage, lines) in CASES.items():
            customer = Customer.objects.create(
                name="Demo purchasing",
                company=f"Demo customer {letter} (made up)",
                email=f"demo-{letter.lower()}@example.com",
                address="Example Street 1\nExample Town",
                discount_pct=4 if letter == "C" else 0,
                price_list=price_list,
                tax_rate=tax_rate,
            )
            try:
                wishes = [
                    Wish.of(items.resolve(code, given, catalogue), quantity)
                    for code, given, quantity in lines
                ]
            except ItemError:
                continue  # its series is switched off here
            self._case(customer, wishes, stage, sales)
        Mail.objects.filter(pk__gt=last_mail).delete()  # nobody is to get mail about a demo

    def _prices(self, catalogue: Catalogue, general: bool) -> PriceList:
        price_list = PriceList.objects.create(name=LIST_NAME, general=general, demo=True)
        Price.objects.bulk_create(
            Price(price_list=price_list, part=part, lead_time_days=28, **_made_up(found.component))
            for part, found in priceable.parts(catalogue).items()
        )
        symbols = {row.code for model in (Option, HoleOption) for row in catalogue.rows(model)}  # type: ignore[attr-defined]
        symbols |= {row.symbol for model in (Seal, Clearance, AccuracyClass) for row in catalogue.rows(model)}  # type: ignore[attr-defined]
        OptionSurcharge.objects.bulk_create(
            OptionSurcharge(price_list=price_list, maker=maker, option=symbol, percent=10)
            for maker in Maker.objects.all()
            for symbol in sorted((symbols | {"Q4", "Q2", "M", "T", "Z"}) - {NORMAL})
        )
        for quantity, discount in ((10, 5), (50, 10)):
            QuantityBreak.objects.create(price_list=price_list, from_quantity=quantity, discount_pct=discount)
        return price_list

    def _case(self, customer: Customer, wishes: list[Wish], stage: str, sales: Actor) -> None:
        visitor = sales._replace(name=customer.name, user=None)
        enquiry = enquiries.submit(customer.contact_fields(), wishes, visitor)
        enquiry.customer = customer
        enquiry.save()
        if stage == "new":
            return
        quote = drafts.start_from_enquiry(enquiry.pk, sales)
        if stage == "draft" or any(quotes.obstacles(quote, list(quote.lines.all()))):
            return
        quotes.issue(quote.pk, quote.version, sales, approved_by="Demo")
        if stage == "accepted":
            quotes.accept(
                quote.pk,
                visitor,
                purchase_order="DEMO-1",
                accepted_by=customer.name,
                delivery_address=customer.address,
            )


def _made_up(component: Component) -> dict[str, Any]:
    """Round figures that nobody can take for real ones."""
    if component.elements:
        return {"amount": Decimal(1), "unit": Price.Unit.ELEMENT}
    if component.length_mm:
        return {"amount": Decimal(100), "unit": Price.Unit.METRE}
    return {"amount": Decimal(10)}
