from datetime import timedelta
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db.models import Q
from django.utils import timezone
from django_tasks_db.models import DBTaskResult, get_date_max


class Command(BaseCommand):
    help = "Fail if an e-mail has been waiting for the worker for more than five minutes."
    requires_system_checks: list[str] = []

    def handle(self, *args: Any, **options: Any) -> None:
        overdue = timezone.now() - timedelta(minutes=5)
        due = Q(run_after=get_date_max(), enqueued_at__lt=overdue) | Q(run_after__lt=overdue)
        if count := DBTaskResult.objects.filter(due, status="READY").count():
            raise CommandError(f"E-mails overdue: {count}. Is `raceway db_worker` running?")
