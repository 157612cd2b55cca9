"""A set as a STEP assembly. OpenCascade holds 230 MB, so it runs in a process that ends when idle."""

import ctypes.util
import functools
import hashlib
import sys
from contextlib import suppress
from importlib.util import find_spec

from django.core.cache import caches
from django.utils import translation

from configurator.documents import pdf, step_writer
from configurator.documents.side_process import PassingProcess
from configurator.model.documenting import Stage
from configurator.model.solids import Model, Role, Solid
from configurator.notation.text import Text

IDLE_S = 120
MOST_BORES = 500  # in one guide. A jointed rail may be 100 m long, and would hold up everyone's files.
_LIBRARIES = "sudo apt-get install libgl1 libx11-6 libexpat1"
_process = PassingProcess(IDLE_S)


class UnavailableError(Exception):
    pass


@functools.cache
def unavailable() -> str | None:
    """Why this machine can't make STEP files, as far as that shows without loading OpenCascade."""
    if find_spec("OCP") is None:
        return "STEP files are off, because OpenCascade is missing. To get them: pip install 'raceway[cad]'"
    if sys.platform == "linux" and not all(map(ctypes.util.find_library, ("GL", "X11"))):
        return f"STEP files are off, because OpenCascade needs libGL and libX11. On Debian: {_LIBRARIES}"
    return None


def parts(model: Model) -> list[Solid]:
    sides = {-1: ", -y", 0: "", 1: ", +y"}
    return [
        solid._replace(name=solid.name + sides[solid.side], elements=())
        for solid in model.solids
        if solid.role != Role.RACEWAY
    ]


def render(code: str, model: Model, fails: bool = False, stage: Stage | None = None) -> bytes:
    """Kept under all that it shows, and made in turn with the PDFs."""
    if problem := unavailable():
        raise UnavailableError(problem)
    with translation.override("en"):
        remarks = [Text("In mm, at mid-stroke."), *model.remarks, *(stage.remarks if stage else ())]
        if model.side_by_side and not model.given_distance_mm:
            remarks.append(Text("The rail distance of {distance:mm} is assumed.", distance=model.distance_mm))
        if fails:
            remarks.insert(0, Text("This set fails its checks, and its parts may collide."))
        solids = [*parts(model), *(part.solid for part in (stage.parts if stage else ()))]
        job = code, solids, [str(remark) for remark in remarks]
    cache, key = caches["datasheets"], hashlib.sha256(repr(job).encode()).hexdigest()
    if content := cache.get(key):
        return bytes(content)
    with pdf.in_turn():
        try:
            content = cache.get(key) or _process.run(step_writer.write, *job)
        except ImportError as error:
            raise UnavailableError(f"OpenCascade does not load ({error}). On Debian: {_LIBRARIES}") from error
        with suppress(OSError):  # a full disk costs only the repeat
            cache.set(key, content)
    return bytes(content)
