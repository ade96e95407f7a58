"""One structure: its inputs and its results, in tabs that are built when first shown."""

from __future__ import annotations

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTabWidget, QVBoxLayout, QWidget

from core.i18n import N_, _
from core.project import variants
from ui.results.source import Source, scheme_at

TABS = {
    "inputs": N_("Inputs"),
    "results": N_("Results"),
    "influence": N_("Influence"),
    "fragility": N_("Fragility"),
    "sizing": N_("Sizing"),
    "variants": N_("Variants"),
}
# A cascade shows its own runs. Its structures are edited and studied in their projects.
_IN_CASCADE = ("inputs", "results", "influence")


class StructurePage(QTabWidget):
    command_asked = Signal(str)  # by its name in the menus
    chosen = Signal(object)  # a Place

    def __init__(self, source: Source, tab: str) -> None:
        super().__init__()
        self.source = source
        self._names = list(TABS if source.entry is None else _IN_CASCADE)
        scheme = scheme_at(source.document, source.entry) if source.entry is not None else None
        if scheme and variants.family_of(scheme.project.spec.structures, source.index)[1:]:
            self._names.append("variants")
        self._built: dict[str, QWidget] = {}
        for name in self._names:
            holder = QWidget()
            QVBoxLayout(holder).setContentsMargins(0, 0, 0, 0)
            self.addTab(holder, _(TABS[name]))
        self.show_tab(tab if tab in self._names else self._names[0])
        self.currentChanged.connect(self.content)

    @property
    def tab(self) -> str:
        return self._names[self.currentIndex()]

    def show_tab(self, name: str) -> QWidget:
        self.setCurrentIndex(self._names.index(name))
        return self.content()

    def content(self) -> QWidget:
        """That of the tab in front."""
        if self.tab not in self._built and (layout := self.currentWidget().layout()):
            self._built[self.tab] = self._build(self.tab)
            layout.addWidget(self._built[self.tab])
            self._built[self.tab].show()
        return self._built[self.tab]

    def _build(self, name: str) -> QWidget:
        if name == "inputs" and self.source.entry is not None:
            from ui.results.inputs_page import InputsPage

            return InputsPage(self.source)
        if name == "inputs":
            from ui.editors.structure_editor import StructureEditor

            return StructureEditor(self.source.document, self.source.index)
        if name == "variants":
            from ui.results.variants_page import VariantsPage

            page = VariantsPage(self.source)
            page.command_asked.connect(self.command_asked)
            page.chosen.connect(self.chosen)
            return page
        from ui.results.influence_page import InfluencePage
        from ui.results.risk_page import RiskPage
        from ui.results.study_pages import FragilityPage, SizingPage

        pages = {
            "results": RiskPage,
            "influence": InfluencePage,
            "fragility": FragilityPage,
            "sizing": SizingPage,
        }
        return pages[name](self.source)
