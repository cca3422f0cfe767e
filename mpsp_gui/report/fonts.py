"""What Qt needs before it can set text, with or without a screen."""

import sys

from PySide6.QtCore import QLoggingCategory
from PySide6.QtGui import QFont, QFontDatabase, QGuiApplication

from mpsp_gui.roster.errors import UserError

_kept_alive: list[QGuiApplication] = []


def ensure_application() -> None:
    """Without a font Qt would write pages with no text, and say nothing."""
    if QGuiApplication.instance() is None:
        # Off screen, Qt finds the system's fonts only through fontconfig, which is Linux's.
        headless = [] if sys.platform in ("win32", "darwin") else ["-platform", "offscreen"]
        _kept_alive.append(QGuiApplication(["mpsp", *headless]))
    # A script with no font gives hundreds of these lines; `missing_letters` says it once.
    QLoggingCategory.setFilterRules("qt.text.font.db=false")
    if not QFontDatabase.families():
        raise UserError(
            "No font is installed, so the pages would be blank. Install one, such as fonts-dejavu-core."
        )


def page_font(size: int, bold: bool = False) -> QFont:
    """`size` is in pixels."""
    font = QFont()
    font.setFamilies(["Segoe UI", "Helvetica Neue", "Noto Sans", "Liberation Sans", "DejaVu Sans"])
    font.setStyleHint(QFont.StyleHint.SansSerif)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    font.setFeature(QFont.Tag("liga"), 0)  # Or a search of the PDF would miss "off".
    font.setPixelSize(size)
    font.setBold(bold)
    return font
