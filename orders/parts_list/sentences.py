"""Quantities as people write them in a mail, rewritten as a parts list reads them."""

import re
from collections.abc import Iterable

from orders.parts_list.layout import PAIRS, PIECES, SETS

_NUMBER = r"\d{1,3}(?:[.,]\d{3})(?!\d)|\d{1,6}"
_UNIT = "|".join((*PIECES, "off", *SETS, *PAIRS))
_LABEL = r"(?:qty|quantity|anzahl|menge|stückzahl)[ .:=]{0,4}"
_ASKING = "quote|order|need|benötigen|brauchen|bestellen"
_QUANTITY = re.compile(
    # 4 pcs, but not the 4 x of 4 x 20 mm
    rf"(?<!\S)(?P<counted>{_NUMBER}) ?(?![x×] ?\d)(?P<unit>{_UNIT})\.?(?: of)?(?![^\s,;:)])"
    rf"|(?<!\w){_LABEL}(?P<labelled>{_NUMBER})(?![^\s,;)])"  # Qty: 4
    rf"|(?<!\w)(?:{_ASKING}) (?P<asked>\d{{1,4}})(?= (?-i:[A-Z][A-Z/]{{1,4}})-?\d)",  # quote 4 RSD-6300
    re.IGNORECASE,
)
_ONLY_A_QUANTITY = re.compile(
    rf"(?:{_LABEL})?(?:{_NUMBER}) ?(?:{_UNIT})\.?|{_LABEL}(?:{_NUMBER})", re.IGNORECASE
)
_WORDS = {
    "en": {"the", "and", "we", "please", "for", "regards", "quote"},
    "de": {"der", "die", "und", "wir", "bitte", "für", "grüßen", "grüße", "angebot", "stück"},
}


def with_quantity_first(text: str) -> str:
    """Unchanged unless it has exactly one.

    >>> with_quantity_first("Schmierfett 400 g, 1.000 Stück"), with_quantity_first("3 Sätze RSD-6300")
    ('1000x Schmierfett 400 g', '3 sätze RSD-6300')
    """
    if len(found := list(_QUANTITY.finditer(text))) != 1:
        return text
    (match,) = found
    number, unit = re.sub(r"\D", "", match["counted"] or match["labelled"] or match["asked"]), match["unit"]
    unit = f" {unit.lower()}" if unit and unit.lower() in (*SETS, *PAIRS) else "x"
    rest = " ".join(part.strip(" ,;:–-") for part in (text[: match.start()], text[match.end() :]))
    return f"{number}{unit} {rest.strip()}"


def is_an_entry(text: str) -> bool:
    """A quantity in the middle is more likely part of a sentence, such as “We use 200 pcs a year”."""
    return any(match.start() == 0 or match.end() == len(text) for match in _QUANTITY.finditer(text))


def joined_with_quantities(lines: Iterable[str]) -> list[str]:
    """A line that is nothing but a quantity belongs to the one above."""
    joined: list[str] = []
    for line in lines:
        if joined and _ONLY_A_QUANTITY.fullmatch(line.strip(" >")):
            joined[-1] += f" {line.strip(' >')}"
        else:
            joined.append(line)
    return joined


def language_of(text: str) -> str | None:
    """None unless one is clearly ahead."""
    words = re.findall(r"\w+", text.lower())
    (fewer, _other), (more, language) = sorted(
        (sum(word in known for word in words), language) for language, known in _WORDS.items()
    )
    return language if more >= 2 * fewer + 2 else None
