"""Files that are small to send and costly to read."""

import io
import zipfile

from tests.helpers import KIT
from tests.spreadsheets.forms import xlsx

_SHEET = "xl/worksheets/sheet1.xml"


def altered(content, name, change):
    packed = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(content)) as old,
        zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for entry in old.namelist():
            new.writestr(entry, change(old.read(entry).decode()) if entry == name else old.read(entry))
    return packed.getvalue()


def _list_with(name, change):
    return altered(xlsx([["code", "qty"], [KIT, 1]]), name, change)


def shared_strings(count):
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"
    declared = f'<Override PartName="/xl/sharedStrings.xml" ContentType="{kind}"/></Types>'
    packed = io.BytesIO(_list_with("[Content_Types].xml", lambda xml: xml.replace("</Types>", declared)))
    with zipfile.ZipFile(packed, "a", zipfile.ZIP_DEFLATED) as archive:
        namespace = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
        archive.writestr("xl/sharedStrings.xml", f'<sst xmlns="{namespace}">{"<si><t/></si>" * count}</sst>')
    return packed.getvalue()


def styles(count):
    return _list_with("xl/styles.xml", lambda xml: xml.replace("</cellXfs>", "<xf/>" * count + "</cellXfs>"))


def rows(xml_of_rows):
    return _list_with(_SHEET, lambda xml: xml.replace("</sheetData>", xml_of_rows + "</sheetData>"))


def descriptions(count):
    lines = (
        f"{n};1;" + ";".join(f"RNG-4100 RSD-3{n} SHS25V {m} LR4095 a b" for m in range(count))
        for n in range(2000)
    )
    return "\n".join(["code;qty" + ";text" * count, *lines]).encode()


UPLOADS = {
    "a million shared strings": lambda: shared_strings(900_000),
    "9 MB of blank lines": lambda: b"code;qty\n" + b"\n" * 9_000_000,
    "1 MB of blank lines": lambda: b"code;qty\n" + b"\n" * 1_000_000,
    "empty cells": lambda: rows("<row>" + "<c/>" * 1_000_000 + "</row>"),
    "far-off cells": lambda: rows("".join(f'<row r="{n}"><c r="XFD{n}"/></row>' for n in range(3, 9000))),
    "a far-off row": lambda: rows('<row r="1048576"><c r="A1048576"/></row>'),
    "styles": lambda: styles(500_000),
    "codes in every cell": lambda: descriptions(10),
}
# Just within the limits, so that they are read to the end.
KEPT = {
    "shared strings": lambda: shared_strings(48_000),
    "styles": lambda: styles(16_000),
    "empty cells": lambda: rows(("<row>" + "<c/>" * 100 + "</row>") * 1900),
    "codes in every cell": lambda: descriptions(2),
    "mistyped codes": lambda: "\n".join(
        ["code;qty", *(f"RNG-4{n}x14KRE-ACC;1" for n in range(1000, 3000))]
    ).encode(),
}
