"""The month at a glance: a column a day, and for each physician a line a shift."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import count, groupby

from mpsp_gui.roster.timetable import WEEKDAYS
from mpsp_gui.roster.words import folded
from mpsp_gui.views.table import Column, Line, Table, is_shaded
from mpsp_gui.views.wall import Wall, slots_of_days


def month(wall: Wall, days: range) -> Table:
    timetable = wall.timetable
    lines = tuple(
        Line(
            wall.roster.physicians[index].name,
            tuple(wall.entry(index, timetable.slots_of(day)[at]) for day in days),
            continued=at > 0,
            section=section,
            shift=shift,
        )
        for section, index in wall.people()
        for at, shift in enumerate(timetable.shifts)
    )
    holidays = [day for day in timetable.days[days.start : days.stop] if day in timetable.holidays]
    closed = f"Public holiday{'s' * (len(holidays) > 1)}: {', '.join(map(timetable.day_label, holidays))}"
    entries = (cell for line in lines for cell in line.cells)
    return Table(
        "The month at a glance",
        "Physician",
        tuple(_column(wall, day) for day in days),
        lines,
        period=timetable.period_label(slots_of_days(timetable, days)),
        summary=wall.issue,
        key=wall.key(entries, closed if holidays else "", every_duty=True),
        for_wall=True,
    )


def _column(wall: Wall, at: int) -> Column:
    timetable = wall.timetable
    day, week = timetable.days[at], timetable.week_of[timetable.slots_of(at).start]
    return Column(
        timetable.week_label(week).removeprefix("the ").replace("week", "Week"),
        WEEKDAYS[day.weekday] + (f" {day.date.day}" if day.date else ""),
        week,
        shaded=is_shaded(timetable, day),
        day=day,
    )


def short_codes(letters: Mapping[str, int]) -> dict[str, str]:
    """Each code in at most so many letters, or in more where that alone tells it from another."""
    short = {code: code for code, most in letters.items() if len(code) <= most}
    taken = set(map(folded, letters))
    alike = Counter(_initials(_words(code)) for code in letters)
    for code, most in letters.items():
        if code not in short:
            spellings = _spellings(code, most, shares_initials=alike[_initials(_words(code))] > 1)
            short[code] = next(each for each in spellings if folded(each) not in taken)
            taken.add(folded(short[code]))
    return short


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", text.upper()) or [text]


def _initials(words: list[str]) -> str:
    return "".join(word[0] for word in words)


def _spellings(code: str, most: int, *, shares_initials: bool) -> Iterator[str]:
    """Best first: CL, CLN for CLINIC; OC for Outpatient clinic; W2 for WARD2, whose number stays.

    Where initials do not tell codes apart, the last word does: NSHO and NSPR for Night SHO and Night SpR.
    """
    stem = code.rstrip("0123456789") or code
    number, words = code[len(stem) :], _words(stem)
    whole, initials = "".join(words), _initials(words) + words[-1][1:] * shares_initials
    consonants = "".join(letter for letter, _ in groupby(whole[0] + re.sub("[AEIOU]", "", whole[1:])))
    for length in count(max(1, most - len(number))):
        stems = [initials] * (len(words) > 1) + [consonants] * (length == 3) + [whole]
        yield from (each[:length] + number for each in stems)
        if length > 1:
            yield from (whole[: length - 1] + letter + number for letter in whole[length:])
        if length > len(whole):
            yield f"{whole}{number}-{length - len(whole) + 1}"
