"""Where the icons, colours, help and sample rosters are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent


def _folder(name: str) -> Path:
    # A wheel carries these folders inside the package; a checkout has them beside it.
    packed = _PACKAGE / name
    return packed if packed.is_dir() else _PACKAGE.parent / name


RESOURCES = _folder("resources")
DOCS = _folder("docs")
SAMPLES = _folder("sample_rosters")
DEFAULT_SAMPLE = SAMPLES / "on_call_month.xlsx"
