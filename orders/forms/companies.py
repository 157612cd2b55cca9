"""A customer at the desk: its record, its further contacts and its further addresses."""

from collections.abc import Iterator

from django import forms
from django.db.models import Value
from django.db.models.functions import Upper
from django.utils.translation import gettext_lazy as _

from configurator.notation.fields import refuse
from configurator.notation.text import Words
from orders.forms.addresses import PostalFields
from orders.forms.base import Email, Line, Percent
from orders.forms.customers import ProfileForm
from orders.models import Address, Customer, Person, queries
from orders.places import postal

_TERMS = ("vat_id", "tax_rate", "price_list", "discount_pct", "payment_terms", "incoterm", "incoterm_place")
_SECTIONS = (
    (_("Company"), ("number", "company", "language")),
    (_("Main contact"), ("name", "salutation", "email", "phone", "gets_copies", "sees_all")),
    (_("Address"), ("address", *postal.FIELDS, "country")),
    (_("Terms"), _TERMS),
)


class CustomerForm(ProfileForm):
    number = Line(label=_("Customer number"), max_length=30, required=False)
    name = Line(label=_("Name"), max_length=150, required=False)
    email = Email(required=False)
    discount_pct = Percent(label=_("Discount (%)"), required=True, initial=0)

    class Meta:
        model = Customer
        fields = [
            *("number", "company", "name", "salutation", "email", "phone", "address", "country", "language"),
            *_TERMS,
            *(*postal.FIELDS, "gets_copies", "sees_all"),
        ]
        field_classes = dict.fromkeys(("salutation", "payment_terms", "incoterm_place"), Line)

    def clean_number(self) -> str:
        number: str = self.cleaned_data["number"]
        others = Customer.objects.exclude(number="").exclude(pk=self.instance.pk).alias(upper=Upper("number"))
        if number and others.filter(upper=Upper(Value(number))).exists():
            raise refuse(_("Another customer has this number."))
        return number

    def clean(self) -> None:
        super().clean()
        data = self.cleaned_data
        if data.get("name") == "":
            data["name"] = data.get("company", "")
            if not data["name"]:
                self.add_error("name", refuse(_("Enter a name or a company."), "required"))
        if self.instance.user_id and data.get("email") == "":
            self.add_error("email", refuse(_("Their account needs an e-mail address.")))

    def set_others(self, customer: Customer) -> list[str]:
        if "checked" not in self.data:  # only a page that showed the changed details sends this
            return []
        customer.details_unchecked = False
        return ["details_unchecked"]

    def sections(self) -> Iterator[tuple[Words, list[forms.BoundField]]]:
        shown = {field.name: field for field in self}
        return ((title, [shown[name] for name in names if name in shown]) for title, names in _SECTIONS)


class PersonForm(forms.ModelForm):
    email = Email(required=False)

    class Meta:
        model = Person
        fields = [*Person.DETAILS, "gets_copies", "sees_all"]
        field_classes = dict.fromkeys(("name", "salutation", "phone"), Line)

    def clean_email(self) -> str:
        email: str = self.cleaned_data["email"]
        person, customer = self.instance, self.instance.customer
        if person.user_id and queries.plain_address(email) != queries.plain_address(person.email):
            raise refuse(_("This is the address of their account, so it cannot be changed."))
        others = customer.contacts.exclude(pk=person.pk) if customer.pk else []
        if email and queries.plain_address(email) in {
            queries.plain_address(p.email) for p in (customer, *others)
        }:
            raise refuse(_("Another contact of this customer has this address."))
        return email


class AddressForm(PostalFields, forms.ModelForm):
    recipient = Line(
        label=_("Recipient"), help_text=_("If it is not the company."), max_length=150, required=False
    )

    class Meta:
        model = Address
        fields = ["recipient", *postal.FIELDS, "country"]

    def clean(self) -> None:
        super().clean()
        self.require_street_and_city()
