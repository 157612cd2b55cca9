"""Figures with no more digits than they deserve, for pages and documents.

A life is good to a factor of two or three, so "392,131 km" promises what nobody knows. Lives and safeties
are rounded down. One that meets its requirement keeps as many digits as it takes to show that.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from configurator.notation.text import (
    LONGEST_SHOWN_LIFE,
    Quantity,
    decimal_mark,
    number,
    quantity,
    rounded_down,
    two_digits,
)

_SLACK = 1e-9  # a figure that is round on paper is round in floating point too
_MOST_DIGITS = 9
_keep_all = ContextVar("keep_all_digits", default=False)


@contextmanager
def all_digits() -> Iterator[None]:
    """For the API's messages, whose figures agree with its fields."""
    token = _keep_all.set(True)
    try:
        yield
    finally:
        _keep_all.reset(token)


def _in_full(value: float, required: float | None, unit: str = "") -> str:
    if required is None or value * (1 + _SLACK) >= required:
        return quantity(value, unit)
    return f"{number(rounded_down(value))} {unit}".rstrip()


def _rounded_down(value: float, digits: int, required: float | None) -> float:
    if value <= 0 or not math.isfinite(value):
        return value
    value *= 1 + _SLACK
    meets = required is not None and value >= required
    for kept in range(digits, _MOST_DIGITS):
        step = 10.0 ** (math.floor(math.log10(value)) - kept + 1)
        shown = float(f"{math.floor(value / step) * step:.{kept}g}")
        if not meets or shown >= (required or 0) * (1 - _SLACK):
            return shown
    return value


class Life(Quantity):
    """Three significant digits by a catalogue's formula, and two for an estimate.

    >>> str(Life(392_131)), str(Life(392_131, estimate=True)), str(Life(3e7))
    ('392,000 km', '390,000 km', '> 1,000,000 km')
    >>> str(Life(57_940, required=57_600, estimate=True))
    '57,900 km'
    """

    __slots__ = ("estimate", "required")

    def __init__(
        self, value: float | None, required: float | None = None, *, estimate: bool = False, unit: str = "km"
    ) -> None:
        super().__init__(value, unit)
        self.required, self.estimate = required, estimate

    @property
    def shown(self) -> float | None:
        return self.value and _rounded_down(self.value, 2 if self.estimate else 3, self.required)

    def __str__(self) -> str:
        if self.value is None or (self.required or 0) <= LONGEST_SHOWN_LIFE < self.value:
            return super().__str__()
        if _keep_all.get():
            return _in_full(self.value, self.required, self.unit)
        shown = self.shown or 0
        return f"{number(shown, 3 if shown >= 1 else None)} {self.unit}"


class Safety(Quantity):
    """One decimal below 10, and none above.

    >>> str(Safety(39.26)), str(Safety(1.999, required=2)), str(Safety(7)), str(Safety(2.27, required=2.25))
    ('39', '1.9', '7.0', '2.27')
    """

    __slots__ = ("required",)

    def __init__(self, value: float | None, required: float | None = None) -> None:
        super().__init__(value)
        self.required = required

    @property
    def shown(self) -> float | None:
        if not self.value:
            return self.value
        before_the_mark = math.floor(math.log10(self.value * (1 + _SLACK))) + 1
        digits = max(2, before_the_mark) if before_the_mark > 0 else 1
        return _rounded_down(self.value, digits, self.required)

    def __str__(self) -> str:
        if (shown := self.shown) is None:
            return super().__str__()
        if _keep_all.get():
            return _in_full(self.value or 0, self.required)
        if shown < 10 and shown == int(shown):
            return f"{number(shown)}{decimal_mark()}0"
        return number(shown, 6 if shown >= 0.1 else None)


class Estimate(Quantity):
    """Any other estimate: two significant digits. An upper bound is rounded up.

    >>> str(Estimate(490.9, "N/µm")), str(Estimate(25.3, "N", at_most=True))
    ('490 N/µm', '26 N')
    """

    __slots__ = ("at_most",)

    def __init__(self, value: float | None, unit: str = "", *, at_most: bool = False) -> None:
        super().__init__(value, unit)
        self.at_most = at_most

    def __str__(self) -> str:
        if self.value is None or _keep_all.get():
            return super().__str__()
        return quantity(two_digits(self.value, 1 if self.at_most else 0), self.unit)


def required_km(value: float) -> Quantity:
    """A requirement is the user's own figure, so it is neither capped nor cut short."""
    return Quantity(value, "km", 0 if value >= 1000 else 3)
