"""E-mail addresses as they go over the wire. The settings use this too, so it needs nothing of Django."""

import re
from email.header import Header
from email.utils import formataddr, unquote

import idna

_NAMED = re.compile(r"(?P<name>.*?)\s*<(?P<address>[^<>]*)>|(?P<bare>\S+)(?:\s+\((?P<remark>.*)\))?")
_PLAIN = re.compile(r'(?:[\w!#$%&\'*+/=?^`{|}~.-]+|"[ -~]*")@[\w.:\[\]-]+', re.ASCII)


class AddressError(ValueError):
    pass


def encoded_domain(domain: str) -> str:
    """By IDNA 2008. Python's own codec follows IDNA 2003, which turns ß into ss: somebody else's domain.

    >>> encoded_domain("groß.example")
    'xn--gro-7ka.example'
    """
    try:
        return domain if domain.isascii() else idna.encode(domain, uts46=True).decode()
    except UnicodeError:
        raise AddressError(f"{domain!r} is no valid domain name.") from None


def encoded(address: str) -> str:
    mailbox, _at, domain = address.rpartition("@")
    if not _PLAIN.fullmatch(plain := f"{mailbox}@{encoded_domain(domain)}"):
        raise AddressError(f"{address!r} is no e-mail address that can be sent to.")
    return plain


def literally(text: str) -> str:
    """For a header. What looks like an encoded word is encoded, so that the reader sees it as it was typed.

    >>> literally("=?a?=")
    '=?utf-8?b?PT9hPz0=?='
    """
    return " ".join(Header(text, "utf-8").encode().split()) if "=?" in text else text


def named(name: str, address: str) -> str:
    name = " ".join(name.split())
    if "=?" in name:
        return f"{literally(name)} <{encoded(address)}>"
    return formataddr((name, encoded(address)))


def sender(text: str) -> str:
    """An address with or without a name, as an operator writes it. The name needs no quotes.

    >>> sender("Guides, Inc. <sales@example.com>")
    '"Guides, Inc." <sales@example.com>'
    """
    if not (match := _NAMED.fullmatch(text.strip())):
        raise AddressError(f"{text!r} is no e-mail address.")
    name = match["name"] or match["remark"] or ""
    return named(unquote(name), (match["address"] or match["bare"] or "").strip())
