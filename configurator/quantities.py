"""Reads figures as people type them: with a unit, and with either decimal mark."""

import math
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from configurator.mechanics.loads import GRAVITY_M_PER_S2
from configurator.text import Text

LONGEST_INPUT = 40

_SPACERS = " \u00a0\u2009\u202f'’"
_TYPED = re.compile(
    rf"(?P<sign>[-+−–]?) ?(?P<digits>[0-9.,](?:[0-9.,]|[{_SPACERS}](?=[0-9]))*)"
    r"(?:[eE](?P<exponent>[-+]?[0-9]+))?\s*(?P<unit>.*)",
    re.DOTALL,
)
_ONE_MARK_THREE_DIGITS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?P<mark>[., ])[0-9]{3}(?:(?P=mark)[0-9]{3})*")


class QuantityError(ValueError):
    pass


@dataclass(frozen=True)
class Dimension:
    """A kind of quantity: the unit it is held in, and the factors of the others that people use."""

    unit: str
    factors: Mapping[str, float] = field(default_factory=dict)
    offsets: Mapping[str, float] = field(default_factory=dict)

    def convert(self, value: float, typed_unit: str) -> float:
        unit = _plain_unit(typed_unit)
        if unit in ("", _plain_unit(self.unit)):
            return value
        known = {_plain_unit(name): name for name in (self.unit, *self.factors)}
        # Letter case is forgiven, unless it is all that tells two units apart (mN, MN).
        matches = [unit] if unit in known else [name for name in known if name.lower() == unit.lower()]
        if len(matches) != 1:
            if not self.unit:
                raise QuantityError(Text("Enter a plain number, without a unit."))
            examples = ", ".join([self.unit, *self.factors][:5])
            raise QuantityError(
                Text("“{unit}” is no unit for this. Use {units}.", unit=typed_unit, units=examples)
            )
        name = known[matches[0]]
        return (value + self.offsets.get(name, 0)) * self.factors.get(name, 1)


def _plain_unit(unit: str) -> str:
    return re.sub(r"[\s^°]", "", unicodedata.normalize("NFKC", unit.replace("º", "").replace("″", '"')))


_POUND_KG = 0.45359237
_POUND_N = 4.4482216152605
_G = GRAVITY_M_PER_S2

FORCE = Dimension(
    "N",
    {"kN": 1e3, "kg": _G, "lbf": _POUND_N, "t": 1e3 * _G, "MN": 1e6, "mN": 1e-3, "daN": 10, "g": _G / 1e3}
    | {"kgf": _G, "lb": _POUND_N, "lbs": _POUND_N},
)
MASS = Dimension("kg", {"g": 1e-3, "t": 1e3, "lb": _POUND_KG, "lbs": _POUND_KG})
LENGTH = Dimension(
    "mm", {"cm": 10, "m": 1e3, "in": 25.4, "µm": 1e-3, "um": 1e-3, "inch": 25.4, '"': 25.4, "ft": 304.8}
)
DISTANCE = Dimension("km", {"m": 1e-3, "mi": 1.609344})
SPEED = Dimension("m/s", {"m/min": 1 / 60, "mm/s": 1e-3, "in/s": 0.0254, "mm/min": 1 / 60e3, "cm/s": 0.01})
ACCELERATION = Dimension("m/s²", {"g": _G, "mm/s²": 1e-3, "in/s²": 0.0254})
TEMPERATURE = Dimension("°C", {"°F": 5 / 9, "K": 1}, {"°F": -32, "K": -273.15})
HOURS = Dimension("h", {"hours": 1, "hrs": 1, "Std": 1})
CYCLES = Dimension("/min", {"Hz": 60, "/s": 60, "/h": 1 / 60, "1/min": 1, "min-1": 1, "min⁻¹": 1, "cpm": 1})
PERCENT = Dimension("%")
PLAIN = Dimension("")


def read(typed: str, dimension: Dimension, decimal_mark: str | None) -> float:
    """The value in the dimension's own unit.

    Only `1,200` and `1.200` need `decimal_mark`. With None, as in the API, the point is the decimal mark
    and `1,200` is refused.

    >>> [read(typed, FORCE, ".") for typed in ("1,2 kN", "1 200", "1.200,0", "1,200")]
    [1200.0, 1200.0, 1200.0, 1200.0]
    """
    if len(typed) > LONGEST_INPUT:
        raise QuantityError(Text("This is too long for a number."))
    if not (match := _TYPED.fullmatch(typed.strip())) or not any(map(str.isdigit, match["digits"])):
        raise QuantityError(Text("Enter a number."))
    digits = _plain_digits(re.sub(f"[{_SPACERS}]", " ", match["digits"]), decimal_mark)
    sign = "" if match["sign"] in ("", "+") else "-"
    value = dimension.convert(float(f"{sign}{digits}e{match['exponent'] or 0}"), match["unit"])
    if not math.isfinite(value):
        raise QuantityError(Text("This number is too large."))
    return float(f"{value:.12g}") + 0.0  # sheds the noise of the conversion, and −0


def read_decimal(typed: str, decimal_mark: str | None) -> Decimal:
    """A plain number, exactly.

    >>> read_decimal("1.355,90", None)
    Decimal('1355.90')
    """
    match = _TYPED.fullmatch(typed.strip()) if len(typed) <= LONGEST_INPUT else None
    if not match or match["exponent"] or match["unit"] or not any(map(str.isdigit, match["digits"])):
        raise QuantityError(Text("Enter a number."))
    digits = _plain_digits(re.sub(f"[{_SPACERS}]", " ", match["digits"]), decimal_mark)
    return Decimal(digits) if match["sign"] in ("", "+") else -Decimal(digits)


def _plain_digits(digits: str, decimal_mark: str | None) -> str:
    if _ONE_MARK_THREE_DIGITS.fullmatch(digits):
        whole, mark, rest = digits[:-4], digits[-4], digits[-3:]
        if decimal_mark is None and mark == ",":
            message = Text(
                "{typed} is ambiguous. Write {large} or {small}.",
                typed=digits,
                large=whole + rest,
                small=f"{whole}.{rest}",
            )
            raise QuantityError(message)
        return f"{whole}.{rest}" if mark == (decimal_mark or ".") else whole + rest
    whole, fraction = digits, ""
    marks = re.findall("[.,]", digits)
    if marks and marks.count(marks[-1]) == 1:
        whole, _mark, fraction = digits.rpartition(marks[-1])
    if " " in fraction or (whole and not whole.isdigit() and not _GROUPED.fullmatch(whole)):
        raise QuantityError(Text("The digits of {typed} are not grouped in threes.", typed=digits))
    return f"{re.sub('[., ]', '', whole) or 0}.{fraction}"


def depends_on_language(typed: str) -> bool:
    """Whether English and German readers would take this for different numbers."""
    match = _TYPED.fullmatch(typed.strip())
    return bool(match and _ONE_MARK_THREE_DIGITS.fullmatch(match["digits"]))


def write(value: float) -> str:
    """The value for a link, so that it reads the same in every language and in the API.

    >>> write(2000.0), write(12.5), write(1.125)
    ('2000', '12.5', '1.1250')
    """
    text = f"{value:.12g}"
    return f"{text}0" if depends_on_language(text) else text


def rounded_up(value: float, digits: int = 3) -> float:
    """To `digits` significant digits, for a least value that must still suffice when it is typed in.

    >>> rounded_up(0.16666), rounded_up(80.00000000001)
    (0.167, 80.0)
    """
    step = 10.0 ** (math.floor(math.log10(value)) + 1 - digits)
    return float(f"{math.ceil(value / step * (1 - 1e-10)) * step:.12g}")
