"""E-mail goes into an outbox with the change that causes it, and leaves once that is committed."""

import logging
from collections.abc import Iterable
from datetime import timedelta
from email.utils import formataddr
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.core.mail import EmailMessage
from django.db import transaction
from django.db.models import Q
from django.template.loader import render_to_string
from django.utils import timezone, translation
from django_tasks import task
from django_tasks_db.models import DBTaskResult

from orders import documents
from orders.models import Company, Document, Mail
from orders.roles import SALES

logger = logging.getLogger(__name__)

# Doubling from half a minute up to an hour, this keeps trying for four days.
MOST_ATTEMPTS = 100
_SETTLED = timedelta(minutes=5)
FIRST_WAIT, LONGEST_WAIT = timedelta(seconds=30), timedelta(hours=1)


def queue(
    template: str,
    context: dict[str, Any],
    to: Iterable[str],
    *,
    language: str | None = None,
    reply_to: str = "",
    attach: tuple[str, Document] | None = None,
) -> None:
    """The template's first line is the subject."""
    if not (recipients := list(to)):
        return
    company = Company.get()
    with translation.override(language or settings.LANGUAGE_CODE):
        subject, _break, body = (
            render_to_string(f"mail/{template}.txt", {**context, "company": company}).strip().partition("\n")
        )
    file_name, document = attach or ("", None)
    mail = Mail.objects.create(
        to=recipients,
        reply_to=reply_to or company.email,
        subject=" ".join(subject.split())[:250],
        body=body.strip() + "\n",
        document=document,
        file_name=file_name,
    )
    dispatch(mail)


def dispatch(mail: Mail) -> None:
    if send.get_backend().supports_defer:
        send.enqueue(mail.pk)  # a row in this transaction: a worker sees it if, and when, that commits
    else:
        transaction.on_commit(lambda: send.enqueue(mail.pk), robust=True)


def resume_interrupted() -> None:
    """An attempt schedules the next, so an e-mail whose attempt a crash cut short would wait for ever."""
    tasks = DBTaskResult.objects.filter(Q(status="READY") | Q(started_at__gt=timezone.now() - _SETTLED))
    queued = [arguments["args"][0] for arguments in tasks.values_list("args_kwargs", flat=True)]
    unsent = Mail.objects.filter(
        sent_at=None, attempts__lt=MOST_ATTEMPTS, created_at__lt=timezone.now() - _SETTLED
    )
    for mail in unsent.exclude(pk__in=queued):
        dispatch(mail)


def sales_addresses() -> list[str]:
    if email := Company.get().email:
        return [email]
    reachable = User.objects.filter(is_active=True).exclude(email="")
    engineers = reachable.filter(groups__name=SALES) or reachable.filter(is_superuser=True)
    return sorted(set(engineers.values_list("email", flat=True)))


@task()
def send(mail_id: int) -> None:
    if (mail := Mail.objects.filter(pk=mail_id, sent_at=None).first()) is None:
        return
    mail.attempts += 1
    try:
        _message(mail).send()
    except OSError as error:  # smtplib's errors too
        mail.error = str(error)[:1000] or type(error).__name__
        logger.warning(
            "E-mail %s was not sent at attempt %s: %s", mail.pk, mail.attempts, type(error).__name__
        )
        if mail.attempts < MOST_ATTEMPTS and send.get_backend().supports_defer:
            wait = min(LONGEST_WAIT, FIRST_WAIT * 2 ** min(mail.attempts - 1, 10))
            send.using(run_after=timezone.now() + wait).enqueue(mail.pk)
    else:
        mail.sent_at, mail.body, mail.error = timezone.now(), "", ""
    mail.save()


def _message(mail: Mail) -> EmailMessage:
    company = Company.get()
    sender = settings.DEFAULT_FROM_EMAIL or formataddr(
        (" ".join(str(company).split()), company.email or "raceway@localhost")
    )
    message = EmailMessage(
        mail.subject, mail.body, sender, mail.to, reply_to=[mail.reply_to] if mail.reply_to else []
    )
    if mail.document and (content := documents.content_of(mail.document)):
        message.attach(mail.file_name, content, "application/pdf")
    return message
