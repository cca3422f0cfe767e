"""The columns of each sheet that is a list, in their order, with the other spellings that are read."""

from collections.abc import Mapping

from mpsp_gui.files.workbook import names
from mpsp_gui.rules.kind import Field

PEOPLE = ("physician", "physicians", "name", "doctor", "staff")

_WHEN = {"Physician": PEOPLE, "Day": ("date",), "Shift": ()}
_FIELD_SPELLINGS = {
    Field.DUTY: ("duties",),
    Field.DAYS: ("day",),
    Field.SHIFTS: ("shift",),
    Field.OTHER_DUTY: ("other duties",),
}

HEADINGS: Mapping[str, Mapping[str, tuple[str, ...]]] = {
    names.DUTIES: {
        "Duty": ("code", "duty code", "duties"),
        "Heavy": ("heavy duty",),
        "Resource": ("room", "resources"),
        "Units": ("unit", "units per duty"),
        "Name": ("full name", "duty name", "description"),
        "Timing": (),
        "Stand-in": ("stand-ins",),
        "Colour": ("color",),
    },
    names.SHIFTS: {
        "Shift": (),
        "Start": ("from", "starts"),
        "End": ("to", "ends"),
        "On call": (),
    },
    names.PHYSICIANS: {"Physician": PEOPLE, "Groups": ("group",), "Share": ("fte", "wte")},
    names.LEAVE: {
        "Physician": PEOPLE,
        "From": ("start", "start date", "from date", "first day", "date"),
        "To": ("end", "end date", "to date", "until", "till", "last day"),
        "Shifts": ("shift",),
        "Kind": ("type", "reason"),
    },
    names.RULES: {
        "Rule": ("rules", "kind"),
        **{str(field): _FIELD_SPELLINGS.get(field, ()) for field in Field},
        "Importance": (),
        "Weight": (),
        "Note": ("notes", "comment", "comments", "remark", "remarks", "reason"),
        "Active": ("enabled",),
        "Balances": (),
    },
    names.HOLIDAYS: {"Date": ("day", "dates")},
    names.HOURS: {"Start": (), "End": (), "Duty": (), "Days": ("day", "weekday"), "Shift": ()},
    names.CELL_NOTES: {**_WHEN, "Note": (), "Covering for": (), "Duty": ()},
    names.RECENT: {**_WHEN, "Duty": ()},
    names.EARLIER: {"Physician": PEOPLE, "Tally": (), "So far": ()},
    names.SETTINGS: {"Setting": (), "Value": ()},
    names.WORKLOAD: {"Physician": PEOPLE},
    names.BALANCES: {"Physician": PEOPLE},
}
"""The first column names the row. Workload and Balances go on with columns of their own."""

FREE_TEXT = ("Name", "Note")
"""Nothing in a schedule hangs on these."""
