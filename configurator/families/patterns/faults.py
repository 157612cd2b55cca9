"""What is wrong with a pattern, given the rows and symbols that fill it."""

from collections.abc import Iterator, Mapping
from itertools import combinations, product

from configurator.families.patterns.grammar import joined
from configurator.families.patterns.reading import Reader
from configurator.model.article import CodePart
from configurator.notation.codes import Scanner, squeeze
from configurator.notation.matching import AnyOf, Miss, OneOf, match
from configurator.notation.text import Joined, Text

_A_NUMBER = "37"
_MOST_WORDS = 40
_Words = Mapping[str, tuple[str, ...]]
# The patterns that proved clear, with their words. A guarded edit asks for every pattern, twice.
_clear: set[int] = set()


def pattern_faults(reader: Reader) -> Iterator[Text]:
    if missing := reader.missing_slots():
        yield Text("The pattern needs {slots}.", slots=Joined(missing, ", "))
    elif unknown := sorted(reader.pattern.all_names - reader.slots.keys()):
        yield Text(
            "The slot {slot} has no symbols. Give it some, or take one of {known}.",
            slot=f"{{{unknown[0]}}}",
            known=Joined((f"{{{name}}}" for name in reader.own_slots), " "),
        )
    elif taken := sorted(reader.grammar.symbols.keys() & reader.own_slots.keys()):
        yield Text("The slot {slot} is filled from the tables, and takes no symbols.", slot=f"{{{taken[0]}}}")
    elif ambiguity := _ambiguity(reader):
        yield ambiguity


def _ambiguity(reader: Reader) -> Text | None:
    """Spells the codes with any two slots filled in every way, and reads each back."""
    words = {name: _words_to_try(reader, name) for name in reader.pattern.names}
    if (mark := hash((reader.pattern, *words.items()))) in _clear:
        return None
    if not all(words[name] for name in reader.pattern.required_names):
        return None  # it has no such part yet
    least = {name: words[name][0] for name in sorted(reader.always_filled()) if words.get(name)}
    for one, other in combinations([*words, ""], 2):
        for pair in product(words[one], words.get(other, ("",))):
            filled = {name: word for name, word in {**least, one: pair[0], other: pair[1]}.items() if word}
            if fault := _misreading(reader, _with_companions(reader, filled, words)):
                return fault
    _clear.add(mark)
    return None


def _words_to_try(reader: Reader, name: str) -> tuple[str, ...]:
    if not isinstance(slot := reader.slots[name], OneOf):
        return (_A_NUMBER,)
    words = sorted(slot.words)
    if len(words) > _MOST_WORDS:  # of many rows, what matters is how their names end
        words = list({word.rstrip("0123456789")[-2:]: word for word in words}.values())
    return tuple(words[:_MOST_WORDS])


def _with_companions(reader: Reader, filled: dict[str, str], words: _Words) -> dict[str, str]:
    """In [{a}x{b}], one cannot stand without the other."""
    for group in reader.pattern.groups:
        if group.written and any(map(filled.get, group.names)):
            for piece in group.pieces:
                if not isinstance(piece, str) and not any(map(filled.get, piece.names)):
                    filled |= {name: words[name][0] for name in piece.names[:1] if words[name]}
    return filled


def _misreading(reader: Reader, filled: dict[str, str]) -> Text | None:
    def part(name: str) -> list[CodePart]:
        return [CodePart("-" if isinstance(reader.slots[name], AnyOf) else "", filled[name], "")]

    code = joined(reader.grammar.spell(reader.kind, {name: part(name) for name in filled}))
    found = match(reader.pattern, reader.slots, scanner := Scanner(code))
    if isinstance(found, Miss):
        return Text(
            "The pattern is ambiguous: {code}, spelled from {meant}, cannot be read back.",
            code=code,
            meant=_listed(filled),
        )
    read = {item.slot: scanner.text[item.start : item.end] for item in found}
    if read == {name: squeeze(word) for name, word in filled.items()}:
        return None
    return Text(
        "The pattern is ambiguous: {code} can be {meant}, or {read}.",
        code=code,
        meant=_listed(filled),
        read=_listed(read),
    )


def _listed(filled: Mapping[str, str]) -> str:
    return " + ".join(f"{name} {word}" for name, word in filled.items())
