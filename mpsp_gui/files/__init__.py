"""Reading and writing saved rosters, workbooks, spreadsheets and calendars."""
