"""A request as it reaches the desk: a pasted mail, a saved one, or a parts list."""

import email.policy
import re
from collections.abc import Iterator
from contextlib import suppress
from email.message import EmailMessage
from email.parser import BytesParser
from email.utils import parseaddr
from functools import reduce
from html import unescape
from typing import NamedTuple, cast

from django.core.exceptions import ValidationError
from django.db.models import Q
from django.utils.translation import gettext as _

from catalog.snapshot import Catalogue
from catalog.transfer.files import FileError
from orders.accounts import roles
from orders.forms.base import Email, Line
from orders.models import Company, Customer, Person, queries
from orders.parts_list import requests
from orders.parts_list.requests import Request
from orders.services import customers
from orders.services.conversation import File

_LISTS = (".csv", ".tsv", ".xlsx", ".xls", ".xlsb", ".ods")
_MOST_LISTS = 3
_FROM = re.compile(r"^[>\s*]{0,8}(?:From|Von)\*?:\*?[ \t]*(.{3,300})$", re.MULTILINE)
_ADDRESS = re.compile(r"[\w.+'-]{1,64}@[\w-]{1,63}(?:\.[\w-]{1,63}){1,5}")
# What follows one of these in a mail is an earlier one, which it answers.
_EARLIER = re.compile(r"^(?:On .{5,200} wrote:|Am .{5,200} schrieb.{0,200}:)\s*$", re.MULTILINE)


class Incoming(NamedTuple):
    text: str
    request: Request
    name: str = ""
    email: str = ""
    files: tuple[File, ...] = ()


def from_text(text: str, catalogue: Catalogue, sender: str = "") -> Incoming:
    """Raises FileError, as do the others. `sender` is the From header. A colleague's is passed over."""
    text = text.replace("\0", "")
    own = _own_addresses()
    senders = (found for found in _senders(sender, text) if queries.plain_address(found[1]) not in own)
    name, address = next(senders, ("", ""))
    newest = _EARLIER.split(text, 1)[0][: requests.LONGEST_TEXT]
    return Incoming(text.strip(), requests.in_letter(newest, catalogue), name, address)


def from_file(file: File, catalogue: Catalogue) -> Incoming:
    if file.name.lower().endswith(".msg"):
        raise FileError(_("Outlook's .msg files cannot be read. Paste the mail's text, or save it as .eml."))
    if not file.name.lower().endswith(".eml"):
        return Incoming("", requests.in_file(file.content, catalogue), files=(file,))
    try:
        sender, text, attached = _opened(file.content)
    except (ValueError, LookupError, AttributeError, TypeError, RecursionError) as error:
        raise FileError(_("This file cannot be read as an e-mail.")) from error
    found = from_text(text, catalogue, sender)
    request = found.request
    for each in [each for each in attached if each.name.lower().endswith(_LISTS)][:_MOST_LISTS]:
        try:
            request = request.joined(requests.in_file(each.content, catalogue))
        except FileError as error:
            request.remarks.append(f"{each.name}: {error}")
    return found._replace(request=request, files=(file, *attached))


def joined(several: list[Incoming]) -> Incoming:
    sender = next((each for each in several if each.email), several[0])
    request = reduce(Request.joined, (each.request for each in several))
    text, files = (
        "\n\n".join(each.text for each in several if each.text),
        (f for each in several for f in each.files),
    )
    return Incoming(text, request, sender.name, sender.email, tuple(files))


def _opened(content: bytes) -> tuple[str, str, list[File]]:
    """Its sender, its subject and text, and its attachments. Of one that forwards another, the other's."""
    mail = BytesParser(policy=email.policy.default).parsebytes(content)
    forwarded = [
        part.get_content() for part in mail.iter_attachments() if part.get_content_type() == "message/rfc822"
    ]
    mail = forwarded[0] if forwarded else mail
    if not mail.keys():
        raise ValueError("no headers")
    body = mail.get_body(("plain", "html"))
    text = _text_of(cast(EmailMessage, body)) if body else ""
    attached = [
        File(Line().to_python(name.replace("\0", "").replace("\\", "/").rpartition("/")[2])[-150:], data)
        for part in mail.walk()
        if (name := part.get_filename()) and isinstance(data := part.get_payload(decode=True), bytes) and data
        if not part["Content-ID"] or part.get_content_maintype() != "image"  # a signature's logo
    ]
    return str(mail["From"] or ""), "\n\n".join(filter(None, [str(mail["Subject"] or ""), text])), attached


def _text_of(body: EmailMessage) -> str:
    try:
        text = str(body.get_content())
    except LookupError:  # a character set that Python does not know
        text = cast(bytes, body.get_payload(decode=True)).decode("cp1252", "replace")
    text = text[: 5 * requests.LONGEST_TEXT].encode(errors="replace").decode()
    if body.get_content_subtype() != "html":
        return text
    text = " ".join(text.rpartition("</head>")[2].split())
    text = re.sub(r"(?i)</p> ?(?=</t[dh]>)", "", text)
    text = re.sub(r"(?i)<br ?/?>|</(?:p|div|tr|li|h\d)>", "\n", re.sub(r"(?i)</t[dh]>", "\t", text))
    return "\n".join(line.strip() for line in unescape(re.sub("<[^<>]*>", "", text)).splitlines())


def _senders(header: str, text: str) -> Iterator[tuple[str, str]]:
    """Names and addresses, the likeliest first."""
    for line in (header, *_FROM.findall(text), *_ADDRESS.findall(text)):
        if found := _ADDRESS.search(line):
            name = parseaddr(line)[0] or re.split(r"[<\[(]", line[: found.start()])[0].strip(' "')
            with suppress(ValidationError):
                yield Line().to_python(name)[:150], Email().clean(found[0])


def _own_addresses() -> set[str]:
    own = (Company.get().email, *roles.engineers().values_list("email", flat=True))
    return {queries.plain_address(address) for address in own if address}


def matching_customer(address: str) -> Customer | None:
    """The one at which somebody has this address. An unconfirmed account may be a stranger's."""
    as_contact = Q(pk__in=queries.with_address(Person.objects.all(), address).values("customer"))
    found = [c for c in customers.with_contact(address) if c.verified or not c.user_id]
    found = found or list(Customer.objects.filter(as_contact))
    return found[0] if len(found) == 1 else None
