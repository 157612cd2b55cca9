"""Programs written against an earlier release keep working."""

import inspect
import re
import subprocess
import sys
from functools import reduce
from importlib import import_module
from pathlib import Path

import pytest
from django.utils.module_loading import import_string
from django_tasks_db.models import DBTaskResult, get_date_max

from compatibility.old_names import EMPTIED_PACKAGES, MOVED_MODULES, RENAMED
from orders.mail import transport
from orders.models import Mail

ROOT = Path(__file__).parents[2]


def released_names():
    """Lines of `module:name (arguments)`. A star marks an argument that only a keyword can give."""
    for path in sorted((ROOT / "tests/releases").glob("names-*.txt")):
        yield from re.findall(r"^([\w.]+):([\w.]+)(?: \((.*)\))?$", path.read_text(), re.MULTILINE)


def test_every_released_name_is_importable_and_takes_its_arguments():
    names = list(released_names())
    assert len(names) > 900
    for module, name, arguments in names:
        found = reduce(getattr, name.split("."), import_module(module))
        if not arguments:
            continue
        parameters = {
            n: p for n, p in inspect.signature(found).parameters.items() if n not in ("self", "cls")
        }
        positional = [argument for argument in arguments.split() if argument[0] != "*"]
        known = set(arguments.replace("*", "").split())
        assert list(parameters)[: len(positional)] == positional, (module, name)
        assert known <= set(parameters), (module, name)
        added = [
            p
            for n, p in parameters.items()
            if n not in known and p.kind not in (p.VAR_KEYWORD, p.VAR_POSITIONAL)
        ]
        assert [p.name for p in added if p.default is p.empty] == [], (module, name)


def find(name):
    module, _colon, path = name.partition(":")
    return reduce(getattr, path.split("."), import_module(module))


def is_now_a_package(old):
    return MOVED_MODULES[old].startswith(f"{old}.")


@pytest.mark.parametrize("old", [old for old in MOVED_MODULES if not is_now_a_package(old)])
def test_an_old_name_is_the_same_module(old):
    package, _dot, name = old.rpartition(".")
    assert getattr(__import__(package, fromlist=[name]), name) is import_module(MOVED_MODULES[old])


@pytest.mark.parametrize("old", list(filter(is_now_a_package, MOVED_MODULES)))
def test_a_module_that_became_a_package_passes_on_all_that_it_had(old):
    package, module = import_module(old), import_module(MOVED_MODULES[old])
    for name in (name for name in vars(module) if not name.startswith("_")):
        assert getattr(package, name) is getattr(module, name)
    assert not hasattr(package, "nothing_of_the_kind")


@pytest.mark.parametrize(("old", "new"), RENAMED.items())
def test_a_renamed_function_or_class_keeps_its_old_name(old, new):
    assert find(old) == find(new)


def test_the_project_uses_only_the_new_module_names():
    gone = [*(old for old in MOVED_MODULES if not is_now_a_package(old)), *EMPTIED_PACKAGES]
    patterns = [rf"{re.escape(old)}\b" for old in gone]
    patterns += [r"{} import (.*, )?{}\b".format(*old.rsplit(".", 1)) for old in gone]
    old = re.compile(rf"(from|import) ({'|'.join(patterns)})")
    packages = ("raceway", "catalog", "configurator", "orders", "benchmarks", "tests")
    sources = [path for package in packages for path in (ROOT / package).rglob("*.py")]
    assert old.search("from configurator import pdf")
    assert [path for path in sources if old.search(path.read_text())] == [Path(__file__)]


def test_old_names_work_in_a_program_that_imports_nothing_else_first():
    program = (
        "import orders.places; from configurator.mechanics.mounted import Cases; print(Cases.of.__name__)"
    )
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.stdout == "from_cycle\n", done.stderr


@pytest.mark.django_db
def test_a_mail_that_was_queued_under_the_tasks_old_path_is_sent(mailoutbox):
    mail = Mail.objects.create(to=["a@example.com"], subject="Queued", body="Before the upgrade")
    queued = DBTaskResult(
        task_path="orders.mail.send", backend_name="default", queue_name="default", priority=0
    )
    queued.run_after = get_date_max()
    queued.task.call(mail.pk)
    assert [sent.subject for sent in mailoutbox] == ["Queued"]
    assert import_string("orders.transport.Backend") is transport.Backend
