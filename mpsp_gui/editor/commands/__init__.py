"""What the menus and the toolbar do."""

from collections.abc import Callable, Mapping

Handlers = Mapping[str, Callable[[], object]]
"""What each command does, by its key in `menus`."""
