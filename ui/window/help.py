"""The user's guide and the About box."""

from __future__ import annotations

from typing import Any

from PySide6.QtCore import Qt, QUrl, qVersion
from PySide6.QtGui import QGuiApplication, QImage, QKeySequence, QShortcut, QTextDocument
from PySide6.QtWidgets import QMessageBox, QTextBrowser, QWidget

import resources
from core import VERSION, i18n
from core.i18n import _
from ui import settings, theme

_WIDTH, _MARGIN = 960, 24


class Manual(QTextBrowser):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowFlag(Qt.WindowType.Window)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(_("User's guide"))
        self.setOpenExternalLinks(True)
        self.setFont(theme.font(1.12))
        self.document().setDocumentMargin(_MARGIN)
        room = QGuiApplication.primaryScreen().availableSize()
        self.resize(min(_WIDTH, room.width() - 40), min(860, room.height() - 60))
        QShortcut(QKeySequence.StandardKey.Cancel, self).activated.connect(self.close)
        self.setSource(QUrl.fromLocalFile(str(resources.HELP / i18n.language() / "index.html")))

    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        """Pictures are shrunk here to the width of the page, since Qt would do it coarsely."""
        found = super().loadResource(kind, name)
        if kind != QTextDocument.ResourceType.ImageResource.value or not found:
            return found
        image, ratio = QImage.fromData(found), self.devicePixelRatioF()
        width = min(image.width(), self.width() - 2 * _MARGIN - 30)
        image = image.scaledToWidth(round(width * ratio), Qt.TransformationMode.SmoothTransformation)
        image.setDevicePixelRatio(ratio)
        return image


def show_manual(window: QWidget) -> None:
    manual = window.findChild(Manual) or Manual(window)
    manual.show()
    manual.raise_()
    manual.activateWindow()


def show_about(parent: QWidget) -> None:
    paragraphs = (
        f"HydroRisk {VERSION}",
        _("Safety factors and failure probabilities of hydraulic structures, side by side"),
        _("The engineer answers for the inputs, the code factors and the use of the results."),
        _(
            "Built with Qt {version} and PySide6 under the LGPL, and with NumPy, SciPy, pyqtgraph and openpyxl.",
            version=qVersion(),
        ),
        _("Settings, log and recovery copies: {folder}", folder=str(settings.data_folder())),
    )
    box = QMessageBox(QMessageBox.Icon.NoIcon, _("About HydroRisk"), "\n\n".join(paragraphs), parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setIconPixmap(theme.program_icon().pixmap(64))
    box.exec()
    box.deleteLater()
