"""The ways in which a set's ratings follow from its cage. A series names one."""

from abc import ABC, abstractmethod
from typing import NamedTuple

from catalog.models import Cage, Element, RatingLaw, Series
from catalog.models.series import RATING_LAWS
from configurator.mechanics import geometry
from configurator.model.product import Step
from configurator.notation.text import Text, Words, n


class Carrying(NamedTuple):
    """Of one cage, the elements that carry."""

    cage: Cage
    number: int
    pitch_mm: float


class Law(ABC):
    is_own_rule = False

    @abstractmethod
    def ratings_n(self, row: Carrying) -> tuple[float, float]:
        """C and C0 of the set."""

    @abstractmethod
    def in_words(self, row: Carrying) -> tuple[Words, Words]: ...

    @abstractmethod
    def steps(self, row: Carrying) -> list[Step]:
        """The last two give C and C0."""


class _InProportion(Law):
    @staticmethod
    def _has_balls(row: Carrying) -> bool:
        return row.cage.cage_type.element == Element.BALL

    def ratings_n(self, row: Carrying) -> tuple[float, float]:
        # Of two cages' crossed rollers half carry the load; all balls do.
        carrying, (c_dyn_n, c0_n) = row.number * (2 if self._has_balls(row) else 1), row.cage.ratings_n
        return carrying * c_dyn_n, carrying * c0_n

    def in_words(self, row: Carrying) -> tuple[Words, Words]:
        def product(rating_n: float) -> Text:
            if self._has_balls(row):
                return Text("2 × {count} balls × {rating:N}", count=row.number, rating=rating_n)
            return Text("{count} rollers × {rating:N}", count=row.number, rating=rating_n)

        return product(row.cage.ratings_n[0]), product(row.cage.ratings_n[1])

    def steps(self, row: Carrying) -> list[Step]:
        two = "2 · " if self._has_balls(row) else ""
        (c_dyn_n, c0_n), (each_n, each0_n) = self.ratings_n(row), row.cage.ratings_n
        return [
            Step(
                Text("Dynamic rating"), f"C = {two}Z · Ce", f"{two}{row.number} · {n(each_n)}", c_dyn_n, "N"
            ),
            Step(Text("Static rating"), f"C0 = {two}Z · C0e", f"{two}{row.number} · {n(each0_n)}", c0_n, "N"),
        ]


class _Power(Law):
    def ratings_n(self, row: Carrying) -> tuple[float, float]:
        return geometry.crossed_roller_ratings_n(*row.cage.ratings_n, row.number, row.pitch_mm)

    def in_words(self, row: Carrying) -> tuple[Words, Words]:
        (each_n, each0_n), count = row.cage.ratings_n, row.number
        return (
            Text("{count} rollers of {rating:N}, by the maker's power law", count=count, rating=each_n),
            Text("{count} rollers × {rating:N}", count=2 * (count // 2), rating=each0_n),
        )

    def steps(self, row: Carrying) -> list[Step]:
        (c_dyn_n, c0_n), (each_n, each0_n), pairs = self.ratings_n(row), row.cage.ratings_n, row.number // 2
        span = f"2 · {n(row.pitch_mm)} · {max(1, pairs - 1)}"
        return [
            Step(Text("Pairs of crossed rollers"), "m = floor(Z / 2)", f"floor({row.number} / 2)", pairs),
            Step(
                Text("Dynamic rating"),
                "C = 2^(7/9) · (2 · t · (m − 1))^(1/36) · m^(3/4) · Ce",
                f"2^(7/9) · ({span})^(1/36) · {pairs}^(3/4) · {n(each_n)}",
                c_dyn_n,
                "N",
            ),
            Step(Text("Static rating"), "C0 = 2 · m · C0e", f"2 · {pairs} · {n(each0_n)}", c0_n, "N"),
        ]


class _Per100Mm(Law):
    is_own_rule = True

    def ratings_n(self, row: Carrying) -> tuple[float, float]:
        return geometry.needle_ratings_n(*row.cage.ratings_n, row.number * row.pitch_mm)

    def in_words(self, row: Carrying) -> tuple[Words, Words]:
        (c_dyn_n, c0_n), length_mm = row.cage.ratings_n, row.number * row.pitch_mm
        return (
            Text("{rating:N} × ({length:mm} / 100 mm)^(7/9)", rating=c_dyn_n, length=length_mm),
            Text("{rating:N} × {length:mm} / 100 mm", rating=c0_n, length=length_mm),
        )

    def steps(self, row: Carrying) -> list[Step]:
        (c_dyn_n, c0_n), (each_n, each0_n) = self.ratings_n(row), row.cage.ratings_n
        length = n(length_mm := row.number * row.pitch_mm)
        return [
            Step(Text("Loaded length"), "l = Z · t", f"{row.number} · {n(row.pitch_mm)}", length_mm, "mm"),
            Step(
                Text("Dynamic rating"),
                "C = C100 · (l / 100)^(7/9) †",
                f"{n(each_n)} · ({length} / 100)^(7/9)",
                c_dyn_n,
                "N",
            ),
            Step(
                Text("Static rating"), "C0 = C0,100 · l / 100 †", f"{n(each0_n)} · {length} / 100", c0_n, "N"
            ),
        ]


IN_PROPORTION, POWER, PER_100_MM = _InProportion(), _Power(), _Per100Mm()
_LAWS: dict[str, Law] = {
    RatingLaw.PER_ELEMENT: IN_PROPORTION,
    RatingLaw.POWER: POWER,
    RatingLaw.PER_100_MM: PER_100_MM,
    RatingLaw.PER_SET: IN_PROPORTION,  # for what a kit's row doesn't give
}


def law_of(series: Series) -> Law:
    """A kit on the rails of another series passes that one."""
    return _LAWS[series.rating_law or RATING_LAWS[series.family][0]]
