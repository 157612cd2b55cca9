"""Numbers as people write them: either decimal mark, and thousands set off by marks or spaces."""

import re
from decimal import Decimal

from django.utils.translation import get_language
from django.utils.translation import gettext as _

LONGEST_INPUT = 40

_SPACERS = " \u00a0\u2009\u202f'’"
_TYPED = re.compile(
    rf"(?P<sign>[-+−–]?) ?(?P<digits>[0-9.,](?:[0-9.,]|[{_SPACERS}](?=[0-9]))*)"
    r"(?:[eE](?P<exponent>[-+]?[0-9]{1,4}))?\s*(?P<rest>.*)",
    re.DOTALL,
)
_ONE_MARK_THREE_DIGITS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?P<mark>[., ])[0-9]{3}(?:(?P=mark)[0-9]{3})*")


class NumberError(ValueError):
    pass


def split(typed: str, decimal_mark: str | None) -> tuple[Decimal, str]:
    """The number that the text starts with, and the rest.

    Only a single mark before three digits needs `decimal_mark`; without one, it is refused.

    >>> split("1.355,90 €", None), split("1.355", ",")
    ((Decimal('1355.90'), '€'), (Decimal('1355'), ''))
    """
    if len(typed) > LONGEST_INPUT:
        raise NumberError(_("This is too long for a number."))
    if not (match := _TYPED.fullmatch(typed.strip())) or not any(map(str.isdigit, match["digits"])):
        raise NumberError(_("Enter a number."))
    sign = "" if match["sign"] in ("", "+") else "-"
    digits = _plain(re.sub(f"[{_SPACERS}]", " ", match["digits"]), decimal_mark)
    return Decimal(f"{sign}{digits}e{match['exponent'] or 0}"), match["rest"]


def read(typed: str, decimal_mark: str | None) -> Decimal:
    value, rest = split(typed, decimal_mark)
    if rest:
        raise NumberError(_("Enter a number."))
    return value


def _plain(digits: str, decimal_mark: str | None) -> str:
    if _ONE_MARK_THREE_DIGITS.fullmatch(digits):
        whole, mark, rest = digits[:-4], digits[-4], digits[-3:]
        if decimal_mark is None:
            small_mark = "," if get_language() == "de" else "."
            readings = {"typed": digits, "large": whole + rest, "small": f"{whole}{small_mark}{rest}0"}
            raise NumberError(_("%(typed)s is ambiguous. Write %(large)s or %(small)s.") % readings)
        return f"{whole}.{rest}" if mark == decimal_mark else whole + rest
    whole, fraction = digits, ""
    marks = re.findall("[.,]", digits)
    if marks and marks.count(marks[-1]) == 1:
        whole, _mark, fraction = digits.rpartition(marks[-1])
    if " " in fraction or (whole and not whole.isdigit() and not _GROUPED.fullmatch(whole)):
        raise NumberError(_("The digits of %s are not grouped in threes.") % digits)
    return f"{re.sub('[., ]', '', whole) or 0}.{fraction}"


def ambiguous_mark(typed: str) -> str | None:
    """The mark, if English and German readers would take this for different numbers."""
    match = _TYPED.fullmatch(typed.strip())
    return match["digits"][-4] if match and _ONE_MARK_THREE_DIGITS.fullmatch(match["digits"]) else None


def shown_decimal_mark(typed: str) -> str | None:
    """The decimal mark that this number gives away, if it does.

    >>> [shown_decimal_mark(typed) for typed in ("12,5", "1.200.000", "1.200", "12")]
    [',', ',', None, None]
    """
    match = _TYPED.fullmatch(typed.strip()) if len(typed) <= LONGEST_INPUT else None
    if not match or ambiguous_mark(typed) or not (marks := re.findall("[.,]", match["digits"])):
        return None
    return str(marks[-1]) if marks.count(marks[-1]) == 1 else {".": ",", ",": "."}[marks[-1]]


def unambiguous(text: str) -> str:
    """A number with a decimal point, written so that it reads the same in every language."""
    return f"{text}0" if ambiguous_mark(text) else text
