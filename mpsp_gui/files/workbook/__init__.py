"""Private. The template workbook: its sheets, read and written."""

__all__: list[str] = []
