import pytest

from mpsp_gui.editor.daily import parts
from tests.daily.rotas import march


@pytest.fixture(autouse=True)
def on_wednesday(monkeypatch):
    monkeypatch.setattr(parts, "today", lambda: march(3).date)
