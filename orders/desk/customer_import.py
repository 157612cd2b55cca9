"""Customers from a spreadsheet. It is planned first, lands whole or not at all, and deletes nobody."""

import copy
import hashlib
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

from catalog.snapshot import grouped
from catalog.transfer import precision, reader
from catalog.transfer.cells import Unformatted
from catalog.transfer.files import Cell, FileError, grids
from catalog.transfer.importing import Fault
from catalog.transfer.reader import CellError, Column, Entry, plain
from catalog.transfer.schema import in_every_language
from orders import money
from orders.desk import customer_rows
from orders.desk.listing import Listing
from orders.forms.companies import CustomerForm
from orders.models import Address, Customer, Person, PriceList, Quote, TaxRate
from orders.models.base import languages
from orders.places import postal
from orders.places.country_names import find_country
from orders.services import Actor, drafts

MOST_ROWS = 5000
# Who may see a company's documents is nothing to set in bulk.
NAMES = tuple(name for name in CustomerForm.base_fields if name != "sees_all")
_HEADINGS = {
    "number": ("customer no", "customer_number", "Kunden-Nr", "Kd-Nr", "Debitor"),
    "company": ("Firmenname", "Unternehmen"),
    "name": ("contact", "contact person", "Ansprechpartner"),
    "email": ("e-mail address", "E-Mail-Adresse"),
    "phone": ("telephone", "Tel"),
    "address": ("Adresse", "Anschrift"),
    "street": ("Straße", "Strasse", "Str", "street address"),
    "postcode": ("postal code", "zip", "zip code", "PLZ", "Postleitzahl"),
    "city": ("town", "Ort", "Stadt"),
    "state": ("province", "state/province", "county", "Bundesland", "Bundesstaat", "Provinz"),
    "gets_copies": ("copies", "cc", "Kopie"),
    "vat_id": ("VAT", "VAT no", "USt-ID", "UID"),
    "discount_pct": ("discount", "Rabatt"),
    "price_list": ("price list", "Preisliste"),
    "tax_rate": ("tax rate", "Steuersatz"),
    "payment_terms": ("Zahlungsbedingungen",),
    "incoterm": ("Incoterms",),
}

_NAME_PARTS = {
    "first_name": ("given name", "forename", "Vorname"),
    "last_name": ("surname", "family name", "Nachname", "Familienname", "Zuname"),
}


# Its export is a file that the import takes.
LISTING = Listing(
    "customers",
    {"number": F("number"), "customer": Lower("company"), "country": F("country")},
    {name: partial(customer_rows.cell, name) for name in NAMES}
    | dict.fromkeys(customer_rows.HEADINGS, lambda _row: ""),
    further_rows=customer_rows.further_rows,
)


class Edit(NamedTuple):
    row: int
    customer: Customer | Person | Address
    is_new: bool
    values: dict[str, tuple[object, object]]  # old and new cell, by column


@dataclass
class Plan:
    edits: list[Edit] = field(default_factory=list)
    unchanged: int = 0
    faults: list[Fault] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # what of the file was not read
    conversions: list[Fault] = field(default_factory=list)  # cells that were rounded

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
    for pk in with_drafts & {customer_rows.owner_of(edit.customer).pk for edit in planned.edits}:
        drafts.follow_customer(pk, actor)
    return planned, True


@cache
def _language_spellings() -> dict[str, str]:
    spellings = {"german": "de", "englisch": "en"}
    for language, _name in languages():
        with translation.override(language):
            spellings |= {plain(str(word)): code for code, name in languages() for word in (code, name)}
    return spellings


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
        columns += [Column(*pair) for pair in (customer_rows.HEADINGS | _NAME_PARTS).items()]
        self.table = _read(content, columns)
        self.plan, self.seen = Plan(ignored=self.table.ignored, notes=self.table.notes), dict[object, int]()
        stored = list(Customer.objects.select_related("price_list", "tax_rate"))
        self.by_number = {customer.number.upper(): customer for customer in stored if customer.number}
        self.padded = {number.lstrip("0") for number in self.by_number if number.startswith("0")}
        # Anyone can sign up with any address, and must not get that customer's terms by it.
        self.by_email = grouped((c for c in stored if c.verified or not c.user_id), lambda c: c.email.lower())
        keyless = (c for c in stored if c.company and not (c.number or c.email))
        self.without_keys = grouped(keyless, lambda c: c.company.casefold())
        self.further = customer_rows.FurtherRows()
        self.first_rows: dict[str, tuple[int, Customer, dict[str, Any]]] = {}  # by number; the last under ""
        self.choices: dict[str, dict[str, Any]] = {
            "language": _language_spellings(),
            "price_list": {plain(row.name): row.pk for row in PriceList.objects.all()},
            "tax_rate": {plain(row.name): row.pk for row in TaxRate.objects.all()},
        }
        self.rates = grouped(TaxRate.objects.all(), lambda rate: rate.percent)

    def run(self) -> Plan:
        for entry in self.table.entries:
            count, values = len(self.plan.faults), {}
            for name, cell in entry.cells.items():
                try:
                    values[name] = (
                        self._discount(entry) if name == "discount_pct" else self._value(name, cell)
                    )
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

    def _discount(self, entry: Entry) -> object:
        if (cell := entry.cells["discount_pct"]) == "":
            return 0
        precision.refuse_doubtful_percentage(cell, 100)
        held = self.table.number(cell, units=["%"])
        taken = precision.round_as_shown(cell, held, 2) if abs(held) <= 100 else held
        if taken != held:
            heading = self.table.headings["discount_pct"]
            self.plan.conversions.append(
                Fault(entry.number, heading, precision.describe_rounding(held, taken))
            )
        return money.written(taken.normalize(), "f")

    def _refuse_doubtful_digits(self, name: str, text: str) -> None:
        """The cell's format may have shown zeros before them."""
        if name in ("postcode", "phone") or (name == "number" and text in self.padded):
            message = _(
                "%s is stored as a number, and this kind of file does not tell whether the cell shows zeros "
                "before it. Save it as XLSX or CSV."
            )
            raise CellError(message % text)

    def _value(self, name: str, cell: Cell) -> object:
        text = self.table.text(cell)
        if isinstance(cell, Unformatted):
            self._refuse_doubtful_digits(name, text)
        if name == "country" and text:
            if not (code := find_country(text[:100])):
                raise CellError(_("“%s” is not known here.") % text[:40])
            return code
        if name in ("gets_copies", "record"):
            return customer_rows.read_word(name, text)
        if name == "tax_rate" and text and plain(text) not in self.choices[name]:
            return self._rate_of(cell)
        if text and name in self.choices:
            if plain(text) not in self.choices[name]:
                raise CellError(_("“%s” is not known here.") % text[:40])
            return self.choices[name][plain(text)]
        return text.upper() if name == "incoterm" else text

    def _rate_of(self, cell: Cell) -> int:
        """By its percentage, if only one rate has that."""
        precision.refuse_doubtful_percentage(cell, 100)
        with suppress(CellError):
            if len(rates := self.rates.get(self.table.number(cell, units=["%"]), [])) == 1:
                return rates[0].pk
        known = ", ".join(rate.name for rates in self.rates.values() for rate in rates)
        raise CellError(_("“%(text)s” is none of %(known)s.") % {"text": str(cell)[:40], "known": known})

    def _plan_row(self, entry: Entry, values: dict[str, Any]) -> None:
        number, email = values.get("number", "").upper(), values.get("email", "").lower()
        record, recipient = values.pop("record", ""), values.pop("recipient", "")
        if record or (number and number in self.first_rows):
            return self._plan_further_row(entry, values | {"recipient": recipient}, record)
        known = self.by_number.get(number) or self.further.customer_with_contact(email, number)
        if known and self.further.has_contact(known, email):  # the row's person is not the main contact
            self._plan_parts(entry, known, values, "contact")
            values = {
                name: value
                for name, value in values.items()
                if name not in (*customer_rows.PERSONAL, *_NAME_PARTS)
            }
            email = known.email.lower()
        alike = (
            [known]
            if known
            else [c for c in self.by_email.get(email, []) if email and not (number and c.number)]
        )
        if not (number or email):
            alike = self.without_keys.get(values.get("company", "").casefold(), [])
        if len(alike) > 1:
            return self._fault(
                entry, "email", _("Several customers have this address. Merge them, or give the number.")
            )
        before, as_given = next(iter(alike), None), dict(values)
        for key in filter(None, (before, number or (not before and (email or values.get("company"))))):
            if (first := self.seen.setdefault(key, entry.number)) != entry.number:
                return self._fault(entry, "", _("This customer is already in row %d.") % first)
        for name, join in (("address", _join_address), ("name", _join_name)):
            try:
                join(values, before or Customer())
            except CellError as error:
                return self._fault(entry, name, error)
        # Where there must be a value, or where none would lose the key, an empty cell means "as it is".
        values = {
            n: v for n, v in values.items() if v != "" or n not in ("number", "name", "email", "language")
        }
        customer = copy.copy(before) if before else Customer()
        data = model_to_dict(customer, list(CustomerForm.base_fields)) | values
        if not (before or number or email or data["company"]):
            return self._fault(entry, "", _("Give a number, an e-mail address or a company."))
        if not (form := CustomerForm(data, instance=customer)).is_valid():
            for name, causes in form.errors.items():
                self._fault(entry, name, " ".join(map(str, causes)))
            return None
        self.first_rows[number] = self.first_rows[""] = entry.number, customer, as_given
        cells = {
            name: (customer_rows.cell(name, before or Customer()), customer_rows.cell(name, customer))
            for name in NAMES
        }
        if changed := {name: pair for name, pair in cells.items() if pair[0] != pair[1]}:
            self.plan.edits.append(Edit(entry.number, customer, before is None, changed))
        else:
            self.plan.unchanged += 1
        return None

    def _plan_further_row(self, entry: Entry, values: dict[str, Any], record: str) -> None:
        """It belongs to the customer with its number, or else to the one above."""
        number = values.get("number", "").upper()
        row, owner, first = self.first_rows.get(number, (0, self.by_number.get(number), {}))
        if owner is None:
            return self._fault(entry, "number", _("No customer stands above this row, or has this number."))
        shared = (
            name for name in NAMES if name not in (*customer_rows.PERSONAL, *customer_rows.POSTAL, "number")
        )
        contradicts = not record and any(
            values.get(name) and values[name] != first.get(name) for name in shared
        )
        if contradicts or not self._plan_parts(entry, owner, values, record):
            self._fault(entry, "", _("This customer is already in row %d.") % row)
        return None

    def _plan_parts(self, entry: Entry, owner: Customer, values: dict[str, Any], record: str) -> bool:
        """Whether the row names a further contact or address."""
        values = dict(values)
        try:
            _join_name(values, Customer())
            found = list(self.further.read(owner, values, record))
        except CellError as error:
            self._fault(entry, "", error)
            return True
        for part, changed in found:
            if changed:
                self.plan.edits.append(Edit(entry.number, part, part.pk is None, changed))
            else:
                self.plan.unchanged += 1
        return bool(found)


def _join_address(values: dict[str, Any], stored: Customer) -> None:
    """The parts that are given replace the stored ones. A text beside them is a line above the street."""
    given = {name: text for name in postal.FIELDS if (text := values.pop(name, ""))}
    if not given or (given == stored.address_parts and values.get("address")):
        return
    country, text = values.get("country", stored.country), values.pop("address", "")
    old = stored.address_parts or postal.split(stored.address, stored.country or country)
    if text not in ("", stored.address, postal.join(given, country)):
        given["street"] = "\n".join(filter(None, (text, given.get("street"))))
    if stored.address and not old and not {"street", "postcode", "city"} <= given.keys():
        raise CellError(
            _("The stored address cannot be split into its parts. Give street, postcode and city together.")
        )
    values |= postal.merged_parts(old, given)


def _join_name(values: dict[str, Any], stored: Customer) -> None:
    """Beside a first name, a column headed “Name” holds the last name."""
    first, last, whole = values.pop("first_name", ""), values.pop("last_name", ""), values.get("name", "")
    if whole and first and not last and first not in whole:
        last, whole = whole, ""
    if not (first or last):
        return
    known = whole or ("" if (first and last) or stored.name == stored.company else stored.name)
    if not known:
        values["name"] = f"{first} {last}".strip()
    elif first not in known or last not in known:
        raise CellError(_("This does not fit the name “%s”. Give both first and last name.") % known[:60])


def _read(content: bytes, columns: list[Column]) -> reader.Table:
    """Either key will do, so that terms can be changed by the number alone."""
    tests = [
        lambda header, _next: (
            len(header.places) > 1 and bool({"number", "email", "company"} & set(header.places))
        )
    ]
    keyed = [column._replace(required=column.name in ("name", "email")) for column in columns]
    header = reader.find_header(grids(content, with_hidden=True), keyed, tests, "customers")
    return reader.table_under(header, columns, reader.rows_under(header, MOST_ROWS))
