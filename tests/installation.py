"""Installs the project outside the checkout and does the main job with it.

`python -m tests.installation wheel` builds the wheel; `git` installs the last commit from a local git URL.
Both download the dependencies, so CI runs this as a step of its own and pytest does not.
"""

import json
import re
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

from tests.raceway.server import run, serving

ROOT = Path(__file__).resolve().parent.parent


def install(source, folder):
    venv.create(folder / "venv", with_pip=True)
    pip = [folder / "venv/bin/pip", "--quiet", "--disable-pip-version-check"]
    target = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", folder, ROOT], check=True)
        (target,) = folder.glob("*.whl")
    subprocess.run([*pip, "install", "--constraint", ROOT / "constraints.txt", target], check=True)
    return str(folder / "venv/bin/raceway")


def main(source):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        program = install(source, folder)
        with serving(folder, program=program) as server:
            page = server.get("/?load=2kN&stroke=50", **{"Accept-Language": "de"})[1].decode()
            assert "Sätze passen" in page
            files = re.findall(r'"(/static/[^"]+)"', page + server.get("/admin/login/")[1].decode())
            assert len(files) > 5
            assert [path for path in files if server.get(path)[0] != 200] == []
            best = json.loads(server.get("/api/v1/select?load=2kN&stroke=50")[1])["results"][0]
            status, datasheet = server.get(best["datasheet_url"].removeprefix(server.url))
            assert (status, datasheet[:5]) == (200, b"%PDF-")
        backup = run(folder, "backup", folder, program=program)
        assert backup.returncode == 0, backup.stderr
    print(f"Installed from {source}: pages, German, styles, API, PDF and backup work.")


if __name__ == "__main__":
    main({"wheel": "wheel", "git": "git"}[sys.argv[1]])
