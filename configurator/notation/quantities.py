"""Reads figures as people type them: with a unit, and with either decimal mark."""

import math
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import product

from catalog import numbers
from catalog.numbers import NumberError
from configurator.mechanics.loads import GRAVITY_M_PER_S2
from configurator.notation.text import Text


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
                raise NumberError(Text("Enter a plain number, without a unit."))
            examples = ", ".join([self.unit, *self.factors][:5])
            raise NumberError(
                Text("“{unit}” is no unit for this. Use {units}.", unit=typed_unit, units=examples)
            )
        name = known[matches[0]]
        return (value + self.offsets.get(name, 0)) * self.factors.get(name, 1)


def _plain_unit(unit: str) -> str:
    return re.sub(r"[\s^°·⋅*]", "", unicodedata.normalize("NFKC", unit.replace("º", "").replace("″", '"')))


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
ACCELERATION = Dimension(
    "m/s²", {"g": _G, "mm/s²": 1e-3, "in/s²": 0.0254, "m/s/s": 1, "mm/s/s": 1e-3, "in/s/s": 0.0254}
)
TEMPERATURE = Dimension("°C", {"°F": 5 / 9, "K": 1}, {"°F": -32, "K": -273.15})
TEMPERATURE_DIFFERENCE = Dimension("K", {"°C": 1, "°F": 5 / 9})
HOURS = Dimension("h", {"hours": 1, "hrs": 1, "Std": 1})
CYCLES = Dimension("/min", {"Hz": 60, "/s": 60, "/h": 1 / 60, "1/min": 1, "min-1": 1, "min⁻¹": 1, "cpm": 1})
SECONDS = Dimension("s", {"ms": 1e-3, "min": 60, "sec": 1, "sek": 1})
CYCLE_COUNT = Dimension("cycles", {"cycle": 1, "Zyklen": 1, "Doppelhübe": 1})
ANGLE = Dimension("°", {"deg": 1, "Grad": 1, "rad": 180 / math.pi})


def _moment_factors() -> dict[str, float]:
    """Any force times any length. Pounds, ounces and kilograms stand on either side, as in ft·lb."""
    metric = {"m": 1, "cm": 0.01, "mm": 1e-3}
    newtons = {"kN": 1e3, "N": 1, "daN": 10, "cN": 0.01}
    factors = {"kNm": 1e3, "Ncm": 0.01, "Nmm": 1e-3, "kgf·m": _G, "mNm": 1e-3, "MNm": 1e6}
    factors |= {force + length: n * m for force, n in newtons.items() for length, m in metric.items()}
    pounds = dict.fromkeys(("lbf", "lb", "lbs"), _POUND_N) | dict.fromkeys(("ozf", "oz"), _POUND_N / 16)
    for forces, lengths in (
        (pounds, {"in": 0.0254, "inch": 0.0254, "ft": 0.3048, "foot": 0.3048}),
        (dict.fromkeys(("kgf", "kg", "kp"), _G), metric),
    ):
        for (force, n), (length, m) in product(forces.items(), lengths.items()):
            factors[f"{force}·{length}"] = factors[f"{length}·{force}"] = n * m
    return factors


class _Moment(Dimension):
    """Its two units may be joined by a hyphen, a point or a cross: N-m, N.m, ft.-lbs."""

    def convert(self, value: float, typed_unit: str) -> float:
        joined = re.sub(r"(?<=[^\W\d])(?:\s*[-‐‑–−.×∙•]+\s*(?=[^\W\d])|\.\Z)", "", typed_unit)
        try:
            return super().convert(value, joined)
        except NumberError:
            return super().convert(value, typed_unit)  # so that the message has the unit as it was typed


MOMENT = _Moment("Nm", {unit: factor for unit, factor in _moment_factors().items() if unit != "Nm"})
MICRONS = Dimension("µm", {"um": 1, "mm": 1e3, "nm": 1e-3, "in": 25.4e3, "mil": 25.4})
STIFFNESS = Dimension("N/µm", {"N/um": 1, "kN/mm": 1, "N/mm": 1e-3, "kN/µm": 1e3, "kN/um": 1e3, "N/m": 1e-6})
FREQUENCY = Dimension("Hz", {"kHz": 1e3})
PERCENT = Dimension("%")
PLAIN = Dimension("")


# Only with its unit: a bare 1/2 could as well be a choice between two values.
_INCH_FRACTION = re.compile(
    r'(?:([0-9]{1,5})[\s-]+)?([0-9]{1,3})/([1-9][0-9]{0,2})\s*(in|inch|"|″)', re.IGNORECASE
)


def _spelled_out(typed: str) -> str:
    """
    >>> _spelled_out("1½ in")
    '1 1/2 in'
    """
    spaced = re.sub("[¼-¾⅛-⅞]", lambda sign: " " + unicodedata.normalize("NFKC", sign[0]), typed)
    return spaced.replace("⁄", "/").strip()


def read(typed: str, dimension: Dimension, decimal_mark: str | None) -> float:
    """The value in the dimension's own unit.

    Only `1,200` and `1.200` need `decimal_mark`. With None, as in the API, the point is the decimal mark
    and `1,200` is refused.

    >>> [read(typed, FORCE, ".") for typed in ("1,2 kN", "1 200", "1.200,0", "1,200")]
    [1200.0, 1200.0, 1200.0, 1200.0]
    """
    mark = "." if decimal_mark is None and numbers.ambiguous_mark(typed) == "." else decimal_mark
    if dimension is LENGTH and (fraction := _INCH_FRACTION.fullmatch(_spelled_out(typed))):
        whole, above, below, unit = fraction.groups("0")
        value = dimension.convert(int(whole) + int(above) / int(below), unit)
    else:
        figure, unit = numbers.split(typed, mark)
        value = dimension.convert(float(figure), unit)
    if not math.isfinite(value):
        raise NumberError(Text("This number is too large."))
    return float(f"{value:.12g}") + 0.0  # sheds the noise of the conversion, and −0


def write(value: float) -> str:
    """The value for a link, so that it reads the same in every language and in the API.

    >>> write(2000.0), write(12.5), write(1.125)
    ('2000', '12.5', '1.1250')
    """
    return numbers.unambiguous(f"{value:.12g}")


def for_link(typed: str, decimal_mark: str | None) -> str:
    """What was typed and understood, in its own unit but in nobody's language.

    >>> [for_link(typed, ",") for typed in ("12,5", "1.200 N", "1,125kN", "2 kN")]
    ['12.5', '1200 N', '1.1250 kN', '2 kN']
    """
    if "," not in typed and typed.count(".") < 2 and not numbers.ambiguous_mark(typed):
        return typed
    figure, unit = numbers.split(typed, decimal_mark or ".")
    return f"{write(float(figure))} {unit}".rstrip()


def for_field(typed: str, decimal_mark: str) -> str:
    """A link's value as its reader would type it.

    >>> [for_field(typed, ",") for typed in ("12.5", "1.200", "1.2.3")]
    ['12,5', '1.200', '1.2.3']
    """
    plain = typed.count(".") == 1 and "," not in typed and numbers.shown_decimal_mark(typed) == "."
    return typed.replace(".", decimal_mark) if plain else typed


def rounded_up(value: float, digits: int = 3) -> float:
    """To `digits` significant digits, for a least value that must still suffice when it is typed in.

    >>> rounded_up(0.16666), rounded_up(80.00000000001)
    (0.167, 80.0)
    """
    step = 10.0 ** (math.floor(math.log10(value)) + 1 - digits)
    return float(f"{math.ceil(value / step * (1 - 1e-10)) * step:.12g}")
