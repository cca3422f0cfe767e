"""Private. Reading a rota from a spreadsheet in whatever layout a hospital keeps it."""

__all__: list[str] = []
