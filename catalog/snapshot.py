"""The whole catalogue in memory, reloaded when its revision changes."""

import functools
import threading
from collections import defaultdict
from collections.abc import Callable, Iterable
from itertools import product
from typing import Any, NamedTuple, TypeVar, cast

from django.utils.functional import lazy
from django.utils.translation import get_language

from catalog import branding
from catalog.models import Limit, MakerLimit, Provenance, Record, Revision, Series, SeriesLimit, Translation
from catalog.tables import TABLES

R = TypeVar("R", bound=Record)
T = TypeVar("T")
K = TypeVar("K")


def _pick(english: str, german: str) -> str:
    return german if get_language() == "de" else english


_in_readers_language = lazy(_pick, str)


class Bound(NamedTuple):
    """A limit as it holds for one series, and where it comes from."""

    value: float
    provenance: str
    source: str = ""


class Catalogue:
    """Every row, retired ones too, with its relations resolved. Read it; never change it."""

    def __init__(self, revision: int) -> None:
        self.revision = revision
        self.memo: dict[object, Any] = {}
        self._rows: dict[type[Record], dict[int, Record]] = {}
        for model in TABLES.values():
            self._rows[model] = self._read(model)
        self._translate()
        self.brand = branding.SOURCES[-1]()
        self.limits = {limit.name: limit for limit in self.rows(Limit)}
        self._bounds: dict[tuple[int, str], Bound | None] = {}
        self.list_series()

    def list_series(self) -> None:
        # Those for reference last, so that an offered one is the first to claim a part that both use.
        known = sorted((row for row in self.rows(Series) if row.known), key=lambda row: not row.offered)
        self.known_series = {series.code: series for series in known}
        self.series = {series.code: series for series in known if series.offered}

    def rows(self, model: type[R]) -> list[R]:
        return cast(list[R], list(self._rows[model].values()))

    def active(self, model: type[R]) -> list[R]:
        return [row for row in self.rows(model) if row.active]

    def row(self, model: type[R], pk: int) -> R:
        return cast(R, self._rows[model][pk])

    def limit(self, name: str) -> float:
        return self.limits[name].value

    def bound(self, series: Series, name: str) -> Bound | None:
        """The series' own, else its maker's, else this project's rule. Never another maker's."""
        try:
            return self._bounds[series.id, name]
        except KeyError:
            return self._bounds.setdefault((series.id, name), self._find_bound(series, self.limits[name]))

    def rule(self, series: Series, name: str) -> Bound:
        """A limit that sizing cannot do without. If its general value was cleared, its own stands in."""
        return self.bound(series, name) or Bound(self.limit(name), Provenance.RULE)

    def _find_bound(self, series: Series, limit: Limit) -> Bound | None:
        rows: list[SeriesLimit | MakerLimit | Limit] = [
            *(row for row in self.active(SeriesLimit) if (row.series, row.limit) == (series, limit)),
            *(row for row in self.active(MakerLimit) if (row.maker, row.limit) == (series.maker, limit)),
            *([limit] if limit.maker_code in ("", series.maker.code) else []),
        ]
        if rows:
            return Bound(rows[0].value, rows[0].provenance, rows[0].source)
        return None if limit.general_value is None else Bound(limit.general_value, Provenance.RULE)

    def _translate(self) -> None:
        german = {row.english: row.german for row in self.active(Translation)}
        for model, rows in self._rows.items():
            for row, name in product(rows.values(), model.described_by):
                if (english := getattr(row, name)) in german:
                    setattr(row, name, _in_readers_language(english, german[english]))

    def _read(self, model: type[Record]) -> dict[int, Record]:
        links = [field.name for field in model._meta.many_to_many]
        rows = {row.pk: row for row in model._default_manager.prefetch_related(*links)}
        for field in model._meta.fields:
            if field.many_to_one:
                targets = self._rows[cast(type[Record], field.related_model)]
                for row in rows.values():
                    if (target := targets.get(getattr(row, field.attname))) is not None:
                        field.set_cached_value(row, target)  # type: ignore[attr-defined]
        return rows


_lock = threading.Lock()
_held: Catalogue | None = None


def current() -> Catalogue:
    """The catalogue as it is now, for one query when nothing has changed."""
    global _held
    revision = Revision.current()
    with _lock:
        while _held is None or _held.revision != revision:
            _held = Catalogue(revision)
            revision = Revision.current()  # an edit made between two tables' reads means reading again
        return _held


def last_brand() -> branding.Brand:
    """For a page that must do without the database."""
    return _held.brand if _held else branding.Brand()


def indexed(build: Callable[[Catalogue], T]) -> Callable[[Catalogue], T]:
    """Compute a look-up table once per revision of the catalogue."""

    @functools.wraps(build)
    def lookup(catalogue: Catalogue) -> T:
        try:
            return cast(T, catalogue.memo[build])
        except KeyError:
            return cast(T, catalogue.memo.setdefault(build, build(catalogue)))

    return lookup


def grouped(rows: Iterable[T], key: Callable[[T], K]) -> dict[K, list[T]]:
    groups: dict[K, list[T]] = defaultdict(list)
    for row in rows:
        groups[key(row)].append(row)
    return dict(groups)
