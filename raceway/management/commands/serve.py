import gc
import os
import secrets
import socket
from collections.abc import Iterator
from importlib import import_module
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.core.cache import caches
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import connections
from django.db.models import Q

from catalog import snapshot
from catalog.management.base import setup_lock
from configurator.documents import pdf, step
from orders.mail import transport
from raceway import occupancy
from raceway.server import Server, options_for


def warm_up() -> None:
    """Loads once what all workers share, and keeps the garbage collector from walking it again and again."""
    snapshot.current()
    import_module(settings.ROOT_URLCONF)
    gc.collect()
    gc.freeze()
    gc.set_threshold(20_000)


class Command(BaseCommand):
    help = "Migrate, load the catalogue and serve the site. It also sends the e-mail, and tidies daily."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="default: 127.0.0.1")
        parser.add_argument("--port", default=os.environ.get("PORT") or "8000", help="default: PORT or 8000")
        parser.add_argument("--workers", type=int, default=2, help="processes; default: 2")

    def handle(self, *args: Any, host: str, port: str, workers: int, **options: Any) -> None:
        self._require_free_port(host, str(port))
        if workers < 1:
            raise CommandError("There must be at least one worker.")
        self._occupied = occupancy.as_server()
        pdf.keep_pango_out()
        with setup_lock():
            call_command("migrate", verbosity=0, interactive=False)
            call_command("load_catalogue", stdout=self.stdout)
            self._create_first_admin()
            call_command("tidy")
        caches["datasheets"].clear()  # they may be an earlier release's
        for warning in self._warnings(host):
            self.stderr.write(warning)
        warm_up()
        connections.close_all()  # a connection must not be shared with the forked workers
        address = f"[{host}]:{port}" if ":" in host else f"{host}:{port}"
        self.stdout.write(f"Raceway is at http://{address}/ (Ctrl+C stops it)")
        self.stdout.flush()
        Server(options_for(address, workers)).run()

    def _warnings(self, host: str) -> Iterator[str]:
        yield from filter(None, [pdf.unavailable(), step.unavailable()])
        if settings.PRODUCTION and not settings.SENDS_MAIL:
            yield f"EMAIL_URL is not set, so e-mail is not sent but kept in {settings.DATA_DIR}."
        if settings.SENDS_MAIL and (problem := transport.sender_problem()):
            yield problem
        if not (settings.TRUSTED_PROXIES or host in ("localhost", "::1") or host.startswith("127.")):
            yield "A public address needs a proxy in front, for HTTPS and against slow clients."

    def _require_free_port(self, host: str, port: str) -> None:
        if not (port.isdecimal() and 0 < int(port) < 65536):
            raise CommandError(f"The port must be a number from 1 to 65535, not {port!r}.")
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        try:
            socket.create_server((host, int(port)), family=family).close()
        except OSError as error:
            raise CommandError(f"Cannot listen on {host}:{port}: {error}. Set PORT to a free one.") from error

    def _create_first_admin(self) -> None:
        if User.objects.filter(Q(is_superuser=True) | Q(username="admin")).exists():
            return
        password = secrets.token_urlsafe(12)
        User.objects.create_superuser("admin", password=password)
        if settings.PRODUCTION:  # where the output is a log
            path = settings.DATA_DIR / "admin_password"
            path.touch(0o600)
            path.write_text(f"{password}\n")
            self.stdout.write(f"The password of the user admin is in {path}. Read it, then delete the file.")
        else:
            self.stdout.write(f"Login for /admin/, shown only now:\n  user: admin\n  password: {password}")
