"""The window's commands, in its menus and its toolbar."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import QObject, QPoint, QSize, Qt, Signal
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QMenuBar, QToolBar, QToolButton

from core import i18n
from core.i18n import _
from core.project.examples import bundled
from core.structures.catalogue import TYPES
from ui import settings, theme
from ui.window import geometry_commands, item_commands, preferences
from ui.window.export import ReportOrder
from ui.window.file_commands import FileCommands, recent_files
from ui.window.help import show_about, show_manual
from ui.window.run_commands import RunCommands
from ui.window.workspace import Workspace

_Keys = QKeySequence.StandardKey
_ITEM_COMMANDS = (
    "rename",
    "duplicate",
    "make_variant",
    "adopt_variant",
    "free_tables",
    "up",
    "down",
    "delete",
)


def _literal(text: str) -> str:
    return text.replace("&", "&&")


class Menus(QObject):
    """Made anew when the language or the theme changes."""

    preferred = Signal(str, str)  # a setting, and the value chosen for it

    def __init__(
        self,
        window: QMainWindow,
        files: FileCommands,
        runs: RunCommands,
        workspace: Callable[[], Workspace | None],
        chosen: Mapping[str, str],
    ) -> None:
        super().__init__(window)
        self._window, self._files, self._runs = window, files, runs
        self._workspace, self._chosen = workspace, chosen
        self.actions: dict[str, QAction] = {}
        self.bar, self.tools = QMenuBar(), QToolBar(_("Toolbar"))
        self._file_menu(self.bar.addMenu(_("&File")))
        self._edit_menu(self.bar.addMenu(_("&Edit")))
        self._add = self.bar.addMenu(_("&Add"))
        self._add_menu(self._add)
        run = self.bar.addMenu(_("&Run"))
        self._action(run, "run", _("Run"), runs.run, "run", "F5")
        self._action(run, "run_all", _("Run all"), runs.run_all, "run_all", "Ctrl+F5")
        self._action(run, "cancel", _("Cancel the run"), runs.queue.cancel, "stop", "Shift+F5")
        run.addSeparator()
        live = self._action(run, "live_risk", _("Estimate the risk while typing"), self._turn_live_risk)
        live.setCheckable(True)
        live.setChecked(settings.is_on(settings.LIVE_RISK))
        view = self.bar.addMenu(_("&View"))
        # Whoever has picked a language that they cannot read must still find the way back.
        language = _("Language") if i18n.language() == "en" else f"{_('Language')} (Language)"
        self._preference_menu(view.addMenu(language), "language")
        self._preference_menu(view.addMenu(_("Theme")), "theme")
        about = self.bar.addMenu(_("&Help"))
        self._action(about, "manual", _("User's guide"), partial(show_manual, window), "help", "F1")
        self._action(about, "about", _("About HydroRisk"), partial(show_about, window), "info")
        self._toolbar()

    def refresh(self) -> None:
        space = self._workspace()
        document = space.document if space else None
        place = space.place if space and space.place.is_item else None
        cascade = bool(document and document.is_cascade)
        runnable = bool(document and document.items("projects" if cascade else "structures"))
        structure = geometry_commands.open_structure(space)
        enabled = {
            "free_tables": bool(structure and structure.equations.free_tables),
            "save_dxf": geometry_commands.has_drawing(structure),
            **dict.fromkeys(("save", "save_as", "close", "rename"), document is not None),
            **dict.fromkeys(("export", "export_word", "export_chosen"), document is not None),
            **dict.fromkeys(("duplicate", "delete"), place is not None),
            **dict.fromkeys(("run", "run_all"), runnable),
            "up": bool(space and item_commands.can_move(space, -1)),
            "down": bool(space and item_commands.can_move(space, 1)),
            "make_variant": bool(place and place.section == "structures"),
            "adopt_variant": bool(space and item_commands.is_variant(space)),
            "undo": bool(document and document.undo.canUndo()),
            "redo": bool(document and document.undo.canRedo()),
            "cancel": self._runs.queue.job is not None,
        }
        for name, state in enabled.items():
            self.actions[name].setEnabled(state)
        self._add.menuAction().setEnabled(document is not None)
        for action in self._add.actions():
            action.setVisible((action is self.actions["add_projects"]) == cascade)
        undo, redo = (document.undo.undoText(), document.undo.redoText()) if document else ("", "")
        self.actions["undo"].setText(_literal(f"{_('Undo')}: {undo[:60]}") if undo else _("Undo"))
        self.actions["redo"].setText(_literal(f"{_('Redo')}: {redo[:60]}") if redo else _("Redo"))
        self.tools.setVisible(document is not None)

    def serve(self, space: Workspace) -> None:
        """Give the tree its menu, and its keys."""
        space.tree.addActions([self.actions["delete"], self.actions["rename"]])
        space.tree.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        space.tree.customContextMenuRequested.connect(self._tree_menu)
        space.command_asked.connect(self._trigger)

    def dispose(self) -> None:
        self._window.removeToolBar(self.tools)
        self.tools.deleteLater()
        self.deleteLater()

    def _action(
        self,
        menu: QMenu,
        name: str,
        text: str,
        deed: Callable[[], object],
        icon: str = "",
        keys: _Keys | str = "",
    ) -> QAction:
        action = self.actions[name] = QAction(text, self)
        if icon:
            action.setIcon(theme.icon(icon, "accent" if icon.startswith("run") else "text"))
        if keys:
            action.setShortcuts(
                QKeySequence.keyBindings(keys)
                if isinstance(keys, _Keys)
                else [QKeySequence(each) for each in keys.split()]
            )
            action.setToolTip(
                f"{text} ({action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)})"
            )
        action.triggered.connect(lambda: deed())
        menu.addAction(action)
        return action

    def _trigger(self, name: str) -> None:
        self.actions[name].trigger()

    def _in_workspace(self, command: Callable[[Workspace], None]) -> Callable[[], None]:
        return lambda: command(space) if (space := self._workspace()) else None

    def _file_menu(self, menu: QMenu) -> None:
        files, runs = self._files, self._runs
        self._action(menu, "new", _("New project…"), files.new_project, "new", _Keys.New)
        self._action(menu, "new_cascade", _("New cascade"), files.new_cascade, "cascade")
        self._action(menu, "open", _("Open…"), files.choose_and_open, "open", _Keys.Open)
        self.recent, self.examples = menu.addMenu(_("Recent files")), menu.addMenu(_("Examples"))
        menu.aboutToShow.connect(self._list_files)
        for submenu in (self.recent, self.examples):
            submenu.triggered.connect(self._open_listed)
        menu.addSeparator()
        self._action(menu, "save", _("Save"), files.save, "save", _Keys.Save)
        self._action(menu, "save_as", _("Save as…"), files.save_as, keys="Ctrl+Shift+S")
        self._action(menu, "previous", _("Open the previous saved version…"), files.open_previous, "recent")
        menu.addSeparator()
        for name, suffix, text, short, icon, keys in (
            ("export_word", ".docx", _("Export the Word report…"), _("Report"), "report", "Ctrl+Shift+E"),
            ("export", ".xlsx", _("Export the Excel workbook…"), _("Workbook"), "workbook", "Ctrl+E"),
        ):
            self._action(menu, name, text, partial(runs.export, ReportOrder(suffix)), icon, keys).setIconText(
                short
            )
        self._action(menu, "export_chosen", _("Choose what goes in the report…"), runs.export_chosen)
        self._action(
            menu,
            "save_dxf",
            _("Save the drawing as DXF…"),
            self._in_workspace(geometry_commands.save_drawing),
        )
        menu.addSeparator()
        self._action(menu, "close", _("Close"), files.close, keys="Ctrl+W Ctrl+F4")
        self._action(menu, "quit", _("Exit"), self._window.close, keys="Ctrl+Q")

    def _edit_menu(self, menu: QMenu) -> None:
        commands: tuple[tuple[str, str, Callable[[Workspace], None], str, str], ...] = (
            ("undo", _("Undo"), partial(item_commands.step_history, back=True), "undo", "Ctrl+Z"),
            (
                "redo",
                _("Redo"),
                partial(item_commands.step_history, back=False),
                "redo",
                "Ctrl+Y Ctrl+Shift+Z",
            ),
            ("rename", _("Rename…"), item_commands.rename, "edit", "F2"),
            ("duplicate", _("Duplicate"), item_commands.duplicate, "copy", "Ctrl+D"),
            ("make_variant", _("Make a variant"), item_commands.make_variant, "variant", "Ctrl+Shift+D"),
            ("adopt_variant", _("Adopt this variant"), item_commands.adopt_variant, "check", ""),
            ("free_tables", _("Turn the sizes into tables"), geometry_commands.free_tables, "", ""),
            ("up", _("Move up"), partial(item_commands.move, step=-1), "up", "Ctrl+Shift+Up"),
            ("down", _("Move down"), partial(item_commands.move, step=1), "down", "Ctrl+Shift+Down"),
            ("delete", _("Delete"), item_commands.delete, "delete", "Del"),
        )
        for name, text, command, icon, keys in commands:
            self._action(menu, name, text, self._in_workspace(command), icon, keys)
        menu.insertSeparator(self.actions["rename"])
        # Elsewhere these keys belong to the table or the field in focus.
        for name in ("delete", "rename"):
            self.actions[name].setShortcutContext(Qt.ShortcutContext.WidgetShortcut)

    def _add_menu(self, menu: QMenu) -> None:
        kinds = [(kind.id, f"{_(kind.label)}…", kind.id) for kind in TYPES.values()]
        kinds += [
            ("earth_dams", f"{_('Earth dam record')}…", "earth_dam"),
            ("series", _("Series of observations"), "series"),
            ("projects", _("Add projects…"), "cascade"),
        ]
        for kind, text, icon in kinds:
            self._action(
                menu, f"add_{kind}", text, self._in_workspace(partial(item_commands.add, kind=kind)), icon
            )
        menu.insertSeparator(self.actions["add_earth_dams"])

    def _preference_menu(self, menu: QMenu, key: str) -> None:
        group = QActionGroup(self)
        for value, label in preferences.choices(key).items():
            action = self._action(menu, f"{key}_{value}", label, partial(self.preferred.emit, key, value))
            action.setCheckable(True)
            action.setChecked(value == self._chosen[key])
            group.addAction(action)

    def _toolbar(self) -> None:
        tools, add = self.tools, QToolButton()
        tools.setMovable(False)
        tools.setIconSize(QSize(20, 20))
        tools.toggleViewAction().setVisible(False)
        add.setText(_("Add"))
        add.setIcon(theme.icon("add"))
        add.setMenu(self._add)
        # A wizard opens before the mouse is seen to leave, and the button would stay lit.
        self._add.aboutToHide.connect(partial(add.setAttribute, Qt.WidgetAttribute.WA_UnderMouse, False))
        add.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        add.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        for index, names in enumerate(
            (
                ("new", "open", "save"),
                ("undo", "redo"),
                ("duplicate", "make_variant", "delete"),
                ("run", "run_all", "cancel"),
                ("export_word", "export"),
            )
        ):
            if index:
                tools.addSeparator()
            if "duplicate" in names:
                tools.addWidget(add)
            tools.addActions([self.actions[name] for name in names])
        for name in ("run", "run_all", "export_word", "export"):
            if isinstance(button := tools.widgetForAction(self.actions[name]), QToolButton):
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)

    def _turn_live_risk(self) -> None:
        from ui.editors import live_risk

        live_risk.turn(self.actions["live_risk"].isChecked(), self._window)

    def _list_files(self) -> None:
        self.actions["previous"].setEnabled(self._files.has_previous)
        listed = {self.recent: [(str(path), path) for path in recent_files()]}
        if self.examples.isEmpty():
            listed[self.examples] = [(each.name, each.path) for each in bundled()]
        for menu, files in listed.items():
            menu.clear()
            menu.setEnabled(bool(files))
            for text, path in files:
                menu.addAction(_literal(text)).setData(path)

    def _open_listed(self, action: QAction) -> None:
        self._files.open(action.data())

    def _tree_menu(self, point: QPoint) -> None:
        if space := self._workspace():
            menu = QMenu(space)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            menu.addMenu(self._add)
            menu.addAction(self.actions["run"])
            menu.addSeparator()
            menu.addActions([self.actions[name] for name in _ITEM_COMMANDS])
            menu.popup(space.tree.viewport().mapToGlobal(point))
