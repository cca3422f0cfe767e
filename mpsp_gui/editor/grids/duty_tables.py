"""The tables with a row a physician and duties in the cells: ideal, scheduled and unscheduled."""

from collections.abc import Mapping, Sequence
from functools import lru_cache

from mpsp_gui.editor.grids.row_lists import PHYSICIANS, RowList
from mpsp_gui.editor.grids.table import Column, Look, Place, Table, sentences
from mpsp_gui.editor.hand_edits import read_codes, write_schedule, write_wishes
from mpsp_gui.palette import style
from mpsp_gui.roster.model import OFF, Roster
from mpsp_gui.rules.check import Report
from mpsp_gui.rules.describe import unscheduled_text
from mpsp_gui.rules.findings import Status, Unscheduled

_TIME_OFF = Look("off", Status.OFF)


class PhysicianRows(Table):
    rows: RowList | None = PHYSICIANS

    def row_count(self) -> int:
        return len(self.roster.physicians)

    def row_name(self, row: int) -> str:
        return self.roster.physicians[row].name


class DutyCells(PhysicianRows):
    """A physician × slot table."""

    def choices(self, column: int) -> Sequence[str]:
        return [*self.roster.duty, OFF]

    def least_letters(self) -> int:
        return min(max([10, *(len(code) + 3 for code in self.roster.duty)]), 12)

    def duty_in_words(self, code: str) -> str:
        duty = self.roster.duty[code]
        facts = [duty.name, "heavy" if duty.heavy else "", f"needs {duty.resource}" if duty.resource else ""]
        return f"{code} ({', '.join(filter(None, facts))})" if any(facts) else code

    def place_in_words(self, row: int, column: int) -> str:
        return f"{self.row_name(row)}, {self.roster.timetable.slot_label(column)}"


class IdealTable(DutyCells):
    title = "Ideal schedules"
    when_empty = "No physicians yet. Add one above, or type or paste the names under Physicians."

    def text(self, row: int, column: int) -> str:
        return self.roster.physicians[row].ideal[column] or ""

    def look(self, row: int, column: int) -> Look:
        physician = self.roster.physicians[row]
        wish = physician.ideal[column]
        if wish == OFF:
            return _TIME_OFF
        heavy = wish and self.roster.duty[wish].heavy
        return Look(wish or "", "heavy" if heavy else "", pinned=physician.pins[column] is not None)

    def describe(self, row: int, column: int) -> str:
        wish, pin = self.text(row, column), self.roster.physicians[row].pins[column]
        what = {OFF: "Time off", "": "No wish"}.get(wish) or f"Wishes {self.duty_in_words(wish)}"
        return sentences([self.place_in_words(row, column), what, f"Pinned to {pin}" if pin else ""])

    def written(self, texts: Mapping[Place, str]) -> Roster:
        return write_wishes(self.roster, read_codes(self.roster, texts))


class MasterTable(DutyCells):
    title = "Master schedule"
    lines = 2

    def text(self, row: int, column: int) -> str:
        physician = self.roster.physicians[row]
        return physician.schedule[column] or (OFF if physician.ideal[column] == OFF else "")

    def look(self, row: int, column: int) -> Look:
        checked = self.report.physicians[row]
        physician, timetable = checked.physician, self.roster.timetable
        duty, wish, pin = physician.schedule[column], physician.ideal[column], physician.pins[column]
        if not has_schedule(self.report):
            return _TIME_OFF if wish == OFF else Look(pin or wish or "", faint=not pin, pinned=bool(pin))
        status, before = checked.statuses[column], (physician.previous or physician.schedule)[column]
        if duty and wish == OFF:
            note = "on time off"
        elif column in checked.moved_from:
            wished = checked.moved_from[column]
            # A duty stays in its week, so the weekday is enough.
            day = timetable.day_label(timetable.day_of(wished)).split()[0]
            note = f"from {day} {timetable.shift_of(wished).name if len(timetable.shifts) > 1 else ''}"
        elif before != duty:
            note = f"was {before or 'free'}"
        else:
            note = f"wished {wish}" if not duty and wish and wish != OFF else ""
        return Look(
            duty or ("off" if wish == OFF else ""),
            "" if status is Status.EMPTY else status,
            style(status).mark if duty else "",
            note.strip(),
            pinned=pin is not None,
            changed=before != duty,
            broken=self.report.is_broken(row, column),
        )

    def describe(self, row: int, column: int) -> str:
        return sentences([self.place_in_words(row, column), *self.facts(row, column)])

    def facts(self, row: int, column: int) -> list[str]:
        """What is in the cell, what was wished, and the rules that it breaks."""
        checked = self.report.physicians[row]
        physician, status = checked.physician, checked.statuses[column]
        duty, wish, pin = physician.schedule[column], physician.ideal[column], physician.pins[column]
        if duty:
            facts = [f"{style(status).label}: {self.duty_in_words(duty)}."]
        else:
            facts = [
                "Time off." if wish == OFF else "No duty." if has_schedule(self.report) else "Not solved yet."
            ]
        if column in checked.moved_from:
            facts.append(f"It was wished for {self.roster.timetable.slot_label(checked.moved_from[column])}.")
        if wish not in (None, OFF, duty):
            facts.append(f"The wish for this shift is {wish}.")
        if pin:
            facts.append(f"Pinned to {pin}.")
        if physician.previous and physician.previous[column] != duty:
            facts.append(f"Before the re-plan: {physician.previous[column] or 'no duty'}.")
        if has_schedule(self.report):
            facts += [breach.message for breach in self.report.breaches_at(row, column)]
        return facts

    def written(self, texts: Mapping[Place, str]) -> Roster:
        return write_schedule(self.roster, read_codes(self.roster, texts))


class UnscheduledTable(PhysicianRows):
    """Each physician's unscheduled duties, one a cell."""

    title = "Unscheduled duties"
    rows = None
    editable = False
    lines = 2

    def __init__(self, report: Report) -> None:
        super().__init__(report)
        self._width = 1

    def columns(self) -> Sequence[Column]:
        report = self.report
        if not has_schedule(report):
            self._width = 1
        elif report.changed_rows is None or len(report.changed_rows) > 1 or self._width == 1:
            self._width = max([1, *(each.counts.unscheduled for each in report.physicians)])
        else:
            # Hand edits only widen the list, which spares a pass over everyone and keeps the grid still.
            self._width = max(
                [self._width, *(report.physicians[r].counts.unscheduled for r in report.changed_rows)]
            )
        return [Column("Unscheduled", "")] * self._width

    def least_letters(self) -> int:
        return 12 if self.roster.timetable.dated or len(self.roster.timetable.weeks) > 1 else 10

    def lost(self, row: int, column: int) -> Unscheduled | None:
        duties = self.report.physicians[row].unscheduled
        return duties[column] if column < len(duties) else None

    def text(self, row: int, column: int) -> str:
        lost = self.lost(row, column)
        return unscheduled_text(self.roster.timetable, lost) if lost else ""

    def look(self, row: int, column: int) -> Look:
        lost = self.lost(row, column)
        if lost is None:
            return Look()
        when = self.text(row, column).removeprefix(lost.duty)[2:-1]
        return Look(lost.duty, "unscheduled", style("unscheduled").mark, when)

    def describe(self, row: int, column: int) -> str:
        text = self.text(row, column)
        return text and f"{self.row_name(row)}\nUnscheduled: {text}. Drag it into the grid to place it."


@lru_cache(maxsize=2)
def has_schedule(report: Report) -> bool:
    """As `Roster.has_schedule`, from the checker's counts: quick enough to ask while painting."""
    return any(map(any, report.staffed.values()))
