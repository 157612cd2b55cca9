"""Whether stored order codes rely on a catalogue row. The apps that store codes say which ones they hold."""

from collections.abc import Callable, Sequence

from django.db import transaction
from django.db.models import ProtectedError

from catalog import snapshot
from catalog.models import Record
from catalog.models.base import Kept
from catalog.snapshot import Catalogue

# Each gives, for a catalogue, what every stored code stands for in it.
MEANINGS: list[Callable[[Catalogue], dict[str, object]]] = []


def codes_needing(records: Sequence[Kept]) -> list[str]:
    """Found by trying it: the codes that would mean something else without these rows."""

    def meanings(catalogue: Catalogue) -> dict[str, object]:
        return {code: meaning for source in MEANINGS for code, meaning in source(catalogue).items()}

    if not records or not isinstance(records[0], Record) or not (before := meanings(snapshot.current())):
        return []
    with transaction.atomic():
        try:
            type(records[0])._default_manager.filter(pk__in=[record.pk for record in records]).delete()
        except ProtectedError:
            return []  # other rows already keep them
        after = meanings(Catalogue(revision=0))
        transaction.set_rollback(True)
    return [code for code, meaning in before.items() if after.get(code) != meaning]
