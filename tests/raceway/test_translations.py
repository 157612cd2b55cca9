"""Everything that a person reads exists in German."""

import re

import pytest
from django.template.base import Lexer, TokenType

from catalog.models import Translation
from catalog.tables import TABLES
from tests import messages

PLACEHOLDER = re.compile(r"%\(\w+\)[a-z]|%[sd]|\{\w+(?::[^}]*)?\}")
# Names, units and symbols, which are the same in both languages.
SAME = {"Raceway", "PDF", "CSV", "XLSX", "API", "mm", "km", "kg", "min", "Fx", "Fy", "Fz", "Mx", "My", "Mz"}


def test_every_message_is_translated():
    assert messages.untranslated(messages.current()) == [], "Run scripts/translations, and translate these."


def test_the_compiled_messages_are_up_to_date():
    shipped = messages.read_compiled(messages.PO.with_suffix(".mo").read_bytes())
    assert shipped == messages.read_compiled(messages.compiled(messages.current())), (
        "Run scripts/translations."
    )


def test_a_translation_keeps_the_placeholders_and_their_units():
    for message in filter(lambda message: message.id, messages.german()):
        pairs = (
            zip(message.id, message.string, strict=True)
            if message.pluralizable
            else [(message.id, message.string)]
        )
        for english, german in pairs:
            assert set(PLACEHOLDER.findall(english)) == set(PLACEHOLDER.findall(german)), english


def unmarked_words(source):
    text, inside = "", False
    for token in Lexer(source).tokenize():
        if token.token_type == TokenType.BLOCK:
            tag = token.contents.split()[0]
            inside = tag in ("blocktranslate", "comment") or (inside and not tag.startswith("end"))
        text += token.contents if token.token_type == TokenType.TEXT and not inside else " "
    labels = re.findall(r'\b(?:aria-label|title|placeholder|alt)="([^"]*)"', text)
    visible = re.sub(r"<style.*?</style>|<[^>]*>|&\w+;", " ", text, flags=re.DOTALL)
    return set(re.findall(r"\b[A-Za-z][a-z]+\b", " ".join([visible, *labels]))) - SAME


def test_no_template_has_words_that_escape_translation():
    assert unmarked_words('<p title="Some">{% translate "Load" %} text</p>') == {"Some", "text"}
    found = {path.name: words for path in messages.templates() if (words := unmarked_words(path.read_text()))}
    assert found == {}


@pytest.mark.django_db
def test_every_shipped_description_is_translated():
    texts = {
        text
        for model in TABLES.values()
        for name in model.described_by
        for text in model.objects.values_list(name, flat=True)
    }
    assert texts - {""} == set(Translation.objects.values_list("english", flat=True))
