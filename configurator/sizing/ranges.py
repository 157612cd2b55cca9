"""What a series covers, for its card in the catalogue."""

from collections.abc import Iterator
from typing import NamedTuple

from catalog.models import Series
from catalog.snapshot import Catalogue, indexed
from configurator.families import FAMILIES, known_series
from configurator.model.application import Application
from configurator.model.product import Guide
from configurator.notation.text import Joined, Quantity, Words, two_digits
from configurator.sizing.alternatives import SetRatings

_ENDLESS_MM = 20_000
SAMPLE = Application(stroke_mm=60)


class Range(NamedTuple):
    sample: Guide  # of a middle size, for the stroke of SAMPLE
    lowest_c0_n: float
    highest_c0_n: float
    longest_stroke_mm: int | None  # None if nothing in the set limits it

    @property
    def c0(self) -> Words:
        ends = dict.fromkeys(two_digits(n / 1000) for n in (self.lowest_c0_n, self.highest_c0_n))
        return Joined([Joined(map(Quantity, ends), " – "), "kN"])


@indexed
def by_series(catalogue: Catalogue) -> dict[str, Range]:
    """Of those that are offered."""
    return _ranges(catalogue, offered=True)


@indexed
def of_series_for_reference(catalogue: Catalogue) -> dict[str, Range]:
    return _ranges(catalogue, offered=False)


def _ranges(catalogue: Catalogue, offered: bool) -> dict[str, Range]:
    wanted = (series for series in known_series(catalogue).values() if series.offered == offered)
    return {series.code: span for series in wanted if (span := _range(catalogue, series))}


def _guides(catalogue: Catalogue, series: Series, stroke_mm: float) -> Iterator[list[Guide]]:
    """Of each ladder, those that give the stroke."""
    wanted = Application(stroke_mm=stroke_mm, stroke_reserve_mm=0)
    for ladder in FAMILIES[series.family].ladders(catalogue, series, wanted):
        if fitting := [g for g in ladder if g.max_stroke_mm is None or g.max_stroke_mm >= stroke_mm - 1e-6]:
            yield fitting


def _range(catalogue: Catalogue, series: Series) -> Range | None:
    if not (ladders := list(_guides(catalogue, series, 1))):
        return None
    ratings_n = [SetRatings.from_guide(guide).c0_n for ladder in ladders for guide in (ladder[0], ladder[-1])]
    samples = list(_guides(catalogue, series, SAMPLE.stroke_mm or 0)) or ladders
    reached, missed = 1, _ENDLESS_MM + 1
    while missed - reached > 1:
        middle = (reached + missed) // 2 if missed <= _ENDLESS_MM else _ENDLESS_MM
        reached, missed = (
            (middle, missed) if next(_guides(catalogue, series, middle), None) else (reached, middle)
        )
    longest_mm = reached if reached < _ENDLESS_MM else None
    return Range(samples[len(samples) // 3][0], min(ratings_n), max(ratings_n), longest_mm)
