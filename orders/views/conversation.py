"""The messages on a document's page, for the customer and for the desk, and their files."""

from typing import NamedTuple

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from orders.forms.desk import FollowUpForm
from orders.forms.messages import MessageForm
from orders.models import Attachment, Message
from orders.models.enquiries import USE_DESK
from orders.services import Actor, RefusedError, conversation, desk_path
from orders.services.conversation import Subject
from orders.views.common import sales_only

_KINDS = {"message": Message.Kind.FROM_SALES, "note": Message.Kind.INTERNAL}


class Thread(NamedTuple):
    subject: Subject
    messages: QuerySet[Message]
    form: MessageForm
    files_path: str
    follow_up_form: FollowUpForm | None = None
    done: HttpResponse | None = None  # the answer, if the request was one of these forms and went through


def for_customer(request: HttpRequest, subject: Subject, posted: bool = False) -> Thread:
    form, path = _form(request, posted), subject.get_absolute_url()
    # Sales who open the customer's page still write as the seller.
    kind = Message.Kind.FROM_SALES if request.user.has_perm(USE_DESK) else Message.Kind.FROM_CUSTOMER
    done = redirect(f"{path}#messages") if _written(request, subject, kind, form) else None
    shown = conversation.for_customer(subject).prefetch_related("attachments")
    return Thread(subject, shown, form, f"{path}files/", done=done)


def at_desk(request: HttpRequest, subject: Subject) -> Thread:
    action, done = request.POST.get("action", ""), None
    form = _form(request, action in _KINDS)
    follow_up = FollowUpForm(request.POST if action == "follow" else None, subject)
    if _written(request, subject, _KINDS.get(action, ""), form):
        done = redirect(f"{desk_path(subject)}#messages")
    elif follow_up.is_valid() or action == "answered":
        values = follow_up.cleaned_data if follow_up.is_bound else {"unanswered": False}
        type(subject).objects.filter(pk=subject.pk).update(**values)
        messages.success(request, _("Saved."))
        done = redirect(desk_path(subject))
    shown = conversation.for_desk(subject).prefetch_related("attachments")
    return Thread(subject, shown, form, f"{reverse('desk')}files/", follow_up, done)


def _form(request: HttpRequest, posted: bool) -> MessageForm:
    return MessageForm(
        request.POST if posted else None, request.FILES if posted else None, auto_id="message_%s"
    )


def _written(request: HttpRequest, subject: Subject, kind: str, form: MessageForm) -> bool:
    if not form.is_bound:
        return False
    if form.is_valid():
        data = form.cleaned_data
        try:
            conversation.write(subject, kind, data["text"], data["attachments"], Actor.from_request(request))
        except RefusedError as error:
            form.add_error(None, str(error))
        else:
            return True
    messages.error(request, _("Your message is not sent yet. Its form says why."))
    return False


def download(allowed: QuerySet[Message], pk: int) -> HttpResponse:
    """Never shown and never typed by its name or content: it may be a stranger's page or script."""
    file = get_object_or_404(Attachment, pk=pk, message__in=allowed)
    headers = {"Content-Disposition": content_disposition_header(True, file.name) or "attachment"}
    return HttpResponse(bytes(file.content), "application/octet-stream", headers=headers)


@sales_only
@require_safe
def desk_file(request: HttpRequest, pk: int) -> HttpResponse:
    return download(Message.objects.all(), pk)
