"""The buttons that reshape step 1. They submit the form with `do`, so that nothing typed is lost."""

from django.http import QueryDict

from configurator import bodies

DESCRIBE = "describe"


def apply(query: QueryDict) -> QueryDict:
    query, rows = query.copy(), bodies.rows_in(query)
    action, _dash, subject = query.get("do", "").partition("-")
    if action == "load":
        for name in ("mode", "drive_y", "drive_z", *(name for row in rows for name in bodies.fields(row))):
            query.pop(name, None)
    elif action == "remove" and subject in rows:
        for name in bodies.fields(subject):
            query.pop(name, None)
    elif action == "add" and subject in ("m", "f"):
        free = (row for number in range(1, bodies.MOST + 2) if (row := f"{subject}{number}") not in rows)
        if added := next(free, None):
            query[next(iter(bodies.fields(added)))] = ""
    if (action == DESCRIBE or query.get("mode") == DESCRIBE) and not bodies.rows_in(query):
        query["m1"] = ""
    return query
