"""Whether a table with a column of days and a column of names is a list."""

from collections import Counter
from itertools import combinations

from mpsp_gui.files.dates import parse_day
from mpsp_gui.files.layouts import vocabulary as v
from mpsp_gui.files.layouts.list_columns import REASON, ListColumns
from mpsp_gui.files.layouts.list_table import Column


def is_a_list(found: ListColumns, columns: list[Column]) -> bool:
    """As opposed to a grid with a row a day, whose columns share their names or their codes."""
    people, duty = found.people[0], found.duty
    if found.day.is_timed and sum(parse_day(column.heading) is not None for column in columns) > 2:
        return False  # hours such as 9-5 under a header of days
    if any(v.mentions(c.heading, v.NOT_STAFF) for c in columns) and not (
        duty and duty.likeness < -0.3 and found.headed
    ):
        return False
    worded = [c for c in columns if c.is_worded and c is not found.shift and not v.is_aside(c.heading)]
    said = bool(
        duty
        and v.mentions(duty.heading, v.DUTY_HEADING | REASON | v.SHIFT_HEADING | v.PLACE_HEADING)
        and duty.likeness < people.likeness + 0.3
    )
    shares = [
        c for c in worded if c is not people and len(c.distinct & people.distinct) > len(c.distinct) / 3
    ]
    if any(c not in found.people for c in shares) or (
        len(found.people) > 1 and not found.split_name and not said
    ):
        return False
    shifts = found.shift.cells if found.shift else [""] * len(people.cells)
    slots = Counter((day, shift) for day, shift in zip(found.day.cells, shifts, strict=True) if day)
    repeats = len(slots) < 0.8 * slots.total()
    if found.headed:
        rivals = [
            c
            for c in worded
            if c not in found.people
            and c.likeness > max(0.2, people.likeness - 0.3)
            and v.mentions(c.heading, v.DUTY | v.GRADE)
            and not c.goes_with(people)
        ]
        return repeats or (said and duty not in rivals) or not rivals
    if len(worded) > 6 or any(
        len(a.distinct & b.distinct) > len(a.distinct) / 2 for a, b in combinations(worded, 2)
    ):
        return False
    if found.end and len(worded) <= 2 and (not duty or duty.likeness < 0):
        return True
    distinct = duty is not None and people.likeness > max(0.1, duty.likeness + 0.3)
    return distinct and (repeats or (len(worded) == 2 and (said or found.heading_row is None)))
