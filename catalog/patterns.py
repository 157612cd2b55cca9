"""How the pattern of an order code is written. docs/makers.md explains it to admins.

A pattern is text with slots in it. It cannot repeat or nest anything, which keeps reading a code linear.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

MOST_SLOTS = 16
MOST_IN_ANY_ORDER = 8
_TEXT = r"[A-Za-z0-9 ./+-]+"
_NAME = r"[a-z][a-z_]*"
_PIECE = re.compile(rf"(?P<text>{_TEXT})|\{{(?P<names>{_NAME}(?:(?:/{_NAME})+|(?:,{_NAME})+)?)\}}")
_CLOSING = {"[": "]", "(": ")"}


class Slots(NamedTuple):
    """{a}, or several that share their braces: those that are filled are written, with `joiner` between."""

    names: tuple[str, ...]
    joiner: str = ""


Piece = str | Slots


class Group(NamedTuple):
    """Pieces that stand or fall together."""

    pieces: tuple[Piece, ...]
    optional: bool = False  # [...] and (...)
    written: bool = True  # not (...), which is only accepted

    @property
    def names(self) -> list[str]:
        return [name for piece in self.pieces if isinstance(piece, Slots) for name in piece.names]

    @property
    def moves_freely(self) -> bool:
        """Neighbours like [{a}][-{b}] are read in any order."""
        return self.optional and self.pieces[:-1] in ((), ("-",)) and len(self.names) == 1


class Pattern(NamedTuple):
    groups: tuple[Group, ...]

    @property
    def names(self) -> list[str]:
        """Of the slots that are written."""
        return [name for group in self.groups if group.written for name in group.names]

    @property
    def all_names(self) -> set[str]:
        return {name for group in self.groups for name in group.names}

    @property
    def required_names(self) -> set[str]:
        return {name for group in self.groups if not group.optional for name in group.names}


@lru_cache(maxsize=512)
def parse(text: str) -> Pattern:
    """Raises ValidationError.

    >>> parse("CRW{size}-{length}[C{count}]").names
    ['size', 'length', 'count']
    """
    pattern = Pattern(tuple(_groups(text)))
    names, in_a_row = pattern.names, 0
    if not names or pattern.groups[0].optional:
        raise ValidationError(_("A pattern needs a slot, and cannot start with a bracket."))
    if twice := [name for name in names if names.count(name) > 1]:
        raise ValidationError(_("The slot {%s} is written twice.") % twice[0])
    for group in pattern.groups:
        in_a_row = in_a_row + 1 if group.moves_freely else 0
        if in_a_row > MOST_IN_ANY_ORDER or len(pattern.all_names) > MOST_SLOTS:
            message = _("A pattern has at most %(slots)d slots, and %(row)d optional ones in a row.")
            raise ValidationError(message % {"slots": MOST_SLOTS, "row": MOST_IN_ANY_ORDER})
    return pattern


def validate(text: str) -> None:
    parse(text)


def _groups(text: str) -> Iterator[Group]:
    at = 0
    while at < len(text):
        if (opening := text[at]) not in _CLOSING:
            piece, at = _piece(text, at)
            yield Group((piece,))
            continue
        pieces: list[Piece] = []
        at += 1
        while not pieces or text[at : at + 1] != _CLOSING[opening]:
            if at == len(text):
                raise ValidationError(_("The bracket %s is never closed.") % opening)
            piece, at = _piece(text, at)
            pieces.append(piece)
        at += 1
        yield Group(tuple(pieces), optional=True, written=opening == "[")


def _piece(text: str, at: int) -> tuple[Piece, int]:
    if not (found := _PIECE.match(text, at)):
        message = _(
            "At character %(position)d, “%(rest)s” is no part of a pattern. It takes letters, digits, "
            "blanks and . / + -, slots such as {size}, and brackets that hold no further brackets."
        )
        raise ValidationError(message % {"position": at + 1, "rest": text[at : at + 12]})
    if names := found["names"]:
        return Slots(tuple(re.split("[/,]", names)), "/" if "/" in names else ""), found.end()
    return found["text"], found.end()
