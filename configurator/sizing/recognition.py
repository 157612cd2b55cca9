"""Finds the order code in what people bring: with a maker's name, a shop's suffix or words around it.

`decoding` reads a code and nothing else. This leaves the rest aside and says so, and refuses where the rest
could change the product.
"""

import re
from collections.abc import Iterator
from itertools import chain, pairwise
from typing import NamedTuple

from catalog.models import Accuracy, CageType, Maker, Option, Seal
from catalog.snapshot import Catalogue, indexed
from catalog.tables import TABLES
from configurator.families import SHOP_SUFFIXES, SHORT_SERIES, not_carried_in
from configurator.model.application import Application
from configurator.model.product import Product
from configurator.notation.codes import LONGEST_CODE, CodeError, squeeze
from configurator.notation.text import Joined, Text
from configurator.sizing import wording
from configurator.sizing.decoding import decode, samples

LONGEST_TEXT = 300
MOST_MATCHES = 12
_MOST_STARTS = 6

# A word ends at a blank or a mark, at a dash before a word in small letters, and at a file's extension.
_GAP = re.compile(
    r"""[\s()\[\]{}<>;:|"“”„'!?]+|(?<!\d)[.,]|[.,](?!\d)|[-_–](?=[^\W\d][a-zäöü]{4})"""
    r"|(?<=^(?i:thk|ina))[-_]|(?<=^(?i:pm))[-_]|(?<=^\d[x×])|(?<=^\d\d[x×])"
    r"|_(?=[A-Z])|(?<=[a-z]{2})/"
)
_HEAD = re.compile(r"[A-Z/]+[0-9]?")
_COUNT = re.compile(r"\d+\s*(x|×|pcs?|pieces?|sets?|stk|stück|satz|sätze)?", re.IGNORECASE)
_COUNT_WORD = re.compile(r"x|×|pcs?|pieces?|sets?|stk|stück|satz|sätze", re.IGNORECASE)
# Words that stand beside codes, and are short or loud enough to be taken for an option.
_PLAIN_WORDS = {
    *("A", "AND", "FOR", "OF", "ON", "BY", "THE", "NEW", "TOP", "LM", "KIT", "SET", "RAIL", "BLOCK", "GUIDE"),
    *("UNIT", "LEFT", "RIGHT", "AXIS", "CAGE", "STEP", "STP", "IPT", "IAM"),
    *("UND", "VON", "NEU", "SATZ", "WAGEN"),
}


class Found(NamedTuple):
    product: Product
    left_aside: tuple[str, ...] = ()

    @property
    def remark(self) -> Text:
        aside = Joined((Text("“{words}”", words=words) for words in self.left_aside), ", ")
        return Text("Read as {code}; left aside: {aside}.", code=self.product.code, aside=aside)


class RecognitionError(CodeError):
    """About the text as a whole, so it names no position."""

    def __str__(self) -> str:
        return str(self.reason)


class HalfCodeError(RecognitionError):
    """`nearest` holds products that start so."""


class NotCarriedError(RecognitionError):
    pass


class _Word(NamedTuple):
    text: str
    start: int
    end: int


class _Vocabulary(NamedTuple):
    heads: set[str]  # the letters and first digit of all that has a name
    symbols: set[str]  # of options, grades and seals
    makers: set[str]
    resembling: re.Pattern[str]


@indexed
def _vocabulary(catalogue: Catalogue) -> _Vocabulary:
    names = [getattr(row, "designation", "") for model in TABLES.values() for row in catalogue.rows(model)]
    names += [f"{letter}{digit}" for letter in ("R", "K", "NO", "MV") for digit in range(10)]
    heads = {
        head[0] for name in chain(map(squeeze, names), samples(catalogue)) if (head := _HEAD.match(name))
    }
    series = {code.partition("-")[0] for code in catalogue.series if len(code) > 2 or code in SHORT_SERIES}
    swapped = {
        f"{c[:i]}{c[i + 1]}{c[i]}{c[i + 2 :]}"
        for c in series
        if c.isalpha() and c[2:]
        for i in range(len(c) - 1)
    }
    cages = "|".join(re.escape(kind.code) for kind in catalogue.rows(CageType)) or "$^"
    return _Vocabulary(
        heads,
        {
            *(o.code for o in catalogue.rows(Option)),
            *(s.symbol for s in catalogue.rows(Seal)),
            *Accuracy.values,
        }
        | {"C0", "C1", "II", "QZ"},
        {maker.code for maker in catalogue.rows(Maker)},
        re.compile(
            rf"(?<![A-Z0-9])({'|'.join(map(re.escape, series)) or '$^'})[- ]?\d"
            rf"|(?<![A-Z0-9])({'|'.join(swapped) or '$^'})-?\d\d"
            rf"|\d ?[X×] ?\d+ ?({cages})(?![A-Z])|\+ ?\d{{2,5}}L|^[NOMV]-\d{{4,5}} ?[X×]|^(GD|HW|GF[NO])-?\d"
        ),
    )


def is_about_a_guide(text: str, catalogue: Catalogue) -> bool:
    """For a text with no valid code in it: whether one seems to be meant."""
    text = text[:LONGEST_TEXT]
    return bool(_vocabulary(catalogue).resembling.search(text.upper()) or not_carried_in(text))


def may_hold_a_code(text: str, catalogue: Catalogue) -> bool:
    """Quick, and never wrong in saying no."""
    return len(text) <= LONGEST_TEXT and (
        is_about_a_guide(text, catalogue)
        or (text.upper().startswith(("ESM", "C", "KRE")) and len(text) < 20)
        or any(_starts(_words(text), catalogue))
    )


def recognise(
    text: str, catalogue: Catalogue, application: Application | None = None, *, suggest: bool = True
) -> Found:
    """Raises CodeError, with the codes that may be meant."""
    try:
        return Found(decode(text, catalogue, application, suggest=False))
    except CodeError:
        if len(text) > LONGEST_TEXT:
            raise
    words = _words(text)
    found = list(_codes_among(text, words, catalogue, application))
    if len(codes := list(dict.fromkeys(product.code for product, _first, _last in found))) > 1:
        reason = Text("This names several products: {codes}. Give one.", codes=Joined(codes, ", "))
        raise RecognitionError(reason, 1, codes)
    if found:
        product, first, last = found[0]
        aside = text[: words[first].start], text[words[last].end :]
        repeated = {index for _product, start, end in found for index in range(start, end + 1)}
        others = [word for index, word in enumerate(words) if index not in repeated]
        if first < last < len(words) - 1 and re.fullmatch("[A-Za-z]", letter := words[last].text):
            reason = Text(
                "“{letter}” may belong to the code or to the words after it. Give the code alone.",
                letter=letter,
            )
            raise RecognitionError(reason, 1, [product.code])
        if not _goes_on(words[last + 1 :], catalogue):
            _refuse_doubt(product, aside[0], others, catalogue)
            return Found(product, tuple(filter(None, (part.strip(" \t\n-–_,;:.") for part in aside))))
        text_from, valid = words[first].start, [product.code]
    else:
        if foreign := not_carried_in(text):
            raise NotCarriedError(foreign, 1)
        text_from = next((words[index].start for index in _starts(words, catalogue)), 0)
        _refuse_half(text[text_from:], catalogue)
        valid = []
    try:  # for the fault's place and cause
        decode(
            text[text_from:][:LONGEST_CODE] if text_from else text, catalogue, application, suggest=suggest
        )
    except CodeError as error:
        raise CodeError(
            error.reason, error.position + text_from, list(dict.fromkeys([*valid, *error.nearest]))
        ) from None
    raise RecognitionError(Text("There is more here than an order code."), 1, valid)


def _words(text: str) -> list[_Word]:
    gaps = [(0, 0), *(gap.span() for gap in _GAP.finditer(text)), (len(text), len(text))]
    spans = ((before[1], after[0]) for before, after in pairwise(gaps))
    return [_Word(text[start:end], start, end) for start, end in spans if squeeze(text[start:end])]


def _starts(words: list[_Word], catalogue: Catalogue) -> Iterator[int]:
    heads = _vocabulary(catalogue).heads
    for index, word in enumerate(words):
        joined = squeeze(word.text + "".join(following.text for following in words[index + 1 : index + 2]))
        if (
            word.text[0].isalpha()
            and (head := _HEAD.match(joined))
            and head[0] in heads
            and head[0][-1].isdigit()
        ):
            yield index


def _codes_among(
    text: str, words: list[_Word], catalogue: Catalogue, application: Application | None
) -> Iterator[tuple[Product, int, int]]:
    """The longest run of words that decodes, from each word that can start a code."""
    taken = -1
    for first in [*_starts(words, catalogue)][:_MOST_STARTS]:
        start = words[first].start
        last = max((i for i, word in enumerate(words) if word.end - start <= LONGEST_CODE), default=-1)
        while last >= first > taken:
            try:
                product = decode(text[start : words[last].end], catalogue, application, suggest=False)
            except CodeError as error:
                # Whatever stands from the fault on cannot be part of the code.
                before = (i for i, word in enumerate(words) if word.end < start + error.position)
                last = min(last - 1, max(before, default=-1))
            else:
                taken = last
                yield product, first, last


def _goes_on(after: list[_Word], catalogue: Catalogue) -> bool:
    """Whether the next word looks like a further piece of the code: an unknown option, or a mistyped one."""
    if not after:
        return False
    word = after[0].text
    if _COUNT.fullmatch(word):
        return word.isdigit() and not (after[1:] and _COUNT_WORD.fullmatch(after[1].text))
    if word.upper() in _PLAIN_WORDS | SHOP_SUFFIXES | _vocabulary(catalogue).makers | {"FÜR", "MIT"}:
        return False
    return len(word) <= 3 or (word.isupper() and len(word) <= 5) or not word.replace("-", "").isalpha()


def _refuse_doubt(product: Product, before: str, others: list[_Word], catalogue: Catalogue) -> None:
    rest, symbols = " ".join(word.text for word in others), _vocabulary(catalogue).symbols
    reason = None
    if wording.is_about_another(product, before, rest):
        reason = Text(
            "This mentions {code}, but may be something else. Give the code alone.", code=product.code
        )
    elif is_about_a_guide(rest, catalogue):
        reason = Text("This names another guide beside {code}. Give one.", code=product.code)
    options = [word.text for word in others if word.text in symbols and word.text not in product.code]
    options += wording.missing_options(product, rest) or ([rest[:60]] if wording.is_qualified(rest) else [])
    if options and not reason:
        reason = wording.may_be_an_option(options[0], product)
    if reason:
        raise RecognitionError(reason, 1, [product.code])


def _refuse_half(text: str, catalogue: Catalogue) -> None:
    """A series, or a series and a size, with nothing but plain words after it."""
    half = re.match(
        r"\s*([A-Z/]{2,4}(-ACC)?([-\s]*(\d{1,2}([.,]\d)?|\d{4,5}))?X?)(\s+[^\d]*)?\Z", text.upper()
    )
    if not half:
        return
    typed, sized = squeeze(half[1].replace("-ACC", "")), half[4] or ""
    starting = [
        code
        for key, code in samples(catalogue).items()
        if key.startswith(typed) and (half[2] or "") in code
        if (not key[len(typed) :][:1].isalpha() if not sized else len(sized) < 4 or len(key) > len(typed))
        if len(sized) < 4 or not key[len(typed)].isdigit()
    ]
    # A whole set says more than its rails.
    matches = [code for code in starting if re.search(r"\dx\d+[A-Z ]|\+|/\d", code)] or starting
    if matches:
        shown = matches[:: -(-len(matches) // MOST_MATCHES)]
        raise HalfCodeError(Text("“{typed}” is only the start of an order code.", typed=half[1]), 1, shown)
