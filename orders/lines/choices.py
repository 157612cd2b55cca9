"""Tiers, alternatives and options: which lines of a quote exclude each other, and what a choice comes to.

A line and the alternatives that follow it are a group, of which the customer takes one, or none if its first
line is optional. A tier is an alternative that differs from an earlier line only in its quantity.
"""

from collections.abc import Collection, Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from configurator.notation.text import Text
from orders import money
from orders.models.quotes import QuoteLine, totals_of

Role = QuoteLine.Role


class Group(NamedTuple):
    lines: list[QuoteLine]

    @property
    def lead(self) -> QuoteLine:
        return self.lines[0]

    @property
    def optional(self) -> bool:
        return self.lead.role == Role.OPTION

    @property
    def firm(self) -> bool:
        return len(self.lines) == 1 and not self.optional

    @property
    def field_name(self) -> str:
        return f"choice-{self.lead.position}"

    def tier_of(self, line: QuoteLine) -> QuoteLine | None:
        first = next(other for other in self.lines if same_item(other, line))
        return None if first is line else first

    def label(self, line: QuoteLine) -> Text | None:
        if first := self.tier_of(line):
            return Text("Other quantity of line {position}", position=first.position)
        if line is not self.lead:
            return Text("Alternative to line {position}", position=self.lead.position)
        return Text("Optional") if self.optional else None


def same_item(one: QuoteLine, other: QuoteLine) -> bool:
    names = ("code", "parameters", "description") if one.free else ("code", "parameters")
    return all(getattr(one, name) == getattr(other, name) for name in names)


def groups(lines: Iterable[QuoteLine]) -> list[Group]:
    found: list[Group] = []
    for line in lines:
        if found and line.role == Role.ALTERNATIVE:
            found[-1].lines.append(line)
        else:
            found.append(Group([line]))
    return found


def as_offered(lines: Iterable[QuoteLine]) -> list[QuoteLine]:
    return [line for line in lines if line.role == Role.FIRM]


def chosen(lines: Sequence[QuoteLine], positions: Collection[int] | None) -> list[QuoteLine]:
    """The firm lines and those at `positions`. Raises ValueError unless the quote offers that choice."""
    if positions is None:
        return as_offered(lines)
    if unknown := set(positions) - {line.position for line in lines}:
        raise ValueError(Text("This quote has no line {position}.", position=min(unknown)))
    taken = []
    for group in groups(lines):
        found = [line for line in group.lines if group.firm or line.position in positions]
        if len(found) > 1 or not (found or group.optional):
            among = ", ".join(str(line.position) for line in group.lines)
            raise ValueError(Text("Choose one of the lines {positions}.", positions=among))
        taken += found
    return taken


def least_net(lines: Iterable[QuoteLine]) -> Decimal:
    """Of the cheapest choice."""
    nets = (
        [line.net or Decimal(0) for line in group.lines] + [Decimal(0)] * group.optional
        for group in groups(lines)
    )
    return sum(map(min, nets), Decimal(0))


class Row(NamedTuple):
    line: QuoteLine
    group: Group
    counted: bool
    label: Text | None = None
    is_tier: bool = False


class Table(NamedTuple):
    """Lines as a page or a letter shows them, with the totals of those that count."""

    rows: list[Row]

    @classmethod
    def offering(cls, lines: Iterable[QuoteLine], taken: Iterable[QuoteLine] | None = None) -> "Table":
        lines = list(lines)
        counted = {line.position for line in (as_offered(lines) if taken is None else taken)}
        return cls(
            [
                Row(line, group, line.position in counted, group.label(line), bool(group.tier_of(line)))
                for group in groups(lines)
                for line in group.lines
            ]
        )

    @classmethod
    def plain(cls, lines: Iterable[QuoteLine]) -> "Table":
        return cls([Row(line, Group([line]), counted=True) for line in lines])

    @property
    def counted(self) -> list[QuoteLine]:
        return [row.line for row in self.rows if row.counted]

    @property
    def has_choices(self) -> bool:
        return any(row.label for row in self.rows)

    @property
    def net(self) -> Decimal | None:
        return money.sum_if_known(line.net for line in self.counted) if self.rows else None

    @property
    def totals(self) -> money.Totals | None:
        return totals_of(self.counted)
