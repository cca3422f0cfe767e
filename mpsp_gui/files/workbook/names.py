"""The names of the workbook's sheets and settings, for its reader and its writers."""

VERSION = 2
"""Raised when an older program would misread a new workbook."""

IDEAL = "Ideal"
DUTIES = "Duties"
CAPACITY = "Capacity"
WORKLOAD = "Workload"
COVER = "Cover"
PINS = "Pins"
SCHEDULE = "Schedule"
PREVIOUS = "Previous"
SHIFTS = "Shifts"
SETTINGS = "Settings"
PHYSICIANS = "Physicians"
LEAVE = "Leave"
RULES = "Rules"
HOLIDAYS = "Holidays"
HOURS = "Hours"
CELL_NOTES = "Cell notes"
BALANCES = "Balances"
RECENT = "Recent days"
EARLIER = "Earlier tallies"
ISSUE = "Issue"
"""And a number: a grid for each issued version."""
SINCE_VERSION_2 = (PHYSICIANS, LEAVE, RULES, HOLIDAYS, HOURS, CELL_NOTES, BALANCES, RECENT, EARLIER)
DATA_SHEETS = (
    *(IDEAL, DUTIES, CAPACITY, WORKLOAD, COVER, PINS, SCHEDULE, PREVIOUS, SHIFTS, SETTINGS),
    *SINCE_VERSION_2,
)

MASTER = "Master schedule"
AS_EXPORTED = "As exported"
"""Hidden. What the sheets for people showed, by which edits to them are noticed."""
READ_ME = "Read me"
EXAMPLES = "Examples"
CHOICES = "Choices"
"""Hidden. The entries of the drop-down lists."""

DEPARTMENT = "Department"
MODEL = "Model"
FAIRNESS = "Fairness"
TIME_ZONE = "Time zone"
WEEK_STARTS = "Week starts"
WEEKEND = "Weekend"
PATTERN_WEEKS = "Pattern weeks"
PERIODS = "Periods"
ISSUED_ON = "Issued on"
FORMAT_VERSION = "Format version"
ALL_SETTINGS = (
    *(DEPARTMENT, MODEL, FAIRNESS, TIME_ZONE),
    *(WEEK_STARTS, WEEKEND, PATTERN_WEEKS, PERIODS, ISSUED_ON, FORMAT_VERSION),
)
MONTHS, WEEKS = "months", "weeks"
