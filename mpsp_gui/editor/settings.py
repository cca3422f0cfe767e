"""What the editor remembers from one start to the next."""

from pathlib import Path

from PySide6.QtCore import QSettings

from mpsp_gui.home import home

_MOST_RECENT = 10


def settings() -> QSettings:
    return QSettings(str(home() / "settings.ini"), QSettings.Format.IniFormat)


def stored_text(key: str, default: str = "") -> str:
    value = settings().value(key, default)
    return value if isinstance(value, str) else default


def stored_number(key: str, default: int) -> int:
    text = str(settings().value(key, default))
    return int(text) if text.isdecimal() else default


def recent_files() -> list[Path]:
    return [Path(line) for line in stored_text("recent").split("\n") if line]


def remember_file(path: Path) -> None:
    paths = dict.fromkeys([path.resolve(), *recent_files()])
    settings().setValue("recent", "\n".join(map(str, list(paths)[:_MOST_RECENT])))
