"""gunicorn, with limits on how long a request may be and how slowly it may come."""

import errno
import socket
import time
from contextlib import suppress
from http import HTTPStatus
from typing import Any, NoReturn

from django.core.wsgi import get_wsgi_application
from django.http import HttpRequest
from gunicorn.app.base import BaseApplication
from gunicorn.workers.gthread import ThreadWorker

from configurator.documents import pdf
from raceway import errors
from raceway.logs import Redacting
from raceway.upkeep import Upkeep

# A configuration is its URL. gunicorn's own limit ends at 8190 bytes, which the longest ones come near.
LONGEST_LINE = 16 * 1024
LONGEST_HEAD = 96 * 1024  # a live update names its URL three times, and cookies come on top
# A client may keep a thread waiting this long, and a second more for each so many bytes of its body.
PATIENCE_S, SLOWEST_BYTES_PER_S = 10.0, 8 * 1024


class _Guarded(socket.socket):
    def expect_request(self) -> None:
        self.in_head, self._head, self._patience_s = True, bytearray(), PATIENCE_S

    def recv(self, size: int, flags: int = 0, /) -> bytes:
        usual, started = self.gettimeout(), time.monotonic()
        if usual is not None:  # the caller keeps its own time
            return super().recv(size, flags)
        self.settimeout(max(self._patience_s, 0.001))
        try:
            received = super().recv(size, flags)
        except TimeoutError:
            self._hang_up()
        finally:
            self.settimeout(usual)
        self._patience_s -= time.monotonic() - started
        if not self.in_head:
            self._patience_s += len(received) / SLOWEST_BYTES_PER_S
            return received
        self._head += received
        if len(self._head) > LONGEST_LINE and self._head.find(b"\n", 2, LONGEST_LINE) < 0:
            self._refuse(HTTPStatus.REQUEST_URI_TOO_LONG)
        if len(self._head) > LONGEST_HEAD:
            self._refuse(HTTPStatus.REQUEST_HEADER_FIELDS_TOO_LARGE)
        return received

    def _refuse(self, status: HTTPStatus) -> NoReturn:
        request = HttpRequest()
        request.path_info = self._head[:40].partition(b" ")[2].decode("latin-1")
        response = errors.too_long(request, status)
        response["Content-Length"], response["Connection"] = len(response.content), "close"
        self.settimeout(2)
        with suppress(OSError):
            self.sendall(f"HTTP/1.1 {status.value} {status.phrase}\r\n".encode() + response.serialize())
            self.shutdown(socket.SHUT_WR)
            # Closing with the rest unread would reset the connection before the client has the answer.
            until = time.monotonic() + 2
            while time.monotonic() < until and super().recv(1 << 20):
                pass
        self._hang_up()

    def _hang_up(self) -> NoReturn:
        """With an error, since an end of input could make half a form look whole."""
        with suppress(OSError):
            self.shutdown(socket.SHUT_RDWR)
        raise ConnectionResetError(errno.ECONNRESET, "The request was too slow or too long.")


class Worker(ThreadWorker):  # type: ignore[misc]
    def enqueue_req(self, conn: Any) -> None:
        if not isinstance(conn.sock, _Guarded):
            conn.sock = _Guarded(fileno=conn.sock.detach())
        conn.sock.expect_request()
        super().enqueue_req(conn)

    def handle_request(self, req: Any, conn: Any) -> Any:
        conn.sock.in_head = False
        return super().handle_request(req, conn)


def _redact_log(server: Any) -> None:
    for handler in server.log.error_log.handlers:
        handler.setFormatter(Redacting())


class Server(BaseApplication):  # type: ignore[misc]
    def __init__(self, options: dict[str, Any]) -> None:
        self.options = options
        super().__init__()

    def load_config(self) -> None:
        for name, value in self.options.items():
            self.cfg.set(name, value)

    def load(self) -> Any:
        return get_wsgi_application()


def options_for(address: str, workers: int) -> dict[str, Any]:
    upkeep = Upkeep()  # each worker gets a copy, so a new worker does not put off the next tidying
    return {
        "bind": address,
        "workers": workers,
        "worker_class": "raceway.server.Worker",
        "threads": pdf.MOST_WAITING + 4,
        "on_starting": _redact_log,
        "post_fork": lambda server, worker: pdf.use_side_process(),
        "post_worker_init": lambda worker: upkeep.start(),
        "worker_exit": lambda server, worker: upkeep.stop(patience_s=4),
        "preload_app": True,
        "loglevel": "warning",
        "graceful_timeout": 5,
        "control_socket_disable": True,
        "limit_request_line": 0,
        "limit_request_field_size": 65536,
    }
