"""Rebuilds sample_rosters/: `python -m tests.build_samples`. Every name and number is invented."""

import datetime as dt
from dataclasses import replace

from mpsp_gui.assets import SAMPLES
from mpsp_gui.files.blank_template import write_blank_template, write_template
from mpsp_gui.roster import edit_cells, edit_period
from mpsp_gui.roster.model import Duty, Physician, Roster
from mpsp_gui.roster.timetable import Day, Shift, Timetable
from tests.rosters import row

SHIFTS = (Shift("AM", dt.time(8), dt.time(12, 30)), Shift("PM", dt.time(13, 30), dt.time(17, 30)))
FICTIONAL = "This is a sample: the department, its physicians and all its figures are invented."

DUTIES = (
    Duty("OT", True, "Theatre", 2, "Operating theatre"),
    Duty("SCOPE", True, "Endoscopy room", 1, "Endoscopy"),
    Duty("CLINIC", True, "Clinic room", 1, "Outpatient clinic"),
    Duty("WARD", name="Ward round"),
    Duty("ADMIN", name="Administration"),
    Duty("TEACH", name="Teaching"),
    Duty("RES", name="Research"),
    Duty("MDT", name="Team meeting"),
    Duty("AUDIT", name="Audit"),
)

WISHES = {
    "Dr Alder": "OT OT WARD CLINIC CLINIC ADMIN OT OT MDT SCOPE",
    "Dr Birch": "CLINIC CLINIC WARD OT OT OT TEACH SCOPE SCOPE ADMIN",
    "Dr Cedar": "SCOPE WARD OT OT OFF OFF CLINIC CLINIC MDT OT",
    "Dr Damson": "OT OT OT RES SCOPE SCOPE WARD CLINIC CLINIC AUDIT",
    "Dr Elm": "CLINIC CLINIC AUDIT SCOPE OT OT WARD CLINIC CLINIC ADMIN",
    "Dr Fir": "OFF OFF CLINIC CLINIC TEACH OT OT OT MDT CLINIC",
    "Dr Ginkgo": "WARD SCOPE SCOPE ADMIN CLINIC CLINIC CLINIC RES OT OT",
    "Dr Hazel": "OT OT WARD CLINIC CLINIC CLINIC AUDIT OT OT OT",
    "Dr Ivy": "CLINIC ADMIN OT OT OT WARD SCOPE SCOPE OFF OFF",
    "Dr Juniper": "SCOPE SCOPE TEACH CLINIC CLINIC RES OT OT MDT CLINIC",
    "Dr Larch": "CLINIC CLINIC TEACH WARD OT OT ADMIN CLINIC CLINIC SCOPE",
    "Dr Maple": "WARD OT OT OT RES CLINIC CLINIC OFF SCOPE SCOPE",
    "Dr Oak": "OT TEACH CLINIC CLINIC WARD SCOPE SCOPE ADMIN OT OT",
    "Dr Pine": "CLINIC CLINIC OFF OFF OT OT OT WARD CLINIC CLINIC",
    "Dr Rowan": "RES CLINIC CLINIC SCOPE SCOPE AUDIT OT OT OT WARD",
}
CAPACITY = {
    "Theatre": (8, 8, 8, 8, 8, 8, 8, 8, 8, 6),
    "Endoscopy room": (2, 2, 2, 2, 2, 2, 2, 2, 2, 2),
    "Clinic room": (5, 5, 5, 5, 5, 5, 5, 5, 5, 5),
}


def physicians(wishes):
    return tuple(Physician.wishing(name, row(text)) for name, text in wishes.items())


def surgery_department():
    """More theatre lists are wished than the week has, and some wishes break the rest rule."""
    timetable = Timetable(shifts=SHIFTS)
    return Roster(timetable, DUTIES, physicians(WISHES), CAPACITY, title="General Surgery (fictional sample)")


def teaching_example():
    """Small enough to solve by hand: one move for the rest rule, and one list more than the theatre holds."""
    wishes = {
        "Dr Alder": "OT SCOPE ADMIN ADMIN",
        "Dr Birch": "OT OT WARD OFF",
        "Dr Cedar": "WARD ADMIN OT SCOPE",
    }
    return Roster(
        Timetable((Day.undated(0), Day.undated(1)), SHIFTS),
        (replace(DUTIES[0], units=1), DUTIES[1], *DUTIES[3:5]),
        physicians(wishes),
        {"Theatre": (1, 1, 1, 0), "Endoscopy room": (1, 1, 1, 1)},
        title="Teaching example (fictional sample)",
    )


def four_weeks():
    """The same department over a month with dates, cover, pins, workloads, leave and a public holiday."""
    week = replace(surgery_department(), title="General Surgery, four weeks (fictional sample)")
    week = replace(week, cover={"WARD": (1, 0) * 5, "CLINIC": (2,) * 10})
    roster = edit_period.new_period(week, edit_period.period_days(dt.date(2027, 3, 1), 4, range(5)), 1)
    roster = edit_period.close_day(roster, 19)
    for index, first, last in ((1, 8, 12), (7, 17, 19), (10, 22, 23)):
        days = (Day.on(dt.date(2027, 3, day)) for day in (first, last))
        roster = edit_cells.mark_off(roster, edit_period.leave_cells(roster, index, *days))
    roster = edit_cells.set_workloads(roster, {(2, "WARD"): 2, (13, "WARD"): 2})
    pins = {(0, 10 * number + slot): "OT" for number in range(4) for slot in (0, 1)}
    return edit_cells.set_cells(roster, "pins", pins)


ROSTERS = {
    "surgery_department.xlsx": surgery_department,
    "teaching_example.xlsx": teaching_example,
    "four_weeks.xlsx": four_weeks,
}

if __name__ == "__main__":
    SAMPLES.mkdir(exist_ok=True)
    for name, build in ROSTERS.items():
        write_template(build(), SAMPLES / name, FICTIONAL)
    write_blank_template(SAMPLES / "blank_template.xlsx")
