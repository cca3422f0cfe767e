"""How each physician fared over the whole period."""

from collections.abc import Iterable

from mpsp_gui.palette import style
from mpsp_gui.roster.words import counted
from mpsp_gui.rules.check import Report
from mpsp_gui.rules.findings import Totals
from mpsp_gui.views.cells import NO_SCHEDULE
from mpsp_gui.views.table import Column, Entry, Line, Notes, Table

_COUNTS = ("ideal", "non_ideal", "no_preference", "unscheduled")
_LOSS = Notes("Loss", ("A physician's non-ideal and unscheduled duties together.",))


def fairness(report: Report) -> Table:
    totals = report.totals
    worst = f"The worst-off physician's loss is {counted(totals.worst_loss, 'duty')}"
    headings = (*(style(key).label for key in _COUNTS), _LOSS.heading)
    return Table(
        "Fairness",
        "Physician",
        tuple(Column("", heading, counts=True) for heading in headings),
        tuple(Line(row.physician.name, tuple(_counts(row.totals))) for row in report.physicians),
        (Line("Everyone", tuple(_counts(totals))),),
        (_LOSS,),
        report.roster.timetable.period_label(),
        worst if report.roster.has_schedule else NO_SCHEDULE,
    )


def _counts(totals: Totals) -> Iterable[Entry]:
    counts = (*(getattr(totals, key) for key in _COUNTS), totals.non_ideal + totals.unscheduled)
    return (Entry(str(count)) for count in counts)
