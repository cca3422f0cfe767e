"""What the pages for everyone say: who is where. The kind of leave, and a cell's status, never get here."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from mpsp_gui.roster.model import OFF, Roster
from mpsp_gui.roster.timetable import Day, Timetable
from mpsp_gui.views.cells import NO_SCHEDULE, date_text, remark, sections
from mpsp_gui.views.colours import duty_colours
from mpsp_gui.views.table import Entry

AWAY = Entry("away", look="off")
HOLIDAY = "public holiday"

_MOST_DAYS_A_PAGE = 35


class Wall:
    def __init__(self, roster: Roster, notes: bool = True) -> None:
        self.roster, self.timetable = roster, roster.timetable
        self.colours = duty_colours(roster.duties)
        self.sections = sections(roster)
        self._notes = notes
        self._leave = [roster.on_leave(physician) for physician in roster.physicians]
        self._amended = any(each.issued and each.issued[-1] != each.schedule for each in roster.physicians)
        # A version is printed just after it is issued, when the news is how it differs from the one before.
        self._against = len(roster.issue_dates) - (1 if self._amended else 2)

    @property
    def issue(self) -> str:
        dates = self.roster.issue_dates
        if not self.roster.has_schedule:
            return NO_SCHEDULE
        return f"Issued {date_text(dates[-1])}{', and changed since' * self._amended}" if dates else ""

    def people(self) -> Iterator[tuple[str, int]]:
        """Each physician's section and index, in the order of the page."""
        return ((section, index) for section, members in self.sections.items() for index in members)

    def changed(self, index: int, slot: int, code: str | None = None) -> bool:
        """Since the last issue: in any way, or to or from this duty."""
        physician = self.roster.physicians[index]
        if not 0 <= self._against < len(physician.issued):
            return False
        was, now = physician.issued[self._against][slot], physician.schedule[slot]
        return was != now and code in (None, was, now)

    def entry(self, index: int, slot: int) -> Entry:
        physician = self.roster.physicians[index]
        code, flags = physician.schedule[slot], ("changed",) * self.changed(index, slot)
        if self._is_away(index, slot):
            return Entry(AWAY.text, look=AWAY.look, flags=flags)
        return Entry(code or "", look=self.colours[code] if code else "", flags=flags)

    def on_leave(self, index: int, slot: int) -> bool:
        return slot in self._leave[index]

    def _is_away(self, index: int, slot: int) -> bool:
        physician = self.roster.physicians[index]
        return self.on_leave(index, slot) or (physician.ideal[slot] == OFF and not physician.schedule[slot])

    def remark(self, index: int, slot: int) -> str:
        """A note on an absence is kept back, since it is likely to give the reason."""
        physician = self.roster.physicians[index]
        if not self._is_away(index, slot):
            return remark(physician, slot, self._notes)
        return f"still listed for {code}" if (code := physician.schedule[slot]) else ""

    def key(self, entries: Iterable[Entry], small_print: str, every_duty: bool = False) -> tuple[Entry, ...]:
        """For these cells: the duties that have a full name, the mark of a change, and any small print."""
        shown = set(entries)
        codes = {entry.text for entry in shown if entry.is_coloured}
        duties = (duty for duty in self.roster.duties if duty.code in codes and (duty.name or every_duty))
        key = [Entry(duty.code, duty.name, self.colours[duty.code]) for duty in duties]
        if any(entry.flags for entry in shown):
            since = date_text(self.roster.issue_dates[self._against])
            key.append(Entry(note=f"Changed since the issue of {since}", flags=("changed",)))
        return (*key, Entry(note=small_print)) if small_print else tuple(key)


def day_title(timetable: Timetable, day: Day, label: str = "") -> str:
    """With a second line on a public holiday."""
    return (label or timetable.day_label(day)) + f"\n{HOLIDAY}" * (day in timetable.holidays)


def months(timetable: Timetable) -> list[range]:
    """The days of each page, by index: calendar months, joined where they fit five weeks together."""
    days = timetable.days

    def month(at: int) -> tuple[int, int]:
        date = days[at].date
        return (date.year, date.month) if date else (0, timetable.week_of[timetable.slots_of(at).start] // 4)

    pages: list[range] = []
    for _, run in groupby(range(len(days)), month):
        members = list(run)
        joins = pages and days[members[-1]].ordinal - days[pages[-1].start].ordinal < _MOST_DAYS_A_PAGE
        pages.append(range(pages.pop().start if joins else members[0], members[-1] + 1))
    return pages


def slots_of_days(timetable: Timetable, days: range) -> range:
    return range(timetable.slots_of(days[0]).start, timetable.slots_of(days[-1]).stop)
