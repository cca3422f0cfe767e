"""Starting the editor."""

import logging
import signal
import sys
from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from mpsp_gui.assets import DEFAULT_SAMPLE
from mpsp_gui.editor.settings import stored_text
from mpsp_gui.editor.storage.faults import LogHandler
from mpsp_gui.editor.theme import application_icon, apply_theme
from mpsp_gui.editor.window import MainWindow


def run_editor(path: Path | None) -> int:
    """Open this file, or else the sample, and return when the window is closed."""
    app = QApplication(["mpsp"])
    app.setStyle("Fusion")
    app.setWindowIcon(application_icon())
    apply_theme(stored_text("theme", "system"))
    app.styleHints().colorSchemeChanged.connect(_follow_system)
    window = MainWindow()
    sys.excepthook = window.faults.report
    logging.getLogger("mpsp_gui").addHandler(LogHandler(logging.ERROR))
    # Python cannot act on Ctrl+C while Qt waits for events. The autosave has the work.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    window.show()
    QTimer.singleShot(0, window, partial(_begin, window, path))
    try:
        return app.exec()
    finally:
        window.context.background.close()


def _follow_system() -> None:
    if stored_text("theme", "system") == "system":
        apply_theme("system")


def _begin(window: MainWindow, path: Path | None) -> None:
    window.context.background.solver.warm()
    window.recovery.look()
    if path:
        window.file.open(path)
    else:
        window.file.open_sample_first(DEFAULT_SAMPLE)
