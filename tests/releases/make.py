"""`python -m tests.releases.make` adds this version's database and backup, of made-up people and prices."""

import lzma
import sqlite3
import tempfile
from contextlib import closing
from importlib.metadata import version
from pathlib import Path

from tests.raceway.server import run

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
User.objects.update(password="!")
"""


def main():
    (target := Path(__file__).with_name(version("raceway"))).mkdir()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for arguments in (["demo"], ["shell", "--command", MORE], ["backup", target / "backup.zip"]):
            done = run(folder, *arguments)
            assert done.returncode == 0, done.stderr
        with closing(sqlite3.connect(folder / "raceway.sqlite3")) as database:
            database.execute("VACUUM INTO ?", [str(folder / "copy")])
        (target / "raceway.sqlite3.xz").write_bytes(lzma.compress((folder / "copy").read_bytes()))


if __name__ == "__main__":
    main()
