"""In a file of customers, the rows that hold a customer's further contacts and addresses."""

import copy
from collections.abc import Iterator, Mapping
from typing import Any

from django import forms
from django.forms import model_to_dict
from django.utils.translation import gettext as _

from catalog.snapshot import grouped
from catalog.transfer.reader import CellError, plain
from orders.forms.companies import AddressForm, PersonForm
from orders.models import Address, Customer, Person
from orders.models.queries import plain_address
from orders.places import postal

HEADINGS = {"record": ("Satzart", "Zeilenart"), "recipient": ("Empfänger", "ship to")}
PERSONAL = (*Person.DETAILS, "gets_copies")
POSTAL = ("address", *postal.FIELDS, "country")
_WORDS: dict[str, dict[str, object]] = {
    "gets_copies": dict.fromkeys(("yes", "ja", "true", "wahr", "x", "1"), True)
    | dict.fromkeys(("no", "nein", "false", "falsch", "0", ""), False),
    "record": dict.fromkeys(("contact", "kontakt", "ansprechpartner"), "contact")
    | dict.fromkeys(("address", "adresse", "anschrift"), "address")
    | dict.fromkeys(("customer", "kunde", ""), ""),
}
Part = Person | Address
Cells = dict[str, tuple[object, object]]  # old and new, by column


def cell(name: str, row: Customer | Part) -> object:
    value = getattr(row, name)
    if name == "gets_copies":
        return "yes" if value else ""
    return str(value or "") if name in ("price_list", "tax_rate") else value


def read_word(name: str, text: str) -> object:
    if plain(text) not in _WORDS[name]:
        raise CellError(_("“%s” is not known here.") % text[:40])
    return _WORDS[name][plain(text)]


def owner_of(row: Customer | Part) -> Customer:
    return row if isinstance(row, Customer) else row.customer


def further_rows(customer: Customer) -> Iterator[Mapping[str, object]]:
    """For the export."""
    whose = {"number": customer.number, "company": customer.company}
    for person in customer.contacts.all():
        yield {"record": "contact", **whose, **{name: cell(name, person) for name in PERSONAL}}
    for address in customer.addresses.all():
        yield {
            "record": "address",
            **whose,
            **{name: cell(name, address) for name in AddressForm.base_fields},
        }


class FurtherRows:
    def __init__(self) -> None:
        people = list(Person.objects.select_related("customer"))
        self._people = grouped(people, lambda person: person.customer_id)
        self._by_email = grouped(people, lambda person: plain_address(person.email))
        self._addresses = grouped(Address.objects.all(), lambda address: address.customer_id)
        self._seen: set[tuple[object, ...]] = set()

    def customer_with_contact(self, email: str, number: str) -> Customer | None:
        found = self._by_email.get(plain_address(email), []) if email and not number else []
        return found[0].customer if len(found) == 1 else None

    def has_contact(self, customer: Customer, email: str) -> bool:
        return bool(email) and any(
            p.customer_id == customer.pk for p in self._by_email.get(plain_address(email), ())
        )

    def read(self, owner: Customer, values: Mapping[str, Any], record: str) -> Iterator[tuple[Part, Cells]]:
        """Without a `record`, whatever differs from the main contact and the main address."""
        email, name = values.get("email", ""), values.get("name", "")
        is_another = (
            plain_address(email) != plain_address(owner.email) if email else name not in ("", owner.name)
        )
        if record == "contact" or (not record and is_another):
            known = (
                p
                for p in self._people.get(owner.pk, ())
                if _key_of_person(p.email, p.name) == _key_of_person(email, name)
            )
            given = {
                key: values[key]
                for key in PERSONAL
                if key in values and (values[key] or key not in ("name", "email"))
            }
            yield self._edit(PersonForm, owner, next(known, Person()), given, _key_of_person(email, name))
        country = values.get("country") or owner.country
        parts = {key: values[key] for key in (*postal.FIELDS, "recipient") if values.get(key)}
        parts = parts or postal.split(values.get("address", ""), country)
        elsewhere = {*parts} - {"recipient"} and postal.join(parts, country) != owner.address
        if record == "address" or (
            not record and (elsewhere or values.get("address", "") not in ("", owner.address))
        ):
            key = plain(parts.get("street", "")), plain(parts.get("city", ""))
            same = (a for a in self._addresses.get(owner.pk, ()) if (plain(a.street), plain(a.city)) == key)
            yield self._edit(AddressForm, owner, next(same, Address()), {**parts, "country": country}, key)

    def _edit(
        self,
        form_class: type[forms.ModelForm],
        owner: Customer,
        before: Part,
        given: Mapping[str, Any],
        key: object,
    ) -> tuple[Part, Cells]:
        part, names = copy.copy(before), list(form_class.base_fields)
        part.customer = owner
        if not (form := form_class({**model_to_dict(part, names), **given}, instance=part)).is_valid():
            raise CellError(
                " ".join(f"{form[name].label}: {errors[0]}" for name, errors in form.errors.items())
            )
        if (mark := (owner.pk or id(owner), form_class, key)) in self._seen:
            return part, {}  # as an address that is repeated beside each of its contacts
        self._seen.add(mark)
        cells = {name: (cell(name, before), cell(name, part)) for name in names}
        return part, {name: pair for name, pair in cells.items() if pair[0] != pair[1]}


def _key_of_person(email: str, name: str) -> str:
    return plain_address(email) or name.casefold()
