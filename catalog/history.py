"""Notes every change to the catalogue and the prices, with who made it, and takes changes back."""

import json
import uuid
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.core.serializers.json import DjangoJSONEncoder
from django.db import transaction
from django.db.models import ProtectedError
from django.db.models.signals import m2m_changed, post_save, pre_delete, pre_save
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from catalog import naming
from catalog.models import Change, Revision
from catalog.models.base import Kept, bulk_updating
from catalog.tables import KEPT, table_name

Values = dict[str, Any]


class _Author(NamedTuple):
    name: Callable[[], str]
    batch: uuid.UUID


_author: ContextVar[_Author | None] = ContextVar("author", default=None)
_paused: ContextVar[bool] = ContextVar("paused", default=False)


class RevertError(Exception):
    pass


@contextmanager
def by(name: Callable[[], str]) -> Iterator[None]:
    """What changes within is one batch by this author, who is looked up only if something does."""
    token = _author.set(_Author(name, uuid.uuid4()))
    try:
        yield
    finally:
        _author.reset(token)


def middleware(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def with_author(request: HttpRequest) -> HttpResponse:
        with by(lambda: request.user.get_username()):
            return get_response(request)

    return with_author


@contextmanager
def paused() -> Iterator[None]:
    token = _paused.set(True)
    try:
        yield
    finally:
        _paused.reset(token)


def values_of(record: Kept) -> Values:
    values = {f.name: getattr(record, f.attname) for f in record._meta.concrete_fields if not f.primary_key}
    return values | {
        f.name: sorted(t.pk for t in getattr(record, f.name).all()) for f in record._meta.many_to_many
    }


def note(changes: Iterable[tuple[Kept, Values | None, Values | None]]) -> None:
    """Each as (record, before, after); None stands for a row that doesn't exist."""
    author = _author.get() or _Author(lambda: "", uuid.uuid4())
    rows = []
    for record, before, after in changes:
        if before is not None and after is not None:
            names = [name for name in after if after[name] != before[name]]
            before, after = {name: before[name] for name in names}, {name: after[name] for name in names}
        if before or after:
            rows.append(
                Change(
                    table=table_name(type(record)),
                    record_id=record.pk,
                    label=record.natural_name()[:200],
                    before=before,
                    after=after,
                )
            )
    name = author.name() if rows else ""
    for row in rows:
        row.author, row.batch = name, author.batch
    Change.objects.bulk_create(rows, 500)


def track(model: type[Kept]) -> None:
    pre_save.connect(_before_save, sender=model)
    post_save.connect(_after_save, sender=model)
    pre_delete.connect(_before_delete, sender=model)
    bulk_updating.connect(_around_update, sender=model)
    for field in model._meta.many_to_many:
        m2m_changed.connect(_around_linking, sender=field.remote_field.through)


def _stored(record: Kept) -> Values | None:
    stored = type(record)._default_manager.filter(pk=record.pk).first() if record.pk else None
    return values_of(stored) if stored else None


def _before_save(instance: Kept, **signal: Any) -> None:
    if not _paused.get():
        vars(instance)["_before"] = _stored(instance)


def _after_save(instance: Kept, **signal: Any) -> None:
    if "_before" in vars(instance):
        note([(instance, vars(instance).pop("_before"), _stored(instance))])


def _before_delete(instance: Kept, **signal: Any) -> None:
    if not _paused.get():
        note([(instance, values_of(instance), None)])


def _around_linking(instance: Kept, action: str, reverse: bool, **signal: Any) -> None:
    if not reverse:
        (_before_save if action.startswith("pre_") else _after_save)(instance)


def _around_update(sender: type[Kept], queryset: Any, **signal: Any) -> Callable[[], None] | None:
    if _paused.get():
        return None
    before = {record.pk: values_of(record) for record in queryset.all()}
    return lambda: note(
        (r, before[pk], values_of(r)) for pk, r in sender._default_manager.in_bulk(list(before)).items()
    )


@transaction.atomic
def revert(changes: Iterable[Change]) -> None:
    """All of them or none, newest first. Reverting is a change too, and can be reverted."""
    Revision.lock()
    changes = sorted(changes, key=lambda change: -change.pk)
    renames = any(c.after and set(c.before or ()) & set(KEPT[c.table].naming_fields) for c in changes)
    try:
        with naming.refuse_breaking_rename() if renames else nullcontext():
            for change in changes:
                _revert(change)
    except ValidationError as error:
        raise RevertError(f"{change.label}: {' '.join(error.messages)}") from None
    except naming.NamingError as error:
        raise RevertError(str(error)) from None


def _revert(change: Change) -> None:
    model = KEPT[change.table]
    record = model._default_manager.filter(pk=change.record_id).first()
    fields = {field.name: field for field in (*model._meta.concrete_fields, *model._meta.many_to_many)}

    def typed(values: Values) -> Values:
        plain = json.loads(json.dumps(values, cls=DjangoJSONEncoder))
        return {
            n: v if fields[n].many_to_many else fields[n].to_python(v)
            for n, v in plain.items()
            if n in fields
        }

    if (record is None) != (change.after is None) or (
        record and typed(values_of(record)) | typed(change.after) != typed(values_of(record))
    ):
        raise RevertError(_("%s has changed again since. Revert the later change first.") % change.label)
    if record and change.before is None:
        return _remove(record)
    record = record or model()
    record.pk = change.record_id
    before = typed(change.before)
    links = {name: before.pop(name) for name in list(before) if fields[name].many_to_many}
    for name, value in before.items():
        setattr(record, fields[name].attname, value)
    record.clean_fields()
    record.full_clean()
    record.save()
    for name, pks in links.items():
        related = getattr(record, name)
        related.set(related.model._default_manager.filter(pk__in=pks))
    return None


def _remove(record: Kept) -> None:
    """A row that something has come to rely on is retired instead."""
    try:
        with transaction.atomic():
            if not record.deletable or naming.codes_needing([record]):
                raise ProtectedError("", set())
            if type(record)._default_manager.filter(pk=record.pk).delete()[1].keys() - _own_tables(record):
                raise ProtectedError("", set())
    except ProtectedError:
        if not (record.retirable and hasattr(record, "active")):
            raise RevertError(_("%s is in use and cannot be removed.") % record) from None
        record.active = False
        record.save()


def _own_tables(record: Kept) -> set[str]:
    throughs: list[Any] = [field.remote_field.through for field in record._meta.many_to_many]
    return {record._meta.label, *(through._meta.label for through in throughs)}
