"""The main window. It joins the commands, the menus and the page in view."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtCore import QByteArray, QEvent, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication
from PySide6.QtWidgets import QApplication, QMainWindow, QWidget

from core.i18n import _
from core.project.storage import SUFFIX
from ui import settings, theme
from ui.places import OVERVIEW, Place, first_place
from ui.running.bar import RunBar
from ui.saving import disk
from ui.widgets.fields import commit_pending
from ui.widgets.labels import TextLabel
from ui.window import item_commands, preferences
from ui.window.file_commands import FileCommands
from ui.window.help import Manual
from ui.window.menus import Menus
from ui.window.run_commands import RunCommands
from ui.window.start_page import StartPage
from ui.window.workspace import Workspace


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.preferred = {key: preferences.chosen(key) for key in ("language", "theme")}
        self.workspace: Workspace | None = None
        self._abandoned = False
        self._redress = QTimer(self)
        self._redress.setSingleShot(True)
        self._redress.timeout.connect(self._dress_again)
        self.files = FileCommands(self)
        self.runs = RunCommands(self, self.files, lambda: self.workspace)
        self._activity = TextLabel()
        self.statusBar().addPermanentWidget(self._activity)
        self._dress()
        self._show_document()
        self.files.switched.connect(self._switched)
        self.files.autosave.failed.connect(self._autosave_failed)
        self.runs.queue.changed.connect(self._refresh)
        self.runs.exporter.changed.connect(self._refresh)
        QGuiApplication.setWindowIcon(theme.program_icon())
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._system_changed)
        self.setAcceptDrops(True)
        self._place_on_screen()

    def prefer(self, key: str, value: str) -> None:
        """Change the language or the theme. The document, its history and any run go on."""
        self.preferred[key] = value
        settings.store().setValue(key, value)
        self._redress.start(0)  # the menu that asked is still at work

    def abandon(self) -> None:
        """Close without a question, as when the process is told to end. The next start offers the work."""
        self._abandoned = True
        self.close()
        QGuiApplication.exit(0)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not (self._abandoned or self.files.may_leave()):
            event.ignore()
            return
        settings.store().setValue("geometry", self.saveGeometry())
        if self.workspace:
            self.workspace.document.undo.blockSignals(True)  # it signals as it is destroyed
        self.runs.queue.close()
        self.runs.exporter.finish()
        self.files.autosave.close(keep=self._abandoned)
        super().closeEvent(event)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self.look_at_disk()

    def look_at_disk(self) -> None:
        """Files may have changed while the user was in another program."""
        if (space := self.workspace) is None:
            return
        space.document.reread_projects()
        if (path := space.document.path) and disk.changed_on_disk(space.document):
            text = _("“{file}” has been changed by someone else since you opened it.", file=path.name)
            space.banner.tell(text, _("Open their version"), lambda: self.files.open(path))

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(_dropped(event) is not None)

    def dropEvent(self, event: QDropEvent) -> None:
        if path := _dropped(event):
            # Later, or the program that the file came from would hang on our questions.
            QTimer.singleShot(0, self, lambda: self.files.open(path))

    def _place_on_screen(self) -> None:
        geometry, room = settings.store().value("geometry"), QGuiApplication.primaryScreen().availableSize()
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            self.resize(min(1440, room.width()), min(900, room.height() - 40))
            if room.width() <= 1440:
                self.setWindowState(Qt.WindowState.WindowMaximized)

    def _dress(self) -> None:
        preferences.apply(self.preferred["language"], self.preferred["theme"])
        self.menus = Menus(self, self.files, self.runs, lambda: self.workspace, self.preferred)
        self.menus.preferred.connect(self.prefer)
        self.run_bar = RunBar(self.runs.queue, self)
        self.setMenuBar(self.menus.bar)
        self.addToolBar(self.menus.tools)
        self.statusBar().addPermanentWidget(self.run_bar)
        self.statusBar().setMinimumHeight(self.run_bar.sizeHint().height() + 6)
        self.run_bar.refresh()

    def _dress_again(self) -> None:
        if QApplication.activeModalWidget() or QApplication.activePopupWidget():
            self._redress.start(300)  # an open wizard would go down with the page that it belongs to
            return
        commit_pending()
        space = self.workspace
        view = (space.place, space.tab) if space else (OVERVIEW, "inputs")
        self.workspace = None
        self._put(QWidget())  # so that the old page is not restyled for nothing
        self.menus.dispose()
        self.statusBar().removeWidget(self.run_bar)
        self.statusBar().clearMessage()
        self.run_bar.deleteLater()
        if manual := self.findChild(Manual):
            manual.close()
        self._dress()
        self._show_document(*view)
        self._redress.stop()  # setting the theme signals a change too

    def _system_changed(self, scheme: Qt.ColorScheme) -> None:
        if (
            self.preferred["theme"] == preferences.SYSTEM
            and (scheme == Qt.ColorScheme.Dark) != theme.is_dark()
        ):
            self._redress.start(0)

    def _switched(self, place: Place | None) -> None:
        self.workspace = None
        self.runs.forget()
        self.statusBar().clearMessage()
        if document := self.files.document:
            for signal in (document.changed, document.results_changed, document.saved):
                signal.connect(self._refresh)
            document.saved.connect(self._saved)
        self._show_document(place or (first_place(document.data) if document else OVERVIEW))

    def _show_document(self, place: Place = OVERVIEW, tab: str = "inputs") -> None:
        if (document := self.files.document) is None:
            start = StartPage()
            start.chosen.connect(self._start)
            self._put(start)
        else:
            space = self.workspace = Workspace(document, self.runs.queue, place, tab)
            space.moved.connect(self._refresh)
            space.add_asked.connect(self._add)
            space.open_asked.connect(self._open_at)
            document.undo.indexChanged.connect(space.moved)
            self.menus.serve(space)
            self._put(space)
            space.tree.setFocus()
        self._refresh()

    def _put(self, widget: QWidget) -> None:
        if old := self.centralWidget():
            old.blockSignals(True)
        self.setCentralWidget(widget)
        widget.show()

    def _start(self, choice: str | Path) -> None:
        if isinstance(choice, Path):
            self.files.open(choice)
        else:
            self.menus.actions[choice].trigger()

    def _open_at(self, path: Path, place: Place) -> None:
        space = self.workspace if self.files.open(path) else None
        if space and any(entry.place == place for entry in space.tree.entries):
            space.go(place, "inputs")

    def _add(self, kind: str) -> None:
        if self.workspace:
            item_commands.add(self.workspace, kind)

    def _saved(self) -> None:
        if (space := self.workspace) and space.document.path:
            space.banner.hide()
            self.statusBar().showMessage(_("Saved: {file}", file=str(space.document.path)), 5000)

    def _autosave_failed(self, cause: str) -> None:
        if self.workspace:
            self.workspace.banner.tell(_("Autosave does not work, so save often. {cause}", cause=cause))

    def _refresh(self) -> None:
        self.menus.refresh()
        self._activity.say(_("Writing the report…") if self.runs.exporter.busy else "")
        document = self.files.document
        name = (document.path.name if document.path else document.name[:100]) if document else ""
        self.setWindowTitle(f"{name.replace('[*]', '[*][*]')}[*] — HydroRisk" if document else "HydroRisk[*]")
        self.setWindowModified(bool(document and document.is_modified))


def _dropped(event: QDropEvent) -> Path | None:
    names = [url.toLocalFile() for url in event.mimeData().urls()]
    return next((Path(name) for name in names if name.lower().endswith(SUFFIX)), None)
