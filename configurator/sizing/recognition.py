"""Finds the order code in what people bring: with a maker's name, a shop's suffix or words around it.

`decoding` reads a code and nothing else. This leaves the rest aside and says so, and refuses where the rest
could change the product.
"""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from catalog.snapshot import Catalogue
from configurator.families import not_carried_in
from configurator.model.application import Application
from configurator.model.product import Product
from configurator.notation.codes import LONGEST_CODE, CodeError, squeeze
from configurator.notation.text import Joined, Text
from configurator.sizing import wording
from configurator.sizing.decoding import decode, samples
from configurator.sizing.vocabulary import Word, code_starts, continues_a_code, split_into_words, vocabulary

LONGEST_TEXT = 300
MOST_MATCHES = 12
_MOST_STARTS = 6
_HALF_A_CODE = re.compile(
    r"""
    \s*
    (?P<typed> [A-Z/]{2,4} (?P<acc>-ACC)? ([-\s]* (?P<size> \d{1,2}([.,]\d)? | \d{4,5}))? X?)
    (\s+[^\d]*)? \Z  # nothing but plain words after it
    """,
    re.VERBOSE,
)
_WHOLE_SET = re.compile(r"\dx\d+[A-Z ]|\+|/\d")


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


class _Run(NamedTuple):
    """Words that make a code, from the first to the last."""

    product: Product
    first: int
    last: int


def is_about_a_guide(text: str, catalogue: Catalogue) -> bool:
    """For a text with no valid code in it: whether one seems to be meant."""
    text = text[:LONGEST_TEXT]
    return bool(vocabulary(catalogue).resembling.search(text.upper()) or not_carried_in(text))


def may_hold_a_code(text: str, catalogue: Catalogue) -> bool:
    """Quick, and never wrong in saying no."""
    return len(text) <= LONGEST_TEXT and (
        is_about_a_guide(text, catalogue)
        or (text.upper().startswith(vocabulary(catalogue).plain_names) and len(text) < 20)
        or bool(list(code_starts(split_into_words(text, vocabulary(catalogue).makers), catalogue)))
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
    words = split_into_words(text, vocabulary(catalogue).makers)
    runs = list(_runs_that_decode(text, words, catalogue, application))
    if runs:
        _refuse_several_products(runs)
        _refuse_loose_letter(words, runs[0])
        if not continues_a_code(words[runs[0].last + 1 :], catalogue):
            return _leave_the_rest_aside(text, words, runs, catalogue)
        start, valid = words[runs[0].first].start, [runs[0].product.code]
    else:
        if foreign := not_carried_in(text, catalogue.known_series):
            raise NotCarriedError(foreign, 1)
        start, valid = next((words[index].start for index in code_starts(words, catalogue)), 0), []
        _refuse_half_a_code(text[start:], catalogue)
    try:  # it fails, and tells the place and the cause of the fault
        decode(text[start:][:LONGEST_CODE] if start else text, catalogue, application, suggest=suggest)
    except CodeError as error:
        nearest = list(dict.fromkeys([*valid, *error.nearest]))
        raise CodeError(error.reason, error.position + start, nearest) from None
    raise RecognitionError(Text("There is more here than an order code."), 1, valid)


def _runs_that_decode(
    text: str, words: list[Word], catalogue: Catalogue, application: Application | None
) -> Iterator[_Run]:
    """The longest one from each word that can start a code, unless an earlier run has taken that word."""
    taken_up_to = -1
    for first in list(code_starts(words, catalogue))[:_MOST_STARTS]:
        if first > taken_up_to and (run := _longest_run(text, words, first, catalogue, application)):
            taken_up_to = run.last
            yield run


def _longest_run(
    text: str, words: list[Word], first: int, catalogue: Catalogue, application: Application | None
) -> _Run | None:
    def last_word_within(length: int) -> int:
        return max((index for index, word in enumerate(words) if word.end <= start + length), default=-1)

    start = words[first].start
    last = last_word_within(LONGEST_CODE)
    while last >= first:
        try:
            return _Run(
                decode(text[start : words[last].end], catalogue, application, suggest=False), first, last
            )
        except CodeError as error:
            # Whatever stands from the fault on cannot be part of the code.
            last = min(last - 1, last_word_within(error.position - 1))
    return None


def _refuse_several_products(runs: list[_Run]) -> None:
    codes = list(dict.fromkeys(run.product.code for run in runs))
    if len(codes) > 1:
        reason = Text("This names several products: {codes}. Give one.", codes=Joined(codes, ", "))
        raise RecognitionError(reason, 1, codes)


def _refuse_loose_letter(words: list[Word], run: _Run) -> None:
    """In "SHS15V2+400L H bracket", the H may be an accuracy class."""
    letter, is_followed = words[run.last].text, run.last < len(words) - 1
    if run.first < run.last and is_followed and re.fullmatch("[A-Za-z]", letter):
        reason = Text(
            "“{letter}” may belong to the code or to the words after it. Give the code alone.", letter=letter
        )
        raise RecognitionError(reason, 1, [run.product.code])


def _leave_the_rest_aside(text: str, words: list[Word], runs: list[_Run], catalogue: Catalogue) -> Found:
    """The runs all name one product."""
    product, first, last = runs[0]
    before, after = text[: words[first].start], text[words[last].end :]
    in_a_code = {index for run in runs for index in range(run.first, run.last + 1)}
    others = [word.text for index, word in enumerate(words) if index not in in_a_code]
    if doubt := _doubt_about(product, before, others, catalogue):
        raise RecognitionError(doubt, 1, [product.code])
    return Found(product, tuple(filter(None, (part.strip(" \t\n-–_,;:.") for part in (before, after)))))


def _doubt_about(product: Product, before: str, others: list[str], catalogue: Catalogue) -> Text | None:
    """How the other words could make it another product."""
    rest, symbols = " ".join(others), vocabulary(catalogue).symbols
    if wording.is_about_another(product, before, rest):
        return Text(
            "This mentions {code}, but may be something else. Give the code alone.", code=product.code
        )
    if is_about_a_guide(rest, catalogue):
        return Text("This names another guide beside {code}. Give one.", code=product.code)
    options = [word for word in others if word in symbols and word not in product.code]
    options += wording.missing_options(product, rest)
    if options:
        return wording.may_be_an_option(options[0], product)
    return wording.may_be_an_option(rest[:60], product) if wording.is_qualified(rest) else None


def _refuse_half_a_code(text: str, catalogue: Catalogue) -> None:
    """A series, or a series and a size."""
    if not (half := _HALF_A_CODE.match(text.upper())):
        return
    typed, size = squeeze(half["typed"].replace("-ACC", "")), half["size"] or ""
    starting = [
        code
        for squeezed, code in samples(catalogue).items()
        if squeezed.startswith(typed)
        and _can_follow(size, squeezed[len(typed) :])
        and (half["acc"] or "") in code
    ]
    # A whole set says more than its rails.
    if matches := [code for code in starting if _WHOLE_SET.search(code)] or starting:
        every_nth = math.ceil(len(matches) / MOST_MATCHES)  # so that they spread over the whole range
        reason = Text("“{typed}” is only the start of an order code.", typed=half["typed"])
        raise HalfCodeError(reason, 1, matches[::every_nth])


def _can_follow(size: str, rest: str) -> bool:
    """RSD is no start of RSDE. A size of four digits is a whole rail, and no start of one with five."""
    if not size:
        return not rest[:1].isalpha()
    return len(size) < 4 or (rest != "" and not rest[0].isdigit())
