"""A mail server on loopback that answers as a test tells it to."""

import re
import socketserver
import ssl
import subprocess
import threading
import time
from base64 import b64decode
from contextlib import contextmanager, suppress
from types import SimpleNamespace


class _Session(socketserver.StreamRequestHandler):
    def say(self, reply):
        self.wfile.write(f"{reply} said the test\r\n".encode())

    def ask(self):
        self.wfile.write(b"334 \r\n")
        return b64decode(self.rfile.readline()).decode()

    def handle(self):
        self.server.may_greet.wait()
        with suppress(OSError):
            self.say(220)
            for line in self.rfile:
                if not self.answer(line.decode()):
                    return

    def answer(self, line):
        server, verb, address = self.server, line[:4].upper(), re.search("<(.*)>", line)
        if (code := server.replies.get(address[1] if verb == "RCPT" else verb, 250)) is None:
            return False
        if verb == "EHLO":
            self.wfile.write(f"250-test\r\n250-AUTH {server.mechanism}\r\n".encode())
        elif verb == "AUTH":
            given = self.ask().split("\0")[1:] if server.mechanism == "PLAIN" else (self.ask(), self.ask())
            code = 235 if tuple(given) == server.login else 535
        elif verb == "MAIL":
            self.mail = SimpleNamespace(sender=address[1], recipients=[])
        elif verb == "RCPT" and code == 250:
            self.mail.recipients.append(address[1])
        elif verb == "DATA":
            self.say(354)
            self.mail.content = b"".join(iter(self.rfile.readline, b".\r\n"))
            server.received += [self.mail] if code == 250 else []
            time.sleep(server.acknowledge_after_s)
        self.say(code)
        return verb != "QUIT"


@contextmanager
def mail_server(port=0, tls=None):
    """`replies` holds a code, or a whole reply, for a verb or a recipient; None hangs up."""
    with socketserver.ThreadingTCPServer(("127.0.0.1", port), _Session) as server:
        server.socket = tls.wrap_socket(server.socket, server_side=True) if tls else server.socket
        server.port, server.daemon_threads = server.server_address[1], True
        server.received, server.replies, server.acknowledge_after_s = [], {}, 0
        server.mechanism, server.login, server.may_greet = "PLAIN", None, threading.Event()
        server.may_greet.set()
        threading.Thread(target=server.serve_forever, args=[0.02]).start()
        try:
            yield server
        finally:
            server.shutdown()


def self_signed(folder):
    """A server's TLS context for localhost, and the certificate for a client to trust."""
    key, certificate = folder / "key.pem", folder / "certificate.pem"
    request = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=DNS:localhost"
    subprocess.run([*request.split(), "-keyout", key, "-out", certificate], check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, key)
    return context, certificate
