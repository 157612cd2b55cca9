"""Runs `raceway` commands in forks of one interpreter that has the large libraries loaded already.

Django's settings and the project itself are loaded in each fork, so it behaves like a process of its own.
"""

import multiprocessing
import os
import sys
import tempfile
from functools import cache
from pathlib import Path
from subprocess import CompletedProcess

_LIBRARIES = [
    *("django.contrib.admin", "django.core.management", "django.db.migrations.executor", "django.db.models"),
    *("django.forms", "django.template.defaulttags", "django.test", "numpy", "openpyxl", "PIL.Image"),
    *("psycopg", "pydantic.main", "pypdf", __name__),
]


@cache
def _context():
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(_LIBRARIES)
    return context


def _run_here(arguments, environment, folder):
    os.environ.clear()
    os.environ.update(environment)
    for stream, name in ((sys.stdout, "out"), (sys.stderr, "err")):
        os.dup2(os.open(folder / name, os.O_WRONLY | os.O_CREAT), stream.fileno())
    sys.argv = ["raceway", *arguments]
    from raceway.cli import main

    main()


def run_forked(arguments, environment):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        process = _context().Process(target=_run_here, args=(arguments, environment, folder))
        process.start()
        process.join(120)
        process.kill()
        return CompletedProcess(
            arguments, process.exitcode, *((folder / n).read_text() for n in ("out", "err"))
        )
