import threading
from decimal import Decimal

from django.contrib.auth.models import Group, User
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connections
from django.test import Client

from catalog import snapshot
from orders.lines import items
from orders.models import Customer, Price, PriceList, QuoteLine
from orders.services import Actor, drafts, quotes
from tests.helpers import Html

SALES = Actor("sales", "http://testserver/")
PASSWORD = "correct horse battery"
ACCEPTANCE = {"purchase_order": "PO-1", "accepted_by": "Buyer", "delivery_address": "Gate 1\nŁódź"}
CONTACT = {"name": "Buyer", "company": "Buyer Ltd", "email": "buyer@example.com"}


def person(name, group=None, **fields):
    user = User.objects.create_user(name, f"{name}@example.com", PASSWORD, **fields)
    if group:
        user.groups.add(Group.objects.get(name=group))
    client = Client()
    client.force_login(user)
    client.user = user
    return client


def price_list(prices=(), name="List", **fields):
    created = PriceList.objects.create(name=name, **fields)
    for part, amount in dict(prices).items():
        amount, unit = amount if isinstance(amount, tuple) else (amount, "piece")
        Price.objects.create(price_list=created, part=part, amount=Decimal(amount), unit=unit)
    return created


def resolve(code, **parameters):
    return items.resolve(code, parameters, snapshot.current())


def product(code, quantity=1, price=None, **parameters):
    line = drafts.line_for(items.RequestedLine.from_result(resolve(code, **parameters), quantity))
    line.manual_price = price and Decimal(price)
    return line


def free(price, quantity=1, text="Freight", **fields):
    return QuoteLine(free=True, description=text, quantity=quantity, manual_price=Decimal(price), **fields)


def draft(*lines, tax=19, customer=None, **fields):
    customer = customer or Customer.objects.create(**CONTACT, address="Old Street 1")
    return drafts.start(lines or [free(100)], SALES, customer, tax_pct=Decimal(tax), **fields)


def issued(*lines, **fields):
    quote = draft(*lines, **fields)
    return quotes.issue(quote.pk, quote.version, SALES)


def ordered(*lines, **fields):
    return quotes.accept(issued(*lines, **fields).pk, SALES, **ACCEPTANCE)


def form_values(page):
    """What a browser would post from the editor as it stands."""
    values = {
        e["name"]: e.get("value", "")
        for e in page.find(tag="input")
        if "name" in e and e.get("type") not in ("checkbox", "radio")
    }
    selected = [e["value"] for e in page.find(tag="option") if "selected" in e]
    return values | dict(zip([e["name"] for e in page.find(tag="select")], selected, strict=False))


def edit(client, quote, **typed):
    """Posts the editor as it stands, with these fields changed."""
    url = f"/desk/quotes/{quote.pk}/"
    return client.post(url, form_values(Html(client.get(url))) | typed)


def upload(name="drawing.pdf", content=b"%PDF"):
    return SimpleUploadedFile(name, content)


def at_once(*tasks):
    """Runs each task in a thread with a connection of its own. Returns what each returned or raised."""
    barrier, outcomes = threading.Barrier(len(tasks)), [None] * len(tasks)

    def run(index):
        barrier.wait()
        try:
            outcomes[index] = tasks[index]()
        except Exception as error:
            outcomes[index] = error
        finally:
            connections.close_all()

    threads = [threading.Thread(target=run, args=[index]) for index in range(len(tasks))]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join(120)
    return outcomes
