"""The catalogue and the guide keep to docs/glossary.md."""

import re
from pathlib import Path

import polib
import pytest

import resources
from tests.support.catalogue import CATALOGUE

PAGE = (Path(__file__).parents[2] / "docs" / "glossary.md").read_text("utf-8")
TERMS = [
    [cell.strip() for cell in line.split("|")[1:4]] for line in PAGE.splitlines() if line.startswith("| ")
][1:]
ENTRIES = {
    re.sub(r"\{.*?\}|--[\w-]+", "", entry.msgid): entry.msgstr
    for entry in polib.pofile(str(CATALOGUE)).translated_entries()
}
GUIDE = [path.read_text("utf-8") for path in (resources.HELP / "uk").glob("*.html")]


def in_any_form(term):
    """Each word without its ending. The vowels о, е and і change or drop out as a word is declined."""
    words = [word for word in term.split() if not word.startswith("(")]
    stems = (word[: max(3, len(word) - (4 if word.endswith("ння") else 2))] for word in words)
    return re.compile(r"\w*\s+".join(re.sub("(?<=.)[оеі]", "[оеі]?", stem) for stem in stems), re.IGNORECASE)


def test_a_term_is_found_in_its_other_forms():
    assert in_any_form("зворотна засипка").search("Вода у зворотній засипці")
    assert in_any_form("гребінь").search("до гребеня")
    assert not in_any_form("зворотна засипка").search("Обернена засипка")


@pytest.mark.parametrize(("english", "ukrainian", "never"), TERMS, ids=[term[0] for term in TERMS])
def test_a_term_has_one_translation(english, ukrainian, never):
    used = re.compile(rf"\b({english.replace(', ', '|')})s?\b", re.IGNORECASE)
    translations = [text for source, text in ENTRIES.items() if used.search(source)]
    assert translations, "The catalogue does not have this term."
    forms = [in_any_form(term) for term in ukrainian.split("; ")]
    assert [text for text in translations if not any(form.search(text) for form in forms)] == []
    if never:
        wrong = re.compile(
            r"\b" + r"\w*\s+".join(word[: max(4, len(word) - 2)] for word in never.split()), re.IGNORECASE
        )
        assert [found[0] for text in (*ENTRIES.values(), *GUIDE) if (found := wrong.search(text))] == []
