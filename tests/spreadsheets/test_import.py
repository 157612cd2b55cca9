import io
from datetime import date
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from openpyxl import load_workbook

from catalog import shipped, snapshot
from catalog.models import Change, FlatCageProfile, Kit, Maker, Rail, ShortStrokeFactor
from catalog.tables import KEPT
from catalog.transfer import importing
from orders.models import OptionSurcharge, OwnArticle, Price, QuantityBreak, TaxRate
from tests.helpers import KIT, Html, check
from tests.orders.support import person, price_list

pytestmark = pytest.mark.django_db

TEXTS = ["0017", "1-10", "=SUM(A1)", "-5", "@x", "'quoted", '"Łódź"; a,b', "1e5", "TRUE"]


@pytest.fixture
def prices():
    created = price_list(dict.fromkeys(TEXTS, "1.355") | {KIT: "1200"}, valid_from=date(2026, 1, 2))
    OptionSurcharge.objects.create(
        price_list=created, maker=Maker.objects.get(code="PM"), option="Q4", percent=Decimal("12.5")
    )
    QuantityBreak.objects.create(price_list=created, from_quantity=1000, discount_pct=Decimal("2.5"))
    ShortStrokeFactor.objects.create(series=FlatCageProfile.objects.first().series, ratio=0.1, factor=0.5)
    TaxRate.objects.create(name="Standard", percent=19)
    created.markup_set.create(series=FlatCageProfile.objects.first().series, percent=35)
    OwnArticle.objects.create(number="0017", name="Freight", amount=25, currency="CHF", service=True)
    return created


def everything(table):
    return list(KEPT[table].objects.order_by("pk").values())


@pytest.mark.parametrize("as_xlsx", [False, True], ids=["csv", "xlsx"])
@pytest.mark.parametrize("table", KEPT)
def test_exporting_and_importing_changes_nothing(prices, table, as_xlsx):
    before, changes = everything(table), Change.objects.count()
    plan, landed = importing.apply(table, importing.export(table, as_xlsx))
    assert (landed, plan.faults, plan.edits, plan.ignored) == (True, [], [], [])
    assert plan.unchanged == len(before) > 0
    assert (everything(table), Change.objects.count()) == (before, changes)


@pytest.mark.parametrize("as_xlsx", [False, True], ids=["csv", "xlsx"])
def test_text_that_looks_like_something_else_comes_back_as_text(prices, as_xlsx):
    content = importing.export("prices", as_xlsx)
    Price.objects.all().delete()
    importing.apply("prices", content)
    assert dict(Price.objects.exclude(part=KIT).values_list("part", "amount")) == dict.fromkeys(
        TEXTS, Decimal("1.355")
    )


def test_no_exported_text_is_a_formula(prices):
    cells = [row[1] for row in load_workbook(io.BytesIO(importing.export("prices", True))).active.rows]
    assert {cell.data_type for cell in cells} == {"s"}
    assert b",'=SUM(A1)," in importing.export("prices")


def test_one_bad_row_changes_nothing(prices):
    before = everything("prices")
    plan, landed = importing.apply("prices", f"part;amount\n{KIT};5\nNEW;6\nBAD;six\n".encode())
    assert not landed
    assert [fault[:2] for fault in plan.faults] == [(4, "amount")]
    assert everything("prices") == before


def test_an_import_keeps_the_rules_of_the_admin_form():
    plan = importing.plan("kits", f"designation;cage_length_mm\n{KIT};500".encode())
    assert "The cage must be shorter than the rail" in str(plan.faults[0])
    plan = importing.plan("rails", b"designation;length_mm\nRNG-4999;999")
    assert str(plan.faults[0]) == "Row 2, column “profile”: A new row needs this column."


def test_an_imported_rating_counts_at_once_and_survives_a_restart():
    life_km = check(snapshot.current(), KIT, load=2000).life_km
    importing.apply("kits", f"designation;c_dyn_n\n{KIT};5000".encode())
    shipped.load()
    assert check(snapshot.current(), KIT, load=2000).life_km < life_km
    assert Kit.objects.get(designation=KIT).provenance == "entered"


def test_the_number_of_queries_does_not_follow_the_rows(prices, django_assert_max_num_queries):
    content = ("part;amount\n" + "".join(f"P{n};{n + 1}\n" for n in range(1000))).encode()
    snapshot.current()  # the parts' names come from it
    with django_assert_max_num_queries(40):
        importing.apply("prices", content)
    assert Price.objects.get(part="P999").amount == 1000


def test_the_commands_export_preview_and_import(prices, tmp_path, capsys):
    call_command("export_table", "prices")
    (file := tmp_path / "prices.csv").write_text(capsys.readouterr().out.replace(",1200,", ",1300,"))
    call_command("import_table", "prices", file, "--dry-run")
    assert f"change List|{KIT}: amount 1200" in capsys.readouterr().out
    assert Price.objects.get(part=KIT).amount == 1200
    call_command("import_table", "prices", file)
    assert "Imported: 0 added, 1 changed" in capsys.readouterr().out
    assert Price.objects.get(part=KIT).amount == 1300
    with pytest.raises(CommandError, match=r"Cannot read .*missing\.csv"):
        call_command("import_table", "prices", tmp_path / "missing.csv")


IMPORT = "/admin/orders/price/import/"


def preview(client, content):
    page = Html(client.post(IMPORT, {"file": SimpleUploadedFile("prices.csv", content.encode())}))
    return page, {
        e["name"]: e["value"] for e in page.find(type="hidden") if e["name"] in ("upload", "digest")
    }


def test_the_admin_previews_old_beside_new_and_then_imports(prices, admin_client):
    page, confirmation = preview(admin_client, f"Artikel;Preis\n{KIT};1.355,90\n<b>NEW</b>;2\n")
    assert "1 to add, 1 to change" in page.text()
    assert "1200 → 1355.9" in page.text("plan")
    assert "<b>NEW</b>" in page.text()
    assert Price.objects.get(part=KIT).amount == 1200
    assert admin_client.post(IMPORT, confirmation).status_code == 302
    assert Price.objects.get(part=KIT).amount == Decimal("1355.9")
    assert Change.objects.first().author == "admin"
    assert "already been imported" in Html(admin_client.post(IMPORT, confirmation)).text()


def test_a_preview_that_is_out_of_date_is_shown_again(prices, admin_client):
    _page, confirmation = preview(admin_client, f"part;amount\n{KIT};5\n")
    Price.objects.filter(part=KIT).update(amount=7)
    assert "changed since the preview" in Html(admin_client.post(IMPORT, confirmation)).text()
    assert Price.objects.get(part=KIT).amount == 7


def test_staff_without_the_permission_neither_export_nor_import(admin_client):
    staff = person("staff", is_staff=True)
    for path in ("export.csv", "export.xlsx", "import/"):
        assert staff.get(f"/admin/catalog/rail/{path}").status_code == 403
        assert admin_client.get(f"/admin/catalog/rail/{path}").status_code == 200
    rows = admin_client.get("/admin/catalog/rail/export.csv").content.splitlines()
    assert len(rows) == Rail.objects.count() + 1
