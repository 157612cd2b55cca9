"""Seeded mutations of good input, for the parsers of codes, numbers and tables."""

import io
import random
import zipfile
from contextlib import suppress
from decimal import Decimal

from catalog.numbers import NumberError
from catalog.transfer import importing
from catalog.transfer.files import FileError
from configurator.families import FAMILIES, sizable_series
from configurator.model.application import Application
from configurator.notation import quantities
from configurator.notation.codes import CodeError
from configurator.sizing.assessment import assess
from configurator.sizing.decoding import decode
from orders import parts_list
from tests.helpers import KIT
from tests.spreadsheets.forms import FORMS

PIECES = [
    *"0123456789xX-+/.,;\"' \t\r\n\0%{}()[]<>=€²٣ßİ\u202e\ufeff",
    "e999",
    "-II",
    "ACC",
    "Q4",
    "NaN",
    "1.000",
    "sep=",
]
TABLE = [["code", "quantity", "amount", "load"], [KIT, 4, Decimal("1355.9"), "2 kN"], ["GD-2025", 1, 2, ""]]


def mutated(chance, text):
    for _change in range(chance.randint(1, 3)):
        start = chance.randint(0, len(text))
        end = start + chance.randint(0, 3)
        piece = chance.choice([*PIECES, "", "", text[start:end]])
        text = text[:start] + piece * chance.choice([1] * 7 + [3, 30, 3000]) + text[end:]
    return text


def codes(catalogue, count):
    chance = random.Random(1)
    samples = [
        list(FAMILIES[s.family].sample_codes(catalogue, s)) for s in sizable_series(catalogue).values()
    ]
    return [mutated(chance, chance.choice(chance.choice(samples))) for _case in range(count)]


def numbers(count):
    chance = random.Random(2)
    return [
        mutated(chance, chance.choice(["2 kN", "1.355,90", "-1e3", "1 200 lbf", ".5"]))
        for _case in range(count)
    ]


def tables(count):
    chance, cases = random.Random(3), []
    saved = [save(TABLE) for save in FORMS.values()]
    for content in chance.choices(saved, k=count):
        if content.startswith(b"PK") and chance.random() < 0.8:  # damage within a sound archive
            with (
                zipfile.ZipFile(io.BytesIO(content)) as old,
                zipfile.ZipFile(buffer := io.BytesIO(), "w") as new,
            ):
                victim = chance.choice([name for name in old.namelist() if name.startswith("xl/")])
                for name in old.namelist():
                    xml = old.read(name).decode()
                    new.writestr(name, mutated(chance, xml) if name == victim else xml)
            cases.append(buffer.getvalue())
        else:
            cases.append(mutated(chance, content.decode("latin-1")).encode("latin-1", "replace"))
    return cases


# Each returns whether the input was understood, and lets through any error but the parser's own.


def try_code(text, catalogue):
    with suppress(CodeError):
        result = assess(decode(text, catalogue), Application(load_n=1000, stroke_mm=20))
        return all(check.message for check in result.checks)
    return False


def try_number(text):
    with suppress(NumberError):
        return isinstance(quantities.read(text, quantities.FORCE, ","), float)
    return False


def try_table(content, catalogue):
    with suppress(FileError):
        importing.plan("prices", content)
    with suppress(FileError):
        return bool(parts_list.check(content, catalogue).wishes)
    return False
