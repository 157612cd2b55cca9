"""HTML to PDF through WeasyPrint, which may read the project's static files and nothing else."""

import atexit
import contextlib
import functools
import io
import logging.handlers
import mimetypes
import platform
import re
import sys
import threading
from collections.abc import Callable, Iterator, Mapping
from html import escape
from pathlib import Path
from typing import Any, TypeVar
from urllib.parse import urlsplit
from urllib.request import url2pathname

from django.conf import settings

from configurator.documents.side_process import SideProcess, run_once

T = TypeVar("T")

_INSTALL_LINES = {
    "debian": "sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0",
    "fedora": "sudo dnf install pango",
    "arch": "sudo pacman -S pango",
    "alpine": "apk add pango",
    "suse": "sudo zypper install libpango-1_0-0",
    "darwin": "brew install pango",
}
# Pango's font map is shared by all documents of a process and is not thread-safe.
_lock = threading.RLock()
_side_process: SideProcess | None = None
_keep_out = False

MOST_WAITING = 12  # fewer than a worker's threads, so that some are left for pages
_places = threading.BoundedSemaphore(MOST_WAITING)
_turn = threading.Lock()


class BusyError(Exception):
    pass


def install_line() -> str:
    names = [platform.system().lower()]
    with contextlib.suppress(OSError):
        release = platform.freedesktop_os_release()
        names += f"{release['ID']} {release.get('ID_LIKE', '')}".split()
    return next((_INSTALL_LINES[name] for name in names if name in _INSTALL_LINES), "install Pango")


def _pango_loads() -> bool:
    try:
        with contextlib.redirect_stdout(io.StringIO()):  # WeasyPrint prints its own advice
            import weasyprint  # noqa: F401
    except OSError:
        return False
    return True


@functools.cache
def unavailable() -> str | None:
    """Why this machine can't make PDFs, if so."""
    if _run(_pango_loads):
        return None
    return f"PDFs are off, because the Pango library is missing. To get them: {install_line()}"


def static_dir() -> Path:
    return Path(settings.STATICFILES_DIRS[0]).resolve()


def fetcher(images: Mapping[str, bytes] | None = None) -> Any:
    """`images` are handed over by the caller, and stand in the HTML as image:NAME."""
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    class StaticFilesOnly(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            parts = urlsplit(url)
            if parts.scheme == "image" and images and parts.path in images:
                return URLFetcherResponse(url, images[parts.path], {"Content-Type": "image/png"})
            path = Path(url2pathname(parts.path)).resolve()
            if parts.scheme != "file" or parts.netloc or not path.is_relative_to(static_dir()):
                raise ValueError(f"not one of the project's static files: {url}")
            content_type = mimetypes.guess_type(path)[0] or "application/octet-stream"
            return URLFetcherResponse(url, path.read_bytes(), {"Content-Type": content_type})

    return StaticFilesOnly()


@functools.cache
def _style() -> tuple[Any, Any]:
    from weasyprint import CSS
    from weasyprint.text.fonts import FontConfiguration

    fonts = FontConfiguration()
    atexit.register(_style.cache_clear)  # it removes its temporary files, which it cannot do any later
    url = (static_dir() / "raceway/pdf.css").as_uri()
    return CSS(url=url, url_fetcher=fetcher(), font_config=fonts), fonts


def _render_here(html: str, images: Mapping[str, bytes] | None = None) -> bytes:
    from weasyprint import HTML

    stylesheet, fonts = _style()
    page = HTML(string=html, base_url=f"{static_dir().as_uri()}/", url_fetcher=fetcher(images))
    return bytes(page.write_pdf(stylesheets=[stylesheet], font_config=fonts))


def _missing_here(characters: str) -> str:
    """Found by printing them: WeasyPrint logs each one that neither Inter nor a font of the host has."""
    log, logger = logging.handlers.BufferingHandler(sys.maxsize), logging.getLogger("weasyprint")
    usual = logger.handlers, logger.propagate
    logger.handlers, logger.propagate = [log], False
    try:
        _render_here(f"<p>{' '.join(map(escape, characters))}</p>")
    finally:
        logger.handlers, logger.propagate = usual
    points = re.findall(r"\(U\+([0-9A-F]+)\)", " ".join(record.getMessage() for record in log.buffer))
    return "".join(c for c in characters if f"{ord(c):04X}" in points)


@functools.cache
def _own_characters() -> frozenset[int]:
    from fontTools.ttLib import TTFont

    return frozenset(TTFont(static_dir() / "raceway/fonts/Inter-Regular.ttf").getBestCmap())


def unprintable(text: str) -> str:
    """The characters of `text` that no font here can print."""
    foreign = "".join(c for c in dict.fromkeys(text) if c.isprintable() and ord(c) not in _own_characters())
    return _run(_missing_here, foreign) if foreign and not unavailable() else ""


def keep_pango_out() -> None:
    """For a process that will fork: on macOS, the child of one that has loaded Pango can crash."""
    global _keep_out
    _keep_out = True


def use_side_process() -> None:
    """For a server's worker, whose other requests must not wait for a PDF."""
    global _side_process
    if not unavailable():
        _side_process = SideProcess(warm_up=functools.partial(_render_here, "<p>Raceway</p>"))


def _run(job: Callable[..., T], *arguments: Any) -> T:
    with _lock:
        if _side_process:
            return _side_process.run(job, *arguments)
        return run_once(job, *arguments) if _keep_out else job(*arguments)


def render(html: str, images: Mapping[str, bytes] | None = None) -> bytes:
    return _run(_render_here, html, images)


@contextlib.contextmanager
def reserved() -> Iterator[None]:
    """Waits for the renderer, and keeps it for this thread."""
    with _lock:
        yield


@contextlib.contextmanager
def in_turn() -> Iterator[None]:
    """For files that anyone can ask for. They queue here, so that a quote waits for one of them at most."""
    if not _places.acquire(blocking=False):
        raise BusyError("Too many PDFs are waiting.")
    try:
        with _turn:
            yield
    finally:
        _places.release()
