from collections.abc import Iterable

from catalog.spreadsheets import csv_bytes
from configurator.model.product import BomLine


def as_csv(lines: Iterable[BomLine], german: bool = False) -> bytes:
    rows = ((line.part, str(line.description), line.quantity) for line in lines)
    return csv_bytes([("part", "description", "quantity"), *rows], german)
