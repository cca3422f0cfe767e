"""The names of the workbook's sheets and settings, for its reader and its writers."""

VERSION = 1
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
DATA_SHEETS = (
    PHYSICIANS,
    LEAVE,
    RULES,
    IDEAL,
    DUTIES,
    CAPACITY,
    WORKLOAD,
    COVER,
    PINS,
    SCHEDULE,
    PREVIOUS,
    SHIFTS,
    SETTINGS,
)

MASTER = "Master schedule"
AS_EXPORTED = "As exported"
"""Hidden. What the sheets for people showed, by which edits to them are noticed."""
READ_ME = "Read me"
CHOICES = "Choices"
"""Hidden. The entries of the drop-down lists."""

DEPARTMENT = "Department"
MODEL = "Model"
FAIRNESS = "Fairness"
TIME_ZONE = "Time zone"
WEEK_STARTS = "Week starts"
WEEKEND = "Weekend"
PATTERN_WEEKS = "Pattern weeks"
FORMAT_VERSION = "Format version"
ALL_SETTINGS = (DEPARTMENT, MODEL, FAIRNESS, TIME_ZONE, WEEK_STARTS, WEEKEND, PATTERN_WEEKS, FORMAT_VERSION)
