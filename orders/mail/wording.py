"""After a salutation's comma, German goes on in lower case, unless with a noun or with Sie or Ihr."""

import re

# The first words that are known to be neither.
_OPENINGS = (
    "Anbei Auf Aus Bitte Danke Das Der Die Ein Eine Es Für Gern Gerne Hier Hiermit Im In Leider Mit "
    "Nach Unser Unsere Vielen Wie Wir Zu"
)
_OPENING = re.compile(rf"\A(\s*)({_OPENINGS.replace(' ', '|')})\b")


def going_on_after(text: str, salutation: str, language: str | None) -> str:
    """
    >>> going_on_after("Vielen Dank.", "Guten Tag,", "de"), going_on_after("Ihr Auftrag", "Guten Tag,", "de")
    ('vielen Dank.', 'Ihr Auftrag')
    """
    if language != "de" or not salutation.rstrip().endswith(","):
        return text
    return _OPENING.sub(lambda found: found[0].lower(), text)
