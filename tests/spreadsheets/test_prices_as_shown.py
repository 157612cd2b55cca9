"""Calculated prices, price units, quantity breaks, sheets that are left out, and long texts."""

import io
from decimal import Decimal

import pytest
from django.core.management import call_command
from openpyxl import load_workbook

from catalog.spreadsheets import xlsx_bytes
from catalog.transfer import importing
from orders.models import QuantityBreak
from tests.helpers import Html
from tests.orders.support import price_list, upload
from tests.spreadsheets import costly
from tests.spreadsheets.forms import xlsx

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def one_list(db):
    return price_list()


def one_price(value, layout, formula=True):
    content = xlsx([["part", "amount"], ["SHS25C", value]], B2=layout)
    return costly.altered(
        content,
        "xl/worksheets/sheet1.xml",
        lambda xml: xml.replace("<v>", "<f>C2/0.62</f><v>") if formula else xml,
    )


@pytest.mark.parametrize(
    ("value", "layout", "formula", "amount"),
    [
        (18.81 / 0.62, "0.00", True, "30.34"),
        (18.81 / 0.62, '#,##0.00\\ "€"', False, "30.34"),
        (18.81 / 0.62, "#,##0", True, "30"),
        (22.365, "0.00", True, "22.37"),
        (0.0125, "0.00", False, "0.0125"),
    ],
)
def test_a_calculated_price_is_what_its_cell_shows(value, layout, formula, amount):
    plan = importing.plan("prices", one_price(value, layout, formula))
    assert plan.edits[0].record.amount == Decimal(amount)
    assert bool(plan.conversions) == (float(amount) != value)


@pytest.mark.parametrize("layout", ["General", "0.000000"])
def test_a_price_that_shows_too_many_decimals_is_refused(layout):
    (fault,) = importing.plan("prices", one_price(18.81 / 0.62, layout)).faults
    assert "more than 4 decimals. Let the cell show fewer" in fault.cause


def test_a_calculated_percentage_is_what_its_cell_shows():
    plan = importing.plan("tax_rates", xlsx([["name", "percent"], ["Rate", 1 / 12]], B2="0.0%"))
    assert plan.edits[0].record.percent == Decimal("8.3")


def test_the_admin_and_the_command_say_what_was_rounded(admin_client, tmp_path, capsys):
    content = one_price(18.81 / 0.62, "0.00")
    said = "Row 2, column “amount”: The cell holds 30.3387096774193. It is taken as shown: 30.34."
    page = Html(admin_client.post("/admin/orders/price/import/", {"file": upload("p.xlsx", content)}))
    assert said in page.text("conversions")
    (file := tmp_path / "p.xlsx").write_bytes(content)
    call_command("import_table", "prices", file, "--dry-run")
    assert said in capsys.readouterr().out


@pytest.mark.parametrize(
    ("cell", "amount", "cost", "unit"),
    [
        ("100", "3.1", "2", "piece"),
        ("per 100 pcs", "3.1", "2", "piece"),
        ("1.000", "0.31", "0.2", "piece"),
        ("10 m", "31", "20", "metre"),
        ("Stk", "310", "200", "piece"),
        ("", "310", "200", "piece"),
    ],
)
def test_price_and_cost_are_divided_by_their_price_unit(cell, amount, cost, unit):
    (edit,) = importing.plan("prices", f"Artikel;Preis;EK;Preiseinheit\nC12;310,00;200;{cell}".encode()).edits
    assert edit.record.amount == Decimal(amount)
    assert edit.record.cost == Decimal(cost)
    assert edit.record.unit == unit


@pytest.mark.parametrize(
    ("cell", "cause"), [("0", "whole number"), ("3", "more than 4 decimals"), ("box", "none of")]
)
def test_a_price_unit_that_gives_no_price_is_a_fault(cell, cause):
    (fault,) = importing.plan("prices", f"part;price;price unit\nC12;310;{cell}".encode()).faults
    assert cause in fault.cause


@pytest.mark.parametrize(
    ("rows", "rising"),
    [("100;2", [100]), ("10;8", [50]), ("100;5\n200;4", [200]), ("100;8", []), ("50;1\n100;2", [])],
)
def test_a_break_at_which_the_price_rises_is_imported_with_a_warning(one_list, rows, rising):
    QuantityBreak.objects.create(price_list=one_list, from_quantity=50, discount_pct=5)
    plan, landed = importing.apply("quantity_breaks", f"from_quantity;discount_pct\n{rows}".encode())
    assert landed
    assert [w.cause.partition(":")[0] for w in plan.warnings] == [
        f"The unit price rises at {quantity} pieces" for quantity in rising
    ]


def test_a_dearer_break_that_is_typed_in_gets_the_warning_too(one_list, admin_client):
    QuantityBreak.objects.create(price_list=one_list, from_quantity=50, discount_pct=5)
    values = {"price_list": one_list.pk, "from_quantity": 100, "discount_pct": 2}
    page = admin_client.post("/admin/orders/quantitybreak/add/", values, follow=True)
    assert "the discount falls from 5 to 2 per cent" in page.text


def test_an_import_names_the_sheets_that_it_left():
    plan = importing.plan("prices", xlsx([["part", "amount"], ["A", 1]], [["Item", "EUR"], ["B", 2]], []))
    assert plan.notes == ["Only “Sheet” was read. Left out: Sheet1."]


@pytest.mark.parametrize("text", ["ab" * 40_000, "😀" * 20_000], ids=["letters", "surrogate pairs"])
def test_a_text_too_long_for_a_cell_goes_on_in_another_sheet(text):
    book = load_workbook(io.BytesIO(xlsx_bytes({"notes": [["note"], [text]]})))
    start, mark = book["notes"]["A2"].value.split("[")
    assert mark == "… sheet Continued, row 2]"
    assert start + "".join(row[3] for row in list(book["Continued"].values)[1:]) == text


def test_a_text_that_just_fits_stays_in_its_cell():
    assert load_workbook(io.BytesIO(xlsx_bytes({"notes": [["a" * 32_767]]}))).sheetnames == ["notes"]


def test_the_start_of_a_long_text_is_not_imported_as_the_whole():
    content = xlsx_bytes({"tax_rates": [["name", "percent", "note"], ["A", 19, "a" * 40_000]]})
    assert "too long for one cell" in importing.plan("tax_rates", content).faults[0].cause


@pytest.mark.parametrize("text", ["part;amount\nA;１２,５", "```csv\npart;amount\nA;12,5\n```\n"])
def test_full_width_digits_and_a_fenced_table_are_read(text):
    plan = importing.plan("prices", text.encode())
    assert not plan.faults
    assert [edit.record.amount for edit in plan.edits] == [Decimal("12.5")]
