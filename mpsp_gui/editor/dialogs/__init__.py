"""The forms that ask for dates, shifts, leave and pages, and the help window."""
