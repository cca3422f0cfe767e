"""Private. The import window."""

__all__: list[str] = []
