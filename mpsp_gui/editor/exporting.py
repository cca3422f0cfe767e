"""Writing a file to send out, and saying how it went."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QWidget

from mpsp_gui.editor.context import Context
from mpsp_gui.editor.prompts import show_problems, wait_for
from mpsp_gui.roster.errors import UserError


def write_out(
    context: Context, parent: QWidget, path: Path, write: Callable[[], Sequence[str] | None]
) -> None:
    """`write` runs on another thread, and may return remarks for the user."""
    try:
        notes = wait_for(parent, f"Writing {path.name}…", write)
    except UserError as error:
        show_problems(parent, f"“{path.name}” was not written.", error.problems)
    else:
        text = " ".join([f"Exported to {path}.", *(notes or ())])
        context.offer(text, "Open it", lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(path)))
