"""Private. The window and everything in it."""

__all__: list[str] = []
