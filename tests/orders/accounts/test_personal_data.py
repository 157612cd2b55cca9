import io
import json
import tracemalloc
import zipfile
from datetime import timedelta

import pytest
from django.apps import apps
from django.core.management import call_command
from django.utils import timezone

from orders.accounts import data_export, personal_data
from orders.lines.items import RequestedLine
from orders.models import Company, Customer, Enquiry, Event, Mail, Message, Order, Quote
from orders.services import Actor, RefusedError, conversation, drafts, enquiries, erasure, quotes
from orders.services.conversation import File
from tests.helpers import KIT, Html
from tests.orders.support import ACCEPTANCE, CONTACT, PASSWORD, SALES, draft, issued, resolve

pytestmark = pytest.mark.django_db
URL = "/admin/personal-data/"
PERSON = {"name": "Erasable", "company": "Erasable Ltd", "email": "erasable@example.com"}


def enquired(contact=PERSON, actor=None):
    actor = actor or Actor("", SALES.site_url)
    return enquiries.submit(
        contact | {"message": "Erasable words"},
        [RequestedLine.from_result(resolve("PA32"), 1, "Erasable")],
        actor,
    )


@pytest.fixture
def account(client, sales):
    client.post("/account/sign-up", PERSON | {"password": PASSWORD})
    client.post("/basket/add", {"product": KIT, "reference": "Erasable"})
    client.post("/account/saved", {"product": KIT, "reference": "Erasable"})
    enquiry = enquired()
    conversation.write(enquiry, "customer", "Erasable", [File("../a b.pdf", b"drawing")], SALES)
    conversation.write(enquiry, "internal", "Slow payer", [File("secret", b"secret")], SALES)
    drafts.start_from_enquiry(enquiry.pk, SALES)
    return Customer.objects.get(user__isnull=False)


def tables_naming(word):
    return {
        model.__name__
        for model in apps.get_models()
        if word in str(list(model._base_manager.values())).lower()
    }


def test_erasing_someone_without_a_quote_leaves_no_trace(admin_client, account):
    other = enquired(CONTACT | {"name": "Other"})
    Enquiry.objects.filter(pk=other.pk).update(message="", search_text="")
    other.lines.update(reference="")
    other.mails.update(body="")
    assert {"User", "Customer", "Enquiry", "Mail", "Message", "Quote", "Event"} <= tables_naming("erasable")
    assert "Nothing is erased" in Html(admin_client.post(URL, {"email": PERSON["email"], "erase": ""})).text()
    admin_client.post(URL, {"email": PERSON["email"].upper(), "erase": "", "sure": "on"})
    assert (tables_naming("erasable"), list(Enquiry.objects.all())) == (set(), [other])


def test_issued_documents_stay_whole(admin_client, sales, account):
    enquiry = enquired()
    order = quotes.accept(issued(customer=account, enquiry=enquiry).pk, SALES, **ACCEPTANCE)
    conversation.write(order, "customer", "", [File("po.pdf", b"order")], SALES)
    paths = [f"{order.get_absolute_url()}order.{kind}" for kind in ("pdf", "csv")]
    before = [sales.get(path).content for path in paths]
    erasure.erase_person(PERSON["email"])
    assert ([sales.get(path).content for path in paths], order.messages.count()) == (before, 1)
    assert tables_naming("erasable") <= {"Quote", "Order", "Document", "Event"}
    assert sales.get(enquiry.get_absolute_url()).status_code == 404
    assert "has been erased" in Html(sales.get(f"/desk/enquiries/{enquiry.pk}/")).text()
    with pytest.raises(RefusedError):
        drafts.start_from_enquiry(enquiry.pk, SALES)


def test_an_account_with_a_role_is_not_erased(sales):
    erasure.erase_person(sales.user.email)
    assert sales.get("/desk/").status_code == 200


def unpacked(response):
    with zipfile.ZipFile(io.BytesIO(response.getvalue())) as file:
        return {name: file.read(name) for name in file.namelist()}


def test_the_export_has_their_data_and_files_and_nothing_internal(admin_client, client, account):
    quote, _other = issued(customer=account), issued()
    assert "internal notes (1)" in Html(admin_client.post(URL, {"email": PERSON["email"]})).text("holdings")
    files = unpacked(admin_client.post(URL, {"email": PERSON["email"], "export": ""}))
    data = json.loads(files.pop("data.json"))
    assert sorted(files.values()) == [bytes(quote.document.content), b"drawing"]
    assert [
        len(data[name]) for name in ("accounts", "customer_records", "enquiries", "quotes", "messages")
    ] == [1, 2, 1, 1, 1]
    assert [word for word in ("Slow payer", "password", "md5", CONTACT["email"]) if word in str(data)] == []
    # The account has not proved its address, so it gets nothing that merely went there.
    own = unpacked(client.post("/account/export"))
    assert (list(own), json.loads(own["data.json"])["enquiries"]) == (["data.json"], [])


def test_enquiries_that_led_nowhere_expire_only_once_a_period_is_set():
    idle, discarded, declined, drafted, quoted, won, written = (enquired() for _case in range(7))
    drafts.discard(drafts.start_from_enquiry(discarded.pk, SALES).pk, SALES)
    quotes.decline(issued(enquiry=declined).pk, SALES, "")
    draft(enquiry=drafted)
    issued(enquiry=quoted)
    quotes.accept(issued(enquiry=won).pk, SALES, **ACCEPTANCE)
    then = timezone.now() - timedelta(days=100)
    Enquiry.objects.update(created_at=then)
    Event.objects.update(at=then)
    conversation.write(written, "customer", "Still there", [], SALES)
    recent = enquired()
    call_command("tidy")
    Company.objects.create(pk=1, name="Seller", enquiry_expiry_days=101)
    assert (erasure.expire_enquiries(), Enquiry.objects.count()) == (0, 8)
    Company.objects.update(enquiry_expiry_days=99)
    call_command("tidy")
    assert set(Enquiry.objects.filter(erased=False)) == {drafted, quoted, won, written, recent}
    assert (list(Enquiry.objects.filter(erased=True)), Enquiry.objects.filter(pk=idle.pk).exists()) == (
        [declined],
        False,
    )
    assert (
        Customer.objects.filter(name="Erasable").count(),
        Quote.objects.count(),
        Order.objects.count(),
    ) == (0, 4, 1)


def test_a_predecessors_documents_and_other_customers_mail_are_not_the_persons(sales):
    enquiry = enquired()
    record = drafts.start_from_enquiry(enquiry.pk, SALES).customer
    issued(customer=record, engineer=sales.user)
    Customer.objects.update(email="successor@example.com")
    found = personal_data.of_address("successor@example.com")
    assert (list(found.customers), list(found.enquiries), list(found.issued)) == ([record], [], [])
    assert (Mail.objects.count(), personal_data.of_address(sales.user.email).mails.count()) == (3, 0)


@pytest.mark.parametrize(("entered", "records_left"), [({}, 0), ({"vat_id": "DE136695976"}, 1)])
def test_expiry_takes_a_lapsed_quotes_messages_and_no_record_that_the_desk_has_filled_in(
    entered, records_left
):
    Company.objects.create(pk=1, name="Seller", enquiry_expiry_days=30)
    enquiry = enquired()
    drafts.discard((first := drafts.start_from_enquiry(enquiry.pk, SALES)).pk, SALES)
    conversation.write(issued(customer=first.customer, enquiry=enquiry), "customer", "Hello", [], SALES)
    Customer.objects.update(**{"phone": "", **entered})
    then = timezone.now() - timedelta(days=31)
    for model, name in ((Enquiry, "created_at"), (Event, "at"), (Message, "at"), (Quote, "valid_until")):
        model.objects.update(**{name: then})
    assert (erasure.expire_enquiries(), Enquiry.objects.get().status) == (1, "closed")
    assert [model.objects.count() for model in (Customer, Message, Mail, Quote)] == [records_left, 0, 0, 1]


@pytest.mark.parametrize("stored", ["eva@müller.example", "Eva@xn--mller-kva.example"])
@pytest.mark.parametrize("sought", ["eva@MÜLLER.example", "eva@xn--mller-kva.example"])
def test_a_person_is_found_under_either_spelling_of_their_domain(stored, sought):
    enquired(PERSON | {"email": stored})
    other = enquired(CONTACT | {"email": "eva@muller.example"})
    erasure.erase_person(sought)
    assert list(Enquiry.objects.all()) == [other]


def test_the_export_never_holds_a_whole_attachment_in_memory():
    content = bytes(range(256)) * 36_000  # 9 MB
    for _count in range(3):
        conversation.write(enquired(), "customer", "", [File("model.step", content)], SALES)
    holdings = personal_data.of_address(PERSON["email"])
    tracemalloc.start()
    with data_export.temporary_file(holdings) as stream:
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        with zipfile.ZipFile(stream) as file:
            assert [file.read(name) == content for name in file.namelist()[1:]] == [True] * 3
    assert peak < len(content)


def test_a_long_name_is_cut_so_that_the_export_unpacks(tmp_path):
    name = "图" * 140 + ".pdf"
    conversation.write(enquired(), "customer", "", [File(name, b"drawing")], SALES)
    zipfile.ZipFile(io.BytesIO(data_export.archive(personal_data.of_address(PERSON["email"])))).extractall(
        tmp_path
    )
    (file,) = json.loads((tmp_path / "data.json").read_text())["messages"][0]["files"]
    assert file["name"] == name
    assert file["path"].endswith("图.pdf")
    assert (tmp_path / file["path"]).read_bytes() == b"drawing"
