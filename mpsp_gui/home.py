"""The user's own folder, for settings, autosaves and the log."""

import os
from pathlib import Path

from platformdirs import user_data_path


def home() -> Path:
    """The folder, which may not exist yet. MPSP_HOME overrides the system's usual place."""
    return Path(os.environ.get("MPSP_HOME") or user_data_path("mpsp", appauthor=False))
