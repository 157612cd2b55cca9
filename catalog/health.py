"""What looks wrong or unfinished in the catalogue."""

import math
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.utils.formats import number_format
from django.utils.translation import gettext as _

from catalog.models import (
    NORMAL,
    AccuracyClass,
    Block,
    Cage,
    FlatCageSet,
    Kit,
    Misprint,
    Rail,
    RailProfile,
    RollerUnit,
    SeriesGrade,
    StandardLength,
)
from catalog.models.base import Kept
from catalog.snapshot import Catalogue, grouped


class Issue(NamedTuple):
    subject: object
    text: str = ""
    field: str = ""  # of the subject, if it is a row

    @property
    def record(self) -> Kept | None:
        return self.subject if isinstance(self.subject, Kept) else None


class Section(NamedTuple):
    key: str
    title: str
    issues: list[Issue]


def sections(catalogue: Catalogue) -> list[Section]:
    return [
        Section("holes", _("Hole patterns that don't add up to the length"), list(_holes(catalogue))),
        Section("ratings", _("Ratings that fall as the size rises"), list(_falling_ratings(catalogue))),
        Section(
            "sections",
            _("Cross-sections that cannot be"),
            [Issue(row, row.section_fault) for row in catalogue.active(RailProfile) if row.section_fault],
        ),
        Section("cages", _("Rails with no cage"), list(_without_cage(catalogue))),
        Section(
            "unconfirmed",
            _("Derived rows awaiting confirmation"),
            [Issue(r) for r in catalogue.active(Rail) if not r.confirmed],
        ),
        Section(
            "misprints",
            _("Known misprints"),
            [Issue(row, f"{row.doubt}. → {row.reading}") for row in catalogue.active(Misprint)],
        ),
    ]


def contradictions(catalogue: Catalogue) -> Iterator[Issue]:
    """Rows whose name no longer agrees with the rows that it is made up from."""
    for row in (*catalogue.rows(Rail), *catalogue.rows(Kit), *catalogue.rows(Block)):
        try:
            row.clean()
        except ValidationError as error:
            if {"designation", "mate_designation", "cage"} & error.message_dict.keys():
                yield Issue(row, " ".join(error.messages))
    classes = {(row.series_id, row.symbol) for row in catalogue.rows(AccuracyClass)}
    with_classes = {series_id for series_id, _symbol in classes}
    for grade in catalogue.active(SeriesGrade):
        if grade.series_id in with_classes and (grade.series_id, grade.maker_class or NORMAL) not in classes:
            yield Issue(grade, _("The series has no accuracy class “%s”.") % (grade.maker_class or NORMAL))


def _figure(value: float) -> str:
    return number_format(f"{value:g}")


def _holes(catalogue: Catalogue) -> Iterator[Issue]:
    for rail in catalogue.active(Rail):
        if (span_mm := rail.hole_span_mm) and not math.isclose(span_mm, rail.length_mm, abs_tol=0.05):
            text = _("The holes and end distances add up to %(span)s mm, but the rail is %(length)s mm.")
            yield Issue(rail, text % {"span": _figure(span_mm), "length": rail.length_mm})
    pitched: list[tuple[Any, Any]] = [(row, row.rail) for row in catalogue.active(StandardLength)]
    for row, profile in [*pitched, *((row, row.profile) for row in catalogue.active(FlatCageSet))]:
        pitches = (row.length_mm - 2 * profile.hole_end_distance_mm) / profile.hole_pitch_mm
        if not math.isclose(pitches, round(pitches), abs_tol=0.001):
            yield Issue(row, _("The length is not two end distances and a whole number of pitches."))


def _falling_ratings(catalogue: Catalogue) -> Iterator[Issue]:
    ladders: list[tuple[Iterable[Any], Callable[[Any], object], Callable[[Any], object]]] = [
        (catalogue.active(Cage), lambda c: c.cage_type_id, lambda c: (c.diameter_mm, c.pitch_mm)),
        (catalogue.active(Kit), lambda k: k.rail.profile_id, lambda k: k.rollers_per_cage),
        (catalogue.active(FlatCageSet), lambda s: (s.profile_id, s.length_mm), lambda s: -s.stroke_mm),
        (catalogue.active(Block), lambda b: (b.rail.series_id, b.style), lambda b: b.rail.size),
        (
            [u for u in catalogue.active(RollerUnit) if u.length_mm],
            lambda u: u.series_id,
            lambda u: u.length_mm,
        ),
    ]
    for rows, kind, size in ladders:
        for alike in grouped(rows, kind).values():
            for smaller, larger in pairwise(sorted(alike, key=size)):  # type: ignore[arg-type]
                for name, symbol in (("c_dyn_n", "C"), ("c0_n", "C0")):
                    if 0 < (getattr(larger, name, None) or 0) < (getattr(smaller, name, None) or 0):
                        figures = {
                            "symbol": symbol,
                            "own": _figure(getattr(larger, name)),
                            "other": _figure(getattr(smaller, name)),
                        }
                        yield Issue(
                            larger,
                            _("%(symbol)s is %(own)s N, but %(other)s N for the smaller %(smaller)s.")
                            % (figures | {"smaller": smaller}),
                        )


def _without_cage(catalogue: Catalogue) -> Iterator[Issue]:
    for profile, rails in grouped(
        (r for r in catalogue.rows(Rail) if r.offered), lambda rail: rail.profile
    ).items():
        cages = catalogue.row(RailProfile, profile.pk).cages.all()
        if not any(catalogue.row(Cage, cage.pk).offered for cage in cages):
            yield Issue(profile, ", ".join(map(str, rails)))
