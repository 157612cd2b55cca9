"""Installs the project outside the checkout and does the main job with it.

`python -m tests.installation wheel` builds the wheel; `git` installs the last commit from a local git URL.
Each runs without the extra `cad`, and then with it. Both download the dependencies, so CI runs this as a step
of its own and pytest does not.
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


def install(source, folder, extra):
    if not extra:
        venv.create(folder / "venv", with_pip=True)
    pip = [folder / "venv/bin/pip", "--quiet", "--disable-pip-version-check"]
    # After a name with extras, pip wants a host even in a file's address.
    target = f"git+{ROOT.as_uri()}".replace("file://", "file://localhost")
    if source == "wheel":
        subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", folder, ROOT], check=True)
        (wheel,) = folder.glob("*.whl")
        target = wheel.as_uri()
    subprocess.run(
        [*pip, "install", "--constraint", ROOT / "constraints.txt", f"raceway{extra} @ {target}"], check=True
    )
    return str(folder / "venv/bin/raceway")


def main_job(folder, program, with_cad):
    with serving(folder, program=program) as server:
        page = server.get("/?load=2kN&stroke=50", **{"Accept-Language": "de"})[1].decode()
        assert "Sätze passen" in page
        files = re.findall(r'"(/static/[^"]+)"', page + server.get("/admin/login/")[1].decode())
        assert len(files) > 5
        assert [path for path in [*files, "/brand.css"] if server.get(path)[0] != 200] == []
        best = json.loads(server.get("/api/v1/select?load=2kN&stroke=50")[1])["results"][0]
        status, datasheet = server.get(best["datasheet_url"].removeprefix(server.url))
        assert (status, datasheet[:5]) == (200, b"%PDF-")
        status, step = server.get("/model.step?code=RNG-4100x14KRE-ACC")
        assert (status, step.startswith(b"ISO-10303-21")) == ((200, True) if with_cad else (503, False))
        assert ("STEP files are off" in server.log.read_text()) != with_cad
    for command in (
        ["demo"],
        ["backup", folder / f"backup-{with_cad}.zip"],
    ):  # the demo quotes, orders and ships
        done = run(folder, *command, program=program)
        assert done.returncode == 0, done.stderr


def main(source):
    with tempfile.TemporaryDirectory() as name:
        for extra in ("", "[cad]"):
            main_job(Path(name), install(source, Path(name), extra), bool(extra))
    print(
        f"Installed from {source}: pages, German, API, PDF, quotes and backup work, and STEP with the extra."
    )


if __name__ == "__main__":
    main({"wheel": "wheel", "git": "git"}[sys.argv[1]])
