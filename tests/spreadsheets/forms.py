"""One table, saved in the many ways that people save tables. Numbers are Decimals in the rows given."""

import csv
import io
from decimal import Decimal

from openpyxl import Workbook

GERMAN = {
    "part": "Artikel",
    "code": "Bestellbezeichnung",
    "amount": "Preis",
    "quantity": "Menge",
    "load": "Last",
    "stroke": "Hub",
    "reference": "Referenz",
    "lead_time_days": "Lieferzeit",
}


def english(number):
    return f"{number:,}"


def german(number):
    return english(number).translate(str.maketrans(",.", ".,"))


def text(rows, delimiter=",", figure=str, ending="\r\n", quoting=csv.QUOTE_MINIMAL):
    buffer = io.StringIO()
    cells = ([figure(cell) if isinstance(cell, Decimal) else cell for cell in row] for row in rows)
    csv.writer(buffer, delimiter=delimiter, lineterminator=ending, quoting=quoting).writerows(cells)
    return buffer.getvalue()


def xlsx(*sheets, **formats):
    book, buffer = Workbook(), io.BytesIO()
    book.remove(book.active)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    for cell, layout in formats.items():
        sheet[cell].number_format = layout
    book.save(buffer)
    return buffer.getvalue()


def headed(rows, rename):
    return [[rename(heading) for heading in rows[0]], *rows[1:]]


def titled(rows):
    return [["Übersicht, Stand März"], [], ["", ""], *rows]


def gapped(rows):
    return [rows[0], [], *(line for row in rows[1:] for line in (row, [""] * len(row))), []]


FORMS = {
    "UTF-8": lambda rows: text(rows).encode(),
    "UTF-8 with BOM": lambda rows: text(rows).encode("utf-8-sig"),
    "UTF-16": lambda rows: text(rows, "\t").encode("utf-16"),
    "UTF-16 big-endian without BOM": lambda rows: text(rows, "\t").encode("utf-16-be"),
    "Windows-1252": lambda rows: text(titled(rows), ";", german).encode("cp1252"),
    "semicolons": lambda rows: text(rows, ";").encode(),
    "tabs": lambda rows: text(rows, "\t").encode(),
    "sep= line": lambda rows: f"sep=;\r\n{text(rows, ';')}".encode("utf-8-sig"),
    "sep= line with a bar": lambda rows: f"sep=|\n{text(rows, '|')}".encode(),
    "decimal commas and thousands points": lambda rows: text(rows, ";", german).encode(),
    "decimal commas in quotes": lambda rows: text(rows, ",", german).encode(),
    "thousands commas": lambda rows: text(rows, ",", english).encode(),
    "thousands spaces": lambda rows: text(rows, ";", lambda n: german(n).replace(".", "\u00a0")).encode(),
    "Swiss thousands": lambda rows: text(rows, ";", lambda n: english(n).replace(",", "’")).encode(),
    "title above the header": lambda rows: text(titled(rows)).encode(),
    "empty rows": lambda rows: text(gapped(rows), ";").encode(),
    "headers in capitals": lambda rows: text(headed(rows, str.upper)).encode(),
    "headers with blanks": lambda rows: text(headed(rows, lambda h: f" {h.replace('_', ' ')} ")).encode(),
    "columns reversed": lambda rows: text([row[::-1] for row in rows]).encode(),
    "German headers": lambda rows: text(headed(rows, GERMAN.get), ";", german).encode("cp1252"),
    "everything quoted": lambda rows: text(rows, quoting=csv.QUOTE_ALL).encode(),
    "Unix line ends, none at the end": lambda rows: text(rows, ending="\n").rstrip().encode(),
    "old Mac line ends": lambda rows: text(rows, ending="\r").encode(),
    "empty columns around": lambda rows: text([["", *row, "", ""] for row in rows], ";").encode(),
    "header repeated": lambda rows: text([*rows[:2], rows[0], *rows[2:]]).encode(),
    "XLSX": xlsx,
    "XLSX with title and gaps": lambda rows: xlsx(titled(gapped(headed(rows, GERMAN.get)))),
    "XLSX with numbers as text": lambda rows: xlsx(
        [[german(cell) if isinstance(cell, Decimal) else cell for cell in row] for row in rows]
    ),
    "XLSX after a sheet of notes": lambda rows: xlsx([["Notes"], ["None"]], rows),
}
