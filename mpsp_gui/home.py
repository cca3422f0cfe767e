"""Private. The user's own folder, for settings, autosaves and the log."""

import os
import sys
from pathlib import Path

__all__: list[str] = []


def home() -> Path:
    """The folder, which may not exist yet. MPSP_HOME overrides the system's usual place."""
    if chosen := os.environ.get("MPSP_HOME"):
        return Path(chosen)
    return _application_data() / "mpsp"


def _application_data() -> Path:
    if sys.platform == "win32":
        return Path(os.environ.get("LOCALAPPDATA") or Path.home() / "AppData" / "Local")
    if sys.platform == "darwin":
        return Path.home() / "Library" / "Application Support"
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share")
