"""Offers the symbols that are only named, slot by slot."""

from collections.abc import Callable, Iterator

from catalog.models import Availability, Symbol
from configurator.families.patterns.grammar import Grammar, is_only_named
from configurator.model.product import Choice, Variant
from configurator.notation.text import Joined, Text


def symbol_choices(
    grammar: Grammar, size: object, chosen: frozenset[Symbol], code_with: Callable[[frozenset[Symbol]], str]
) -> Iterator[Choice]:
    """What must be agreed with the maker is read in a code, but not put forward."""

    def is_on_offer(row: Symbol) -> bool:
        return (
            row.active
            and is_only_named(row)
            and row.is_made_in(size)
            and row.availability != Availability.APPROVAL
        )

    for slot, rows in grammar.symbols.items():
        shown = [row for row in rows if row in chosen or is_on_offer(row)]
        if not shown or slot not in grammar.slots_of_set:
            continue
        others = chosen.difference(rows)
        variants = [Variant(Text("None"), others == chosen, code_with(others))]
        variants += [
            Variant(Joined([row.symbol, row.name], " · "), row in chosen, code_with(others | {row}))
            for row in shown
        ]
        label = Text("Option {symbols}", symbols=Joined([row.symbol for row in shown], ", "))
        yield Choice(f"symbol_{slot}", label, "", variants)
