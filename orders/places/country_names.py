"""The names and codes by which people write countries, in the site's languages."""

import re
import unicodedata
from functools import cache

from babel import Locale
from django.utils import translation
from django_countries import countries

from catalog.transfer.reader import plain
from orders.models.base import country_choices, languages

# Short, former and everyday names, which neither ISO 3166 nor the CLDR's main list has.
_OTHER_NAMES = {
    "AE": ("UAE", "VAE"),
    "AT": ("A",),
    "BA": ("Bosnia", "Bosnien"),
    "BY": ("Weißrussland",),
    "CD": ("DR Congo", "DR Kongo", "DRC"),
    "CI": ("Ivory Coast", "Elfenbeinküste"),
    "CN": ("PR China", "People's Republic of China", "VR China", "Volksrepublik China"),
    "CV": ("Cape Verde", "Kap Verde"),
    "CZ": ("Czech Republic", "Tschechische Republik"),
    "DE": ("D", "BRD", "Bundesrepublik Deutschland", "Federal Republic of Germany"),
    "GB": (
        "UK",
        "Great Britain",
        "Britain",
        "England",
        "Scotland",
        "Wales",
        "Northern Ireland",
        "Großbritannien",
        "Schottland",
        "Nordirland",
    ),
    "GR": ("EL",),
    "HK": ("Hong Kong",),
    "IE": ("Republic of Ireland",),
    "KR": ("Republic of Korea", "Korea, Republic of", "Republik Korea"),
    "MD": ("Moldawien", "Moldau"),
    "MK": ("Macedonia", "Mazedonien"),
    "MM": ("Burma", "Birma"),
    "MO": ("Macao", "Macau"),
    "NL": ("Holland",),
    "RU": ("Russian Federation", "Russische Föderation"),
    "SK": ("Slovak Republic", "Slowakische Republik"),
    "SZ": ("Swaziland", "Swasiland"),
    "TR": ("Turkey",),
    "US": ("United States of America", "Vereinigte Staaten von Amerika"),
}


def find_country(name: str) -> str | None:
    """Its code, as in ISO 3166.

    >>> [find_country(name) for name in ("The Netherlands", "U.S.A.", "Italien", "Korea")]
    ['NL', 'US', 'IT', None]
    """
    return _codes().get(_key(name))


def _key(name: str) -> str:
    name = re.sub(r"\A(the|die|der)\s+|\(the\)\Z", "", name.casefold()).replace("&", " and ")
    return _without_accents(plain(unicodedata.normalize("NFC", name)))


def _without_accents(text: str) -> str:
    return "".join(
        letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter)
    )


@cache
def _codes() -> dict[str, str]:
    known = [code for code, _name in country_choices()]
    names = [(name, code) for code, others in _OTHER_NAMES.items() for name in others]
    for language, _name in languages():
        common = Locale.parse(language).territories
        names += [(common[code], code) for code in known if code in common]
        with translation.override(language):
            names += [(str(name), code) for code, name in country_choices()]
    names += [(name, code) for code in known for name in (code, countries.alpha3(code))]
    # An umlaut may be written out or lose its dots: Tuerkei, Turkiye.
    return {_key(form): code for name, code in names for form in (name, _without_accents(name))}
