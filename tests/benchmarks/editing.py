"""What an edit and a step of scrolling cost in the real window, as rosters grow.

    python -m tests.benchmarks.editing

Exits with 1 if a large roster costs more than three times the small one.
"""

import os
import random
import statistics
import sys
import tempfile
import time
from dataclasses import replace

from PySide6.QtWidgets import QApplication

from mpsp_gui.editor.theme import apply_theme
from mpsp_gui.editor.window import MainWindow
from mpsp_gui.roster.edit_period import period_days
from mpsp_gui.roster.model import Physician, Roster
from mpsp_gui.roster.timetable import Timetable
from tests.rosters import DUTIES

SIZES = {"20 × 1 week": (20, 1), "2,000 × 1 week": (2000, 1), "200 × 13 weeks": (200, 13)}
PASSES, ROUNDS, MOST_RATIO = 5, 40, 3


def roster_of(physicians, weeks):
    """Scheduled as wished, but for one duty in twenty; every room is exactly full."""
    draw, timetable = random.Random(1), Timetable(period_days(None, weeks, range(5)))
    slots, people = range(timetable.slot_count), []
    for number in range(physicians):
        ideal = tuple(draw.choice(["OT", "MINOR", "ADMIN"]) for _ in slots)
        schedule = tuple(None if draw.random() < 0.05 else code for code in ideal)
        people.append(replace(Physician.wishing(f"Physician {number + 1}", ideal), schedule=schedule))
    units = {"OT": 2, "MINOR": 1}
    used = tuple(sum(units.get(each.schedule[slot], 0) for each in people) for slot in slots)
    capacity = {"Theatre": used, "Endoscopy": (1,) * len(slots)}
    return Roster(timetable, DUTIES, tuple(people), capacity, {"ADMIN": (2,) * len(slots)})


def steps(window, draw):
    """Each is a page, and something to do on it, through to the repainted window."""
    pages, stack = window.pages, window.document.undo_stack

    def type_in(grid, *texts):
        place = draw.randrange(min(12, grid.table.row_count())), draw.randrange(8)
        grid.write("Typing", {place: next(text for text in texts if text != grid.table.text(*place))})

    def scroll():
        bar = pages.master.grid.verticalScrollBar()
        bar.setValue(draw.randrange(bar.maximum() + 1))
        pages.master.sheet.update()

    return {
        "Edit the schedule": ("master", lambda: type_in(pages.master.grid, "OT", "ADMIN")),
        "Undo": ("master", stack.undo),
        "Edit a wish": ("ideal", lambda: type_in(pages.ideal.grid, "OT", "ADMIN")),
        "Edit a capacity": ("capacity", lambda: type_in(pages.capacity.grid, "3", "4")),
        "Scroll a screenful": ("master", scroll),
    }


def measure(app, window, roster, times):
    window.file.adopt(roster, None)
    for name, (page, step) in steps(window, random.Random(2)).items():
        window.pages.show_page(page)
        app.processEvents()
        for _ in range(ROUNDS):
            started = time.thread_time()
            step()
            app.processEvents()
            times.setdefault(name, []).append(1000 * (time.thread_time() - started))
    window.document.undo_stack.setClean()


def main():
    app = QApplication(["editing", "-platform", os.environ.get("QT_QPA_PLATFORM", "offscreen")])
    apply_theme("light")
    window = MainWindow()
    window.showNormal()
    window.resize(1366, 740)
    runs = [(roster_of(*size), {}) for size in SIZES.values()]
    # In turns, so that a busy spell on the machine falls on all sizes alike.
    for roster, times in runs * PASSES:
        measure(app, window, roster, times)
    small, *large = ({name: statistics.median(each) for name, each in times.items()} for _, times in runs)
    window.close()
    print("| Median | " + " | ".join(SIZES) + " |\n" + "| --- " * (len(SIZES) + 1) + "|")
    for name, base in small.items():
        others = (f"{each[name]:.1f} ms ({each[name] / base:.1f}×)" for each in large)
        print(f"| {name} | {base:.1f} ms | {' | '.join(others)} |")
    return int(any(each[name] > MOST_RATIO * base for each in large for name, base in small.items()))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as os.environ["MPSP_HOME"]:
        sys.exit(main())
