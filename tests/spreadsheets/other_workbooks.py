"""One sheet in the formats that openpyxl does not read. None of the writers sets a cell's format."""

import io
import struct
import zipfile
from decimal import Decimal
from xml.sax.saxutils import escape

import xlwt

from tests.spreadsheets.forms import xlsx

ERROR = "#N/A"  # written as an error, not as text
_NOT_AVAILABLE = 0x2A


def packed(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def unpacked(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def _filled(rows):
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            if cell != "":
                yield row, column, float(cell) if isinstance(cell, Decimal | int) else cell


def as_strict(content):
    def renamed(xml):
        for old, new in (
            (b"spreadsheetml/2006/main", b"spreadsheetml/main"),
            (b"officeDocument/2006/relationships", b"officeDocument/relationships"),
        ):
            xml = xml.replace(b"schemas.openxmlformats.org/" + old, b"purl.oclc.org/ooxml/" + new)
        return xml

    return packed({name: renamed(xml) for name, xml in unpacked(content).items()})


def with_backslashes(content):
    return packed({name.replace("/", "\\"): xml for name, xml in unpacked(content).items()})


def with_odd_styles(content):
    files = unpacked(content)
    files["xl/styles.xml"] = files["xl/styles.xml"].replace(b'patternType="gray125"', b'patternType="grey"')
    return packed(files)


def xls(rows, hidden=()):
    book, buffer = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Sheet")
    for row, column, cell in _filled(rows):
        if cell == ERROR:
            sheet.row(row).set_cell_error(column, _NOT_AVAILABLE)
        else:
            sheet.write(row, column, cell)
    for name in hidden:
        book.add_sheet(name).visibility = 1
    book.save(buffer)
    return buffer.getvalue()


def ods(rows, more_xml=""):
    def written(cell):
        if cell == "":
            return "<table:table-cell/>"
        if cell == ERROR:
            kind = 'office:value-type="string" office:string-value="" calcext:value-type="error"'
        elif isinstance(cell, str):
            kind = 'office:value-type="string"'
        else:
            kind = f'office:value-type="float" office:value="{cell}"'
        return f"<table:table-cell {kind}><text:p>{escape(str(cell))}</text:p></table:table-cell>"

    body = "".join(f"<table:table-row>{''.join(map(written, row))}</table:table-row>" for row in rows)
    names = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "calcext")
    )
    return packed(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": f"<office:document-content {names}><office:body><office:spreadsheet>"
            f'<table:table table:name="Sheet">{body}{more_xml}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        }
    )


def _record(kind, body=b""):
    def seven_bits_each(number):
        return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + seven_bits_each(number >> 7)

    return seven_bits_each(kind) + seven_bits_each(len(body)) + body


def _wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def xlsb(rows):
    cells = b""
    for row, column, cell in _filled(rows):
        place = struct.pack("<II", column, 0)
        cells += _record(0, struct.pack("<I", row) + bytes(13))
        if cell == ERROR:
            cells += _record(3, place + bytes([_NOT_AVAILABLE]))
        elif isinstance(cell, str):
            cells += _record(6, place + _wide(cell))
        else:
            cells += _record(5, place + struct.pack("<d", cell))
    sheet = _record(129) + _record(148, bytes(16)) + _record(145) + cells + _record(146) + _record(130)
    listed = _record(156, struct.pack("<II", 0, 1) + _wide("rId1") + _wide("Sheet"))
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    link = '<Relationships><Relationship Id="rId1" Type="{}" Target="{}"/></Relationships>'
    return packed(
        {
            "_rels/.rels": link.format(f"{kinds}/officeDocument", "xl/workbook.bin"),
            "xl/workbook.bin": _record(131) + _record(143) + listed + _record(144) + _record(132),
            "xl/_rels/workbook.bin.rels": link.format(f"{kinds}/worksheet", "worksheets/sheet1.bin"),
            "xl/worksheets/sheet1.bin": sheet,
        }
    )


WRITERS = {
    "XLS": xls,
    "XLSB": xlsb,
    "ODS": ods,
    "Strict Open XML": lambda rows: as_strict(xlsx(rows)),
    "XLSX with backslashes": lambda rows: with_backslashes(xlsx(rows)),
    "XLSX with odd styles": lambda rows: with_odd_styles(xlsx(rows)),
}
