"""tests/releases keeps a database and a backup from each release. They are never changed."""

import base64
import json
import lzma
import sqlite3
import zipfile
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

import pytest
from django.utils import timezone

from tests import databases
from tests.raceway.server import run, run_quickly, scratch_database, serving

RELEASES = sorted(
    path for path in (Path(__file__).parents[1] / "releases").iterdir() if path.name[0].isdigit()
)
# What an upgrade may rewrite: the catalogue's revision, and the record of the shipped rows.
BOOKKEEPING = ("catalog_revision", "catalog_shippedrow")
# Shipped cells that were corrected since. test_shipped.py shows that an admin's own value stays.
CORRECTED = {
    "catalog_cagetype": {"temperature_approval_c"},
    "catalog_endpiece": {"description", "length_mm"},
    "catalog_misprint": {"reading"},
    "catalog_option": {"description"},
    "catalog_seal": {"remark"},
    "catalog_series": {"angular_error_um_per_mm"},
    # The words that the desk's search finds, which now hold the free lines too.
    "orders_order": {"search_text"},
    "orders_quote": {"search_text"},
}


def succeed(folder, *arguments, run=run_quickly, **variables):
    done = run(folder, *arguments, **variables)
    assert done.returncode == 0, done.stderr
    return done.stdout


def tables(backup):
    with zipfile.ZipFile(backup) as archive:
        manifest = json.loads(archive.read("manifest.json"))
        return {
            name: [
                dict(zip(table["columns"], json.loads(line), strict=True))
                for line in archive.read(f"tables/{name}.jsonl").splitlines()
            ]
            for name, table in manifest["tables"].items()
        }


def stored(folder, **variables):
    (path := folder / "now.zip").unlink(missing_ok=True)
    succeed(folder, "backup", path, **variables)
    return tables(path)


def assert_holds(now, then):
    """Later releases may add tables, columns and rows."""
    for name in then.keys() - BOOKKEEPING:
        by_key = {next(iter(row.values())): row for row in now[name]}
        for row in then[name]:
            differing = {
                column for column, value in row.items() if by_key[next(iter(row.values()))][column] != value
            }
            shipped = row.get("provenance") != "entered"
            assert differing <= (CORRECTED.get(name, set()) if shipped else set()), name


def assert_opens(folder, then, **variables):
    with serving(folder, **variables) as server:
        issued = [quote for quote in then["orders_quote"] if quote["status"] != "draft"]
        paths = [
            *(f"/quotes/{quote['token']}/{file}" for quote in issued for file in ("", "quote.pdf")),
            *(
                f"/orders/{order['token']}/{file}"
                for order in then["orders_order"]
                for file in ("", "order.xlsx")
            ),
            *(f"/enquiries/{enquiry['token']}/" for enquiry in then["orders_enquiry"]),
        ]
        assert {server.get(path)[0] for path in paths} == {200}
        frozen = {row["id"]: base64.b64decode(row["content"]) for row in then["orders_document"]}
        for quote in issued:
            assert server.get(f"/quotes/{quote['token']}/quote.pdf")[1] == frozen[quote["document_id"]]
        assert "stop it first" in run_quickly(folder, "restore", "any.zip", "--replace", **variables).stderr
        enquiry = {"name": "N", "email": "n@example.com", "lines": [{"code": "GD-2025", "quantity": 1}]}
        assert server.get("/api/v1/enquiries", json.dumps(enquiry).encode())[0] == 201


@pytest.fixture(scope="module", params=RELEASES, ids=lambda path: path.name)
def release(request):
    return request.param


@pytest.fixture(scope="module")
def upgraded(release, tmp_path_factory):
    """A release's own database, with a mail that it gave up, after `migrate`. Migrating takes seconds."""
    database = (folder := tmp_path_factory.mktemp("upgraded")) / "raceway.sqlite3"
    database.write_bytes(lzma.decompress((release / "raceway.sqlite3.xz").read_bytes()))
    if release == RELEASES[0]:
        with closing(sqlite3.connect(database)) as connection, connection:
            connection.execute(
                "INSERT INTO orders_mail (id, [to], reply_to, subject, body, file_name, attempts, error, "
                "created_at) SELECT 900, '[]', '', 'Your order ' || number, '', '', 100, 'refused', "
                "'2026-01-01' FROM orders_order ORDER BY id LIMIT 1"
            )
    succeed(folder, "migrate", run=run)
    return folder


def test_a_releases_database_opens_whole(release, upgraded):
    assert_holds(stored(upgraded), then := tables(release / "backup.zip"))
    assert_opens(upgraded, then)


@pytest.mark.parametrize("release", RELEASES[:1], indirect=True, ids=lambda path: path.name)
def test_an_upgrade_ties_unsent_mail_to_its_document(upgraded):
    with closing(sqlite3.connect(upgraded / "raceway.sqlite3")) as connection:
        ((order_id,),) = connection.execute("SELECT min(id) FROM orders_order").fetchall()
        linked = connection.execute(
            "SELECT order_id, given_up_at IS NOT NULL FROM orders_mail WHERE id = 900"
        )
        assert linked.fetchall() == [(order_id, 1)]


class Restored(NamedTuple):
    folder: Path
    database: dict
    said: str
    tables: dict  # as they were straight after it


@pytest.fixture(scope="module")
def restored(release, tmp_path_factory):
    """The first release's backup replaces a site in use. The others go into an empty database."""
    folder, replace = tmp_path_factory.mktemp("restored"), []
    with scratch_database() as database:
        if release == RELEASES[0]:
            year, replace = timezone.localdate().year, ["--replace"]
            numbers = f"Q-{year}-00500", f"O-{year + 1}-7"
            succeed(databases.installed(folder), "next_numbers", *numbers, run=run, **database)
        said = succeed(folder, "restore", release / "backup.zip", *replace, run=run, **database)
        yield Restored(folder, database, said, stored(folder, **database))


def test_a_releases_backup_from_sqlite_restores_whole_onto_this_database(release, restored):
    then = tables(release / "backup.zip")
    counted = {row["prefix"]: row["value"] for row in restored.tables["orders_counter"]}
    assert all(counted[row["prefix"]] >= row["value"] for row in then["orders_counter"])
    assert_holds(restored.tables, then if release != RELEASES[0] else then | {"orders_counter": []})
    assert_opens(restored.folder, then, **restored.database)


def rewritten(source, target, change):
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(target, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(name, old.read(name)))
    return target


def test_a_restore_loses_nothing_unless_it_is_told_to_and_succeeds(tmp_path, installed, database):
    good = RELEASES[-1] / "backup.zip"
    succeed(tmp_path, "export_table", "makers", **database)
    before = stored(tmp_path, **database)
    short = rewritten(good, tmp_path / "short.zip", lambda name, data: b"" if "quoteline" in name else data)
    later = rewritten(
        good, tmp_path / "later.zip", lambda name, data: data.replace(b"0003_upkeep", b"9999_x")
    )
    (cut := tmp_path / "cut.zip").write_bytes(good.read_bytes()[:50_000])
    for arguments, cause in (
        ([good], "add --replace"),
        ([short, "--replace"], "rows are missing from orders_quoteline"),
        ([later, "--replace"], "later release"),
        ([cut, "--replace"], "no Raceway backup, or a damaged one"),
    ):
        refused = run_quickly(tmp_path, "restore", *arguments, **database)
        assert (refused.returncode, cause in refused.stderr) == (1, True), refused.stderr
    assert stored(tmp_path, **database) == before
    succeed(tmp_path, "restore", good, "--replace", **database)
    assert stored(tmp_path, **database)["orders_order"]


def test_a_backup_is_private_and_replaces_no_file(tmp_path):
    assert "The database is empty" in run(tmp_path, "backup", tmp_path / "none.zip").stderr
    assert not (tmp_path / "none.zip").exists()
    succeed(databases.installed(tmp_path), "backup", tmp_path)
    (made,) = tmp_path.glob("raceway-*.zip")
    assert made.stat().st_mode & 0o777 == 0o600
    assert "exists" in run(tmp_path, "backup", made).stderr


@pytest.mark.parametrize("release", RELEASES[:1], indirect=True, ids=lambda path: path.name)
def test_no_number_is_given_out_twice_after_a_restore(restored):
    year = timezone.localdate().year
    assert f"Q-{year}-00500" in restored.said
    assert "raceway next_numbers" in restored.said
    refused = run_quickly(restored.folder, "next_numbers", f"O-{year + 1}-6", **restored.database)
    assert "would be given out twice" in refused.stderr


SELL = """
from django.utils import timezone
from orders.services import Actor, conversation, fulfilment, quotes
actor = Actor("test", "http://localhost/")
print([(order.net_total == order.quote.net_total, order.lines.count()) for order in Order.objects.all()])
quote = Quote.objects.filter(status="issued").get()
Quote.objects.filter(pk=quote.pk).update(extended_until=timezone.localdate())
order = quotes.accept(quote.pk, actor, purchase_order="1", accepted_by="B", delivery_address="A")
for step in ("confirmed", "shipped"):
    fulfilment.move(order.pk, step, actor)
conversation.write(order, "customer", "", [conversation.File("a", bytes(range(256)))], actor)
print(Order.objects.get(pk=order.pk).status, order.shipments.count())
"""


@pytest.mark.parametrize("release", RELEASES[:1], indirect=True, ids=lambda path: path.name)
def test_an_open_quote_of_the_first_release_is_sold_and_its_files_are_backed_up(restored):
    folder, database = restored.folder, restored.database
    assert succeed(folder, "shell", "-v0", "--command", SELL, **database) == "[(True, 1)]\nshipped 1\n"
    (file,) = stored(folder, **database)["orders_attachment"]
    assert base64.b64decode(file["content"]) == bytes(range(256))
