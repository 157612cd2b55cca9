"""The suffixes of PM's codes: options, the accuracy grade and the kind of holes."""

from typing import NamedTuple

from catalog.models import Accuracy, HoleOption, Series
from catalog.snapshot import Catalogue, grouped, indexed
from configurator.model.product import CodePart
from configurator.model.series_options import offer
from configurator.notation.codes import Scanner, by_code
from configurator.notation.text import Text

GRADE_POSITION = 30


class Suffixes(NamedTuple):
    accuracy: str = Accuracy.Q8.value
    options: frozenset[str] = frozenset()
    holes: HoleOption | None = None


@indexed
def hole_options(catalogue: Catalogue) -> dict[int, list[HoleOption]]:
    return grouped(catalogue.active(HoleOption), lambda holes: holes.series_id)


def parts(catalogue: Catalogue, suffixes: Suffixes) -> list[CodePart]:
    accuracy, options, holes = suffixes
    placed = [(o.position, CodePart("-", o.code, o.name)) for o in offer(catalogue).in_code_order(options)]
    if accuracy != Accuracy.Q8:
        placed.append((GRADE_POSITION, CodePart("-", accuracy, Accuracy(accuracy).label)))
    ordered = [part for _position, part in sorted(placed, key=lambda pair: pair[0])]
    return [*ordered, CodePart("-", holes.code, holes.name)] if holes and not holes.standard else ordered


def known(catalogue: Catalogue) -> dict[str, str]:
    return by_code((code, code) for code in (*offer(catalogue).known_options, *Accuracy.values))


def read(scanner: Scanner, catalogue: Catalogue, series: Series, before: Suffixes | None = None) -> Suffixes:
    """Suffixes in any order, added to those that stood earlier in the code."""
    accuracy, options, holes = before or Suffixes()
    graded = accuracy != Accuracy.Q8
    words = known(catalogue)
    own_holes = by_code((row.code, row) for row in catalogue.rows(HoleOption) if row.series_id == series.pk)
    while word := scanner.take(*words, *(own_holes if holes is None else ())):
        if word not in words:
            holes = own_holes[word]
        elif words[word] not in Accuracy.values:
            options |= {words[word]}
        elif graded and words[word] != accuracy:
            reason = Text("A set has one grade, not both {one} and {other}.", one=accuracy, other=word)
            raise scanner.fault(reason, scanner.at - len(word), instead=[""])
        else:
            accuracy, graded = words[word], True
    return Suffixes(accuracy, options, holes)
