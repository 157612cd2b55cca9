import argparse
import os
import platform
import tempfile
from importlib import import_module

import django

from tests.raceway.server import scratch_database

# Those that make the database grow come last.
PARTS = {
    "against_earlier": "earlier",
    "every_series": "sizing",
    "many_moves": "sizing",
    "datasheet": "sizing",
    "step_file": "sizing",
    "solver": "analysis",
    "many_elements": "analysis",
    "set_page": "analysis",
    "plate": "slide",
    "elastic_slide": "slide",
    "basket": "basket",
    "first_page": "serving",
    "busy_with_pdfs": "serving",
    "many_users": "serving",
    "memory": "serving",
    "costly_uploads": "uploads",
    "costly_requests": "requests",
    "series_for_reference": "growth",
    "odd_input": "growth",
    "price_import": "growth",
    "sales_queue": "growth",
    "order_lists": "growth",
    "large_catalogue": "growth",
}

parser = argparse.ArgumentParser(
    "scripts/bench", description="With DATABASE_URL, on a scratch database there."
)
parser.add_argument("parts", nargs="*", metavar="PART", help=f"default: all of {', '.join(PARTS)}")
parser.add_argument(
    "--against", metavar="COMMIT", help="for the part against_earlier; default: release 0.2.0"
)
arguments = parser.parse_args()
chosen = arguments.parts or list(PARTS)
if unknown := set(chosen) - set(PARTS):
    parser.error(f"there is no part {', '.join(sorted(unknown))}")

with tempfile.TemporaryDirectory() as folder, scratch_database() as variables:
    for name in ("DATABASE_URL", "EMAIL_URL", "SITE_URL", "RACEWAY_PRODUCTION"):
        os.environ.pop(name, None)
    os.environ.update(variables, RACEWAY_DATA_DIR=folder, DJANGO_SETTINGS_MODULE="raceway.settings")
    django.setup()
    import_module("catalog.management.base").prepare_database()
    import_module("raceway.management.commands.serve").warm_up()
    database = "PostgreSQL" if variables else "SQLite"
    print(f"{database}, Python {platform.python_version()}, {os.cpu_count()} cores, {platform.machine()}\n")
    print("| What | Measured | Target | |\n|---|---|---|---|")
    for part in filter(chosen.__contains__, PARTS):
        given = [arguments.against] if part == "against_earlier" and arguments.against else []
        for row in getattr(import_module(f"benchmarks.{PARTS[part]}"), part)(*given):
            print(row, flush=True)
