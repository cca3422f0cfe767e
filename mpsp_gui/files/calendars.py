"""Calendar files (.ics).

An entry's identifier names the physician, week, duty and which time that week it is. Duties never
leave their week, so when one moves, importing again moves its entry.
"""

import datetime as dt
import io
import re
import uuid
import zipfile
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from zoneinfo import ZoneInfo

import tzlocal
from icalendar import Calendar, Event, Timezone

from mpsp_gui import __version__
from mpsp_gui.files.atomic import write_atomically
from mpsp_gui.files.limits import MOST_BYTES
from mpsp_gui.files.shift_times import assumption, shift_times
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import Physician, Roster, Row
from mpsp_gui.roster.timetable import Day
from mpsp_gui.roster.words import folded

_NAMESPACE = uuid.UUID("5b0c1f0e-6a54-4d0e-9d55-6d7073706775")
_OWNER = "x-mpsp-physician"
_SEQUENCE_START = dt.datetime(2025, 1, 1, tzinfo=dt.UTC)
_RESERVED_ON_WINDOWS = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d) *(\.|$)")


class Calendars:
    def __init__(self, roster: Roster, start: dt.date | None = None) -> None:
        """`start` is a date in the first week, for a roster that has no dates."""
        if not roster.has_schedule:
            raise UserError("There is no schedule to put in a calendar yet. Solve the roster first.")
        self._roster, timetable = roster, roster.timetable
        self.notes = [note for shift in timetable.shifts if (note := assumption(shift))]
        """What had to be assumed."""
        self._offset = 0 if timetable.dated else 7 * (self._first_week(start) - timetable.days[0].week)
        self._zone = self._time_zone()
        self._now = dt.datetime.now(dt.UTC).replace(microsecond=0)
        first, last = self._date(0), self._date(timetable.slot_count - 1)
        self._period = first, last
        margin = dt.timedelta(days=7)
        self._zone_rules = Timezone.from_tzinfo(self._zone, self._zone.key, first - margin, last + margin)

    def _first_week(self, start: dt.date | None) -> int:
        if start is None:
            today = dt.date.today()
            start = today + dt.timedelta(days=7 - today.weekday())
            self.notes.append(f"The roster has no dates, so it was put in the week of Monday {start}.")
        return Day.on(start).week

    def _time_zone(self) -> ZoneInfo:
        name = self._roster.time_zone
        try:
            return ZoneInfo(name or tzlocal.get_localzone_name() or "UTC")
        except (KeyError, ValueError, OSError) as error:
            cause = f"“{name}” is not a time zone" if name else "This computer's time zone is not known"
            raise UserError(f"{cause}. Give the roster one such as Europe/London.") from error

    def _date(self, slot: int) -> dt.date:
        return dt.date.fromordinal(self._roster.timetable.day_of(slot).ordinal + self._offset)

    def write_file(self, path: Path, indices: Sequence[int]) -> None:
        """One calendar for all these physicians."""
        write_atomically(path, self.calendar(indices, _content(path)))

    def write_folder(self, folder: Path, indices: Sequence[int]) -> None:
        names = file_names(self._roster)
        for index in indices:
            self.write_file(folder / names[index], [index])

    def write_zip(self, path: Path, indices: Sequence[int]) -> None:
        names, buffer = file_names(self._roster), io.BytesIO()
        earlier: dict[str, bytes] = {}
        with suppress(Exception), zipfile.ZipFile(io.BytesIO(_content(path))) as old:  # It may be anything.
            if sum(part.file_size for part in old.infolist()) <= MOST_BYTES:
                earlier = {name: old.read(name) for name in old.namelist()}
        with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
            for index in indices:
                archive.writestr(names[index], self.calendar([index], earlier.get(names[index], b"")))
        write_atomically(path, buffer.getvalue())

    def calendar(self, indices: Sequence[int], earlier: bytes = b"") -> bytes:
        """Entries of this period that were in the `earlier` file, and are no more, go in as cancelled."""
        people = [self._roster.physicians[index] for index in indices]
        calendar = Calendar()
        calendar.add("prodid", f"-//mpsp-gui//{__version__}//EN")
        calendar.add("version", "2.0")
        calendar.add("method", "PUBLISH")
        title = [people[0].name] * (len(people) == 1) + [self._roster.title or "Roster"]
        calendar.add("x-wr-calname", _printable(" – ".join(title)))
        calendar.add_component(self._zone_rules)
        events = {str(event["uid"]): event for event in self._cancelled(earlier, people)}
        for physician in people:
            events |= {str(event["uid"]): event for event in self._events(physician, len(people) > 1)}
        # Rises with each export, which is how a calendar knows the newer entry.
        last = max(map(int, re.findall(rb"\nSEQUENCE:(\d{1,10})\r", earlier)), default=-1)
        sequence = min(max(last + 1, int((self._now - _SEQUENCE_START).total_seconds())), 2**31 - 1)
        for event in events.values():
            event.add("dtstamp", self._now)
            event.add("sequence", sequence)
            calendar.add_component(event)
        return bytes(calendar.to_ical())

    def _events(self, physician: Physician, named: bool) -> Iterator[Event]:
        now = self._entries(physician, physician.schedule)
        for uid, (slot, code) in (self._entries(physician, physician.previous or ()) | now).items():
            duty, shift = self._roster.duty[code], self._roster.timetable.shift_of(slot)
            start, end = self._span(slot)
            summary = f"{duty.name} ({code})" if duty.name else code
            summary += "" if isinstance(start, dt.datetime) else f", {shift.name}"
            event = Event()
            event.add("uid", uid)
            event.add(_OWNER, _identifier(physician.name))
            event.add("summary", _printable(f"{physician.name}: {summary}" if named else summary))
            event.add("dtstart", start)
            event.add("dtend", end)
            about = filter(None, [physician.name, self._roster.title, shift.name])
            event.add("description", _printable(", ".join(about)))
            event.add("status", "CONFIRMED" if uid in now else "CANCELLED")
            if duty.resource:
                event.add("location", _printable(duty.resource))
            yield event

    def _entries(self, physician: Physician, row: Row) -> dict[str, tuple[int, str]]:
        """Each duty's slot and code by its identifier."""
        seen: Counter[tuple[int, str]] = Counter()
        entries = {}
        for slot, code in enumerate(row):
            if code:
                week = Day.on(self._date(slot)).week
                seen[week, code] += 1
                parts = (self._roster.title, physician.name, str(week), code, str(seen[week, code]))
                entries[_identifier(*parts)] = slot, code
        return entries

    def _span(self, slot: int) -> tuple[dt.date, dt.date]:
        date, times = self._date(slot), shift_times(self._roster.timetable.shift_of(slot))
        following = date + dt.timedelta(days=1)
        if times is None:
            return date, following
        start, end = times
        last_day = following if end <= start else date
        return dt.datetime.combine(date, start, self._zone), dt.datetime.combine(last_day, end, self._zone)

    def _cancelled(self, earlier: bytes, people: Sequence[Physician]) -> list[Event]:
        """The earlier file may have been a colleague's, whose duties are not to be cancelled."""
        owners = {_identifier(physician.name) for physician in people}
        everyone = len(people) == len(self._roster.physicians) > 1
        events = []
        with suppress(Exception):  # The file that is written over may be anything.
            for old in Calendar.from_ical(earlier).walk("VEVENT") if b"//mpsp-gui//" in earlier else ():
                start = old.decoded("dtstart")
                within = self._period[0] <= dt.date(start.year, start.month, start.day) <= self._period[1]
                if within and (everyone or old[_OWNER] in owners):
                    event = Event({key: old[key] for key in ("uid", _OWNER, "summary", "dtstart", "dtend")})
                    event.add("status", "CANCELLED")
                    events.append(event)
        return events


def file_names(roster: Roster) -> list[str]:
    """For each physician, a name that is its own and is allowed on every system."""
    names: list[str] = []
    taken: set[str] = set()
    for physician in roster.physicians:
        stem = re.sub(r'[<>:"/\\|?*]', "_", _printable(physician.name))
        stem = stem.encode()[:150].decode(errors="ignore").strip(" .") or "Physician"
        stem = f"_{stem}" if _RESERVED_ON_WINDOWS.match(stem) else stem
        name, number = stem, 1
        while name.casefold() in taken:
            number += 1
            name = f"{stem} ({number})"
        taken.add(name.casefold())
        names.append(f"{name}.ics")
    return names


def _identifier(*parts: str) -> str:
    return str(uuid.uuid5(_NAMESPACE, "\n".join(_printable(folded(part)) for part in parts)))


def _printable(text: str) -> str:
    return re.sub(r"[\x00-\x1f\x7f\ud800-\udfff]", " ", text)


def _content(path: Path) -> bytes:
    with suppress(OSError):
        if path.is_file() and path.stat().st_size <= MOST_BYTES:
            return path.read_bytes()
    return b""
