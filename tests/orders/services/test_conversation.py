import pytest

from orders.lines.items import RequestedLine
from orders.models import Attachment, Enquiry, Message, Order
from orders.services import RefusedError, conversation, enquiries, quotes
from orders.services.conversation import MB, File
from tests.helpers import Html
from tests.orders.support import ACCEPTANCE, CONTACT, SALES, draft, issued, ordered, resolve, upload

pytestmark = pytest.mark.django_db


def enquired():
    return enquiries.submit(CONTACT, [RequestedLine.from_result(resolve("PA32"), 1)], SALES)


def at_desk(document):
    return conversation.desk_path(document)


@pytest.mark.parametrize("make", [enquired, issued, ordered])
def test_both_sides_write_and_internal_notes_stay_internal(client, sales, outbox, make):
    document = make()
    url = document.get_absolute_url()
    (to_sales,) = outbox(
        lambda: client.post(f"{url}messages", {"text": "<b>Change</b>", "attachments": upload()})
    )
    assert (to_sales.to, "drawing.pdf" in to_sales.body) == ([sales.user.email], True)
    assert str(document) in Html(
        sales.get(f"{at_desk(document).rsplit('/', 2)[0].removesuffix('/enquiries')}/?due=1")
    ).text("rows")
    note = {"action": "note", "text": "Slow payer", "attachments": upload("secret.txt")}
    assert outbox(lambda: sales.post(at_desk(document), note)) == []
    assert type(document).objects.get().unanswered
    (answer,) = outbox(lambda: sales.post(at_desk(document), {"action": "message", "text": "Gladly"}))
    assert (answer.to, "Gladly" in answer.body, type(document).objects.get().unanswered) == (
        [CONTACT["email"]],
        True,
        False,
    )
    theirs, ours = Html(client.get(url)).text(), Html(sales.get(at_desk(document))).text("messages")
    words = ("<b>Change</b>", "Gladly", "Slow payer", "secret.txt", "engineer")
    assert [word in theirs for word in words] == [True, True, False, False, False]
    assert all(word in ours for word in words)
    files = Attachment.objects.all()
    assert [client.get(f"{url}files/{file.pk}").status_code for file in files] == [200, 404]
    assert [sales.get(f"/desk/files/{file.pk}").content for file in files] == [b"%PDF"] * 2


def test_a_link_opens_only_its_own_documents_messages(client, sales):
    quote = issued(enquiry=(enquiry := enquired()))
    file = conversation.write(quote, "customer", "Our budget", [File("a", b"a")], SALES).attachments.get()
    order = quotes.accept(quote.pk, SALES, **ACCEPTANCE)
    for document, sees in ((enquiry, False), (issued(), False), (order, True)):
        url = document.get_absolute_url()
        assert ("Our budget" in Html(client.get(url)).text()) == sees
        assert client.get(f"{url}files/{file.pk}").status_code == (200 if sees else 404)
    assert "Our budget" in Html(sales.get(at_desk(enquiry))).text("messages")


def test_a_file_is_only_ever_a_download(client):
    url = enquired().get_absolute_url()
    client.post(f"{url}messages", {"attachments": upload("Maß; x=1.html", b"<script>1</script>")})
    headers = client.get(f"{url}files/{Attachment.objects.get().pk}").headers
    assert headers["Content-Disposition"] == "attachment; filename*=utf-8''Ma%C3%9F%3B%20x%3D1.html"
    assert (headers["Content-Type"], headers["X-Content-Type-Options"]) == (
        "application/octet-stream",
        "nosniff",
    )


@pytest.mark.parametrize(
    ("sizes", "cause"), [([1] * 6, "too many"), ([6 * MB] * 2, "too large"), ([0], "is empty")]
)
def test_files_beyond_the_limits_are_refused_and_the_text_stays(client, sizes, cause):
    posted = {"text": "See these", "attachments": [upload(content=b"x" * size) for size in sizes]}
    text = Html(client.post(f"{enquired().get_absolute_url()}messages", posted)).text("messages")
    assert (cause in text, "See these" in text, Message.objects.count()) == (True, True, 0)


def test_a_customer_who_has_filled_a_document_leaves_the_desk_its_room():
    enquiry, file = enquired(), File("a", b"a")
    conversation.write(enquiry, "customer", "", [file] * conversation.FILES_PER_DOCUMENT, SALES)
    with pytest.raises(RefusedError, match="at most 20 files"):
        conversation.write(enquiry, "customer", "", [file], SALES)
    assert conversation.write(enquiry, "sales", "", [file], SALES).attachments.count() == 1


def test_a_draft_mails_no_link():
    with pytest.raises(RefusedError, match="only internal notes"):
        conversation.write(draft(), "sales", "Hello", [], SALES)


def test_files_come_with_an_enquiry_and_with_an_order(client):
    client.post("/basket/add", {"product": "PA32"})
    assert "Choose the files again" in Html(client.post("/enquire", {"attachments": upload()})).text()
    client.post("/enquire", CONTACT | {"attachments": upload()})
    client.post(f"{issued().get_absolute_url()}accept", ACCEPTANCE | {"attachments": upload("po.pdf")})
    assert [(file.message.about, file.name) for file in Attachment.objects.all()] == [
        (Enquiry.objects.get(), "drawing.pdf"),
        (Order.objects.get(), "po.pdf"),
    ]
