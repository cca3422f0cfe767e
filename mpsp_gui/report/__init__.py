"""Private. Printed pages and plots."""

__all__: list[str] = []
