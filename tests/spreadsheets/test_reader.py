import io
import zipfile
from datetime import datetime
from decimal import Decimal

import pytest

from catalog.transfer import importing
from catalog.transfer.files import FileError
from orders import parts_list
from orders.models import Price
from tests.helpers import KIT, NEEDLES
from tests.orders.support import price_list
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
        ("part;amount\nA;1,355\nB;2,5\nC;2.5", "Row 2, column “amount”: 1,355 is ambiguous"),
        ("part,amount\nA,12,50", "Row 2: The row has more cells than the header"),
        ("part;amount\nA;$ 12", "“$” does not fit the price list, which is in EUR"),
        ("part;price (USD)\nA;12", "“USD” does not fit the price list"),
        ("part;amount\nA;1.35.90", "not grouped in threes"),
        ("part;amount\nA;-5", "greater than or equal to"),
        ("part;amount\nA;NaN", "Enter a number"),
        ("part;amount\nA;1e999", "too large"),
        ("part;amount\nA;", "must not be empty"),
        ("part;amount\nA;1\na;2", "Row 3, column “part”: “List|a” is already in row 2"),
        ("part;price;Preis\nA;1;2", "Two columns could both be “amount”"),
        ("part;amount\nA;1\nSumme:;1", "Row 3: This row looks like a total"),
        ("part;cost\nA;1", "None of the columns cost is known"),
        ('part;amount\n"A;1\nB;2', "Row 2 has a quotation mark that is not closed"),
        ("A;1\nB;2", "No header row was found"),
        ("", "No header row was found"),
        (b"%PDF-1.7\n\xe2\xe3\xcf\xd3", "neither a CSV nor an XLSX"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "old or password-protected"),
        (b"PK\x03\x04 cut off", "damaged"),
        ("part;amount\nKäfig für Rollen;1".encode("cp850"), "not in UTF-8, UTF-16 or Windows-1252"),
        (xlsx([["part", "amount"], ["A", "=1+1"]]), "formulas without results"),
        (xlsx([["part", "amount"], ["A", "#N/A"]]), "holds the error #N/A"),
        (xlsx([["part", "amount"], [datetime(2026, 10, 1), 1]]), "has turned this into 2026-10-01"),
        (xlsx(PRICES, B2="[$CHF] #,##0.00"), "“CHF” does not fit"),
        (xlsx(PRICES, PRICES), "Several sheets"),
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
