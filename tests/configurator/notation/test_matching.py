import pytest
from django.core.exceptions import ValidationError

from catalog.patterns import parse
from configurator.notation.codes import Scanner
from configurator.notation.matching import Miss, Number, OneOf, match


def words(*symbols):
    return OneOf((symbol, symbol) for symbol in symbols)


SLOTS = {"n": Number(), "a": words("A", "AB"), "b": words("B"), "c": words("C", "-2")}


def read(pattern, code, slots=SLOTS):
    found = match(parse(pattern), slots, Scanner(code))
    return found.at if isinstance(found, Miss) else {each.slot: each.value for each in found}


@pytest.mark.parametrize(
    ("pattern", "code", "expected"),
    [
        ("X-{n}[L]", "x 12", {"n": 12}),
        ("X{n}(mm)", "X12 mm", {"n": 12}),
        ("X{a}{b}", "XAB", {"a": "A", "b": "B"}),  # the longer word is given up
        ("X{n}[{a}][{c}]", "X1CA", {"n": 1, "c": "C", "a": "A"}),
        ("X{n}[/{a}][{c}]", "X1C/A", 3),  # text holds a group in its place
        ("X{n}[+{a/b/c}]", "X1+A/C", {"n": 1, "a": "A", "c": "C"}),
        ("X{n}[+{a/b/c}]", "X1+C/A", 3),
        ("X{n}[{c}]", "X1-2", {"n": 1, "c": "-2"}),
        ("X{n}[{c}]", "X1 2", 2),
        ("X{n}[Z{a}]", "X1Z", 3),
    ],
)
def test_reading(pattern, code, expected):
    assert read(pattern, code) == expected


@pytest.mark.parametrize(
    "pattern", ["X", "[X]{n}", "{n}{n}", "{n}[[{a}]]", "{n}[]", "{N}", "{n}*", "{a/b,c}"]
)
def test_what_is_no_pattern_is_refused(pattern):
    with pytest.raises(ValidationError):
        parse(pattern)


def test_the_work_does_not_grow_with_the_ways_to_split_a_code():
    """Sixteen slots that each take one, two or three letters could be filled in 43 million ways."""
    asked = []

    class Counted(OneOf):
        def read(self, scanner, at):
            asked.append(at)
            return super().read(scanner, at)

    slots = dict.fromkeys("abcdefghijklmnop", Counted((word, word) for word in ("A", "AA", "AAA")))
    pattern = "".join(f"{{{name}}}" for name in slots)
    assert read(pattern, "A" * 40 + "!", slots) == 40
    assert len(asked) <= 16 * 41
