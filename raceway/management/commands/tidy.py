import time
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from catalog.management.base import DataCommand
from orders.mail import sending
from orders.services import basket, erasure
from raceway.models import RateCount


class Command(DataCommand):
    help = "Remove what has expired, and queue again the e-mails that a crash interrupted."

    def handle(self, *args: Any, **options: Any) -> None:
        call_command("clearsessions")
        RateCount.objects.filter(ends_at__lt=time.time()).delete()
        DBTaskResult.objects.filter(finished_at__lt=timezone.now() - timedelta(days=14)).delete()
        basket.drop_abandoned(timedelta(seconds=settings.SESSION_COOKIE_AGE))
        erasure.expire_enquiries()
        sending.resume_interrupted()
