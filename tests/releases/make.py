"""`python -m tests.releases.make` adds this version's names, and a database and backup of made-up data."""

import lzma
import sqlite3
import tempfile
from contextlib import closing
from importlib.metadata import version
from pathlib import Path

from tests.raceway.server import run

NAMES = "from tests.releases import names; print(*names.lines(), sep=chr(10))"
MORE = """
from catalog import history
from orders.services import Actor, drafts
with history.by(lambda: "demo"):
    Kit.objects.filter(designation="RNG-4050x6KRE-ACC").update(active=False)
    Kit.objects.order_by("pk").last().delete()
    Translation.objects.create(english="Gate 1, Łódź", german="Tor 1, Łódź")
user = User.objects.create_user("demo-buyer@example.com", "demo-buyer@example.com")
Customer.objects.create(user=user, name="Demo buyer", email=user.email, language="de", discount_pct="2.5")
SavedConfiguration.objects.create(user=user, code="RNG-4100x14KRE-ACC", parameters={"stroke": "12.5"})
BasketLine.objects.create(user=user, code="GD-2025", quantity=12, reference="0017")
drafts.revise(Quote.objects.filter(status="issued").first().pk, Actor("demo", "http://localhost/"))
ApiToken.objects.create(name="Demo", digest="0" * 64, active=False)
import io, datetime, decimal, PIL.Image
from orders.services import price_lists
PIL.Image.new("RGB", (12, 4), "#0a6640").save(logo := io.BytesIO(), "PNG")
Company.objects.update(logo=logo.getvalue(), accent="#0a6640", terms_de="Ab Werk, ß")
own = PriceList.objects.create(name="Own", general=False, falls_back=True, demo=True)
Price.objects.create(price_list=own, part="GD-2025", amount="0.4150", cost="0.2")
price_lists.copy(own, "Own, later", decimal.Decimal(3), datetime.date(2999, 1, 1), True)
Customer.objects.filter(user=user).update(price_list=own, country="AT", vat_id="ATU13585627")
from orders.accounts import second_factor
from orders.services import fulfilment, order_changes
TOTPDevice.objects.create(user=user, name="app", key="00" * 20)
second_factor.renew_recovery_codes(user)
(firm := Customer.objects.get(user=user)).contacts.create(name="Demo design", gets_copies=True)
firm.addresses.create(street="Ring 2", postcode="1010", city="Wien", country="AT")
own.markup_set.create(series=Series.objects.get(code="RNG"), percent=35)
OwnArticle.objects.create(number="DEMO-1", name="Demo freight", amount=25, service=True)
actor = Actor("demo", "http://localhost/")
order = Order.objects.filter(status__in=["received", "confirmed"])[0]
line = order.lines.first()
more = order_changes.Request({line.position: order_changes.LineChange(line.quantity + 2)})
order_changes.change(order.pk, more, actor)
shipment = fulfilment.ship(order.pk, actor, quantities={line.position: 1})
fulfilment.void_shipment(order.pk, shipment.sequence, actor, "Demo")
User.objects.update(password="!")
"""


def main():
    (target := Path(__file__).with_name(version("raceway"))).mkdir()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        names = run(folder, "shell", "-v0", "--command", NAMES, PYTHONPATH=str(target.parents[2]))
        assert names.returncode == 0, names.stderr
        target.with_name(f"names-{target.name}.txt").write_text(names.stdout)
        for arguments in (["demo"], ["shell", "--command", MORE], ["backup", target / "backup.zip"]):
            done = run(folder, *arguments)
            assert done.returncode == 0, done.stderr
        with closing(sqlite3.connect(folder / "raceway.sqlite3")) as database:
            database.execute("VACUUM INTO ?", [str(folder / "copy")])
        (target / "raceway.sqlite3.xz").write_bytes(lzma.compress((folder / "copy").read_bytes()))


if __name__ == "__main__":
    main()
