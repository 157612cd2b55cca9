"""How a model's fields stand in a table: their headings, and their cells both ways."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from functools import cached_property
from typing import Any, cast

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator
from django.db import models
from django.utils import translation
from django.utils.translation import gettext as _

from catalog import numbers
from catalog.models.base import RECORD_FIELDS, Kept
from catalog.spreadsheets import Figure
from catalog.transfer import precision, price_units
from catalog.transfer.files import Cell
from catalog.transfer.reader import CellError, Column, Table, fits_currency, plain

_NUMERIC = (models.FloatField, models.DecimalField, models.IntegerField)
_HIGHEST_LIKELY_PCT = 500  # for a percentage without a limit of its own, such as a surcharge


def in_every_language(text: Any) -> list[str]:
    found = []
    for code, _name in settings.LANGUAGES:
        with translation.override(code):
            found.append(str(text))
    return found


def normalised(value: Any) -> Any:
    """For comparing: spellings that a spreadsheet doesn't keep apart count as one."""
    if isinstance(value, str):
        return value.replace("\r\n", "\n").strip()
    return float(f"{value:.15g}") if isinstance(value, float) else value


class Schema:
    def __init__(self, model: type[Kept]) -> None:
        self.model = model
        editable = [
            field
            for field in (*model._meta.concrete_fields, *model._meta.many_to_many)
            if not field.primary_key
        ]
        self.fields: dict[str, models.Field] = {
            field.name: field
            for field in sorted(
                editable, key=lambda f: (f.name not in model.key_fields, f.name in RECORD_FIELDS)
            )
        }
        self._targets: dict[str, dict[str, Kept]] = {}
        self._choices: dict[str, dict[str, Any]] = {}

    @cached_property
    def columns(self) -> list[Column]:
        return [
            Column(
                name,
                [*in_every_language(field.verbose_name), *self.model.headings.get(name, ())],
                required=name in self.model.key_fields and name not in self.model.implied_fields,
                numeric=isinstance(field, _NUMERIC),
                takes_unit=name in self.model.money_fields,
            )
            for name, field in self.fields.items()
        ] + [
            *([Column("currency", ["Währung"])] if self._borrows_currency else []),
            *([price_units.COLUMN] if self.model.money_fields else []),
        ]

    @property
    def _borrows_currency(self) -> bool:
        """As a price has its list's. A file names it all the same."""
        return bool(self.model.money_fields) and "currency" not in self.fields

    def records(self) -> Iterator[Kept]:
        """Each with its relations at hand, for a fixed number of queries."""
        links = [field.name for field in self.model._meta.many_to_many]
        related = {
            field: {target.pk: target for target in self.targets(field).values()}
            for field in self.fields.values()
            if field.many_to_one
        }
        for record in self.model._default_manager.prefetch_related(*links):
            for field, targets in related.items():
                if pk := getattr(record, field.attname):
                    setattr(record, field.name, targets[pk])
            yield record

    def targets(self, field: models.Field) -> dict[str, Kept]:
        if field.name not in self._targets:
            target = cast(type[Kept], field.related_model)
            rows = target._default_manager.all() if target is self.model else Schema(target).records()
            self._targets[field.name] = {row.natural_name(): row for row in rows}
        return self._targets[field.name]

    def value(self, record: Kept, name: str) -> Any:
        if self.fields[name].many_to_many:
            return frozenset(getattr(record, name).all()) if record.pk else frozenset()
        return getattr(record, name)

    def cell(self, value: Any) -> Any:
        """As a spreadsheet holds it."""
        if isinstance(value, frozenset):
            return " ".join(sorted(record.natural_name() for record in value))
        if isinstance(value, Kept):
            return value.natural_name()
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, Decimal):
            return Decimal(f"{value.normalize():f}")  # without the zeros that the column pads it with
        return "" if value is None else value

    def parse(self, name: str, cell: Cell, table: Table) -> Any:
        field = self.fields[name]
        if field.many_to_many:
            return frozenset(
                self._target(field, word)
                for word in table.text(cell).replace(",", " ").replace(";", " ").split()
            )
        if cell == "":
            if not field.blank and not field.has_default():
                raise CellError(_("This cell must not be empty."))
            return None if field.null else field.get_default()
        if field.many_to_one:
            return self._target(field, table.text(cell))
        try:
            return field.clean(self._typed(field, cell, table), None)
        except ValidationError as error:
            raise CellError(" ".join(error.messages)) from None

    def _typed(self, field: models.Field, cell: Cell, table: Table) -> Any:
        if isinstance(field, models.BooleanField):
            return table.flag(cell)
        if isinstance(field, models.DateField):
            return table.day(cell)
        if not isinstance(field, _NUMERIC):
            return self._choice(field, table.text(cell)) if field.choices else table.text(cell)
        value = self._number(field, cell, table)
        if isinstance(field, models.DecimalField):
            return Decimal(f"{precision.round_as_shown(cell, value, field.decimal_places).normalize():f}")
        return int(value) if isinstance(field, models.IntegerField) else float(value)

    def _number(self, field: models.Field, cell: Cell, table: Table) -> Decimal:
        units = _UNITS.get(field.name.rpartition("_")[2], ())
        if "%" in units:
            limits = [v.limit_value for v in field.validators if isinstance(v, MaxValueValidator)]
            precision.refuse_doubtful_percentage(cell, min(limits, default=_HIGHEST_LIKELY_PCT))
        if field.name in self.model.money_fields:
            value = table.amount(cell)[0]
        else:
            value = table.number(cell, isinstance(field, models.IntegerField), units)
        if abs(value) >= 10**15:
            raise CellError(_("This number is too large."))
        return value

    def note_rounding(self, name: str, cell: Cell, taken: Any, table: Table) -> str:
        """Nothing, unless `parse` has taken the cell as it is shown and not as it is held."""
        if not isinstance(taken, Decimal) or getattr(cell, "decimals", None) is None:
            return ""
        held = self._number(self.fields[name], cell, table)
        return precision.describe_rounding(held, taken) if held != taken else ""

    def _choice(self, field: models.Field, text: str) -> Any:
        if field.name not in self._choices:
            labelled = [
                (plain(word), value)
                for value, label in field.flatchoices
                for word in (*in_every_language(label), value)
            ]
            self._choices[field.name] = dict(labelled) | self.model.spellings.get(field.name, {})
        if (value := self._choices[field.name].get(plain(text))) is None:
            known = ", ".join(value for value, _label in field.flatchoices)
            raise CellError(_("“%(text)s” is none of %(known)s.") % {"text": text[:40], "known": known})
        return value

    def _target(self, field: models.Field, text: str) -> Kept:
        targets = self.targets(field)
        found = targets.get(text) or next(
            (row for key, row in targets.items() if key.casefold() == text.casefold()), None
        )
        if found is None:
            kind = cast(type[Kept], field.related_model)._meta.verbose_name
            raise CellError(
                _("There is no %(kind)s “%(text)s”. Add it first.") % {"kind": kind, "text": text[:40]}
            )
        limit = cast(Any, field).get_limit_choices_to()
        if limit and not type(found)._default_manager.filter(pk=found.pk, **limit).exists():
            raise CellError(_("“%s” is of another kind than this table takes.") % text)
        return found

    def currency_faults(
        self, record: Kept, cells: dict[str, Cell], table: Table
    ) -> Iterable[tuple[str, str]]:
        """Amounts are never converted, so a sign of another currency must not pass."""
        currency = record.currency_code()
        signs = [("currency", str(cells.get("currency", "")))]
        for name in self.model.money_fields:
            signs.append((name, table.units.get(name, "")))
            if cells.get(name, "") != "":
                signs.append((name, table.amount(cells[name])[1]))
        for name, sign in signs:
            if not fits_currency(sign, currency):
                yield (
                    name,
                    _("“%(sign)s” does not fit the price list, which is in %(currency)s.")
                    % {"sign": sign[:20], "currency": currency},
                )

    def rows(self, for_text: bool) -> Iterator[Sequence[Any]]:
        money = self._borrows_currency
        yield [*self.fields, *(["currency"] if money else [])]
        for record in self.records():
            cells = [self.cell(self.value(record, name)) for name in self.fields]
            yield [
                *(map(_as_text, cells) if for_text else cells),
                *([record.currency_code()] if money else []),
            ]


# A figure may repeat the unit that its column is in.
_UNITS = {
    "pct": ("%",),
    "percent": ("%",),
    "days": ("d", "day", "days", "Tag", "Tage"),
    "mm": ("mm",),
    "n": ("N",),
    "g": ("g",),
}


def _as_text(cell: Any) -> Any:
    if isinstance(cell, float | Decimal):
        return Figure(numbers.unambiguous(f"{Decimal(str(cell)).normalize():f}"))
    return cell
