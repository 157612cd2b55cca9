"""What an anonymous upload can cost, against a valid list of as many rows as are taken."""

import resource
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

from benchmarks.timing import Row, medians_ms
from catalog import snapshot
from catalog.transfer.files import FileError
from orders import parts_list
from tests.helpers import KIT
from tests.spreadsheets import costly
from tests.spreadsheets.forms import xlsx

MEMORY_MB = 300


@contextmanager
def _memory_capped() -> Iterator[None]:
    """On Linux. Beyond the cap Python raises MemoryError, which ends the benchmark."""
    usual = resource.getrlimit(resource.RLIMIT_AS)
    if sys.platform == "linux":
        held = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (held + MEMORY_MB * 1024**2, usual[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_AS, usual)


def _check(content: bytes) -> None:
    with suppress(FileError):
        parts_list.check(content, snapshot.current())


def costly_uploads() -> Iterator[Row]:
    valid = xlsx(
        [["code", "qty", "load", "stroke"], *([KIT, 1, 100 + n, 50] for n in range(parts_list.MOST_ROWS))]
    )
    groups = {"refused": costly.UPLOADS, "kept": costly.KEPT}
    files = {(fate, name): make() for fate, group in groups.items() for name, make in group.items()}
    with _memory_capped():
        valid_ms, *others_ms = medians_ms([partial(_check, f) for f in (valid, *files.values())], rounds=1)
    for fate in groups:
        worst_ms, name = max(
            (ms, name) for ms, (its, name) in zip(others_ms, files, strict=True) if its == fate
        )
        yield Row.ratio(f"Costliest upload that is {fate} ({name}) / a valid list", worst_ms, valid_ms, 2)
