"""What customers fill in."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.contrib.auth import forms as auth_forms
from django.contrib.auth import password_validation
from django.contrib.auth.models import User
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from catalog import snapshot
from configurator.notation.fields import refuse
from configurator.notation.text import Text, decimal_mark
from configurator.sizing.assessment import Result
from orders.forms.addresses import DeliveryFields, PostalFields
from orders.forms.base import Email, Line, Lines, Pieces, ShowsWhatWasSeen, clean_vat_id
from orders.forms.messages import Files, WithFiles
from orders.lines import items
from orders.mail import sending
from orders.models import Customer, Quote
from orders.places import delivery, postal
from orders.services import Actor

_ADDRESS = {"address", *postal.FIELDS, "country"}


def _hinted(autocomplete: str) -> forms.TextInput:
    return forms.TextInput({"autocomplete": autocomplete})


class ProductForm(forms.Form):
    """A code, or a configured set as its address."""

    product = forms.CharField(label=_("Order code, or a link from the configurator"), max_length=8000)
    quantity = Pieces(required=False)
    reference = Line(label=_("Your reference"), max_length=100, required=False)

    def clean_product(self) -> Result | None:
        if not (typed := self.cleaned_data["product"]):
            return None
        try:
            result = items.from_link(typed, snapshot.current(), decimal_mark())
        except items.ItemError as error:
            nearest = error.form.nearest_codes
            raise refuse(
                f"{error} {Text('Nearest: {codes}', codes=', '.join(nearest)) if nearest else ''}"
            ) from None
        if reason := items.not_offered(result):
            raise refuse(reason)
        if result.status == "fail":
            raise refuse(
                Text("{code} does not fit. {reason}", code=result.code, reason=items.objections(result))
            )
        return result

    def wish(self) -> items.RequestedLine:
        result = self.cleaned_data["product"]
        quantity = self.cleaned_data["quantity"] or result.product.quantity_per_set
        return items.RequestedLine.from_result(result, quantity, self.cleaned_data["reference"])


class BasketLineForm(forms.Form):
    quantity = Pieces()
    reference = Line(label=_("Your reference"), max_length=100, required=False)


class ContactForm(forms.Form):
    name = Line(label=_("Name"), max_length=150, widget=_hinted("name"))
    company = Line(label=_("Company"), max_length=150, required=False, widget=_hinted("organization"))
    email = Email()
    phone = Line(label=_("Phone"), max_length=50, required=False, widget=_hinted("tel"))
    address = Lines(label=_("Address"), max_length=500, required=False)
    message = Lines(label=_("Message"), max_length=5000, required=False, rows=4)


class EnquiryForm(WithFiles, ContactForm):
    attachments = Files(_("Drawings or other files"))


class RequestItemForm(EnquiryForm):
    quantity = Pieces(initial=1)
    message = Lines(
        label=_("What do you need?"),
        help_text=_("Size, length, load, surroundings."),
        max_length=5000,
        rows=4,
    )


class AcceptForm(WithFiles, DeliveryFields):
    purchase_order = Line(label=_("Your purchase order number"), max_length=60)
    accepted_by = Line(label=_("Your name"), max_length=150, widget=_hinted("name"))
    orderer_email = Email(label=_("Your e-mail, if the quote went to somebody else"), required=False)
    attachments = Files(_("Your purchase order as a file"))

    def __init__(self, *args: Any, quote: Quote | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.offer_places(delivery.places_for(quote) if quote else ())
        if quote:
            buyer = quote.buyer
            self.initial = {
                "accepted_by": buyer["name"],
                "recipient": buyer["company"],
                "country": quote.country,
            }

    def clean(self) -> None:
        if place := self.clean_place():
            self.cleaned_data["delivery_address"], self.cleaned_data["delivery_country"] = place

    def details(self) -> dict[str, Any]:
        """As `quotes.accept` takes them."""
        names = ("purchase_order", "accepted_by", "orderer_email", "delivery_address", "delivery_country")
        return {name: self.cleaned_data[name] for name in names}


class ReasonForm(forms.Form):
    reason = Lines(label=_("Reason"), max_length=1000, required=False, rows=2)


class SignUpForm(forms.Form):
    name = ContactForm.base_fields["name"]
    company = ContactForm.base_fields["company"]
    email = ContactForm.base_fields["email"]
    password = forms.CharField(
        label=_("Password"),
        help_text=_("At least 8 characters."),
        strip=False,
        max_length=200,
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )

    taken = _("There is an account with this address. Log in, or reset its password.")

    def clean_email(self) -> str:
        email: str = self.cleaned_data["email"]
        if User.objects.filter(Q(username__iexact=email) | Q(email__iexact=email)).exists():
            raise refuse(self.taken)
        return email

    def clean_password(self) -> str:
        password: str = self.cleaned_data["password"]
        password_validation.validate_password(password, User(email=self.cleaned_data.get("email", "")))
        return password


class LoginForm(auth_forms.AuthenticationForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["username"].label = _("E-mail or user name")

    def get_invalid_login_error(self) -> forms.ValidationError:
        return refuse(_("The address or the password is wrong."), "invalid_login")

    def clean_username(self) -> str:
        name: str = self.cleaned_data["username"]
        return name if User.objects.filter(username=name).exists() else name.lower()


class PasswordResetForm(auth_forms.PasswordResetForm):
    """Sends through the outbox, so that a mail server that is down delays the link and doesn't lose it."""

    email = Email(max_length=254)
    actor: Actor

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.actor = Actor.from_request(kwargs["request"])
        super().save(*args, **kwargs)

    def send_mail(self, subject: str, body: str, context: dict[str, Any], *args: Any, **kwargs: Any) -> None:  # type: ignore[override]
        url = self.actor.url(reverse("password_reset_confirm", args=[context["uid"], context["token"]]))
        sending.queue("password_reset", {"url": url}, [context["email"]], language=get_language())


class ProfileForm(ShowsWhatWasSeen, PostalFields, forms.ModelForm):
    """An address that was entered as one text stays so, until its fields are filled in."""

    name = ContactForm.base_fields["name"]
    company = ContactForm.base_fields["company"]
    phone = ContactForm.base_fields["phone"]
    address = Lines(
        label=_("Address"),
        help_text=_("Fill in the fields below to replace it."),
        max_length=500,
        required=False,
    )
    vat_id = Line(label=_("VAT number"), max_length=30, required=False)

    class Meta:
        model = Customer
        fields = ["name", "company", "phone", "address", *postal.FIELDS, "country", "vat_id", "language"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.remember(self.fields)
        if self.is_bound:  # a page or a program sends either the text or the fields
            self.data = self.data.copy()  # type: ignore[attr-defined]
            for name in ("address", *postal.FIELDS):
                self.data.setdefault(name, getattr(self.instance, name))
        self._has_bare_text = bool(self.instance.address and not self.instance.address_parts)

    def __iter__(self) -> Iterator[forms.BoundField]:
        shows_text = self._has_bare_text or (self.is_bound and "address" in self.errors)
        return (field for field in super().__iter__() if shows_text or field.name != "address")

    def clean(self) -> None:
        super().clean()
        clean_vat_id(self)
        data, changed = self.cleaned_data, set(self.changed_data)
        if changed & set(postal.FIELDS) or ("country" in changed and any(map(data.get, postal.FIELDS))):
            data["address"] = self.written_address()
        elif "address" in changed:
            data.update(dict.fromkeys(postal.FIELDS, ""))

    def save(self, commit: bool = True) -> Customer:
        customer: Customer = super().save(commit=False)
        others = self.set_others(customer)
        if _ADDRESS.intersection(self.changed_data):
            others += ["address", *postal.FIELDS]
        customer.save(update_fields=[*self.changed_data, *others] if customer.pk else None)
        return customer

    def set_others(self, customer: Customer) -> list[str]:
        """Sets what follows from this save, and names those fields."""
        if not {"company", "vat_id", *_ADDRESS} & set(self.changed_data):
            return []
        customer.details_unchecked = True
        return ["details_unchecked"]
