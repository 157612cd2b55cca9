"""Finds the translatable messages. Run as a module, it updates and compiles the German ones."""

import ast
import io
import re
from pathlib import Path

from babel.messages import Catalog, mofile, pofile
from django.utils.translation.template import templatize

ROOT = Path(__file__).parent.parent
PO = ROOT / "locale/de/LC_MESSAGES/django.po"
_STRING = r"""u?(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""


def templates():
    return sorted(path for path in (ROOT / "templates").rglob("*") if path.suffix in (".html", ".txt"))


def in_source():
    """Each message, or (singular, plural) pair, with the first file that has it."""
    found = {}
    for path in sorted(
        p
        for package in ("catalog", "configurator", "orders", "raceway")
        for p in (ROOT / package).rglob("*.py")
    ):
        for node in ast.walk(ast.parse(path.read_text())):
            name = getattr(node.func, "id", "") if isinstance(node, ast.Call) else ""
            if name in ("Text", "_", "gettext", "ngettext") and isinstance(node.args[0], ast.Constant):
                message = (
                    tuple(arg.value for arg in node.args[:2]) if name == "ngettext" else node.args[0].value
                )
                found.setdefault(message, path)
    for path in templates():
        for singular, plural in re.findall(
            rf"\bn?gettext\(({_STRING})(?:, ({_STRING}))?", templatize(path.read_text())
        ):
            found.setdefault(ast.literal_eval(f"{singular}, {plural}" if plural else singular), path)
    return found


def german():
    with PO.open("rb") as file:
        return pofile.read_po(file, locale="de")


def compiled(catalog):
    buffer = io.BytesIO()
    mofile.write_mo(buffer, catalog)
    return buffer.getvalue()


def read_compiled(content):
    return {
        m.id if isinstance(m.id, str) else tuple(m.id): m.string
        for m in mofile.read_mo(io.BytesIO(content))
        if m.id
    }


class _Catalog(Catalog):
    """With only the headers that mean something here; Babel would add dates and made-up people."""

    @property
    def mime_headers(self):
        wanted = ("Language", "Plural-Forms", "MIME-Version", "Content-Type", "Content-Transfer-Encoding")
        return [header for header in super().mime_headers if header[0] in wanted]


def current():
    """The source's messages, with the translations that exist."""
    old = german()
    new = _Catalog(locale="de", fuzzy=False, header_comment="# Raceway in German, model-translated.")
    for message, path in in_source().items():
        known = old.get(message)
        new.add(message, known.string if known else None, locations=[(str(path.relative_to(ROOT)), None)])
    return new


def untranslated(catalog):
    return [m.id for m in catalog if m.id and (m.fuzzy or not m.string or not all(m.string))]


def update():
    catalog = current()
    with PO.open("wb") as file:
        pofile.write_po(file, catalog, width=110)
    PO.with_suffix(".mo").write_bytes(compiled(catalog))
    print(f"{len(untranslated(catalog))} messages are not translated in {PO.relative_to(ROOT)}")


if __name__ == "__main__":
    update()
