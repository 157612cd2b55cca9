import io

import pytest
from openpyxl import load_workbook

from catalog.models import Fixture, SpringPad
from catalog.transfer.files import FileError
from orders import parts_list
from tests.helpers import KIT, Html
from tests.spreadsheets.forms import xlsx

pytestmark = pytest.mark.django_db
GUIDE = "SHS15V2UU+400L"
FIRST, SECOND = [["Part number", "Quantity"], [GUIDE, 2]], [["Qty", "Type"], [3, KIT]]
SCREWS = [["Part", "Quantity"], ["M3x8 screw", 20]]


def markdown(*tables):
    lines = (row for head, *rows in tables for row in (head, ["---"] * len(head), *rows, []))
    return "\n".join(f"| {' | '.join(map(str, row))} |" if row else "" for row in lines).encode()


def stacked(*tables):
    return "\n\n".join("\n".join(";".join(map(str, row)) for row in table) for table in tables).encode()


def ordered(report):
    return [(line.code, line.quantity) for line in report.wishes]


@pytest.mark.parametrize("write", [xlsx, markdown, stacked])
def test_every_table_with_a_guide_is_read(write, catalogue):
    assert ordered(parts_list.check(write(FIRST, SECOND), catalogue)) == [(GUIDE, 2), (KIT, 3)]


@pytest.mark.parametrize("write", [xlsx, markdown, stacked])
def test_a_table_without_a_guide_is_named(write, catalogue):
    report = parts_list.check(write(SCREWS, SECOND), catalogue)
    assert ordered(report) == [(KIT, 3)]
    assert report.notes[0].endswith("It holds no guide.")


def test_a_row_names_its_sheet(catalogue):
    assert "From the sheet “Sheet1”." in parts_list.check(xlsx(FIRST, SECOND), catalogue).rows[1].message


def test_a_hidden_sheet_is_named_and_not_ordered(catalogue):
    book = load_workbook(io.BytesIO(xlsx(FIRST, SECOND)))
    book["Sheet1"].sheet_state = "hidden"
    book.save(saved := io.BytesIO())
    report = parts_list.check(saved.getvalue(), catalogue)
    assert ordered(report) == [(GUIDE, 2)]
    assert report.notes == ["Left out: Sheet1. The sheet is hidden."]


def test_a_cover_sheet_that_names_a_code_orders_nothing(catalogue):
    report = parts_list.check(xlsx([[KIT]], FIRST), catalogue)
    assert ordered(report) == [(GUIDE, 2)]
    assert "neither a header nor quantities" in report.notes[0]


def test_the_page_names_a_table_that_cannot_be_read(client):
    text = markdown(FIRST, [["code", "Bedarf"], [KIT, 5]]).decode()
    said = "Left out: the table in row 5. No column is headed quantity"
    assert said in Html(client.post("/parts-list", {"text": text})).text("report")


def test_chosen_columns_leave_a_table_with_another_header_alone(catalogue):
    report = parts_list.check(xlsx(FIRST, SECOND), catalogue, {"code": 0, "quantity": 1})
    assert ordered(report) == [(GUIDE, 2), (KIT, 3)]


def test_the_limit_of_rows_holds_for_all_sheets_together(catalogue):
    sheet = [["code", "qty"], *[["GD-2025", 1]] * 1001]
    with pytest.raises(FileError, match="more than 2000 rows"):
        parts_list.check(xlsx(sheet, sheet), catalogue)


def only_row(text, catalogue):
    (row,) = parts_list.check(text.encode(), catalogue).guides
    return row


@pytest.mark.parametrize("layout", ["code;qty;unit\nSHS15V;3;{}", "code;qty\nSHS15V;3 {}"])
@pytest.mark.parametrize(
    ("unit", "pieces"),
    [("pack of 4", 12), ("Packung à 4 Stk.", 12), ("pair", 6), ("Paar", 6), ("dozen", 36), ("each", 3)],
)
def test_a_pack_counts_its_pieces(layout, unit, pieces, catalogue):
    assert only_row(layout.format(unit), catalogue).quantity == pieces


@pytest.mark.parametrize(
    ("text", "pieces"),
    [
        ("code;qty;unit\nSHS15V;3;4er-Pack", 12),
        ("code;qty;unit\nSHS15V;3 pairs;pair", 6),
        ("code;qty (pairs)\nSHS15V;3", 6),
        ("SHS15V 3 pairs", 6),
        ("level;code;qty;unit\n1;Slide;3;pair\n2;SHS15V;2;pcs", 12),
    ],
)
def test_a_unit_counts_once_wherever_it_stands(text, pieces, catalogue):
    assert only_row(text, catalogue).quantity == pieces


@pytest.mark.parametrize(
    ("cells", "cause"), [("3;box", "“box” is not understood"), ("3 pcs;pair", "two different units")]
)
def test_a_doubtful_unit_is_a_fault_of_its_row(cells, cause, catalogue):
    row = only_row(f"code;qty;unit\nSHS15V;{cells}", catalogue)
    assert row.status == "invalid"
    assert cause in row.message


def test_without_any_quantity_a_row_is_one_set(catalogue):
    assert only_row(f"pn,description\n{GUIDE},Guide for X", catalogue)[1:4] == (GUIDE, 1, "ok")


@pytest.mark.parametrize("instance", [":3", "<3>", " v2:3"])
def test_a_cad_programs_instance_number_is_no_part_of_the_code(instance, catalogue):
    assert only_row(f"Part Number,Quantity\n{GUIDE}{instance},2", catalogue)[1:4] == (GUIDE, 2, "ok")


def test_a_category_does_not_make_a_part_a_guide(catalogue):
    text = (
        b"Name,Part Number,Category,Qty\nBall screw,BS-1,Screws & Linear Guides,1\nLinear guide,Q-1,Bought,1"
    )
    assert [row.status for row in parts_list.check(text, catalogue).rows] == ["other", "invalid"]


def test_an_accessory_that_stands_alone_in_its_cell_is_found(catalogue):
    codes = [row.designation for model in (SpringPad, Fixture) for row in catalogue.rows(model)]
    content = "code,quantity\n" + "".join(f"{code},1\n" for code in [*codes, "M3x10", "PA12", "PA66"])
    statuses = [row.status for row in parts_list.check(content.encode(), catalogue).rows]
    assert statuses == ["ok"] * len(codes) + ["other"] * 3
