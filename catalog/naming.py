"""Keeps an edit or a deletion from breaking the codes, bills of materials and prices that rely on a row.

No table says which names depend on which. So the change is tried, and what the stored names mean is compared
before and after. The apps that store names register them in `USES`, `MEANINGS` and `FAULTS`.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple, TypeVar

from django.db import transaction
from django.db.models import ProtectedError
from django.utils.translation import gettext as _

from catalog import snapshot
from catalog.health import Issue, contradictions
from catalog.models import Maker, Record, Series
from catalog.models.base import Kept
from catalog.snapshot import Catalogue

MOST_NAMED = 5
T = TypeVar("T")


class Use(NamedTuple):
    """What a stored name stands for, and how many things speak against ordering it."""

    spelling: object
    failures: int = 0

    def survives_as(self, later: "Use | None") -> bool:
        # Fewer failures mean that an earlier rename is being undone.
        return later is not None and (later == self or later.failures < self.failures)


# For a renaming: all that is stored under a name, by what to call it in a message.
USES: list[Callable[[Catalogue], Mapping[str, Use]]] = []
# For a deletion: what each stored order code stands for. A price alone keeps no row from being deleted.
MEANINGS: list[Callable[[Catalogue], Mapping[str, object]]] = []
# The codes that a catalogue offers but cannot read.
FAULTS: list[Callable[[Catalogue], Iterable[Issue]]] = [contradictions]


class NamingError(Exception):
    pass


def faults(catalogue: Catalogue) -> list[Issue]:
    return [issue for source in FAULTS for issue in source(catalogue)]


def whole_catalogue() -> Catalogue:
    """With every series switched on, since one that is off today may come back with its codes."""
    catalogue = Catalogue(revision=0)
    for row in (*catalogue.rows(Maker), *catalogue.rows(Series)):
        row.active = True
    catalogue.list_series()
    return catalogue


def _ask_all(sources: Iterable[Callable[[Catalogue], Mapping[str, T]]], catalogue: Catalogue) -> dict[str, T]:
    return {name: meaning for source in sources for name, meaning in source(catalogue).items()}


@contextmanager
def only_tried() -> Iterator[None]:
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


@contextmanager
def refuse_breaking_rename(renaming: bool = True) -> Iterator[None]:
    """What is written within is taken back, with a NamingError, if it breaks a name.

    New rows may change what a code comes to, as a nearer RWS stroke does, so they pass `renaming=False`.
    """
    with transaction.atomic():
        before = whole_catalogue()
        yield
        after = whole_catalogue()
        if renaming and (broken := changed_uses(before, after)):
            raise NamingError(broken)
        if new := new_faults(before, after):
            first = min(f"{issue.subject}: {issue.text}" for issue in new)
            raise NamingError(_("This would leave order codes unreadable. %s") % first)


def changed_uses(before: Catalogue, after: Catalogue) -> str:
    """Which stored names would mean something else, or nothing."""
    earlier, later = _ask_all(USES, before), _ask_all(USES, after)
    if broken := [name for name, use in earlier.items() if not use.survives_as(later.get(name))]:
        text = _("This cannot be changed, as it is in use by %s. Retire the row and add a new one.")
        return text % ", ".join(broken[:MOST_NAMED])
    return ""


def new_faults(before: Catalogue, after: Catalogue) -> list[Issue]:
    def by_text(catalogue: Catalogue) -> dict[str, Issue]:
        """A faulty pattern is named by one example, and mending that one may bring up the next."""
        return {f"{issue.subject}: {issue.field or issue.text}": issue for issue in faults(catalogue)}

    if not (later := by_text(after)):
        return []
    earlier = by_text(before)
    is_being_mended = len(later) <= len(earlier)  # in steps, each of which may bring up another example
    return [] if is_being_mended else [issue for text, issue in later.items() if text not in earlier]


def objection(write: Callable[[], object], renaming: bool = True) -> str:
    """Why this write would be refused, or nothing. It is only tried."""
    try:
        with only_tried(), refuse_breaking_rename(renaming):
            write()
    except NamingError as error:
        return str(error)
    return ""


def codes_needing(records: Sequence[Kept]) -> list[str]:
    """The stored codes that would mean something else without these rows."""
    if not records or not isinstance(records[0], Record):
        return []
    if not (before := _ask_all(MEANINGS, snapshot.current())):
        return []
    try:
        with only_tried():
            type(records[0])._default_manager.filter(pk__in=[record.pk for record in records]).delete()
            after = _ask_all(MEANINGS, Catalogue(revision=0))
    except ProtectedError:
        return []  # other rows already keep them
    return [code for code, meaning in before.items() if after.get(code) != meaning]


def rename(record: Kept, links: Mapping[str, Iterable[Any]]) -> None:
    """Writes only what codes are spelled from, so that a figure that changes with it has no say."""
    model = type(record)
    columns = {f.name: getattr(record, f.name) for f in model._meta.fields if f.name in model.naming_fields}
    model._default_manager.filter(pk=record.pk).update(**columns)
    for field in model._meta.many_to_many:
        if field.name in model.naming_fields and field.name in links:
            getattr(record, field.name).set(links[field.name])
