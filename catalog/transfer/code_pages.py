"""From bytes to text. Windows-1252 is taken only where what it gives reads like a western language."""

import codecs
import re

from django.utils.translation import gettext as _

from catalog.transfer.cells import FileError

_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What umlauts and accents from DOS, old Macs and Central Europe turn into when read as Windows-1252.
_OTHER_CODE_PAGE = re.compile(r"[a-z][ŠŸ‚¹³¿]|[A-Za-z][„”šž™Šˆ][a-z]|[£¯][a-zà-ÿ]|[À-ÿ]{4}|Ã[\x80-¿]")
_TWO_BYTE_PAGES = ("gbk", "cp932", "cp949", "cp950")
_LOWER, _UPPER = "ß-öø-ÿœ", "À-ÖØ-ÞŒ"
# The ways in which western text has two such characters side by side.
_WESTERN_PAIR = re.compile(
    rf"(?<=[A-Za-z])([{_LOWER}]{{2}}|[{_UPPER}][{_UPPER}ß])|([{_UPPER}{_LOWER}][{_LOWER}])(?=[a-z])"
    rf"|[„“‘«][{_UPPER}{_LOWER}](?=[A-Za-z])|(?<=[A-Za-z])[{_LOWER}][“”’»]|\xa0[€£°µ×±Ø]|[€£×±Ø]\xa0"
)
# A Japanese character's second byte may be a plain letter, after a first that western text hardly uses so.
_FIRST_OF_TWO = re.compile(r"(?<![a-z])[ƒ†‡ˆ‰Š‹ŒŽ˜š›œžŸ•—™‚][@-~]")


def decode(content: bytes) -> str:
    encoding = next((name for bom, name in _BOMS if content.startswith(bom)), None)
    head = content[:400]
    if encoding is None and head.count(0) > len(head) / 3:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        text = content.decode("cp1252", "replace")
        if "\0" in text or content.startswith(b"%PDF"):
            raise FileError(_("This is neither a CSV nor an XLSX file.")) from None
        if encoding or "\ufffd" in text or _OTHER_CODE_PAGE.search(text) or _is_east_asian(content, text):
            raise FileError(
                _("The text is not in UTF-8, UTF-16 or Windows-1252. Save it as “CSV UTF-8”.")
            ) from None
    text = text.rstrip("\x1a\0").replace("\ufeff", "")
    if "\0" in text:
        raise FileError(_("This is neither a CSV nor an XLSX file."))
    return text


def _is_east_asian(content: bytes, as_western: str) -> bool:
    odd = re.search(r"[^\0-\x7f]{3}", as_western) or _FIRST_OF_TWO.search(as_western)
    odd = odd or re.search(r"[^\0-\x7f]{2}", _WESTERN_PAIR.sub("", as_western))
    return bool(odd) and any(_fits(content, page) for page in _TWO_BYTE_PAGES)


def _fits(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True
