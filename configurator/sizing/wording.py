"""What the English and German words beside an order code say about it."""

import re

from configurator.model.product import Product
from configurator.model.single_part import Part
from configurator.notation.text import Text


def _any_of(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE)


_OPTIONS = {
    "SS": _any_of(r"stainless|rostfrei|nichtrostend|edelstahl|inox|niro|corrosion|korrosion|\bV[24]A\b"),
    "UHV": _any_of(r"vacuum|vakuum"),
    "CL": _any_of(r"clean ?room|reinraum"),
    "ACC": _any_of(r"anti.?(?:cage.?)?creep|zwangs(?:führ|steuer)ung"),
    "SF": _any_of(r"super.?finish"),
    "MP": _any_of(r"matched|gepaart"),
}
_QUALIFIER = _any_of(r"\b(?:with|without|incl|only|mit|ohne|inkl|nur|grade|class)\b|preload|vorspann|klasse")
# After these the code names what the item belongs to or stands in for, and not the item.
_RELATION = _any_of(r"\b(?:for|für|fuer|fits|to|zu[mr]?|replaces|ersetzt|statt|like)\b")
_ACCESSORY = _any_of(
    r"adapt[eo]r|plate|spacer|shim|bracket|holder|\bmount\b|clamp|cover|bellows|wiper|nipple|\b(?:caps?|stop)\b"
    r"|platte|distanz|halter|winkel|klemm|abdeck|balg|abstreifer|nippel|kappe|anschlag"
)
_RAIL, _BLOCK = _any_of(r"\brails?\b|schiene"), _any_of(r"carriage|block|slider|wagen|schlitten")
_GUIDE = _any_of(
    r"linear.?(?:guide|rail|führung)|\bLM.guide|cross(?:ed)?.?roller.(?:guide|rail|way)"
    r"|kreuzrollenführung|profilschiene|führungswagen"
)


def is_about_another(product: Product, before: str, rest: str) -> bool:
    """`before` is the text up to the code, and `rest` all that is not the code."""
    rail_for_block = (
        isinstance(product, Part) and product.on_a_rail and _RAIL.search(rest) and not _BLOCK.search(rest)
    )
    return bool(_RELATION.search(before) or _ACCESSORY.search(rest) or rail_for_block)


def missing_options(product: Product, text: str) -> list[str]:
    said = (words.search(text) for option, words in _OPTIONS.items() if option not in product.options)
    return [found[0] for found in said if found]


def is_qualified(text: str) -> bool:
    """Whether the words add to the product, take from it, or name a class of it."""
    return bool(_QUALIFIER.search(text))


def may_be_an_option(word: str, product: Product) -> Text:
    return Text(
        "“{word}” may be an option, and {code} does not have it. Put it into the code, or leave it out.",
        word=word,
        code=product.code,
    )


def describes_a_guide(text: str) -> bool:
    return bool(_GUIDE.search(text)) and not (_ACCESSORY.search(text) or _RELATION.search(text))
