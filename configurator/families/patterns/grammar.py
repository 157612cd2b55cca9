"""A series' patterns with its symbols, and how a code is spelled from them."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from django.core.exceptions import ValidationError

from catalog.models import Availability, Meaning, Series, Symbol
from catalog.models.series import PATTERN_FIELDS
from catalog.patterns import Pattern, Slots, parse
from catalog.snapshot import Catalogue, grouped, indexed
from configurator.model.article import CodePart
from configurator.model.verdicts import APPROVAL, FAIL, NOTE, Finding
from configurator.notation.matching import OneOf, Reading
from configurator.notation.text import Text

# Named as the fields of a series.
SET, RAIL, BLOCK, CAGE, BALL_CAGE = PATTERN_FIELDS
Filling = Mapping[str, Sequence[CodePart]]


def joined(parts: Iterable[CodePart]) -> str:
    return "".join(part.separator + part.text for part in parts)


def _parsed(text: str) -> Pattern | None:
    try:
        return parse(text) if text else None
    except ValidationError:  # written past the validators; the series then has no codes
        return None


class Grammar:
    def __init__(self, series: Series, model: Series, symbols: Iterable[Symbol]) -> None:
        """`model` is the series whose patterns it goes by: itself, unless it has none."""
        self.series = series
        self.patterns = {kind: found for kind in PATTERN_FIELDS if (found := _parsed(getattr(model, kind)))}
        self.symbols = grouped(symbols, lambda symbol: symbol.slot)  # retired ones too
        self.slots_of_set = frozenset(self.patterns[SET].names if SET in self.patterns else ())

    def spell(self, kind: str, filling: Filling) -> list[CodePart]:
        """Text before a slot becomes its separator. Other text goes with the part before it."""
        parts: list[CodePart] = []
        pending = ""
        for group in self.patterns[kind].groups:
            if group.optional and pending:
                parts, pending = self._with_text(parts, pending), ""
            if not group.written or (
                group.optional and group.names and not any(map(filling.get, group.names))
            ):
                continue
            for piece in group.pieces:
                if not isinstance(piece, Slots):
                    pending += piece
                    continue
                if not parts and (head := pending.rstrip(" -+/")):
                    parts, pending = self._with_text(parts, head), pending[len(head) :]
                for first, *rest in filter(None, map(filling.get, piece.names)):
                    parts += [first._replace(separator=pending or first.separator), *rest]
                    pending = piece.joiner
                pending = ""
            if group.optional and pending:
                parts, pending = self._with_text(parts, pending), ""
        return self._with_text(parts, pending) if pending else parts

    def _with_text(self, parts: list[CodePart], text: str) -> list[CodePart]:
        if not parts:
            return [CodePart("", text, self.series.name)]
        return [*parts[:-1], parts[-1]._replace(text=parts[-1].text + text)]

    def symbols_for(
        self, options: Collection[str], meanings: Collection[str], extras: Collection[Symbol]
    ) -> list[Symbol]:
        """One for each slot at most."""

        def applies(symbol: Symbol) -> bool:
            return symbol.meaning in meanings or (symbol.option is not None and symbol.option.code in options)

        chosen = (
            next((s for s in rows if s in extras), None) or next(filter(applies, rows), None)
            for rows in self.symbols.values()
        )
        return [symbol for symbol in chosen if symbol]

    def symbols_of_set(self) -> Iterator[Symbol]:
        return (symbol for slot, rows in self.symbols.items() if slot in self.slots_of_set for symbol in rows)

    def can_write(self, option: str) -> bool:
        by_symbol = (symbol.option and symbol.option.code == option for symbol in self.symbols_of_set())
        in_two = (
            option == "SS" and self.can_say(Meaning.STAINLESS_BLOCKS) and self.can_say(Meaning.STAINLESS_RAIL)
        )
        return "options" in self.slots_of_set or in_two or any(by_symbol)

    def can_say(self, meaning: str) -> bool:
        return any(symbol.meaning == meaning for symbol in self.symbols_of_set())

    def symbol_slots(self) -> dict[str, OneOf]:
        return {
            slot: OneOf((word, row) for row in rows for word in (row.symbol, *row.other_spellings.split()))
            for slot, rows in self.symbols.items()
        }


def symbol_filling(symbols: Iterable[Symbol]) -> dict[str, Sequence[CodePart]]:
    return {symbol.slot: [CodePart("", symbol.symbol, symbol.name)] for symbol in symbols}


def symbols_in(reading: Reading) -> frozenset[Symbol]:
    return frozenset(found.value for found in reading if isinstance(found.value, Symbol))


def options_among(symbols: Iterable[Symbol]) -> frozenset[str]:
    return frozenset(symbol.option.code for symbol in symbols if symbol.option)


def is_only_named(symbol: Symbol) -> bool:
    return not (symbol.option_id or symbol.meaning)


def symbol_findings(symbols: Iterable[Symbol], size: object, written: Collection[str]) -> Iterator[Finding]:
    """`written` holds every symbol of the code."""
    for symbol in symbols:
        names = {"symbol": symbol.symbol, "name": symbol.name, "maker": symbol.series.maker.code}
        if not symbol.active:
            yield Finding(FAIL, Text("{part} is no longer offered.", part=symbol.symbol), 0)
        elif not symbol.is_made_in(size):
            yield Finding(FAIL, Text("{symbol} is not made in size {size}.", size=str(size), **names), 0)
        elif other := next((word for word in symbol.excludes.split() if word in written), None):
            text = Text("{one} and {other} exclude each other; keep one.", one=symbol.symbol, other=other)
            yield Finding(FAIL, text, 0)
        elif symbol.availability == Availability.APPROVAL:
            text = Text("{symbol} ({name}) must be agreed with {maker}.", **names)
            yield Finding(APPROVAL, text, headline=Text("{symbol} must be agreed with the maker", **names))
        elif symbol.availability == Availability.UNCONFIRMED:
            yield Finding(NOTE, Text("{maker} confirms {symbol} with the order.", **names))


@indexed
def _grammars(catalogue: Catalogue) -> dict[int, Grammar]:
    symbols = grouped(catalogue.rows(Symbol), lambda symbol: symbol.series_id)
    with_pattern = grouped(
        (row for row in catalogue.rows(Series) if row.pattern), lambda row: (row.maker_id, row.family)
    )
    found = {}
    for series in catalogue.rows(Series):
        model = series if series.pattern else with_pattern.get((series.maker_id, series.family), [series])[0]
        found[series.pk] = Grammar(series, model, symbols.get(series.pk) or symbols.get(model.pk, ()))
    return found


def grammar_of(catalogue: Catalogue, series: Series) -> Grammar:
    return _grammars(catalogue)[series.pk]
