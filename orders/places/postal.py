"""An address as fields, and as the text that documents hold. That text leaves the country out."""

import re
from collections.abc import Mapping
from functools import cache
from typing import Any

from django_countries import countries
from i18naddress import get_validation_rules

from orders.places.country_names import find_country

FIELDS = ("street", "postcode", "city", "state")
_PARTS = {"Z": "postcode", "C": "city", "S": "state"}
_USUAL_LAYOUT = "%Z %C"
_POSTCODE = r"(?:[A-Z]{1,2}-)?(?=[A-Z]{0,2}\d)[A-Z\d]{2,9}(?:[ -](?:\d[A-Z\d]{1,3}|[A-Z]{2}))?"
_PATTERNS = {
    "Z": f"(?P<postcode>{_POSTCODE})",
    "C": r"(?P<city>[^\n,]{1,60}?)",
    # After a mere blank, only an abbreviation can be told from the city.
    "S": r"(?P<state>[A-Z]{2,3}|(?:(?<=, )|(?<=\n))[^\n,\d]{2,30}?)",
}


def merged_parts(stored: Mapping[str, str], given: Mapping[str, str]) -> dict[str, str]:
    """The given parts, and the others as they are stored."""
    parts, old = {name: text for name, text in given.items() if text}, dict(stored)
    if parts.get("city", old.get("city")) != old.get("city") and "postcode" in parts:
        old.pop("state", None)  # they have moved
    return dict.fromkeys(FIELDS, "") | old | parts


def named_country(text: str) -> str:
    """The code of the country with which an address ends, if it does."""
    last = re.split(r"[\n,]", text.strip())[-1].strip()
    # Two letters may as well be a state, as CA is.
    return (find_country(last[:100]) or "") if len(last) > 2 or last == "UK" else ""


def with_country(text: str, country: str) -> str:
    """With the country's name as its last line, once.

    >>> with_country("5 High St\\nLeeds, UK", "GB")
    '5 High St\\nLeeds\\nUnited Kingdom'
    """
    text = text.strip()
    if country and named_country(text) == country:
        shorter = re.sub(r"(\A|[\n,])[^\n,]*\Z", "", text)
        text = shorter if shorter.count("\n") or "," in text.splitlines()[-1] or not shorter else text
        if text != shorter:  # a city such as Singapore, which is all that stands under the street
            return text
    return "\n".join(filter(None, [text, countries.name(country)]))


def join(parts: Mapping[str, str], country: str) -> str:
    """In the country's order."""
    layout = _layout(country)
    if "%S" not in layout and parts.get("state"):
        layout += "\n%S"
    for letter, name in _PARTS.items():
        if not parts.get(name):
            layout = re.sub(f"(?:-|, )?%{letter}", "", layout)
    place = re.sub("%([ZCS])", lambda mark: parts[_PARTS[mark[1]]], layout)
    lines = (" ".join(line.split()).strip(", ") for line in place.splitlines())
    return "\n".join(filter(None, [parts.get("street", ""), *lines]))


def split(address: str, country: str) -> dict[str, str]:
    """Nothing, unless a postcode of that country stands where the country, or the usual order, has it."""
    address = "\n".join(line.strip() for line in address.strip().splitlines())
    own = _layout(country)
    stateless = re.sub(r"\W*%S", "", own)
    for layout in (own, stateless, _USUAL_LAYOUT, f"{stateless}\n%S"):
        pattern = re.sub("%([ZCS])", lambda mark: _PATTERNS[mark[1]], re.sub(",? ", ",? ", layout))
        street = r"(?:(?P<street>.+)(?:\n|, ))" + ("?" if country and layout == own else "")
        found = re.fullmatch(street + pattern, address, re.DOTALL)
        if found and _is_postcode(found["postcode"], country):
            return found.groupdict("")
    return {}


def _is_postcode(text: str, country: str) -> bool:
    matchers = _rules(country).postal_code_matchers if country else []
    bare = re.sub(r"\A[A-Z]{1,2}-", "", text)
    return all(matcher.match(bare) for matcher in matchers) and len(bare) > 2


@cache
def _rules(country: str) -> Any:
    try:
        return get_validation_rules({"country_code": country})
    except ValueError:  # one of the few territories that it lacks
        return get_validation_rules({})


def _layout(country: str) -> str:
    """The lines under the street: %Z is the postcode, %C the city and %S the state.

    >>> _layout("US"), _layout("CH")
    ('%C, %S %Z', '%Z %C')
    """
    below = _rules(country).address_latin_format.partition("%A")[2] if country else ""
    layout = re.sub(
        r"%[NODX]|[A-Z]{1,2}-(?=%Z)", "", re.sub("%([ZCS])-", r"%\1 - ", below.replace("%n", "\n"))
    )
    layout = re.sub(r"\s*\n\s*", "\n", layout).strip("\n, ").replace(" - ", "-")
    is_plain = re.fullmatch(r"(%[ZCS]|[\n ,-])+", layout) and "%Z" in layout and "%C" in layout
    return layout if is_plain else _USUAL_LAYOUT
