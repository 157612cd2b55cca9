"""Form fields for URL parameters. All are optional, and an empty one cleans to None."""

import re
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from catalog.numbers import NumberError
from configurator.notation import quantities
from configurator.notation.quantities import Dimension
from configurator.notation.text import Quantity, Text, Words

SMALLEST = 0.000001  # stands for “above zero”; anything less would overflow a life
LONGEST_ECHO = 30


def refuse(message: Words, code: str = "invalid") -> ValidationError:
    return ValidationError(str(message), code=code)


def shortened(typed: str) -> str:
    return typed if len(typed) <= LONGEST_ECHO else f"{typed[:LONGEST_ECHO]}…"


class Parameter(forms.Field):
    def __init__(self, label: Words, help_text: Words = "", placeholder: Words = "") -> None:
        super().__init__(required=False)
        self.label: Any = label
        self.help_text: Any = help_text
        self.placeholder = placeholder

    def to_python(self, value: Any) -> Any:
        typed = "" if value is None else str(value).strip()
        return self.read(typed) if typed else None

    def read(self, typed: str) -> Any:
        return typed

    def describe(self, value: Any) -> Words:
        return str(value)

    def schema(self) -> dict[str, Any]:
        """For OpenAPI."""
        return {"type": "string"}


class QuantityField(Parameter):
    decimal_mark: str | None = None
    symbol = ""  # of one of several small inputs in a row

    def __init__(
        self, label: Words, dimension: Dimension, highest: float, lowest: float = SMALLEST, **kwargs: Words
    ) -> None:
        super().__init__(label, **kwargs)
        self.dimension, self.lowest, self.highest = dimension, lowest, highest

    def read(self, typed: str) -> float:
        try:
            value = quantities.read(typed, self.dimension, self.decimal_mark)
        except NumberError as error:
            raise refuse(str(error)) from None
        if self.lowest == SMALLEST and value <= 0:
            raise refuse(Text("Enter a value above zero."), "range")
        if value < self.lowest:
            raise refuse(Text("Enter at least {limit}.", limit=self.describe(self.lowest)), "range")
        if value > self.highest:
            raise refuse(Text("Enter at most {limit}.", limit=self.describe(self.highest)), "range")
        return value

    def describe(self, value: float) -> Words:
        return Quantity(value, self.dimension.unit, decimals=6 if abs(value) < 0.1 else 3)

    def schema(self) -> dict[str, Any]:
        unit = self.dimension.unit
        return {"type": "string", "description": f"{self.lowest:g} to {self.highest:g} {unit}".rstrip()}


class Seconds(float):
    """A ramp time, typed in place of an acceleration."""


class Cycles(float):
    """A number of cycles, typed in place of a distance."""


class _EitherField(QuantityField):
    """Takes a second kind of quantity, which its unit gives away and its type then marks."""

    other: Dimension
    marker: type[float]
    other_highest: float

    def read(self, typed: str) -> float:
        if not typed.lower().endswith(tuple(unit.lower() for unit in (self.other.unit, *self.other.factors))):
            return super().read(typed)
        other = QuantityField("", self.other, self.other_highest)
        other.decimal_mark = self.decimal_mark
        with suppress(NumberError):  # as m/s, which only ends like s
            quantities.read(typed, self.other, self.decimal_mark)
            return self.marker(other.read(typed))
        return super().read(typed)

    def describe(self, value: float) -> Words:
        return (
            Quantity(value, self.other.unit, 3) if isinstance(value, self.marker) else super().describe(value)
        )


class AccelerationField(_EitherField):
    other, marker, other_highest = quantities.SECONDS, Seconds, 1e4

    def __init__(self, label: Words, **kwargs: Any) -> None:
        super().__init__(label, quantities.ACCELERATION, 1e5, **kwargs)


class LifeField(_EitherField):
    other, marker, other_highest = quantities.CYCLE_COUNT, Cycles, 1e12

    def read(self, typed: str) -> float:
        if re.search(r"\d\s*(h|hrs|hours|std)\.?$", typed, re.IGNORECASE):
            raise refuse(
                Text("This takes a distance or cycles. Hours have a field of their own, life_hours.")
            )
        return super().read(typed)

    def describe(self, value: float) -> Words:
        if isinstance(value, Cycles):
            return Text("{count} cycles", count=Quantity(value, decimals=0))
        return super().describe(value)


class NumbersField(Parameter):
    """Whole numbers and ranges of them, as in 1,3 or 2-4."""

    def read(self, typed: str) -> frozenset[int]:
        numbers: set[int] = set()
        for item in filter(None, re.split(r"[,;\s]+", re.sub(r"\s*[-–]\s*", "-", typed))):
            match = re.fullmatch("([0-9]{1,2})(?:-([0-9]{1,2}))?", item)
            if not match or int(match[2] or match[1]) < int(match[1]):
                numbers.clear()
                break
            numbers.update(range(int(match[1]), int(match[2] or match[1]) + 1))
        if not numbers:
            raise refuse(Text("Enter the numbers of moves, as in 1,3."))
        return frozenset(numbers)

    def describe(self, value: frozenset[int]) -> Words:
        return ", ".join(map(str, sorted(value)))


class FlagField(Parameter):
    _VALUES = dict.fromkeys(("1", "true", "yes", "on"), True) | dict.fromkeys(
        ("0", "false", "no", "off"), False
    )

    def read(self, typed: str) -> bool:
        if (value := self._VALUES.get(typed.lower())) is None:
            raise refuse(Text("Use 1 for yes or 0 for no."))
        return value

    def describe(self, value: bool) -> Words:
        return Text("yes") if value else Text("no")

    def schema(self) -> dict[str, Any]:
        return {"type": "boolean"}


class WordField(Parameter):
    """One of a few words, in any letter case."""

    def __init__(self, label: Words, words: Iterable[tuple[str, Words]] = (), **kwargs: Words) -> None:
        super().__init__(label, **kwargs)
        self.words = dict(words)

    def read(self, typed: str) -> Any:
        for word in self.words:
            if word.lower() == typed.lower():
                return word
        words = ", ".join(self.words)
        raise refuse(Text("“{typed}” is none of {words}.", typed=shortened(typed), words=words), "choice")

    def describe(self, value: Any) -> Words:
        return self.words.get(value, value)

    def schema(self) -> dict[str, Any]:
        return {"type": "string", "enum": list(self.words)}


class WordsField(WordField):
    """Any number of words, repeated or separated by commas."""

    widget = forms.CheckboxSelectMultiple

    def to_python(self, value: Any) -> frozenset[str] | None:
        return frozenset(map(self.read, self.split(value))) or None

    @staticmethod
    def split(value: Any) -> list[str]:
        values = [value] if isinstance(value, str) else value or ()
        return [word for item in values for word in re.split(r"[,;\s]+", str(item)) if word]

    def describe(self, value: Any) -> Words:
        return ", ".join(word for word in self.words if word in value)

    def schema(self) -> dict[str, Any]:
        return {"type": "array", "items": super().schema()}


class PercentChoiceField(WordField):
    """One of a few percentages, however it is written."""

    def read(self, typed: str) -> float:
        try:
            word = quantities.write(quantities.read(typed, quantities.PERCENT, "."))
        except NumberError:
            word = typed
        return float(super().read(word))

    def describe(self, value: Any) -> Words:
        return Quantity(value, "%")


class CountField(QuantityField):
    def __init__(self, label: Words, highest: int, **kwargs: Words) -> None:
        super().__init__(label, quantities.PLAIN, highest, lowest=1, **kwargs)

    def read(self, typed: str) -> int:
        value = super().read(typed)
        if not value.is_integer():
            raise refuse(Text("Enter a whole number."))
        return int(value)

    def schema(self) -> dict[str, Any]:
        return {"type": "integer", "minimum": 1, "maximum": self.highest}
