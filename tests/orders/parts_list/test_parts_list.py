import csv
import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.utils import translation

from catalog.transfer.files import FileError
from orders import parts_list
from orders.models import BasketLine
from tests.helpers import KIT, NEEDLES, Html
from tests.spreadsheets import costly
from tests.spreadsheets.forms import xlsx

pytestmark = pytest.mark.django_db

MIXED = f"code;qty;load;stroke\n{KIT};2;2 kN;50\n{KIT};1;90 kN;50\nRNG-4101x14KRE-ACC;1;;\nGD-2025;12;;\n"


def rows(content, catalogue):
    return parts_list.check(content.encode(), catalogue).rows


@pytest.mark.parametrize(
    "line", ["{};4", "{}\t4", "{}, 4", "{} 4", "{} x 4", "4x {}", "4 Stk. {}", "4;{}", "4 {}", "{};4 pcs"]
)
@pytest.mark.parametrize("code", [KIT, NEEDLES])
def test_a_pasted_line_needs_no_header(catalogue, line, code):
    assert [(row.code, row.quantity) for row in rows(line.format(code), catalogue)] == [(code, 4)]


@pytest.mark.parametrize("code", ["code", "Order Code", "Bestellbezeichnung", "ARTIKEL"])
@pytest.mark.parametrize("quantity", ["quantity", "Qty", "Menge", "anzahl"])
def test_the_usual_headings_are_known(catalogue, code, quantity):
    assert rows(f"{quantity};{code}\n3;{KIT}", catalogue)[0][1:4] == (KIT, 3, "ok")


def test_a_unit_in_the_heading_counts(catalogue):
    assert rows(f"code;qty;Last (kN)\n{KIT};1;2", catalogue)[0].wish.parameters == {"load": "2000"}
    assert rows(f"code;qty;Last (kN)\n{KIT};1;90", catalogue)[0].status == "fail"


@pytest.mark.parametrize(
    ("cell", "cause"),
    [("0", "from 1 to"), ("2,5", "not a whole number"), ("1.000", "ambiguous"), ("", "must not be empty")],
)
def test_a_bad_quantity_spoils_only_its_row(catalogue, cell, cause):
    bad, good = rows(f"code;qty\n{KIT};{cell}\n{KIT};1", catalogue)
    assert (bad.status, bad.wish, good.status) == ("invalid", None, "ok")
    assert cause in bad.message


def test_a_quantity_under_an_unknown_heading_is_not_taken_for_one(catalogue):
    with pytest.raises(FileError, match="not recognised: Bedarf"):
        rows(f"code;Bedarf\n{KIT};5", catalogue)


def test_the_good_rows_go_into_the_basket(client):
    page = Html(client.post("/parts-list", {"text": MIXED}))
    assert "2 of 4 rows can be ordered" in page.text()
    assert f"Nearest: {KIT}" in page.text()
    client.post("/parts-list/add", {"rows": page.value("rows")})
    assert list(BasketLine.objects.values_list("code", "quantity")) == [(KIT, 2), ("GD-2025", 12)]


def test_an_upload_is_checked_and_a_broken_one_explained(client):
    def upload(content):
        return Html(client.post("/parts-list", {"file": SimpleUploadedFile("list.xlsx", content)})).text()

    assert "1 of 1 rows" in upload(xlsx([["Artikel", "Menge"], [KIT, 2]]))
    assert "The XLSX file is damaged" in upload(b"PK\x03\x04")


def test_the_command_prints_each_row_as_csv(tmp_path, capsys):
    (file := tmp_path / "list.csv").write_text(f"{MIXED}=1+1;1;;\n")
    call_command("check_list", file)
    printed = list(csv.DictReader(io.StringIO(capsys.readouterr().out)))
    assert list(printed[0]) == ["code", "quantity", "status", "message", "reference"]
    assert [row["status"] for row in printed] == ["ok", "fail", "invalid", "ok", "other"]
    assert "Static safety" in printed[1]["message"]
    assert printed[4]["code"] == "'=1+1"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (xlsx([["Artikel"], [KIT, 4]]), "column 2, without a heading"),
        (f"Artikel;\n{KIT};4".encode(), "column 2, without a heading"),
        (f"1. {KIT}\n2. GD-2025".encode(), "look like positions"),
        (f"1;{KIT}\n2;GD-2025\n3;{NEEDLES}".encode(), "look like positions"),
    ],
    ids=["sheet", "text", "numbered", "counting"],
)
def test_a_quantity_is_never_guessed(catalogue, content, cause):
    with pytest.raises(FileError, match=cause):
        parts_list.check(content, catalogue)


def test_a_description_counts_as_the_code_only_without_another(catalogue):
    assert rows(f"Pos;Bezeichnung;Anz.\n1;{KIT};4", catalogue)[0][1:3] == (KIT, 4)
    assert rows(f"Bezeichnung;Artikel;Menge\nAchse;{KIT};4", catalogue)[0][1:3] == (KIT, 4)


def test_a_stray_decimal_point_does_not_shrink_a_german_load(catalogue):
    with translation.override("de"):
        assert (
            "1.200 ist mehrdeutig"
            in rows(f"Artikel;Menge;Last;Hub\n{KIT};2;1.200;12.5", catalogue)[0].message
        )


def test_a_unit_in_the_cells_format_counts(catalogue):
    content = xlsx([["code", "qty", "load"], [KIT, 1, 90]], C2='0.0 "kN"')
    assert parts_list.check(content, catalogue).rows[0].status == "fail"


def test_half_a_set_is_pointed_out(catalogue):
    assert "One set is 2 of this code" in rows("SHS25LC2SS+1000L-II;1", catalogue)[0].message


SHS = "SHS15V2UU+400L"


def outcome(content, catalogue):
    return [(row.code, row.quantity, row.status) for row in rows(content, catalogue)]


@pytest.mark.parametrize(
    "content",
    [
        f"Part Name,Quantity,Note\n{KIT},2,left",
        f"Part Name;Quantity;Note\n{KIT};2;left",
        f"Bauteilname,Menge\n{KIT},2",
        f'"Teil","Qty"\n"{KIT}","2"',
        f"Item,Qty\n{KIT},2",
        f"ITEM NO.,PART NUMBER,DESCRIPTION,QTY.\n1,400-017,{KIT},2",
        f"| Part number | Qty |\n|---|---|\n| {KIT} | 2 |",
        f"# X\n\nA | B\n\nName | Count\n:-- | --:\n[`{KIT}`](https://example.com) | **2**\n\nThe end.",
    ],
)
def test_the_code_column_is_found_by_its_cells(catalogue, content):
    assert outcome(content, catalogue) == [(KIT, 2, "ok")]


def test_a_part_number_column_that_is_passed_over_is_worth_a_word(catalogue):
    assert (
        "column “DESCRIPTION”" in rows(f"PART NUMBER,DESCRIPTION,QTY.\n400-017,{SHS},2", catalogue)[0].message
    )


def test_a_machines_list_is_mostly_not_guides(catalogue):
    lines = ["SHS15V - Carriage,4", f"Linear guide {SHS},2", "M5x12 DIN 912,40", "Belt GT2,2.5", "Total,48"]
    lines += ["RGN-4100x14KRE,1", "MGN12H,2"]
    found = outcome("\n".join(["Part Number,Quantity", *lines]), catalogue)
    assert found[:2] == [("SHS15V", 4, "approval"), (SHS, 2, "ok")]
    assert [status for _code, _count, status in found[2:]] == ["other"] * 3 + ["invalid"] * 2


def test_a_code_in_another_column_is_taken_and_its_place_named(catalogue):
    content = f"Artikel;Text;Hinweis;Menge\n{KIT};;;1\n{KIT};;;1\n400-017;THK {SHS};;2\n400-018;{KIT};{SHS};2"
    *_own, described, twofold = rows(content, catalogue)
    assert (described.code, "column “Text”" in described.message, "“THK”" in described.message) == (
        SHS,
        True,
        True,
    )
    assert (twofold.status, twofold.nearest) == ("invalid", (KIT, SHS))


@pytest.mark.parametrize(
    ("heading", "marks"),
    [
        ("ITEM NO.", ["1", "1.1", "1.2", "1.2.1", "2"]),
        ("#", ["1", "1.1", "1.2", "1.2.1", "2"]),
        ("Pos.", ["1.", "1.1.", "1.2.", "1.2.1.", "2."]),
        ("Level", ["0", "1", "1", "2", "0"]),
        ("Stufe", [".1", "..2", "..2", "...3", ".1"]),
    ],
)
def test_quantities_multiply_down_the_levels(catalogue, heading, marks):
    lines = ["Slide;3", f"{KIT};2", "Head;5", f"{KIT};4", f"{KIT};1"]
    content = "\n".join([f"{heading};Part;Qty", *map(";".join, zip(marks, lines, strict=True))])
    guides = parts_list.check(content.encode(), catalogue).guides
    assert [row.quantity for row in guides] == [6, 60, 1]
    assert "3 × 5 × 4 = 60" in guides[1].message


def test_plain_positions_multiply_nothing_and_an_unreadable_assembly_is_not_taken_for_one(catalogue):
    assert outcome(f"Pos;Part;Qty\n1;Slide;3\n2;{KIT};2\n3.1;{KIT};2", catalogue)[1:] == [(KIT, 2, "ok")] * 2
    assert "assembly in row 2" in rows(f"Pos;Part;Qty\n1;Slide;some\n1.1;{KIT};2", catalogue)[1].message
    sheet = xlsx([["Pos", "Part", "Qty"], [1, "Slide", 3], [1.1, KIT, 2]])
    assert parts_list.check(sheet, catalogue).guides[0].quantity == 6


@pytest.mark.parametrize(
    "content",
    [
        "code;qty\n{};3 Satz",
        "code;qty\n{};3 sets",
        "3 sets {}",
        "code;Menge;ME\n{};3;Satz",
        "code;qty (sets)\n{};3",
    ],
)
def test_sets_are_counted_as_what_the_code_names(catalogue, content):
    assert [rows(content.format(code), catalogue)[0].quantity for code in (KIT, f"{SHS}-II")] == [3, 6]


def test_the_person_chooses_the_columns(client):
    upload = SimpleUploadedFile("list.xlsx", xlsx([["Teil", "Bedarf", "F (kN)"], [KIT, 5, 2]]))
    page = Html(client.post("/parts-list", {"file": upload}))
    assert "not recognised: Bedarf" in page.text("columns")
    values = dict.fromkeys(("unit", "level", "stroke", "reference"), -1) | {
        "code": 0,
        "quantity": 1,
        "load": 2,
    }
    page = Html(client.post("/parts-list", {"content": page.value("content"), **values}))
    client.post("/parts-list/add", {"rows": page.value("rows")})
    assert list(BasketLine.objects.values_list("quantity", "parameters")) == [(5, {"load": "2000"})]


def test_the_command_names_its_columns_and_takes_others(tmp_path, capsys):
    (file := tmp_path / "list.csv").write_text(f"Teil;Bedarf;Ort\n{KIT};5;links\nSchraube;8;")
    call_command("check_list", file, "--quantity-column=2", "--reference-column=3")
    printed, said = capsys.readouterr()
    found = [
        (row["quantity"], row["status"], row["reference"]) for row in csv.DictReader(io.StringIO(printed))
    ]
    assert (found, "code “Teil”" in said) == ([("5", "ok", "links"), ("8", "other", "")], True)


@pytest.mark.parametrize("kind", costly.UPLOADS)
def test_an_upload_that_would_tie_up_a_worker_is_refused(catalogue, kind):
    with pytest.raises(FileError, match=r"too m|larger than"):
        parts_list.check(costly.UPLOADS[kind](), catalogue)


@pytest.mark.parametrize("content", ["- 4x {}", "1. 4x {}", "{} (4 pcs)", "Part\n4x {}", "Part,Qty\n4x {},4"])
def test_a_count_in_the_text_is_never_dropped(catalogue, content):
    assert outcome(content.format(KIT), catalogue) == [(KIT, 4, "ok")]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (f"Part,Qty\n4x {KIT},2", "another count"),
        (f"Part Number,Description,Qty\n{KIT},stainless steel version,4", "“stainless” may be an option"),
        (f"Part Number,Description,Qty\n{SHS},SHS15V2UU+1000L,2", "several products"),
        ("Part Number,Description,Qty\nP-001,Adapter plate SHS25C,4", "may be something else"),
        ("Part,Qty\nKreuzrollenführung Größe 6,2", "seems to be a guide"),
        (f"Pos;Part;Qty\n1;Axis;2\n1.1;Head;3\n1.10.1;{KIT};1", "assembly 1.10 is not in the list"),
    ],
)
def test_a_row_that_leaves_a_doubt_is_not_ordered(catalogue, content, cause):
    row = rows(content, catalogue)[-1]
    assert (row.status, row.wish, cause in row.message) == ("invalid", None, True)


@pytest.mark.parametrize(
    "content",
    [
        "Explosion level;Item;Object description;Qty (CUn);Component unit\n.1;10;Axis;2;PC\n..2;10;{};3;PC",
        "Stufe;Objektkurztext;Menge;ME\n0.1;Achse;2;ST\n..2;{};3;ST",
        "Item,Part Number,QTY\n1,Axis,2\n1:1,{},3",
        "Item,Part Number,Default/QTY.\n1,Axis,2\n1-1,{},3",
        "Part Number,Item Number,Qty\nAxis,1,2\n{},1.1,3",
    ],
)
def test_levels_as_cad_and_erp_programs_write_them(catalogue, content):
    assert outcome(content.format(KIT), catalogue)[-1] == (KIT, 6, "ok")


def test_a_row_without_a_position_is_pointed_out(catalogue):
    assert "no position" in rows(f"ITEM NO.;PART NUMBER;QTY.\n1;Axis;2\n;  {KIT};3", catalogue)[1].message
