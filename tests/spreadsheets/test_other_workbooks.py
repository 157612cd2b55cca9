"""XLS, XLSB, ODS and unusual XLSX files."""

from datetime import datetime
from decimal import Decimal

import pytest

from catalog.transfer import importing, other_workbooks
from catalog.transfer.files import FileError, grids
from orders import parts_list
from orders.desk import customer_import
from orders.models import Customer
from tests.helpers import KIT, Html
from tests.orders.support import CONTACT, price_list, upload
from tests.spreadsheets import costly
from tests.spreadsheets.forms import xlsx
from tests.spreadsheets.other_workbooks import ERROR, WRITERS, as_strict, ods, packed, xls

pytestmark = pytest.mark.django_db
each_writer = pytest.mark.parametrize("write", WRITERS.values(), ids=WRITERS)


def faults(plan):
    return "\n".join(map(str, plan.faults))


@each_writer
def test_a_parts_list_is_read_with_its_row_numbers(write, catalogue):
    (row,) = parts_list.check(write([["Title"], [], ["", "code", "qty"], ["", KIT, 2]]), catalogue).rows
    assert row[:4] == (4, KIT, 2, "ok")


@each_writer
def test_prices_are_read_and_the_preview_says_that_formats_are_not(write):
    price_list()
    plan = importing.plan("prices", write([["part", "amount"], ["Käfig", Decimal("1355.9")]]))
    assert [(e.record.part, e.record.amount) for e in plan.edits] == [("Käfig", Decimal("1355.9"))]
    assert "does not tell its cells' formats" in plan.notes[0]


@each_writer
def test_an_error_is_not_taken_for_an_empty_cell(write):
    price_list()
    plan = importing.plan("prices", write([["part", "amount", "cost"], ["A", 5, 4], ["B", 5, ERROR]]))
    assert faults(plan).startswith("Row 3, column “cost”: The cell holds the error #")


def test_a_percentage_is_refused_only_if_it_could_be_a_fraction():
    plan = importing.plan("tax_rates", ods([["name", "percent"], ["A", 0.19], ["B", 19], ["C", 0]]))
    assert faults(plan).startswith("Row 2, column “percent”: This is 0.19 or 19 per cent")
    assert [edit.record.percent for edit in plan.edits] == [19, 0]


def test_a_calculated_price_is_refused_without_its_format():
    price_list()
    plan = importing.plan("prices", xls([["part", "amount"], ["A", 18.81 / 0.62]]))
    assert "does not tell how many the cell shows" in faults(plan)


@pytest.mark.parametrize(
    ("column", "value", "cause"),
    [
        ("postcode", 1067, "zeros before it"),
        ("phone", 351123, "zeros before it"),
        ("number", 17, "zeros before it"),
        ("discount", 0.05, "0.05 or 5 per cent"),
        ("tax rate", 0.19, "0.19 or 19 per cent"),
    ],
)
def test_a_customers_cell_that_depends_on_its_format_is_refused(column, value, cause):
    Customer.objects.create(**CONTACT, number="0017")
    plan = customer_import.plan(xls([["email", "name", column], ["a@example.com", "A", value]]))
    assert cause in faults(plan)


def test_a_date_stays_a_date():
    content = as_strict(xlsx([["name", "valid from"], ["New", datetime(2027, 1, 2)]]))
    assert str(importing.plan("price_lists", content).edits[0].record.valid_from) == "2027-01-02"


def test_a_hidden_sheet_is_named():
    plan = importing.plan("tax_rates", xls([["name", "percent"], ["A", 19]], hidden=["Old"]))
    assert plan.notes[0] == "Only “Sheet” was read. Left out: Old."


def test_a_sheet_on_which_openpyxl_fails_halfway_is_read_to_its_end(catalogue):
    cells = f'<c r="A3" t="inlineStr"><is><t>{KIT}</t></is></c><c r="B3" s="999"><v>7</v></c>'
    report = parts_list.check(costly.rows(f'<row r="3">{cells}</row>'), catalogue)
    assert [row.quantity for row in report.rows] == [1, 7]


def _far_cell(place, row):
    return as_strict(costly.rows(f'<row r="{row}"><c r="{place}{row}"><v>1</v></c></row>'))


def _repeated(rows, columns):
    cell = f'<table:table-cell table:number-columns-repeated="{columns}" office:value-type="float" office:value="1"/>'  # noqa: E501
    return ods([["code"]], f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>')


COSTLY = {
    "the last cell of a sheet": lambda: _far_cell("XFD", 1048576),
    "a far cell that calamine would make room for": lambda: _far_cell("CA", 1048576),
    "a far row": lambda: _far_cell("A", 30000),
    "90 million repeated cells": lambda: _repeated(1_000_000, 90),
    "a far cell in XLS": lambda: xls([["code"], *[[]] * 60000, [""] * 250 + [1]]),
}


@pytest.mark.parametrize("name", COSTLY)
def test_a_small_file_that_asks_for_much_memory_is_refused(name, client):
    page = client.post("/parts-list", {"file": upload("list", COSTLY[name]())})
    assert "too many cells" in Html(page).text()


def test_the_empty_rows_that_libreoffice_pads_a_sheet_with_do_not_count(catalogue):
    padding = (
        '<table:table-row table:number-rows-repeated="1048000">'
        '<table:table-cell table:number-columns-repeated="1024"/></table:table-row>'
    )
    assert len(parts_list.check(ods([["code", "qty"], [KIT, 1]], padding), catalogue).rows) == 1


@pytest.mark.parametrize("name", ["content.xml", "xl/workbook.bin", "xl\\workbook.xml"])
def test_a_zip_bomb_is_refused(name, catalogue):
    with pytest.raises(FileError, match="larger than 12 MB"):
        parts_list.check(packed({name: bytes(13 * 1024**2)}), catalogue)


@each_writer
def test_a_file_that_was_cut_off_is_called_damaged(write):
    content = write([["code", "qty"], [KIT, 1]])
    with pytest.raises(FileError, match="damaged"):
        grids(content[: len(content) // 3])


def test_a_reader_that_aborts_gives_a_message(monkeypatch, tmp_path):
    (program := tmp_path / "killed.py").write_text("import os; os.kill(os.getpid(), 9)")
    monkeypatch.setattr(other_workbooks, "_PROGRAM", program)
    with pytest.raises(FileError, match="too many cells"):
        grids(xls([["code"]]))


def test_the_upload_field_offers_these_files(client):
    assert ".xls,.xlsb,.ods" in client.get("/parts-list").text
