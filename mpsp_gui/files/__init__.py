"""Reading and writing saved rosters, workbooks, hospitals' layouts and calendars."""
