"""A person's data as a ZIP file: data.json, the issued PDFs and the attachments.

It has no drafts, costs or internal notes. It is written piece by piece, as it can be larger than the memory.
"""

import io
import json
import tempfile
import zipfile
from collections.abc import Iterable, Iterator
from datetime import datetime
from pathlib import PurePosixPath
from typing import IO, Any

from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db.models import BinaryField, F, Func, Model, QuerySet
from django.utils import timezone
from django.utils.text import get_valid_filename

from orders.accounts.personal_data import Holdings
from orders.documents import pdfs
from orders.models import (
    Address,
    Attachment,
    BasketLine,
    Document,
    Message,
    Person,
    SavedConfiguration,
    Shipment,
)
from orders.models.queries import plain_address
from orders.places import postal

_CONTACT = ("name", "company", "email", "phone", "address", "language")
_ITEM = ("code", "parameters", "quantity", "reference")
_PIECE_BYTES = 2 * 1024 * 1024
# File systems take 255 bytes in a name, and Windows 260 characters in a whole path.
_LONGEST_NAME_BYTES = 120


def temporary_file(holdings: Holdings) -> IO[bytes]:
    """In the data folder, since the system's folder for such files may be memory. Closing removes it."""
    file = tempfile.TemporaryFile(dir=settings.DATA_DIR)  # noqa: SIM115 (the caller closes it)
    _write(holdings, file)
    file.seek(0)
    return file


def archive(holdings: Holdings) -> bytes:
    """The whole file in memory."""
    _write(holdings, buffer := io.BytesIO())
    return buffer.getvalue()


def _write(holdings: Holdings, target: IO[bytes]) -> None:
    with zipfile.ZipFile(target, "w") as file:

        def add(name: str, pieces: Iterable[bytes], compression: int = zipfile.ZIP_STORED) -> None:
            entry = zipfile.ZipInfo(name, timezone.localtime().timetuple()[:6])
            entry.compress_type, entry.external_attr = compression, 0o600 << 16
            with file.open(entry, "w") as member:
                for piece in pieces:
                    member.write(piece)

        add("data.json", (text.encode() for text in _as_json(_sections(holdings))), zipfile.ZIP_DEFLATED)
        for name, pk in _documents(holdings):
            if pk and (content := pdfs.content_of(Document.objects.get(pk=pk))):
                add(f"documents/{name}.pdf", [content])
        for shipment in Shipment.objects.filter(order__in=holdings.orders).iterator(20):
            if content := pdfs.delivery_note(shipment):
                add(f"documents/{shipment}.pdf", [content])
        for attached in Attachment.objects.filter(message__in=_messages(holdings)):
            add(_path_of(attached), _pieces(attached))


def _messages(holdings: Holdings) -> QuerySet[Message]:
    return holdings.messages.exclude(kind=Message.Kind.INTERNAL)


def _documents(holdings: Holdings) -> Iterator[tuple[str, int | None]]:
    for quote in holdings.issued.iterator(20):
        yield str(quote), quote.document_id
    for order in holdings.orders.iterator(20):
        yield str(order), order.document_id
        yield f"{order}-confirmation", order.confirmation_id
        yield from ((str(change), change.document_id) for change in order.changes.all())


def _path_of(attached: Attachment) -> str:
    """A long name is cut before its ending. data.json has it whole."""
    name = get_valid_filename(f"{attached.pk}-{attached}")
    ending = PurePosixPath(name).suffix[:12]
    if len(name.encode()) > _LONGEST_NAME_BYTES:
        name = name.encode()[: _LONGEST_NAME_BYTES - len(ending.encode())].decode(errors="ignore") + ending
    return f"files/{name}"


def _pieces(attached: Attachment) -> Iterator[bytes]:
    row = Attachment.objects.filter(pk=attached.pk)
    for start in range(0, attached.size, _PIECE_BYTES):
        piece = Func(F("content"), start + 1, _PIECE_BYTES, function="SUBSTR", output_field=BinaryField())
        yield bytes(row.values_list(piece, flat=True).first() or b"")


def _as_json(sections: dict[str, Iterable[dict[str, Any]]]) -> Iterator[str]:
    for index, (name, entries) in enumerate(sections.items()):
        yield f'{"," if index else "{"}\n"{name}": ['
        for count, entry in enumerate(entries):
            yield ",\n" if count else "\n"
            yield json.dumps(_in_local_time(entry), cls=DjangoJSONEncoder, indent=1, ensure_ascii=False)
        yield "]"
    yield "\n}\n"


def _in_local_time(entry: dict[str, Any]) -> dict[str, Any]:
    """So that a date is the one that the documents show."""
    return entry | {name: timezone.localtime(at) for name, at in entry.items() if isinstance(at, datetime)}


def _values(row: Model, *names: str) -> dict[str, Any]:
    return {name: getattr(row, name) for name in names}


def _sections(holdings: Holdings) -> dict[str, Iterable[dict[str, Any]]]:
    def rows(found: QuerySet, *names: str) -> Iterator[dict[str, Any]]:
        return found.values(*names).iterator(200)

    terms = ("payment_terms", "incoterm", "incoterm_place", "discount_pct")
    tables: list[QuerySet] = [holdings.users, holdings.customers, holdings.contacts, holdings.enquiries]
    own = {plain_address(email) for table in tables for email in table.values_list("email", flat=True)}
    return {
        "accounts": rows(
            holdings.users, "username", "first_name", "last_name", "email", "date_joined", "last_login"
        ),
        "customer_records": rows(
            holdings.customers, *_CONTACT, "number", "salutation", "country", "vat_id", *terms
        ),
        "contact_of": rows(
            holdings.contacts, *Person.DETAILS, "customer__company", "gets_copies", "sees_all"
        ),
        "addresses": rows(
            Address.objects.filter(customer__in=holdings.customers), "recipient", *postal.FIELDS, "country"
        ),
        "orders_placed_for_others": rows(
            holdings.placed, "number", "created_at", "accepted_by", "orderer_email"
        ),
        "basket": rows(BasketLine.objects.filter(user__in=holdings.users), *_ITEM),
        "saved_configurations": rows(
            SavedConfiguration.objects.filter(user__in=holdings.users),
            "name",
            "code",
            "parameters",
            "saved_at",
        ),
        "enquiries": (
            _values(enquiry, "number", "created_at", "status", *_CONTACT, "message")
            | {"lines": list(enquiry.lines.values(*_ITEM))}
            for enquiry in holdings.enquiries.iterator(20)
        ),
        "quotes": rows(
            holdings.issued, "number", "revision", "issued_at", "status", "buyer", "currency", "net_total"
        ),
        "orders": rows(
            holdings.orders,
            *("number", "created_at", "status", "purchase_order", "accepted_by"),
            *("delivery_address", "net_total"),
        ),
        "messages": (
            _values(message, "at", "author", "text")
            | {
                "about": str(message.about),
                "files": [{"name": file.name, "path": _path_of(file)} for file in message.attachments.all()],
            }
            for message in _messages(holdings).iterator(20)
        ),
        "e_mails": (
            _values(mail, "subject", "sent_at")
            for mail in holdings.mails.iterator(20)
            if own & set(map(plain_address, mail.to))
        ),
    }
