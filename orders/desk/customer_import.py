"""Customers from a spreadsheet. It is planned first, lands whole or not at all, and deletes nobody."""

import copy
import hashlib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache, partial
from typing import Any, NamedTuple

from django.db import IntegrityError, transaction
from django.db.models import F
from django.db.models.functions import Lower
from django.forms import model_to_dict
from django.utils import translation
from django.utils.translation import gettext as _
from django_countries import countries

from catalog.snapshot import grouped
from catalog.transfer import reader
from catalog.transfer.files import Cell, FileError, grids
from catalog.transfer.importing import Fault
from catalog.transfer.reader import CellError, Column, Entry, plain
from catalog.transfer.schema import in_every_language
from orders import money
from orders.desk.listing import Listing
from orders.forms.desk import CustomerForm
from orders.models import Customer, PriceList, Quote, TaxRate
from orders.models.base import country_choices, languages
from orders.services import Actor, drafts

MOST_ROWS = 5000
NAMES = tuple(CustomerForm.base_fields)
_HEADINGS = {
    "number": ("customer no", "customer_number", "Kunden-Nr", "Kd-Nr", "Debitor"),
    "company": ("Firmenname", "Unternehmen"),
    "name": ("contact", "contact person", "Ansprechpartner"),
    "email": ("e-mail address", "E-Mail-Adresse"),
    "phone": ("telephone", "Tel"),
    "address": ("Adresse", "Anschrift"),
    "vat_id": ("VAT", "VAT no", "USt-ID", "UID"),
    "discount_pct": ("discount", "Rabatt"),
    "price_list": ("price list", "Preisliste"),
    "tax_rate": ("tax rate", "Steuersatz"),
    "payment_terms": ("Zahlungsbedingungen",),
    "incoterm": ("Incoterms",),
}

# Columns that an address may be spread over.
_ADDRESS = {
    "street": ("Straße", "Strasse", "Str"),
    "postcode": ("postal code", "zip", "PLZ", "Postleitzahl"),
    "city": ("town", "Ort", "Stadt"),
}


def _cell(name: str, customer: Customer) -> object:
    value = getattr(customer, name)
    return str(value or "") if name in ("price_list", "tax_rate") else value


# Its export is a file that the import takes.
LISTING = Listing(
    "customers",
    {"number": F("number"), "customer": Lower("company"), "country": F("country")},
    {name: partial(_cell, name) for name in NAMES},
)


class Edit(NamedTuple):
    row: int
    customer: Customer
    is_new: bool
    values: dict[str, tuple[object, object]]  # old and new cell, by column


@dataclass
class Plan:
    edits: list[Edit] = field(default_factory=list)
    unchanged: int = 0
    faults: list[Fault] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)

    @property
    def added(self) -> int:
        return sum(edit.is_new for edit in self.edits)

    @property
    def changed(self) -> int:
        return len(self.edits) - self.added

    @property
    def digest(self) -> str:
        planned = [(edit.row, edit.is_new or edit.customer.pk, edit.values) for edit in self.edits]
        return hashlib.sha256(repr(planned).encode()).hexdigest()


def plan(content: bytes) -> Plan:
    """Raises FileError if the file can't be read at all."""
    return _Planner(content).run()


def apply(content: bytes, previewed: str, actor: Actor) -> tuple[Plan, bool]:
    """Also returns whether it landed: not with a fault, nor if the plan isn't the `previewed` one."""
    if (planned := plan(content)).faults or planned.digest != previewed:
        return planned, False
    try:
        with transaction.atomic():
            for edit in planned.edits:
                edit.customer.save(update_fields=None if edit.is_new else list(edit.values))
    except IntegrityError as error:
        raise FileError(_("The rows contradict each other: %s") % error) from error
    with_drafts = set(Quote.objects.filter(status=Quote.Status.DRAFT).values_list("customer", flat=True))
    for pk in with_drafts & {edit.customer.pk for edit in planned.edits}:
        drafts.follow_customer(pk, actor)
    return planned, True


@cache
def _spellings() -> dict[str, dict[str, str]]:
    def by_name(choices: Callable[[], list[tuple[str, str]]]) -> dict[str, str]:
        from_codes = {plain(code): code for code, _name in choices()}
        return from_codes | {plain(name): code for code, name in choices()}

    country: dict[str, str] = {"uk": "GB"} | {
        plain(countries.alpha3(code)): code for code, _name in countries
    }
    for language, _name in languages():
        with translation.override(language):
            country |= by_name(country_choices)
    return {"country": country, "language": by_name(languages) | {"german": "de", "englisch": "en"}}


class _Planner:
    def __init__(self, content: bytes) -> None:
        columns = [
            Column(
                name,
                [*in_every_language(CustomerForm.base_fields[name].label), *_HEADINGS.get(name, ())],
                numeric=name == "discount_pct",
            )
            for name in NAMES
        ]
        self.table = _read(content, [*columns, *(Column(*pair) for pair in _ADDRESS.items())])
        self.plan, self.seen = Plan(ignored=self.table.ignored), dict[object, int]()
        stored = list(Customer.objects.select_related("price_list", "tax_rate"))
        self.by_number = {customer.number.upper(): customer for customer in stored if customer.number}
        # Anyone can sign up with any address, and must not get that customer's terms by it.
        self.by_email = grouped((c for c in stored if c.verified or not c.user_id), lambda c: c.email.lower())
        self.choices: dict[str, dict[str, Any]] = _spellings() | {
            "price_list": {plain(row.name): row.pk for row in PriceList.objects.all()},
            "tax_rate": {plain(row.name): row.pk for row in TaxRate.objects.all()},
        }
        self.rates = grouped(TaxRate.objects.all(), lambda rate: rate.percent)

    def run(self) -> Plan:
        for entry in self.table.entries:
            count, values = len(self.plan.faults), {}
            for name, cell in entry.cells.items():
                try:
                    values[name] = self._value(name, cell)
                except CellError as error:
                    self._fault(entry, name, error)
            if entry.fault:
                self._fault(entry, "", entry.fault)
            if len(self.plan.faults) == count:
                self._plan_row(entry, values)
        return self.plan

    def _fault(self, entry: Entry, name: str, cause: object) -> None:
        label = CustomerForm.base_fields[name].label if name in NAMES else ""
        self.plan.faults.append(Fault(entry.number, self.table.headings.get(name, str(label)), str(cause)))

    def _value(self, name: str, cell: Cell) -> object:
        if name == "discount_pct":
            return money.written(self.table.number(cell, units=["%"]).normalize(), "f") if cell != "" else 0
        text = self.table.text(cell)
        if name == "tax_rate" and text and plain(text) not in self.choices[name]:
            return self._rate_of(cell)
        if text and name in self.choices:
            if plain(text) not in self.choices[name]:
                raise CellError(_("“%s” is not known here.") % text[:40])
            return self.choices[name][plain(text)]
        return text.upper() if name == "incoterm" else text

    def _rate_of(self, cell: Cell) -> int:
        """By its percentage, if only one rate has that."""
        with suppress(CellError):
            if len(rates := self.rates.get(self.table.number(cell, units=["%"]), [])) == 1:
                return rates[0].pk
        known = ", ".join(rate.name for rates in self.rates.values() for rate in rates)
        raise CellError(_("“%(text)s” is none of %(known)s.") % {"text": str(cell)[:40], "known": known})

    def _plan_row(self, entry: Entry, values: dict[str, Any]) -> None:
        street, postcode, city = (values.pop(name, "") for name in _ADDRESS)
        if street or postcode or city:
            lines = values.get("address"), street, f"{postcode} {city}".strip()
            values["address"] = "\n".join(filter(None, lines))
        number, email = values.get("number", "").upper(), values.get("email", "").lower()
        alike = [c for c in self.by_email.get(email, []) if not (number and c.number)]
        if number not in self.by_number and len(alike) > 1:
            return self._fault(
                entry, "email", _("Several customers have this address. Merge them, or give the number.")
            )
        before = self.by_number.get(number) or next(iter(alike), None)
        for key in filter(None, (before, number or (not before and email))):
            if (first := self.seen.setdefault(key, entry.number)) != entry.number:
                return self._fault(entry, "", _("This customer is already in row %d.") % first)
        # Where there must be a value, or where none would lose the key, an empty cell means "as it is".
        values = {
            n: v for n, v in values.items() if v != "" or n not in ("number", "name", "email", "language")
        }
        customer = copy.copy(before) if before else Customer()
        data = model_to_dict(customer, NAMES) | values
        data["name"] = data["name"] or data["company"]
        if not (form := CustomerForm(data, instance=customer)).is_valid():
            for name, causes in form.errors.items():
                self._fault(entry, name, " ".join(map(str, causes)))
            return None
        cells = {name: (_cell(name, before or Customer()), _cell(name, customer)) for name in NAMES}
        if changed := {name: pair for name, pair in cells.items() if pair[0] != pair[1]}:
            self.plan.edits.append(Edit(entry.number, customer, before is None, changed))
        else:
            self.plan.unchanged += 1
        return None


def _read(content: bytes, columns: list[Column]) -> reader.Table:
    """Either key will do, so that terms can be changed by the number alone."""
    tests = [lambda header, _next: len(header.places) > 1 and bool({"number", "email"} & set(header.places))]
    keyed = [column._replace(required=column.name in ("name", "email")) for column in columns]
    header = reader.find_header(grids(content), keyed, tests, "customers")
    return reader.table_under(header, columns, reader.rows_under(header, MOST_ROWS))
