"""An enquiry that came by mail or by phone, entered at the desk."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db import IntegrityError, transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _

from catalog import snapshot
from catalog.transfer.files import FileError
from configurator.notation.fields import refuse
from orders.desk import incoming
from orders.desk.incoming import Incoming
from orders.forms.base import Email, Line, Lines
from orders.forms.messages import Files, WithFiles
from orders.models import Enquiry, Message, queries
from orders.models.base import new_token
from orders.parts_list import requests, sentences
from orders.services import Actor, RefusedError, conversation, enquiries
from orders.services import lines as draft_lines
from orders.services.conversation import FILES_PER_DOCUMENT, File
from orders.views.common import get_or_post, sales_only

_LONGEST_MESSAGE = 5000


class IncomingForm(WithFiles):
    key = forms.CharField(widget=forms.HiddenInput, initial=new_token, max_length=100, required=False)
    text = forms.CharField(
        label=_("Paste the mail or the list"),
        required=False,
        max_length=requests.LONGEST_TEXT,
        widget=forms.Textarea({"rows": 10}),
    )
    attachments = Files(_("Or drop its .eml file or a parts list"))
    name = Line(label=_("Name"), max_length=150, required=False)
    company = Line(label=_("Company"), max_length=150, required=False)
    email = Email(required=False)

    def clean(self) -> None:
        data, catalogue = self.cleaned_data, snapshot.current()
        if self.errors:
            return
        if not (data["text"] or data["attachments"]):
            raise refuse(_("Paste a text, or choose a file."))
        try:
            found = [incoming.from_text(data["text"], catalogue)]
            found += [incoming.from_file(file, catalogue) for file in data["attachments"]]
        except FileError as error:
            raise refuse(str(error)) from None
        self.incoming = incoming.joined(found)
        if len(self.incoming.request.lines) > draft_lines.MOST_LINES:
            raise refuse(_("This holds more lines than a quote can."))
        if not (self.incoming.email or data["email"] or data["name"] or data["company"]):
            self.add_error("name", refuse(_("The sender is not named in it. Enter who it is from.")))


@sales_only
@get_or_post
def enter(request: HttpRequest) -> HttpResponse:
    form = IncomingForm(request.POST, request.FILES) if request.method == "POST" else IncomingForm()
    if form.is_valid():
        # With this key, a double click is one enquiry.
        key = f"desk:{request.user.pk}:{form.cleaned_data['key'] or new_token()}"
        try:
            enquiry = enquiries.sent_before(key, "") or _save(
                form.incoming, form.cleaned_data, Actor.from_request(request), key
            )
        except IntegrityError:
            if (again := enquiries.sent_before(key, "")) is None:
                raise
            return redirect("desk-enquiry", again.pk)
        except RefusedError as error:
            messages.error(request, str(error))
        else:
            return redirect("desk-enquiry", enquiry.pk)
    return render(request, "desk/new_enquiry.html", {"section": "enquiries", "form": form})


@transaction.atomic
def _save(found: Incoming, typed: dict[str, Any], actor: Actor, key: str) -> Enquiry:
    address = typed["email"] or found.email
    contact = {"name": found.name if address == found.email else "", "email": address}
    if customer := incoming.matching_customer(address):
        person = queries.with_address(customer.contacts.all(), address).first()
        contact = customer.contact_fields() | {
            name: getattr(person or customer, name) for name in ("name", "email", "phone")
        }
    contact |= {name: typed[name] for name in ("name", "company") if typed[name]}
    contact["name"] = contact["name"] or contact.get("company") or address[:150]
    if language := (customer.language if customer else sentences.language_of(found.text)):
        contact["language"] = language
    text = Lines().to_python(found.text)
    contact["message"] = text if len(text) <= _LONGEST_MESSAGE else f"{text[: _LONGEST_MESSAGE - 1]}…"
    enquiry = enquiries.enter(contact, found.request.lines, actor, customer, key)
    whole = [File("mail.txt", found.text.encode())] if len(text) > _LONGEST_MESSAGE else []
    files = [*whole, *found.files][:FILES_PER_DOCUMENT]  # a mail's own file comes first, and holds them all
    if files or found.request.remarks:
        conversation.write(enquiry, Message.Kind.INTERNAL, "\n".join(found.request.remarks), files, actor)
    return enquiry
