"""Lengths and element counts of cage guides."""

import math

# Lengths are sums of decimal fractions; without slack 66 / 4.4 would round down to 14.
SLACK_MM = 1e-9


def cage_length_mm(rail_length_mm: float, stroke_mm: float) -> float:
    """Longest cage that stays between the rails: K = A − H/2, as it rolls half as far as the slide.

    PM 2025, design information.

    >>> cage_length_mm(600, 350)
    425.0
    """
    return rail_length_mm - stroke_mm / 2


def stroke_room_mm(rail_length_mm: float, cage_mm: float) -> float:
    """The stroke that a cage leaves room for: H = 2 · (A − K).

    >>> round(stroke_room_mm(250, 164.2), 1)
    171.6
    """
    return 2 * (rail_length_mm - cage_mm)


def element_count(cage_mm: float, pitch_mm: float, end_distance_mm: float | None = None) -> int:
    """Elements in a cage: Z = ⌊K / t⌋ (PM 2025), or ⌊(K − 2w) / t⌋ + 1 where the end distance is known.

    >>> element_count(200, 5), element_count(425, 4.5, 3.5), element_count(1, 5, 3)
    (40, 93, 0)
    """
    margin_mm = pitch_mm if end_distance_mm is None else 2 * end_distance_mm
    return max(0, math.floor((cage_mm - margin_mm + SLACK_MM) / pitch_mm) + 1)


def cut_length_mm(count: int, pitch_mm: float, end_distance_mm: float | None = None) -> float:
    """Length of a cage with `count` elements; the inverse of `element_count`.

    >>> cut_length_mm(16, 4.4, 2.8), cut_length_mm(40, 5)
    (71.6, 200)
    """
    margin_mm = pitch_mm if end_distance_mm is None else 2 * end_distance_mm
    return round((count - 1) * pitch_mm + margin_mm, 6)


def needle_ratings_n(c_per_100_n: float, c0_per_100_n: float, loaded_mm: float) -> tuple[float, float]:
    """C = C100 · (l / 100)^(7/9) and C0 = C0,100 · l / 100, from the ratings of 100 mm of cage.

    This project's rule; PM prints none. The exponent is that of line contact, and INA's RWS table
    follows it.

    >>> [round(rating) for rating in needle_ratings_n(26_200, 88_900, 418.5)]
    [79770, 372046]
    """
    share = loaded_mm / 100
    return c_per_100_n * share ** (7 / 9), c0_per_100_n * share


def crossed_roller_ratings_n(c_dyn_n: float, c0_n: float, count: int, pitch_mm: float) -> tuple[float, float]:
    """Of four rails and two cages, from one roller's, with m = ⌊Z / 2⌋. IKO CAT-1579E.

    C = 2^(7/9) · (2t · (m − 1))^(1/36) · m^(3/4) · Ce and C0 = 2m · C0e.

    >>> [round(rating, -1) for rating in crossed_roller_ratings_n(2570, 2310.0, 20, 9)]
    [28540.0, 46200.0]
    """
    pairs = count // 2
    span_mm = 2 * pitch_mm * max(1, pairs - 1)
    return 2 ** (7 / 9) * span_mm ** (1 / 36) * pairs**0.75 * c_dyn_n, 2 * pairs * c0_n


def bellows_mm(stroke_mm: float, expansion_ratio: int) -> tuple[int, int]:
    """Compressed and extended length: Lmin = stroke / (A − 1) in whole mm, Lmax = Lmin · A. THK SHS.

    >>> bellows_mm(360, 7)
    (60, 420)
    """
    compressed = max(1, math.ceil(stroke_mm / (expansion_ratio - 1) - SLACK_MM))
    return compressed, compressed * expansion_ratio


def stroke_between_bellows_mm(free_mm: float, expansion_ratio: int) -> float:
    """The longest stroke in a free rail length that must also hold two compressed bellows.

    >>> stroke_between_bellows_mm(480, 7)
    360
    """
    shorter = math.floor(free_mm / (expansion_ratio + 1))
    return max(min(n * (expansion_ratio - 1), free_mm - 2 * n) for n in (shorter, shorter + 1))
