"""What a site needs done besides answering: sending e-mail, and removing what has expired."""

import fcntl
import logging
import threading
import time
from datetime import timedelta

from django.conf import settings
from django.core.management import call_command
from django.db import close_old_connections, connection
from django.utils import timezone
from django.utils.crypto import get_random_string
from django_tasks_db.management.commands.db_worker import Worker
from django_tasks_db.models import DBTaskResult

from orders.mail import sending
from orders.services import basket, erasure
from raceway.models import RateCount

logger = logging.getLogger(__name__)
TIDY_EVERY_S, RESUME_EVERY_S, LOOK_EVERY_S = 24 * 3600, 10, 1


def tidy() -> None:
    call_command("clearsessions")
    RateCount.objects.filter(ends_at__lt=time.time()).delete()
    DBTaskResult.objects.filter(finished_at__lt=timezone.now() - timedelta(days=14)).delete()
    basket.drop_abandoned(timedelta(seconds=settings.SESSION_COOKIE_AGE))
    erasure.expire_enquiries()
    sending.resume_interrupted()


def _send_next_mail() -> bool:
    """False if none is due. The task is claimed as `db_worker` claims it, so both can run at once."""
    if not DBTaskResult.objects.ready().exists():  # asked first, as claiming locks all of SQLite
        return False
    Worker(
        queue_names=["*"],
        excluded_queue_names=[],
        backend_name="default",
        worker_id=get_random_string(32),
        batch=True,
        max_tasks=1,
        interval=0,
        startup_delay=False,
    ).run()
    return True


class Upkeep:
    """A thread in each of a server's processes. One works, and another takes over if that one ends."""

    def __init__(self) -> None:
        self._tidied_at = self._resumed_at = time.monotonic()  # a server tidies as it starts
        self._stopping, self._busy = threading.Event(), threading.Lock()

    def start(self) -> None:
        self._stopping = threading.Event()  # the process that this one was forked from may have set its own
        threading.Thread(target=self._run, name="upkeep", daemon=True).start()

    def stop(self, patience_s: float) -> None:
        """Waits for an e-mail that is on its way, which would otherwise be sent again."""
        self._stopping.set()
        if self._busy.acquire(timeout=patience_s):
            self._busy.release()

    def do_what_is_due(self, now: float) -> bool:
        """Whether more may be waiting."""
        if settings.SENDS_MAIL and now >= self._resumed_at + RESUME_EVERY_S:
            self._resumed_at = now
            sending.resume_interrupted()
        if now >= self._tidied_at + TIDY_EVERY_S:
            self._tidied_at = now  # first, so that a fault in it cannot hold up the mail
            tidy()
        return settings.SENDS_MAIL and _send_next_mail()

    def _run(self) -> None:
        with (settings.DATA_DIR / "upkeep.lock").open("w") as file:
            fcntl.lockf(file, fcntl.LOCK_EX)
            last_cause, has_more = "", False
            while not self._stopping.wait(0 if has_more else LOOK_EVERY_S):
                try:
                    with self._busy:
                        close_old_connections()
                        last_cause, has_more = "", self.do_what_is_due(time.monotonic())
                except Exception as error:  # mostly a database that is away
                    if str(error) != last_cause:
                        logger.warning("Mail and tidying have to wait: %s", error)
                    last_cause, has_more = str(error), False
                    connection.close()
