"""One reader for each kind of spreadsheet file. Their errors give the cause, not the file."""
