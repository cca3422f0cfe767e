"""Choosing the rota among all that a file holds, and accounting for the rest."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace

from mpsp_gui.files.layouts.choices import Layout, Structure
from mpsp_gui.files.layouts.evidence import staff_lists
from mpsp_gui.files.layouts.findings import Candidate, Findings, Note, Place, Role
from mpsp_gui.files.layouts.formatting import note_formatting
from mpsp_gui.files.layouts.grid import is_hidden, without_hidden
from mpsp_gui.files.layouts.grids import grid_rotas
from mpsp_gui.files.layouts.lists import list_rotas
from mpsp_gui.files.layouts.vocabulary import ROTA, SIDELINED, mentions
from mpsp_gui.files.limits import MOST_WEEKS
from mpsp_gui.files.sheet import Sheet
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.timetable import Day
from mpsp_gui.roster.words import folded, listed

_UNCALCULATED = (
    "Formulas were saved with no result, so they read as empty. Open the file in Excel and save it again"
)


def find_rota(
    sheets: Sequence[Sheet], file_name: str, structure: Structure, known: Collection[str] = ()
) -> Findings:
    """`known` are the folded names of the open roster's physicians."""
    chosen = _chosen(sheets, file_name, structure)
    known = {*known, *staff_lists(sheets)}
    candidates: list[Candidate] = []
    for group in ([s for s in chosen if not s.hidden or structure.sheets], [s for s in chosen if s.hidden]):
        if not any(candidate.weight for candidate in candidates):
            candidates += _candidates(group, file_name, structure, known)
    rotas = [candidate for candidate in candidates if candidate.weight and candidate.findings.entries]
    if not rotas:
        raise UserError(_no_rota(chosen, file_name, candidates))
    findings = max(rotas, key=_preference).findings
    if not structure.skip_hidden and _is_too_long_unless_hidden(findings, chosen):
        findings = find_rota(sheets, file_name, replace(structure, skip_hidden=True), known)
        findings.note(
            f"With its hidden rows and columns the rota has over {MOST_WEEKS} weeks, so they were left out."
        )
        return findings
    for other in (rota.findings for rota in rotas):
        if other.layout is Layout.LEAVE_LIST and other.sheets[0] not in findings.sheets:
            findings.note(
                f"The sheet “{other.sheets[0]}” lists leave. Import it by itself to lay it over the roster."
            )
    _account_for_the_rest(findings, sheets, structure)
    if structure.first_day:
        _start_on(findings, Day.on(structure.first_day))
    return findings


def _is_too_long_unless_hidden(findings: Findings, sheets: Sequence[Sheet]) -> bool:
    """A rota that is kept for years has its past hidden."""
    if len({day.week for day in findings.days}) <= MOST_WEEKS:
        return False
    named = {sheet.name: sheet for sheet in sheets}
    shown = {e.day.week for e in findings.entries if not is_hidden(named[e.place.sheet], *e.place[1:])}
    return 0 < len(shown) <= MOST_WEEKS and any(sheet.hidden_rows or sheet.hidden_columns for sheet in sheets)


def _chosen(sheets: Sequence[Sheet], file_name: str, structure: Structure) -> list[Sheet]:
    wanted = set(map(folded, structure.sheets))
    for name in structure.sheets:
        if folded(name) not in (folded(sheet.name) for sheet in sheets):
            names = listed((f"“{sheet.name}”" for sheet in sheets), 40)
            raise UserError(f"{file_name} has no sheet called “{name}”. It has {names}.")
    chosen = [sheet for sheet in sheets if sheet.rows and (not wanted or folded(sheet.name) in wanted)]
    return list(map(without_hidden, chosen)) if structure.skip_hidden else chosen


def _candidates(
    sheets: Sequence[Sheet], file_name: str, structure: Structure, known: Collection[str]
) -> list[Candidate]:
    stem, layout = file_name.rsplit(".", 1)[0], structure.layout
    lists = [] if layout and not layout.is_list else list(list_rotas(sheets, stem, structure))
    if layout and layout.is_list:
        return lists
    listed_sheets = {name for candidate in lists if candidate.weight for name in candidate.findings.sheets}
    rows = Counter(
        name for candidate in lists for name, _ in {entry.place[:2] for entry in candidate.findings.entries}
    )
    others = [sheet for sheet in sheets if rows[sheet.name] < max(12, sheet.height / 2)]
    return [*lists, *grid_rotas(others, stem, structure, known, listed_sheets)]


def _preference(candidate: Candidate) -> float:
    name = candidate.findings.sheets[0]
    return candidate.weight * (0.2 if mentions(name, SIDELINED) else 1.5 if mentions(name, ROTA) else 1)


def _no_rota(sheets: Sequence[Sheet], file_name: str, candidates: list[Candidate]) -> str:
    formulas = tuple(Place(s.name, *cell) for s in sheets for cell in sorted(s.uncalculated)[:5])
    objection = next((candidate.objection for candidate in candidates if candidate.objection), None)
    if formulas:
        cause = str(Note(_UNCALCULATED, formulas))
    elif objection:
        cause = str(objection)
    elif candidates:
        cause = (
            f"The sheet “{candidates[0].findings.sheets[0]}” has days, but no names with duties beside them."
        )
    elif sheets:
        names = listed(f"“{sheet.name}”" for sheet in sheets)
        cause = f"There is no run of dates or weekdays with names beside it in {names}."
    else:
        cause = "There is nothing in it."
    return f"{file_name}: no rota was found. {cause}"


def _account_for_the_rest(findings: Findings, sheets: Sequence[Sheet], structure: Structure) -> None:
    for sheet in sheets:
        if sheet.name not in findings.sheets:
            continue
        for note in sheet.notes:
            findings.note(note)
        filled = [
            Place(sheet.name, r, c)
            for r, row in enumerate(sheet.rows)
            for c, value in enumerate(row)
            if value is not None
        ]
        hidden = [place for place in filled if is_hidden(sheet, place.row, place.column)]
        if structure.skip_hidden:
            findings.leave_out("hidden", hidden)
        elif used := [place for place in hidden if findings.roles.get(place) in (Role.NAME, Role.DUTY)]:
            findings.note("Hidden rows or columns were read like the others", used)
        findings.leave_out("outside the rota", filled)
        note_formatting(sheet, findings)
        if sheet.uncalculated:
            findings.note(_UNCALCULATED, (Place(sheet.name, *cell) for cell in sheet.uncalculated))
    others = [f"“{sheet.name}”" for sheet in sheets if sheet.rows and sheet.name not in findings.sheets]
    if others and not structure.sheets:
        findings.note(f"Sheets not used: {listed(others, 40)}.")


def _start_on(findings: Findings, first: Day) -> None:
    """Move every day, so that the first is the one that the user gave."""
    gap = first.ordinal - min(findings.days).ordinal
    if gap % 7:
        findings.note("The first day that was given is another weekday than the sheet's, so all days moved.")
    findings.days = {Day(day.ordinal + gap) for day in findings.days}
    findings.entries = [entry._replace(day=Day(entry.day.ordinal + gap)) for entry in findings.entries]
    for text in [
        text for text in findings.remarks if text.startswith(("No year", "No month", "The days have"))
    ]:
        del findings.remarks[text]
