"""What the code of a cage guide or its rail says beside the size: options, grade, holes and other symbols."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from catalog.models import NORMAL, Accuracy, AccuracyClass, HoleOption, Series, SeriesGrade, Symbol
from catalog.snapshot import Catalogue, grouped, indexed
from configurator.families.patterns.grammar import (
    grammar_of,
    is_only_named,
    options_among,
    symbol_filling,
    symbols_in,
)
from configurator.model.product import CodePart
from configurator.model.series_options import offer
from configurator.notation.codes import Scanner
from configurator.notation.matching import AnyOf, Found, OneOf, Reading, Slot
from configurator.notation.text import Text, Words

GRADE_POSITION = 30


class Suffixes(NamedTuple):
    accuracy: str = Accuracy.Q8.value
    options: frozenset[str] = frozenset()
    holes: HoleOption | None = None
    extras: frozenset[Symbol] = frozenset()  # symbols that are only named


@indexed
def hole_options(catalogue: Catalogue) -> dict[int, list[HoleOption]]:
    return grouped(catalogue.active(HoleOption), lambda holes: holes.series_id)


@indexed
def _maker_classes(catalogue: Catalogue) -> dict[tuple[int, str], str]:
    return {(grade.series_id, grade.accuracy): grade.maker_class for grade in catalogue.rows(SeriesGrade)}


def maker_class(catalogue: Catalogue, series: Series, accuracy: str) -> str | None:
    return _maker_classes(catalogue).get((series.pk, accuracy)) or None


def grade_symbol(catalogue: Catalogue, series: Series, accuracy: str) -> str:
    """The maker's own, else the grade's name. The standard grade often has none."""
    symbol = maker_class(catalogue, series, accuracy) or accuracy
    return "" if symbol in (NORMAL, Accuracy.Q8) else symbol


def writable(catalogue: Catalogue, series: Series, accuracy: str, options: frozenset[str]) -> Suffixes:
    """Of what is asked for, what a code can say. The checks then find that the set lacks the rest."""
    grammar, symbol = grammar_of(catalogue, series), grade_symbol(catalogue, series, accuracy)
    if grammar.slots_of_set.isdisjoint(("options", "grade")):
        symbol = ""
    if "options" not in grammar.slots_of_set and accuracy not in offer(catalogue).grades_of(series):
        symbol = ""
    meant = dict(_grades(catalogue, series)).get(symbol, Accuracy.Q8.value)
    return Suffixes(meant, frozenset(filter(grammar.can_write, options)))


def symbols(catalogue: Catalogue, series: Series, found: Suffixes) -> list[Symbol]:
    return grammar_of(catalogue, series).symbols_for(found.options, (), found.extras)


def filling(catalogue: Catalogue, series: Series, found: Suffixes) -> dict[str, Sequence[CodePart]]:
    """{options} takes whatever has no slot of its own."""
    own = symbols(catalogue, series, found)
    rest = offer(catalogue).in_code_order(found.options - options_among(own))
    placed = [(option.position, CodePart("-", option.code, option.name)) for option in rest]
    slots = symbol_filling(own)
    if symbol := grade_symbol(catalogue, series, found.accuracy):
        name = _grade_name(catalogue, series, found.accuracy, symbol)
        if "grade" in grammar_of(catalogue, series).slots_of_set:
            slots["grade"] = [CodePart("", symbol, name)]
        else:
            placed.append((GRADE_POSITION, CodePart("-", symbol, name)))
    listed = [part for _position, part in sorted(placed, key=lambda pair: pair[0])]
    if (holes := found.holes) and not holes.standard:
        listed.append(CodePart("-", holes.code, holes.name))
    return {**slots, "options": listed}


def priced(catalogue: Catalogue, series: Series, found: Suffixes) -> tuple[str, ...]:
    """The symbols that a surcharge can be asked for."""
    standard = grade_symbol(catalogue, series, Accuracy.Q8)
    written = (part.text for parts in filling(catalogue, series, found).values() for part in parts)
    return tuple(symbol for symbol in written if symbol != standard)


def _grade_name(catalogue: Catalogue, series: Series, accuracy: str, symbol: str) -> Words:
    if symbol != accuracy:
        for row in catalogue.rows(AccuracyClass):
            if (row.series_id, row.symbol) == (series.pk, symbol):
                return Text("Accuracy class: {name}", name=row.name)
    return Accuracy(accuracy).label


def _grades(catalogue: Catalogue, series: Series) -> Iterator[tuple[str, str]]:
    """Each symbol with its grade, coarsest first."""
    return ((s, grade) for grade in Accuracy.values if (s := grade_symbol(catalogue, series, grade)))


def slots(catalogue: Catalogue, series: Series) -> dict[str, Slot]:
    grades = dict(_grades(catalogue, series))  # a symbol that serves two grades means the finer
    made = {s: grade for s, grade in grades.items() if (series.pk, grade) in _maker_classes(catalogue)}
    words = [
        *((code, code) for code in offer(catalogue).known_options),
        *((symbol, Accuracy(grade)) for symbol, grade in grades.items()),
        *((grade.value, grade) for grade in Accuracy),
        *((row.code, row) for row in catalogue.rows(HoleOption) if row.series_id == series.pk),
    ]
    return {"options": AnyOf(words), "grade": OneOf((s, Accuracy(grade)) for s, grade in made.items())}


def read(scanner: Scanner, reading: Reading) -> Suffixes:
    own = symbols_in(reading)
    listed: list[Found] = [word for found in reading if found.slot == "options" for word in found.value]
    grades = [word for word in (*reading, *listed) if isinstance(word.value, Accuracy)]
    holes = [word for word in listed if isinstance(word.value, HoleOption)]
    if other := next((word for word in grades if word.value != grades[0].value), None):
        one = grades[0].value.value
        reason = Text("A set has one grade, not both {one} and {other}.", one=one, other=other.value.value)
        raise scanner.fault(reason, other.start, other.end, [""])
    if len(holes) > 1:
        scanner.at = holes[1].start
        raise scanner.leftover()
    return Suffixes(
        grades[0].value.value if grades else Accuracy.Q8.value,
        options_among(own) | {word.value for word in listed if word not in (*grades, *holes)},
        holes[0].value if holes else None,
        frozenset(filter(is_only_named, own)),
    )
