"""`raceway serve` as a process of its own, on loopback."""

import os
import re
import secrets
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from urllib.error import HTTPError, URLError
from urllib.parse import urlencode, urlsplit
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

import psycopg

from tests.raceway.forked import run_forked

COMMAND = str(Path(sys.executable).with_name("raceway"))
POSTGRESQL_URL = url if (url := os.environ.get("DATABASE_URL", "")).startswith("postgres") else None


@contextmanager
def scratch_database():
    """Variables for processes that share an empty database: on DATABASE_URL's server, or else SQLite."""
    if not POSTGRESQL_URL:
        yield {}
        return
    name, server = f"test_raceway_{secrets.token_hex(4)}", urlsplit(POSTGRESQL_URL)
    with psycopg.connect(server._replace(path="/postgres").geturl(), autocommit=True) as admin:
        admin.execute(f"CREATE DATABASE {name}")
        try:
            yield {
                "DATABASE_URL": server._replace(path=f"/{name}").geturl(),
                "SECRET_KEY": secrets.token_hex(32),
            }
        finally:
            admin.execute(f"DROP DATABASE {name} WITH (FORCE)")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def eventually(condition):
    for _attempt in range(900):
        if condition():
            return
        time.sleep(0.1)
    raise AssertionError("It never came true.")


def environment(data_dir, **variables):
    inherited = {k: v for k, v in os.environ.items() if k not in ("DJANGO_SETTINGS_MODULE", "DATABASE_URL")}
    return {**inherited, "RACEWAY_DATA_DIR": str(data_dir), **variables}


def run(data_dir, *arguments, program=COMMAND, **variables):
    command = [program, *map(str, arguments)]
    return subprocess.run(
        command, env=environment(data_dir, **variables), capture_output=True, text=True, timeout=120
    )


def run_quickly(data_dir, *arguments, **variables):
    """Like `run`, for the tests that take many commands. Each command also has a test with `run`."""
    return run_forked(list(map(str, arguments)), environment(data_dir, **variables))


class Server:
    def __init__(self, port, log, process):
        self.url, self.log, self.process = f"http://127.0.0.1:{port}", log, process
        self.opener = build_opener(ProxyHandler({}), HTTPCookieProcessor())

    def get(self, path, data=None, **headers):
        """With `data`, it posts."""
        try:
            with self.opener.open(Request(self.url + path, data, headers), timeout=60) as response:
                return response.status, response.read()
        except HTTPError as error:
            return error.code, error.read()

    def submit(self, path, **fields):
        """Opens the page and posts its form, as a browser without JavaScript would."""
        hidden = re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', self.get(path)[1].decode())
        return self.get(path, urlencode(dict(hidden) | fields).encode())

    def wait(self):
        for _attempt in range(600):
            assert self.process.poll() is None, self.log.read_text()
            try:
                return self.get("/healthz")
            except (URLError, ConnectionError):
                time.sleep(0.1)
        raise AssertionError(f"The server did not start: {self.log.read_text()}")


@contextmanager
def serving(data_dir, wait=True, program=COMMAND, arguments=("--workers", "1"), **variables):
    port = free_port()
    log = data_dir / f"server-{port}.log"
    with log.open("w") as output:
        process = subprocess.Popen(
            [program, "serve", *arguments],
            env=environment(data_dir, PORT=str(port), **variables),
            stdout=output,
            stderr=subprocess.STDOUT,
            cwd=data_dir,
            start_new_session=True,
        )
    try:
        server = Server(port, log, process)
        if wait:
            server.wait()
        yield server
    finally:
        process.terminate()
        process.wait(30)
