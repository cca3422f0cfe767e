"""Private. Questions answered by solving again: why, what if, and the capacity studies."""

__all__: list[str] = []
