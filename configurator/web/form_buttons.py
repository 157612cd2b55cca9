"""The buttons that reshape step 1. They submit the form with `do`, so that nothing typed is lost."""

from django.http import QueryDict

from configurator.intake import masses_and_forces

DESCRIBE = "describe"


def apply(query: QueryDict) -> QueryDict:
    query, rows = query.copy(), masses_and_forces.rows_in(query)
    action, _dash, subject = query.get("do", "").partition("-")
    if action == "load":
        for name in (
            "mode",
            "drive_y",
            "drive_z",
            *(name for row in rows for name in masses_and_forces.fields(row)),
        ):
            query.pop(name, None)
    elif action == "remove" and subject in rows:
        for name in masses_and_forces.fields(subject):
            query.pop(name, None)
    elif action == "add" and subject in ("m", "f"):
        free = (
            row
            for number in range(1, masses_and_forces.MOST + 2)
            if (row := f"{subject}{number}") not in rows
        )
        if added := next(free, None):
            query[next(iter(masses_and_forces.fields(added)))] = ""
    if (action == DESCRIBE or query.get("mode") == DESCRIBE) and not masses_and_forces.rows_in(query):
        query["m1"] = ""
    return query
