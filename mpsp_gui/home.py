"""The user's own folder, for settings, autosaves and the log."""

import datetime as dt
import os
import platform
from pathlib import Path

from platformdirs import user_data_path

from mpsp_gui import __version__


def home() -> Path:
    """The folder, which may not exist yet. MPSP_HOME overrides the system's usual place."""
    return Path(os.environ.get("MPSP_HOME") or user_data_path("mpsp", appauthor=False))


def write_log(details: str) -> Path | None:
    """Add to the log of errors, and return where it is, or None if it cannot be written."""
    heading = f"{dt.datetime.now():%Y-%m-%d %H:%M:%S}, version {__version__}, {platform.platform()}"
    path = home() / "errors.log"
    try:
        home().mkdir(parents=True, exist_ok=True)
        with path.open("a", encoding="utf-8", errors="replace") as log:
            log.write(f"{heading}\n{details}\n")
    except OSError:
        return None
    return path
