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
    assert list(printed[0]) == ["code", "quantity", "status", "message"]
    assert [row["status"] for row in printed] == ["ok", "fail", "invalid", "ok", "invalid"]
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
