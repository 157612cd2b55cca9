"""Sentences with figures in them, put together only when somebody reads them.

Selection words hundreds of checks that nobody sees, and the reader's language decides both the sentence
and its decimal mark.
"""

import math
from collections.abc import Callable, Iterable
from functools import lru_cache
from string import Formatter
from typing import TypeAlias

from django.utils.formats import get_format
from django.utils.functional import Promise
from django.utils.translation import get_language, gettext

LONGEST_SHOWN_LIFE = 1_000_000
_MARKS_SWAPPED = str.maketrans(",.", ".,")


def decimal_mark() -> str:
    return _decimal_mark(get_language())


@lru_cache(maxsize=16)
def _decimal_mark(_language: str | None) -> str:
    return str(get_format("DECIMAL_SEPARATOR"))


def number(value: float, decimals: int | None = None) -> str:
    """A figure as people read it: grouped, and with no more digits than mean something.

    >>> number(42377.3), number(237.58), number(5.5125), number(0.0469), number(-40)
    ('42,377', '237.6', '5.51', '0.0469', '−40')
    """
    size = abs(value)
    if decimals is None:
        if size >= 1 or size < 1e-9:
            decimals = 0 if size >= 1000 else 1 if size >= 100 else 2
        else:
            decimals = 2 - math.floor(math.log10(size))
    digits = f"{size:,.{decimals}f}"
    if decimals:
        digits = digits.rstrip("0").rstrip(".")
    if not digits.isdigit() and decimal_mark() == ",":
        digits = digits.translate(_MARKS_SWAPPED)
    return f"−{digits}" if value < 0 and digits != "0" else digits


def quantity(value: float, unit: str) -> str:
    """A figure with its unit. Lives are capped, as fatigue no longer decides them.

    >>> quantity(71.6, "mm"), quantity(3e7, "km"), quantity(29_876, "g")
    ('71.6 mm', '> 1,000,000 km', '29.88 kg')
    """
    if unit in ("km", "h") and value > LONGEST_SHOWN_LIFE:
        return f"> {number(LONGEST_SHOWN_LIFE)} {unit}"
    if unit == "g" and abs(value) >= 1000:
        value, unit = value / 1000, "kg"
    elif unit == "Ncm" and value >= 100:
        value, unit = value / 100, "Nm"
    return f"{number(value, 3 if unit == 'mm' and abs(value) >= 0.1 else None)} {unit}".rstrip()


def n(value: float, bare: bool = False) -> str:
    """A figure inside a calculation: six digits, ungrouped, and in brackets if negative.

    >>> n(57.2), n(-8338.54321), n(0.1754386), n(12345678)
    ('57.2', '(−8338.54)', '0.175439', '12345678')
    """
    decimals = 0 if abs(value) < 1e-9 else max(0, 5 - math.floor(math.log10(abs(value))))
    digits = number(value, decimals).replace("," if decimal_mark() == "." else ".", "")
    return f"({digits})" if digits.startswith("−") and not bare else digits


def rounded_down(value: float) -> float:
    """For a figure that misses its limit, so that 1.999 never reads as “2 is below 2”."""
    scale = 1 if value >= 1000 else 10 if value >= 100 else 100
    return math.floor(value * scale) / scale or value


def two_digits(value: float, way: int = 0) -> float:
    """For an estimate: to the nearest two significant digits, or up (1) or down (−1) to them.

    >>> two_digits(490.9), two_digits(-3.78), two_digits(97.5, -1), two_digits(1.71, 1)
    (490.0, -3.8, 97.0, 1.8)
    """
    if not way or not value:
        return float(f"{value:.2g}")
    step = 10.0 ** (math.floor(math.log10(abs(value))) - 1)
    return float(f"{way * math.ceil(way * value / step - 1e-9) * step:.2g}")


@lru_cache(maxsize=8192)
def _pieces(template: str, _language: str | None) -> list[tuple[str, str | None, str]]:
    """The translated sentence: each stretch of words, with the name and unit of the next placeholder."""
    return [
        (words, name, unit or "") for words, name, unit, _conversion in Formatter().parse(gettext(template))
    ]


class Text:
    """A translatable sentence. A placeholder's format is its unit.

    >>> str(Text("{load:N} on {series}", load=2000, series="RNG"))
    '2,000 N on RNG'
    """

    __slots__ = ("template", "values")

    def __init__(self, template: str, /, **values: object) -> None:
        self.template = template
        self.values = values

    def __str__(self) -> str:
        said = []
        for words, name, unit in _pieces(self.template, get_language()):
            said.append(words)
            if name is not None:
                value = self.values[name]
                said.append(quantity(value, unit) if isinstance(value, int | float) else str(value))
        return "".join(said)

    def __repr__(self) -> str:
        return f"Text({str(self)!r})"


class Quantity:
    """A figure that may be unknown. With `decimals` it is shown as it is, neither capped nor rescaled."""

    __slots__ = ("decimals", "unit", "value")

    def __init__(self, value: float | None, unit: str = "", decimals: int | None = None) -> None:
        self.value = value
        self.unit = unit
        self.decimals = decimals

    def __str__(self) -> str:
        if self.value is None:
            return gettext("unknown")
        if self.decimals is None:
            return quantity(self.value, self.unit)
        return f"{number(self.value, self.decimals)} {self.unit}".rstrip()


class Joined:
    __slots__ = ("parts", "separator")

    def __init__(self, parts: Iterable[object], separator: str = " ") -> None:
        self.parts = tuple(parts)
        self.separator = separator

    def __str__(self) -> str:
        return self.separator.join(map(str, self.parts))


class Later:
    """Words that take work to find, such as another solution of the contacts."""

    __slots__ = ("find",)

    def __init__(self, find: Callable[[], object]) -> None:
        self.find = find

    def __str__(self) -> str:
        return str(self.find())


Words: TypeAlias = str | Text | Quantity | Joined | Later | Promise
