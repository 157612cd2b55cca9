import os
import subprocess
import sys

SCRIPT = """
import sys, django
django.setup()
from django.core.management import load_command_class
load_command_class("catalog", "export_table")
print(*sorted({"numpy", "pypdf", "PIL", "pydantic", "weasyprint"} & sys.modules.keys()))
"""


def test_a_command_that_sizes_and_prints_nothing_loads_no_library_for_that(tmp_path):
    variables = os.environ | {"DJANGO_SETTINGS_MODULE": "raceway.settings", "RACEWAY_DATA_DIR": str(tmp_path)}
    done = subprocess.run(
        [sys.executable, "-c", SCRIPT], env=variables, capture_output=True, text=True, check=True
    )
    assert done.stdout.split() == []
