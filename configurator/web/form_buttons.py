"""The buttons that reshape step 1. They submit the form with `do`, so that nothing typed is lost."""

from django.http import QueryDict

from configurator.intake import masses_and_forces, moves

DESCRIBE = "describe"


def apply(query: QueryDict) -> QueryDict:
    query, rows = query.copy(), masses_and_forces.rows_in(query)
    action, _dash, subject = query.get("do", "").partition("-")
    if action == "load":
        for name in (
            "mode",
            "drive_y",
            "drive_z",
            *(name for row in rows for name in _names(row)),
        ):
            query.pop(name, None)
    elif action == "remove" and subject in rows:
        for name in _names(subject):
            query.pop(name, None)
    elif action == "add" and subject in ("m", "f"):
        free = (
            row
            for number in range(1, masses_and_forces.MOST + 2)
            if (row := f"{subject}{number}") not in rows
        )
        if added := next(free, None):
            query[next(iter(masses_and_forces.fields(added)))] = ""
    else:
        _edit_moves(query, action, subject)
    if (action == DESCRIBE or query.get("mode") == DESCRIBE) and not masses_and_forces.rows_in(query):
        query["m1"] = ""
    return query


def _names(row: str) -> list[str]:
    return [*masses_and_forces.fields(row), *masses_and_forces.moves_field(row)]


def _edit_moves(query: QueryDict, action: str, subject: str) -> None:
    """The others keep their numbers, since masses and forces refer to them."""
    numbers = moves.numbers_in(query)
    if (action, subject) == ("add", "move"):
        if not numbers:  # out and back, as it was
            query["move1_to"], query["move2_to"] = query.get("stroke", ""), "0"
        elif free := [
            n for n in (numbers[-1] + 1, *range(1, moves.MOST)) if n <= moves.MOST and n not in numbers
        ]:
            query[f"move{free[0]}_to"] = ""
    for number in numbers:
        if (action, subject) == ("remove", f"move{number}"):
            for name in moves.names(number):
                query.pop(name, None)


def with_pasted_moves(query: QueryDict) -> QueryDict:
    """Raises PasteError."""
    rows, query = moves.pasted(query.get("pasted", "")), query.copy()
    for name in ("pasted", *(name for number in moves.numbers_in(query) for name in moves.names(number))):
        query.pop(name, None)
    query.update(rows)
    return query
