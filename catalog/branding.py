"""Whose site this is. It travels with the catalogue's snapshot, so a live update needs no query for it."""

import hashlib
from collections.abc import Callable
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.utils.formats import number_format
from django.utils.translation import gettext_lazy as _

USUAL_NAME, USUAL_ACCENT = "Raceway", "#0b5cad"
LEAST_CONTRAST = 4.5  # WCAG 2, level AA, for text
_PAGE = "#f4f6f8"


class Brand(NamedTuple):
    own_name: str = ""
    accent: str = USUAL_ACCENT
    logo: bytes = b""  # a PNG
    address: str = ""
    email: str = ""
    phone: str = ""
    imprint_url: str = ""
    privacy_url: str = ""
    terms_url: str = ""

    @property
    def name(self) -> str:
        return self.own_name or USUAL_NAME

    @property
    def contact(self) -> str:
        """In one line."""
        return " · ".join(filter(None, [self.own_name, *self.address.splitlines(), self.phone, self.email]))

    @property
    def links(self) -> list[tuple[str, str]]:
        labels = _("Imprint"), _("Privacy notice"), _("Terms of business")
        urls = self.imprint_url, self.privacy_url, self.terms_url
        return [(str(label), url) for label, url in zip(labels, urls, strict=True) if url]

    @property
    def has_own_accent(self) -> bool:
        return self.accent != USUAL_ACCENT

    @property
    def wash(self) -> str:
        return mixed(self.accent, "#ffffff", 0.93)

    @property
    def tint(self) -> str:
        return mixed(self.accent, "#ffffff", 0.84)

    @property
    def dark(self) -> str:
        return mixed(self.accent, "#000000", 0.18)

    @property
    def version(self) -> str:
        """For the addresses of its files, which browsers then keep for good."""
        return hashlib.sha256(self.accent.encode() + self.logo).hexdigest()[:12]


# The app that keeps the company puts its reader here.
SOURCES: list[Callable[[], Brand]] = [Brand]


def _channels(colour: str) -> bytes:
    return bytes.fromhex(colour[1:])


def mixed(colour: str, other: str, share: float) -> str:
    """
    >>> mixed("#000000", "#ffffff", 0.2)
    '#333333'
    """
    pairs = zip(_channels(colour), _channels(other), strict=True)
    return "#" + bytes(round(one + (two - one) * share) for one, two in pairs).hex()


def contrast(one: str, other: str) -> float:
    """The ratio of WCAG 2.

    >>> round(contrast("#000000", "#ffffff")), round(contrast("#767676", "#ffffff"), 2)
    (21, 4.54)
    """

    def luminance(colour: str) -> float:
        shares = (channel / 255 for channel in _channels(colour))
        red, green, blue = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in shares)
        return 0.2126 * red + 0.7152 * green + 0.0722 * blue

    low, high = sorted(map(luminance, (one, other)))
    return (high + 0.05) / (low + 0.05)


def readable(accent: str) -> None:
    """It is the colour of links, which stand on the page's grey and on the accent's own wash."""
    RegexValidator(r"^#[0-9a-fA-F]{6}\Z", _("Write the colour as in #0b5cad."))(accent)

    def least(colour: str) -> float:
        return min(contrast(colour, ground) for ground in (_PAGE, Brand(accent=colour).wash))

    if (ratio := least(accent)) < LEAST_CONTRAST:
        darker = (mixed(accent, "#000000", step / 50) for step in range(51))
        raise ValidationError(
            _("Text in this colour has a contrast of %(ratio)s, and needs %(least)s. %(darker)s would do."),
            params={
                "ratio": number_format(int(ratio * 10) / 10),
                "least": number_format(LEAST_CONTRAST),
                "darker": next(colour for colour in darker if least(colour) >= LEAST_CONTRAST),
            },
        )
