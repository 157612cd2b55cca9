"""Which options and accuracy grades each series is offered with."""

from collections.abc import Iterable

from catalog.models import Option, Series, SeriesGrade, SeriesOption
from catalog.snapshot import Catalogue, indexed


class Offer:
    def __init__(self, catalogue: Catalogue) -> None:
        self.known_options = {option.code: option for option in catalogue.rows(Option)}
        self._options: dict[int, dict[str, SeriesOption]] = {}
        self._grades: dict[int, dict[str, SeriesGrade]] = {}
        self._series_with: dict[str, list[str]] = {}
        for row in catalogue.active(SeriesOption):
            if row.option.active and row.series.known:
                self._options.setdefault(row.series_id, {})[row.option.code] = row
            if row.option.active and row.series.offered:
                self._series_with.setdefault(row.option.code, []).append(row.series.code)
        for grade in catalogue.active(SeriesGrade):
            self._grades.setdefault(grade.series_id, {})[grade.accuracy] = grade
        self.options = [option for code, option in self.known_options.items() if code in self._series_with]

    def options_of(self, series: Series) -> dict[str, SeriesOption]:
        return self._options.get(series.pk, {})

    def grades_of(self, series: Series) -> dict[str, SeriesGrade]:
        return self._grades.get(series.pk, {})

    def series_with(self, option: str) -> list[str]:
        return self._series_with.get(option, [])

    def in_code_order(self, codes: Iterable[str]) -> list[Option]:
        return [option for code, option in self.known_options.items() if code in codes]

    def options_for(self, series: Series, asked: frozenset[str]) -> frozenset[str]:
        """The options to build a set with: those asked for that the series has, and what they need."""
        available = self.options_of(series)
        options = asked.intersection(available)
        return options | {"SS"} if any(available[code].stainless_only for code in options) else options


@indexed
def offer(catalogue: Catalogue) -> Offer:
    return Offer(catalogue)
