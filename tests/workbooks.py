"""A series' workbook as an admin edits it."""

import io

from openpyxl import load_workbook

from catalog.models import Series
from catalog.transfer import series_sheets


class Workbook:
    def __init__(self, content):
        self.book = load_workbook(io.BytesIO(content))

    @classmethod
    def exported(cls, code):
        return cls(series_sheets.export(Series.objects.get(code=code)))

    def columns(self, sheet):
        return [cell.value for cell in self.book[sheet][1]]

    def emptied(self):
        for sheet in self.book:
            sheet.delete_rows(2, sheet.max_row)
        return self

    def add(self, sheet, *rows):
        columns = self.columns(sheet)
        for row in rows:
            number = self.book[sheet].max_row + 1
            for name, value in row.items():
                self.book[sheet].cell(number, columns.index(name) + 1, value)
        return self

    def set(self, sheet, row=2, **cells):
        for name, value in cells.items():
            self.book[sheet].cell(row, self.columns(sheet).index(name) + 1).value = value
        return self

    @property
    def content(self):
        self.book.save(buffer := io.BytesIO())
        return buffer.getvalue()
