"""Private. The window's tabs and the panel beside the master schedule."""

__all__: list[str] = []
