"""Keeps an edit from breaking the order codes, bills of materials and prices that are spelled from a row.

No table says which names depend on which. So the edit is tried, and what the names mean is compared. The
apps that read or store names say how, in `USES` and `FAULTS`.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, NamedTuple

from django.db import transaction
from django.utils.translation import gettext as _

from catalog.health import Issue, contradictions
from catalog.models import Maker, Series
from catalog.models.base import Kept
from catalog.snapshot import Catalogue

MOST_NAMED = 5


class Use(NamedTuple):
    """What a stored name stands for, and how many things speak against ordering it."""

    spelling: object
    failures: int = 0

    def survives_as(self, later: "Use | None") -> bool:
        # Fewer failures mean that an earlier rename is being undone.
        return later is not None and (later == self or later.failures < self.failures)


# Each gives, for a catalogue, the uses by what to call them; or the codes that it offers but cannot read.
USES: list[Callable[[Catalogue], Mapping[str, Use]]] = []
FAULTS: list[Callable[[Catalogue], Iterable[Issue]]] = [contradictions]


class NamingError(Exception):
    pass


def faults(catalogue: Catalogue) -> list[Issue]:
    return [issue for source in FAULTS for issue in source(catalogue)]


def _whole_catalogue() -> Catalogue:
    """With every series switched on, since one that is off today may come back with its codes."""
    catalogue = Catalogue(revision=0)
    for row in (*catalogue.rows(Maker), *catalogue.rows(Series)):
        row.active = True
    catalogue.series = {series.code: series for series in catalogue.rows(Series)}
    return catalogue


def _uses(catalogue: Catalogue) -> dict[str, Use]:
    return {name: use for source in USES for name, use in source(catalogue).items()}


def _fault_texts(catalogue: Catalogue) -> set[str]:
    return {f"{issue.subject}: {issue.text}" for issue in faults(catalogue)}


@contextmanager
def kept(renaming: bool = True) -> Iterator[None]:
    """What is written within is taken back, with a NamingError, if it breaks a name.

    New rows may change what a code comes to, as a nearer RWS stroke does, so they pass `renaming=False`.
    """
    with transaction.atomic():
        before = _whole_catalogue()
        yield
        after = _whole_catalogue()
        uses, later = (_uses(before), _uses(after)) if renaming else ({}, {})
        if broken := [name for name, use in uses.items() if not use.survives_as(later.get(name))]:
            text = _("This cannot be changed, as it is in use by %s. Retire the row and add a new one.")
            raise NamingError(text % ", ".join(broken[:MOST_NAMED]))
        # A catalogue that is already inconsistent may be mended step by step.
        if (now := _fault_texts(after)) and len(now) >= len(old := _fault_texts(before)) and now - old:
            raise NamingError(_("This would leave order codes unreadable. %s") % min(now - old))


def objection(write: Callable[[], object], renaming: bool = True) -> str:
    """What `kept` would say to this write, which is only tried."""
    with transaction.atomic():
        try:
            with kept(renaming):
                write()
        except NamingError as error:
            return str(error)
        transaction.set_rollback(True)
    return ""


def rename(record: Kept, links: Mapping[str, Iterable[Any]]) -> None:
    """Writes only what codes are spelled from, so that a figure that changes with it has no say."""
    model = type(record)
    columns = {f.name: getattr(record, f.name) for f in model._meta.fields if f.name in model.naming_fields}
    model._default_manager.filter(pk=record.pk).update(**columns)
    for field in model._meta.many_to_many:
        if field.name in model.naming_fields and field.name in links:
            getattr(record, field.name).set(links[field.name])
