import secrets
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.contrib.auth.models import Group, User
from django.core.management.base import BaseCommand, CommandError
from django.db import transaction
from django.db.models import Max
from django.utils import timezone

from catalog import snapshot
from catalog.management.base import prepare_database
from catalog.snapshot import Catalogue
from orders.accounts.roles import SALES
from orders.desk import checklist
from orders.lines import items
from orders.lines.items import ItemError, RequestedLine
from orders.management import demo_prices
from orders.models import (
    Company,
    Customer,
    Mail,
    Message,
    OptionSurcharge,
    Price,
    PriceList,
    QuantityBreak,
    Quote,
    QuoteLine,
    TaxRate,
)
from orders.services import Actor, conversation, drafts, enquiries, fulfilment, quotes

LIST_NAME = "DEMO prices (made up)"
LOGIN, BUYER_LOGIN = checklist.DEMO_LOGIN, "demo-customer"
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
        if (
            PriceList.objects.filter(name=LIST_NAME).exists()
            or User.objects.filter(username__in=(LOGIN, BUYER_LOGIN)).exists()
        ):
            self.stdout.write(
                f"The demo is already there. For a new password: raceway changepassword {LOGIN}"
            )
            return
        password = secrets.token_urlsafe(12)
        with transaction.atomic():
            self._add(snapshot.current(), password)
        self.stdout.write(
            f"Demo added. {BUYER_LOGIN} is a customer who gets instant quotes, with the same password.\n"
            "On a fresh site it lets visitors see prices; Company in the admin switches that off.\n"
            f"Login for /desk/, shown only now:\n  user: {LOGIN}\n  password: {password}"
        )

    def _add(self, catalogue: Catalogue, password: str) -> None:
        last_mail = Mail.objects.aggregate(last=Max("id"))["last"] or 0
        # On a site that has prices of its own, the demo's stay with the demo's customers.
        alone = not PriceList.objects.exists()
        Company.objects.get_or_create(
            pk=1,
            defaults={
                "name": "Demo company (made up)",
                "show_prices": alone,
                "instant_limit": 5000 if alone else None,
            },
        )
        price_list = self._prices(catalogue, general=alone)
        tax_rate, _created = TaxRate.objects.get_or_create(
            name=checklist.DEMO_TAX, defaults={"percent": 19, "usual": not TaxRate.objects.exists()}
        )
        user = User.objects.create_user(
            LOGIN, f"{LOGIN}@example.com" if alone else "", password, first_name="Demo sales"
        )
        user.groups.add(Group.objects.get(name=SALES))
        sales = Actor(user.get_full_name(), settings.SITE_URL or "http://127.0.0.1:8000/", user)
        for letter, (stage, lines) in CASES.items():
            customer = Customer.objects.create(
                name="Demo purchasing",
                company=f"Demo customer {letter} (made up)",
                email=f"demo-{letter.lower()}@example.com",
                address="Example Street 1\nExample Town",
                discount_pct=4 if letter == "C" else 0,
                price_list=price_list,
                tax_rate=tax_rate,
                number=f"DEMO-{letter}",
                payment_terms="30 days net",
                incoterm="DAP",
                incoterm_place="Example Town",
            )
            if letter == "C":
                customer.user = User.objects.create_user(BUYER_LOGIN, customer.email, password)
                customer.verified_email = customer.email
                customer.save()
            try:
                wishes = [
                    RequestedLine.from_result(items.resolve(code, given, catalogue), quantity)
                    for code, given, quantity in lines
                ]
            except ItemError:
                continue  # its series is switched off here
            self._case(customer, wishes, stage, sales)
        Mail.objects.filter(pk__gt=last_mail).delete()  # nobody is to get mail about a demo

    def _prices(self, catalogue: Catalogue, general: bool) -> PriceList:
        price_list = PriceList.objects.create(name=LIST_NAME, general=general, demo=True)
        Price.objects.bulk_create(demo_prices.prices(price_list, catalogue))
        OptionSurcharge.objects.bulk_create(demo_prices.surcharges(price_list, catalogue))
        for quantity, discount in ((10, 5), (50, 10)):
            QuantityBreak.objects.create(price_list=price_list, from_quantity=quantity, discount_pct=discount)
        return price_list

    def _case(self, customer: Customer, wishes: list[RequestedLine], stage: str, sales: Actor) -> None:
        visitor = sales._replace(name=customer.name, user=None)
        enquiry = enquiries.submit(customer.contact_fields(), wishes, visitor)
        enquiry.customer = customer
        enquiry.save()
        if stage == "new":
            file = conversation.File("demo-notes.txt", b"Made up for the demo.\n")
            text = "Can you deliver these within six weeks?"
            conversation.write(enquiry, Message.Kind.FROM_CUSTOMER, text, [file], visitor)
            return
        quote = self._with_choices(drafts.start_from_enquiry(enquiry.pk, sales), sales)
        if stage == "draft" or any(quotes.obstacles(quote, list(quote.lines.all()))):
            return
        quotes.issue(quote.pk, quote.version, sales, approved_by="Demo")
        if stage == "accepted":
            order = quotes.accept(
                quote.pk,
                visitor,
                purchase_order="DEMO-1",
                accepted_by=customer.name,
                delivery_address=customer.address,
            )
            fulfilment.confirm(order.pk, sales, dates={1: timezone.localdate() + timedelta(days=28)})
            fulfilment.ship(
                order.pk, sales, quantities={1: 2}, carrier="Demo carrier", tracking_number="DEMO-0001"
            )

    def _with_choices(self, draft: Quote, sales: Actor) -> Quote:
        first = draft.lines.all()[0]
        service = {"free": True, "service": True, "quantity": 1}
        added = [
            QuoteLine(description="Freight", manual_price=40, manual_cost=30, **service),
            QuoteLine(
                description="Inspection report",
                manual_price=90,
                manual_cost=50,
                role=QuoteLine.Role.OPTION,
                **service,
            ),
        ]
        header = {"follow_up": timezone.localdate()}
        return drafts.save(draft.pk, draft.version, sales, header, {first.pk: {"tiers": [20, 50]}}, added)
