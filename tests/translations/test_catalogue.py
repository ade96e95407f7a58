import ast
import re

import polib
import pytest

from core import i18n
from tests.support.catalogue import CATALOGUE, marked_calls, sources, texts

ENTRIES = {entry.msgid: entry.msgstr for entry in polib.pofile(str(CATALOGUE)).translated_entries()}


def fields(text):
    return sorted(re.findall(r"\{[^{}]*\}", text))


def test_every_text_is_translated_and_none_is_left_over():
    wanted = texts()
    assert [text for text in wanted if text not in ENTRIES] == [], "Run: python -m tests.support.catalogue"
    assert [text for text in ENTRIES if text not in wanted] == []


def test_translations_keep_their_fields():
    assert [english for english, ukrainian in ENTRIES.items() if fields(english) != fields(ukrainian)] == []


def test_no_translation_is_still_english():
    def words(text):
        return re.findall(r"(?<![-_\w“«.])[a-z]{4,}", re.sub(r"\{[^{}]*\}", "", text))

    assert [
        text for text in ENTRIES.values() if words(text) and not re.search("[а-яії]", text, re.IGNORECASE)
    ] == []


def test_no_text_is_built_before_it_is_translated_and_every_field_gets_a_value():
    wrong = []
    for path, tree in sources():
        for call in marked_calls(tree):
            text, given = call.args[0], {keyword.arg for keyword in call.keywords}
            if isinstance(text, ast.Constant) and call.func.id != "N_" and None not in given:
                right = set(re.findall(r"\{(\w+)", text.value)) == given
            else:
                right = not isinstance(text, ast.JoinedStr | ast.BinOp)
            if not right:
                wrong.append(f"{path.name}:{call.lineno}")
    assert wrong == []


def test_a_saved_message_speaks_the_language_of_its_reader():
    saved = i18n.msg("{value} must be above {limit}.", value=-0.5, limit=1e-7).model_dump_json()
    with i18n.using("uk"):
        assert str(i18n.Message.model_validate_json(saved)) == "Значення -0,5 має бути більшим за 1e-7."


@pytest.mark.parametrize(("locale", "language"), [("uk_UA.UTF-8", "uk"), ("de_DE.UTF-8", "en")])
def test_the_system_language(monkeypatch, locale, language):
    monkeypatch.setenv("LANGUAGE", locale)
    assert i18n.system_language() == language
