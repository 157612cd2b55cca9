"""The suffixes of PM's codes: options and the accuracy grade."""

from typing import NamedTuple

from catalog.models import Accuracy
from catalog.snapshot import Catalogue
from configurator.codes import Scanner, by_code
from configurator.offer import offer
from configurator.product import CodePart, Product
from configurator.text import Text

GRADE_POSITION = 30


class Suffixes(NamedTuple):
    accuracy: str = Accuracy.Q8.value
    options: frozenset[str] = frozenset()


def parts(product: Product) -> list[CodePart]:
    placed = [
        (option.position, CodePart("-", option.code, option.name))
        for option in offer(product.catalogue).in_code_order(product.options)
    ]
    if product.accuracy != Accuracy.Q8:
        placed.append((GRADE_POSITION, CodePart("-", product.accuracy, Accuracy(product.accuracy).label)))
    return [part for _position, part in sorted(placed, key=lambda pair: pair[0])]


def text(product: Product) -> str:
    return "".join(f"-{part.text}" for part in parts(product))


def known(catalogue: Catalogue) -> dict[str, str]:
    return by_code((code, code) for code in (*offer(catalogue).known_options, *Accuracy.values))


def read(scanner: Scanner, catalogue: Catalogue, before: Suffixes | None = None) -> Suffixes:
    """Suffixes in any order, added to those that stood earlier in the code."""
    accuracy, options = before or Suffixes()
    graded = accuracy != Accuracy.Q8
    words = known(catalogue)
    while word := scanner.take(*words):
        if words[word] not in Accuracy.values:
            options |= {words[word]}
        elif graded and words[word] != accuracy:
            reason = Text("A set has one grade, not both {one} and {other}.", one=accuracy, other=word)
            raise scanner.fault(reason, scanner.at - len(word), instead=[""])
        else:
            accuracy, graded = words[word], True
    return Suffixes(accuracy, options)
