import os
import secrets
import socket
from typing import Any

from django.contrib.auth.models import User
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.core.wsgi import get_wsgi_application
from django.db import OperationalError, connections
from django.db.models import Q
from gunicorn.app.base import BaseApplication

from configurator import pdf


class Server(BaseApplication):  # type: ignore[misc]
    def __init__(self, options: dict[str, Any]) -> None:
        self.options = options
        super().__init__()

    def load_config(self) -> None:
        for name, value in self.options.items():
            if name in self.cfg.settings:  # some exist only in newer releases of gunicorn
                self.cfg.set(name, value)

    def load(self) -> Any:
        return get_wsgi_application()


class Command(BaseCommand):
    help = "Migrate, load the catalogue and serve the site."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="default: 127.0.0.1")
        parser.add_argument("--port", default=os.environ.get("PORT") or "8000", help="default: PORT or 8000")
        parser.add_argument("--workers", type=int, default=2, help="processes; default: 2")

    def handle(self, *args: Any, host: str, port: str, workers: int, **options: Any) -> None:
        self._require_free_port(host, str(port))
        try:
            call_command("migrate", verbosity=0, interactive=False)
        except OperationalError as error:
            raise CommandError(f"Cannot use the database: {error}") from error
        call_command("load_catalogue", stdout=self.stdout)
        self._create_first_admin()
        if problem := pdf.unavailable():
            self.stderr.write(problem)
        connections.close_all()  # a connection must not be shared with the forked workers
        address = f"[{host}]:{port}" if ":" in host else f"{host}:{port}"
        self.stdout.write(f"Raceway is at http://{address}/ (Ctrl+C stops it)")
        self.stdout.flush()
        Server(
            {
                "bind": address,
                "workers": workers,
                "threads": 4,
                "preload_app": True,
                "loglevel": "warning",
                "graceful_timeout": 5,
                "control_socket_disable": True,
                # A configuration is its URL: over-long input must reach the form, which explains it.
                "limit_request_line": 0,
                "limit_request_field_size": 65536,
            }
        ).run()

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
        self.stdout.write(f"Login for /admin/, shown only now:\n  user: admin\n  password: {password}")
