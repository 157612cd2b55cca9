"""Cuts a text into words, and tells which of them look like pieces of the catalogue's order codes."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import chain, pairwise
from typing import NamedTuple

from catalog.models import NORMAL, Accuracy, Clearance, Maker, Option, Seal, Symbol
from catalog.snapshot import Catalogue, indexed
from catalog.tables import TABLES
from configurator.families import FAMILIES, SHOP_SUFFIXES, SHORT_SERIES
from configurator.notation.codes import squeeze
from configurator.sizing.decoding import samples

_GAP = re.compile(
    r"""
    [\s()\[\]{}<>;:|"“”„'!?]+                       # blanks and marks
    | (?<!\d)[.,] | [.,](?!\d)                      # a point or comma that is no decimal mark
    | [-_–](?=[^\W\d][a-zäöü]{4})                   # a dash before a word in small letters
    | (?<=^\d[x×]) | (?<=^\d\d[x×])                 # the end of a count at the start, as in 4xSHS15
    | _(?=[A-Z]) | (?<=[a-z]{2})/                   # the joints of a file's name or path
    """,
    re.VERBOSE,
)
_HEAD = re.compile(r"[A-Z/]+[0-9]?")  # the letters and the first digit of a code
_COUNT_WORD = re.compile(r"x|×|pcs?|pieces?|sets?|stk|stück|satz|sätze", re.IGNORECASE)
_COUNT = re.compile(rf"\d+\s*({_COUNT_WORD.pattern})?", re.IGNORECASE)
# Words that stand beside codes, and are short or loud enough to be taken for an option.
_PLAIN_WORDS = {
    *("A", "AND", "FOR", "OF", "ON", "BY", "THE", "NEW", "TOP", "LM", "KIT", "SET", "RAIL", "BLOCK", "GUIDE"),
    *("UNIT", "LEFT", "RIGHT", "AXIS", "CAGE", "STEP", "STP", "IPT", "IAM"),
    *("UND", "VON", "NEU", "SATZ", "WAGEN", "FÜR", "MIT"),
}
_MATCHES_NOTHING = "$^"


class Word(NamedTuple):
    text: str
    start: int
    end: int


class Vocabulary(NamedTuple):
    heads: set[str]  # of all that has a name
    symbols: set[str]  # of options, grades and seals
    makers: set[str]
    resembling: re.Pattern[str]  # finds what is meant as a code, even if it is none
    plain_names: tuple[str, ...] = ()  # of parts that have no digit in theirs


@indexed
def vocabulary(catalogue: Catalogue) -> Vocabulary:
    names = [getattr(row, "designation", "") for model in TABLES.values() for row in catalogue.rows(model)]
    parts = [squeeze(name) for family in FAMILIES.values() for name in family.part_names(catalogue)]
    heads = (_HEAD.match(name) for name in chain(map(squeeze, names), samples(catalogue), parts))
    return Vocabulary(
        {head[0] for head in heads if head},
        {*Accuracy.values, *_symbols(catalogue)},
        {maker.code for maker in catalogue.rows(Maker)},
        _resembling(catalogue),
        tuple(name for name in parts if name.isalpha()),
    )


def _symbols(catalogue: Catalogue) -> Iterator[str]:
    """Of two characters or more: a single letter beside a code is mostly something else."""
    seals = catalogue.rows(Seal)
    symbols = [
        *(option.code for option in catalogue.rows(Option)),
        *(seal.symbol for seal in seals if seal.in_code),
        *(row.symbol for row in catalogue.rows(Clearance)),
        *(row.symbol for row in catalogue.rows(Symbol)),
        # The QZ of QZUU.
        *(
            s.symbol.replace(o.symbol, "")
            for s in seals
            if s.lubricator
            for o in seals
            if not o.lubricator and s.symbol.endswith(o.symbol)
        ),
    ]
    return (symbol for symbol in symbols if len(symbol) > 1 and symbol != NORMAL)


def _resembling(catalogue: Catalogue) -> re.Pattern[str]:
    series = {
        code.partition("-")[0] for code in catalogue.known_series if len(code) > 2 or code in SHORT_SERIES
    }
    mistyped = {
        slip
        for code in series
        if code.isalpha() and len(code) > 2
        for slip in _with_two_letters_swapped(code)
    }
    patterns = (
        rf"(?<![A-Z0-9])({_any_of(series)})[- ]?\d",
        rf"(?<![A-Z0-9])({_any_of(mistyped)})-?\d\d",
        *dict.fromkeys(pattern for family in FAMILIES.values() for pattern in family.lookalikes(catalogue)),
    )
    return re.compile("|".join(patterns))


def _with_two_letters_swapped(code: str) -> Iterator[str]:
    return (f"{code[:i]}{code[i + 1]}{code[i]}{code[i + 2 :]}" for i in range(len(code) - 1))


def _any_of(words: Iterable[str]) -> str:
    return "|".join(map(re.escape, words)) or _MATCHES_NOTHING


def split_into_words(text: str, makers: Collection[str] = ()) -> list[Word]:
    """A dash after one of these makers' names at the start ends a word too."""
    found = {gap.span() for gap in _GAP.finditer(text)}
    if (first := re.match("([A-Za-z]+)[-_]", text)) and first[1].upper() in makers:
        found.add((first.end(1), first.end()))
    gaps = [(0, 0), *sorted(found), (len(text), len(text))]
    spans = ((before[1], after[0]) for before, after in pairwise(gaps))
    return [Word(text[start:end], start, end) for start, end in spans if squeeze(text[start:end])]


def code_starts(words: Sequence[Word], catalogue: Catalogue) -> Iterator[int]:
    """The places of the words with which a code can begin. Its first digit may stand in the next word."""
    heads = vocabulary(catalogue).heads
    for index, word in enumerate(words):
        head = _HEAD.match(squeeze("".join(each.text for each in words[index : index + 2])))
        if word.text[0].isalpha() and head and head[0] in heads and head[0][-1].isdigit():
            yield index


def continues_a_code(after: Sequence[Word], catalogue: Catalogue) -> bool:
    """Whether the word after a code looks like more of it: an unknown option, or a mistyped one."""
    if not after:
        return False
    word = after[0].text
    if _COUNT.fullmatch(word):
        is_counted = len(after) > 1 and _COUNT_WORD.fullmatch(after[1].text)
        return word.isdigit() and not is_counted
    if word.upper() in _PLAIN_WORDS | SHOP_SUFFIXES | vocabulary(catalogue).makers:
        return False
    return len(word) <= 3 or (word.isupper() and len(word) <= 5) or not word.replace("-", "").isalpha()
