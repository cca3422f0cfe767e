"""Every command, its key and its place in the menus, as data."""

from collections.abc import Iterator, Mapping, Sequence
from enum import Enum, auto
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from mpsp_gui.editor.theme import icon

Actions = Mapping[str, QAction]


class Needs(Enum):
    """What must hold for a command to be on offer."""

    NOTHING = auto()
    PHYSICIANS = auto()
    SCHEDULE = auto()
    WEEKS = auto()
    BUSY = auto()
    UNISSUED = auto()


class Command(NamedTuple):
    key: str
    text: str
    keys: str = ""
    """Shortcuts, separated by spaces."""
    icon: str = ""
    short: str = ""
    """Its name on a button."""
    tip: str = ""
    needs: Needs = Needs.NOTHING
    in_grids: bool = False
    """Its shortcut works only while a grid has the keyboard."""


class Submenu(NamedTuple):
    """Filled each time that it opens."""

    key: str
    text: str


PAGES = {
    "master": "Master schedule",
    "ideal": "Ideal schedules",
    "capacity": "Capacity and cover",
    "duties": "Duties",
    "physicians": "Physicians",
    "rules": "Rules",
    "publish": "Publish",
    "planning": "Planning",
}

_C, _LINE = Command, None
_PEOPLE, _SCHEDULE = Needs.PHYSICIANS, Needs.SCHEDULE

MENUS: Mapping[str, Sequence[Command | Submenu | None]] = {
    "&File": (
        _C("new", "&New", "Ctrl+N", "new", tip="Start an empty roster"),
        _C("new_period", "Next perio&d…", "Ctrl+Shift+N", "calendar", needs=_PEOPLE),
        _C("open", "&Open…", "Ctrl+O", "open", tip="Open a saved roster or a workbook"),
        Submenu("recent", "Open &recent"),
        Submenu("samples", "Open a sa&mple"),
        _LINE,
        _C("save", "&Save", "Ctrl+S", "save"),
        _C("save_as", "Save &as…", "Ctrl+Shift+S"),
        _LINE,
        _C("import", "&Import a spreadsheet…", "Ctrl+I", "import", "Import"),
        _C("template", "Blank &template to send round…"),
        _LINE,
        _C("excel", "&Export to Excel…", "Ctrl+E", "export", "Export", needs=_PEOPLE),
        _C("pdf", "Export to PD&F…", "Ctrl+Shift+E", "export", "PDF", needs=_PEOPLE),
        _C("web", "Export a &web page…", "", "export", "Web page", needs=_SCHEDULE),
        _C("fill_in", "Fi&ll in the hospital’s workbook…", "", "export", "Your workbook", needs=_SCHEDULE),
        _C("calendars", "Export &calendars…", "", "calendar", "Calendars", needs=_SCHEDULE),
        Submenu("paper", "Paper si&ze"),
        _C("print", "&Print…", "Ctrl+P", "print", tip="Preview and print", needs=_PEOPLE),
        _LINE,
        _C("quit", "&Quit", "Ctrl+Q"),
    ),
    "&Edit": (
        _C("undo", "&Undo", "Ctrl+Z", "undo", "Undo"),
        _C("redo", "&Redo", "Ctrl+Y Ctrl+Shift+Z", "redo", "Redo"),
        _LINE,
        _C("cut", "Cu&t", "Ctrl+X", in_grids=True),
        _C("copy", "&Copy", "Ctrl+C", in_grids=True),
        _C("paste", "&Paste", "Ctrl+V", in_grids=True),
        _C("delete", "C&lear", "Del", in_grids=True),
        _C("fill_down", "Fill &down", "Ctrl+D", in_grids=True),
        _C("fill_right", "Fill ri&ght", "Ctrl+R", in_grids=True),
        _LINE,
        _C("pin", "P&in or unpin", "Ctrl+K", "pin", "Pin", "Keep the selected duties in place", _PEOPLE),
        _C("unpin_all", "Unpin &all", needs=_PEOPLE),
        _C("note", "Note on this c&ell…", "Ctrl+Alt+M", needs=_PEOPLE),
        _LINE,
        _C("find", "&Find a physician", "Ctrl+F", "find", needs=_PEOPLE),
        _C("find_next", "Find &next", "F3", needs=_PEOPLE),
    ),
    "&Roster": (
        _C("days", "&Days and dates…"),
        _C("shifts", "&Shifts and times…"),
        _C("hours", "&Hours of a duty or a day…", short="Own hours"),
        _C("repeat", "Repe&at a pattern…", "", "calendar", "Repeat", needs=Needs.WEEKS),
        _C("title", "Departmen&t’s name…"),
        _LINE,
        _C("add_physician", "Add a &physician…", "", "add", "Add physician"),
        _C("add_duty", "Add a d&uty…"),
        _C("add_resource", "Add a r&oom or resource…", "", "add", "Add room"),
        _C("add_rule", "Add a rul&e…", "", "add", "Add a rule"),
        _C("habits", "&Find rules in this rota…", tip="Offer the rules that it already keeps", needs=_PEOPLE),
        _LINE,
        _C("groups", "Rename or remove a &group…", short="Groups"),
        _C("row_rename", "Re&name…", "Shift+F2"),
        _C("row_up", "Mo&ve up", "Alt+Shift+Up", "up"),
        _C("row_down", "Move do&wn", "Alt+Shift+Down", "down"),
        _C("row_remove", "&Remove", "Ctrl+Del", "remove", tip="Remove the selected rows from the roster"),
        _LINE,
        _C("day_move", "&Move this day…"),
        _C("day_remove", "Remove th&is day"),
    ),
    "&Leave": (
        _C("leave", "Enter &leave…", "Ctrl+L", "leave", "Leave", "Give leave over a range of days", _PEOPLE),
        _C("leave_cost", "What would this leave &cost?", needs=_SCHEDULE),
        _C("leave_back", "&Take back leave", tip="Take the selected cells off leave", needs=_PEOPLE),
        _C("leave_list", "&All leave…", tip="See, change and remove everyone’s leave", needs=_PEOPLE),
        _LINE,
        _C("off", "Regular time &off", "Ctrl+T", tip="Mark cells OFF, or take that back", needs=_PEOPLE),
        _C("day_off", "Regular &whole day off", "Ctrl+Shift+T", needs=_PEOPLE),
        _LINE,
        _C("holiday", "Public &holiday, or not", tip="Close or reopen the selected days", needs=_PEOPLE),
        _C("holidays", "All &public holidays…", short="Holidays", tip="See them all, and enter them ahead"),
    ),
    "&Solve": (
        _C("solve", "&Solve", "F5", "solve", tip="Make the best schedule"),
        _C("replan", "&Re-plan…", "Shift+F5", "replan", "Re-plan", needs=_SCHEDULE),
        _C("stop", "S&top", "Esc", "stop", tip="Stop, and keep the best so far", needs=Needs.BUSY),
        _LINE,
        Submenu("model", "What to a&llow for"),
        _C("fair", "&Fair shares", "", "", "Fair", "Of equally good schedules, take the fairest"),
        Submenu("time_limit", "Time l&imit"),
        _LINE,
        _C("explain", "What would &bring duties back?", needs=_PEOPLE),
        _C("compare", "&Compare with Solve’s schedule…", needs=_SCHEDULE),
        _LINE,
        _C("as_wished", "Fill in as &wished", needs=_PEOPLE),
        _C("clear_schedule", "Cl&ear the schedule", needs=_SCHEDULE),
    ),
    "&Daily": (
        _C("someone_off", "Someone is &off…", "Ctrl+Shift+O", "off", "Someone is off", needs=_SCHEDULE),
        _C("swap", "S&wap duties…", "Ctrl+Shift+W", "swap", "Swap", needs=_SCHEDULE),
        _LINE,
        _C("issue", "&Issue the roster…", "", "issue", "Issue", "Count changes from this version", _SCHEDULE),
        _C("issues", "Issued &versions…", needs=_SCHEDULE),
        _LINE,
        _C("changes", "List the c&hanges", needs=_SCHEDULE),
        _C("copy_changes", "&Copy the changes as text", "", "", "Copy as text", needs=_SCHEDULE),
        _C("forget_changes", "Stop hi&ghlighting the changes", needs=Needs.UNISSUED),
        _LINE,
        _C("tallies", "&Tallies", needs=_PEOPLE),
        _C("balances", "&Balances carried over…", needs=_PEOPLE),
    ),
    "&View": (
        *(_C(f"page_{key}", f"&{n} {name}", f"Ctrl+{n}") for n, (key, name) in enumerate(PAGES.items(), 1)),
        _LINE,
        _C("next_lost", "Next &unscheduled duty", "F8", needs=_SCHEDULE),
        _C("next_moved", "Next non-i&deal duty", "Shift+F8", needs=_SCHEDULE),
        _C("problems", "&Broken rules and cover", needs=_SCHEDULE),
        _C("next_week", "Next &week", "Alt+PgDown", needs=Needs.WEEKS),
        _C("previous_week", "&Previous week", "Alt+PgUp", needs=Needs.WEEKS),
        _LINE,
        _C(
            "month",
            "&Month view",
            "Ctrl+M",
            "",
            "Month view",
            "A column a day, so that a month fits the window",
        ),
        _C("by_duty", "&Colour by duty", tip="Give each duty its own colour, in place of its status’s"),
        _C("grouped", "&Group the physicians"),
        _C("side_panel", "&Side panel", "F9"),
        _C("next_pane", "&Next part of the window", "F6"),
        _LINE,
        _C("zoom_in", "Zoom &in", "Ctrl++ Ctrl+="),
        _C("zoom_out", "Zoom &out", "Ctrl+-"),
        _C("zoom_reset", "&Actual size", "Ctrl+0"),
        Submenu("theme", "&Theme"),
    ),
    "&Help": (
        _C("help", "&Guide", "F1", "help"),
        _C("about", "&About"),
    ),
}

COMMANDS = {entry.key: entry for menu in MENUS.values() for entry in menu if isinstance(entry, Command)}


def make_actions(window: QWidget) -> Actions:
    actions = {}
    for key, command in COMMANDS.items():
        action = actions[key] = QAction(command.text, window)
        action.setShortcuts([QKeySequence(each) for each in command.keys.split()])
        name = command.text.replace("&", "").rstrip("…")
        action.setIconText(command.short or name)
        shortcut = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(f"{command.tip or name} ({shortcut})" if shortcut else command.tip or name)
        if command.in_grids:
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
    draw_icons(actions)
    return actions


def draw_icons(actions: Actions) -> None:
    """In the colours of the theme."""
    for key, command in COMMANDS.items():
        if command.icon:
            actions[key].setIcon(icon(command.icon))


def fill_menu(menu: QMenu, title: str, actions: Actions) -> Iterator[tuple[str, QMenu]]:
    """Yields its submenus by key, for their owners to fill."""
    for entry in MENUS[title]:
        if entry is None:
            menu.addSeparator()
        elif isinstance(entry, Submenu):
            yield entry.key, menu.addMenu(entry.text)
        else:
            menu.addAction(actions[entry.key])
