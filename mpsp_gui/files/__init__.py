"""Private. Reading and writing saved rosters, workbooks, hospitals' layouts and calendars."""

__all__: list[str] = []
