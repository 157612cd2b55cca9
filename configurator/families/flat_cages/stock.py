from typing import NamedTuple

from catalog.models import FlatCageProfile, FlatCageSet, ShortStrokeFactor
from catalog.snapshot import Catalogue, grouped, indexed


class Stock(NamedTuple):
    # By profile and rail length, both ascending, then from the shortest stroke to the longest.
    sets: dict[int, dict[int, list[FlatCageSet]]]
    curves: dict[int, list[tuple[float, float]]]


@indexed
def stock(catalogue: Catalogue) -> Stock:
    by_profile = grouped(catalogue.rows(FlatCageSet), lambda row: row.profile_id)
    points = grouped(catalogue.active(ShortStrokeFactor), lambda point: point.series_id)
    return Stock(
        {profile: grouped(rows, lambda row: row.length_mm) for profile, rows in by_profile.items()},
        {series: [(0, 0), *((p.ratio, p.factor) for p in curve)] for series, curve in points.items()},
    )


def listed_lengths(catalogue: Catalogue, profile: FlatCageProfile) -> dict[int, list[FlatCageSet]]:
    return stock(catalogue).sets.get(profile.pk, {})


def outer_length_mm(catalogue: Catalogue, row: FlatCageSet, stroke_mm: int) -> int | None:
    """For unequal rails: inner length, stroke and margin, up to the next standard length."""
    needed_mm = row.length_mm + stroke_mm + row.profile.margin_mm
    lengths = listed_lengths(catalogue, row.profile).items()
    return next(
        (length for length, rows in lengths if length >= needed_mm and any(r.active for r in rows)), None
    )
