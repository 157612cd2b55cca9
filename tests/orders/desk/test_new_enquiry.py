"""Requests that reach the desk as a mail or a list."""

from email.message import EmailMessage

import pytest

from orders.models import Customer, Enquiry, Message, OwnArticle, Quote
from orders.parts_list import requests
from tests.helpers import KIT, Html
from tests.orders.support import CONTACT, draft, edit, upload

pytestmark = pytest.mark.django_db
LETTER = f"""From: Eva Engineer <eva@firm.example>

Hello,
please quote:
- 4 x {KIT}
- 2 pcs grease gun
We also need 6x PA32 by March.

Eva Engineer
5 High Street | Leeds
"""


def lines():
    return [(line.quantity, line.code or line.description) for line in Enquiry.objects.get().lines.all()]


def saved_mail(html=False):
    mail = EmailMessage()
    mail["From"], mail["Subject"] = "Jürgen Groß <j@firm.example>", "Anfrage"
    mail.set_content(
        f"<p>Bitte</p><p>3 Stück {KIT}</p>" if html else f"Bitte\n3 Stück {KIT}", "html" if html else "plain"
    )
    mail.add_attachment(b"code;qty\nPA32;7\nM4 screw;20\n", "text", "csv", filename="liste.csv")
    return upload("mail.eml", mail.as_bytes())


def test_a_pasted_mail_is_matched_to_its_contact_and_one_click_makes_the_draft(sales, outbox):
    firm = Customer.objects.create(**CONTACT)
    eva = firm.contacts.create(name="Eva", email="Eva@firm.example")
    assert not outbox(lambda: sales.post("/desk/enquiries/new", {"text": LETTER}))
    assert lines() == [(4, KIT), (2, "grease gun"), (6, "PA32")]
    sales.post(f"/desk/enquiries/{Enquiry.objects.get().pk}/", {"action": "quote"})
    quote = Quote.objects.get()
    assert (quote.customer, quote.contact) == (firm, eva)
    assert [line.free for line in quote.lines.all()] == [False, True, False]


@pytest.mark.parametrize("html", [False, True])
def test_a_saved_mail_is_read_with_the_list_that_it_carries(sales, html):
    sales.post("/desk/enquiries/new", {"attachments": saved_mail(html)})
    assert lines() == [(3, KIT), (7, "PA32"), (20, "M4 screw")]
    assert Enquiry.objects.values_list("name", "email").get() == ("Jürgen Groß", "j@firm.example")
    assert [file.name for file in Message.objects.get().attachments.all()] == ["mail.eml", "liste.csv"]


def test_a_competitors_code_is_replaced_and_the_desk_is_told(sales):
    sales.post("/desk/enquiries/new", {"text": "2x HGH25CA2R1000Z0C", "name": "Caller"})
    ((quantity, code),) = lines()
    assert quantity == 2
    assert code.startswith("SHS25")
    assert "is replaced by" in Message.objects.get(kind="internal").text


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.msg", b"x", "save it as .eml"),
        ("a.eml", b"\xff\x00", "as an e-mail"),
        ("a.csv", b"PA32", "Enter who"),
    ],
)
def test_what_cannot_be_read_is_refused_and_the_text_stays(sales, name, content, cause):
    answer = sales.post("/desk/enquiries/new", {"text": "Typed", "attachments": upload(name, content)})
    assert cause in Html(answer).text()
    assert b"Typed" in answer.content
    assert not Enquiry.objects.exists()


def test_a_double_click_enters_one_enquiry(sales):
    answers = [sales.post("/desk/enquiries/new", {"text": LETTER, "key": "k"}) for _click in range(2)]
    assert [answer.url for answer in answers] == [f"/desk/enquiries/{Enquiry.objects.get().pk}/"] * 2


def test_a_list_pasted_into_a_draft_finds_codes_and_own_articles(sales):
    OwnArticle.objects.create(number="FR-1", name="Freight", amount=25, cost=20, service=True)
    quote = draft()
    edit(sales, quote, action="add", **{"pasted-text": "3x PA32\nFR-1\n2x Bracket"})
    assert [(line.quantity, line.code, line.unit_price) for line in quote.lines.all()][1:] == [
        (3, "PA32", None),
        (1, "FR-1", 25),
        (2, "", None),
    ]


def test_a_lists_row_of_units_and_its_total_are_no_lines(sales):
    content = b"code,quantity,remark\n,pcs,\nPA32,6,urgent\nGrease,2,\nTotal,8,\n"
    sales.post("/desk/enquiries/new", {"name": "Caller", "attachments": upload("list.csv", content)})
    assert lines() == [(6, "PA32"), (2, "Grease")]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Pos. 5: Schmierfett 400 g, 3 Stück", [(3, "Schmierfett 400 g")]),
        (f"Pos. 5: {KIT}  1.000 Stück", [(1000, KIT)]),
        ("Pos 6 Montageanleitung", [(1, "Montageanleitung")]),
        ("ZZ3/100-Z14-P5-N 10 Stück", [(10, "ZZ3/100-Z14-P5-N")]),
        (f"Please quote 4 {KIT}.", [(4, KIT)]),
        (f"1. {KIT}\n   Qty: 8", [(8, KIT)]),
        ("We would also need SHS25V2UU+580L-II, 6 off.", [(6, "SHS25V2UU+580L-II")]),
        ("3 sets of SHS25V2UU+580L-II", [(6, "SHS25V2UU+580L-II")]),
        (f"2 pcs {KIT} and 3 pcs PA32", [(2, KIT), (3, "PA32")]),
        ("- Flat bar 40 x 20 mm, 2 pcs", [(2, "Flat bar 40 x 20 mm")]),
        ("We use 200 pcs a year.\n5 High Street", []),
    ],
)
def test_a_quantity_is_found_wherever_it_stands(catalogue, text, expected):
    found = requests.in_letter(text, catalogue)
    assert [(line.quantity, line.code or line.description) for line in found.lines] == expected
    assert found.remarks == []


@pytest.mark.parametrize("text", [f"Von der {KIT} brauchen wir acht.", f"je 5 Stück PA32 und {KIT}"])
def test_a_quantity_that_is_not_found_is_pointed_out(catalogue, text):
    assert requests.in_letter(text, catalogue).remarks == [f"No quantity was found for {KIT}. Check it."]


def test_a_german_mail_makes_a_german_enquiry(sales):
    sales.post("/desk/enquiries/new", {"name": "Caller", "text": "Bitte ein Angebot für 2 Stück PA32."})
    assert Enquiry.objects.get().language == "de"
