"""E-mail goes into an outbox with the change that causes it, and leaves once that is committed."""

import logging
import re
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.db import InterfaceError, OperationalError, connection, transaction
from django.db.models import F, Q, QuerySet
from django.template.loader import render_to_string
from django.utils import timezone, translation
from django_tasks import task
from django_tasks_db.models import DBTaskResult

from orders.accounts.roles import SALES
from orders.mail import transport
from orders.mail.transport import Failure
from orders.mail.wording import going_on_after
from orders.models import Company, Document, Mail
from orders.models.enquiries import USE_DESK

logger = logging.getLogger(__name__)

# Doubling from half a minute up to an hour, this keeps trying for four days.
MOST_ATTEMPTS = 100
FIRST_WAIT, LONGEST_WAIT = timedelta(seconds=30), timedelta(hours=1)
# Whoever sends an e-mail claims it for this long, again and again. A claim that runs out means a crash.
CLAIM = timedelta(seconds=40)


def compose(template: str, context: dict[str, Any], language: str | None = None) -> tuple[str, str]:
    """The subject, which is the template's first line, and the body."""
    with translation.override(language or settings.LANGUAGE_CODE):
        text = render_to_string(f"mail/{template}.txt", {**context, "company": Company.get()})
    subject, _break, body = text.strip().partition("\n")
    salutation, _break, rest = body.strip().partition("\n")
    body = f"{salutation}\n{going_on_after(rest, salutation, language or settings.LANGUAGE_CODE)}"
    return " ".join(subject.split())[:250], re.sub(r"\n{3,}", "\n\n", body.strip()) + "\n"


def queue(
    template: str,
    context: dict[str, Any],
    to: Iterable[str],
    *,
    language: str | None = None,
    reply_to: str = "",
    attach: tuple[str, Document] | None = None,
) -> Mail | None:
    """The desk shows it with the documents in its context."""
    if not (recipients := list(filter(None, to))):
        return None
    subject, body = compose(template, context, language)
    file_name, document = attach or ("", None)
    mail = Mail.objects.create(
        to=recipients,
        reply_to=reply_to or Company.get().email,
        subject=subject,
        body=body,
        document=document,
        file_name=file_name,
        enquiry=context.get("enquiry"),
        quote=context.get("quote"),
        order=context.get("order"),
    )
    dispatch(mail)
    return mail


def dispatch(mail: Mail, wait: timedelta | None = None) -> None:
    """Plans the next attempt, in place of any that was planned."""
    if send.get_backend().supports_defer:
        DBTaskResult.objects.filter(status="READY", args_kwargs__args__0=mail.pk).delete()
        # A row in this transaction: a worker sees it if, and when, that commits.
        (send.using(run_after=timezone.now() + wait) if wait else send).enqueue(mail.pk)
    elif not wait:
        transaction.on_commit(lambda: send.enqueue(mail.pk), robust=True)


def _unclaimed() -> QuerySet[Mail]:
    free = Q(claimed_until=None) | Q(claimed_until__lt=timezone.now())
    return Mail.objects.filter(free, sent_at=None, given_up_at=None)


def resume_interrupted() -> None:
    """An attempt plans the next, so an e-mail whose attempt a crash cut short would wait for ever."""
    planned = DBTaskResult.objects.filter(status="READY").values_list("args_kwargs__args__0", flat=True)
    for mail in _unclaimed().filter(created_at__lt=timezone.now() - CLAIM).exclude(pk__in=list(planned)):
        with transaction.atomic():
            dispatch(mail)


@transaction.atomic
def send_again(mail_id: int, to: str = "") -> Mail | None:
    """Starts anew for those who lack it, or for the address `to`. None if it is sent, or being sent."""
    mail = Mail.objects.select_for_update().filter(pk=mail_id, sent_at=None).first()
    if mail is None or (mail.claimed_until and mail.claimed_until > timezone.now()):
        return None
    mail.to = [*mail.delivered, to] if to else mail.to
    mail.attempts, mail.refused, mail.given_up_at, mail.error = 0, [], None, ""
    mail.save()
    dispatch(mail)
    return mail


def sales_addresses(engineer: User | None = None) -> list[str]:
    """With `engineer`, who looks after the document in question, they are told too."""
    own = [engineer.email] if engineer and engineer.email and engineer.has_perm(USE_DESK) else []
    if email := Company.get().email:
        return sorted({email, *own})
    reachable = User.objects.filter(is_active=True).exclude(email="")
    engineers = reachable.filter(groups__name=SALES) or reachable.filter(is_superuser=True)
    return sorted({*own, *engineers.values_list("email", flat=True)})


@task()
def send(mail_id: int) -> None:
    claim = {"attempts": F("attempts") + 1, "claimed_until": timezone.now() + CLAIM}
    if not _unclaimed().filter(pk=mail_id).update(**claim):
        return None
    if (mail := Mail.objects.filter(pk=mail_id).first()) is None:  # it was erased just now
        return None
    recipients = [address for address in mail.lacking if address not in mail.refused]
    with _claim_renewed(mail):
        if mail.attempts > MOST_ATTEMPTS:  # each of them ended in a crash
            failures = dict.fromkeys(
                recipients, Failure(mail.error or "The worker stopped at every attempt.")
            )
        else:
            failures = transport.hand_over(mail, recipients)
    _note(mail, recipients, failures)
    while True:
        try:
            return _store(mail)
        except (OperationalError, InterfaceError):
            if not send.get_backend().supports_defer:
                raise
            # Only this process knows that it went out. Were that lost, it would go out again.
            connection.close()
            time.sleep(2)


@contextmanager
def _claim_renewed(mail: Mail) -> Iterator[None]:
    done = threading.Event()

    def renew() -> None:
        while not done.wait(CLAIM.total_seconds() / 4):
            with suppress(OperationalError, InterfaceError):
                Mail.objects.filter(pk=mail.pk).update(claimed_until=timezone.now() + CLAIM)
            connection.close()

    (thread := threading.Thread(target=renew, daemon=True)).start()
    try:
        yield
    finally:
        done.set()
        thread.join()


def _note(mail: Mail, recipients: list[str], failures: dict[str, Failure]) -> None:
    earlier = [line for line in mail.error.splitlines() if line.partition(": ")[0] in mail.refused]
    causes = [f"{address}: {' '.join(failure.cause.split())[:300]}" for address, failure in failures.items()]
    mail.error, mail.claimed_until = "\n".join([*earlier, *causes]).replace("\0", ""), None
    mail.delivered += [address for address in recipients if address not in failures]
    mail.refused += [address for address, failure in failures.items() if failure.permanent]
    if not mail.lacking:
        mail.sent_at, mail.body = timezone.now(), ""
        return
    logger.warning(
        "E-mail %s was not sent to all at attempt %s. The outbox says why.", mail.pk, mail.attempts
    )
    if mail.attempts >= MOST_ATTEMPTS or set(mail.lacking) <= set(mail.refused):
        mail.given_up_at = timezone.now()


@transaction.atomic
def _store(mail: Mail) -> None:
    names = ("delivered", "refused", "error", "body", "claimed_until", "sent_at", "given_up_at")
    stored = Mail.objects.filter(pk=mail.pk).update(**{name: getattr(mail, name) for name in names})
    if stored and not (mail.sent_at or mail.given_up_at):
        dispatch(mail, min(LONGEST_WAIT, FIRST_WAIT * 2 ** min(mail.attempts - 1, 10)))
