import io
import re
import zipfile
from datetime import datetime
from decimal import Decimal

import pytest
from django.core.management import call_command
from openpyxl import load_workbook

from catalog.transfer import importing
from catalog.transfer.files import FileError
from orders import parts_list
from orders.models import Price
from tests.helpers import KIT, NEEDLES, Html
from tests.orders.support import price_list
from tests.spreadsheets import costly
from tests.spreadsheets.forms import FORMS, text, xlsx

pytestmark = pytest.mark.django_db

PRICES = [
    ["part", "amount", "lead_time_days"],
    [KIT, Decimal("1355.90"), 14],
    ["Kügelchen, groß", Decimal("0.5"), ""],
    ["0017", Decimal("12000"), 0],
]
PARTS = [
    ["code", "quantity", "load", "stroke", "reference"],
    [KIT, 4, Decimal("1355.9"), Decimal("12.5"), "Tür, außen"],
    [NEEDLES, Decimal("1200"), "", "", "0017"],
    ["RNG-4101x14KRE-ACC", 1, "", "", ""],
]


def imported(content):
    plan, landed = importing.apply("prices", content)
    assert landed, plan.faults
    return {price.part: price.amount for price in Price.objects.all()}


def refusal(content):
    try:
        plan, landed = importing.apply("prices", content)
    except FileError as error:
        return str(error)
    assert not landed
    assert not Price.objects.exists()
    return "\n".join(map(str, plan.faults))


@pytest.fixture(autouse=True)
def one_list(db):
    return price_list()


@pytest.mark.parametrize("form", FORMS)
def test_prices_read_the_same_however_they_were_saved(form):
    imported(FORMS[form](PRICES))
    stored = Price.objects.values_list("part", "amount", "lead_time_days")
    assert set(stored) == {(part, amount, None if days == "" else days) for part, amount, days in PRICES[1:]}


@pytest.mark.parametrize("form", FORMS)
def test_a_parts_list_reads_the_same_however_it_was_saved(form, catalogue):
    kit, needles, wrong = parts_list.check(FORMS[form](PARTS), catalogue).rows
    assert (kit.code, kit.quantity, kit.status, kit.wish.reference) == (KIT, 4, "ok", "Tür, außen")
    assert kit.wish.parameters == {"load": "1355.9", "stroke": "12.5"}
    assert (needles.code, needles.quantity, needles.wish.reference) == (NEEDLES, 1200, "0017")
    assert (wrong.status, wrong.nearest[0]) == ("invalid", KIT)


@pytest.mark.parametrize(
    "cell", ["1.355,90 €", "€ 1.355,90", "€1,355.90", "EUR 1355.9", "1 355,90 EUR", "1355,9 Euro"]
)
@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_currency_signs_are_read(cell, encoding):
    assert imported(f"Artikel;Preis\nA;{cell}\n".encode(encoding)) == {"A": Decimal("1355.9")}


@pytest.mark.parametrize(
    ("content", "amount"),
    [
        ("part;amount\nA;1.355\nB;2,50", "1355"),
        ("part;amount\nA;1.355\nB;2.50", "1.355"),
        ("part;amount\nA;1,355\nB;1.200.000", "1.355"),
        ("part,amount\nA,1.355", "1.355"),
        ("part;Preis (EUR)\nA;12,-", "12"),
        ("part;Preis in €\nA;12", "12"),
    ],
)
def test_the_rest_of_the_file_settles_a_doubtful_number(content, amount):
    assert imported(content.encode())["A"] == Decimal(amount)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("part;amount\nA;1.355", "Row 2, column “amount”: 1.355 is ambiguous"),
        ("part;amount\nA;1,355\nB;2,5\nC;2.5", "both decimal marks: “2,5” in row 3 and “2.5” in row 4"),
        ("part,amount\nA,12,50", "Row 2: The row has more cells than the header"),
        ("part;amount\nA;$ 12", "“$” does not fit the price list, which is in EUR"),
        ("part;price (USD)\nA;12", "“USD” does not fit the price list"),
        ("part;amount\nA;1.35.90", "not grouped in threes"),
        ("part;amount\nA;-5", "greater than or equal to"),
        ("part;amount\nA;NaN", "Enter a number"),
        ("part;amount\nA;1e999", "too large"),
        ("part;amount;lead time\nA;;5", "Enter a price, or a cost"),
        ("part;amount\nA;1\na;2", "Row 3, column “part”: “List|a” is already in row 2"),
        ("part;price;Preis\nA;1;2", "Two columns could both be “amount”"),
        ("part;amount\nA;1\nSumme:;1", "Row 3: This row looks like a total"),
        ("part;worth\nA;1", "None of the columns worth is known"),
        ('part;amount\n"A;1\nB;2', "Row 2 has a quotation mark that is not closed"),
        ("A;1\nB;2", "No header row was found"),
        ("", "No header row was found"),
        (b"%PDF-1.7\n\xe2\xe3\xcf\xd3", "neither a CSV nor an XLSX"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "damaged"),
        (b"PK\x03\x04 cut off", "damaged"),
        ("part;amount\nKäfig für Rollen;1".encode("cp850"), "not in UTF-8, UTF-16 or Windows-1252"),
        (xlsx([["part", "amount"], ["A", "=1+1"]]), "formulas without results"),
        (xlsx([["part", "amount"], ["A", "#N/A"]]), "holds the error #N/A"),
        (xlsx([["part", "amount"], [datetime(2026, 10, 1), 1]]), "has turned this into 2026-10-01"),
        (xlsx(PRICES, B2="[$CHF] #,##0.00"), "“CHF” does not fit"),
        (xlsx(PRICES, PRICES), "several such tables"),
    ],
    ids=lambda value: value if isinstance(value, str) else "bytes",
)
def test_what_is_doubtful_or_broken_is_refused_with_the_cause(content, cause):
    assert cause in refusal(content.encode() if isinstance(content, str) else content)


def test_a_fault_has_the_row_number_that_the_spreadsheet_shows():
    rows = [["Prices"], [], ["part", "amount"], ["A", 1], [], ["B", "ask"]]
    for content in (text(rows).encode(), xlsx(rows)):
        assert refusal(content).startswith("Row 6, column “amount”")


@pytest.mark.parametrize(
    "layout",
    ['#,##0.00\\ "€"', "[$€-407]\\ 0.00", '_-* #,##0.00\\ "€"_-;\\-* #,##0.00', '"$"#,##0.00_)', "General"],
)
def test_a_price_in_a_currency_format_is_read(layout):
    assert imported(xlsx(PRICES, B2=layout))[KIT] == Decimal("1355.9")


def test_large_files_are_refused(catalogue):
    assert "larger than 10 MB" in refusal(b"part;amount\n" + b" " * 10 * 1024**2)
    assert "more than 50000 rows" in refusal(b"part;amount\n" + b"A;1\n" * 50_001)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", bytes(101 * 1024**2))
    assert "larger than 100 MB" in refusal(packed.getvalue())
    assert len(parts_list.check(b"code;qty\n" + b"GD-2025;1\n" * 2000, catalogue).rows) == 2000
    with pytest.raises(FileError, match="more than 2000 rows"):
        parts_list.check(b"code;qty\n" + b"GD-2025;1\n" * 2001, catalogue)


@pytest.mark.parametrize(
    ("value", "layout", "percent"),
    [
        (0.19, "0%", "19"),
        (0.19, "0%_)", "19"),
        (0.07, r"0.0%_);\(0.0%\)", "7"),
        (0.07, '[Blue]0 %" net"', "7"),
        (5, r"0\%", "5"),
        (5, '0.0" %"', "5"),
        (5, "0_%", "5"),
        (5, "0;0%", "5"),
        (19, "[<1]0%;0", "19"),
        (0.19, "[<1]0%;0", "19"),
    ],
)
def test_a_percentage_is_what_its_format_shows(value, layout, percent):
    plan = importing.plan("tax_rates", xlsx([["name", "percent"], ["Rate", value]], B2=layout))
    assert [edit.record.percent for edit in plan.edits] == [Decimal(percent)]


def test_a_formula_that_was_never_calculated_is_refused():
    def with_result(value):
        sheet = xlsx([["part", "amount", "lead_time_days"], ["A", 5, "=2*7"]])
        return costly.altered(
            sheet, "xl/worksheets/sheet1.xml", lambda xml: re.sub(r"<v ?/>|<v></v>", f"<v>{value}</v>", xml)
        )

    assert "formulas without results" in refusal(with_result(0))
    calculated = costly.altered(
        with_result(0), "xl/workbook.xml", lambda xml: xml.replace('fullCalcOnLoad="1"', "")
    )
    assert imported(calculated) == imported(with_result(14)) == {"A": 5}


def test_excels_escaped_line_ends_are_read_as_such(catalogue):
    content = xlsx([["code", "qty", "reference"], [f"{KIT}_x000D_", 1, "left_x000D_\nfront"]])
    assert parts_list.check(content, catalogue).wishes[0].reference == "left front"


@pytest.mark.parametrize(
    ("encoding", "words"),
    [
        ("gbk", ["左侧导轨", "左", "X轴", "导轨 A"]),
        ("cp932", ["ガイド", "右", "X軸", "左側", "ｶﾞｲﾄﾞ"]),
        ("cp949", ["가이드", "좌", "X축"]),
    ],
)
def test_east_asian_code_pages_are_refused(encoding, words):
    for word in words:
        assert "not in UTF-8" in refusal(f"part;amount\n{word};1".encode(encoding)), word


@pytest.mark.parametrize(
    "word", ["Größe", "Maß", "Füße", "„Öl“", "Ø 5 µm", "±0,1 °C", "créé", "Äußere", "GRÖßE", "cœur"]
)
def test_western_text_is_still_read(word):
    assert imported(f"part;amount\n{word};1".encode("cp1252")) == {word: 1}


def test_a_blank_price_list_imports_its_filled_rows(admin_client):
    book = load_workbook(io.BytesIO(admin_client.get("/admin/orders/price/blank.xlsx").content))
    for row in range(2, 22):
        book.active.cell(row, 2, 10)
    book.save(filled := io.BytesIO())
    plan, landed = importing.apply("prices", filled.getvalue())
    assert (landed, plan.added, plan.skipped, plan.warnings) == (True, 20, book.active.max_row - 21, [])


def test_a_price_finds_its_part_in_any_spelling_and_the_rest_is_named(tmp_path, capsys):
    imported(b"part;amount\nSHS25C;70")
    (file := tmp_path / "prices.csv").write_text(
        "part;amount\nSHS 25 C;80\nrng 4100×16 kre;9\nRSD-63OO;55\n4100;1"
    )
    call_command("import_table", "prices", file)
    warned = re.findall(r"Warning: Row (\d).*?: “(.*?)”: (\w+ \w+)", capsys.readouterr().out)
    assert warned == [
        ("3", "RNG-4100x16KRE", "Price its"),
        ("4", "RSD-63OO", "No part"),
        ("5", "4100", "No part"),
    ]
    assert Price.objects.get(part="SHS25C").amount == 80


def test_german_pages_link_to_csv_for_german_excel_and_old_links_stay(admin_client):
    imported(f"part;amount\n{KIT};1355,9".encode())
    german = {"Accept-Language": "de"}
    for page, link in (
        (f"/?code={KIT}", f"/bom.csv?code={KIT}"),
        ("/admin/orders/price/", "/admin/orders/price/export.csv"),
    ):
        marked = f"{link}{'&' if '?' in link else '?'}csv=de"
        assert Html(admin_client.get(page, headers=german)).find(href=marked)
        first_lines = [
            admin_client.get(url, headers=german).content.splitlines()[0] for url in (link, marked)
        ]
        assert first_lines[0].replace(b",", b";") == first_lines[1] != first_lines[0]
    exported = admin_client.get(marked).content
    assert (b";1355,9;" in exported, importing.plan("prices", exported).unchanged) == (True, 1)
