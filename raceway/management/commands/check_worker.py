from datetime import timedelta
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import Error
from django.db.models import Q
from django.utils import timezone
from django_tasks_db.models import DBTaskResult, get_date_max

from orders.models import Mail

MOST_NAMED = 5


class Command(BaseCommand):
    help = "Fail if an e-mail is five minutes overdue, is failing, or was given up within a day."
    requires_system_checks: list[str] = []

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            problems = [*self._overdue(), *self._failed()]
        except Error as error:
            raise CommandError(f"Cannot use the database: {error}") from error
        if problems:
            raise CommandError("\n".join(problems))

    def _overdue(self) -> list[str]:
        overdue = timezone.now() - timedelta(minutes=5)
        due = Q(run_after=get_date_max(), enqueued_at__lt=overdue) | Q(run_after__lt=overdue)
        planned = DBTaskResult.objects.filter(due, status="READY").values_list(
            "args_kwargs__args__0", flat=True
        )
        untried = Q(attempts=0, created_at__lt=overdue) | Q(claimed_until__lt=overdue)
        count = Mail.objects.filter(untried | Q(pk__in=list(planned)), sent_at=None, given_up_at=None).count()
        return (
            [f"E-mails overdue: {count}. Is `raceway serve` or `raceway db_worker` running?"] if count else []
        )

    def _failed(self) -> list[str]:
        # One mistyped address must not keep the check failing for ever. The desk goes on showing it.
        failed = Mail.failed().exclude(given_up_at__lt=timezone.now() - timedelta(days=1))
        named = [
            f"  {mail.pk} ({'given up' if mail.given_up_at else f'attempt {mail.attempts}'}) {mail.error}"
            for mail in failed.reverse()[:MOST_NAMED]
        ]
        return [f"E-mails failed: {failed.count()}.", *named] if named else []
