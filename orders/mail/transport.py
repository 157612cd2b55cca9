"""Hands one e-mail to the mail server, and tells for each recipient what became of it."""

import re
import smtplib
from base64 import b64encode
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple
from urllib.parse import urljoin

from django.conf import settings
from django.core.mail import EmailMessage, EmailMultiAlternatives, get_connection
from django.core.mail.backends import smtp
from django.template.loader import render_to_string
from django.urls import reverse

from orders.documents import pdfs
from orders.mail import addresses
from orders.mail.addresses import AddressError
from orders.models import Company, Mail

# RFC 5321, 4.5.3.2.6: by then the server has the message, so giving up early would send it twice.
ACKNOWLEDGE_WITHIN_S = 600
FALLBACK_SENDER = "raceway@localhost"
_ABOUT_THE_SETTINGS = re.compile(
    r"""
      ^53[0458]                     # the login (RFC 4954)
    | \b5\.7\.\d+\b | \b5\.1\.[78]\b  # security and policy; the sender's address (RFC 3463)
    | sender | send\ ?as | authenticat | \b(helo|ehlo)\b | client\ host | not\ verified
    | relay(?!\ recipient)          # Postfix's "relay recipient table" is about the recipient
    """,
    re.IGNORECASE | re.VERBOSE,
)


class Failure(NamedTuple):
    cause: str
    permanent: bool = False

    @classmethod
    def from_error(cls, error: Exception) -> "Failure":
        if isinstance(error, smtplib.SMTPResponseException):
            reply = _reply(error.smtp_code, error.smtp_error)
            about_this_mail = isinstance(error, smtplib.SMTPDataError) or error.smtp_code == 552
            return cls(reply, about_this_mail and _is_final(reply))
        # Its own text would quote what could not be encoded, which may be the password.
        return cls(type(error).__name__ if isinstance(error, UnicodeError) else str(error) or repr(error))


def _reply(code: int, text: bytes | str) -> str:
    return f"{code} {text.decode(errors='replace') if isinstance(text, bytes) else text}"


def _is_final(reply: str) -> bool:
    """A refused login, sender or relaying is a fault of the settings, which somebody can mend in time.

    Servers such as Postfix keep those refusals back until they are given a recipient.
    """
    return reply.startswith("5") and not _ABOUT_THE_SETTINGS.search(re.sub(r"\S*@\S*", "", reply))


class _Session(smtplib.SMTP):
    """smtplib logs in with ASCII only, and Django drops its word on who was refused."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        self.refused: dict[str, Failure] = {}
        super().__init__(*args, **kwargs)

    def login(self, user: str, password: str, **options: Any) -> tuple[int, bytes]:
        if f"{user}{password}".isascii():
            return super().login(user, password, **options)
        self.ehlo_or_helo_if_needed()
        if "PLAIN" in self.esmtp_features.get("auth", "").upper().split():
            mechanism, answers = "PLAIN", [f"\0{user}\0{password}"]
        else:
            mechanism, answers = "LOGIN", [user, password]
        code, text = self.docmd("AUTH", mechanism)
        while code == 334 and answers:
            code, text = self.docmd(b64encode(answers.pop(0).encode()).decode())
        if code != 235:
            raise smtplib.SMTPAuthenticationError(code, text)
        return code, text

    def rcpt(self, recip: str, options: Sequence[str] = ()) -> tuple[int, bytes]:
        code, text = super().rcpt(recip, options)
        if code not in (250, 251):
            # RFC 5321, 4.5.3.1.10: here 552 stands for too many recipients, and counts as temporary.
            reply = _reply(code, text)
            self.refused[recip] = Failure(reply, permanent=code != 552 and _is_final(reply))
        return code, text

    def data(self, msg: Any) -> tuple[int, bytes]:
        assert self.sock is not None
        usual_s = self.sock.gettimeout()
        self.sock.settimeout(ACKNOWLEDGE_WITHIN_S)
        reply = super().data(msg)
        self.sock.settimeout(usual_s)
        return reply


class _SecureSession(_Session, smtplib.SMTP_SSL):
    pass


class Backend(smtp.EmailBackend):
    @property
    def connection_class(self) -> type[smtplib.SMTP]:
        return _SecureSession if self.use_ssl else _Session


def hand_over(mail: Mail, recipients: Sequence[str]) -> dict[str, Failure]:
    """The recipients who did not get it, and why. Whatever goes wrong is one of these."""
    failures, on_the_wire = {}, {}
    for recipient in recipients:
        try:
            on_the_wire[recipient] = addresses.encoded(recipient)
        except AddressError as error:
            failures[recipient] = Failure(str(error), permanent=True)
    if on_the_wire:
        failed = _send(mail, list(on_the_wire.values()))
        failures |= {name: failed[address] for name, address in on_the_wire.items() if address in failed}
    return failures


def _send(mail: Mail, to: list[str]) -> dict[str, Failure]:
    backend = None
    refused: dict[str, Failure] = {}
    try:
        message, backend = _message(mail, to), get_connection()
        backend.open()
        refused = getattr(getattr(backend, "connection", None), "refused", {})
        backend.send_messages([message])
    except Exception as error:
        return {address: refused.get(address) or Failure.from_error(error) for address in to}
    finally:
        with suppress(OSError):  # a rude goodbye doesn't take back what was accepted
            if backend:
                backend.close()
    return refused


def sender_problem() -> str:
    """What speaks against the address that e-mail would go out under."""
    if settings.DEFAULT_FROM_EMAIL:  # the settings have checked it
        return ""
    way_out = "Enter the company's e-mail address in the admin, or set DEFAULT_FROM_EMAIL."
    if not (address := Company.get().email):
        return f"E-mail goes out from {FALLBACK_SENDER}, which most mail servers refuse. {way_out}"
    try:
        addresses.encoded(address)
    except AddressError as error:
        return f"No e-mail can go out: {error} {way_out}"
    return ""


def _message(mail: Mail, to: list[str]) -> EmailMessage:
    company = Company.get()
    sender = (
        addresses.sender(settings.DEFAULT_FROM_EMAIL)
        if settings.DEFAULT_FROM_EMAIL
        else addresses.named(str(company), company.email or FALLBACK_SENDER)
    )
    message = EmailMultiAlternatives(addresses.literally(mail.subject), mail.body, sender, to)
    if (brand := company.brand).logo or brand.has_own_accent:
        logo_url = brand.logo and settings.SITE_URL and urljoin(settings.SITE_URL, reverse("brand-logo"))
        values = {"brand": brand, "body": mail.body, "logo_url": logo_url}
        message.attach_alternative(render_to_string("mail/frame.html", values), "text/html")
    with suppress(AddressError):  # there is none, or none that a reply could reach
        message.reply_to = [addresses.encoded(mail.reply_to)]
    if mail.document and (content := pdfs.content_of(mail.document)):
        message.attach(mail.file_name, content, "application/pdf")
    return message
