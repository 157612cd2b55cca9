"""This checkout against an earlier commit. Each runs in a process of its own, and they take turns."""

import io
import os
import statistics
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from benchmarks.timing import Row

ROOT = Path(__file__).parent.parent
RELEASE_0_2_0 = "29a283a"
# The probe's task, what it is, its rounds, and the most that it may take of the earlier commit's time.
TARGETS = (
    ("plain", "Four live updates until the recommendation shows, plain", 21, 0.5),
    ("masses", "The same with masses", 21, 0.5),
    ("api", "Eight answers of `/api/v1/select`, from the same series", 11, 0.8),
    ("basket", "A basket of 20 in a worker that has not seen it", 15, 0.4),
    ("parts_list", "A valid parts list of 2,000 sized rows", 3, 0.4),
    ("datasheet", "The short datasheet, against the one datasheet of 0.2.0", 11, 0.5),
    ("export", "`raceway export_table makers`", 9, 0.6),
)


@contextmanager
def _probe(tree: Path) -> Iterator[Callable[[str], float]]:
    """On SQLite, and with this checkout's libraries."""
    with tempfile.TemporaryDirectory() as data:
        variables = os.environ | {"PYTHONPATH": str(tree), "RACEWAY_DATA_DIR": data}
        for name in ("DATABASE_URL", "PYTHONDONTWRITEBYTECODE"):
            variables.pop(name, None)
        command = [sys.executable, "-P", str(ROOT / "benchmarks/probe.py")]
        with subprocess.Popen(
            command, env=variables, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        ) as process:

            def time_ms(task: str) -> float:
                assert process.stdin and process.stdout
                print(task, file=process.stdin, flush=True)
                return float(process.stdout.readline())

            yield time_ms


def against_earlier(commit: str = RELEASE_0_2_0) -> Iterator[Row]:
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
        with _probe(ROOT) as own, _probe(Path(folder)) as earlier:
            for task, what, rounds, most in TARGETS:
                times = [(own(task), earlier(task)) for _round in range(rounds + 1)][1:]
                own_ms, earlier_ms = map(statistics.median, zip(*times, strict=True))
                yield Row.ratio(what, own_ms, earlier_ms, most)
