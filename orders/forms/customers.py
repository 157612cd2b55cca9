"""What customers fill in."""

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
from orders.forms.base import Country, Email, Line, Lines, Pieces, ShowsWhatWasSeen, clean_vat_id
from orders.forms.messages import Files, WithFiles
from orders.lines import items
from orders.mail import sending
from orders.models import Customer
from orders.services import Actor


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


class AcceptForm(WithFiles):
    purchase_order = Line(label=_("Your purchase order number"), max_length=60)
    accepted_by = Line(label=_("Your name"), max_length=150, widget=_hinted("name"))
    delivery_address = Lines(label=_("Delivery address"), max_length=500, rows=4)
    attachments = Files(_("Your purchase order as a file"))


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


class ProfileForm(ShowsWhatWasSeen, forms.ModelForm):
    name = ContactForm.base_fields["name"]
    company = ContactForm.base_fields["company"]
    phone = ContactForm.base_fields["phone"]
    address = ContactForm.base_fields["address"]
    country = Country()
    vat_id = Line(label=_("VAT number"), max_length=30, required=False)

    class Meta:
        model = Customer
        fields = ["name", "company", "phone", "address", "country", "vat_id", "language"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.remember(self.fields)

    def clean(self) -> None:
        super().clean()
        clean_vat_id(self)

    def save(self, commit: bool = True) -> Customer:
        customer: Customer = super().save(commit=False)
        others = self.set_others(customer)
        customer.save(update_fields=[*self.changed_data, *others] if customer.pk else None)
        return customer

    def set_others(self, customer: Customer) -> list[str]:
        """Sets what follows from this save, and names those fields."""
        if not {"company", "address", "country", "vat_id"} & set(self.changed_data):
            return []
        customer.details_unchecked = True
        return ["details_unchecked"]
