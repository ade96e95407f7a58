"""The user's guide fits the window, and the window has no English left in Ukrainian."""

import html
import re

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QComboBox,
    QLabel,
    QLineEdit,
    QTabBar,
    QWidget,
)

import resources
from core import i18n
from tests.support import guide
from tests.support.catalogue import texts
from ui.window import preferences
from ui.window.help import Manual

# Names of things, symbols, and the one menu that must be found in any language.
NOT_ENGLISH = {"HydroRisk", "Excel", "Word", "FORM", "Ctrl", "Shift", "English", "Language"}


def page(language, name="index"):
    return (resources.HELP / language / f"{name}.html").read_text("utf-8")


def shown_texts(top):
    for widget in (top, *top.findChildren(QWidget)):
        yield from (widget.toolTip(), widget.accessibleName(), widget.windowTitle())
        if isinstance(widget, QLabel | QAbstractButton):
            yield widget.text()
        elif isinstance(widget, QLineEdit):
            yield widget.placeholderText()
        elif isinstance(widget, QTabBar):
            yield from map(widget.tabText, range(widget.count()))
        elif isinstance(widget, QComboBox):
            yield from map(widget.itemText, range(widget.count()))
        elif isinstance(widget, QAbstractItemView) and (model := widget.model()):
            cells = (model.index(row, column) for row in range(model.rowCount()) for column in range(12))
            yield from (str(cell.data() or "") for cell in cells)
    yield from (action.text() for action in top.findChildren(QAction) if action.associatedObjects())


def test_the_walk_shows_no_english_in_ukrainian(new_window, monkeypatch):
    monkeypatch.setenv("LANGUAGE", "uk")
    preferences.apply("uk", "light")
    window, pictures, words = new_window(), [], set()
    for name, widget in guide.walk(window):
        guide.pause(window)
        pictures.append(name)
        plain = (re.sub(r"<sub>.*?</sub>|<[^>]*>|&", "", html.unescape(text)) for text in shown_texts(widget))
        words |= {word for text in plain for word in re.findall(r"[^\W\d_]{4,}", text)}
    assert "Перекидання" in words
    assert {word for word in words if word.isascii()} <= NOT_ENGLISH
    assert re.findall(r'src="(\w+)\.png"', page("uk")) == [*pictures, "report"]


@pytest.mark.parametrize("language", i18n.LANGUAGES)
def test_the_guide_names_real_controls_and_has_its_pictures(language):
    with i18n.using(language):
        labels = {i18n._(text).replace("&", "") for text in texts()}
    questions = re.findall(r'href="(\w+)\.html"', page(language))
    whole = "".join(page(language, name) for name in ("index", *questions))
    named = re.findall(r"<b>(?!Ctrl|F\d)(.*?)</b>", whole)
    assert len(questions) == 4 and len(named) > 40
    assert [name for name in named if name not in labels] == []
    used = set(re.findall(r'(?:src|href)="(.*?)"', whole))
    assert used == {path.name for path in (resources.HELP / language).iterdir()}


def test_a_link_of_the_guide_opens_its_page_in_place(window):
    window.menus.actions["manual"].trigger()
    manual = window.findChild(Manual)
    manual.focusNextPrevChild(True)
    QTest.keyClick(manual, Qt.Key.Key_Return)
    assert "Size a dam" in manual.toPlainText() and "Describe the site" not in manual.toPlainText()
