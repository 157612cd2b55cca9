"""Fatigue life of rolling guides."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence

ROLLER_EXPONENT = 10 / 3
BALL_EXPONENT = 3.0


def life_km(rating_n: float, load_n: float, exponent: float, basis_km: float) -> float:
    """Nominal life L = (C / P)^E · basis, for C and P above zero. ISO 14728-1.

    THK prints 19,718 km for an SHS65LV block (C = 253 kN) under 34.5 kN:

    >>> int(life_km(253_000, 34_500, BALL_EXPONENT, 50))
    19718
    """
    if rating_n <= 0 or load_n <= 0:
        raise ValueError("rating and load must be above zero")
    return float((rating_n / load_n) ** exponent * basis_km)


def rating_at_100_km_n(rating_n: float, exponent: float, basis_km: float) -> float:
    """The same rating on the 100 km basis: C100 = C · (basis / 100)^(1/E). For balls at 50 km, C / 1.26.

    >>> round(rating_at_100_km_n(1260, BALL_EXPONENT, 50))
    1000
    """
    return float(rating_n * (basis_km / 100) ** (1 / exponent))


def mean_load_n(loads: Iterable[tuple[float, float]], exponent: float) -> float:
    """Mean load Pm = (Σ P^E · s / Σ s)^(1/E) of (load, distance) pairs.

    >>> round(mean_load_n([(100, 7), (200, 1)], 3), 1)
    123.3
    """
    damage = distance = 0.0
    for load_n, distance_mm in loads:
        damage += load_n**exponent * distance_mm
        distance += distance_mm
    return float((damage / distance) ** (1 / exponent))


def ramp_load_n(start_n: float, end_n: float, exponent: float) -> float:
    """Mean of a load that changes linearly with distance: the integral of P^E, exactly.

    >>> round(ramp_load_n(0, 1000, 3))
    630
    """
    if abs(end_n - start_n) <= 1e-6 * max(start_n, end_n):
        return max(start_n, end_n)
    power = exponent + 1
    return float(((end_n**power - start_n**power) / (power * (end_n - start_n))) ** (1 / exponent))


def interpolate(table: Sequence[tuple[float, float]], x: float) -> float:
    """Linear interpolation in a table sorted by x; outside it, the nearest end.

    >>> round(interpolate([(150, 1.0), (175, 0.95)], 160), 3)
    0.98
    """
    index = bisect_left(table, (x,))
    if index in (0, len(table)):
        return table[min(index, len(table) - 1)][1]
    (x0, y0), (x1, y1) = table[index - 1], table[index]
    return y0 + (y1 - y0) * (x - x0) / (x1 - x0)
