import itertools
import logging
import threading
import time
from contextlib import suppress
from typing import Any

from django.conf import settings
from django.core.management.base import CommandError
from django.db import Error, connection
from django_tasks_db.management.commands import db_worker

from orders.mail import sending, transport
from orders.services import erasure

logger = logging.getLogger(__name__)
LOOK_EVERY_S, RECONNECT_AFTER_S = 10, 3


class Command(db_worker.Command):
    help = "Send e-mail. It resumes what a crash interrupted, and waits for a database that is away."

    def run_from_argv(self, argv: list[str]) -> None:
        # Before the arguments are read, whose own check would blame --backend.
        if not settings.SENDS_MAIL and not {"-h", "--help"} & set(argv):
            raise SystemExit("raceway: The worker sends e-mail, and needs EMAIL_URL.")
        super().run_from_argv(argv)

    def handle(self, **options: Any) -> None:
        if not options["batch"]:
            threading.Thread(target=_keep_resuming, daemon=True).start()
        last_cause = ""
        while True:
            try:
                if not last_cause and (problem := transport.sender_problem()):
                    self.stderr.write(problem)
                sending.resume_interrupted()
                return super().handle(**options)
            except Error as error:  # also a missing table: the server may not have migrated yet
                if options["batch"]:
                    raise CommandError(f"Cannot use the database: {error}") from error
                if str(error) != last_cause:
                    logger.warning("Waiting for the database: %s", last_cause := str(error))
                connection.close()
                time.sleep(RECONNECT_AFTER_S)


def _keep_resuming() -> None:
    """It also lets enquiries expire, for a site that is not run by `raceway serve`."""
    for look in itertools.count():
        time.sleep(LOOK_EVERY_S)
        with suppress(Error):  # the main loop reports it
            sending.resume_interrupted()
            if look % (3600 // LOOK_EVERY_S) == 0:
                erasure.expire_enquiries()
        connection.close()
