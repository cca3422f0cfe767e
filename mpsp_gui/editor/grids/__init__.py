"""Private. Spreadsheet-like grids: what each holds, how it is drawn, and how it takes keys and the mouse."""

__all__: list[str] = []
